//! The content and the game together: where a reload meets the run.

use super::{Seen, game::Game};
use crate::{
    content::{Catalog, ItemDef, ItemId, Library, Problem, listed},
    model::{Creatures, GameState, Items, Seed, Tone},
    rules::identification::is_unknown,
};
use bevy::ecs::prelude::Resource;
use std::sync::Arc;

const MAX_NAMED: usize = 4;

#[derive(Resource)]
pub struct Session {
    pub library: Library,
    /// What keeps the files as they are now from being played. The last good content stays in play meanwhile.
    pub problems: Vec<Problem>,
    /// As [`Session::new_warnings`] last found them.
    pub warnings: Vec<Problem>,
    pub game: Game,
}

impl Session {
    pub fn open(mut library: Library, seed: Seed) -> Result<Session, Vec<Problem>> {
        let game = Game::new(library.build()?, seed);
        Ok(Session::new(library, game))
    }

    /// `game` is played with what `library` builds.
    pub fn new(library: Library, game: Game) -> Session {
        Session { library, problems: Vec::new(), warnings: Vec::new(), game }
    }

    /// Looks for warnings, and returns those that were not there last time, on whatever line.
    pub fn new_warnings(&mut self) -> Vec<Problem> {
        let now = if self.problems.is_empty() {
            self.library.warnings(self.catalog())
        } else {
            self.library.reading_warnings()
        };
        let before = std::mem::replace(&mut self.warnings, now);
        let is_new =
            |warning: &&Problem| before.iter().all(|old| (&old.file, &old.cause) != (&warning.file, &warning.cause));
        self.warnings.iter().filter(is_new).cloned().collect()
    }

    /// The content in play. It holds what every kind does, but not which appearance is which kind.
    pub fn catalog(&self) -> &Arc<Catalog> {
        self.game.world.catalog()
    }

    pub fn seen(&self) -> Seen<'_> {
        self.game.seen()
    }

    /// Puts the library's files in play if they are sound, and returns what changed.
    pub fn reload(&mut self) -> Option<String> {
        let before = self.catalog().clone();
        let notice = self.reload_quietly().then(|| self.seen().changes_since(&before))?;
        self.game.tell(Tone::Good, &notice);
        Some(notice)
    }

    /// The same with no word in the log. Says whether they were sound.
    pub fn reload_quietly(&mut self) -> bool {
        self.problems = self.library.build().map(|catalog| self.game.rebind(catalog)).err().unwrap_or_default();
        self.problems.is_empty()
    }
}

impl Seen<'_> {
    /// A kind that is hidden is counted and never named, or watching what changes in the pack would name it.
    fn changes_since(&self, before: &Catalog) -> String {
        let world = self.world;
        let now = self.world.catalog();
        let name = |def: &Arc<ItemDef>| (!is_unknown(world, &def.item_id())).then(|| def.name.to_string());
        let differs = |def: &&Arc<ItemDef>| {
            before.items.get(def.id.as_str()).is_some_and(|old| !Arc::ptr_eq(old, def) && old != *def)
        };
        let carried: Vec<&ItemId> =
            world.all_inside(world.player()).into_iter().map(|item| &world.item(item).id).collect();
        let mut changed: Vec<&Arc<ItemDef>> = now.items.iter().filter(differs).collect();
        changed.sort_by_cached_key(|def| !carried.contains(&&def.item_id()));
        let groups: [(&str, Vec<Option<String>>); 3] = [
            ("changed", changed.into_iter().map(name).collect()),
            ("added", now.items.iter().filter(|def| !before.items.contains(def.id.as_str())).map(name).collect()),
            ("removed", before.items.iter().filter(|def| !now.items.contains(def.id.as_str())).map(name).collect()),
        ];
        let mut parts = Vec::new();
        for (what, names) in groups.into_iter().filter(|(_, names)| !names.is_empty()) {
            let mut shown: Vec<String> = names.iter().flatten().take(MAX_NAMED).cloned().collect();
            let rest = names.len() - shown.len();
            let more = if shown.is_empty() { "unidentified" } else { "other" };
            shown.extend((rest > 0).then(|| format!("{rest} {more} {}", if rest == 1 { "kind" } else { "kinds" })));
            parts.push(format!("{what} {}", listed(&shown)));
        }
        let sections = [
            ("affixes", now.affixes.iter().ne(before.affixes.iter())),
            ("creatures", now.creatures.iter().ne(before.creatures.iter())),
            ("statuses", now.statuses.iter().ne(before.statuses.iter())),
            ("powers", now.powers.iter().ne(before.powers.iter()) || now.paths.iter().ne(before.paths.iter())),
            ("callings", now.callings.iter().ne(before.callings.iter())),
            ("terrain", now.terrain.iter().ne(before.terrain.iter())),
            ("substances", now.substances.iter().ne(before.substances.iter())),
            ("reactions", now.reactions.iter().ne(before.reactions.iter())),
            ("surges", now.surges.iter().ne(before.surges.iter())),
            ("regions", now.regions.iter().ne(before.regions.iter())),
            ("rooms", now.vaults.iter().ne(before.vaults.iter())),
            ("villagers", now.villagers.iter().ne(before.villagers.iter())),
            ("feats", now.feats.iter().ne(before.feats.iter())),
            ("challenges", now.challenges.iter().ne(before.challenges.iter())),
            ("weather", now.weather.iter().ne(before.weather.iter()) || now.sky.iter().ne(before.sky.iter())),
            (
                "rules",
                now.rules != before.rules
                    || now.slots.iter().ne(before.slots.iter())
                    || now.pools.iter().ne(before.pools.iter()),
            ),
            ("art", !Arc::ptr_eq(&now.art, &before.art)),
        ];
        parts.extend(
            sections.into_iter().filter(|(_, changed)| *changed).map(|(section, _)| format!("changed {section}")),
        );
        format!("Reloaded: {}.", if parts.is_empty() { "nothing changed".into() } else { parts.join("; ") })
    }
}
