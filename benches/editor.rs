//! How long the language server takes to answer in a mod of 1,000 items, against a full load of the same content.
//!
//! `cargo bench --bench editor --profile dev`. Both are the real binary; an answer is timed from writing the question
//! to having read the reply.

use gen_lsp_types::Uri;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::{
    fs,
    io::BufReader,
    path::Path,
    process::{ChildStdin, ChildStdout, Command, Stdio},
    time::Instant,
};

const ITEMS: usize = 1000;
const TRIES: usize = 31;
const KINDS: [&str; 3] = [
    r#"tags: ["common_blade"], features: [Attack(power: "2 + level"), Trigger(on: Hit, effects: [Status("hasted", 4)], when: [Worn])]"#,
    r#"tags: ["light_suit"], weight: 3, features: [Armor(bonus: 2), Modifier(stat: Stealth, add: 1, when: [Worn, InDarkness])]"#,
    r#"tags: ["oil_light"], features: [Light(range: 8, color: (255, 232, 176), duration: 2500, variation: 0.08)]"#,
];

fn median(mut work: impl FnMut()) -> f64 {
    let mut time = |_| {
        let began = Instant::now();
        work();
        began.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..TRIES).map(&mut time).collect();
    times.sort_by(f64::total_cmp);
    times[TRIES / 2]
}

fn game(home: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_emberwick"));
    command.current_dir(home).env("EMBERWICK_HOME", home).env_remove("CARGO_MANIFEST_DIR");
    command
}

struct Client {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
}

impl Client {
    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.input).unwrap();
    }

    fn read(&mut self) -> Message {
        Message::read(&mut self.output).unwrap().unwrap()
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        Message::from(Request::new(1.into(), method.into(), params)).write(&mut self.input).unwrap();
        loop {
            if let Message::Response(response) = self.read() {
                return response.response_result.unwrap();
            }
        }
    }
}

fn main() {
    for files in [10, 1] {
        measure(files);
    }
}

fn measure(files: usize) {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("wares");
    fs::create_dir(&folder).unwrap();
    let text = |file: usize| {
        let item = |index: usize| {
            let kind = KINDS[index % KINDS.len()];
            format!(
                "    (id: \"ware_{file}_{index}\", cost: 10, {kind},\n     description: \"Much like the rest of them.\"),\n"
            )
        };
        format!(
            "(items: [\n    (id: \"copy_{file}\", base: \"ware_0_0\"),\n{}])\n",
            (1..ITEMS / files).map(|index| item(index - 1)).collect::<String>()
        )
    };
    for file in 0..files {
        fs::write(folder.join(format!("{file}.ron")), text(file)).unwrap();
    }
    let run =
        |arguments: &[&str]| median(|| assert!(game(home.path()).args(arguments).output().unwrap().status.success()));
    let load = run(&["check", "--strict", "--mod", "wares"]) - run(&["--version"]);
    println!("{ITEMS} items in {files} file(s). A full load, less the start of the process: {:.1} ms", load * 1e3);

    let mut server = game(home.path()).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut client =
        Client { input: server.stdin.take().unwrap(), output: BufReader::new(server.stdout.take().unwrap()) };
    client.ask("initialize", json!({"rootUri": Uri::from_file_path(&folder).unwrap(), "capabilities": {}}));
    let uri = Uri::from_file_path(folder.join("0.ron")).unwrap();
    client.tell(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "languageId": "ron", "version": 0, "text": text(0)}}),
    );
    let at = |line: usize, word: &str| {
        let position = json!({"line": line, "character": text(0).lines().nth(line).unwrap().find(word).unwrap() + 1});
        json!({"textDocument": {"uri": uri}, "position": position, "context": {"includeDeclaration": true, "triggerKind": 1}, "newName": "first"})
    };
    let report = |name: &str, time: f64| println!("  {name:<44} {:6.2} ms  {:.3} of a load", time * 1e3, time / load);
    let questions = [
        ("completion of a field", "completion", at(2, "cost")),
        ("completion of an effect", "completion", at(2, "Status")),
        ("completion of an item's id", "completion", at(1, "ware_0_0")),
        ("hover on an item", "hover", at(1, "ware_0_0")),
        ("hover on a feature", "hover", at(2, "Attack")),
        ("definition, in the base game", "definition", at(2, "common_blade")),
        ("references to an item", "references", at(1, "ware_0_0")),
        ("references to a tag of 330 items", "references", at(2, "common_blade")),
        ("rename", "rename", at(1, "ware_0_0")),
        ("colours of the file", "documentColor", at(1, "id")),
        ("outline of the file", "documentSymbol", at(1, "id")),
    ];
    for (name, method, params) in &questions {
        report(name, median(|| assert!(client.ask(&format!("textDocument/{method}"), params.clone()) != Value::Null)));
    }
    let mut digit = 0;
    let digit_at = at(2, "10,")["position"].clone();
    let mut type_digit = |client: &mut Client| {
        digit = (digit + 1) % 10;
        let end = json!({"line": 2, "character": digit_at["character"].as_u64().unwrap() + 1});
        let change = json!({"range": {"start": digit_at, "end": end}, "text": digit.to_string()});
        client.tell(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": 1}, "contentChanges": [change]}),
        );
    };
    let completion = median(|| {
        type_digit(&mut client);
        client.ask("textDocument/completion", questions[2].2.clone());
    });
    report("a key, then completion of an item's id", completion);
    client.read();
    let diagnostics = median(|| {
        type_digit(&mut client);
        client.read();
    });
    report("a key, then all errors and warnings", diagnostics);
    client.ask("shutdown", Value::Null);
    client.tell("exit", Value::Null);
    assert!(server.wait().unwrap().success());
}
