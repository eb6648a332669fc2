//! Lets one window or one tab at a time have the saved run.

use super::Store;

/// While this is held, no other window may write the save. The system frees it if the game dies.
pub struct RunLock {
    #[cfg(not(target_arch = "wasm32"))]
    _file: Option<std::fs::File>,
}

#[cfg(not(target_arch = "wasm32"))]
impl Store {
    pub const LOCKED_ELSEWHERE: &str =
        "Your run is open in another window, which keeps it. Leave it there to play here.";

    /// `None` if another window has the run. Where files cannot be locked at all, play is not held up.
    pub fn lock_run(&self) -> Option<RunLock> {
        use std::fs::{File, TryLockError};
        _ = std::fs::create_dir_all(&self.folder);
        // Windows cannot lock a file that is open only for appending.
        let file = File::options().write(true).create(true).truncate(false).open(self.folder.join("run.lock")).ok();
        match file.as_ref().map(File::try_lock) {
            Some(Err(TryLockError::WouldBlock)) => None,
            _ => Some(RunLock { _file: file }),
        }
    }
}

#[cfg(target_arch = "wasm32")]
impl Store {
    pub const LOCKED_ELSEWHERE: &str =
        "The game is open in another tab, which keeps your run. Close that tab to play here.";

    /// `None` if another tab has the run. The page holds its lock for as long as it is open.
    pub fn lock_run(&self) -> Option<RunLock> {
        crate::host::has_run().then_some(RunLock {})
    }
}
