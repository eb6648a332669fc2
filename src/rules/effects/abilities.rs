//! Abilities, from items, statuses and a creature's own kind.

use super::{
    consuming::launch,
    on_items::spendable,
    usage::{Usage, check_aim, check_choice},
};
use crate::{
    content::{Ability, Condition, CounterId, Feature, FeatureData, ItemOrTag, Kind, Label, agree_with_counts},
    model::{
        Cell, Cost, Creatures, Cue, GameState, Items, Logging, Occasion, Outcome, QueuedEffects, Serial, Tone,
        creature_noun,
    },
    rules::{
        features::{Call, Scope, answering, ready_in, start_cooldown},
        identification::{apparent_def, display_name, name_one, reveal},
        inventory::{from_pack, isolate},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// An ability that a creature has, and what stands in the way of using it.
#[derive(Clone, Debug)]
pub struct Offer {
    pub ability: Ability,
    pub item: Option<Entity>,
    pub ready_in: i32,
    /// "while in darkness", for a condition that does not hold.
    pub unmet: Option<String>,
    /// "3 mana", for a price that cannot be paid.
    pub lacks: Option<String>,
    /// For one that burns items up, how often those that are carried would serve.
    pub uses_left: Option<i32>,
}

impl Offer {
    pub fn is_usable(&self) -> bool {
        self.ready_in == 0 && self.unmet.is_none() && self.lacks.is_none()
    }

    /// Why it cannot be used now.
    pub fn obstacle(&self) -> Option<String> {
        let waiting = (self.ready_in > 0).then(|| agree_with_counts(&format!("is ready in {} turn(s)", self.ready_in)));
        let unmet = self.unmet.as_ref().map(|unmet| format!("works only {unmet}"));
        let lacks = self.lacks.as_ref().map(|price| format!("needs {price}"));
        Some(format!("{} {}.", self.ability.name(), unmet.or(waiting).or(lacks)?))
    }
}

/// The item's own counter, or else the creature's.
fn purse(world: &World, creature: Entity, item: Option<Entity>, id: &CounterId) -> i32 {
    item.and_then(|item| world.item(item).counter(id)).or(world.creature(creature).counter(id)).unwrap_or(0)
}

fn offer(world: &World, creature: Entity, item: Option<Entity>, feature: &Feature) -> Option<Offer> {
    Ability::of(feature).filter(|_| !feature.is_locked())?;
    let scope = Scope::at_moment(world, item, Some(creature), Occasion::default());
    if feature.when().contains(&Condition::Worn) && !scope.holds(&Condition::Worn) {
        return None;
    }
    let level = item.map(|item| world.item(item)).map_or(0, |item| match world.is_player(creature) {
        true => item.shown_level(),
        false => item.quality().level,
    });
    let ability = Ability::of(&scope.resolve_at(level, feature))?.clone();
    let short = ability.spends.iter().find(|(id, price)| purse(world, creature, item, id) < *price);
    let held = |what: &ItemOrTag| spendable(world, creature, what).map(|item| world.item(item).count).sum::<i32>();
    let absent = ability.expends().into_iter().find(|&(what, count)| held(what) < count).map(|(what, count)| {
        let name = display_name(world.catalog(), Kind::ItemOrTag, what.as_str());
        if count == 1 { format!("one {name}") } else { format!("{count} × {name}") }
    });
    Some(Offer {
        item,
        ready_in: ready_in(world, creature, &ability.ability_id()),
        unmet: scope.first_unmet(ability.when.iter()),
        lacks: short.map(|(id, price)| format!("{price} {}", id.as_str().replace('_', " "))).or(absent),
        uses_left: ability.expends().into_iter().map(|(what, count)| held(what) / count).min(),
        ability,
    })
}

/// One for each id: the first that can be used, if any can. The player has only those that they know of.
pub fn abilities_of(world: &World, creature: Entity) -> Vec<Offer> {
    offers_among(world, creature, |_| true)
}

fn offers_among(world: &World, creature: Entity, is_wanted: impl Fn(&Ability) -> bool) -> Vec<Offer> {
    let is_player = world.is_player(creature);
    // A disguise may seem to have an ability that the item itself has not.
    let items =
        if is_player { world.contents(creature).to_vec() } else { answering(world, creature, Call::Ability).collect() };
    let mut offers: Vec<Offer> = Vec::new();
    let mut consider = |item: Option<Entity>, feature: &Feature| {
        if Ability::of(feature).is_some_and(&is_wanted)
            && let Some(new) = offer(world, creature, item, feature)
        {
            match offers.iter_mut().find(|earlier| earlier.ability.id == new.ability.id) {
                Some(earlier) if !earlier.is_usable() && new.is_usable() => *earlier = new,
                Some(_) => {}
                None => offers.push(new),
            }
        }
    };
    for item in items {
        let def = if is_player { apparent_def(world, item) } else { world.def(item) };
        def.features.iter().for_each(|feature| consider(Some(item), feature));
    }
    world.innate_features(creature).for_each(|feature| consider(None, feature));
    offers
}

pub fn use_ability(world: &mut World, id: &Label, at: Option<Cell>, on: Option<Serial>) -> Outcome {
    let player = world.player();
    let find = |world: &World| offers_among(world, player, |ability| ability.id.as_ref() == Some(id)).pop();
    let seeming = find(world).ok_or("You have no such ability.")?;
    if let Some(obstacle) = seeming.obstacle() {
        return Err(obstacle.into());
    }
    let Offer { ability, item, .. } = &seeming;
    let chosen = on.map(|serial| from_pack(world, serial)).transpose()?;
    check_choice(world, &ability.effects, *item, chosen)?;
    let name = ability.name();
    let usage =
        Usage { aiming: ability.aiming(), effects: &ability.effects, shatters: false, item: *item, name: &name };
    let at = check_aim(world, usage, at)?;
    world.tell(Tone::Plain, format!("You use \"{name}\"."));
    world.cue(Cue::Used);
    if let Some(item) = *item {
        reveal(world, item);
    }
    match find(world).filter(Offer::is_usable) {
        Some(real) => invoke(world, player, &real, at, chosen),
        None => world.tell(Tone::Plain, "Nothing happens."),
    }
    Ok(Cost::Turn)
}

/// Pays for an ability and queues it. That it can be used, and its aim, have been checked.
pub fn invoke(world: &mut World, user: Entity, offer: &Offer, at: Cell, chosen: Option<Entity>) {
    let Offer { ability, item, .. } = offer;
    for (id, price) in &ability.spends {
        let left = purse(world, user, *item, id) - price;
        match item.filter(|&item| world.item(item).counter(id).is_some()) {
            Some(item) => {
                isolate(world, item);
                world.item_mut(item).set_counter(id, left);
            }
            None => world.creature_mut(user).set_counter(id, left),
        }
    }
    start_cooldown(world, user, ability.ability_id(), ability.cooldown);
    let cause = match item {
        _ if !world.is_player(user) => creature_noun(world.species(user)),
        Some(item) => name_one(world, *item),
        None => ability.name(),
    };
    launch(
        world,
        user,
        ability.aiming(),
        QueuedEffects { item: *item, chosen, ..QueuedEffects::at(at, &ability.effects, cause) },
    );
}
