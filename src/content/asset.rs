//! Content files as Bevy assets: the source that they are read from, and the loader that parses them.

use super::{
    parse::ParsedFile,
    source::{FileKey, ListedFile, ReadError, SourceFile},
};
use bevy::{
    asset::{
        AssetLoader, AssetPath, LoadContext,
        io::{AssetReader, AssetReaderError, AssetSourceBuilder, PathStream, Reader, VecReader},
    },
    prelude::*,
};
use std::{
    collections::BTreeMap,
    io,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

const SOURCE_NAME: &str = "content";

/// One file, parsed. A faulty one is an asset too, and holds its problems.
#[derive(Asset, TypePath)]
pub struct ContentFile(pub(super) Arc<ParsedFile>);

/// Where a file's bytes are to be had.
#[derive(Clone)]
pub(super) enum Origin {
    Disk(ListedFile),
    /// Built into the game, or handed over by the page.
    Memory(SourceFile),
}

impl Origin {
    pub fn key(&self) -> &FileKey {
        match self {
            Origin::Disk(file) => &file.key,
            Origin::Memory(file) => &file.key,
        }
    }

    pub fn read(self) -> SourceFile {
        match self {
            Origin::Disk(file) => file.read(),
            Origin::Memory(file) => file,
        }
    }

    fn with_bytes(self, bytes: Arc<[u8]>) -> SourceFile {
        match self {
            Origin::Disk(file) => file.with_bytes(bytes),
            Origin::Memory(file) => SourceFile { bytes: Ok(bytes), ..file },
        }
    }
}

/// The files that have been asked for and are not yet loaded. Each version of a file has an asset path of its own, so
/// a slow load can never overwrite a later one.
#[derive(Default)]
pub(super) struct Requests {
    origins: Mutex<BTreeMap<PathBuf, Origin>>,
    count: AtomicU64,
    pub wake: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

impl Requests {
    pub fn add(&self, origin: Origin) -> AssetPath<'static> {
        let path = PathBuf::from(self.count.fetch_add(1, Ordering::Relaxed).to_string());
        self.origins().insert(path.clone(), origin);
        AssetPath::from_path_buf(path).with_source(SOURCE_NAME)
    }

    /// The window sleeps until the last file is in, so that one frame is enough to show them all.
    pub fn wake_if_done(&self) {
        let is_done = self.origins().is_empty();
        if let Some(wake) = self.wake.get().filter(|_| is_done) {
            wake();
        }
    }

    fn origin(&self, path: &Path) -> io::Result<Origin> {
        self.origins().get(path).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn finish(&self, path: &Path) {
        self.origins().remove(path);
        self.wake_if_done();
    }

    fn origins(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Origin>> {
        self.origins.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Bevy needs this done before its `AssetPlugin` is added.
pub(super) fn register_source(app: &mut App, requests: Arc<Requests>) {
    let source = AssetSourceBuilder::new(move || Box::new(ContentReader(requests.clone())));
    app.register_asset_source(SOURCE_NAME, source);
}

/// Unlike Bevy's own readers, it keeps to the limit on a file's size and is the same in a page.
struct ContentReader(Arc<Requests>);

impl AssetReader for ContentReader {
    async fn read<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        match self.0.origin(path)?.read().bytes {
            Ok(bytes) => Ok(VecReader::new(bytes.to_vec())),
            Err(ReadError::Failed(cause) | ReadError::Skipped(cause)) => {
                self.0.finish(path);
                Err(io::Error::other(cause).into())
            }
        }
    }

    async fn read_meta<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        Err::<VecReader, _>(AssetReaderError::NotFound(path.into()))
    }

    async fn read_directory<'a>(&'a self, path: &'a Path) -> Result<Box<PathStream>, AssetReaderError> {
        Err(AssetReaderError::NotFound(path.into()))
    }

    async fn is_directory<'a>(&'a self, _: &'a Path) -> Result<bool, AssetReaderError> {
        Ok(false)
    }
}

#[derive(TypePath)]
pub(super) struct ContentLoader(pub Arc<Requests>);

impl AssetLoader for ContentLoader {
    type Asset = ContentFile;
    type Settings = ();
    type Error = io::Error;

    async fn load(&self, reader: &mut dyn Reader, _: &(), context: &mut LoadContext<'_>) -> io::Result<ContentFile> {
        let path = context.path().path();
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        let parsed = ParsedFile::new(self.0.origin(path)?.with_bytes(bytes.into()));
        self.0.finish(path);
        Ok(ContentFile(Arc::new(parsed)))
    }
}
