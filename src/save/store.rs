//! What the game keeps between launches: in files on the desktop, in the browser's storage on the web.

use bevy::ecs::prelude::Resource;
use serde::{Serialize, de::DeserializeOwned};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Save,
    Backup,
    Settings,
    PastRuns,
    Journal,
    /// Edits and files that the browser's workshop has been given.
    #[cfg(target_arch = "wasm32")]
    Workshop,
    /// The zips that have been dropped on the page.
    #[cfg(target_arch = "wasm32")]
    Zips,
    /// Which mods are off, and their order.
    Mods,
    LastReplay,
    LastSummary,
}

impl Slot {
    fn name(self) -> &'static str {
        match self {
            Slot::Save => "run.save",
            Slot::Backup => "run.save.bak",
            Slot::Settings => "settings.json",
            Slot::PastRuns => "past-runs.json",
            Slot::Journal => "journal.json",
            #[cfg(target_arch = "wasm32")]
            Slot::Workshop => "workshop.json",
            #[cfg(target_arch = "wasm32")]
            Slot::Zips => "zips.json",
            Slot::Mods => "mods.json",
            Slot::LastReplay => "last-run.ew",
            Slot::LastSummary => "last-run.txt",
        }
    }
}

/// Every error is a sentence's worth of cause, fit to show the player.
#[derive(Resource, Clone)]
pub struct Store {
    #[cfg(not(target_arch = "wasm32"))]
    pub folder: std::path::PathBuf,
}

impl Store {
    /// The default if nothing is stored. What cannot be read is set aside, so that saving will not destroy it.
    pub fn read_json<T: DeserializeOwned + Default>(&self, slot: Slot) -> Result<T, String> {
        let Some(text) = self.read(slot)? else { return Ok(T::default()) };
        serde_json::from_str(&text).map_err(|error| {
            _ = self.set_aside(slot);
            format!("{} could not be read, and was set aside: {error}", slot.name())
        })
    }

    pub fn write_json(&self, slot: Slot, value: &impl Serialize) -> Result<(), String> {
        self.write(slot, &serde_json::to_string_pretty(value).map_err(|error| error.to_string())?)
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Store {
    pub fn open() -> Store {
        Store { folder: super::home() }
    }

    /// A file's write fails at once or not at all.
    pub fn late_failure(&self) -> Option<String> {
        None
    }

    /// Files stay until somebody removes them.
    pub fn risk(&self) -> Option<String> {
        None
    }

    fn attempt<T>(
        &self,
        slot: Slot,
        act: impl FnOnce(&std::path::Path) -> std::io::Result<T>,
    ) -> Result<Option<T>, String> {
        let path = self.folder.join(slot.name());
        match act(&path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound && !path.exists() => Ok(None),
            result => result.map(Some).map_err(|error| format!("{}: {error}", path.display())),
        }
    }

    pub fn read(&self, slot: Slot) -> Result<Option<String>, String> {
        self.attempt(slot, |path| std::fs::read(path).map(|bytes| crate::content::decode(&bytes)))
    }

    pub fn write(&self, slot: Slot, text: &str) -> Result<(), String> {
        let path = self.folder.join(slot.name());
        let written = if slot == Slot::Save {
            super::write_save(&path, text)
        } else {
            super::write_atomically(&path, text.as_bytes())
        };
        written.map_err(|error| format!("{}: {error}", path.display()))
    }

    pub fn remove(&self, slot: Slot) -> Result<(), String> {
        self.attempt(slot, |path| std::fs::remove_file(path)).map(drop)
    }

    pub fn set_aside(&self, slot: Slot) -> Result<(), String> {
        self.attempt(slot, super::disk::set_aside).map(drop)
    }

    /// Hands the player a file, and says where it went.
    pub fn export(&self, name: &str, bytes: &[u8]) -> Result<String, String> {
        let path = self.folder.join("exports").join(name);
        super::write_atomically(&path, bytes).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(format!("Written to {}", path.display()))
    }
}

#[cfg(target_arch = "wasm32")]
impl Store {
    pub fn open() -> Store {
        Store {}
    }

    /// Why something that was written has turned out not to be stored.
    pub fn late_failure(&self) -> Option<String> {
        crate::host::storage_failure()
    }

    /// Why what is stored may not stay.
    pub fn risk(&self) -> Option<String> {
        crate::host::storage_risk()
    }

    pub fn read(&self, slot: Slot) -> Result<Option<String>, String> {
        Ok(crate::host::read(slot.name()))
    }

    pub fn write(&self, slot: Slot, text: &str) -> Result<(), String> {
        let mut old = self.read(slot)?.filter(|_| slot == Slot::Save);
        if old.take_if(|old| super::Snapshot::unseal(old).is_err()).is_some() {
            self.set_aside(slot)?;
        }
        crate::host::write(slot.name(), Some(text));
        old.map_or(Ok(()), |old| self.write(Slot::Backup, &old))
    }

    pub fn remove(&self, slot: Slot) -> Result<(), String> {
        crate::host::write(slot.name(), None);
        Ok(())
    }

    pub fn set_aside(&self, slot: Slot) -> Result<(), String> {
        let Some(old) = self.read(slot)? else { return Ok(()) };
        crate::host::write(&format!("{}.kept-{:08x}", slot.name(), crc32fast::hash(old.as_bytes())), Some(&old));
        self.remove(slot)
    }

    pub fn export(&self, name: &str, bytes: &[u8]) -> Result<String, String> {
        crate::host::download(name, bytes);
        Ok(format!("Downloaded {name}"))
    }
}
