//! Files that are either wholly old or wholly new, whenever the process stops.

use super::Snapshot;
use crate::content::decode;
use std::{
    fs, io,
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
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
    replace(path, bytes, |_| Ok(()))
}

/// `before` is given the file that is about to be replaced, once the new one is safely beside it.
fn replace(path: &Path, bytes: &[u8], before: impl Fn(&Path) -> io::Result<()>) -> io::Result<()> {
    // Through a link, the file behind it is replaced and not the link.
    let path = &path.canonicalize().unwrap_or_else(|_| path.into());
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Err(io::Error::other("it is not a plain file"));
    }
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).map_or(Ok(()), fs::create_dir_all)?;
    let temporary = with_suffix(path, ".tmp");
    let written =
        fs::File::create(&temporary).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    written
        .and_then(|()| before(path))
        .and_then(|()| retry_while_held(cfg!(windows), || fs::rename(&temporary, path)))
        .inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// Windows refuses to replace a file that another program has open, as scanners and sync clients do for a moment.
fn retry_while_held(is_windows: bool, mut rename: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_held = |error: &io::Error| {
        is_windows
            && (error.kind() == io::ErrorKind::PermissionDenied || error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    for milliseconds in [5, 20, 75, 200] {
        match rename() {
            Err(error) if is_held(&error) => std::thread::sleep(Duration::from_millis(milliseconds)),
            result => return result,
        }
    }
    rename()
}

/// Moves a file that cannot be read out of the way of a new one, under a name of its own.
pub(super) fn set_aside(path: &Path) -> io::Result<()> {
    let free = (1..).map(|number| with_suffix(path, &format!(".kept-{number}"))).find(|kept| !kept.exists());
    free.map_or(Ok(()), |kept| fs::rename(path, kept))
}

/// Writes a save. The one it replaces becomes the backup if it is valid, and is set aside untouched if it is not.
///
/// The save comes first: a backup that cannot be made does not stop it, and a full disk costs the backup.
pub fn write_save(path: &Path, text: &str) -> io::Result<()> {
    let backup = with_suffix(path, ".bak");
    let keep_old = |old: &Path| match fs::read(old) {
        Ok(bytes) if Snapshot::unseal(&decode(&bytes)).is_ok() => {
            _ = link_over(old, &backup).or_else(|_| write_atomically(&backup, &bytes));
            Ok(())
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        _ => set_aside(old),
    };
    retry_when_full(&backup, || replace(path, text.as_bytes(), keep_old))
}

fn retry_when_full(spare: &Path, mut write: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    let is_full = |error: &io::Error| matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded);
    write().or_else(|error| if is_full(&error) && fs::remove_file(spare).is_ok() { write() } else { Err(error) })
}

/// A second name for a file takes no room and no writing.
fn link_over(file: &Path, name: &Path) -> io::Result<()> {
    let temporary = with_suffix(name, ".tmp");
    _ = fs::remove_file(&temporary);
    let linked = fs::hard_link(file, &temporary).and_then(|()| fs::rename(&temporary, name));
    // Renaming leaves both names where they were already one file.
    _ = fs::remove_file(&temporary);
    linked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_costs_the_backup_and_no_other_failure_does() {
        let folder = tempfile::tempdir().unwrap();
        let backup = folder.path().join("run.save.bak");
        fs::write(&backup, "old").unwrap();
        let fails_while_there =
            |kind: io::ErrorKind| retry_when_full(&backup, || if backup.exists() { Err(kind.into()) } else { Ok(()) });
        assert!(fails_while_there(io::ErrorKind::PermissionDenied).is_err() && backup.exists());
        assert!(fails_while_there(io::ErrorKind::StorageFull).is_ok() && !backup.exists());
    }

    #[test]
    fn a_file_that_is_held_is_waited_for_but_not_for_ever() {
        for (refusals, is_windows, is_replaced) in [(2, true, true), (99, true, false), (1, false, false)] {
            let mut answers = std::iter::repeat_with(|| Err(io::ErrorKind::PermissionDenied.into())).take(refusals);
            assert_eq!(retry_while_held(is_windows, || answers.next().unwrap_or(Ok(()))).is_ok(), is_replaced);
        }
    }

    #[test]
    fn a_backup_that_cannot_be_made_does_not_stop_the_save() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.save");
        fs::create_dir(with_suffix(&path, ".bak")).unwrap();
        for json in ["1", "2"] {
            write_save(&path, &Snapshot::seal(json)).unwrap();
        }
        assert_eq!(fs::read_to_string(path).unwrap(), Snapshot::seal("2"));
    }
}
