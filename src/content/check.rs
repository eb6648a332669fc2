//! Checks that need more than one value: features that must agree, and what no game can do without.

use super::{
    catalog::Catalog,
    inheritance::TagGraph,
    merge::{EntryGroup, Place, Report},
    parse::ParsedFile,
    problem::{Problem, did_you_mean},
    schema::{
        Condition, CounterEntry, CreaturePhaseEntry, Feature, FeatureEntry, Field, Ingredient, ItemDef, ItemEntry,
        Label, Layer, Missing, Naming, OnOff, Variable, Wear,
    },
    sections::Sections,
    source::Tier,
};
use std::collections::BTreeSet;

const MAX_PHASES: usize = 20;
const INNATE_FEATURES: [&str; 3] = ["Ability", "Resist", "Trigger"];

/// Checks one item once it is merged.
pub(super) fn item(
    def: &ItemDef,
    group: &EntryGroup<ItemEntry>,
    inherited: &[&EntryGroup<ItemEntry>],
    graph: &TagGraph,
    missing: &[Missing],
    report: &mut Report,
) {
    let tags = || inherited.iter().copied();
    // What an item lacks may be in the part of a tag that could not be read, or in a tag that is misspelt.
    let lacks_a_tag = || {
        group
            .entries()
            .flat_map(|(_, entry)| entry.tags.iter().flatten())
            .any(|tag| graph.tags.get(tag.as_str()).is_none())
    };
    let lacks_base = || def.base.as_ref().is_some_and(|base| tags().all(|layer| layer.id != base.as_str()));
    let is_intact = || !group.is_damaged() && !tags().any(EntryGroup::is_damaged) && !lacks_a_tag() && !lacks_base();
    if !missing.is_empty() && is_intact() {
        group.report_missing(missing, report);
    }
    // The base game's tags gain features between releases, which a mod's `without` cannot have foreseen.
    let is_own_doing = |feature: &Feature| {
        let entries = || tags().chain([group]).flat_map(EntryGroup::entries);
        let mut modded = entries().filter(|(place, _)| place.file.source.key.tier != Tier::BASE).peekable();
        let gives = |entry: &ItemEntry| entry.features.iter().flatten().any(|own| own.key() == feature.key());
        let drops_nothing = || entries().all(|(_, entry)| entry.without.is_none());
        modded.peek().is_none()
            || modded.any(|(_, entry)| gives(entry))
            || (feature.key().1.is_none() && drops_nothing())
    };
    let asks = |wanted: &Condition| {
        let mentions_it = |feature: &Feature| feature.when().iter().any(|when| when.mentions(&|c| c == wanted));
        def.features.iter().any(|feature| mentions_it(feature) && is_own_doing(feature))
    };
    for (condition, word, needs, present) in
        [(Condition::Worn, "Worn", "Wear", def.has::<Wear>()), (Condition::On, "On", "OnOff", def.has::<OnOff>())]
    {
        if !present && asks(&condition) && is_intact() {
            report.value(
                group.last_place(),
                word,
                format!("`{}` has the condition `{word}` but no `{needs}` feature", group.id),
            );
        }
    }
    if def.all::<Ingredient>().any(|recipe| recipe.makes.is_none() && recipe.effects.is_empty()) && is_intact() {
        group.report_missing(&[Missing { owner: "Ingredient", field: "makes" }], report);
    }
    if def.inventory {
        report.field(group.place_of("inventory"), "inventory", "`inventory` is for tags, not items".into());
    }
    if def.name.trim().is_empty() {
        report.field(group.place_of("name"), "name", format!("the name of `{}` is empty", group.id));
    }
    check_without(group, tags(), report);
    check_repeats(group, report);
}

/// What is said twice in one entry, where the second would silently undo the first.
fn check_repeats(group: &EntryGroup<ItemEntry>, report: &mut Report) {
    for (place, entry) in group.entries().filter(|(place, _)| !place.is_damaged()) {
        check_features(place, group.id, entry.features.as_deref(), report);
        check_counters(place, entry.counters.as_deref(), report);
        let depths = entry.spawn.iter().flatten().map(|spawn| spawn.depth.map(|depth| depth.0));
        if let Some((index, Some(depth))) = first_repeat(depths) {
            report.element(place, "spawn", index, format!("`spawn` has depth {depth} twice"));
        }
    }
}

