//! Effects that make creatures, or change what they are and whose side they are on.

use crate::{
    content::{CreatureId, ItemOrTag, Stat, spawn_weight},
    model::{
        Alertness, Boosts, Cell, Charm, Counters, Creature, Creatures, GameState, Items, Logging, Lookup, Loyalty,
        Side, Statuses, Tone, alert, boost, creature_noun, is_goal, is_needed, rng_streams, state_mut, state_of,
    },
    rules::{
        combat::dismiss,
        equipment::{health_share, init_stats, stat_of, stats_of},
        identification::{name_stack, tell_of},
        inventory::{
            at_fingertips, convert_to_gold, discard, give, has_free_place, pile_at, set_passed_over, split, use_up,
        },
        lighting::{Clarity, clarity_of, is_witnessed, who, who_does},
        spawning::summon,
        statuses::end_statuses,
    },
};
use bevy::ecs::prelude::{DetectChangesMut, Entity, World};

/// `Ally`, `Clone` and `Raise` make nothing on a level that has this many summoned creatures.
const MAX_SUMMONED: usize = 64;
const LIFETIME_OF_A_DOUBLE: i32 = 40;

/// With no user, it is the player's.
fn side_of(world: &World, user: Option<Entity>) -> Side {
    let side = user.and_then(|user| world.part::<Creature>(user)).map(Creature::allegiance);
    side.filter(|&side| side != Side::Neutral).unwrap_or(Side::Ally)
}

fn tell_if_seen(world: &mut World, creature: Entity, you_form: &str, other_form: &str) {
    if is_witnessed(world, creature) {
        world.tell(Tone::Plain, who_does(world, creature, you_form, other_form));
    }
}

/// Says so if it cannot.
fn can_be_swayed(world: &mut World, creature: Entity) -> bool {
    let can = !world.species(creature).steadfast && world.creature(creature).side() != Side::Neutral;
    if !can {
        tell_if_seen(world, creature, "are unmoved.", "is unmoved.");
    }
    can
}

/// With no user, the player is charmed by nobody, and anyone else by the player.
pub fn charm(world: &mut World, creature: Entity, user: Option<Entity>, turns: i32) {
    let side = side_of(world, user);
    let by = world.serial(user.unwrap_or_else(|| world.player()));
    let earlier = world.creature(creature).loyalty.charm.filter(|charm| charm.side == side);
    if (world.creature(creature).allegiance() == side && earlier.is_none()) || !can_be_swayed(world, creature) {
        return;
    }
    tell_if_seen(world, creature, "are charmed.", "is charmed.");
    let mut body = world.creature_mut(creature);
    body.loyalty.charm = Some(Charm { side, by, turns: earlier.map_or(turns, |charm| charm.turns.max(turns)) });
    body.loyalty.discord = 0;
    body.mind.has_stolen = false;
    body.mind.mood = Alertness::Hunting;
}

pub fn sow_discord(world: &mut World, creature: Entity, turns: i32) {
    if !world.is_player(creature) && can_be_swayed(world, creature) {
        tell_if_seen(world, creature, "", "turns on everyone.");
        let mut body = world.creature_mut(creature);
        body.loyalty.discord = body.loyalty.discord.max(turns);
        body.mind.mood = Alertness::Hunting;
    }
}

pub fn dispel(world: &mut World, creature: Entity) {
    end_statuses(world, creature, |_| true);
    let loyalty = &mut world.creature_mut(creature).into_inner().loyalty;
    loyalty.charm = None;
    loyalty.discord = 0;
    if loyalty.lifetime.is_some() {
        dismiss(world, creature);
    }
}

pub fn banish(world: &mut World, creature: Entity) {
    if !world.is_player(creature) && can_be_swayed(world, creature) {
        dismiss(world, creature);
    }
}

pub fn polymorph(world: &mut World, creature: Entity) {
    if world.is_player(creature) || !can_be_swayed(world, creature) {
        return;
    }
    let catalog = world.catalog().clone();
    let depth = world.level().depth.max(1);
    let own = world.creature(creature).id.clone();
    let others = catalog.creatures.iter().filter(|def| def.id != own && !def.is_peaceful() && !def.steadfast);
    let weighed = others.map(|def| (def, spawn_weight(&def.spawn, depth)));
    let Some(species) = rng_streams(world).effects.weighted(weighed) else { return };
    if clarity_of(world, creature) == Clarity::Clear {
        world.tell(Tone::Plain, format!("{} turns into {}.", who(world, creature), creature_noun(species)));
    }
    let share = health_share(world, creature);
    let mut body = world.creature_mut(creature);
    body.set_kind(species.id.clone(), &catalog);
    body.counters = Counters::default();
    body.hp = ((species.hp as f32 * share).ceil() as i32).clamp(1, species.hp);
    // Its stats and its light follow from these.
    *state_mut::<Boosts>(world, creature) = Boosts::default();
    state_mut::<Statuses>(world, creature).set_changed();
    init_stats(world, creature);
}

