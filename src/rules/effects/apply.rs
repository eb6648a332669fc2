//! What each effect means.

use super::{
    on_creatures, on_items, on_level,
    resolution::{MAX_WAITING, Resolution},
};
use crate::{
    content::{Condition, CounterId, DamageType, Effect, Rolled, Subject},
    model::{
        Creatures, EffectQueue, GameState, Items, Logging, Lookup, MAX_COUNTER, MAX_STACK, QueuedEffects, Tone, alert,
        baffle, boost, enqueue, request_settling, rng_streams, state_mut, trace,
    },
    rules::{
        aiming::Coverage,
        combat::{DamageKind, gain_xp, heal, strike_one},
        crafting::would_change,
        elements::{disperse, ignite, release, snuff},
        equipment::add_wear,
        features::{Scope, shorten_cooldowns, spend_charges},
        identification::{discover, identify, sense_magic},
        inventory::give,
        lighting::{Fuel, sight},
        movement,
        statuses::{add_status, end_statuses},
        terrain::{cover, dig, replace},
        weather::{call_weather, hasten},
    },
};
use bevy::ecs::prelude::World;

/// Rounds of `Repeat`, however nested, for one list of effects and all that it sets off.
const MAX_REPEATS: u32 = 400;

/// Whether an effect does nothing without a creature to land on.
pub fn needs_creature(effect: &Effect) -> bool {
    match effect {
        Effect::Feed(_) | Effect::Boost(..) | Effect::RemoveCurse | Effect::OnPack(_) => false,
        Effect::If(..) | Effect::OneOf(_) | Effect::Repeat(..) => effect.branches().flatten().all(needs_creature),
        Effect::Message(_) | Effect::Spend(_) => true,
        _ => effect.subject() == Subject::Creatures,
    }
}

