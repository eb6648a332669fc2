//! The mod that is being edited, on top of the base game and the player's other mods, with what the editor has not saved.

use super::{
    Surroundings,
    file::{File, is_script},
};
use crate::{
    content::{
        FileKey, FileVersion, Library, ModKey, Problem, Root, SourceFile, Tier, decode,
        editing::{Meaning, Mention, Namespace},
        is_content, read_limited,
    },
    script::{Review, Script},
    seen::{Game, Outset, Seed, Session},
};
use gen_lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentPositionParams, Uri};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::Arc,
};
use walkdir::WalkDir;

pub struct Workspace {
    /// With none, each file that is opened is a mod.
    folder: Option<PathBuf>,
    home: PathBuf,
    /// In the order of their tiers, each with its files as they were last seen.
    roots: Vec<(Root, BTreeMap<FileKey, FileVersion>)>,
    /// The roots from this one on are being edited.
    first_own: usize,
    script_versions: BTreeMap<PathBuf, FileVersion>,
    /// Every RON file that is in play, the mod's scripts, and whatever else is open.
    pub files: BTreeMap<PathBuf, File>,
    /// Its game is only there to read scripts against, and to put items into words.
    pub session: Session,
    /// Those that the editor has changed since the last check.
    changed: BTreeSet<PathBuf>,
    is_library_changed: bool,
    content_problems: Vec<Problem>,
    script_problems: BTreeMap<PathBuf, Vec<Problem>>,
    /// What the editor has been told, and whether there has been a check since.
    pub published: BTreeMap<Uri, Vec<Diagnostic>>,
    pub has_unpublished: bool,
    pub has_snippets: bool,
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Workspace {
    pub fn open(
        folder: Option<PathBuf>,
        Surroundings { base, home, mut choices }: Surroundings,
    ) -> Result<Workspace, String> {
        let mods = home.join("mods");
        let own = folder.clone().map(Root::Folder);
        let (roots, first_own) = match folder.as_deref().map(real) {
            Some(folder) if base.folder().is_some_and(|base| real(base) == folder) => (Vec::from_iter(own), 0),
            Some(folder) if real(&mods).starts_with(&folder) => (std::iter::once(base).chain(own).collect(), 1),
            folder => {
                // It may be installed too, or have been exported, and is not to be checked as a patch of itself.
                let installed = folder.as_ref().and_then(|folder| folder.strip_prefix(real(&mods)).ok()?.iter().next());
                if let Some(name) =
                    installed.or_else(|| folder.as_ref()?.file_name()).map(|name| name.to_string_lossy())
                {
                    choices.off.extend([ModKey::installed(&name), ModKey::installed(&format!("{name}.zip"))]);
                }
                ([base, Root::Mods(mods)].into_iter().chain(own).collect(), 2)
            }
        };
        let built_in = Library::open(&[Root::Embedded]).build().map_err(|_| "the built-in content has faults")?;
        let game = Game::arena(built_in, Seed(0), &Outset::default(), &["@".into()]).map_err(|(_, cause)| cause)?;
        let mut library = Library::of(&roots);
        library.choices = choices;
        for file in roots.iter().filter(|root| **root == Root::Embedded).flat_map(|root| root.read(Tier::BASE)) {
            library.put(file);
        }
        let mut workspace = Workspace {
            folder,
            home,
            roots: roots.into_iter().map(|root| (root, BTreeMap::new())).collect(),
            first_own,
            script_versions: BTreeMap::new(),
            files: BTreeMap::new(),
            session: Session::new(library, game),
            changed: BTreeSet::new(),
            is_library_changed: true,
            content_problems: Vec::new(),
            script_problems: BTreeMap::new(),
            published: BTreeMap::new(),
            has_unpublished: false,
            has_snippets: false,
        };
        workspace.look_at_disk();
        workspace.check();
        // Now, so that no answer has to wait for it.
        workspace.definitions(Namespace::Counters).count();
        Ok(workspace)
    }

    /// Through the folder as it was given, even if the editor has followed a link.
    fn path_of(&self, uri: &Uri) -> Option<PathBuf> {
        let path = uri.to_file_path().ok()?;
        let other_way = self.folder.as_ref().filter(|folder| !path.starts_with(folder));
        Some(
            other_way
                .and_then(|folder| Some(folder.join(real(&path).strip_prefix(real(folder)).ok()?)))
                .unwrap_or(path),
        )
    }

    pub fn file(&self, uri: &Uri) -> Option<&File> {
        self.files.get(&self.path_of(uri)?)
    }

    pub fn place(&self, at: &TextDocumentPositionParams) -> Option<(&File, usize)> {
        self.file(&at.text_document.uri).map(|file| (file, file.offset(at.position)))
    }

    /// Whether it is part of the mod.
    pub fn owns(&self, path: &Path) -> bool {
        self.key_of(path).is_some() || (self.folder.is_none() && is_script(path))
    }

    fn key_of(&self, path: &Path) -> Option<FileKey> {
        let mut own = (0..).zip(&self.roots).skip(self.first_own);
        own.find_map(|(number, (root, _))| {
            let below =
                path.strip_prefix(root.folder()?).ok().filter(|_| !matches!(root, Root::File(only) if only != path))?;
            Some(FileKey {
                tier: Tier::of_root(number),
                path: below.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            })
        })
    }

    pub fn open_file(&mut self, uri: Uri, text: &str) {
        let Some(path) = self.path_of(&uri) else { return };
        if self.folder.is_none() && !self.files.contains_key(&path) && !is_script(&path) && !self.owns(&path) {
            self.roots.push((Root::File(path.clone()), BTreeMap::new()));
            self.look_at_disk();
        }
        let file = self.files.entry(path.clone()).or_insert_with(|| File::new(path.clone(), ""));
        file.replace(None, text);
        file.open_as = Some(uri);
        self.changed.insert(path);
    }

    pub fn change_file(&mut self, uri: &Uri, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(file) = self.path_of(uri).and_then(|path| self.files.get_mut(&path)) else { return };
        for change in changes {
            match change {
                TextDocumentContentChangeEvent::TextDocumentContentChangePartial(it) => {
                    file.replace(Some(it.range), &it.text)
                }
                TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument(it) => {
                    file.replace(None, &it.text)
                }
            }
        }
        self.changed.insert(file.path.clone());
    }

    /// What was not saved is forgotten.
    pub fn close_file(&mut self, uri: &Uri) {
        let Some(path) = self.path_of(uri) else { return };
        self.files.remove(&path);
        self.changed.remove(&path);
        self.script_versions.remove(&path);
        self.script_problems.remove(&path);
        if let Some(key) = self.key_of(&path) {
            self.session.library.remove(&key);
            self.roots[key.tier.root as usize].1.remove(&key);
        }
        self.is_library_changed = true;
        self.look_at_disk();
    }

    fn is_open(&self, path: &Path) -> bool {
        self.files.get(path).is_some_and(|file| file.open_as.is_some())
    }

    /// Takes in what other programs have saved, added or deleted.
    pub fn look_at_disk(&mut self) {
        for number in 0..self.roots.len() {
            let tier = Tier::of_root(number as u32);
            let (root, before) = self.roots[number].clone();
            let now = root.versions(tier.clone());
            if now == before {
                continue;
            }
            let is_open = |key: &FileKey| {
                number >= self.first_own && root.folder().is_some_and(|folder| self.is_open(&folder.join(&key.path)))
            };
            let gone: Vec<&FileKey> = before.keys().filter(|key| !now.contains_key(key) && !is_open(key)).collect();
            let read: Vec<SourceFile> = root.read(tier).into_iter().filter(|file| !is_open(&file.key)).collect();
            for key in gone {
                self.is_library_changed |= self.session.library.remove(key);
            }
            for file in read {
                self.is_library_changed |= self.session.library.put(file);
            }
            self.roots[number].1 = now;
        }
        self.look_for_scripts();
    }

    fn look_for_scripts(&mut self) {
        let is_shown =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
        let entries = self.folder.iter().flat_map(|folder| WalkDir::new(folder).into_iter().filter_entry(is_shown));
        let scripts = entries.flatten().filter(|entry| entry.file_type().is_file() && is_script(entry.path()));
        let version = |entry: &walkdir::DirEntry| entry.metadata().ok().map(|it| (it.modified().ok(), it.len()));
        let now: BTreeMap<_, _> = scripts.map(|entry| (entry.path().to_owned(), version(&entry))).collect();
        let before = std::mem::replace(&mut self.script_versions, now.clone());
        for path in before.keys().chain(now.keys()).filter(|path| before.get(*path) != now.get(*path)) {
            if !self.is_open(path) {
                match read_limited(path) {
                    Ok(bytes) => self.files.insert(path.clone(), File::new(path.clone(), &decode(&bytes))),
                    Err(_) => self.files.remove(path),
                };
                self.changed.insert(path.clone());
            }
        }
    }

    pub fn has_news(&self) -> bool {
        self.is_library_changed || self.has_unpublished || !self.changed.is_empty()
    }

    /// A loaded RON file's ids are read from its text, so typing in one does not call for a check.
    pub fn find_ids(&mut self) {
        let is_loaded = |path: &PathBuf| self.files.get(path).is_some_and(|file| file.loaded.is_some());
        if self.is_library_changed || !self.changed.iter().all(is_loaded) {
            self.check();
        }
    }

    /// Brings the content and the problems up to date with the text.
    pub fn check(&mut self) {
        let mut changed = std::mem::take(&mut self.changed);
        self.has_unpublished |= !changed.is_empty();
        for file in changed.iter().filter_map(|path| self.files.get(path)) {
            if let Some(key) = self.key_of(&file.path).filter(|key| key.is_ron() && is_content(&key.path)) {
                let bytes = Ok(file.text().as_bytes().into());
                let source = SourceFile { key, name: file.name.clone(), disk_path: Some(file.path.clone()), bytes };
                self.is_library_changed |= self.session.library.put(source);
            }
        }
        if std::mem::take(&mut self.is_library_changed) {
            self.has_unpublished = true;
            let (catalog, problems) = self.session.library.check();
            self.content_problems = problems;
            if let Some(catalog) = catalog.filter(|catalog| !Arc::ptr_eq(catalog, self.session.catalog())) {
                self.session.game.rebind(catalog);
            }
            self.follow_library();
            changed.extend(self.files.keys().filter(|path| is_script(path)).cloned());
        }
        for path in changed.into_iter().filter(|path| is_script(path)) {
            self.check_script(path);
        }
    }

    fn follow_library(&mut self) {
        let mut loaded = BTreeSet::new();
        for (rank, (source, text, version)) in self.session.library.texts().into_iter().enumerate() {
            let known = self.files.values().find(|file| file.loaded.is_some_and(|(_, own)| own == version));
            let copy = || {
                self.home.join("cache").join(format!("{:08x}", crc32fast::hash(text.as_bytes()))).join(&source.key.path)
            };
            let path = known.map(|file| file.path.clone()).or_else(|| source.disk_path.clone()).unwrap_or_else(copy);
            if known.is_none() && !self.is_open(&path) {
                self.files.insert(path.clone(), File::new(path.clone(), text));
            }
            if let Some(file) = self.files.get_mut(&path) {
                file.name.clone_from(&source.name);
                file.is_copy = source.disk_path.is_none();
                file.loaded = Some((rank, version));
            }
            loaded.insert(path);
        }
        self.files.retain(|path, file| {
            file.loaded.take_if(|_| !loaded.contains(path));
            file.loaded.is_some() || file.open_as.is_some() || is_script(path)
        });
    }

    fn check_script(&mut self, path: PathBuf) {
        let Some(file) = self.files.get_mut(&path) else {
            self.script_problems.remove(&path);
            return;
        };
        let script = Script::new(&file.name, file.text().into(), path.parent().map(Into::into));
        let Review { mut problems, ids } = script.review(&mut self.session);
        let mention = |(span, kind)| Mention { span, meaning: Meaning::Names(kind), is_in_formula: false };
        file.set_mentions(ids.into_iter().map(mention).collect());
        // While the content has faults the script is read against an older catalog, which may lack what it names.
        let file = &self.files[&path];
        problems.retain(|problem| {
            let named = file.mentions().iter().find(|mention| mention.span == problem.span());
            named.is_none_or(|mention| self.namespace_of(file, mention).is_none())
        });
        self.script_problems.insert(path, problems);
    }

    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.content_problems.iter().chain(self.script_problems.values().flatten())
    }

    /// Those that count: what is in play, and the mod's own whether it is or not.
    pub fn files_in_play(&self) -> impl Iterator<Item = &File> {
        self.files.values().filter(|file| file.loaded.is_some() || self.owns(&file.path))
    }

    pub fn definitions(&self, namespace: Namespace) -> impl Iterator<Item = (&File, &Mention)> {
        self.files_in_play().flat_map(move |file| {
            file.mentions().iter().filter(move |it| it.meaning == Meaning::Defines(namespace)).map(move |it| (file, it))
        })
    }

    /// The first that has such an id.
    pub fn namespace_of(&self, file: &File, mention: &Mention) -> Option<Namespace> {
        let has_it =
            |&namespace: &Namespace| self.definitions(namespace).any(|(own, it)| own.id(it) == file.id(mention));
        mention.meaning.namespaces().iter().copied().find(has_it)
    }
}
