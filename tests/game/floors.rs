//! A floor imports only from floors below it, as docs/architecture.md lists them.

use super::*;

const FLOORS: [&[&str]; 8] = [
    &["content", "host"],
    &["model"],
    &["rules", "save"],
    &["seen"],
    &["script", "bot"],
    &["play"],
    &["view", "ui", "input"],
    &["cli"],
];

fn floor_of(module: &str) -> Option<usize> {
    FLOORS.iter().position(|modules| modules.contains(&module))
}

/// The first word of each path that follows a `crate::`.
fn imports(source: &str) -> Vec<&str> {
    let mut modules = Vec::new();
    for path in source.split("crate::").skip(1) {
        let mut depth = 0;
        for piece in path.split_inclusive(['{', '}', ',', ';']) {
            if depth <= 1 {
                modules.extend(piece.trim_start().split(|c: char| !c.is_alphabetic()).next());
            }
            depth += i32::from(piece.ends_with('{')) - i32::from(piece.ends_with('}'));
            if depth <= 0 || !path.starts_with('{') {
                break;
            }
        }
    }
    modules.retain(|module| floor_of(module).is_some());
    modules
}

#[test]
fn imports_are_found_in_every_form() {
    assert_eq!(
        imports("use crate::{\n    content::{a, view}, ui,\n};\nuse crate::seen::{cli}; crate::bot::play()"),
        ["content", "ui", "seen", "bot"]
    );
}

#[test]
fn no_floor_reaches_up_or_sideways_and_none_above_seen_reaches_the_rules() {
    let source = checkout().join("src");
    for file in walkdir::WalkDir::new(&source).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        let own = file.path().strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap();
        let Some(floor) = floor_of(own) else { continue };
        for module in imports(&fs::read_to_string(file.path()).unwrap()).into_iter().filter(|&module| module != own) {
            let is_hidden = ["model", "rules"].contains(&module) && Some(floor) > floor_of("seen");
            assert!(floor_of(module) < Some(floor) && !is_hidden, "{} imports {module}", file.path().display());
        }
    }
}
