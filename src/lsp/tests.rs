use super::testing::Editor;
use crate::script::Script;
use gen_lsp_types::Uri;
use serde_json::json;
use std::fs;

#[test]
fn completion_knows_what_may_stand_at_the_cursor_however_unfinished_the_rest_is() {
    let mut editor = Editor::new(&[("other.ron", r#"(tags: [(id: "mine", counters: [(id: "souls")])])"#)]);
    let cases = [
        ("|", "items", "cost"),
        ("(ite|", "affixes", "cost"),
        ("(manifest: (|))", "needs", "items"),
        (r#"(items: [(id: "a", cost: 1, |"#, "weight", "cost"),
        (r#"(items: [(id: "a", wei|ght: 1)])"#, "weight", "id"),
        (r#"(items: [(id: "a", tags: ["bl|"#, "mine", "torch"),
        (r#"(items: [(id: "a", tags: [|])])"#, "blade", "cost"),
        (r#"(items: [(id: "tor|")])"#, "torch", "blade"),
        (r#"(items: [(id: "a", features: [|"#, "Attack", "Worn"),
        (r#"(items: [(id: "a", features: [Light(|)])])"#, "range", "power"),
        (r#"(items: [(id: "a", features: [Light(when: [Not(Ra|"#, "Raining", "Heal"),
        (r#"(items: [(id: "a", features: [Trigger(on: |, effects: [])])])"#, "Hit", "effects"),
        (r#"(items: [(id: "a", features: [Consume(effects: [If(Night, [|"#, "Heal", "Night"),
        (r#"(items: [(id: "a", features: [Consume(effects: [Status("|", 3)])])])"#, "poisoned", "torch"),
        (r#"(items: [(id: "a", features: [Attack(power: "2 + s|")])])"#, "souls", "torch"),
        (r#"(items: [(id: "a", features: [Attack(power: "holder.|")])])"#, "max_hp", "depth"),
        (r#"(items: [(id: "a", features: [Attack(text: "Adds {le|")])])"#, "level", "torch"),
        ("(items: [\n  (id: \"名\", features: [Light(\n  (id: \"b\", base: \"|\"),\n])", "名", "blade"),
        ("(items: [(id: \"a\", stackable: |\n cost: 3)])", "true", "weight"),
    ];
    for (text, offered, not_offered) in cases {
        let labels = editor.open("a.ron", text).labels();
        assert!(
            labels.iter().any(|it| it == offered) && labels.iter().all(|it| it != not_offered),
            "{text}: {labels:?}"
        );
    }
    for text in ["(items: [(id: \"a\", // a no|te\n)])", r#"(items: [(id: "a", name: "my |")])"#] {
        assert_eq!(editor.open("a.ron", text).labels(), [""; 0], "{text}");
    }
    let in_scripts = [
        ("gi|", "give"),
        ("give tor|", "torch"),
        ("refused use |", "torch"),
        ("move |", "ne"),
        ("expect player.|", "hp"),
    ];
    for (text, offered) in in_scripts {
        assert!(editor.open("a.ew", text).labels().iter().any(|it| it == offered), "{text}");
    }
}

#[test]
fn a_fault_is_placed_in_utf16_and_its_fix_clears_it() {
    let mut editor = Editor::new(&[]);
    let cases = [
        ("a.ron", "(items: [\r\n(id: \"a\", name: \"剣🗡é\", tags: [\"|balde\"])])", "blade"),
        ("a.ron", r#"(items: [(id: "a", |cots: 3)])"#, "cost"),
        ("a.ron", r#"(items: [(id: "a", features: [|Atack(power: 1)])])"#, "Attack"),
        ("a.ron", r#"(items: [(id: "a", features: [Attack(power: "1 + |levle")])])"#, "level"),
        ("a.ron", r#"(items: [(id: "a", features: [Attack(power: "|mxa(1, 2)")])])"#, "max"),
        ("a.ron", r#"(items: [(id: "a", tags: ["light"], without: ["|Ligth"])])"#, "Light"),
        ("a.ron", r#"(items: [(id: "|torhc")])"#, "torch"),
        ("a.ew", "wait\ngive |torhc 2", "torch"),
        ("a.ew", "|giev torch", "give"),
        ("a.ew", "expect player.|pwoer == 3", "power"),
    ];
    for (name, text, meant) in cases {
        let found = editor.open(name, text).diagnostics(name);
        assert!(found[0]["message"].as_str().is_some_and(|it| it.contains(meant)), "{text}: {found}");
        let edit = editor.ask("codeAction")[0]["edit"].clone();
        assert_eq!(edit["changes"][editor.uri(name).as_str()][0]["range"]["start"], editor.at["position"], "{text}");
        assert!(editor.after(&edit, name).contains(meant));
        assert_eq!(editor.diagnostics(name), json!([]), "{text}");
    }
}

#[test]
fn a_change_in_one_file_shows_in_the_others_until_it_is_dropped() {
    let user = r#"(items: [(id: "b", base: "gem")])"#;
    let mut editor = Editor::new(&[("a.ron", r#"(items: [(id: "gem")])"#), ("b.ron", user), ("t.ew", "give gem")]);
    let faults = |editor: &mut Editor| ["b.ron", "t.ew"].map(|name| editor.diagnostics(name).as_array().unwrap().len());
    assert_eq!(faults(&mut editor), [0, 0]);
    assert_eq!(
        faults(editor.open("a.ron", r#"(items: [(id: "gem", tags: ["#)),
        [0, 0],
        "a half-written file is no news"
    );
    editor.open("a.ron", r#"(items: [(id: "jewel")])"#);
    assert_eq!(faults(&mut editor)[0], 1);
    assert_eq!(faults(editor.open("b.ron", "")), [0, 1]);
    for name in ["a.ron", "b.ron"] {
        editor.workspace.close_file(&editor.uri(name));
    }
    assert_eq!(faults(&mut editor), [0, 0]);
    fs::remove_file(editor.uri("a.ron").to_file_path().unwrap()).unwrap();
    editor.workspace.look_at_disk();
    assert_eq!(faults(&mut editor)[0], 1);
}

#[test]
fn a_script_is_checked_to_its_end_and_not_run() {
    let mut editor = Editor::new(&[("extra.txt", r#"(items: [(id: "zed")])"#)]);
    let script = "arena\n@.?\nend\nsave out.save\nrestore none.save\nload extra.txt\ngive zed\nmove up\nexpect pack.9.name == x\nwait 100000";
    let found = editor.open("a.ew", script).diagnostics("a.ew");
    let lines: Vec<_> = found.as_array().unwrap().iter().map(|it| it["range"]["start"]["line"].clone()).collect();
    assert_eq!(lines, [1, 7], "{found}");
    assert!(!editor.uri("out.save").to_file_path().unwrap().exists());
    assert!(!editor.workspace.session.catalog().items.contains("zed"));
    assert_eq!(Vec::from_iter(Script::commands().filter(|(_, about)| about.is_empty()).map(|it| it.0)), [""; 0]);
}

#[test]
fn hover_gives_the_reference_and_an_items_merged_values() {
    let mut editor = Editor::new(&[]);
    let text = r#"(items: [(id: "pin", tags: ["blade"], description: "Sharp.", features: [Attack(power: "3 + depth", when: [Worn, Night]), Light(range: 2)])])"#;
    let cases = [
        ("pin", &["*Sharp.*", "it is night", "weight: 2  // tag blade", "power: \"3 + depth\""][..]),
        ("Light", &["Fades with distance"]),
        ("range", &["Fades with distance", "from 0 to 30"]),
        ("Night", &["20:30"]),
        ("depth", &["the level's depth"]),
        ("items", &["same fields"]),
    ];
    for (word, parts) in cases {
        let hover = editor.open("a.ron", &text.replacen(word, &format!("|{word}"), 1)).ask("hover");
        assert!(
            parts.iter().all(|part| hover["contents"]["value"].as_str().is_some_and(|it| it.contains(part))),
            "{word}: {hover}"
        );
    }
}

#[test]
fn a_definition_in_the_built_in_game_is_a_file_that_can_be_opened() {
    let mut editor = Editor::new(&[]);
    let found = editor.open("a.ron", r#"(items: [(id: "a", tags: ["bl|ade"])])"#).ask("definition");
    let text =
        fs::read_to_string(Uri::parse(found[0]["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap()).unwrap();
    let [line, column] = ["line", "character"].map(|part| found[0]["range"]["start"][part].as_u64().unwrap() as usize);
    assert!(text.lines().nth(line).unwrap()[column - 6..].starts_with(r#"(id: "blade""#));
    assert!(editor.try_ask("rename", "edge").unwrap_err().contains("only what it adds"));
}

#[test]
fn a_rename_reaches_formulas_and_scripts_and_adds_was() {
    let user = r#"(items: [(id: "b", name: "gem", base: "gem", features: [Armor(bonus: "worn.gem + 1")])])"#;
    let mut editor = Editor::new(&[("b.ron", user), ("t.ew", "give gem # a gem\n")]);
    editor.open("a.ron", "(items: [(id: \"g|em\" // Mine.\n)])");
    assert_eq!(editor.ask("references").as_array().unwrap().len(), 4);
    for (bad, why) in [("torch", "already"), ("a b", "cannot contain"), ("a-b", "keep to letters")] {
        assert!(editor.try_ask("rename", bad).unwrap_err().contains(why), "{bad}");
    }
    let edit = editor.try_ask("rename", "jewel").unwrap();
    assert_eq!(editor.after(&edit, "a.ron"), "(items: [(id: \"jewel\", was: [\"gem\"] // Mine.\n)])");
    assert_eq!(editor.after(&edit, "b.ron"), user.replace("\"gem\", f", "\"jewel\", f").replace(".gem", ".jewel"));
    assert_eq!(editor.after(&edit, "t.ew"), "give jewel # a gem\n");
    for (new, was) in [("stone_of_note", r#"["gem", "jewel"]"#), ("gem", r#"["stone_of_note", "jewel"]"#)] {
        let edit = editor.try_ask("rename", new).unwrap();
        let texts = ["a.ron", "b.ron", "t.ew"].map(|name| editor.after(&edit, name));
        assert!(texts[0].contains(was), "{}", texts[0]);
    }
    editor.workspace.new_diagnostics();
    assert!(editor.workspace.problems().all(|problem| !problem.is_error()));
}

#[test]
fn colours_and_the_outline_are_found() {
    let mut editor = Editor::new(&[]);
    editor.open("a.ron", r#"(items: [(id: "a", color: (255, 0, 51), features: [Light(color: (0, 0, 0))])], slots: [(id: "s", doll: (1, 2))])"#);
    let colors = editor.ask("documentColor");
    assert_eq!((colors.as_array().unwrap().len(), &colors[0]["color"]["red"]), (2, &json!(1.0)));
    editor.at["color"] = colors[0]["color"].clone();
    assert_eq!(editor.ask("colorPresentation")[0]["label"], "(255, 0, 51)");
    let outline = editor.ask("documentSymbol");
    assert_eq!([&outline[0]["children"][0]["children"][0]["name"], &outline[1]["children"][0]["name"]], ["Light", "s"]);
}

#[test]
fn every_question_is_answered_at_every_stage_of_typing() {
    let mut editor = Editor::new(&[]);
    let texts = [
        (
            "a.ron",
            "#![enable(implicit_some)]\n( // 註\n items: [Item(id: Some(\"é🗡\"), glyph: '\\'', /* ( */ name: r#\"x\"#,\n  features: [Ability(spends: [(\"m\", 1)], text: \"{worn.é}\", effects: [Heal(\"1d4\")])])])",
        ),
        ("a.ew", "arena\n @é\nend\nrefused use torch 1 on @3 # 註\nexpect cell.1.é contains “x”"),
    ];
    for (name, text) in texts {
        for (at, typed) in text.char_indices() {
            let (before, after) = text.split_at(at);
            for marked in [format!("{before}|"), format!("{before}|{}", &after[typed.len_utf8()..])] {
                editor.open(name, &marked);
                for method in ["completion", "hover", "definition", "codeAction", "documentSymbol", "documentColor"] {
                    assert!(editor.try_ask(method, "").is_ok(), "{method} in {marked}");
                }
                _ = editor.try_ask("rename", "other");
            }
        }
    }
}
