//! Hot reload: watches the content folders, and asks for the files that have changed.
//!
//! Bevy's own watcher misses renames and deletions and waits 300 ms, so a thread here lists the folders again on
//! any sign of change.

use super::{
    asset::Origin,
    loading::ContentServer,
    root::Root,
    source::{FileKey, FileVersion, ListedFile, Tier},
};
use notify::{RecursiveMode, Watcher};
use std::{
    collections::{BTreeMap, BTreeSet},
    ffi::OsString,
    path::Path,
    sync::mpsc::{Receiver, channel},
    time::{Duration, Instant},
};

/// The writes of one save come closer together than this.
const QUIET: Duration = Duration::from_millis(15);
/// A file that is empty or gone may be halfway through an editor's save.
const QUIET_AFTER_LOSS: Duration = Duration::from_millis(200);
/// For folders that send no events, such as some network drives.
const POLL: Duration = Duration::from_secs(1);

pub struct Scanner {
    roots: Vec<Root>,
    server: ContentServer,
    known: BTreeMap<FileKey, FileVersion>,
}

impl Scanner {
    /// Asks for every file that the roots have now.
    pub fn load_all(roots: Vec<Root>, server: ContentServer) -> Scanner {
        for (number, root) in (0..).zip(&roots).filter(|(_, root)| **root == Root::Embedded) {
            server.load(root.read(Tier::of_root(number)), Vec::new());
        }
        let mut scanner = Scanner { roots, server, known: BTreeMap::new() };
        scanner.request(scanner.list(), &BTreeSet::new());
        scanner
    }

    pub fn start_watching(self) {
        std::thread::spawn(move || self.watch());
    }

    fn watch(mut self) {
        let (sender, events) = channel();
        let notifier = sender.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Reading a file is an event too, and must not cause another read.
            let paths = event.into_iter().filter(|event| !event.kind.is_access()).flat_map(|event| event.paths);
            for path in paths {
                _ = notifier.send(path.file_name().unwrap_or_default().to_owned());
            }
        });
        for root in &self.roots {
            // A single file may lie in a folder as large as the user's home.
            let mode =
                if matches!(root, Root::File(_)) { RecursiveMode::NonRecursive } else { RecursiveMode::Recursive };
            if let (Ok(watcher), Some(Ok(folder))) = (&mut watcher, root.folder().map(Path::canonicalize)) {
                _ = watcher.watch(&folder, mode);
            }
        }
        let mut touched = BTreeSet::new();
        loop {
            let mut files = self.list();
            if self.has_lost_text(&files) {
                await_quiet(&events, QUIET_AFTER_LOSS, &mut touched);
                files = self.list();
            }
            self.request(files, &std::mem::take(&mut touched));
            touched.extend(events.recv_timeout(POLL));
            await_quiet(&events, QUIET, &mut touched);
        }
    }

    fn list(&self) -> BTreeMap<FileKey, (ListedFile, FileVersion)> {
        let files = (0..).zip(&self.roots).flat_map(|(number, root)| root.list(Tier::of_root(number)));
        let versions = files.map(|file| {
            let version = file.version();
            (file.key.clone(), (file, version))
        });
        versions.collect()
    }

    fn has_lost_text(&self, files: &BTreeMap<FileKey, (ListedFile, FileVersion)>) -> bool {
        let has_text = |version: &FileVersion| version.is_some_and(|(_, length)| length > 0);
        self.known.iter().any(|(key, old)| has_text(old) && !files.get(key).is_some_and(|(_, new)| has_text(new)))
    }

    fn request(&mut self, files: BTreeMap<FileKey, (ListedFile, FileVersion)>, touched: &BTreeSet<OsString>) {
        let removed = self.known.extract_if(.., |key, _| !files.contains_key(key)).map(|(key, _)| key).collect();
        let mut changed = Vec::new();
        for (key, (file, version)) in files {
            let is_touched = file.disk_path.file_name().is_some_and(|name| touched.contains(name));
            if self.known.insert(key, version) != Some(version) || is_touched {
                changed.push(Origin::Disk(file));
            }
        }
        self.server.request(changed, removed);
    }
}

/// Waits for a gap in the events, but not for ever: something else may be writing in the folder all the time.
fn await_quiet(events: &Receiver<OsString>, gap: Duration, touched: &mut BTreeSet<OsString>) {
    let began = Instant::now();
    touched.extend(std::iter::from_fn(|| events.recv_timeout(gap).ok().filter(|_| began.elapsed() < POLL)));
}
