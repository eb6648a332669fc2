//! What would change if an item were put on, or given one more level.

use super::{
    Seen,
    describe::{Line, LineKind, line},
    items::SeenItem,
};
use crate::{
    content::{
        Choice, CreatureDef, Feature, ItemDef, SlotId, Stat, Variable, Wear, agree_with_counts, listed, spawn_weight,
    },
    model::{Creatures, GameState, Items, MAX_ITEM_LEVEL, capitalized},
    rules::{
        combat::damage_after,
        equipment::{Stats, displaced_by, stats_of},
        identification::apparent_def,
    },
};
use bevy::ecs::prelude::Entity;
use std::sync::Arc;

/// How each stat changes; for power, the mean blow.
type Changes = Vec<(Stat, f32)>;

/// Someone to measure gear against.
struct Yardstick {
    name: String,
    hp: i32,
    defense: i32,
    blow: f32,
}

fn changes(before: &Stats, after: &Stats) -> Changes {
    let value = |stats: &Stats, stat| if stat == Stat::Power { stats.mean_blow() } else { stats.get(stat) as f32 };
    let all = Stat::ALL.iter().map(|&stat| (stat, value(after, stat) - value(before, stat)));
    all.filter(|&(_, change)| change != 0.0).collect()
}

fn clauses(sentence: &str) -> Vec<&str> {
    let parts = sentence.split(". ").flat_map(|part| part.split(": ")).flat_map(|part| part.split(", and "));
    parts.flat_map(|part| part.split(", ")).flat_map(|part| part.split(" and ")).collect()
}

/// Only the clauses that differ, after the one that says which ability or moment they belong to.
fn what_differs(before: &str, after: &str) -> String {
    let [old, new] = [before, after].map(clauses);
    // A change in how often or when means nothing without what it is that happens.
    let is_circumstance = |clause: &str| {
        clause.ends_with("of the time") || ["every ", "after ", "while "].iter().any(|start| clause.starts_with(start))
    };
    if old.len() != new.len() || old.iter().zip(&new).any(|(old, new)| old != new && is_circumstance(new)) {
        return with_differences(before, after);
    }
    let is_heading = |clause: &str| {
        clause.ends_with("(ability)") || ["when ", "each ", "at each "].iter().any(|start| clause.starts_with(start))
    };
    let differing = old.iter().zip(&new).filter(|(old, new)| old != new);
    let changes: Vec<String> = differing
        .map(|(old, new)| uncapitalized(&with_differences(old, new).replace("Ready again", "is ready again")))
        .collect();
    let changes = match &changes[..] {
        [aim, rest @ ..] if aim.starts_with("aimed ") && rest.first().is_some_and(|next| next.starts_with("it ")) => {
            format!("{aim}, {}", listed(rest))
        }
        all => listed(all),
    };
    match old.iter().zip(&new).find(|(old, new)| old == new && is_heading(new)) {
        Some((_, heading)) if heading.ends_with("(ability)") => {
            let colon = if changes.starts_with("is ") { "" } else { ":" };
            format!("{}{colon} {changes}", heading.trim_end_matches(" (ability)"))
        }
        Some((_, heading)) => format!("{heading}, {changes}"),
        None => changes,
    }
}

fn uncapitalized(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}

/// The later clause, with each number that differs followed by what it was: "adds 5 (not 4) to each blow".
fn with_differences(before: &str, after: &str) -> String {
    let old: Vec<&str> = before.split(' ').collect();
    let new: Vec<&str> = after.split(' ').collect();
    if old.len() != new.len() {
        return after.into();
    }
    let word = |(old, new): (&&str, &&str)| match old != new && new.contains(|c: char| c.is_ascii_digit()) {
        true => {
            let number = new.trim_end_matches([')', ',', ':', '.']);
            let was = old.trim_matches(['(', ')', ',', ':', '.']);
            format!("{number} (not {was}){}", &new[number.len()..])
        }
        false => new.to_string(),
    };
    old.iter().zip(&new).map(word).collect::<Vec<_>>().join(" ")
}

