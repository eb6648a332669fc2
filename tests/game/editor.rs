//! A modder's tools: `new`, strict scripts, and the language server in a real editor.

use super::{Sandbox, checkout};
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::{fs, process::Command};

#[test]
fn a_starter_mod_is_sound_passes_its_test_and_overwrites_nothing() {
    let sandbox = Sandbox::new();
    let odd = if cfg!(windows) { "Tom's best 剣" } else { "Tom's \"best\" 剣" };
    for folder in [odd, "2nd/mine", "!"] {
        assert_eq!(sandbox.run(&["new", folder]).status, Some(0));
        let checked = sandbox.run(&["check", "--strict", "--mod", folder]);
        let tested = sandbox.run(&["run", &format!("{folder}/tests/knife.ew"), "--mod", folder]);
        assert_eq!([checked.status, tested.status], [Some(0); 2], "{}{}", checked.err, tested.err);
    }
    sandbox.write("taken/sprites.ron", "// Mine.");
    let refused = sandbox.run(&["new", "taken"]);
    assert!(refused.status == Some(1) && refused.err.contains("sprites.ron"), "{}", refused.err);
    assert_eq!(fs::read_dir(sandbox.path("taken")).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(sandbox.path("taken/sprites.ron")).unwrap(), "// Mine.");
}

#[test]
fn what_is_refused_fails_a_strict_script_and_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.ron", "(itmes: [])");
    let cases = [
        ("move n", "wall"),
        ("use torch", "no such thing"),
        ("curse torch", "no such thing"),
        ("travel down", "stairs"),
        ("load broken.ron", "`itmes`"),
        ("status stunned 500\nmove e", "stunned"),
    ];
    for (line, cause) in cases {
        let run = |script: String, flags: &[&str]| {
            sandbox.write("a.ew", format!("arena\n####\n#@.#\n####\nend\n{script}"));
            sandbox.run(&[&["run", "a.ew"], flags].concat())
        };
        assert_eq!(run(line.into(), &[]).status, Some(0), "{line}");
        for failed in [run(format!("strict\n{line}"), &[]), run(line.into(), &["--strict"])] {
            let error = failed.err.rsplit("error: ").next().unwrap_or_default();
            assert!(
                failed.status == Some(1) && error.starts_with("a.ew:") && error.contains(cause),
                "{line}: {}",
                failed.err
            );
        }
    }
    sandbox.script("strict\narena\n#@.#\nend\nrefused move w\nmove e\nexpect turn == 1");
    sandbox.write("a.ew", "arena\n#@.#\nend\nrefused move e");
    assert!(sandbox.run(&["run", "a.ew"]).err.contains("a.ew:4:1: expected this to be refused"));
}

#[test]
fn commands_keep_to_the_players_choices_and_never_pass_over_a_mod_that_they_are_given() {
    let sandbox = Sandbox::new();
    sandbox.write("home/mods/a/a.ron", r#"(items: [(id: "zed", cost: 7)])"#);
    sandbox.write("home/mods/b/b.ron", r#"(items: [(id: "zed", cost: 9)])"#);
    sandbox.write("c/mod.ron", r#"(manifest: (needs: ["B"]))"#);
    for (choices, cost, status) in [("{}", 9, 0), (r#"{"order": ["b", "a"]}"#, 7, 0), (r#"{"off": ["b", "c"]}"#, 7, 1)]
    {
        sandbox.write("home/mods.json", choices);
        assert!(sandbox.run(&["show", "zed"]).out.contains(&format!("cost: {cost}")), "{choices}");
        assert_eq!(sandbox.run(&["check", "--mod", "c"]).status, Some(status), "{choices}");
    }
    sandbox.write("cut.zip", "PK");
    let refused = sandbox.run(&["check", "--mod", "cut.zip"]);
    assert!(refused.status == Some(1) && refused.err.matches("damaged").count() == 1, "{}", refused.err);
}

#[test]
fn the_language_server_keeps_to_the_protocol_from_greeting_to_exit() {
    let sandbox = Sandbox::new();
    let converse = |messages: &[Value], rest: &str| {
        let framed =
            messages.iter().map(Value::to_string).map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len()));
        sandbox.write("input", framed.collect::<String>() + rest);
        sandbox.command().arg("lsp").stdin(fs::File::open(sandbox.path("input")).unwrap()).output().unwrap()
    };
    let uri = gen_lsp_types::Uri::from_file_path(sandbox.path("a.ron")).unwrap();
    let opened = json!({"uri": uri, "languageId": "ron", "version": 0, "text": r#"(items: [(id: "a", name: "剣")])"#});
    let outline = |id: Value| json!({"id": id, "method": "textDocument/documentSymbol", "params": {"textDocument": {"uri": uri}}});
    let messages = [
        outline(1.into()),
        json!({"id": 2, "method": "initialize", "params": {}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": opened}}),
        outline("a \"word\"".into()),
        json!({"id": 4, "method": "shutdown"}),
        json!({"method": "exit"}),
    ];
    let output = converse(&messages, "");
    assert!(output.status.success());
    let mut stream = &output.stdout[..];
    let replies = std::iter::from_fn(|| Message::read(&mut stream).unwrap());
    let replies: Vec<Value> = replies.filter(|it| matches!(it, Message::Response(_))).map(|it| json!(it)).collect();
    assert_eq!(Value::from_iter(replies.iter().map(|reply| reply["id"].clone())), json!([1, 2, "a \"word\"", 4]));
    assert_eq!(replies[0]["error"]["code"], ErrorCode::ServerNotInitialized as i32);
    assert_eq!(replies[2]["result"][0]["children"][0]["detail"], "剣");
    for (rest, cause) in [("", "without asking"), ("Content-Length: 1\r\n\r\n{", "malformed")] {
        let output = converse(&messages[..3], rest);
        assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause), "{cause}");
    }
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_edits_a_mod_with_the_language_server() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["new", "mine"]).status, Some(0));
    let mut neovim = Command::new("nvim");
    neovim.current_dir(sandbox.path("")).env("EMBERWICK_HOME", sandbox.path("home"));
    neovim.env("XDG_CACHE_HOME", sandbox.path("cache")).env_remove("CARGO_MANIFEST_DIR");
    neovim.args(["--headless", "--clean", "-n", "--cmd", "lua vim.g.emberwick_command = vim.env.EMBERWICK"]);
    neovim.env("EMBERWICK", env!("CARGO_BIN_EXE_emberwick"));
    for file in ["editors/neovim/emberwick.lua", "tests/editor/neovim.lua"] {
        neovim.arg("-S").arg(checkout().join(file));
    }
    let output = neovim.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(fs::read_to_string(sandbox.path("mine/tests/knife.ew")).unwrap().contains("give squall_knife"));
    assert_eq!(sandbox.run(&["run", "mine/tests/knife.ew", "--mod", "mine"]).status, Some(0));
}