fn check_features(place: Place, id: &str, features: Option<&[FeatureEntry]>, report: &mut Report) {
    if let Some((index, (kind, _))) = first_repeat(features.unwrap_or_default().iter().map(FeatureEntry::key)) {
        let cause = format!("`{id}` has `{kind}` twice; give one an `id` of its own to keep both");
        report.element(place, "features", index, cause);
    }
    for (index, feature) in features.unwrap_or_default().iter().enumerate() {
        // What has been used of these is kept, and would lose its meaning if the whole changed from turn to turn.
        let (field, store): (_, &dyn Field<Value = i32>) = match feature {
            FeatureEntry::Light { duration: Some(duration), .. } => ("duration", duration),
            FeatureEntry::Consume { charges: Some(charges), .. } => ("charges", charges),
            FeatureEntry::Container { capacity: Some(capacity), .. } => ("capacity", capacity),
            _ => continue,
        };
        store.variables(&mut |name| {
            if *name != Variable::Level {
                report.element(place, "features", index, format!("`{field}` can read `level`, and not `{name}`"));
            }
        });
    }
}

/// For a status or a creature, which is not carried, worn or used.
fn check_innate_features(place: Place, id: &str, features: Option<&[FeatureEntry]>, report: &mut Report) {
    check_features_among(place, id, features, |kind| INNATE_FEATURES.contains(&kind), report);
}

fn check_phases(place: Place, id: &str, phases: &[CreaturePhaseEntry], report: &mut Report) {
    if phases.len() > MAX_PHASES {
        report.field(place, "phases", format!("`{id}` has more than {MAX_PHASES} phases"));
    }
    for (index, phase) in phases.iter().enumerate() {
        let mut kinds = phase.features.iter().flatten().map(|feature| feature.key().0);
        if let Some(kind) = kinds.find(|kind| !INNATE_FEATURES.contains(kind)) {
            let cause =
                format!("a phase of `{id}` cannot have `{kind}`: it takes only `Ability`, `Resist` and `Trigger`");
            report.element(place, "phases", index, cause);
        }
    }
}

fn check_features_among(
    place: Place,
    id: &str,
    features: Option<&[FeatureEntry]>,
    is_allowed: impl Fn(&str) -> bool,
    report: &mut Report,
) {
    check_features(place, id, features, report);
    for (index, (kind, _)) in features.unwrap_or_default().iter().map(FeatureEntry::key).enumerate() {
        if !is_allowed(kind) {
            let besides = if is_allowed("Shutter") { "`Shutter`, `stats` and `states`" } else { "`stats` and `light`" };
            let cause = format!(
                "`{id}` cannot have `{kind}`: `{}` take only `Ability`, `Resist` and `Trigger`, besides {besides}",
                place.section
            );
            report.element(place, "features", index, cause);
        }
    }
}

fn check_counters(place: Place, counters: Option<&[CounterEntry]>, report: &mut Report) {
    let counters = counters.unwrap_or_default();
    if let Some((index, Some(id))) = first_repeat(counters.iter().map(|counter| counter.id.as_ref())) {
        report.element(place, "counters", index, format!("the counter `{id}` is given twice"));
    }
    for (index, counter) in counters.iter().enumerate() {
        let mut refuse = |cause: String| report.element(place, "counters", index, cause);
        let id = counter.id.as_ref().map_or("", Label::as_str);
        if Variable::names().any(|name| name == id) {
            refuse(format!("a counter cannot be called `{id}`, which has a meaning in formulas"));
        }
        counter.variables(&mut |variable| {
            if *variable != Variable::Level {
                refuse(format!("a counter's `start` and `max` can read `level`, and not `{variable}`"));
            }
        });
        if let Some((start, max)) = counter.start.as_ref().zip(counter.max.as_ref())
            && [0, 99].into_iter().all(|level| start.evaluate(&|_| level) > max.evaluate(&|_| level))
        {
            refuse(format!("the counter `{id}` starts above its `max`"));
        }
    }
}

fn first_repeat<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Option<(usize, T)> {
    let mut met = BTreeSet::new();
    values.enumerate().find(|&(_, value)| !met.insert(value))
}

