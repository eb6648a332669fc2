//! A content file: its bytes, its mod and its place in the load order.

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;
use std::{
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

pub const MAX_FILE_BYTES: u64 = 32 << 20;

/// A mod's place in the load order. The base game is first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tier {
    pub root: u32,
    /// In the user's mods folder, each folder is a mod of its own.
    pub(super) folder: SmolStr,
}

impl Tier {
    pub const BASE: Tier = Tier::of_root(0);
    /// Files that a script loads, or the browser is given, come after every folder.
    pub const FIRST_LOOSE: Tier = Tier::of_root(1 << 20);
    /// The workshop's own edits come last.
    pub const WORKSHOP: Tier = Tier::of_root(u32::MAX);
    /// On the desktop they are a mod like any other, in this folder.
    pub(super) const WORKSHOP_FOLDER: &str = "workshop";

    pub const fn of_root(root: u32) -> Tier {
        Tier { root, folder: SmolStr::new_inline("") }
    }

    /// A folder or a zip in a folder of mods.
    pub fn of_mod(root: u32, name: &str) -> Tier {
        Tier { root, folder: name.into() }
    }
}

/// What a save calls a mod: the name of its folder, or of its file less the extension. It is the same on any machine.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ModName(String);

impl ModName {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for ModName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Files sort in the order that they are read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileKey {
    pub tier: Tier,
    /// Below the mod's folder, with `/` between names.
    pub path: String,
}

impl FileKey {
    /// A file in the user's mods folder, which is the root after the base game.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn in_mods_folder(folder: &str, name: &str) -> FileKey {
        FileKey { tier: Tier::of_mod(1, folder), path: format!("{folder}/{name}") }
    }

    /// A zip there.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of_installed_zip(name: &str) -> FileKey {
        FileKey { tier: Tier::of_mod(1, name), path: name.into() }
    }

    pub fn is_picture(&self) -> bool {
        has_extension(&self.path, "png")
    }

    pub fn is_font(&self) -> bool {
        is_font(&self.path)
    }

    pub fn is_ron(&self) -> bool {
        has_extension(&self.path, "ron")
    }

    pub fn is_zip(&self) -> bool {
        has_extension(&self.path, "zip")
    }
}

/// Why a file has no bytes.
#[derive(Clone, Debug, PartialEq)]
pub enum ReadError {
    Failed(String),
    /// It is not content, though it may have been meant to be.
    Skipped(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct SourceFile {
    pub key: FileKey,
    /// As messages show it.
    pub name: String,
    pub disk_path: Option<PathBuf>,
    pub bytes: Result<Arc<[u8]>, ReadError>,
}

impl SourceFile {
    pub fn in_memory(tier: Tier, path: &str, bytes: &[u8]) -> SourceFile {
        SourceFile {
            key: FileKey { tier, path: path.into() },
            name: path.into(),
            disk_path: None,
            bytes: Ok(bytes.into()),
        }
    }

    pub fn from_disk(key: FileKey, disk_path: PathBuf) -> SourceFile {
        let bytes = read_limited(&disk_path).map_err(ReadError::Failed);
        SourceFile { key, name: disk_path.display().to_string(), disk_path: Some(disk_path), bytes }
    }

    /// Whether it is in no folder: it was dropped on the game, or made by the browser's workshop.
    pub fn is_loose(&self) -> bool {
        self.key.tier >= Tier::FIRST_LOOSE && self.disk_path.is_none()
    }

    pub(super) fn contents(&self) -> Result<&[u8], ReadError> {
        match &self.bytes {
            Ok(bytes) if bytes.len() as u64 > MAX_FILE_BYTES => Err(ReadError::Failed(too_large())),
            Ok(bytes) => Ok(bytes),
            Err(cause) => Err(cause.clone()),
        }
    }

    /// The mod that it is part of. `folder` is where its root was read from, if that is one mod's folder.
    pub(super) fn mod_name(&self, folder: Option<&Path>) -> ModName {
        let FileKey { tier, path } = &self.key;
        let first = path.split('/').next().unwrap_or_default();
        let name = match folder.and_then(Path::file_name) {
            Some(folder) => &folder.to_string_lossy(),
            None if *tier == Tier::WORKSHOP => "workshop",
            None if first == tier.folder && !has_extension(first, "zip") => first,
            None => first.rsplit_once('.').map_or(first, |(stem, _)| stem),
        };
        ModName(name.into())
    }
}

/// Reads a plain file of a sensible size, or says why not.
pub fn read_limited(path: &Path) -> Result<Arc<[u8]>, String> {
    match std::fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => Err("this is not a file".into()),
        Ok(metadata) if metadata.len() > MAX_FILE_BYTES => Err(too_large()),
        _ => std::fs::read(path).map(Arc::from).map_err(|error| format!("cannot read it: {error}")),
    }
}

pub(super) fn too_large() -> String {
    format!("the file is larger than the limit of {} MiB; split it", MAX_FILE_BYTES >> 20)
}

pub(super) fn has_extension(path: &str, wanted: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case(wanted))
}

/// Editors' backups, locks and swap files either start with one of these marks or have another extension.
pub(super) fn is_hidden_or_backup(name: &str) -> bool {
    name.starts_with(['.', '#', '~'])
}

pub fn is_content(path: &str) -> bool {
    !path.split('/').any(is_hidden_or_backup)
        && (has_extension(path, "ron") || has_extension(path, "png") || is_font(path))
}

fn is_font(path: &str) -> bool {
    ["ttf", "otf", "ttc"].iter().any(|extension| has_extension(path, extension))
}

/// A file found in a folder, not yet read.
#[derive(Clone)]
pub(super) struct ListedFile {
    pub key: FileKey,
    pub disk_path: PathBuf,
    pub error: Option<ReadError>,
}

/// The time and length of a plain file.
pub type FileVersion = Option<(Option<SystemTime>, u64)>;

impl ListedFile {
    pub fn version(&self) -> FileVersion {
        let metadata = std::fs::metadata(&self.disk_path).ok().filter(|metadata| metadata.is_file())?;
        Some((metadata.modified().ok(), metadata.len()))
    }

    pub fn with_bytes(self, bytes: Arc<[u8]>) -> SourceFile {
        SourceFile {
            key: self.key,
            name: self.disk_path.display().to_string(),
            disk_path: Some(self.disk_path),
            bytes: Ok(bytes),
        }
    }

    pub fn read(self) -> SourceFile {
        match self.error {
            None => SourceFile::from_disk(self.key, self.disk_path),
            Some(cause) => SourceFile {
                key: self.key,
                name: self.disk_path.display().to_string(),
                disk_path: None,
                bytes: Err(cause),
            },
        }
    }
}
