//! Hot reload: watches the content folders and brings changed files in through Bevy's asset server.
//!
//! Bevy's own watcher misses renames and deletions and waits 300 ms, so a thread here lists the folders again on
//! any sign of change and asks the asset server for the files that differ.

use super::{source::*, *};
use bevy::{
    asset::{
        AssetLoader, AssetPath, LoadContext,
        io::{AssetSource, AssetSourceBuilder, Reader},
    },
    prelude::*,
};
use notify::{RecursiveMode, Watcher};
use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    ffi::OsString,
    path::Path,
    sync::{
        Arc, Mutex,
        atomic::{AtomicU64, Ordering},
        mpsc::{Receiver, channel},
    },
    time::{Duration, Instant, SystemTime},
};

/// The writes of one save come closer together than this.
const QUIET: Duration = Duration::from_millis(15);
/// A file that is empty or gone may be halfway through an editor's save.
const QUIET_AFTER_LOSS: Duration = Duration::from_millis(200);
/// For folders that send no events, such as some network drives.
const POLL: Duration = Duration::from_secs(1);
/// A file that the asset server has not delivered by then is read directly, which gives the cause.
const PATIENCE: Duration = Duration::from_millis(500);

static LOADS_BEGUN: AtomicU64 = AtomicU64::new(0);

#[derive(Asset, TypePath)]
pub struct ContentFile {
    bytes: Arc<[u8]>,
    /// Tells a reloaded file from the version before it.
    load: u64,
}

#[derive(TypePath)]
struct ContentLoader;

impl AssetLoader for ContentLoader {
    type Asset = ContentFile;
    type Settings = ();
    type Error = std::io::Error;

    async fn load(&self, reader: &mut dyn Reader, _: &(), _: &mut LoadContext<'_>) -> std::io::Result<ContentFile> {
        let (load, mut bytes) = (LOADS_BEGUN.fetch_add(1, Ordering::SeqCst), Vec::new());
        reader.read_to_end(&mut bytes).await?;
        Ok(ContentFile { bytes: bytes.into(), load })
    }
}

fn source_name(root: u32) -> String {
    format!("content{root}")
}

/// Makes each folder an asset source. Bevy needs this done before its `AssetPlugin` is added.
pub fn register_sources(app: &mut App, roots: &[Root]) {
    for (number, folder) in (0..).zip(roots).filter_map(|(number, root)| Some((number, root.folder()?))) {
        let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.into());
        let reader = AssetSource::get_default_reader(folder.to_string_lossy().into());
        app.register_asset_source(source_name(number), AssetSourceBuilder::new(reader));
    }
}

/// Starts watching. `wake` is called from another thread when there is something to collect.
pub fn start(app: &mut App, roots: Vec<Root>, wake: impl Fn() + Send + 'static) {
    app.init_asset::<ContentFile>().register_asset_loader(ContentLoader);
    let changes = Changes::default();
    let scanner = Scanner { roots, server: app.world().resource::<AssetServer>().clone(), known: BTreeMap::new() };
    app.insert_resource(changes.clone());
    std::thread::spawn(move || scanner.watch(&changes, wake));
}

/// What one look at the folders found. It goes into play whole, so a rename is never seen as a duplicate.
struct Batch {
    changed: Vec<(Listed, Option<Handle<ContentFile>>)>,
    removed: Vec<FileKey>,
    first_load: u64,
    asked: Instant,
}

#[derive(Resource, Clone, Default)]
pub struct Changes(Arc<Mutex<VecDeque<Batch>>>);

impl Changes {
    pub fn are_loading(&self) -> bool {
        self.0.lock().is_ok_and(|batches| !batches.is_empty())
    }

