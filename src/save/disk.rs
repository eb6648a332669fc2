//! Files that are either wholly old or wholly new, whenever the process stops.

use super::Snapshot;
use crate::content::decode;
use std::{
    fs, io,
    io::Write,
    path::{Path, PathBuf},
};

/// The folder for saves, settings and mods.
pub fn home() -> PathBuf {
    let chosen = std::env::var_os("EMBERWICK_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let usual = || directories::ProjectDirs::from("", "", "emberwick").map(|folders| folders.data_dir().into());
    chosen.or_else(usual).unwrap_or_else(|| ".emberwick".into())
}

pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Through a link, the file behind it is replaced and not the link.
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("it is not a plain file"));
    }
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).map_or(Ok(()), fs::create_dir_all)?;
    let draft = with_suffix(path, ".tmp");
    let written = fs::File::create(&draft).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Moves a file that cannot be read out of the way of a new one, under a name of its own.
pub(super) fn set_aside(path: &Path) -> io::Result<()> {
    let free = (1..).map(|number| with_suffix(path, &format!(".kept-{number}"))).find(|kept| !kept.exists());
    free.map_or(Ok(()), |kept| fs::rename(path, kept))
}

/// Writes a save. The one it replaces becomes the backup if it is sound, and is set aside untouched if it is not.
pub fn write_save(path: &Path, text: &str) -> io::Result<()> {
    if path.is_file() {
        let old = fs::read(path)?;
        match Snapshot::unseal(&decode(&old)) {
            Ok(_) => write_atomically(&with_suffix(path, ".bak"), &old)?,
            Err(_) => set_aside(path)?,
        }
    }
    write_atomically(path, text.as_bytes())
}
