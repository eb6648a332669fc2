//! Sets a stage for the tests of the floors above.

use super::Script;
use crate::{
    content::{Library, Root, SourceFile, Tier},
    seen::{Seed, Session},
};
use std::sync::OnceLock;

pub fn run(session: &mut Session, script: &str) {
    Script::new("test", script.into(), None).run(session).unwrap();
}

pub fn staged(script: &str) -> Session {
    staged_with("()", script)
}

/// With a mod of one file.
pub fn staged_with(file: &str, script: &str) -> Session {
    static BASE: OnceLock<Library> = OnceLock::new();
    let mut library = BASE.get_or_init(|| Library::open(&[Root::base()])).clone();
    library.put(SourceFile::in_memory(Tier::of_root(1), "mod.ron", file.as_bytes()));
    let mut session = Session::open(library, Seed(1)).unwrap();
    run(&mut session, script);
    session
}