fn check_without<'a>(
    group: &'a EntryGroup<'a, ItemEntry>,
    tags: impl Iterator<Item = &'a EntryGroup<'a, ItemEntry>>,
    report: &mut Report,
) {
    let unknown = |name: &&Label| !FeatureEntry::KINDS.contains(&name.as_str());
    let named = || {
        group
            .entries()
            .flat_map(|(place, entry)| entry.without.iter().flatten().filter(unknown).map(move |name| (place, name)))
    };
    if named().next().is_none() {
        return;
    }
    let features =
        tags.chain([group]).flat_map(EntryGroup::entries).flat_map(|(_, entry)| entry.features.iter().flatten());
    let ids: BTreeSet<&str> = features.filter_map(|feature| feature.key().1).map(Label::as_str).collect();
    for (place, name) in named().filter(|(_, name)| !ids.contains(name.as_str())).take(100) {
        let hint = did_you_mean(name.as_str(), FeatureEntry::KINDS.iter().copied().chain(ids.iter().copied()));
        report.value(place, &format!("\"{name}\""), format!("`without` names no feature kind or id `{name}`{hint}"));
    }
}

/// Checks between sections.
pub(super) fn across_sections(
    catalog: &Catalog,
    sections: &Sections,
    graph: &TagGraph,
    files: &[&ParsedFile],
    report: &mut Report,
) {
    for group in &graph.tags.list {
        let own = catalog.tags.get(group.id).map_or(&[][..], |def| &def.tags);
        check_without(group, own.iter().filter_map(|tag| graph.tags.get(tag.as_str())), report);
        check_repeats(group, report);
        for (place, _) in group.entries().filter(|(_, entry)| entry.base.is_some()) {
            report.field(place, "base", "`base` is for items; a tag starts from others through `tags`".into());
        }
    }
    for group in &sections.affixes.list {
        for (place, entry) in group.entries() {
            check_features(place, group.id, entry.features.as_deref(), report);
            check_counters(place, entry.counters.as_deref(), report);
        }
    }
    for group in &sections.creatures.list {
        for (place, entry) in group.entries() {
            check_innate_features(place, group.id, entry.features.as_deref(), report);
            check_phases(place, group.id, entry.phases.as_deref().unwrap_or_default(), report);
            check_counters(place, entry.counters.as_deref(), report);
        }
    }
    for group in &sections.powers.list {
        for (place, entry) in group.entries() {
            // On a power, a `Shutter` is for every light that its bearer has lit.
            let is_allowed = |kind: &str| kind == "Shutter" || INNATE_FEATURES.contains(&kind);
            check_features_among(place, group.id, entry.features.as_deref(), is_allowed, report);
            check_counters(place, entry.counters.as_deref(), report);
        }
    }
    for group in &sections.statuses.list {
        for (place, entry) in group.entries() {
            check_innate_features(place, group.id, entry.features.as_deref(), report);
        }
    }
    for (def, group) in catalog.items.iter().zip(&sections.items.list) {
        if let Some(Naming::Like(other)) = def.naming()
            && catalog.item(other).naming().is_some()
        {
            let cause = format!("`{}` cannot be `Like` `{other}`, which is itself in disguise", def.id);
            report.field(group.place_of("magic"), "magic", cause);
        }
    }
    for (def, group) in catalog.art.emotions.iter().zip(&sections.emotions.list) {
        let asked = [
            (Layer::Eyes, "eyes", &def.eyes),
            (Layer::Pupils, "pupils", &def.pupils),
            (Layer::Brows, "brows", &def.brows),
            (Layer::Mouth, "mouth", &def.mouth),
        ];
        for (layer, field, pose) in asked {
            let parts = catalog.art.parts.iter().filter(|part| part.layer == layer);
            let known = parts.flat_map(|part| &part.poses).map(|pose| pose.id.as_str());
            if let Some(pose) = pose.as_ref().filter(|pose| !known.clone().any(|id| id == pose.as_str()))
                && files.iter().all(|file| file.problems.is_empty())
            {
                report.field(
                    group.place_of(field),
                    field,
                    format!("unknown pose `{pose}`{}", did_you_mean(pose.as_str(), known)),
                );
            }
        }
    }
    for (def, group) in catalog.pools.iter().zip(&sections.pools.list) {
        for (field, letters) in [("consonants", &def.consonants), ("vowels", &def.vowels)] {
            if letters.is_empty() {
                report.field(group.place_of(field), field, format!("a pool needs at least one letter in `{field}`"));
            }
        }
    }
    if files.iter().all(|file| file.problems.is_empty()) {
        let essentials = [
            (sections.rules.get("game").is_some(), "a `rules` entry with the id \"game\""),
            (catalog.region(0).is_some(), "a region at depth 0"),
            (catalog.weather.iter().len() > 0, "a `weather` entry"),
            (catalog.sky.iter().len() > 0, "a `sky` entry"),
        ];
        for (_, what) in essentials.into_iter().filter(|(present, _)| !present) {
            report.0.push(Problem::in_file("assets", format!("the content needs {what}")));
        }
    }
}
