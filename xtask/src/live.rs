//! Lists the content folders for the page, and waits for them to change.

use serde_json::{Value, json};
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::PathBuf,
    thread::sleep,
    time::{Duration, Instant, SystemTime},
};

const POLL: Duration = Duration::from_millis(20);
/// A file that is empty or gone may be halfway through an editor's save.
const PAUSE_AFTER_LOSS: Duration = Duration::from_millis(200);
const MAX_WAIT: Duration = Duration::from_secs(20);

/// In load order.
pub struct Folders(Vec<PathBuf>);

#[derive(Hash)]
struct File {
    root: usize,
    /// Below its folder, with `/` between names.
    path: String,
    on_disk: PathBuf,
    length: u64,
    modified: Option<SystemTime>,
}

/// Stands for a value in an address. The page never sends a path, so none can lead outside the folders.
fn token(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

impl Folders {
    pub fn new(base: PathBuf, mods: Vec<PathBuf>) -> Folders {
        Folders(std::iter::once(base).chain(mods).collect())
    }

    fn files(&self) -> Vec<File> {
        let is_ignored = |entry: &walkdir::DirEntry| {
            entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with(['.', '#', '~'])
        };
        let mut files = Vec::new();
        for (root, folder) in self.0.iter().enumerate() {
            let entries =
                walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_ignored(entry));
            files.extend(entries.flatten().filter_map(|entry| {
                let extension = entry.path().extension()?.to_ascii_lowercase();
                let is_inside = !entry.path_is_symlink()
                    || entry.path().canonicalize().ok()?.starts_with(folder.canonicalize().ok()?);
                let metadata = entry.path().metadata().ok().filter(|metadata| metadata.is_file() && is_inside)?;
                let path =
                    entry.path().strip_prefix(folder).ok()?.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
                let file = File {
                    root,
                    path,
                    on_disk: entry.into_path(),
                    length: metadata.len(),
                    modified: metadata.modified().ok(),
                };
                ["ron", "png", "ttf", "otf", "ttc"].iter().any(|known| extension == *known).then_some(file)
            }));
        }
        files
    }

    /// Answers once the folders differ from the version that the page has, and have come to rest.
    pub fn list_when_changed(&self, version: &str) -> Value {
        let began = Instant::now();
        let with_text = |files: &[File]| files.iter().filter(|file| file.length > 0).count();
        let mut files = self.files();
        while began.elapsed() < MAX_WAIT {
            sleep(POLL);
            let before = std::mem::replace(&mut files, self.files());
            if with_text(&files) < with_text(&before) {
                sleep(PAUSE_AFTER_LOSS);
            } else if token(&files) == token(&before) && token(&files) != version {
                break;
            }
        }
        let listed = files.iter().map(|file| {
            let name = if file.root == 0 { format!("assets/{}", file.path) } else { file.on_disk.display().to_string() };
            json!({"root": file.root, "path": file.path, "name": name, "key": token(&(file.root, &file.path)), "version": token(file)})
        });
        json!({"version": token(&files), "files": listed.collect::<Vec<_>>()})
    }

    pub fn read(&self, key: &str) -> Option<Vec<u8>> {
        std::fs::read(self.files().into_iter().find(|file| token(&(file.root, &file.path)) == key)?.on_disk).ok()
    }
}
