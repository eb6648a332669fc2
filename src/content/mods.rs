//! The mods as the player meets them: listed, reordered and packed for a friend.

use super::{
    archive,
    editing::quoted,
    library::Library,
    load_order::{Mod, ModKey},
    problem::Problem,
    schema::{Manifest, Section},
    source::{FileKey, SourceFile, Tier},
};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct ModSummary {
    pub key: ModKey,
    pub title: String,
    pub manifest: Manifest,
    /// Its folder or its file, as messages show it.
    pub place: String,
    pub is_on: bool,
    pub is_in_play: bool,
    pub lacks_a_need: bool,
    /// If it lies in no folder, and so can only be taken out from within the game.
    pub loose_files: Vec<FileKey>,
    /// How many new entries it has, for each section that has any.
    pub adds: Vec<(Section, usize)>,
    pub overrides: Vec<Override>,
    pub problems: Vec<Problem>,
}

/// An entry that a mod patches.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    pub section: Section,
    pub id: String,
    /// The last mod before it to have that entry, if one does.
    pub of_mod: Option<String>,
}

/// What a name comes to as an id, or as the name of a file.
pub fn id_from_name(name: &str) -> String {
    let lower = name.replace(['\'', '’'], "").to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let id = words.join("_");
    id[..id.floor_char_boundary(60)].into()
}

impl Library {
    /// In the order of loading. Each is given those of `problems` that are in its files.
    pub fn summaries(&self, problems: &[Problem]) -> Vec<ModSummary> {
        let all = self.mods();
        let in_play: Vec<&Mod> = all.iter().filter(|each| self.is_in_play(each)).collect();
        let is_exported = |checksum: u32| all[0].files.iter().any(|file| file.checksum == checksum);
        let mut last_giver: HashMap<(Section, &str), &Mod> = HashMap::new();
        let mut summaries = Vec::new();
        for each in &all {
            let lacks_a_need = each.unmet_need(&in_play, &all).is_some();
            let mut summary = ModSummary { lacks_a_need, ..self.summary(each, problems) };
            let files = each.files.iter().filter(|file| *each.tier == Tier::BASE || !is_exported(file.checksum));
            for &section in Section::ALL {
                let mut added = 0;
                for id in files.clone().flat_map(|file| file.document.ids(section)).flatten() {
                    match last_giver.get(&(section, id)).filter(|giver| giver.tier != each.tier) {
                        Some(giver) => {
                            let of_mod = (*giver.tier != Tier::BASE).then(|| giver.title().into());
                            summary.overrides.push(Override { section, id: id.into(), of_mod });
                        }
                        None => added += 1,
                    }
                    if summary.is_in_play {
                        last_giver.insert((section, id), each);
                    }
                }
                summary.adds.extend((added > 0).then_some((section, added)));
            }
            summaries.extend((*each.tier != Tier::BASE).then_some(summary));
        }
        summaries
    }

    fn summary(&self, each: &Mod, problems: &[Problem]) -> ModSummary {
        let is_on = !self.choices.off.contains(&each.key);
        let is_its = |problem: &&Problem| each.files.iter().any(|file| file.source.name == problem.file);
        let own_faults = || each.files.iter().flat_map(|file| file.problems.iter().chain(&file.warning));
        let first = &each.files[0].source;
        let below = self.path_below(each, &first.key);
        let folder = first.name.get(..first.name.len().saturating_sub(below.len())).unwrap_or_default();
        let loose = self.outer_sources().filter(|file| file.key.tier == *each.tier && file.is_loose());
        ModSummary {
            key: each.key.clone(),
            title: each.title().into(),
            manifest: each.manifest.clone(),
            place: if first.key.is_zip() || each.files.len() == 1 { &first.name } else { folder }.into(),
            is_on,
            is_in_play: self.is_in_play(each) && !(first.key.is_zip() && each.files.len() == 1),
            lacks_a_need: false,
            loose_files: loose.map(|file| file.key.clone()).collect(),
            adds: Vec::new(),
            overrides: Vec::new(),
            problems: if is_on {
                problems.iter().filter(is_its).cloned().collect()
            } else {
                own_faults().cloned().collect()
            },
        }
    }

