//! Putting things on and taking them off, and wear and tear.

use super::*;

/// How a kind is worn when its conditions hold.
pub fn wear_of<'a>(world: &World, item: Entity, def: &'a ItemDef) -> Option<&'a Wear> {
    def.all::<Wear>().find(|wear| would_hold(world, item, &wear.when, true))
}

/// The slots that an item fills when worn in `slot`.
pub fn slots_filled(catalog: &Catalog, def: &ItemDef, slot: &SlotId) -> Vec<SlotId> {
    let two_handed = def.all::<Wear>().any(|wear| wear.slot == *slot && wear.two_handed);
    let second = catalog.slots.get(slot.as_str()).and_then(|def| def.second_hand.clone()).filter(|_| two_handed);
    std::iter::once(slot.clone()).chain(second).collect()
}

pub fn slots_of(world: &World, worn: Entity) -> Vec<SlotId> {
    world.get::<InSlot>(worn).map_or(Vec::new(), |slot| slots_filled(world.catalog(), world.def(worn), &slot.0))
}

/// The one equip check: what would have to come off for `bearer` to wear a `def` in `slot`.
pub fn displaced_by(world: &World, bearer: Entity, def: &ItemDef, slot: &SlotId) -> Vec<Entity> {
    let mut displaced = Vec::new();
    for slot in slots_filled(world.catalog(), def, slot) {
        let places = world.catalog().slots.get(slot.as_str()).map_or(1, |def| def.count as usize);
        let mut there = world.worn(bearer);
        there.retain(|&worn| !displaced.contains(&worn) && slots_of(world, worn).contains(&slot));
        there.sort_by_key(|&worn| is_stuck(world, worn));
        displaced.extend(there.iter().take((there.len() + 1).saturating_sub(places)));
    }
    displaced
}

/// A curse binds only what the player wears.
pub fn is_stuck(world: &World, item: Entity) -> bool {
    world.item(item).cursed > 0 && world.get::<WornBy>(item).is_some_and(|by| world.is_player(by.0))
}

pub fn ensure_not_stuck(world: &World, item: Entity) -> Result<(), Refusal> {
    ensure(!is_stuck(world, item), || item_does(world, item, "is cursed, and will not come off."))
}

/// Puts on an item from the bearer's pack, and returns what came off for it.
pub fn put_on(world: &mut World, bearer: Entity, item: Entity) -> Result<Vec<Entity>, Refusal> {
    let def = world.def(item).clone();
    let wear = wear_of(world, item, &def).ok_or_else(|| match face(world, item).has::<Wear>() {
        true => format!("You cannot put on {} just now.", the(world, item)),
        false => format!("{} cannot be equipped.", the(world, item)),
    })?;
    let displaced = displaced_by(world, bearer, &def, &wear.slot);
    displaced.iter().try_for_each(|&worn| ensure_not_stuck(world, worn))?;
    ensure_room_to_isolate(world, item)?;
    displaced.iter().for_each(|&worn| take_off(world, worn));
    isolate(world, item);
    world.entity_mut(item).insert((WornBy(bearer), InSlot(wear.slot.clone())));
    if world.is_player(bearer) {
        world.item_mut(item).state.examined = true;
    }
    fire(world, item, Moment::Equip, None);
    Ok(displaced)
}

pub fn take_off(world: &mut World, item: Entity) {
    if world.is_worn(item) {
        // First, so that a trigger with `Worn` still holds.
        fire(world, item, Moment::Unequip, None);
        world.entity_mut(item).remove::<(WornBy, InSlot)>();
    }
}

/// Wears an item by one point. It warns when a quarter is left, and breaks at none.
pub fn wear_down(world: &mut World, item: Entity) {
    let Some(durability) = world.def(item).durability else { return };
    isolate(world, item);
    let left = {
        let state = &mut world.item_mut(item).into_inner().state;
        state.wear += 1;
        durability - state.wear
    };
    let mine = world.is_player(world.outermost(item));
    if left <= 0 {
        if is_witnessed(world, item) {
            world.tell_of(item, if mine { Tone::Bad } else { Tone::Plain }, item_does(world, item, "breaks!"));
        }
        world.resource_mut::<Jobs>().unsettled = true;
        fire_and_use_up(world, item, Moment::Break);
    } else if mine && left == (durability / 4).max(1) {
        world.tell_of(item, Tone::Warning, item_does(world, item, "is badly worn, and about to give way."));
    }
}

/// For each unit of weight above what can be carried.
pub const SPEED_LOST_A_WEIGHT: f32 = 2.0;
pub const SPEED_LOST_A_PENALTY: i32 = 5;

/// Adds the features of one carried item whose conditions pass `hold`.
pub fn add_item(stats: &mut Stats, def: &ItemDef, worn: bool, hold: impl Fn(&[Condition]) -> bool) {
    for feature in &def.features {
        match feature {
            Feature::Attack(attack) if !attack.thrown && hold(&attack.when) => {
                stats.add(Stat::Power, attack.power);
                stats.add(Stat::Hit, attack.hit);
                stats.dice.extend(attack.damage);
                if attack.range > stats.reach {
                    stats.reach = attack.range;
                    stats.shoots = !attack.reaches;
                }
            }
            Feature::Armor(armor) if hold(&armor.when) => stats.add(Stat::Defense, armor.bonus),
            Feature::Modifier(modifier) if hold(&modifier.when) => stats.add(modifier.stat, modifier.add),
            _ => {}
        }
    }
    if worn {
        stats.add(Stat::Speed, -SPEED_LOST_A_PENALTY * def.initiative_penalty);
    }
}
