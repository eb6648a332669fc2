//! The files now loaded, and the catalog that they make. Only changed files are parsed again, and only the
//! items that they touch are merged again.

use super::{
    art::Art,
    catalog::Catalog,
    check, check_world,
    inheritance::{TagGraph, lineage},
    lint,
    merge::{EntryGroups, Report},
    names::Names,
    parse::ParsedFile,
    problem::Problem,
    root::Root,
    schema::{AffixEntry, Behaviour, Container, Document, FeatureData, Field, ItemEntry, Trigger},
    sections::Sections,
    source::{FileKey, SourceFile, Tier},
};
use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

#[derive(Clone, Default)]
pub struct Library {
    files: BTreeMap<FileKey, Arc<ParsedFile>>,
    /// The real place of each root that is one mod's folder, which names the mod.
    folders: BTreeMap<u32, PathBuf>,
    /// The faults of the zips that the last build left out. Nobody is editing a zip, so it does not hold up the game.
    rejected_zips: Vec<(Tier, Problem)>,
    last_good: Option<Arc<Catalog>>,
}

impl Library {
    /// With no files yet.
    pub fn of(roots: &[Root]) -> Library {
        let mut library = Library::default();
        for (number, root) in (0..).zip(roots) {
            if let Root::Folder(folder) = root {
                library.folders.insert(number, folder.canonicalize().unwrap_or_else(|_| folder.clone()));
            }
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
        self.files.get(&file.key).is_some_and(|old| old.source.bytes == file.bytes)
    }

    pub fn remove(&mut self, key: &FileKey) -> bool {
        self.files.remove(key).is_some()
    }

    /// With what each zip holds after it.
    fn all_files(&self) -> impl DoubleEndedIterator<Item = &ParsedFile> {
        self.files.values().flat_map(|file| std::iter::once(&**file).chain(&file.members))
    }

    pub fn sources(&self) -> impl DoubleEndedIterator<Item = &SourceFile> {
        self.all_files().map(|file| &file.source)
    }

    pub fn text(&self, key: &FileKey) -> Option<&str> {
        self.all_files().find(|file| file.source.key == *key).map(|file| file.text.as_str())
    }

    /// A tier of its own, after every file so far but the workshop's.
    pub fn next_loose_tier(&self) -> Tier {
        let last = self.files.keys().map(|key| &key.tier).rfind(|&tier| *tier != Tier::WORKSHOP);
        last.map_or(Tier::FIRST_LOOSE, |last| Tier::of_root(last.root + 1).max(Tier::FIRST_LOOSE))
    }

    pub(super) fn parsed(&self) -> Vec<&ParsedFile> {
        let is_in_play = |file: &&ParsedFile| self.rejected_zips.iter().all(|(tier, _)| *tier != file.source.key.tier);
        self.all_files().filter(is_in_play).collect()
    }

    /// The catalog, or every problem that stands in its way.
    pub fn build(&mut self) -> Result<Arc<Catalog>, Vec<Problem>> {
        self.rejected_zips.clear();
        loop {
            let files = self.parsed();
            let mut report = Report(files.iter().flat_map(|file| file.problems.iter().cloned()).collect());
            let mut catalog = resolve(&files, self.last_good.as_deref(), &mut report);
            if report.0.is_empty() {
                let modded =
                    files.iter().filter(|file| file.source.key.tier != Tier::BASE && has_rules(&file.document));
                let folder = |file: &SourceFile| self.folders.get(&file.key.tier.root).map(PathBuf::as_path);
                catalog.mods = modded.map(|file| file.source.mod_name(folder(&file.source))).collect();
                return Ok(self.last_good.insert(Arc::new(catalog)).clone());
            }
            report.0.sort();
            report.0.dedup();
            let zipped = |problem: &Problem| {
                let member =
                    files.iter().flat_map(|file| &file.members).find(|file| file.source.name == problem.file)?;
                Some((member.source.key.tier.clone(), problem.clone()))
            };
            let in_zips: Vec<_> = report.0.iter().filter_map(zipped).collect();
            if in_zips.is_empty() {
                return Err(report.0);
            }
            self.rejected_zips.extend(in_zips);
        }
    }

    /// What was passed over or guessed at in reading the files.
    pub fn reading_warnings(&self) -> Vec<Problem> {
        let rejected_zips = self.rejected_zips.iter().map(|(_, problem)| {
            let mut warning = problem.clone().into_warning();
            warning.cause = format!("this zip is not loaded, because of a fault: {}", warning.cause);
            warning
        });
        self.all_files().filter_map(|file| file.warning.clone()).chain(rejected_zips).collect()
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
}

fn resolve(files: &[&ParsedFile], previous: Option<&Catalog>, report: &mut Report) -> Catalog {
    let sections = Sections::gather(files, report);
    let mut graph = TagGraph::new(EntryGroups::gather(files, "tags", |document| &document.tags, report), report);
    let art_versions: Vec<u64> = files.iter().filter(|file| has_art(file)).map(|file| file.version).collect();
    let art = match previous {
        Some(previous) if previous.art.file_versions == art_versions => previous.art.clone(),
        _ => Arc::new(Art::bake(&sections, files, art_versions, report)),
    };
    let mut hash = crc32fast::Hasher::new();
    for file in files.iter().filter(|file| has_rules(&file.document)) {
        hash.update(&file.checksum.to_le_bytes());
    }
    let mut catalog = Catalog {
        affixes: sections.affixes.to_table_with(AffixEntry::keep_triggers_apart, report),
        slots: sections.slots.to_table(report),
        pools: sections.pools.to_table(report),
        filters: sections.filters.to_table(report),
        creatures: sections.creatures.to_table(report),
        statuses: sections.statuses.to_table(report),
        paths: sections.paths.to_table(report),
        powers: sections.powers.to_table(report),
        callings: sections.callings.to_table(report),
        terrain: sections.terrain.to_table(report),
        substances: sections.substances.to_table(report),
        reactions: sections.reactions.to_table(report),
        surges: sections.surges.to_table(report),
        regions: sections.regions.to_table(report),
        vaults: sections.vaults.to_table(report),
        villagers: sections.villagers.to_table(report),
        feats: sections.feats.to_table(report),
        challenges: sections.challenges.to_table(report),
        weather: sections.weather.to_table(report),
        sky: sections.sky.to_table(report),
        rules: sections.rules.to_table(report).get("game").cloned().unwrap_or_default(),
        art,
        hash: hash.finalize(),
        has_renames: sections.all().iter().any(|section| !section.renames().is_empty()),
        ..Catalog::default()
    };
    let of_statuses = catalog.statuses.iter().flat_map(|def| &def.features);
    let of_powers = catalog.powers.iter().flat_map(|def| &def.features);
    let of_phases = catalog.creatures.iter().flat_map(|def| &def.phases).flat_map(|phase| &phase.features);
    let innate =
        catalog.creatures.iter().flat_map(|def| &def.features).chain(of_statuses).chain(of_powers).chain(of_phases);
    catalog.has_innate_clocks = innate.filter_map(Trigger::of).any(|trigger| trigger.period().is_some());
    resolve_items(&sections.items, &mut graph, previous, &mut catalog, report);
    for behaviour in catalog.creatures.iter().flat_map(|def| &def.behaviours) {
        if let Behaviour::Eats(food) = behaviour {
            let kinds = || catalog.items.iter().filter(|def| def.is(food.as_str())).map(|def| def.item_id()).collect();
            catalog.meals.entry(food.clone()).or_insert_with(kinds);
        }
    }
    let names = Names::new(&catalog, files);
    names.check(&graph.tags, report);
    for section in sections.all() {
        names.check(section, report);
    }
    check::across_sections(&catalog, &sections, &graph, files, report);
    check_world::all(&catalog, &sections, report);
    catalog
}

fn resolve_items<'a>(
    items: &EntryGroups<'a, ItemEntry>,
    graph: &mut TagGraph<'a>,
    previous: Option<&Catalog>,
    catalog: &mut Catalog,
    report: &mut Report,
) {
    for tag in 0..graph.tags.list.len() {
        let layers = graph.layers_of_tag(tag);
        let def = graph.merge(items, &layers, report).value(&mut Vec::new());
        catalog.tags.push(graph.tags.list[tag].id, Arc::new(def));
    }
    // Two tags may claim one former id, as they always could: nothing that is stored names a tag.
    graph.tags.note_former_ids(&mut catalog.tags, &mut Report::default());
    catalog.items.reserve(items.list.len());
    for (position, group) in items.list.iter().enumerate() {
        let lineage = lineage(items, position, report);
        let of_each = lineage.iter().map(|&item| graph.fingerprint(&items.list[item]));
        let fingerprint = of_each.fold(0, |all: u64, one| all.rotate_left(1) ^ one);
        let unchanged = previous.and_then(|previous| {
            let position = previous.items.position(group.id)?;
            (previous.item_fingerprints[position] == fingerprint).then(|| previous.items.row(position).clone())
        });
        let def = unchanged.unwrap_or_else(|| {
            let layers = graph.layers_of_item(items, &lineage);
            let mut missing = Vec::new();
            let def = graph.merge(items, &layers, report).value(&mut missing);
            let inherited: Vec<_> = layers[..layers.len() - 1].iter().map(|&layer| graph.group(items, layer)).collect();
            check::item(&def, group, &inherited, graph, &missing, report);
            Arc::new(def)
        });
        catalog.keys.extend(def.first::<Container>().and_then(|container| container.key.clone()));
        catalog.items.push(group.id, def);
        catalog.item_fingerprints.push(fingerprint);
    }
    items.note_former_ids(&mut catalog.items, report);
}

fn has_art(file: &ParsedFile) -> bool {
    let document = &file.document;
    let counts = [
        document.palette.len(),
        document.sprites.len(),
        document.portrait_templates.len(),
        document.portrait_parts.len(),
        document.portrait_tones.len(),
        document.emotions.len(),
        document.figures.len(),
        document.clutter.len(),
        document.scenes.len(),
        document.music.len(),
        document.noises.len(),
    ];
    file.source.key.is_picture() || counts.iter().any(|&count| count > 0)
}

fn has_rules(document: &Document) -> bool {
    let Document {
        tags,
        items,
        affixes,
        slots,
        pools,
        creatures,
        statuses,
        paths,
        powers,
        callings,
        terrain,
        substances,
        reactions,
        surges,
        regions,
        vaults,
        villagers,
        challenges,
        weather,
        sky,
        rules,
        ..
    } = document;
    let things =
        tags.len() + items.len() + affixes.len() + slots.len() + pools.len() + creatures.len() + statuses.len();
    let elements = substances.len() + reactions.len() + surges.len();
    let training = paths.len() + powers.len() + callings.len();
    things
        + training
        + elements
        + terrain.len()
        + regions.len()
        + vaults.len()
        + villagers.len()
        + challenges.len()
        + weather.len()
        + sky.len()
        + rules.len()
        > 0
}
