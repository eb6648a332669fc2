//! Lists a mod's files on disk. What looks meant to be content but will not be read is listed too, with the cause.

use super::{
    decode::decode,
    outline::{Token, tokens},
    source::{FileKey, ListedFile, ReadError, Tier, has_extension, is_content, is_hidden_or_backup, read_limited},
};
use std::{
    io::ErrorKind,
    path::{Component, MAIN_SEPARATOR, Path, PathBuf},
};
use walkdir::{DirEntry, WalkDir};

/// What editors add to `items.ron` unasked.
const ADDED_EXTENSIONS: [&str; 6] = ["txt", "text", "rtf", "doc", "docx", "odt"];
const OTHER_ARCHIVES: [&str; 6] = ["7z", "rar", "tar", "gz", "tgz", "xz"];

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

fn listed_file(tier: &Tier, path: &str, disk_path: &Path, error: Option<ReadError>) -> ListedFile {
    ListedFile { key: FileKey { tier: tier.clone(), path: path.into() }, disk_path: disk_path.into(), error }
}

/// Why a file that is not content may have been meant as such.
fn why_skipped(name: &str) -> Option<ReadError> {
    let (stem, _) = name.rsplit_once('.')?;
    let is_one_of = |extensions: &[&str]| extensions.iter().any(|extension| has_extension(name, extension));
    let cause = if has_extension(stem, "ron") && is_one_of(&ADDED_EXTENSIONS) {
        format!("`{name}` is not read, since its name does not end in .ron; save it as plain text named `{stem}`")
    } else if has_extension(name, "zip") {
        format!("`{name}` is not read inside another mod; unzip it, or put it in the mods folder itself")
    } else if is_one_of(&OTHER_ARCHIVES) {
        format!("`{name}` is not read, since zip is the only kind of archive that is; unpack it")
    } else if has_extension(name, "lnk") {
        format!("`{name}` is a shortcut, which is not followed; move the mod here, or link it with `mklink /J`")
    } else {
        return None;
    };
    Some(ReadError::Skipped(cause))
}

/// A folder whose every folder and zip is a mod. Its own links are the player's doing, so they are followed.
pub fn mods_folder(folder: &Path, root: u32) -> Vec<ListedFile> {
    let loose = Tier::of_root(root);
    let entries = match folder.read_dir() {
        Ok(entries) => entries,
        Err(error) => {
            return unreadable(&error).map(|cause| listed_file(&loose, "", folder, Some(cause))).into_iter().collect();
        }
    };
    let mut files = Vec::new();
    for path in entries.flatten().map(|entry| entry.path()) {
        let name = file_name(&path);
        let own = Tier::of_mod(root, &name);
        let skipped = |cause: String| listed_file(&own, &name, &path, Some(ReadError::Skipped(cause)));
        if is_hidden_or_backup(&name) {
            continue;
        } else if path.is_dir() {
            files.extend(mod_folder(&path, &own, &format!("{name}/")));
        } else if is_content(&name) {
            files.push(listed_file(&loose, &name, &path, None));
        } else if !path.exists() {
            files.push(skipped(format!("the link `{name}` leads nowhere, so no mod is loaded from it")));
        } else if has_extension(&name, "zip") && path.with_extension("").is_dir() {
            files.push(skipped(format!("`{name}` is not read, since the folder of the same name is")));
        } else if has_extension(&name, "zip") {
            files.push(listed_file(&own, &name, &path, None));
        } else {
            files.extend(why_skipped(&name).map(|cause| listed_file(&own, &name, &path, Some(cause))));
        }
    }
    files
}

/// A folder that has gone has no files; one that cannot be read is a fault.
fn unreadable(error: &std::io::Error) -> Option<ReadError> {
    let is_gone = matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory);
    (!is_gone).then(|| ReadError::Failed(format!("cannot read it: {error}")))
}

/// One mod. `prefix` begins the path of each key.
pub fn mod_folder(folder: &Path, tier: &Tier, prefix: &str) -> Vec<ListedFile> {
    let real_folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
    let list = |path: &Path, error| {
        let below = path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace(MAIN_SEPARATOR, "/");
        listed_file(tier, &format!("{prefix}{below}"), path, error)
    };
    let is_wanted = |entry: &DirEntry| entry.depth() == 0 || !is_hidden_or_backup(&file_name(entry.path()));
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1).into_iter().filter_entry(is_wanted) {
        let entry = match entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => entry,
            Err(error) => {
                let cause = error.io_error().and_then(unreadable);
                files.extend(cause.map(|cause| list(error.path().unwrap_or(folder), Some(cause))));
                continue;
            }
        };
        let name = file_name(entry.path());
        let escapes = entry.path_is_symlink() && !is_inside(entry.path(), &real_folder);
        if is_content(&name) {
            let cause = || ReadError::Failed("this link does not lead to a file inside the mod's folder".into());
            files.push(list(entry.path(), escapes.then(cause)));
        } else if escapes && entry.path().is_dir() {
            let cause = format!("the link `{name}` leads out of the mod's folder, so it is not followed");
            files.push(list(entry.path(), Some(ReadError::Skipped(cause))));
        } else {
            files.extend(why_skipped(&name).map(|cause| list(entry.path(), Some(cause))));
        }
    }
    // The workshop's is empty while its first file is being written.
    if files.iter().all(|file| file.key.is_picture()) && folder.is_dir() && tier.folder != Tier::WORKSHOP_FOLDER {
        let cause = format!("the mod `{}` has no .ron file, so it changes nothing", file_name(&real_folder));
        files.push(list(folder, Some(ReadError::Skipped(cause))));
    }
    files
}

fn is_inside(path: &Path, real_folder: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| real.starts_with(real_folder))
}

/// A mod that is one file, with the pictures that it names in or below its folder.
pub fn mod_file(path: &Path, tier: &Tier) -> Vec<ListedFile> {
    let own = listed_file(tier, &file_name(path), path, None);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let real_folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
    let text = match read_limited(path) {
        Ok(bytes) if !own.key.is_zip() => decode(&bytes),
        _ => String::new(),
    };
    let quoted = tokens(&text).filter(|(token, _)| *token == Token::Text);
    let named = quoted.filter_map(|(_, span)| ron::from_str::<String>(&text[span]).ok());
    let pictures = named.filter(|name| has_extension(name, "png")).filter_map(|name| {
        let name = name.replace('\\', "/");
        let found = find_in_any_case(folder, Path::new(&name)).filter(|found| is_inside(found, &real_folder))?;
        let below = found.strip_prefix(folder).ok()?.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        Some(listed_file(tier, &below, &found, None))
    });
    std::iter::once(own).chain(pictures).collect()
}

fn find_in_any_case(folder: &Path, below: &Path) -> Option<PathBuf> {
    below.components().filter(|part| *part != Component::CurDir).try_fold(folder.to_owned(), |folder, part| {
        let wanted = part.as_os_str().to_string_lossy();
        let alike = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
        alike
            .filter(|path| file_name(path).to_lowercase() == wanted.to_lowercase())
            .max_by_key(|path| file_name(path) == wanted)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_mod_is_named_unless_it_is_the_workshops() {
        let mods = tempfile::tempdir().unwrap();
        for name in ["mine", Tier::WORKSHOP_FOLDER] {
            std::fs::create_dir(mods.path().join(name)).unwrap();
        }
        let listed: Vec<String> = mods_folder(mods.path(), 1).into_iter().map(|file| file.key.path).collect();
        assert_eq!(listed, ["mine/"]);
    }
}
