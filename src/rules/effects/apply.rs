//! What each effect means.

use super::{consuming::MAGIC_BOLT, on_items};
use crate::{
    content::{Dice, Effect, ItemId, Moment, Trigger},
    model::{
        Cell, Creature, Creatures, Cue, EffectQueue, GameState, Items, Logging, MAX_COUNTER, MAX_STACK, QueuedEffects,
        Tone, alert, boost, enqueue, make_item, rng_streams, state_mut,
    },
    rules::{
        aiming::Coverage,
        combat::{Damage, DamageKind, DamageReport, deal_damage, heal},
        elements::{ignite, snuff},
        equipment::{add_wear, wear_down},
        features::{spend_charges, triggers},
        identification::{identify, sense_magic},
        inventory::{convert_to_gold, hand_over, isolate, pack_letter, pile_by_kind, prefer_letter, restack, use_up},
        lighting::{Fuel, sight},
        movement,
        spawning::summon,
        statuses::{add_status, end_statuses},
        terrain::{cover, dig},
        weather::call_weather,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Effects make no more items on a level that has this many stacks, or items that make items would fill the memory.
const MAX_ITEMS: usize = 5000;
/// Blasts set off no more of what lies about while this many effects are waiting.
const MAX_WAITING: usize = 10_000;

/// Queued effects that are being carried out.
struct Resolution {
    queued: QueuedEffects,
    cells: Vec<Cell>,
    creatures: Vec<Entity>,
    /// Whether the item may be used up, so that what is created waits to take the item's place.
    may_use_up: bool,
    leftovers: Vec<ItemId>,
}

pub fn carry_out(world: &mut World, mut queued: QueuedEffects) {
    queued.item = queued.item.filter(|&item| world.is_item(item));
    if queued.needs_item && queued.item.is_none() {
        return;
    }
    queued.user = queued.user.filter(|&user| world.get::<Creature>(user).is_some());
    queued.cell =
        queued.target.filter(|&target| world.is_alive(target)).map_or(queued.cell, |target| world.cell(target));
    let coverage = Coverage::of(&queued);
    let cells = if world.level().contains(queued.cell) { coverage.cells(&world.level().opaque) } else { Vec::new() };
    let is_spared =
        |creature: Entity| (queued.spares_user && Some(creature) == queued.user) || world.is_missing(creature);
    let creatures =
        cells.iter().filter_map(|&cell| world.occupant(cell)).filter(|&creature| !is_spared(creature)).collect();
    let shown: Vec<Cell> =
        cells.iter().copied().filter(|&cell| sight(world).has_line_to(cell) && world.level().is_open(cell)).collect();
    let is_silent = queued.effects.iter().all(|effect| matches!(effect, Effect::Alarm | Effect::Message(_)));
    if queued.radius > 0 && !shown.is_empty() && !is_silent {
        world.cue(Cue::Blast { centre: queued.cell, cells: shown, color: queued.color.unwrap_or(MAGIC_BOLT) });
    }
    let effects = std::mem::take(&mut queued.effects);
    let letter = queued.item.and_then(|item| pack_letter(world, item));
    let receiver = receiver(world, &queued);
    let may_use_up = queued.spend || effects.contains(&Effect::Destroy);
    let mut work = Resolution { queued, cells, creatures, may_use_up, leftovers: Vec::new() };
    for effect in &effects {
        work.apply(world, effect);
        if world.run().is_over() {
            return;
        }
    }
    match work.queued.item.filter(|&item| world.is_item(item)) {
        Some(item) if work.queued.spend => use_up(world, item, 1),
        Some(item) if work.queued.wears => wear_down(world, item),
        Some(item) if effects.iter().any(|effect| matches!(effect, Effect::Transform(_))) => restack(world, item),
        _ => {}
    }
    for id in &work.leftovers {
        create(world, id, letter, receiver, work.queued.cell);
    }
}

/// Who is handed what is created. What comes of something loose on the floor stays there.
fn receiver(world: &World, queued: &QueuedEffects) -> Option<Entity> {
    let is_loose = |item: Entity| world.is_item(item) && world.parent(item).is_none() && world.def(item).portable;
    queued.user.filter(|_| !queued.item.is_some_and(is_loose))
}

fn create(world: &mut World, id: &ItemId, letter: Option<char>, receiver: Option<Entity>, cell: Cell) {
    if world.item_count() >= MAX_ITEMS {
        return world
            .tell_once(format!("Nothing more can be created: a level holds at most {MAX_ITEMS} stacks of items."));
    }
    let made = make_item(world, id.clone(), 1);
    prefer_letter(world, made, letter);
    let receiver = receiver.filter(|&receiver| world.is_alive(receiver));
    if !(receiver.is_some_and(|receiver| world.is_player(receiver)) && convert_to_gold(world, made)) {
        hand_over(world, made, receiver, cell);
    }
}

/// Whether an effect does nothing without a creature to land on.
pub fn needs_creature(effect: &Effect) -> bool {
    matches!(
        effect,
        Effect::Heal(_)
            | Effect::Damage(_)
            | Effect::Burn(_)
            | Effect::Drain(_)
            | Effect::Status(..)
            | Effect::Cure(_)
            | Effect::Teleport
            | Effect::Push(_)
            | Effect::Swap
            | Effect::Message(_)
    )
}

impl Resolution {
    fn apply(&mut self, world: &mut World, effect: &Effect) {
        let QueuedEffects { user, cell, .. } = self.queued;
        let user = user.filter(|&user| world.is_alive(user));
        // Knowledge, maps and gold are the player's alone.
        let for_player = user.or(self.queued.target).is_some_and(|creature| world.is_player(creature));
        let roll = |world: &mut World, dice: &Dice| rng_streams(world).effects.roll(*dice);
        match effect {
            Effect::Heal(dice) => self.each(world, |world, creature| {
                let amount = roll(world, dice);
                let healed = heal(world, creature, amount);
                if healed > 0 && world.is_player(creature) && self.queued.spend {
                    world.tell(Tone::Good, format!("You recover {healed} health."));
                }
            }),
            Effect::Damage(dice) => _ = self.hurt(world, dice, DamageKind::Direct),
            Effect::Burn(dice) => _ = self.hurt(world, dice, DamageKind::Fire),
            Effect::Drain(dice) => {
                let drained = self.hurt(world, dice, DamageKind::Direct);
                if let Some(user) = user {
                    heal(world, user, drained);
                }
            }
            Effect::Status(status, turns) => {
                self.each(world, |world, creature| add_status(world, creature, status, turns.0))
            }
            Effect::Cure(cured) => {
                self.each(world, |world, creature| end_statuses(world, creature, |status| status.id == *cured))
            }
            Effect::Feed(turns) if self.creatures.contains(&world.player()) => {
                let fed = (world.run().fed + turns.0 * 100).clamp(0, world.catalog().rules.stomach * 100);
                world.run_mut().fed = fed;
            }
            Effect::Boost(stat, add) => self.each(world, |world, creature| boost(world, creature, *stat, add.0)),
            Effect::Teleport => self.each(world, movement::teleport),
            Effect::Push(cells) => {
                let from = user.filter(|_| self.queued.radius == 0).map_or(cell, |user| world.cell(user));
                self.each(world, |world, creature| movement::push(world, creature, from, cells.0));
            }
            Effect::Swap => {
                if let Some((user, &other)) =
                    user.zip(self.creatures.iter().find(|&&other| Some(other) != user && world.is_alive(other)))
                {
                    movement::swap(world, user, other);
                }
            }
            Effect::RemoveCurse => self.each(world, on_items::lift_curses),
            Effect::OnPack(effects) => self.each(world, |world, creature| {
                for item in world.contents(creature).to_vec().into_iter().filter(|&item| Some(item) != self.queued.item)
                {
                    let queued = QueuedEffects {
                        item: Some(item),
                        needs_item: true,
                        whole_stack: true,
                        user,
                        ..QueuedEffects::on(world, creature, effects, &self.queued.cause)
                    };
                    enqueue(world, queued);
                }
            }),

            Effect::Ignite => self.each_cell(world, ignite),
            Effect::Snuff => self.each_cell(world, snuff),
            Effect::Cover(terrain) => {
                for &cell in &self.cells {
                    cover(world, cell, terrain);
                }
            }
            // It alone goes into the wall that it is aimed at.
            Effect::Dig => {
                let area = Coverage::of(&self.queued).into_wall();
                dig(world, &area.cells(&world.level().opaque), user, area.centre);
            }
            Effect::Alarm => {
                let hearers =
                    world.creatures().iter().filter(|&&other| world.cell(other).is_within(self.queued.radius, cell));
                for other in hearers.copied().collect::<Vec<_>>() {
                    alert(world, other, cell);
                }
            }

            Effect::MapLevel if for_player => {
                world.level_mut().chart();
                world.tell(Tone::Good, "The shape of this place forms in your mind.");
            }
            Effect::TownPortal if for_player => movement::town_portal(world),
            Effect::Identify if for_player => identify(world, self.queued.chosen, self.queued.item),
            Effect::SenseMagic if for_player => sense_magic(world),
            Effect::Gold(dice) if for_player => {
                let amount = roll(world, dice);
                world.run_mut().earn(amount.into());
                world.tell(Tone::Good, format!("You gain {amount} gold."));
            }
            Effect::Feed(_)
            | Effect::MapLevel
            | Effect::TownPortal
            | Effect::Identify
            | Effect::SenseMagic
            | Effect::Gold(_) => {}
            Effect::Blink => {
                if let Some(user) = user {
                    movement::blink(world, user, cell);
                }
            }
            Effect::Summon(species) => summon(world, species, cell),
            Effect::CallWeather(weather, turns) => call_weather(world, weather, Some(turns.0)),
            Effect::Create(id) if self.may_use_up => self.leftovers.push(id.clone()),
            Effect::Create(id) => create(world, id, None, receiver(world, &self.queued), cell),
            Effect::Message(text) if for_player || sight(world).shows(cell) => world.tell(Tone::Plain, &*text.0),
            Effect::Message(_) => {}
            Effect::OnUser(effects) => {
                if let Some(user) = user {
                    carry_out(
                        world,
                        QueuedEffects {
                            user: Some(user),
                            item: self.queued.item,
                            ..QueuedEffects::on(world, user, effects, &self.queued.cause)
                        },
                    );
                }
            }

            Effect::TurnOn => self.on_item(world, |world, item| on_items::turn(world, item, true)),
            Effect::TurnOff => self.on_item(world, |world, item| on_items::turn(world, item, false)),
            Effect::Refuel(turns) => self.on_item(world, |world, item| state_mut::<Fuel>(world, item).refill(turns.0)),
            Effect::Repair(points) => self.on_item(world, |world, item| add_wear(world, item, -points.0)),
            Effect::Recharge(charges) => {
                self.on_item(world, |world, item| spend_charges(world, item, -charges.0));
            }
            Effect::Transform(id) => {
                self.queued.spend = false;
                self.on_item(world, |world, item| on_items::transform(world, item, id));
            }
            Effect::Destroy => {
                if let Some(item) = self.queued.item.take().filter(|&item| on_items::can_be_destroyed(world, item)) {
                    on_items::destroy(world, item, if self.queued.whole_stack { MAX_STACK } else { 1 });
                }
            }
        }
    }

    fn each(&self, world: &mut World, mut act: impl FnMut(&mut World, Entity)) {
        for &creature in &self.creatures {
            if world.is_alive(creature) && !world.run().is_over() {
                act(world, creature);
            }
        }
    }

    fn each_cell(&self, world: &mut World, act: fn(&mut World, Cell)) {
        let spared = self.queued.user.filter(|_| self.queued.spares_user).map(|user| world.cell(user));
        for &cell in self.cells.iter().filter(|&&cell| Some(cell) != spared) {
            act(world, cell);
        }
    }

    fn on_item(&self, world: &mut World, act: impl FnOnce(&mut World, Entity)) {
        if let Some(item) = self.queued.item.filter(|&item| world.is_item(item)) {
            if !self.queued.whole_stack {
                isolate(world, item);
            }
            act(world, item);
        }
    }

    /// Returns the damage done.
    fn hurt(&self, world: &mut World, dice: &Dice, kind: DamageKind) -> i32 {
        let mut total = 0;
        self.each(world, |world, creature| {
            let amount = rng_streams(world).effects.roll(*dice);
            // Statuses hurt every turn, and their numbers over the map are enough.
            let report = if self.queued.quiet { DamageReport::Silent } else { DamageReport::Taken };
            let damage =
                Damage { victim: creature, amount, kind, by: self.queued.user, cause: &self.queued.cause, report };
            total = (total + deal_damage(world, damage)).min(MAX_COUNTER);
        });
        for &cell in self.cells.iter().filter(|_| !self.queued.quiet) {
            strike_pile(world, cell, self.queued.item);
        }
        total
    }
}

/// Damage has reached a cell, and so whatever lies there but `source`.
fn strike_pile(world: &mut World, cell: Cell, source: Option<Entity>) {
    let room = MAX_WAITING.saturating_sub(world.resource::<EffectQueue>().queue.len());
    let answers = |id: &ItemId| world.catalog().item(id).all::<Trigger>().any(|trigger| trigger.on == Moment::Struck);
    let lying = pile_by_kind(world, cell).filter(|(id, _)| answers(id)).flat_map(|(_, items)| items);
    let mut struck: Vec<Entity> = lying.copied().filter(|&item| Some(item) != source).take(room).collect();
    struck.sort_by_key(|&item| world.serial(item));
    for item in struck {
        triggers::run(world, item, Moment::Struck, None);
    }
}
