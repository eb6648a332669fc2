//! Holds the run's latest snapshot, and writes it when the player pauses.
//!
//! A frame pays only for the snapshot. It is kept outside the app, so that a signal, a panic or a page that is being
//! closed can have it written without waiting for a frame that may never come.

use super::{Slot, Snapshot, Store};
use std::{
    cell::Cell,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

/// No action for this long is a pause.
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Urgency {
    OnPause,
    AtOnce,
}

#[derive(Clone)]
pub struct Autosave {
    unsaved: Arc<Unsaved>,
    #[cfg(not(target_arch = "wasm32"))]
    posted: std::sync::mpsc::Sender<Urgency>,
}

struct Unsaved {
    snapshot: Mutex<Option<Snapshot>>,
    /// Held all through a write, so that an older snapshot never lands on a newer one.
    store: Mutex<Store>,
    failure: Mutex<Option<String>>,
}

/// A panic elsewhere is the very time to save, so poisoning is passed over.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Unsaved {
    fn write(&self) {
        thread_local!(static IS_WRITING: Cell<bool> = const { Cell::new(false) });
        // The panic hook comes here too, and must not wait for the write that it has interrupted.
        if IS_WRITING.replace(true) {
            return;
        }
        let store = lock(&self.store);
        let snapshot = lock(&self.snapshot).take();
        if let Some(snapshot) = snapshot {
            let failure = store.write(Slot::Save, &snapshot.encode()).err();
            if failure.is_some() {
                lock(&self.snapshot).get_or_insert(snapshot);
            }
            *lock(&self.failure) = failure;
        }
        IS_WRITING.set(false);
    }
}

impl Autosave {
    pub fn new(store: Store) -> Autosave {
        let unsaved = Arc::new(Unsaved { snapshot: Mutex::default(), store: store.into(), failure: Mutex::default() });
        Autosave {
            #[cfg(not(target_arch = "wasm32"))]
            posted: start_writer(unsaved.clone()),
            unsaved,
        }
    }

    pub fn post(&self, snapshot: Snapshot, urgency: Urgency) {
        *lock(&self.unsaved.snapshot) = Some(snapshot);
        #[cfg(not(target_arch = "wasm32"))]
        {
            _ = self.posted.send(urgency);
        }
        #[cfg(target_arch = "wasm32")]
        crate::host::save_after(if urgency == Urgency::AtOnce { 0 } else { PAUSE.as_millis() as u32 });
    }

    /// Returns once all that was posted is written, or has failed to be.
    pub fn flush(&self) {
        self.unsaved.write();
    }

    /// Forgets what is unsaved, and returns once no write is under way.
    pub fn discard(&self) {
        let _no_write = lock(&self.unsaved.store);
        *lock(&self.unsaved.snapshot) = None;
        *lock(&self.unsaved.failure) = None;
    }

    /// Why the last write failed, if it did.
    pub fn failure(&self) -> Option<String> {
        lock(&self.unsaved.failure).clone()
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn start_writer(unsaved: Arc<Unsaved>) -> std::sync::mpsc::Sender<Urgency> {
    let (sender, posted) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        while let Ok(mut urgency) = posted.recv() {
            while urgency == Urgency::OnPause {
                urgency = posted.recv_timeout(PAUSE).unwrap_or(Urgency::AtOnce);
            }
            unsaved.write();
        }
    });
    sender
}
