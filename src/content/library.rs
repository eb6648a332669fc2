//! The files now loaded, and the catalog that they make. Only changed files are parsed again.

use super::{
    catalog::Catalog,
    font::Font,
    lint,
    load_order::{Mod, ModChoices, ModKey, arrange},
    merge::{EntryGroups, Report},
    parse::ParsedFile,
    problem::{Problem, Severity},
    resolve::{has_rules, resolve},
    root::Root,
    sections::Sections,
    source::{FileKey, SourceFile, Tier},
};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
    sync::Arc,
};

#[derive(Clone, Default)]
pub struct Library {
    files: BTreeMap<FileKey, Arc<ParsedFile>>,
    /// The real place of each root that is one mod's folder, which names the mod.
    folders: BTreeMap<u32, PathBuf>,
    /// The root that is the mods folder.
    mods_root: Option<u32>,
    /// The roots that are one mod each. Someone asked for those by name, so none is ever passed over.
    named_roots: BTreeSet<u32>,
    pub choices: ModChoices,
    /// What the last build passed over, and why. Nobody is editing a zip, so it does not hold up the game.
    pub(super) left_out: Vec<(Tier, Problem)>,
    last_good: Option<Arc<Catalog>>,
}

impl Library {
    /// With no files yet.
    pub fn of(roots: &[Root]) -> Library {
        let mut library = Library::default();
        for (number, root) in (0..).zip(roots) {
            match root {
                Root::Embedded => continue,
                Root::Mods(_) => {
                    library.mods_root = Some(number);
                    continue;
                }
                Root::Folder(folder) => {
                    library.folders.insert(number, folder.canonicalize().unwrap_or_else(|_| folder.clone()));
                }
                Root::File(_) => {}
            }
            library.named_roots.insert(number);
        }
        library
    }

    /// Reads and parses every file at once, for what has no window and so no asset server.
    pub fn open(roots: &[Root]) -> Library {
        let mut library = Library::of(roots);
        for file in (0..).zip(roots).flat_map(|(number, root)| root.read(Tier::of_root(number))) {
            library.put(file);
        }
        library
    }

    /// Adds or replaces a file, and says whether that changed anything.
    pub fn put(&mut self, file: SourceFile) -> bool {
        !self.has(&file) && self.put_parsed(Arc::new(ParsedFile::new(file)))
    }

    pub(super) fn put_parsed(&mut self, file: Arc<ParsedFile>) -> bool {
        let is_new = !self.has(&file.source);
        if is_new {
            self.files.insert(file.source.key.clone(), file);
        }
        is_new
    }

    fn has(&self, file: &SourceFile) -> bool {
        self.source(&file.key).is_some_and(|old| old.bytes == file.bytes)
    }

    pub(super) fn source(&self, key: &FileKey) -> Option<&SourceFile> {
        self.files.get(key).map(|file| &file.source)
    }

    pub fn remove(&mut self, key: &FileKey) -> bool {
        self.files.remove(key).is_some()
    }

    /// With what each zip holds after it.
    fn all_files(&self) -> impl DoubleEndedIterator<Item = &ParsedFile> {
        self.files.values().flat_map(|file| std::iter::once(&**file).chain(&file.members))
    }

    /// Those of mods that are off too.
    pub fn sources(&self) -> impl DoubleEndedIterator<Item = &SourceFile> {
        self.all_files().map(|file| &file.source)
    }

    /// The same, without what the zips hold.
    pub fn outer_sources(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.values().map(|file| &file.source)
    }

    /// The RON files that are in play, in order, each with a number that differs for every version of it.
    pub fn texts(&self) -> Vec<(&SourceFile, &str, u64)> {
        let files = self.parsed().into_iter().filter(|file| !file.text.is_empty());
        files.map(|file| (&file.source, file.text.as_str(), file.version)).collect()
    }

    pub fn text(&self, key: &FileKey) -> Option<&str> {
        self.all_files().find(|file| file.source.key == *key).map(|file| file.text.as_str())
    }

    /// A tier of its own, after every file so far but the workshop's.
    pub fn next_loose_tier(&self) -> Tier {
        let last = self.files.keys().map(|key| &key.tier).rfind(|&tier| *tier != Tier::WORKSHOP);
        last.map_or(Tier::FIRST_LOOSE, |last| Tier::of_root(last.root + 1).max(Tier::FIRST_LOOSE))
    }

