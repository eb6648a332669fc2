//! Ids that miss what they were meant to name.

use crate::content::{
    merge::{EntryGroup, EntryGroups, Report},
    schema::{Entry, ItemEntry, Text},
    sections::{AnySection, Rename, Sections},
};

/// Among shorter ids, such as `rat` and `bat`, one letter's difference is no sign of a typo.
const SHORTEST_SUSPECT: usize = 4;
/// Each new id is held against no more old ones than this, the base game's first.
const MOST_COMPARED: usize = 2000;

pub fn former_ids(section: &dyn AnySection, report: &mut Report) {
    for Rename { place, former, id } in section.renames() {
        if section.contains(former.as_str()) {
            let cause = format!("`{id}` says that it was `{former}`, but that still exists, so nothing is renamed");
            report.field(place, "was", cause);
        }
    }
}

/// A mistyped patch quietly makes a new entry.
pub fn near_misses(sections: &Sections, tags: &EntryGroups<ItemEntry>, report: &mut Report) {
    check(&sections.items, |entry| entry.name.as_ref(), report);
    check(tags, |entry| entry.name.as_ref(), report);
    check(&sections.creatures, |entry| entry.name.as_ref(), report);
    check(&sections.statuses, |entry| entry.name.as_ref(), report);
    check(&sections.terrain, |entry| entry.name.as_ref(), report);
    check(&sections.substances, |entry| entry.name.as_ref(), report);
    check(&sections.surges, |entry| entry.name.as_ref(), report);
    check(&sections.regions, |entry| entry.name.as_ref(), report);
    check(&sections.slots, |entry| entry.name.as_ref(), report);
    check(&sections.pools, |entry| entry.noun.as_ref(), report);
    check(&sections.affixes, |entry| entry.name.as_ref(), report);
    check(&sections.weather, |_| None, report);
    check(&sections.vaults, |_| None, report);
    check(&sections.sprites, |_| None, report);
    for group in sections.rules.list.iter().filter(|group| group.id != "game") {
        report.field(group.last_place(), "id", format!("the rules `{}` are never read; only `game` is", group.id));
    }
}

fn check<E: Entry>(groups: &EntryGroups<E>, name_of: fn(&E) -> Option<&Text>, report: &mut Report) {
    let tier_of = |group: &EntryGroup<E>| group.entries().next().map(|(place, _)| place.file.source.key.tier.clone());
    // Groups stand in the order first given, so those of earlier mods come before.
    let mut first_of_mod = 0;
    let compared: Vec<_> = groups.list.iter().take(MOST_COMPARED).map(|old| (letters_in(old.id), old)).collect();
    for (position, group) in groups.list.iter().enumerate() {
        if tier_of(group) != tier_of(&groups.list[first_of_mod]) {
            first_of_mod = position;
        }
        let Some((place, entry)) = group.entries().next() else { continue };
        // Whoever spells it the same way twice means it.
        let is_meant = name_of(entry).is_some_and(|name| name.0.to_lowercase().replace(' ', "_") == group.id);
        let letters = letters_in(group.id);
        // One slip loses a letter at most, and gains one at most. This spares nearly all of the comparing.
        let is_near = |own: u64| (own ^ letters).count_ones() <= 2;
        let mut older = compared[..first_of_mod.min(MOST_COMPARED)].iter().filter(|(own, _)| is_near(*own));
        if !is_meant && let Some((_, old)) = older.find(|(_, old)| is_one_typo_from(group.id, old.id)) {
            let cause =
                format!("`{}` makes a new entry in `{}`; did you mean to patch `{}`?", group.id, place.section, old.id);
            report.field(place, "id", cause);
        }
    }
}

/// As a set of bits, which some letters share.
fn letters_in(id: &str) -> u64 {
    id.chars().fold(0, |set, letter| set | 1 << (u32::from(letter.to_ascii_lowercase()) % 64))
}

pub fn is_one_typo_from(new: &str, old: &str) -> bool {
    let shares_an_end = new.bytes().next() == old.bytes().next() || new.bytes().last() == old.bytes().last();
    let is_numbered = || new.trim_end_matches(char::is_numeric) == old.trim_end_matches(char::is_numeric);
    new.eq_ignore_ascii_case(old)
        || (new.len().abs_diff(old.len()) <= 1
            && new.len().max(old.len()) >= SHORTEST_SUSPECT
            && shares_an_end
            && !is_numbered()
            && strsim::osa_distance(new, old) == 1)
}
