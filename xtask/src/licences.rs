//! The licences of all that is built into the game.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::{collections::BTreeMap, fmt::Write, fs, path::Path, process::Command};

fn cargo(checkout: &Path, arguments: &[&str]) -> Result<String> {
    let output = Command::new("cargo").args(arguments).current_dir(checkout).output().context("cannot run cargo")?;
    ensure!(output.status.success(), "`cargo {}` failed: {}", arguments[0], String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn is_licence(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_of_a_font = path.parent().is_some_and(|folder| folder.ends_with("fonts")) && name.ends_with(".txt");
    let is_named_so =
        ["licen", "copying", "copyright", "notice", "unlicense"].iter().any(|start| name.starts_with(start));
    is_of_a_font || (is_named_so && !name.ends_with(".rs"))
}

/// Each crate that `target` links, and then each distinct text once.
fn of_dependencies(checkout: &Path, target: &str) -> Result<String> {
    let tree = ["tree", "--locked", "--package", "emberwick", "--edges", "normal,no-proc-macro", "--prefix", "none"];
    let linked = cargo(checkout, &[&tree[..], &["--target", target]].concat())?;
    let metadata = cargo(checkout, &["metadata", "--locked", "--format-version", "1", "--filter-platform", target])?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let mut list =
        "Emberwick is built with the Rust standard library (MIT OR Apache-2.0) and these crates. The texts that they \
        carry follow.\n\n"
            .to_owned();
    let mut texts: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for package in metadata["packages"].as_array().into_iter().flatten().filter(|it| !it["source"].is_null()) {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if !linked.lines().any(|line| line.trim_end_matches(" (*)") == name) {
            continue;
        }
        writeln!(list, "{name}: {}. {}", field("license"), field("repository"))?;
        let folder = Path::new(field("manifest_path")).parent().context("a crate has no folder")?;
        let files = walkdir::WalkDir::new(folder).max_depth(2).sort_by_file_name().into_iter().flatten();
        for file in files.filter(|file| file.file_type().is_file() && is_licence(file.path())) {
            let text = String::from_utf8_lossy(&fs::read(file.path())?).trim().replace("\r\n", "\n");
            texts.entry(text).or_default().push(name.clone());
        }
    }
    for (text, crates) in texts {
        write!(list, "\n{}\nOf {}:\n\n{text}\n", "=".repeat(80), crates.join(", "))?;
    }
    Ok(list)
}

/// As files, by their names.
pub fn all(checkout: &Path, target: &str) -> Result<[(&'static str, Vec<u8>); 3]> {
    Ok([
        ("LICENSE-MIT.txt", fs::read(checkout.join("LICENSE-MIT"))?),
        ("LICENSE-APACHE.txt", fs::read(checkout.join("LICENSE-APACHE"))?),
        ("THIRD-PARTY.txt", of_dependencies(checkout, target)?.into()),
    ])
}
