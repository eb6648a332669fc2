//! The scenarios, the broken mods, and the examples in the docs.

use super::*;

fn assert_none(failures: impl Iterator<Item = String>) {
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{} failed:\n\n{}", failures.len(), failures.join("\n\n"));
}

#[test]
fn scenarios_pass() {
    // A copy, since some of them write saves beside themselves.
    let sandbox = Sandbox::new();
    let scenarios = checkout().join("tests/scenarios");
    for file in walkdir::WalkDir::new(&scenarios).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
        sandbox.write(file.path().strip_prefix(&scenarios).unwrap(), fs::read(file.path()).unwrap());
    }
    assert_none(files_in(sandbox.0.path(), "ew").into_iter().filter_map(|script| {
        assert!(fs::read_to_string(&script).unwrap().contains("\nexpect "), "{} expects nothing", script.display());
        let outcome = sandbox.run(&[Path::new("run"), &script]);
        (outcome.status != Some(0)).then_some(outcome.err)
    }));
}

#[test]
fn each_item_of_the_example_mod_has_a_script_that_passes() {
    let curios = checkout().join("examples/curios");
    let sandbox = Sandbox::new();
    let checked = sandbox.run(&["check", "--strict", "--mod", curios.to_str().unwrap()]);
    assert_eq!(checked.status, Some(0), "{}", checked.err);
    let scripts = files_in(&curios.join("scripts"), "ew");
    assert_eq!(scripts.len(), 20);
    assert_none(scripts.into_iter().filter_map(|script| {
        let text = fs::read_to_string(&script).unwrap();
        let item = script.file_stem().unwrap().to_str().unwrap();
        assert!(text.contains("\nexpect ") && text.contains(item), "{} does not test {item}", script.display());
        let outcome = sandbox.run(&[Path::new("run"), &script, Path::new("--mod"), &curios]);
        (outcome.status != Some(0)).then_some(outcome.err)
    }));
}

#[test]
fn broken_mods_get_the_errors_that_they_expect() {
    assert_none(files_in(&checkout().join("tests/broken"), "ron").into_iter().filter_map(|file| {
        let sandbox = Sandbox::new();
        let bytes = fs::read(&file).unwrap();
        sandbox.write(Path::new("mod").join(file.file_name().unwrap()), &bytes);
        let outcome = sandbox.run(&["check", "--mod", "mod"]);
        let text = String::from_utf8_lossy(&bytes);
        let expected: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("// expect: ")).collect();
        // The error quotes the faulty line and never these comments, so a match is a real one.
        let is_met = outcome.status == Some(1)
            && !expected.is_empty()
            && expected.iter().all(|words| outcome.err.contains(words));
        (!is_met).then(|| format!("{} expects {expected:?}, but got:\n{}", file.display(), outcome.err))
    }));
}

/// Each `// warn:` line gives the words of one warning, and there must be no others.
#[test]
fn suspect_mods_load_with_just_the_warnings_that_they_expect() {
    assert_none(files_in(&checkout().join("tests/suspect"), "ron").into_iter().filter_map(|file| {
        let sandbox = Sandbox::new();
        let text = fs::read_to_string(&file).unwrap();
        let outcome = sandbox.run(&["check", "--json", "--mod", file.to_str().unwrap()]);
        let report: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
        let given = report["warnings"].as_array().unwrap().iter();
        let given: Vec<(u64, &str)> =
            given.map(|warning| (warning["line"].as_u64().unwrap(), warning["cause"].as_str().unwrap())).collect();
        // The warning is for the line below the comment.
        let expected =
            (2..).zip(text.lines()).filter_map(|(line, text)| Some((line, text.trim().strip_prefix("// warn: ")?)));
        let expected: Vec<(u64, &str)> = expected.collect();
        let is_met = outcome.status == Some(0)
            && given.len() == expected.len()
            && given.iter().zip(&expected).all(|(given, wanted)| given.0 == wanted.0 && given.1.contains(wanted.1));
        (!is_met).then(|| format!("{} got {given:#?}\n{}", file.display(), outcome.err))
    }));
}

#[test]
fn examples_in_the_docs_work() {
    try_examples(files_in(&checkout().join("docs"), "md").into_iter().chain([checkout().join("README.md")]));
}

/// A `ron` block is a whole mod. An `ew` block runs with the last such mod above it.
pub fn try_examples(docs: impl IntoIterator<Item = PathBuf>) {
    let mut failures = Vec::new();
    let mut checked = 0;
    for doc in docs {
        let sandbox = Sandbox::new();
        let text = fs::read_to_string(&doc).unwrap();
        sandbox.write("mod/example.ron", "");
        for (language, example) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            let (file, arguments) = match language.trim() {
                "ron" => ("mod/example.ron", vec!["check", "--mod", "mod"]),
                "ew" => ("example.ew", vec!["run", "example.ew", "--mod", "mod"]),
                _ => continue,
            };
            sandbox.write(file, example);
            let outcome = sandbox.run(&arguments);
            failures.extend((outcome.status != Some(0)).then(|| format!("{}:\n{}", doc.display(), outcome.err)));
            checked += 1;
        }
    }
    assert_none(failures.into_iter());
    assert!(checked >= 10, "only {checked} examples were found");
}
