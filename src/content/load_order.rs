//! Which files make up which mod, and the order that the player's choices and the manifests put the mods in.

use super::{
    parse::ParsedFile,
    problem::Problem,
    schema::{Field, Manifest},
    source::{ModName, Tier},
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// What the player's choices know a mod by: the name of its folder or its file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ModKey(String);

impl ModKey {
    pub const WORKSHOP: &str = Tier::WORKSHOP_FOLDER;

    pub fn installed(name: &str) -> ModKey {
        ModKey(name.into())
    }

    /// For one that the command line or a script names. No file has such a name.
    pub(super) fn for_this_launch(tier: &Tier) -> ModKey {
        ModKey(format!("/{}", tier.root))
    }

    pub fn is_installed(&self) -> bool {
        !self.0.starts_with('/')
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ModChoices {
    /// Any that it leaves out come after.
    pub order: Vec<ModKey>,
    pub off: BTreeSet<ModKey>,
}

impl ModChoices {
    /// What is kept for the next launch.
    pub fn lasting(mut self) -> ModChoices {
        self.order.retain(ModKey::is_installed);
        self.off.retain(ModKey::is_installed);
        self
    }
}

/// The base game is one too.
pub(super) struct Mod<'a> {
    pub tier: &'a Tier,
    pub key: ModKey,
    pub name: ModName,
    /// With what each zip holds after it.
    pub files: Vec<&'a ParsedFile>,
    pub manifest: Manifest,
}

impl<'a> Mod<'a> {
    pub fn new(key: ModKey, name: ModName, files: Vec<&'a ParsedFile>) -> Mod<'a> {
        let manifest = files.iter().find_map(|file| file.document.manifest.as_ref());
        let manifest = manifest.map(|entry| entry.value(&mut Vec::new())).unwrap_or_default();
        Mod { tier: &files[0].source.key.tier, key, name, files, manifest }
    }

    pub fn title(&self) -> &str {
        self.manifest.name.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or(self.name.as_str())
    }

    pub fn answers_to(&self, name: &str) -> bool {
        [self.title(), self.name.as_str()].iter().any(|own| own.to_lowercase() == name.to_lowercase())
    }

    fn manifest_files(&self) -> impl Iterator<Item = &&'a ParsedFile> {
        self.files.iter().filter(|file| file.document.manifest.is_some())
    }

    /// At the first of its `needs` that none of `in_play` answers to.
    pub fn unmet_need(&self, in_play: &[&Mod], all: &[Mod]) -> Option<Problem> {
        let mut needs = self.manifest.needs.iter().enumerate();
        let (index, need) = needs.find(|(_, need)| !in_play.iter().any(|other| other.answers_to(need)))?;
        let file = self.manifest_files().next()?;
        let list = file.outline().and_then(|root| root.field(&file.text, "manifest")?.field(&file.text, "needs"));
        let span = list.and_then(|list| list.elements(&file.text).get(index)).map_or(0..0, |node| node.value.clone());
        let state = if all.iter().any(|other| other.answers_to(need)) { "off or not loaded" } else { "not installed" };
        Some(file.problem(span, format!("`{}` needs the mod `{need}`, which is {state}", self.title())))
    }

    pub fn idle_manifests(&self) -> impl Iterator<Item = Problem> {
        self.manifest_files().skip(1).map(|file| {
            let name = file.outline().and_then(|root| root.field(&file.text, "manifest")?.name.clone());
            file.problem(name.unwrap_or_default(), "a mod has one manifest, and this is not its first").into_warning()
        })
    }
}

/// In the order chosen, except that each waits for those that it needs.
pub(super) fn arrange<'a>(mut waiting: Vec<Mod<'a>>, choices: &ModChoices) -> Vec<Mod<'a>> {
    waiting.sort_by_cached_key(|each| {
        (*each.tier != Tier::BASE, choices.order.iter().position(|key| *key == each.key).unwrap_or(usize::MAX))
    });
    let mut arranged = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |each: &Mod| {
            let mut others = waiting.iter().filter(|other| other.tier != each.tier);
            each.manifest.needs.is_empty()
                || !others.any(|other| each.manifest.needs.iter().any(|it| other.answers_to(it)))
        };
        // Those that need each other stay as they were.
        arranged.push(waiting.remove(waiting.iter().position(is_ready).unwrap_or(0)));
    }
    arranged
}
