//! Finds the files of the base game and of mods.

#[cfg(not(target_arch = "wasm32"))]
use super::listing;
use super::source::{FileKey, FileVersion, ListedFile, SourceFile, Tier, is_content};
use include_dir::{Dir, include_dir};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

static EMBEDDED: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");

/// Where one mod's files come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Root {
    Embedded,
    Folder(PathBuf),
    /// One RON file or one zip.
    File(PathBuf),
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
            _ => self.list(tier).into_iter().map(ListedFile::read).collect(),
        }
    }

    /// Enough to tell, without reading them, whether its files have changed.
    pub fn versions(&self, tier: Tier) -> BTreeMap<FileKey, FileVersion> {
        self.list(tier).into_iter().map(|file| (file.key.clone(), file.version())).collect()
    }

    /// What the paths of its files' keys start from.
    pub fn folder(&self) -> Option<&Path> {
        match self {
            Root::Embedded => None,
            Root::Folder(folder) | Root::Mods(folder) => Some(folder),
            Root::File(file) => file.parent().filter(|folder| *folder != Path::new("")).or(Some(Path::new("."))),
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn list(&self, tier: Tier) -> Vec<ListedFile> {
        match self {
            Root::Embedded => Vec::new(),
            Root::Folder(folder) => listing::mod_folder(folder, &tier, ""),
            Root::File(file) => listing::mod_file(file, &tier),
            Root::Mods(folder) => listing::mods_folder(folder, tier.root),
        }
    }

    #[cfg(target_arch = "wasm32")]
    pub(super) fn list(&self, _: Tier) -> Vec<ListedFile> {
        Vec::new()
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
    for inner in folder.dirs() {
        collect_embedded(inner, tier, files);
    }
}