    /// The base game and every mod, in play or not, in the order of loading.
    pub(super) fn mods(&self) -> Vec<Mod<'_>> {
        let files: Vec<&ParsedFile> = self.all_files().collect();
        let by_tier = files.chunk_by(|a, b| a.source.key.tier == b.source.key.tier).map(|files| {
            let first = &files[0].source;
            let tier = &first.key.tier;
            let key = match () {
                _ if Some(tier.root) == self.mods_root => ModKey::installed(&tier.folder),
                _ if *tier == Tier::WORKSHOP => ModKey::installed(ModKey::WORKSHOP),
                _ if first.is_loose() => ModKey::installed(&first.key.path),
                _ => ModKey::for_this_launch(tier),
            };
            let named = files.iter().find(|file| !file.source.key.is_picture()).map_or(first, |file| &file.source);
            Mod::new(key, named.mod_name(self.folder_of(tier)), files.to_vec())
        });
        arrange(by_tier.collect(), &self.choices)
    }

    fn folder_of(&self, tier: &Tier) -> Option<&std::path::Path> {
        self.folders.get(&tier.root).map(PathBuf::as_path)
    }

    pub(super) fn is_in_play(&self, each: &Mod) -> bool {
        !self.choices.off.contains(&each.key) && self.left_out.iter().all(|(tier, _)| tier != each.tier)
    }

    pub(super) fn parsed(&self) -> Vec<&ParsedFile> {
        self.mods().into_iter().filter(|each| self.is_in_play(each)).flat_map(|each| each.files).collect()
    }

    fn was_asked_for(&self, tier: &Tier) -> bool {
        self.named_roots.contains(&tier.root)
    }

    fn is_a_named_zip(&self, file: &ParsedFile) -> bool {
        let key = &file.source.key;
        key.is_zip() && self.was_asked_for(&key.tier) && self.folder_of(&key.tier).is_none()
    }

    /// The catalog, or every problem that stands in its way.
    pub fn build(&mut self) -> Result<Arc<Catalog>, Vec<Problem>> {
        self.left_out.clear();
        loop {
            let (unmet, blocked) = self.unmet_needs();
            if !blocked.is_empty() {
                self.left_out.extend(blocked);
                continue;
            }
            let files = self.parsed();
            let refused = files.iter().filter(|file| self.is_a_named_zip(file)).filter_map(|file| file.warning.clone());
            let refused = refused.map(|warning| warning.with_severity(Severity::Error));
            let faults = files.iter().flat_map(|file| file.problems.iter().cloned());
            let mut report = Report(faults.chain(refused).chain(unmet).collect());
            let mut catalog = resolve(&files, self.last_good.as_deref(), &mut report);
            if report.0.is_empty() {
                let modded =
                    files.iter().filter(|file| file.source.key.tier != Tier::BASE && has_rules(&file.document));
                catalog.mods = modded.map(|it| it.source.mod_name(self.folder_of(&it.source.key.tier))).collect();
                catalog.fonts = files.iter().filter_map(|file| font_in(file)).collect();
                return Ok(self.last_good.insert(Arc::new(catalog)).clone());
            }
            report.0.sort();
            report.0.dedup();
            let zipped = |problem: &Problem| {
                let zips = files.iter().filter(|file| !self.is_a_named_zip(file));
                let member = zips.flat_map(|file| &file.members).find(|file| file.source.name == problem.file)?;
                let mut warning = problem.clone().into_warning();
                warning.cause = format!("this zip is not loaded, because of a fault: {}", warning.cause);
                Some((member.source.key.tier.clone(), warning))
            };
            let in_zips: Vec<_> = report.0.iter().filter_map(zipped).collect();
            if in_zips.is_empty() {
                return Err(report.0);
            }
            self.left_out.extend(in_zips);
        }
    }

    /// The errors of mods that were asked for by name, and the others that cannot be loaded.
    fn unmet_needs(&self) -> (Vec<Problem>, Vec<(Tier, Problem)>) {
        let all = self.mods();
        let in_play: Vec<&Mod> = all.iter().filter(|each| self.is_in_play(each)).collect();
        let mut errors = Vec::new();
        let mut blocked = Vec::new();
        for (each, mut problem) in in_play.iter().filter_map(|each| Some((each, each.unmet_need(&in_play, &all)?))) {
            if self.was_asked_for(each.tier) {
                errors.push(problem);
            } else {
                problem.cause += ", so it is not loaded";
                blocked.push((each.tier.clone(), problem.into_warning()));
            }
        }
        (errors, blocked)
    }

    /// What was passed over or guessed at in reading the files.
    pub fn reading_warnings(&self) -> Vec<Problem> {
        let mut warnings = Vec::new();
        for each in self.mods().iter().filter(|each| !self.choices.off.contains(&each.key)) {
            let files = each.files.iter().filter(|file| !self.is_a_named_zip(file));
            warnings.extend(files.filter_map(|file| file.warning.clone()).chain(each.idle_manifests()));
        }
        warnings.extend(self.left_out.iter().map(|(_, warning)| warning.clone()));
        warnings
    }

    /// Those, and all that loads but cannot be what was meant. `catalog` is what the files now build.
    pub fn warnings(&self, catalog: &Catalog) -> Vec<Problem> {
        let files = self.parsed();
        let sections = Sections::gather(&files, &mut Report::default());
        let tags = EntryGroups::gather(&files, "tags", |document| &document.tags, &mut Report::default());
        let mut warnings = self.reading_warnings();
        warnings.extend(lint::all(catalog, &sections, &tags).into_iter().map(Problem::into_warning));
        warnings.sort();
        warnings.dedup();
        warnings
    }

    /// What `emberwick check` reports, with the catalog if there is no error.
    pub fn check(&mut self) -> (Option<Arc<Catalog>>, Vec<Problem>) {
        match self.build() {
            Ok(catalog) => (Some(catalog.clone()), self.warnings(&catalog)),
            Err(errors) => (None, [errors, self.reading_warnings()].concat()),
        }
    }
}

fn font_in(file: &ParsedFile) -> Option<Font> {
    let bytes = file.source.bytes.as_ref().ok().filter(|_| file.source.key.is_font() && file.warning.is_none())?;
    Some(Font { name: file.source.name.clone(), bytes: bytes.clone() })
}
