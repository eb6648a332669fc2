//! A module imports only from those below it, in the orders that docs/architecture.md gives, and names what it imports.

use super::checkout;
use std::fs;

const FLOORS: &str = "content+host model rules save seen script+bot play view+ui+input+lsp cli";
const RULES: &str = "identification weather features lighting inventory equipment crafting memory statuses terrain \
    movement aiming spawning elements combat training trade effects creatures storage villagers plunging worldgen deeds turn";
const CONTENT: &str = "problem schema outline editing decode table source listing root archive font exported normalize \
    syntax_hints parse load_order merge inheritance sections art portrait figure catalog names check check_world lint resolve \
    library explain mods asset loading watch";
const CLI: &str =
    "failure output arguments app screen window console signals installed check new commands desktop dispatch web";

type ModulePath = Vec<String>;

/// Every path that a tree such as `a::{b, c::d}` names. It stops at the first character that is no part of the tree.
fn read_tree(text: &mut &str, mut path: ModulePath, paths: &mut Vec<ModulePath>) {
    loop {
        *text = text.trim_start();
        if let Some(inside) = text.strip_prefix('{') {
            *text = inside;
            while !text.trim_start().starts_with('}') {
                read_tree(text, path.clone(), paths);
                *text = text.trim_start_matches(|c| c != ',' && c != '}').trim_start_matches(',');
            }
            *text = &text.trim_start()[1..];
            return;
        }
        let (word, rest) =
            text.split_at(text.find(|c: char| !c.is_alphanumeric() && !"_*".contains(c)).unwrap_or(text.len()));
        match word {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            _ => path.push(word.into()),
        }
        *text = rest.strip_prefix("::").unwrap_or(rest);
        if !rest.starts_with("::") {
            return paths.push(path);
        }
    }
}

/// What the code of module `own` names through `crate::` and `super::`, as paths from the crate's root.
fn imports(own: &[String], mut source: &str) -> Vec<ModulePath> {
    let mut paths = Vec::new();
    while let Some(start) = ["crate::", "super::"].iter().filter_map(|root| source.find(root)).min() {
        source = &source[start..];
        read_tree(&mut source, own.to_vec(), &mut paths);
    }
    paths
}

/// Each module of `src/`, with its code. Tests may reach anywhere, and are left out.
fn modules() -> Vec<(ModulePath, String)> {
    let source = checkout().join("src");
    let is_code = |entry: &walkdir::DirEntry| entry.path().extension().is_some_and(|extension| extension == "rs");
    let files = walkdir::WalkDir::new(&source).into_iter().flatten().filter(is_code);
    let modules = files.map(|file| {
        let below = file.path().strip_prefix(&source).unwrap().with_extension("");
        let path: ModulePath =
            below.iter().map(|name| name.to_str().unwrap().into()).filter(|name| name != "mod").collect();
        let code = fs::read_to_string(file.path()).unwrap();
        (path, code.split("mod tests {").next().unwrap().to_owned())
    });
    modules.filter(|(path, _)| !path.iter().any(|name| name.ends_with("tests") || name == "testing")).collect()
}

/// Holds the children of `parent` to `order`, in which `+` joins those that stand side by side.
fn assert_in_order(parent: &[&str], order: &str) {
    let place = |name: &str| order.split_whitespace().position(|floor| floor.split('+').any(|own| own == name));
    let child = |path: &ModulePath| path.get(parent.len()).filter(|_| path[..parent.len()] == *parent).cloned();
    for (path, code) in modules() {
        let Some(own) = child(&path).filter(|name| name != "lib" && name != "main") else { continue };
        assert!(place(&own).is_some(), "{own} has no place in the order");
        for other in imports(&path, &code).iter().filter_map(child).filter(|other| *other != own) {
            // A name that is no sibling comes through the parent's `mod.rs`, which could hide a circle.
            let is_below = place(&other).is_some() && place(&other) < place(&own);
            assert!(is_below, "{} imports {other}", path.join("::"));
        }
    }
}

#[test]
fn imports_are_found_in_every_form() {
    let own = ["ui".to_owned(), "hud".to_owned()];
    let code =
        "use crate::{\n    content::{a, b as c}, ui,\n};\nuse super::{theme::*, super::seen}; crate::bot::play()";
    let found: Vec<String> = imports(&own, code).iter().map(|path| path.join("::")).collect();
    assert_eq!(found, ["content::a", "content::b", "ui", "ui::theme::*", "seen", "bot::play"]);
}

#[test]
fn no_floor_reaches_up_or_sideways() {
    assert_in_order(&[], FLOORS);
}

#[test]
fn the_rule_folders_have_no_circles() {
    assert_in_order(&["rules"], RULES);
}

#[test]
fn the_content_loader_and_the_command_line_have_no_circles() {
    assert_in_order(&["content"], CONTENT);
    assert_in_order(&["cli"], CLI);
}

#[test]
fn nothing_above_seen_reaches_the_rules() {
    let (_, above) = FLOORS.split_once("seen").unwrap();
    for (path, code) in modules().iter().filter(|(path, _)| above.split([' ', '+']).any(|name| name == path[0])) {
        let hidden = imports(path, code).into_iter().find(|other| other[0] == "model" || other[0] == "rules");
        assert_eq!(hidden, None, "in {}", path.join("::"));
    }
}

#[test]
fn only_a_prelude_is_imported_whole() {
    for (path, code) in modules() {
        let glob = code.match_indices("*").find(|&(at, _)| {
            let before = code[..at].trim_end_matches([' ', '{']);
            let ends_a_path = before.ends_with("::") && code[at + 1..].starts_with([';', ',', '}']);
            ends_a_path && !before.ends_with("prelude::")
        });
        assert_eq!(glob, None, "in {}", path.join("::"));
    }
}