impl Seen<'_> {
    fn add_as(&self, stats: &mut Stats, item: Entity, def: &ItemDef, level: i32, is_worn: bool) {
        let scope = self.scope_for(item).supposing_worn(is_worn);
        let active = def.features.iter().filter(|feature| feature.is_stat() && scope.all_hold(feature.when()));
        stats.add_item(def, is_worn, active.map(|feature| scope.resolve_at(level, feature)));
    }

    /// The changes if an item were put on in its first slot, and what would come off for it.
    pub fn change_if_worn(&self, item: &SeenItem) -> Option<(Changes, Vec<SeenItem>)> {
        self.change_if_worn_in(item, &item.apparent.first::<Wear>()?.slot)
    }

    pub fn change_if_worn_in(&self, item: &SeenItem, slot: &SlotId) -> Option<(Changes, Vec<SeenItem>)> {
        let world = self.world;
        let entity = self.visible_item(item.serial).filter(|_| !item.equipped)?;
        let displaced = displaced_by(world, world.player(), &item.apparent, slot);
        let mut before = Stats::default();
        let mut after = Stats::default();
        let level = item.level.unwrap_or(0);
        self.add_as(&mut after, entity, &item.apparent, level, true);
        if item.letter.is_some() {
            self.add_as(&mut before, entity, &item.apparent, level, false);
        }
        for &worn in &displaced {
            let level = world.item(worn).shown_level();
            self.add_as(&mut before, worn, apparent_def(world, worn), level, true);
            self.add_as(&mut after, worn, apparent_def(world, worn), level, false);
        }
        Some((changes(&before, &after), displaced.into_iter().map(|worn| self.seen_item(worn)).collect()))
    }

    /// An item as it would seem with one more level, if it grows.
    pub fn at_next_level(&self, item: &SeenItem) -> Option<ItemDef> {
        let entity = self.visible_item(item.serial)?;
        let level =
            Some(item.level.unwrap_or(0) + 1).filter(|&level| level <= MAX_ITEM_LEVEL && item.apparent.grows())?;
        let scope = self.scope_for(entity);
        let read = |variable: &Variable| match variable {
            Variable::Level => Some(level),
            _ => (!variable.is_of_other()).then(|| scope.read(variable)),
        };
        Some(item.apparent.for_copy(level, &[], &read))
    }

    /// What one more level would do to the stats of someone who wore it.
    pub fn change_if_upgraded(&self, item: &SeenItem) -> Changes {
        let Some((entity, next)) = self.visible_item(item.serial).zip(self.at_next_level(item)) else {
            return Vec::new();
        };
        let mut before = Stats::default();
        let mut after = Stats::default();
        let level = item.level.unwrap_or(0);
        self.add_as(&mut before, entity, &item.apparent, level, true);
        self.add_as(&mut after, entity, &next, level + 1, true);
        changes(&before, &after)
    }

    /// The nearest enemy in plain sight, or else the commonest sturdy kind at this depth.
    fn yardstick(&self) -> Option<Yardstick> {
        let world = self.world;
        let the = |def: &CreatureDef| if def.proper { def.name() } else { format!("the {}", def.name()) };
        let nearest = self.creatures().into_iter().find(|creature| creature.blows.is_some());
        if let Some(foe) = nearest.and_then(|creature| world.find(creature.serial)) {
            let stats = stats_of(world, foe);
            let hp = world.creature(foe).hp;
            return Some(Yardstick {
                name: the(world.species(foe)),
                hp,
                defense: stats.get(Stat::Defense),
                blow: stats.mean_blow(),
            });
        }
        let depth = world.level().depth.max(1);
        let presence = |def: &&Arc<CreatureDef>| i64::from(spawn_weight(&def.spawn, depth)) * i64::from(def.hp);
        let enemies = world.catalog().creatures.iter().filter(|def| !def.is_peaceful() && presence(def) > 0);
        let def = enemies.max_by_key(presence)?;
        let blow = def.power as f32 + def.damage.map_or(0.0, |dice| dice.mean());
        Some(Yardstick { name: the(def), hp: def.hp, defense: def.defense, blow })
    }

    /// "Kills the orc in 2 blows instead of 3", for each way in which going from `before` to `after` tells.
    fn outcomes(&self, before: &Changes, after: &Changes) -> Vec<(LineKind, String)> {
        let Some(foe) = self.yardstick() else { return Vec::new() };
        let own = stats_of(self.world, self.world.player());
        let with = |changes: &Changes, stat: Stat, now: f32| {
            now + changes.iter().find(|(changed, _)| *changed == stat).map_or(0.0, |&(_, by)| by)
        };
        let blows = |hp: f32, raw: f32, defense: f32| {
            let each = damage_after(raw.round() as i32, defense as i32);
            (each > 0).then(|| (hp / each as f32).ceil().max(1.0) as i32)
        };
        let to_kill = |changes| blows(foe.hp as f32, with(changes, Stat::Power, own.mean_blow()), foe.defense as f32);
        let to_die = |changes| {
            let [hp, defense] = [Stat::MaxHp, Stat::Defense].map(|stat| with(changes, stat, own.get(stat) as f32));
            blows(hp, foe.blow, defense)
        };
        let kind = |is_better| if is_better { LineKind::Better } else { LineKind::Worse };
        let differ = |(old, new): &(i32, i32)| old != new;
        let kills = to_kill(before)
            .zip(to_kill(after))
            .filter(differ)
            .map(|(old, new)| (kind(new < old), format!("kills {} in {new} blow(s) instead of {old}", foe.name)));
        let dies = to_die(before).zip(to_die(after)).filter(differ).map(|(old, new)| {
            (kind(new > old), format!("{} would need {new} blow(s) to kill you instead of {old}", foe.name))
        });
        kills.into_iter().chain(dies).map(|(kind, text)| (kind, agree_with_counts(&text))).collect()
    }

    pub(super) fn comparison(&self, item: &SeenItem) -> Vec<Line> {
        let Some((changes, displaced)) = self.change_if_worn(item) else { return Vec::new() };
        let displaced: Vec<String> = displaced.into_iter().map(|worn| worn.name).collect();
        let heading = format!("In place of your {}", listed(&displaced));
        let side = |kind: LineKind| {
            let is_on_side =
                |&&(stat, by): &&(Stat, f32)| ((by > 0.0) != (stat == Stat::Appetite)) == (kind == LineKind::Better);
            let parts: Vec<_> =
                changes.iter().filter(is_on_side).map(|(stat, by)| stat.describe_change(&format!("{by:+}"))).collect();
            // With nothing to come off, the lines for its features have said it all.
            (!parts.is_empty() && !displaced.is_empty()).then(|| line(kind, format!("{heading}: {}.", listed(&parts))))
        };
        let outcomes = self.outcomes(&Vec::new(), &changes).into_iter().map(|(kind, text)| line(kind, text + "."));
        [LineKind::Better, LineKind::Worse].into_iter().filter_map(side).chain(outcomes).collect()
    }

    pub(super) fn next_level_lines(&self, item: &SeenItem) -> Vec<Line> {
        let Some((entity, next)) = self.visible_item(item.serial).zip(self.at_next_level(item)) else {
            return Vec::new();
        };
        let level = item.level.unwrap_or(0);
        let scope = self.scope_for(entity);
        let difference = |(now, then): (&Feature, &Feature)| {
            let after = self.sentence(&next, then, "").filter(|_| now.grows() && !then.is_locked())?;
            let before = self.sentence(&item.apparent, &scope.resolve_at(level, now), "").unwrap_or_default();
            let change = match then {
                Feature::Ability(ability) if now.is_locked() => Some(format!("gains the ability “{}”", ability.name())),
                // Its own line says what it does from this level on.
                _ if now.is_locked() => None,
                _ => (before != after).then(|| what_differs(&before, &after)),
            };
            // A light's fuel and a use's charges have lines of their own, and so are in no sentence.
            let store = match (now, then) {
                (Feature::Consume(now), Feature::Consume(then)) if now.charges != then.charges => {
                    Some(format!("holds {} charges (not {})", then.charges, now.charges))
                }
                (Feature::Light(now), Feature::Light(then)) => now
                    .duration
                    .zip(then.duration)
                    .filter(|(now, then)| now != then)
                    .map(|(now, then)| format!("burns for {then} turns (not {now})")),
                _ => None,
            };
            Some(change.into_iter().chain(store))
        };
        let mut parts: Vec<String> =
            item.apparent.features.iter().zip(&next.features).filter_map(difference).flatten().collect();
        for counter in next.counters.iter().filter(|counter| !counter.name.is_empty()) {
            let [now, then] = [level, level + 1].map(|level| counter.max(level));
            parts.extend((now != then).then(|| format!("holds {then} {} (not {now})", counter.name)));
        }
        let if_worn = self.change_if_worn(item).map(|(changes, _)| changes).unwrap_or_default();
        let mut upgraded = self.change_if_upgraded(item);
        for &(stat, by) in &if_worn {
            match upgraded.iter_mut().find(|(changed, _)| *changed == stat) {
                Some((_, total)) => *total += by,
                None => upgraded.push((stat, by)),
            }
        }
        parts.extend(self.outcomes(&if_worn, &upgraded).into_iter().map(|(_, text)| text));
        let unlocks =
            item.apparent.features.iter().zip(&next.features).any(|(now, then)| now.is_locked() && !then.is_locked());
        if parts.is_empty() && !unlocks {
            parts.push("no change yet, though later levels bring one".into());
        }
        let sentences: Vec<String> = parts.iter().map(|part| capitalized(part) + ".").collect();
        let text = format!("At {:+}: {}", level + 1, sentences.join(" "));
        (!sentences.is_empty()).then(|| line(LineKind::Next, text)).into_iter().collect()
    }
}
