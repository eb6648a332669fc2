//! Asks the asset server for content files in batches, and puts each batch in the library when its assets are in.

use super::{
    asset::{self, ContentFile, ContentLoader, Origin, Requests},
    library::Library,
    parse::ParsedFile,
    source::{FileKey, SourceFile},
};
use bevy::{
    asset::{AssetLoadFailedEvent, AssetMetaCheck, handle_internal_asset_events},
    ecs::system::SystemParam,
    prelude::*,
    tasks::futures_lite::future::yield_now,
};
use std::{
    collections::{BTreeMap, VecDeque},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

/// Adds Bevy's task pools and asset server too, since content is loaded before the rest of the app is assembled.
pub fn plugin(app: &mut App) {
    let requests = Arc::<Requests>::default();
    asset::register_source(app, requests.clone());
    // Some web hosts answer a request for a `.meta` file with a page.
    app.add_plugins((TaskPoolPlugin::default(), AssetPlugin { meta_check: AssetMetaCheck::Never, ..default() }));
    app.init_asset::<ContentFile>().register_asset_loader(ContentLoader(requests.clone()));
    let server = app.world().resource::<AssetServer>().clone();
    app.insert_resource(ContentServer { server, requests, batches: default() }).init_resource::<FilesInPlay>();
}

/// Files that go into play together, so that a rename is never seen as a duplicate.
struct Batch {
    files: Vec<AwaitedFile>,
    removed: Vec<FileKey>,
}

struct AwaitedFile {
    origin: Origin,
    /// `None` for one that is known not to be readable.
    handle: Option<Handle<ContentFile>>,
    has_answer: bool,
}

/// Keeps the latest asset of each file alive.
#[derive(Resource, Default)]
pub struct FilesInPlay(BTreeMap<FileKey, Option<Handle<ContentFile>>>);

/// The way to ask for files, from any thread.
#[derive(Resource, Clone)]
pub struct ContentServer {
    server: AssetServer,
    requests: Arc<Requests>,
    batches: Arc<Mutex<VecDeque<Batch>>>,
}

impl ContentServer {
    /// For files whose bytes are already in hand.
    pub fn load(&self, files: Vec<SourceFile>, removed: Vec<FileKey>) {
        self.request(files.into_iter().map(Origin::Memory).collect(), removed);
    }

    pub(super) fn request(&self, origins: Vec<Origin>, removed: Vec<FileKey>) {
        if origins.is_empty() && removed.is_empty() {
            return;
        }
        // Held from the start, or an event could be read before its batch is there.
        let mut batches = self.batches();
        let add = |origin: &Origin| match origin {
            Origin::Disk(listed) if listed.error.is_some() => None,
            _ => Some(self.requests.add(origin.clone())),
        };
        let paths: Vec<_> = origins.iter().map(add).collect();
        let files = origins.into_iter().zip(paths).map(|(origin, path)| AwaitedFile {
            origin,
            has_answer: path.is_none(),
            handle: path.map(|path| self.server.load(path)),
        });
        batches.push_back(Batch { files: files.collect(), removed });
        drop(batches);
        self.requests.wake_if_done();
    }

    /// `wake` is called, from any thread, when there are [`Arrivals`] to take.
    pub fn wake_with(&self, wake: impl Fn() + Send + Sync + 'static) {
        _ = self.requests.wake.set(Box::new(wake));
    }

    pub fn is_loading(&self) -> bool {
        !self.batches().is_empty()
    }

    fn batches(&self) -> MutexGuard<'_, VecDeque<Batch>> {
        self.batches.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The content files that the asset server has answered for.
#[derive(SystemParam)]
pub struct Arrivals<'w, 's> {
    pub server: Res<'w, ContentServer>,
    assets: Res<'w, Assets<ContentFile>>,
    events: MessageReader<'w, 's, AssetEvent<ContentFile>>,
    failures: MessageReader<'w, 's, AssetLoadFailedEvent<ContentFile>>,
    in_play: ResMut<'w, FilesInPlay>,
}

impl Arrivals<'_, '_> {
    /// Puts each whole batch in the library, and says whether that changed it.
    pub fn put_in(&mut self, library: &mut Library) -> bool {
        let loaded = self.events.read().filter_map(|event| match *event {
            AssetEvent::LoadedWithDependencies { id } => Some(id),
            _ => None,
        });
        let mut answered: Vec<_> = loaded.chain(self.failures.read().map(|failure| failure.id)).collect();
        answered.sort();
        let mut batches = self.server.batches();
        for file in batches.iter_mut().flat_map(|batch| &mut batch.files) {
            file.has_answer |= file.handle.as_ref().is_some_and(|handle| answered.binary_search(&handle.id()).is_ok());
        }
        let mut has_changed = false;
        while let Some(batch) = batches.pop_front_if(|batch| batch.files.iter().all(|file| file.has_answer)) {
            for key in &batch.removed {
                self.in_play.0.remove(key);
                has_changed |= library.remove(key);
            }
            for AwaitedFile { origin, handle, .. } in batch.files {
                let asset = handle.as_ref().and_then(|handle| self.assets.get(handle));
                self.in_play.0.insert(origin.key().clone(), handle);
                has_changed |= library.put_parsed(match asset {
                    Some(ContentFile(parsed)) if is_outdated(&parsed.source, origin.clone(), library) => continue,
                    Some(ContentFile(parsed)) => parsed.clone(),
                    // Reading it again gives the cause, as a problem in that file.
                    None => Arc::new(ParsedFile::new(origin.read())),
                });
            }
        }
        has_changed
    }
}

/// The workshop puts what it writes in the library itself, and may have written again since `arrived` was read.
fn is_outdated(arrived: &SourceFile, origin: Origin, library: &Library) -> bool {
    library.source(&arrived.key).is_some_and(|own| own.bytes != arrived.bytes && own.bytes == origin.read().bytes)
}

/// Before the app runs: waits for all that has been asked for, and puts it in the library. A page cannot block, which
/// is why this is a future.
pub async fn finish_loading(world: &mut World, library: &mut Library) {
    while world.resource::<ContentServer>().is_loading() {
        #[cfg(not(target_arch = "wasm32"))]
        std::thread::sleep(std::time::Duration::from_millis(1));
        yield_now().await;
        handle_internal_asset_events(world);
        world.run_system_cached_with(take_arrivals, &mut *library).expect("the content plugin is in the app");
    }
}

fn take_arrivals(InMut(library): InMut<Library>, mut arrivals: Arrivals) {
    arrivals.put_in(library);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::{Root, Tier, source::ListedFile};
    use bevy::tasks::block_on;

    fn started() -> (App, ContentServer, Library) {
        let mut app = App::new();
        app.add_plugins(plugin);
        let server = app.world().resource::<ContentServer>().clone();
        server.load(Root::Embedded.read(Tier::BASE), Vec::new());
        (app, server, Library::default())
    }

    fn pebble(path: &str, cost: i32) -> SourceFile {
        SourceFile::in_memory(Tier::of_root(1), path, format!(r#"(items: [(id: "pebble", cost: {cost})])"#).as_bytes())
    }

    #[test]
    fn the_catalog_is_built_from_the_very_assets_and_equals_that_of_the_command_line() {
        let (mut app, _, mut library) = started();
        block_on(finish_loading(app.world_mut(), &mut library));
        let assets = app.world().resource::<Assets<ContentFile>>();
        assert_eq!(assets.len(), library.parsed().len());
        for parsed in library.parsed() {
            assert!(assets.iter().any(|(_, asset)| std::ptr::eq(&*asset.0, parsed)), "{}", parsed.source.name);
        }
        assert_eq!(library.build().unwrap().hash, Library::open(&[Root::Embedded]).build().unwrap().hash);
    }

    #[test]
    fn later_batches_win_and_what_they_replace_is_freed() {
        let (mut app, server, mut library) = started();
        for cost in 1..=20 {
            server.load(vec![pebble("a.ron", cost)], Vec::new());
        }
        server.load(vec![pebble("renamed.ron", 21)], vec![pebble("a.ron", 0).key]);
        block_on(finish_loading(app.world_mut(), &mut library));
        assert_eq!(library.build().unwrap().item(&"pebble".into()).cost, 21);
        // A load's task holds the handle for a moment after it has answered.
        let is_freed = (0..5000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(1));
            app.update();
            app.world().resource::<Assets<ContentFile>>().len() == library.parsed().len()
        });
        assert!(is_freed);
    }

    #[test]
    fn what_was_read_before_the_workshop_wrote_again_does_not_undo_that() {
        let (mut app, server, mut library) = started();
        let folder = tempfile::tempdir().unwrap();
        let file = ListedFile { key: pebble("a.ron", 0).key, disk_path: folder.path().join("a.ron"), error: None };
        let write = |cost| std::fs::write(&file.disk_path, pebble("a.ron", cost).bytes.unwrap()).unwrap();
        write(1);
        server.request(vec![Origin::Disk(file.clone())], Vec::new());
        let is_read = |app: &App| {
            let assets = app.world().resource::<Assets<ContentFile>>();
            assets.iter().any(|(_, asset)| asset.0.source.key == file.key)
        };
        while !is_read(&app) {
            handle_internal_asset_events(app.world_mut());
        }
        write(2);
        library.put(file.clone().read());
        block_on(finish_loading(app.world_mut(), &mut library));
        assert_eq!(library.build().unwrap().item(&"pebble".into()).cost, 2);
    }

    #[test]
    fn a_file_that_cannot_be_read_is_a_problem_with_its_name_and_cause() {
        let (mut app, server, mut library) = started();
        let folder = tempfile::tempdir().unwrap();
        let gone =
            ListedFile { key: pebble("gone.ron", 0).key, disk_path: folder.path().join("gone.ron"), error: None };
        server.request(vec![Origin::Disk(gone)], Vec::new());
        block_on(finish_loading(app.world_mut(), &mut library));
        let problems = library.build().err().unwrap();
        assert!(matches!(&problems[..], [it] if it.file.ends_with("gone.ron") && it.cause.contains("cannot read")));
    }
}
