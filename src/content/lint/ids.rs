//! Ids that miss what they were meant to name.

use crate::content::{
    Entry, ItemEntry, Text,
    library::Sections,
    merge::{Report, Stack, Stacks},
};

/// Among shorter ids, such as `rat` and `bat`, one letter's difference is no sign of a slip.
const SHORTEST_SUSPECT: usize = 4;
/// Each new id is held against no more old ones than this, the base game's first.
const MOST_COMPARED: usize = 2000;

pub fn former_ids<E: Entry>(stacks: &Stacks<E>, report: &mut Report) {
    for stack in &stacks.list {
        for (place, former) in stack.former_ids().filter(|(_, former)| stacks.get(former.as_str()).is_some()) {
            report.field(
                place,
                "was",
                format!("`{}` says that it was `{former}`, but that still exists, so nothing is renamed", stack.id),
            );
        }
    }
}

/// A mistyped patch quietly makes a new entry.
pub fn near_misses(sections: &Sections, tags: &Stacks<ItemEntry>, report: &mut Report) {
    check(&sections.items, |entry| entry.name.as_ref(), report);
    check(tags, |entry| entry.name.as_ref(), report);
    check(&sections.creatures, |entry| entry.name.as_ref(), report);
    check(&sections.statuses, |entry| entry.name.as_ref(), report);
    check(&sections.terrain, |entry| entry.name.as_ref(), report);
    check(&sections.regions, |entry| entry.name.as_ref(), report);
    check(&sections.slots, |entry| entry.name.as_ref(), report);
    check(&sections.pools, |entry| entry.noun.as_ref(), report);
    check(&sections.weather, |_| None, report);
    check(&sections.vaults, |_| None, report);
    check(&sections.sprites, |_| None, report);
    for stack in sections.rules.list.iter().filter(|stack| stack.id != "game") {
        report.field(stack.last_place(), "id", format!("the rules `{}` are never read; only `game` is", stack.id));
    }
}

fn check<E: Entry>(stacks: &Stacks<E>, name_of: fn(&E) -> Option<&Text>, report: &mut Report) {
    let tier_of = |stack: &Stack<E>| stack.entries().next().map(|(place, _)| place.file.source.key.tier.clone());
    // Stacks stand in the order first given, so those of earlier mods come before.
    let mut first_of_mod = 0;
    for (position, stack) in stacks.list.iter().enumerate() {
        if tier_of(stack) != tier_of(&stacks.list[first_of_mod]) {
            first_of_mod = position;
        }
        let Some((place, entry)) = stack.entries().next() else { continue };
        // Whoever spells it the same way twice means it.
        let is_meant = name_of(entry).is_some_and(|name| name.0.to_lowercase().replace(' ', "_") == stack.id);
        let mut older = stacks.list[..first_of_mod].iter().take(MOST_COMPARED);
        if !is_meant && let Some(old) = older.find(|old| is_one_slip_from(stack.id, old.id)) {
            let cause =
                format!("`{}` makes a new entry in `{}`; did you mean to patch `{}`?", stack.id, place.section, old.id);
            report.field(place, "id", cause);
        }
    }
}

fn is_one_slip_from(new: &str, old: &str) -> bool {
    let shares_an_end = new.bytes().next() == old.bytes().next() || new.bytes().last() == old.bytes().last();
    let is_numbered = || new.trim_end_matches(char::is_numeric) == old.trim_end_matches(char::is_numeric);
    new.eq_ignore_ascii_case(old)
        || (new.len().abs_diff(old.len()) <= 1
            && new.len().max(old.len()) >= SHORTEST_SUSPECT
            && shares_an_end
            && !is_numbered()
            && strsim::osa_distance(new, old) == 1)
}
