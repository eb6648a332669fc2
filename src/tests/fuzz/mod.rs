//! No reader panics, and neither does a game made from what it accepts.
//!
//! Each test here runs a few hundred seeded cases, and those in `tests/fuzz` that once found a fault. `.ci/fuzz` lets
//! libFuzzer search for more.

// Only that script links libFuzzer. Clippy links nothing, so it can still read this.
#[cfg(all(unix, any(fuzzing, clippy)))]
mod guided;
mod inputs;
mod mutation;
mod readers;

use crate::{model::Rng, seen::Seed};
use std::{
    cell::RefCell,
    collections::BTreeMap,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

const SEEDED_CASES: u64 = 250;

#[derive(Clone, Copy)]
struct Reader {
    name: &'static str,
    /// What the search starts from.
    samples: fn() -> Vec<Vec<u8>>,
    mutate: fn(&mut Vec<u8>, &mut Rng),
    /// Says whether the input was accepted.
    read: fn(&[u8]) -> bool,
}

const READERS: [Reader; 6] = [
    Reader { name: "content", samples: inputs::content, mutate: mutation::of_content, read: readers::content },
    Reader { name: "formula", samples: inputs::formulas, mutate: mutation::of_formula, read: readers::formula },
    Reader { name: "script", samples: inputs::scripts, mutate: mutation::of_script, read: readers::script },
    Reader { name: "save", samples: inputs::saves, mutate: mutation::of_save, read: readers::save },
    Reader { name: "zip", samples: inputs::zips, mutate: mutation::of_zip, read: readers::zip },
    Reader { name: "document", samples: inputs::documents, mutate: mutation::of_document, read: readers::document },
];

fn reader(name: &str) -> Reader {
    READERS.into_iter().find(|reader| reader.name == name).unwrap_or_else(|| panic!("no reader is called {name}"))
}

#[derive(Default)]
struct Panic {
    place: String,
    message: String,
}

thread_local! {
    /// While a case runs on this thread, its panics.
    static PANICS: RefCell<Option<Vec<Panic>>> = const { RefCell::new(None) };
}

/// What `case` returns, or its first panic.
fn catching(case: impl FnOnce() -> bool) -> Result<bool, Panic> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        // The hook is shared by every thread, so the panics of other tests must still reach the usual one.
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let new = Panic {
                place: info.location().map(ToString::to_string).unwrap_or_default(),
                message: info.to_string(),
            };
            if PANICS.with_borrow_mut(|panics| panics.as_mut().map(|all| all.push(new))).is_none() {
                usual(info);
            }
        }));
    });
    PANICS.set(Some(Vec::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(case));
    let first = PANICS.take().into_iter().flatten().next();
    outcome.map_err(|_| first.unwrap_or_default())
}

fn run_cases(name: &str, count: u64) {
    let Reader { samples, mutate, read, .. } = reader(name);
    let samples = samples();
    let seeded = (0..count).map(|seed| {
        let rng = &mut Rng::new(Seed(seed), name, 0);
        let mut input = rng.pick(&samples).expect("a sample").clone();
        for _ in 0..rng.between(1, 3) {
            mutate(&mut input, rng);
        }
        (format!("seed {seed}"), input)
    });
    let kept = inputs::files_in(&format!("tests/fuzz/{name}"), "");
    let mut accepted = 0;
    let mut faults = BTreeMap::new();
    for (case, input) in seeded.chain(kept) {
        match catching(|| read(&input)) {
            Ok(was_accepted) => accepted += u64::from(was_accepted),
            Err(Panic { place, message }) => {
                faults.entry(place).or_insert_with(|| {
                    let path = std::env::temp_dir().join(format!("emberwick-{name}-{:08x}", crc32fast::hash(&input)));
                    format!("{message}\n  {case}, input {:?}\n", std::fs::write(&path, &input).map(|()| path))
                });
            }
        }
    }
    assert!(faults.is_empty(), "{}", String::from_iter(faults.into_values()));
    assert!(accepted > count / 20, "only {accepted} cases of {count} get past the reader");
}

#[test]
fn content_reader() {
    run_cases("content", SEEDED_CASES);
}

#[test]
fn formula_reader() {
    run_cases("formula", 20 * SEEDED_CASES);
}

#[test]
fn script_reader() {
    run_cases("script", SEEDED_CASES);
}

#[test]
fn save_reader() {
    run_cases("save", SEEDED_CASES);
}

#[test]
fn zip_reader() {
    run_cases("zip", SEEDED_CASES / 2);
}

#[test]
fn document_reader() {
    run_cases("document", SEEDED_CASES / 2);
}
