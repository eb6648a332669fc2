//! Floor 3: snapshots of a run, and where they are kept on the desktop and in the browser.

#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod snapshot;
mod store;

#[cfg(not(target_arch = "wasm32"))]
pub use disk::{home, write_atomically, write_save};
pub use {
    snapshot::{SaveError, Snapshot},
    store::{Slot, Store},
};
