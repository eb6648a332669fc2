//! `emberwick check`.

use super::{failure::Failure, installed, output::print_line};
use crate::content::{Problem, Root, Severity, agree_with_counts};
use serde_json::json;

/// With `strict`, a warning counts as an error.
pub fn check(roots: &[Root], strict: bool, as_json: bool) -> Result<(), Failure> {
    let mut library = installed::library(roots);
    let (catalog, mut problems) = library.check();
    for problem in problems.iter_mut().filter(|_| strict) {
        problem.severity = Severity::Error;
    }
    let (errors, warnings): (Vec<Problem>, Vec<Problem>) = problems.into_iter().partition(Problem::is_error);
    let files = library.sources().filter(|file| file.bytes.is_ok()).count();
    let counts =
        catalog.map(|catalog| [catalog.items.iter().len(), catalog.tags.iter().len(), catalog.creatures.iter().len()]);

    if as_json {
        let [items, tags, creatures] = counts.map_or([None; 3], |counts| counts.map(Some));
        print_line(json!({
            "ok": errors.is_empty(), "errors": errors, "warnings": warnings,
            "files": files, "items": items, "tags": tags, "creatures": creatures,
        }));
    } else {
        for warning in &warnings {
            eprintln!("{warning}\n");
        }
    }
    match counts.filter(|_| errors.is_empty()) {
        None => Err(errors.into()),
        Some(_) if as_json => Ok(()),
        Some([items, tags, creatures]) => {
            let found = if warnings.is_empty() {
                "No problems".into()
            } else {
                format!("No errors, {} warning(s)", warnings.len())
            };
            let summary =
                format!("{found} in {files} file(s): {items} item(s), {tags} tag(s), {creatures} creature(s).");
            print_line(agree_with_counts(&summary));
            Ok(())
        }
    }
}