    /// Below the mod's own folder or zip.
    fn path_below<'k>(&self, each: &Mod, key: &'k FileKey) -> &'k str {
        let first = &each.files[0].source.key;
        let outer = if first.is_zip() { first.path.as_str() } else { each.tier.folder.as_str() };
        key.path.strip_prefix(outer).and_then(|rest| rest.strip_prefix('/')).unwrap_or(&key.path)
    }

    /// Moves a mod so many places later, or earlier if that is negative.
    pub fn move_mod(&mut self, key: &ModKey, places: isize) {
        let mods = self.mods().into_iter().filter(|each| *each.tier != Tier::BASE);
        let mut order: Vec<ModKey> = mods.map(|each| each.key).collect();
        if let Some(from) = order.iter().position(|own| own == key) {
            let moved = order.remove(from);
            order.insert(from.saturating_add_signed(places).min(order.len()), moved);
            self.choices.order = order;
        }
    }

    /// Adds or replaces a file, and switches its mod on.
    pub fn put_in_play(&mut self, file: SourceFile) -> Option<ModKey> {
        let tier = file.key.tier.clone();
        self.put(file);
        let key = self.mods().into_iter().find(|each| *each.tier == tier)?.key;
        self.choices.off.remove(&key);
        Some(key)
    }

    /// The titles of the other mods that one patches, or does not load without.
    fn needs_of(&self, key: &ModKey) -> Vec<String> {
        let summaries = self.summaries(&[]);
        let patched = |title: &String| {
            let own = summaries.iter().filter(|summary| summary.key == *key);
            own.flat_map(|own| &own.overrides).any(|entry| entry.of_mod.as_ref() == Some(title))
        };
        let is_leant_on = |other: &ModKey| {
            let mut trial = self.clone();
            trial.choices.off.insert(other.clone());
            let problems = trial.check().1;
            let is_broken = |own: &ModSummary| !own.is_in_play || own.problems.iter().any(Problem::is_error);
            trial.summaries(&problems).iter().any(|own| own.key == *key && own.is_on && is_broken(own))
        };
        let others = summaries.iter().filter(|other| other.key != *key && other.is_in_play);
        others.filter(|other| patched(&other.title) || is_leant_on(&other.key)).map(|it| it.title.clone()).collect()
    }

    /// A mod as a zip. One that has no manifest is given one, with this name and description and the mods that it needs.
    pub fn pack(&self, key: &ModKey, name: &str, description: &str) -> Result<Vec<u8>, String> {
        let all = self.mods();
        let each = all.iter().find(|each| each.key == *key).ok_or("there is nothing in it yet")?;
        let content = each.files.iter().map(|file| &file.source).filter(|file| !file.key.is_zip());
        let mut files: Vec<(&str, &[u8])> =
            content.filter_map(|file| Some((self.path_below(each, &file.key), file.bytes.as_deref().ok()?))).collect();
        if files.is_empty() {
            return Err("there is nothing in it that can be read".into());
        }
        let manifest;
        let mut path = "mod.ron".to_owned();
        if each.files.iter().all(|file| file.document.manifest.is_none()) {
            let needs: Vec<String> = self.needs_of(key).iter().map(|title| quoted(title)).collect();
            let fields = format!("name: {}, version: \"1.0\", description: {}", quoted(name), quoted(description));
            manifest = format!("(manifest: ({fields}, needs: [{}]))\n", needs.join(", "));
            while files.iter().any(|(own, _)| own.eq_ignore_ascii_case(&path)) {
                path.insert(0, '_');
            }
            files.push((&path, manifest.as_bytes()));
        }
        archive::pack(&files).map_err(|error| error.to_string())
    }
}
