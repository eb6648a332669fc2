//! Makes creatures and loot from their definitions, and takes creatures out of the world.

mod quality;

pub use quality::roll_quality;

use crate::{
    content::{Catalog, CreatureDef, CreatureId, ItemDef, Light, OnOff, Wear, spawn_weight},
    model::{
        Cell, Creatures, GameState, Items, Logging, Loyalty, NameClass, Rng, Side, Tone, add_creature, alert,
        creature_noun, despawn, make_item, reachable_by,
    },
    rules::{
        equipment::{displaced_by, init_stats, put_on, wear_of},
        features::switch,
        inventory::{discard, give, is_stackable, isolate},
        lighting::{Clarity, clarity_of, is_witnessed, sight},
        movement::free_cell_near,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// A level holds no more creatures than this, however many are summoned.
pub const MAX_CREATURES: usize = 5000;
/// What is called up appears within this many steps or not at all, so that a crowd does not make each one dearer.
const SUMMONING_STEPS: i32 = 10;
/// The deepest level whose finds reach the traders.
const STOCK_DEPTH: i32 = 6;

/// The item with this id, or one with this tag, by the spawn weights at a depth.
pub fn pick_item(catalog: &Catalog, what: &str, depth: i32, rng: &mut Rng) -> Option<Arc<ItemDef>> {
    let tagged = catalog.items.iter().filter(|def| def.is(what));
    let weighed = || Vec::from_iter(tagged.map(|def| (def, spawn_weight(&def.spawn, depth.max(1)))));
    let chosen = catalog.items.get(what).or_else(|| rng.weighted(weighed().into_iter()));
    chosen.cloned()
}

pub fn random_item(catalog: &Catalog, depth: i32, rng: &mut Rng) -> Option<Arc<ItemDef>> {
    rng.weighted(catalog.items.iter().map(|def| (def, spawn_weight(&def.spawn, depth.max(1))))).cloned()
}

pub fn random_species(catalog: &Catalog, depth: i32, rng: &mut Rng) -> Option<Arc<CreatureDef>> {
    rng.weighted(catalog.creatures.iter().map(|def| (def, spawn_weight(&def.spawn, depth)))).cloned()
}

/// An item as it is found: in its usual number, and perhaps cursed, upgraded or with an affix. It is nowhere yet.
pub fn make_loot(world: &mut World, def: &ItemDef, depth: i32, rng: &mut Rng) -> Entity {
    let id = def.item_id();
    let count = if is_stackable(world, &id) { rng.roll(def.amount) } else { 1 };
    let cursed = i32::from(def.has::<Wear>() && rng.chance(def.curse_chance));
    let item = make_item(world, id, count);
    world.item_mut(item).cursed = cursed;
    roll_quality(world, item, depth, rng);
    item
}

/// A creature with its gear, in the nearest free cell.
pub fn make_creature(world: &mut World, def: &CreatureDef, near: Cell, rng: &mut Rng) -> Option<Entity> {
    if world.creatures().len() >= MAX_CREATURES {
        return None;
    }
    let cell = Some(near).filter(|&cell| world.is_free(cell)).or_else(|| free_cell_near(world, near))?;
    let creature = add_creature(world, def.id.clone(), cell, None);
    world.creature_mut(creature).mind.post = cell;
    init_stats(world, creature);
    outfit(world, creature, rng);
    Some(creature)
}

/// Gives a creature its gear and its stock.
pub fn outfit(world: &mut World, creature: Entity, rng: &mut Rng) {
    let catalog = world.catalog().clone();
    let def = world.species(creature).clone();
    let depth = world.level().depth;
    let calling = world.creature(creature).training.calling.as_ref().and_then(|id| catalog.callings.get(id.as_str()));
    for gear in calling.and_then(|calling| calling.gear.as_ref()).unwrap_or(&def.gear) {
        for _ in 0..gear.count {
            if let Some(kind) =
                rng.chance(gear.chance).then(|| pick_item(&catalog, gear.item.as_str(), depth, rng)).flatten()
            {
                let count = if kind.money { rng.roll(kind.amount) } else { 1 };
                let item = make_item(world, kind.item_id(), count);
                let item = give(world, item, creature);
                make_ready(world, creature, item);
            }
        }
    }
    stock_up(world, creature, rng);
}

pub fn stock_up(world: &mut World, creature: Entity, rng: &mut Rng) {
    let catalog = world.catalog().clone();
    let def = world.species(creature).clone();
    for stock in &def.stock {
        let for_sale = |kind: &&Arc<ItemDef>| {
            kind.is(stock.tag.as_str())
                && kind.cost > 0
                && kind.portable
                && (def.sells_unidentified || !kind.harmful)
                && NameClass::of_known(kind) != NameClass::Legendary
        };
        // Traders lean toward what the first levels hold, but now and then have something from further down.
        let lean = if def.sells_unidentified { 0 } else { 3 };
        let weighed = catalog
            .items
            .iter()
            .filter(for_sale)
            .map(|kind| (kind, lean * spawn_weight(&kind.spawn, 2) + spawn_weight(&kind.spawn, STOCK_DEPTH)));
        for _ in 0..stock.count {
            if let Some(kind) = catalog.items.get(stock.tag.as_str()).or_else(|| rng.weighted(weighed.clone())) {
                let item = match def.sells_unidentified {
                    true => make_loot(world, kind, STOCK_DEPTH, rng),
                    false => make_item(world, kind.item_id(), 1),
                };
                give(world, item, creature);
            }
        }
    }
}

/// Wears an item if its slot is free, and lights it if it is a light.
pub fn make_ready(world: &mut World, creature: Entity, item: Entity) {
    let def = world.def(item).clone();
    if world.bearer(item) != Some(creature) || world.is_worn(item) || world.is_trader(creature) {
        return;
    }
    let is_player = world.is_player(creature);
    if wear_of(world, item, &def).is_some_and(|wear| displaced_by(world, creature, &def, &wear.slot).is_empty()) {
        // Only a full pack refuses here, and then the item simply stays in it.
        _ = put_on(world, creature, item);
        world.item_mut(item).is_revealed |= is_player;
    }
    if def.has::<Light>() && def.has::<OnOff>() {
        isolate(world, item);
        switch(world, item, true);
    }
}

/// Takes a creature out of the world, with all that it still holds.
pub fn remove_creature(world: &mut World, creature: Entity) {
    for item in world.contents(creature).to_vec() {
        discard(world, item);
    }
    despawn(world, creature);
}

/// A creature called up during play, already hunting. It has only what it wears and gives no experience, so there is
/// nothing to be gained by waiting for more.
pub fn spawn_summoned(world: &mut World, def: &CreatureDef, near: Cell) -> Option<Entity> {
    let mut rng = Rng::new(world.run().seed, "conjured", world.run().last_serial.into());
    let level = world.level();
    let fits = |&cell: &Cell| world.is_free(cell) && (cell == near || !level.terrain(cell).hazard);
    let cell = reachable_by(level, near, |cell| cell.steps_to(near) <= SUMMONING_STEPS).find(fits)?;
    let creature = make_creature(world, def, cell, &mut rng)?;
    for item in world.contents(creature).to_vec() {
        if !world.is_worn(item) {
            discard(world, item);
        }
    }
    world.creature_mut(creature).conjured = true;
    alert(world, creature, world.cell(world.player()));
    Some(creature)
}

pub fn summon(world: &mut World, species: &CreatureId, near: Cell, loyalty: Loyalty) -> Option<Entity> {
    let def = world.catalog().creature(species).clone();
    if world.creatures().len() >= MAX_CREATURES {
        world.tell_once(format!("Nothing more can be summoned: a level holds at most {MAX_CREATURES} creatures."));
        return None;
    }
    let Some(creature) = spawn_summoned(world, &def, near) else {
        if sight(world).shows(near) {
            world.tell_once("There is no room nearby for what is summoned.");
        }
        return None;
    };
    let is_ally = loyalty.side == Side::Ally;
    world.creature_mut(creature).loyalty = loyalty;
    let name = creature_noun(world.species(creature));
    match clarity_of(world, creature) {
        _ if !is_witnessed(world, creature) => {}
        _ if is_ally => world.tell(Tone::Good, format!("{name} appears, to fight for you.")),
        Clarity::Clear => world.tell(Tone::Warning, format!("{name} appears.")),
        _ => world.tell(Tone::Warning, "Something appears."),
    }
    Some(creature)
}
