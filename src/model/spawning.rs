//! Makes creatures and found items from their definitions.

use super::*;

/// A level holds no more creatures than this, however many are summoned.
pub const MAX_CREATURES: usize = 5000;
/// What is called up appears within this many steps or not at all, so that a crowd does not make each one dearer.
const CONJURING_STEPS: i32 = 10;

/// The item with this id, or one with this tag, by the spawn weights at a depth.
pub fn pick_item(catalog: &Catalog, what: &str, depth: i32, rng: &mut Rng) -> Option<Arc<ItemDef>> {
    let tagged = catalog.items.iter().filter(|def| def.is(what));
    let chosen = catalog
        .items
        .get(what)
        .or_else(|| rng.weighted(tagged.map(|def| (def, spawn_weight(&def.spawn, depth.max(1))))));
    chosen.cloned()
}

pub fn random_item(catalog: &Catalog, depth: i32, rng: &mut Rng) -> Option<Arc<ItemDef>> {
    rng.weighted(catalog.items.iter().map(|def| (def, spawn_weight(&def.spawn, depth.max(1))))).cloned()
}

pub fn random_species(catalog: &Catalog, depth: i32, rng: &mut Rng) -> Option<Arc<CreatureDef>> {
    rng.weighted(catalog.creatures.iter().map(|def| (def, spawn_weight(&def.spawn, depth)))).cloned()
}

/// An item as it is found: in its usual number, and perhaps cursed. It is nowhere yet.
pub fn make_found(world: &mut World, def: &ItemDef, rng: &mut Rng) -> Entity {
    let id = def.item_id();
    let count = if is_stackable(world, &id) { rng.roll(def.amount) } else { 1 };
    let cursed = i32::from(def.has::<Wear>() && rng.chance(def.curse_chance));
    make_item(world, Item { cursed, ..Item::new(id, count) })
}

/// `count` plain items, as one stack if they stack. They are nowhere yet.
pub fn make_plain(world: &mut World, id: &ItemId, count: i32) -> Vec<Entity> {
    let (stacks, each) = if is_stackable(world, id) { (1, count) } else { (count, 1) };
    (0..stacks).map(|_| make_item(world, Item::new(id.clone(), each))).collect()
}

pub fn enlist(world: &mut World, creature: Creature, cell: Cell, serial: Option<Serial>) -> Entity {
    let entity = world.spawn(creature).id();
    enrol(world, entity, serial);
    world.resource_mut::<Index>().creatures.push(entity);
    set_cell(world, entity, cell);
    let stats = bare_stats(world, entity);
    world.entity_mut(entity).insert(stats);
    entity
}

/// A creature with its gear, in the nearest free cell. The first one made is the player.
pub fn make_creature(world: &mut World, def: &CreatureDef, near: Cell, rng: &mut Rng) -> Option<Entity> {
    if world.creatures().len() >= MAX_CREATURES {
        return None;
    }
    let cell = Some(near).filter(|&cell| world.is_free(cell)).or_else(|| free_cell_near(world, near))?;
    let mind = Mind { post: cell, ..Mind::default() };
    Some(enlist(world, Creature { id: def.id.clone(), hp: def.hp, mind, ..Creature::default() }, cell, None)).inspect(
        |&creature| {
            outfit(world, creature, rng);
        },
    )
}

/// Gives a creature its gear and its stock.
pub fn outfit(world: &mut World, creature: Entity, rng: &mut Rng) {
    let (catalog, def, depth) = (world.catalog().clone(), world.species(creature).clone(), world.level().depth);
    for gear in &def.gear {
        for _ in 0..gear.count {
            if let Some(kind) =
                rng.chance(gear.chance).then(|| pick_item(&catalog, gear.item.as_str(), depth, rng)).flatten()
            {
                let count = if kind.money { rng.roll(kind.amount) } else { 1 };
                let item = make_item(world, Item::new(kind.item_id(), count));
                let item = give(world, item, creature);
                make_ready(world, creature, item);
            }
        }
    }
    for stock in &def.stock {
        let for_sale = |kind: &&Arc<ItemDef>| {
            kind.is(stock.tag.as_str())
                && kind.cost > 0
                && kind.portable
                && !kind.harmful
                && Standing::of_known(kind) != Standing::Legendary
        };
        // Traders lean toward what the first levels hold, but now and then have something from further down.
        let weighed = catalog
            .items
            .iter()
            .filter(for_sale)
            .map(|kind| (kind, 3 * spawn_weight(&kind.spawn, 2) + spawn_weight(&kind.spawn, 6)));
        for _ in 0..stock.count {
            if let Some(kind) = catalog.items.get(stock.tag.as_str()).or_else(|| rng.weighted(weighed.clone())) {
                let item = make_item(world, Item::new(kind.item_id(), 1));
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
    if wear_of(world, item, &def).is_some_and(|wear| displaced_by(world, creature, &def, &wear.slot).is_empty()) {
        // Only a full pack refuses here, and then the item simply stays in it.
        _ = put_on(world, creature, item);
    }
    if def.has::<Light>() && def.has::<OnOff>() {
        isolate(world, item);
        switch(world, item, true);
    }
}

/// Takes a creature out of the world, with all that it still holds.
pub fn remove_creature(world: &mut World, creature: Entity) {
    world.contents(creature).to_vec().into_iter().for_each(|item| discard(world, item));
    vacate(world, creature);
    let serial = world.serial(creature);
    let mut index = world.resource_mut::<Index>();
    index.serials.remove(&serial);
    index.creatures.retain(|&other| other != creature);
    world.despawn(creature);
}

/// A creature called up during play, already hunting. It has only what it wears and gives no experience, so there is
/// nothing to be gained by waiting for more.
pub fn conjure(world: &mut World, def: &CreatureDef, near: Cell) -> Option<Entity> {
    let mut rng = Rng::new(world.run().seed, "conjured", world.run().last_serial.into());
    let level = world.level();
    let fits = |&cell: &Cell| world.is_free(cell) && (cell == near || !level.terrain(cell).hazard);
    let cell = reachable_by(level, near, |cell| cell.steps_to(near) <= CONJURING_STEPS).find(fits)?;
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
