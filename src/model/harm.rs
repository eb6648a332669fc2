//! Damage, healing and statuses.

use super::*;

/// `cause` is what the death screen says if it kills the player.
pub fn harm(world: &mut World, victim: Entity, amount: i32, by: Option<Entity>, cause: &str) {
    let is_player = world.is_player(victim);
    // Villagers are beyond harm, so that no stray blast can close a shop.
    if !world.is_alive(victim) || amount <= 0 || !(is_player || world.is_enemy(victim)) {
        return;
    }
    let at = world.cell(victim);
    world.creature_mut(victim).hp -= amount.min(CEILING);
    if is_witnessed(world, victim) {
        world.cue(Cue::Hurt { at, amount, is_player });
    }
    end_statuses(world, victim, |status| status.traits.contains(&Trait::Fragile));
    let by = by.filter(|&by| by != victim && world.is_alive(by));
    alert(world, victim, by.map_or(at, |by| world.cell(by)));
    if world.is_alive(victim) {
        if by.is_some() {
            fire_carried(world, victim, Moment::Struck, by);
        }
        return;
    }
    world.creature_mut(victim).hp = 0;
    if is_player {
        world.run_mut().ending.get_or_insert(Ending::Killed(cause.into()));
        world.resource_mut::<Jobs>().queue.clear();
        return world.tell(Tone::Bad, format!("You die, killed by {cause}."));
    }
    if is_witnessed(world, victim) {
        world.tell(Tone::Good, format!("{} dies.", who(world, victim)));
        world.cue(Cue::Died { at, color: world.species(victim).color });
    }
    if let Some(killer) = by {
        // Nothing helps or avenges the dead, but what they carry can still blow up.
        for item in world.contents(victim).to_vec() {
            fire_where(world, item, by, |trigger| {
                trigger.on == Moment::Struck && trigger.radius > 0 && !trigger.spares_user
            });
        }
        fire_carried(world, killer, Moment::Kill, Some(victim));
    }
}

/// Returns how much was restored.
pub fn heal(world: &mut World, creature: Entity, amount: i32) -> i32 {
    let healed = amount.min(world.stat(creature, Stat::MaxHp) - world.creature(creature).hp).max(0);
    if healed == 0 || !world.is_alive(creature) {
        return 0;
    }
    world.creature_mut(creature).hp += healed;
    if is_witnessed(world, creature) {
        world.cue(Cue::Healed { at: world.cell(creature), amount: healed });
    }
    healed
}

/// A second dose lasts as long as the longer of the two.
pub fn inflict(world: &mut World, creature: Entity, id: &StatusId, turns: i32) {
    let Some(status) = world.catalog().statuses.get(id.as_str()).cloned() else { return };
    if !world.is_alive(creature) || world.is_missing(creature) || world.species(creature).immune.contains(id) {
        return;
    }
    let statuses = &mut world.creature_mut(creature).into_inner().statuses;
    if let Some((_, left)) = statuses.iter_mut().find(|(has, _)| has == id) {
        *left = turns.max(*left);
        return;
    }
    statuses.push((id.clone(), turns));
    if is_witnessed(world, creature) {
        let tone = match (world.is_player(creature), status.harmful) {
            (false, _) => Tone::Plain,
            (true, true) => Tone::Bad,
            (true, false) => Tone::Good,
        };
        world.tell(tone, format!("{} {}.", who_does(world, creature, "are", "is"), status.name()));
    }
}

pub fn end_statuses(world: &mut World, creature: Entity, ends: impl Fn(&StatusDef) -> bool) {
    for status in world.statuses(creature).filter(|status| ends(status)).cloned().collect::<Vec<_>>() {
        world.creature_mut(creature).statuses.retain(|(id, _)| *id != status.id);
        if world.is_alive(creature) && world.run().ending.is_none() && clarity_of(world, creature) == Clarity::Clear {
            world.tell(Tone::Plain, format!("{} no longer {}.", who_does(world, creature, "are", "is"), status.name()));
        }
    }
}

/// Sets the terrain alight, if it can be. The cell must be on the level.
pub fn kindle(world: &mut World, cell: Cell) {
    let terrain = world.level().terrain(cell);
    if let Some(kindled) = terrain.kindled.clone().filter(|_| !terrain.beacon) {
        change_terrain(world, cell, &kindled);
    }
}

/// Fire reaches a cell: what can burn does, and whoever stands there catches.
pub fn ignite(world: &mut World, cell: Cell) {
    const TURNS_ALIGHT: i32 = 4;
    if !world.level().contains(cell) {
        return;
    }
    let terrain = world.level().terrain(cell).clone();
    kindle(world, cell);
    let can_burn = |&creature: &Entity| !terrain.wet && world.stat(creature, Stat::FireResist) < 100;
    if let Some((creature, burning)) = world.occupant(cell).filter(can_burn).zip(world.catalog().rules.burning.clone())
    {
        inflict(world, creature, &burning, TURNS_ALIGHT);
    }
}

/// Puts out the fire or brazier in a cell, and every light there that has a switch.
pub fn snuff(world: &mut World, cell: Cell) {
    if let Some(snuffed) = world.level().contains(cell).then(|| world.level().terrain(cell).snuffed.clone()).flatten() {
        change_terrain(world, cell, &snuffed);
    }
    let occupant = world.occupant(cell).filter(|&creature| !world.is_missing(creature));
    let carried = occupant.map_or(&[][..], |creature| world.contents(creature));
    for item in [world.pile(cell), carried].concat() {
        if world.def(item).has::<Light>() && world.item(item).is_on(world.def(item)) {
            put_out(world, item, "goes out");
        }
    }
    occupant
        .into_iter()
        .for_each(|creature| end_statuses(world, creature, |status| status.traits.contains(&Trait::Quenchable)));
}

/// `how` completes "The torch …".
pub fn put_out(world: &mut World, item: Entity, how: &str) {
    switch(world, item, false);
    if is_witnessed(world, item) {
        let tone = if world.is_player(world.outermost(item)) { Tone::Warning } else { Tone::Plain };
        world.tell_of(item, tone, item_does(world, item, &format!("{how}.")));
    }
}