fn conjure(world: &mut World, species: &CreatureId, near: Cell, loyalty: Loyalty) -> Option<Entity> {
    let summoned = world.creatures().iter().filter(|&&other| world.is_alive(other) && world.creature(other).conjured);
    if summoned.count() >= MAX_SUMMONED {
        world.tell_once(format!("Nothing more answers: a level holds at most {MAX_SUMMONED} summoned creatures."));
        return None;
    }
    summon(world, species, near, loyalty)
}

/// It is hostile to the player, unless one of the player's allies has called it.
pub fn summon_hunter(world: &mut World, species: &CreatureId, near: Cell, user: Option<Entity>) -> Option<Entity> {
    let caller = user.map(|user| world.creature(user)).filter(|caller| caller.is_companion());
    let loyalty = caller.map_or_else(Loyalty::default, |caller| caller.loyalty.clone());
    summon(world, species, near, loyalty)
}

pub fn call_ally(
    world: &mut World,
    species: &CreatureId,
    near: Cell,
    user: Option<Entity>,
    turns: i32,
) -> Option<Entity> {
    let loyalty = Loyalty { side: side_of(world, user), lifetime: Some(turns), ..Loyalty::default() };
    conjure(world, species, near, loyalty)
}

pub fn raise(
    world: &mut World,
    cells: &[Cell],
    what: &ItemOrTag,
    species: &CreatureId,
    user: Option<Entity>,
    turns: i32,
) -> Option<Entity> {
    let lying = cells.iter().flat_map(|&cell| pile_at(world, cell)).copied();
    let fitting = lying.filter(|&item| world.def(item).is(what.as_str()) && !is_needed(world, item));
    let remains = fitting.min_by_key(|&item| world.serial(item))?;
    call_ally(world, species, world.cell(remains), user, turns).inspect(|_| use_up(world, remains, 1))
}

pub fn clone(world: &mut World, original: Entity) -> Option<Entity> {
    match world.is_player(original) {
        true => mirror(world, original, None, LIFETIME_OF_A_DOUBLE),
        false => copy(world, original, world.creature(original).loyalty.clone()),
    }
}

pub fn mirror(world: &mut World, original: Entity, user: Option<Entity>, turns: i32) -> Option<Entity> {
    copy(world, original, Loyalty { side: side_of(world, user), lifetime: Some(turns), ..Loyalty::default() })
}

/// A copy of one that has just been slain has its full health.
fn copy(world: &mut World, original: Entity, loyalty: Loyalty) -> Option<Entity> {
    if !can_be_swayed(world, original) {
        return None;
    }
    let body = world.creature(original).clone();
    let hp = if body.hp > 0 { body.hp } else { stat_of(world, original, Stat::MaxHp) };
    let stays_still = body.mind.still && loyalty == body.loyalty;
    let copy = conjure(world, &body.id, world.cell(original), loyalty)?;
    for item in world.contents(copy).to_vec() {
        discard(world, item);
    }
    *state_mut::<Boosts>(world, copy) = state_of::<Boosts>(world, original).clone();
    init_stats(world, copy);
    // It has no gear to drop, and makes up for that in itself.
    let blow = stats_of(world, original).mean_blow() - stats_of(world, copy).mean_blow();
    boost(world, copy, Stat::Power, blow as i32);
    for stat in [Stat::Defense, Stat::MaxHp] {
        boost(world, copy, stat, stat_of(world, original, stat) - stat_of(world, copy, stat));
    }
    init_stats(world, copy);
    let mut twin = world.creature_mut(copy);
    twin.hp = hp;
    twin.counters = body.counters;
    twin.mind.still = stays_still;
    Some(copy)
}

/// Takes one loose thing, and says whether there was any. A villager's goods are not to be had.
pub fn steal(world: &mut World, thief: Entity, victim: Entity) -> bool {
    let has_room = world.is_player(thief) || has_free_place(world, thief);
    if thief == victim || !has_room || world.creature(victim).side() == Side::Neutral {
        return false;
    }
    let is_loose = |&item: &Entity| !world.is_worn(item) && world.contents(item).is_empty() && !is_goal(world, item);
    let loose: Vec<Entity> = at_fingertips(world, victim).into_iter().filter(is_loose).collect();
    let Some(&item) = rng_streams(world).creatures.pick(&loose) else { return false };
    let count = if world.def(item).money { world.item(item).count } else { 1 };
    let stolen = split(world, item, count);
    if is_witnessed(world, thief) || is_witnessed(world, victim) {
        let tone = if world.is_player(victim) { Tone::Bad } else { Tone::Plain };
        let news = format!("{} {}!", who_does(world, thief, "steal", "steals"), name_stack(world, stolen));
        tell_of(world, stolen, tone, news);
    }
    set_passed_over(world, stolen, false);
    if !(world.is_player(thief) && convert_to_gold(world, stolen)) {
        give(world, stolen, thief);
    }
    alert(world, victim, world.cell(thief));
    true
}
