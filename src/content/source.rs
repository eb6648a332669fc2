//! Finds the files of the base game and of mods.

use super::Problem;
use include_dir::{Dir, include_dir};
use smol_str::SmolStr;
use std::{path::PathBuf, sync::Arc};

pub const MAX_FILE_BYTES: u64 = 32 << 20;

static EMBEDDED: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");

/// A mod's place in the load order. The base game is first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tier {
    pub root: u32,
    /// In the user's mods folder, each folder is a mod of its own.
    folder: SmolStr,
}

impl Tier {
    pub const BASE: Tier = Tier::of_root(0);
    /// Files that a script loads, or the browser is given, come after every folder.
    pub const FIRST_LOOSE: Tier = Tier::of_root(1 << 20);
    /// The workshop's own edits come last.
    pub const WORKSHOP: Tier = Tier::of_root(u32::MAX);

    pub const fn of_root(root: u32) -> Tier {
        Tier { root, folder: SmolStr::new_inline("") }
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
        FileKey { tier: Tier { root: 1, folder: folder.into() }, path: format!("{folder}/{name}") }
    }

    pub fn is_picture(&self) -> bool {
        has_extension(&self.path, "png")
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SourceFile {
    pub key: FileKey,
    /// As messages show it.
    pub name: String,
    pub disk_path: Option<PathBuf>,
    /// The bytes, or why they could not be read.
    pub bytes: Result<Arc<[u8]>, String>,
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
        let bytes = read_limited(&disk_path);
        SourceFile { key, name: disk_path.display().to_string(), disk_path: Some(disk_path), bytes }
    }

    pub(super) fn contents(&self) -> Result<&[u8], Problem> {
        match &self.bytes {
            Ok(bytes) if bytes.len() as u64 > MAX_FILE_BYTES => Err(Problem::in_file(&self.name, too_large())),
            Ok(bytes) => Ok(bytes),
            Err(cause) => Err(Problem::in_file(&self.name, cause)),
        }
    }
}

/// Reads a plain file of a sensible size, or says why not.
pub fn read_limited(path: &std::path::Path) -> Result<Arc<[u8]>, String> {
    match std::fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => Err("this is not a file".into()),
        Ok(metadata) if metadata.len() > MAX_FILE_BYTES => Err(too_large()),
        _ => std::fs::read(path).map(Arc::from).map_err(|error| format!("cannot read it: {error}")),
    }
}

pub(super) fn too_large() -> String {
    format!("the file is larger than the limit of {} MiB; split it", MAX_FILE_BYTES >> 20)
}

/// Where one mod's files come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Root {
    Embedded,
    Folder(PathBuf),
    /// A folder of mods, which need not exist.
    Mods(PathBuf),
}

impl Root {
    /// The checkout's `assets/` under `cargo run`, or beside a binary built in it; otherwise the embedded copy.
    pub fn base() -> Root {
        let checkout = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
        let run_by_cargo = std::env::var_os("CARGO_MANIFEST_DIR").is_some_and(|folder| checkout == folder);
        let run_in_checkout = std::env::current_dir().is_ok_and(|folder| folder.starts_with(&checkout));
        let built_in_checkout = std::env::current_exe().is_ok_and(|binary| binary.starts_with(&checkout));
        let assets = checkout.join("assets");
        if (run_by_cargo || run_in_checkout || built_in_checkout) && assets.is_dir() {
            Root::Folder(assets)
        } else {
            Root::Embedded
        }
    }

    pub fn read(&self, tier: Tier) -> Vec<SourceFile> {
        match self {
            Root::Embedded => {
                let mut files = Vec::new();
                collect_embedded(&EMBEDDED, &tier, &mut files);
                files
            }
            _ => self.list(tier).into_iter().map(Listed::read).collect(),
        }
    }

    pub fn folder(&self) -> Option<&PathBuf> {
        if let Root::Folder(folder) | Root::Mods(folder) = self { Some(folder) } else { None }
    }

    pub(super) fn list(&self, tier: Tier) -> Vec<Listed> {
        let mut files = self.folder().map_or(Vec::new(), |folder| list_folder(folder, &tier));
        for file in files.iter_mut().filter(|_| matches!(self, Root::Mods(_))) {
            file.key.tier.folder = file.key.path.split_once('/').map_or("", |(folder, _)| folder).into();
        }
        files
    }
}

fn collect_embedded(folder: &Dir, tier: &Tier, files: &mut Vec<SourceFile>) {
    for file in folder.files() {
        let path = file.path().to_string_lossy().replace('\\', "/");
        if is_content(&path) {
            files.push(SourceFile {
                name: format!("assets/{path}"),
                ..SourceFile::in_memory(tier.clone(), &path, file.contents())
            });
        }
    }
    folder.dirs().for_each(|inner| collect_embedded(inner, tier, files));
}

fn has_extension(path: &str, wanted: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case(wanted))
}

/// Editors' backups, locks and swap files either start with one of these marks or have another extension.
fn is_content(path: &str) -> bool {
    !path.split('/').any(|name| name.starts_with(['.', '#', '~']))
        && (has_extension(path, "ron") || has_extension(path, "png"))
}

/// A file found in a folder, not yet read.
pub(super) struct Listed {
    pub key: FileKey,
    pub disk_path: PathBuf,
    pub refusal: Option<String>,
}

impl Listed {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn with_bytes(self, bytes: Arc<[u8]>) -> SourceFile {
        SourceFile {
            key: self.key,
            name: self.disk_path.display().to_string(),
            disk_path: Some(self.disk_path),
            bytes: Ok(bytes),
        }
    }

    pub fn read(self) -> SourceFile {
        match self.refusal {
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

#[cfg(target_arch = "wasm32")]
fn list_folder(_: &std::path::Path, _: &Tier) -> Vec<Listed> {
    Vec::new()
}

#[cfg(not(target_arch = "wasm32"))]
fn list_folder(folder: &std::path::Path, tier: &Tier) -> Vec<Listed> {
    let real_folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
    let listed = |path: &std::path::Path, refusal| {
        let below = path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        Listed { key: FileKey { tier: tier.clone(), path: below }, disk_path: path.into(), refusal }
    };
    let visible =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).into_iter().filter_entry(visible) {
        match entry {
            Ok(entry) if !entry.file_type().is_dir() && entry.depth() > 0 => {
                let escapes = entry.path_is_symlink()
                    && !entry.path().canonicalize().is_ok_and(|to| to.starts_with(&real_folder));
                let file = listed(
                    entry.path(),
                    escapes.then(|| "this link does not lead to a file inside the mod's folder".into()),
                );
                if is_content(&file.key.path) {
                    files.push(file);
                }
            }
            Ok(_) => {}
            // A folder that has gone has no files; one that cannot be read is a fault.
            Err(error)
                if error.io_error().is_some_and(|io| {
                    matches!(io.kind(), std::io::ErrorKind::NotFound | std::io::ErrorKind::NotADirectory)
                }) => {}
            Err(error) => files.push(listed(error.path().unwrap_or(folder), Some(format!("cannot read it: {error}")))),
        }
    }
    files
}
