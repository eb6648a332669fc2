//! How long the language server takes to answer in a mod of 1,000 items, against a full load of the same content.
//!
//! `cargo bench --bench editor --profile dev`. Both are the real binary; an answer is timed from writing the question
//! to the last byte of the reply.

use gen_lsp_types::Uri;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::{
    fs,
    io::{BufRead, BufReader, Read},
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

/// `work` says when its part was done.
fn median(mut work: impl FnMut() -> Instant) -> f64 {
    let time = |_| {
        let began = Instant::now();
        (work() - began).as_secs_f64()
    };
    let mut times: Vec<f64> = (0..TRIES).map(time).collect();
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

    /// With the moment at which its last byte came, since making sense of it is the editor's work.
    fn read(&mut self) -> (Message, Instant) {
        let header: Vec<String> = self.output.by_ref().lines().take(2).map(Result::unwrap).collect();
        let mut body = vec![0; header[0].trim_start_matches("Content-Length: ").parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let came = Instant::now();
        (serde_json::from_slice(&body).unwrap(), came)
    }

    fn ask(&mut self, method: &str, params: Value) -> Instant {
        Message::from(Request::new(1.into(), method.into(), params)).write(&mut self.input).unwrap();
        loop {
            if let (Message::Response(response), came) = self.read() {
                assert!(response.response_result.unwrap() != Value::Null || method == "shutdown");
                return came;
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
    let run = |arguments: &[&str]| {
        median(|| {
            assert!(game(home.path()).args(arguments).output().unwrap().status.success());
            Instant::now()
        })
    };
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
    client.read();
    let open = text(0);
    let at = |line: usize, word: &str| {
        let position = json!({"line": line, "character": open.lines().nth(line).unwrap().find(word).unwrap() + 1});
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
        report(name, median(|| client.ask(&format!("textDocument/{method}"), params.clone())));
    }
    let mut typed = 0;
    // Over the second letter of a word, with each of `keys` in turn.
    let mut type_in = |client: &mut Client, word: &str, keys: &str| {
        typed += 1;
        let start = at(2, word)["position"].take();
        let end = json!({"line": 2, "character": start["character"].as_u64().unwrap() + 1});
        let change = json!({"range": {"start": start, "end": end}, "text": keys[typed % keys.len()..][..1]});
        client.tell(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": 1}, "contentChanges": [change]}),
        );
    };
    let completion = median(|| {
        type_in(&mut client, "10,", "123");
        let answered = client.ask("textDocument/completion", questions[2].2.clone());
        // The check that follows is over before a typist's next key.
        client.read();
        answered
    });
    report("a key, then completion of an item's id", completion);
    for (name, word, keys, count) in [
        ("a key, then word that all is well", "10,", "123", 0),
        ("a key that spoils an id, then the error", "hasted", "xyz", 1),
    ] {
        let time = median(|| {
            type_in(&mut client, word, keys);
            let (Message::Notification(news), came) = client.read() else { panic!("nothing was asked") };
            assert_eq!(news.params["diagnostics"].as_array().unwrap().len(), count);
            came
        });
        report(name, time);
    }
    client.ask("shutdown", Value::Null);
    client.tell("exit", Value::Null);
    assert!(server.wait().unwrap().success());
}
