//! Merges the entries of parsed files into a catalog, and checks it. Only items whose entries have changed are merged again.

use super::{
    art::Art,
    catalog::Catalog,
    check, check_world,
    inheritance::{TagGraph, lineage},
    merge::{EntryGroups, Report},
    names::Names,
    parse::ParsedFile,
    schema::{AffixEntry, Behaviour, Container, Document, FeatureData, Field, ItemEntry, Section, Trigger},
    sections::Sections,
};
use std::sync::Arc;

pub(super) fn resolve(files: &[&ParsedFile], previous: Option<&Catalog>, report: &mut Report) -> Catalog {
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

impl Section {
    /// Whether it is only for the eye or the ear.
    fn is_art(self) -> bool {
        use Section::{
            Clutter, Emotions, Figures, Music, Noises, Palette, PortraitParts, PortraitTemplates, PortraitTones,
            Scenes, Sprites,
        };
        matches!(
            self,
            Palette
                | Sprites
                | PortraitTemplates
                | PortraitParts
                | PortraitTones
                | Emotions
                | Figures
                | Clutter
                | Scenes
                | Music
                | Noises
        )
    }
}

fn has_art(file: &ParsedFile) -> bool {
    file.source.key.is_picture() || file.document.sections().any(Section::is_art)
}

pub(super) fn has_rules(document: &Document) -> bool {
    document.sections().any(|section| !section.is_art() && !matches!(section, Section::Filters | Section::Feats))
}
