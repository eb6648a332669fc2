//! The player's choices among the mods in the mods folder, which every command keeps to.

use crate::{
    content::{Library, ModChoices, Root},
    save::{Slot, Store},
};

pub fn choices() -> ModChoices {
    Store::open().read_json(Slot::Mods).unwrap_or_else(|cause| {
        eprintln!("warning: {cause}\n");
        ModChoices::default()
    })
}

pub fn library(roots: &[Root]) -> Library {
    let mut library = Library::open(roots);
    library.choices = choices();
    library
}