    /// Puts the files that have arrived in the library, and says whether that changed it.
    pub fn collect(&self, assets: &Assets<ContentFile>, library: &mut Library) -> bool {
        let Ok(mut batches) = self.0.lock() else { return false };
        let fresh =
            |handle: &Handle<ContentFile>, first_load| assets.get(handle).filter(|file| file.load >= first_load);
        let is_whole = |batch: &mut Batch| {
            let mut handles = batch.changed.iter().filter_map(|(_, handle)| handle.as_ref());
            batch.asked.elapsed() > PATIENCE || handles.all(|handle| fresh(handle, batch.first_load).is_some())
        };
        let mut changed = false;
        while let Some(batch) = batches.pop_front_if(is_whole) {
            batch.removed.iter().for_each(|key| changed |= library.remove(key));
            for (listed, handle) in batch.changed {
                changed |= library.put(match handle.and_then(|handle| fresh(&handle, batch.first_load)) {
                    Some(file) => listed.with_bytes(file.bytes.clone()),
                    None => listed.read(),
                });
            }
        }
        changed
    }
}

/// The time and length of a plain file.
type Stamp = Option<(Option<SystemTime>, u64)>;

struct Scanner {
    roots: Vec<Root>,
    server: AssetServer,
    known: BTreeMap<FileKey, (Stamp, Option<Handle<ContentFile>>)>,
}

impl Scanner {
    fn watch(mut self, changes: &Changes, wake: impl Fn()) {
        let (sender, events) = channel();
        let notifier = sender.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Reading a file is an event too, and must not cause another read.
            let paths = event.into_iter().filter(|event| !event.kind.is_access()).flat_map(|event| event.paths);
            paths.for_each(|path| _ = notifier.send(path.file_name().unwrap_or_default().to_owned()));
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
            let batch = self.request(files, &std::mem::take(&mut touched));
            if batch.changed.len() + batch.removed.len() > 0 {
                _ = changes.0.lock().map(|mut batches| batches.push_back(batch));
                wake();
            }
            touched.extend(events.recv_timeout(POLL));
            await_quiet(&events, QUIET, &mut touched);
        }
    }

    fn list(&self) -> BTreeMap<FileKey, (Listed, Stamp)> {
        let files = (0..).zip(&self.roots).flat_map(|(number, root)| root.list(Tier::of_root(number)));
        let stamped = files.map(|file| {
            let metadata = std::fs::metadata(&file.disk_path).ok().filter(|metadata| metadata.is_file());
            (file.key.clone(), (file, metadata.map(|metadata| (metadata.modified().ok(), metadata.len()))))
        });
        stamped.collect()
    }

    fn has_lost_text(&self, files: &BTreeMap<FileKey, (Listed, Stamp)>) -> bool {
        let has_text = |stamp: &Stamp| stamp.is_some_and(|(_, length)| length > 0);
        self.known.iter().any(|(key, (old, _))| has_text(old) && !files.get(key).is_some_and(|(_, new)| has_text(new)))
    }

    fn request(&mut self, files: BTreeMap<FileKey, (Listed, Stamp)>, touched: &BTreeSet<OsString>) -> Batch {
        let removed = self.known.extract_if(.., |key, _| !files.contains_key(key)).map(|(key, _)| key).collect();
        let first_load = LOADS_BEGUN.load(Ordering::SeqCst);
        let mut batch = Batch { changed: Vec::new(), removed, first_load, asked: Instant::now() };
        for (key, (file, stamp)) in files {
            let known = self.known.get(&key);
            let is_touched = file.disk_path.file_name().is_some_and(|name| touched.contains(name));
            if !is_touched && known.is_some_and(|(old, _)| *old == stamp) {
                continue;
            }
            let is_readable = file.refusal.is_none() && stamp.is_some_and(|(_, length)| length <= MAX_FILE_BYTES);
            let path = AssetPath::from_path_buf(key.path.clone().into()).with_source(source_name(key.tier.root));
            let handle = is_readable.then(|| match known.and_then(|(_, handle)| handle.clone()) {
                Some(handle) => {
                    self.server.reload(path);
                    handle
                }
                None => self.server.load(path),
            });
            self.known.insert(key, (stamp, handle.clone()));
            batch.changed.push((file, handle));
        }
        batch
    }
}

/// Waits for a gap in the events, but not for ever: something else may be writing in the folder all the time.
fn await_quiet(events: &Receiver<OsString>, gap: Duration, touched: &mut BTreeSet<OsString>) {
    let began = Instant::now();
    touched.extend(std::iter::from_fn(|| events.recv_timeout(gap).ok().filter(|_| began.elapsed() < POLL)));
}
