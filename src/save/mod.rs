//! Snapshots of a run, and where they are kept on the desktop and in the browser.

mod autosave;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod lock;
mod replay;
mod snapshot;
mod store;

#[cfg(not(target_arch = "wasm32"))]
pub use disk::{home, write_atomically, write_save};
pub use {
    autosave::{Autosave, Urgency},
    lock::RunLock,
    snapshot::{SaveError, Snapshot},
    store::{Slot, Store},
};

pub use replay::Replay;