impl Resolution {
    pub(super) fn apply(&mut self, world: &mut World, effect: &Effect) {
        let QueuedEffects { user, cell, .. } = self.queued;
        let user = user.filter(|&user| world.is_alive(user));
        // Knowledge, maps and gold are the player's alone.
        let for_player = user.or(self.queued.target).is_some_and(|creature| world.is_player(creature));
        let reaches_player = self.creatures.contains(&world.player());
        match effect {
            Effect::Heal(roll) => self.each(world, |world, creature| {
                let amount = self.roll(world, roll, Some(creature));
                let healed = heal(world, creature, amount);
                if healed > 0 && world.is_player(creature) && self.queued.spend {
                    world.tell(Tone::Good, format!("You recover {healed} health."));
                }
            }),
            Effect::Damage(roll) => _ = self.hurt(world, roll, DamageKind::Direct),
            Effect::Burn(roll) => _ = self.hurt(world, roll, DamageKind::Of(DamageType::FIRE)),
            Effect::Harm(kind, roll) => _ = self.hurt(world, roll, DamageKind::Of(kind.as_str())),
            Effect::Drain(roll) => {
                let drained = self.hurt(world, roll, DamageKind::Direct);
                if let Some(user) = user {
                    heal(world, user, drained);
                }
            }
            Effect::Strike(percent) => self.each_with(world, percent, |world, victim, percent| {
                if let Some(user) = user.filter(|&user| user != victim && !world.species(victim).is_peaceful()) {
                    strike_one(world, user, victim, percent);
                }
            }),
            Effect::Status(status, turns) => {
                self.each_with(world, turns, |world, creature, turns| add_status(world, creature, status, turns))
            }
            Effect::Cure(cured) => {
                self.each(world, |world, creature| end_statuses(world, creature, |status| status.id == *cured))
            }
            Effect::Feed(turns) if reaches_player => {
                let turns = self.number(world, turns, Some(world.player()));
                let fed = (world.run().fed + turns * 100).clamp(0, world.catalog().rules.stomach * 100);
                world.run_mut().fed = fed;
            }
            Effect::Boost(stat, add) => {
                self.each_with(world, add, |world, creature, add| boost(world, creature, *stat, add))
            }
            Effect::Teleport => self.each(world, movement::teleport),
            Effect::Push(cells) => {
                let from = user.filter(|_| self.queued.radius == 0).map_or(cell, |user| world.cell(user));
                // Those in front go first, or a row would block itself.
                let way = if cells.typical() < 0 { 1 } else { -1 };
                self.creatures.retain(|&creature| world.is_alive(creature));
                self.creatures.sort_by_key(|&creature| way * world.cell(creature).steps_to(from));
                self.each_with(world, cells, |world, creature, cells| movement::push(world, creature, from, cells));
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
                if world.shared::<EffectQueue>().queue.len() >= MAX_WAITING {
                    return world.tell_once(format!("The effect is cut off: at most {MAX_WAITING} can be waiting."));
                }
                for item in world.contents(creature).to_vec().into_iter().filter(|&item| Some(item) != self.queued.item)
                {
                    let queued = QueuedEffects {
                        item: Some(item),
                        needs_item: true,
                        whole_stack: true,
                        user,
                        occasion: self.queued.occasion,
                        ..QueuedEffects::on(world, creature, effects, &self.queued.cause)
                    };
                    enqueue(world, queued);
                }
            }),
            Effect::Charm(turns) => {
                self.each_with(world, turns, |world, creature, turns| on_creatures::charm(world, creature, user, turns))
            }
            Effect::Discord(turns) => self.each_with(world, turns, on_creatures::sow_discord),
            Effect::Polymorph => self.each(world, on_creatures::polymorph),
            Effect::Clone => {
                let mut summoned = None;
                self.each(world, |world, creature| summoned = on_creatures::clone(world, creature));
                self.summoned = summoned;
            }
            Effect::Mirror(turns) => {
                for creature in self.creatures.clone() {
                    let turns = self.number(world, turns, Some(creature));
                    self.summoned = on_creatures::mirror(world, creature, self.holder(), turns);
                }
            }
            Effect::Dispel => self.each(world, on_creatures::dispel),
            Effect::Banish => self.each(world, on_creatures::banish),
            Effect::Steal => self.each(world, |world, victim| {
                if let Some(thief) = user {
                    on_creatures::steal(world, thief, victim);
                }
            }),
            Effect::Baffle => self.each(world, baffle),
            Effect::Spend(what) => {
                if let Some(user) = user {
                    on_items::spend(world, user, what);
                }
            }
            Effect::Ready(turns) => self.each_with(world, turns, shorten_cooldowns),
            Effect::Fall if reaches_player => movement::fall(world),

            Effect::Ignite => self.each_cell(world, ignite),
            Effect::Snuff => self.each_cell(world, snuff),
            Effect::Cover(terrain) => {
                for &cell in &self.cells {
                    cover(world, cell, terrain);
                }
            }
            Effect::Fetch => {
                if let Some(user) = user {
                    on_level::fetch(world, &self.cells, user);
                }
            }
            // These two go into the wall that they are aimed at.
            Effect::Replace(what, with) => {
                for cell in Coverage::of(&self.queued).into_wall().cells_in(world, user, self.queued.affects) {
                    replace(world, cell, what, with);
                }
            }
            Effect::Dig => {
                let area = Coverage::of(&self.queued).into_wall();
                dig(world, &area.cells_in(world, user, self.queued.affects), user, area.centre);
            }
            Effect::Alarm => {
                let hearers =
                    world.creatures().iter().filter(|&&other| world.cell(other).is_within(self.queued.radius, cell));
                for other in hearers.copied().collect::<Vec<_>>() {
                    alert(world, other, cell);
                }
            }
            Effect::Release(substance, amount) => {
                let amount = self.number(world, amount, None);
                release(world, substance, &self.cells, amount);
            }
            Effect::Disperse(what) => disperse(world, &self.cells, what),
            Effect::Hasten(turns) => {
                let turns = self.number(world, turns, None);
                hasten(world, turns);
            }
            Effect::Reveal => on_level::reveal_around(world, cell, self.queued.radius, for_player),
            Effect::Chart if for_player => on_level::chart_around(world, cell, self.queued.radius),
            Effect::Raise(what, species, turns) => {
                let turns = self.number(world, turns, None);
                self.summoned = on_creatures::raise(world, &self.cells, what, species, user, turns);
            }

            Effect::MapLevel if for_player => {
                world.level_mut().chart();
                world.tell(Tone::Good, "The shape of this place forms in your mind.");
            }
            Effect::TownPortal if for_player => movement::town_portal(world),
            Effect::Identify if for_player => identify(world, self.queued.chosen, self.queued.item),
            Effect::SenseMagic if for_player => sense_magic(world),
            Effect::Gold(roll) if for_player => {
                let amount = self.roll(world, roll, None);
                world.run_mut().earn(amount.into());
                world.tell(Tone::Good, format!("You gain {amount} gold."));
            }
            Effect::Experience(points) if for_player => {
                let points = self.number(world, points, None);
                gain_xp(world, points);
            }
            Effect::Discover(kinds) if for_player => {
                let kinds = self.number(world, kinds, None);
                discover(world, kinds);
            }
            Effect::Feed(_)
            | Effect::Chart
            | Effect::Discover(_)
            | Effect::Fall
            | Effect::MapLevel
            | Effect::TownPortal
            | Effect::Identify
            | Effect::SenseMagic
            | Effect::Experience(_)
            | Effect::Gold(_) => {}
            Effect::Blink => {
                if let Some(user) = user {
                    movement::blink(world, user, cell);
                }
            }
            Effect::Summon(species) => self.summoned = on_creatures::summon_hunter(world, species, cell, user),
            Effect::Ally(species, turns) => {
                let turns = self.number(world, turns, None);
                self.summoned = on_creatures::call_ally(world, species, cell, self.holder(), turns);
            }
            Effect::Scatter(species, count) => {
                let count = self.number(world, count, None);
                on_level::scatter(world, species, count);
            }
            Effect::Strew(terrain, count) => {
                let count = self.number(world, count, None);
                on_level::strew(world, terrain, count);
            }
            Effect::CallWeather(weather, turns) => {
                let turns = self.number(world, turns, None);
                call_weather(world, weather, Some(turns));
            }
            Effect::Create(id) => self.create(world, id),
            Effect::Message(text) if for_player || sight(world).shows(cell) => world.tell(Tone::Plain, &*text.0),
            Effect::Message(_) => {}
            Effect::Add(counter, amount) => self.change_counter(world, counter, amount, i32::saturating_add),
            Effect::Set(counter, amount) => self.change_counter(world, counter, amount, |_, new| new),

            Effect::OnUser(effects) => {
                if let Some(user) = user {
                    self.nest(
                        world,
                        QueuedEffects { item: self.queued.item, ..QueuedEffects::on(world, user, effects, "") },
                    );
                }
            }
            Effect::Chosen(effects) => {
                let picked = self.queued.chosen.filter(|&item| world.is_item(item));
                let item =
                    picked.or_else(|| on_items::choices_for(world, user?, effects, self.queued.item).first().copied());
                if let Some((user, item)) = user.zip(item) {
                    self.nest(world, QueuedEffects { item: Some(item), ..QueuedEffects::on(world, user, effects, "") });
                }
            }
            Effect::OnSummoned(effects) => {
                if let Some(summoned) = self.summoned.filter(|&creature| world.is_alive(creature)) {
                    self.nest(
                        world,
                        QueuedEffects { item: self.queued.item, ..QueuedEffects::on(world, summoned, effects, "") },
                    );
                }
            }
            Effect::If(condition, then, otherwise) => self.branch(world, condition, then, otherwise),
            Effect::OneOf(options) => {
                let item = self.queued.item.filter(|&item| world.is_item(item));
                let is_wasted = |effect: &Effect| {
                    effect.subject() == Subject::Item && item.is_some_and(|item| !would_change(world, item, effect))
                };
                let open: Vec<_> =
                    options.iter().filter(|option| option.is_empty() || !option.iter().all(is_wasted)).collect();
                if let Some(chosen) = rng_streams(world).effects.pick(&open) {
                    self.apply_all(world, chosen);
                }
            }
            Effect::Repeat(times, effects) => {
                for _ in 0..self.number(world, times, None) {
                    let repeats = &mut world.shared_mut::<EffectQueue>().into_inner().repeats;
                    if *repeats >= MAX_REPEATS {
                        return world
                            .tell_once(format!("The effect is cut off: it repeats at most {MAX_REPEATS} times."));
                    }
                    *repeats += 1;
                    self.apply_all(world, effects);
                }
            }

            Effect::TurnOn => self.on_item(world, |world, item| on_items::turn(world, item, true)),
            Effect::TurnOff => self.on_item(world, |world, item| on_items::turn(world, item, false)),
            Effect::Refuel(turns) => self.on_item_with(world, turns, |world, item, turns| {
                let def = world.def(item).clone();
                state_mut::<Fuel>(world, item).refill(turns, &def);
            }),
            Effect::Repair(points) => {
                self.on_item_with(world, points, |world, item, points| add_wear(world, item, -points))
            }
            Effect::Recharge(charges) => {
                self.on_item_with(world, charges, |world, item, charges| spend_charges(world, item, -charges));
            }
            Effect::Upgrade(levels) => self.on_item_with(world, levels, on_items::upgrade),
            Effect::Imbue(affix) => self.on_item(world, |world, item| on_items::imbue(world, item, affix)),
            Effect::Strip => self.on_item(world, on_items::strip),
            Effect::Curse => self.on_item(world, on_items::curse),
            Effect::Return => {
                let lying = self.queued.item.filter(|&item| world.is_item(item) && world.parent(item).is_none());
                if let Some((user, item)) = user.zip(lying) {
                    self.queued.item = Some(give(world, item, user));
                }
            }
            Effect::Transform(id) => {
                self.queued.spend = false;
                self.on_item(world, |world, item| on_items::transform(world, item, id));
            }
            Effect::Reroll => {
                self.queued.spend = false;
                self.on_item(world, on_items::reroll);
            }
            Effect::Destroy => {
                if let Some(item) = self.queued.item.take().filter(|&item| on_items::can_be_destroyed(world, item)) {
                    self.queued.remains = Some(Box::new(world.item(item).clone()));
                    on_items::destroy(world, item, if self.queued.whole_stack { MAX_STACK } else { 1 });
                }
            }
        }
    }

    /// A condition on the other party is asked of each creature affected, and its branch acts on that one alone.
    fn branch(&mut self, world: &mut World, condition: &Condition, then: &[Effect], otherwise: &[Effect]) {
        let test = |world: &World, scope: Scope| {
            trace(world, |lines| lines.push(scope.test_line(condition)));
            scope.holds(condition)
        };
        if !condition.reads_other() || self.creatures.is_empty() {
            let holds = test(world, self.scope(world, None));
            return self.apply_all(world, if holds { then } else { otherwise });
        }
        let creatures = std::mem::take(&mut self.creatures);
        let cells = std::mem::take(&mut self.cells);
        for &creature in &creatures {
            let is_own_holder = Some(creature) == self.holder() && self.queued.occasion.other.is_some();
            let holds = test(world, self.scope(world, (!is_own_holder).then_some(creature)));
            self.creatures = vec![creature];
            self.cells = vec![world.cell(creature)];
            self.apply_all(world, if holds { then } else { otherwise });
        }
        self.creatures = creatures;
        self.cells = cells;
    }

    fn change_counter<const MIN: i32, const MAX: i32>(
        &mut self,
        world: &mut World,
        id: &CounterId,
        amount: &Rolled<MIN, MAX>,
        change: fn(i32, i32) -> i32,
    ) {
        request_settling(world);
        let item = self.queued.item.filter(|&item| world.is_item(item));
        if id.as_str() == CounterId::AMOUNT {
            let amount = self.number(world, amount, None);
            self.queued.occasion.amount = change(self.queued.occasion.amount, amount).clamp(0, MAX_COUNTER);
        } else if let Some(now) = item.and_then(|item| world.item(item).counter(id)) {
            self.on_item_with(world, amount, |world, item, amount| {
                world.item_mut(item).set_counter(id, change(now, amount))
            });
        } else {
            self.each_with(world, amount, |world, creature, amount| {
                if let Some(now) = world.creature(creature).counter(id) {
                    world.creature_mut(creature).set_counter(id, change(now, amount));
                }
            });
        }
    }
}
