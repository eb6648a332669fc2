//! What each effect means.

use super::{on_items, travel};
use crate::rules::prelude::*;

/// Effects make no more items on a level that has this many stacks, or items that make items would fill the memory.
const MAX_ITEMS: usize = 5000;

/// A job under way.
struct Work {
    job: Job,
    cells: Vec<Cell>,
    creatures: Vec<Entity>,
    /// Whether the job may use its item up, so that what it creates waits to take the item's place.
    may_use_up: bool,
    leftovers: Vec<ItemId>,
}

pub fn carry_out(world: &mut World, mut job: Job) {
    job.item = job.item.filter(|&item| world.is_item(item));
    if job.needs_item && job.item.is_none() {
        return;
    }
    job.user = job.user.filter(|&user| world.get::<Creature>(user).is_some());
    job.cell = job.target.filter(|&target| world.is_alive(target)).map_or(job.cell, |target| world.cell(target));
    let coverage = Coverage { centre: job.cell, radius: job.radius, wall: job.wall, line_from: job.line_from };
    let cells = if world.level().contains(job.cell) { coverage.cells(&world.level().opaque) } else { Vec::new() };
    let is_spared = |creature: Entity| (job.spares_user && Some(creature) == job.user) || world.is_missing(creature);
    let creatures =
        cells.iter().filter_map(|&cell| world.occupant(cell)).filter(|&creature| !is_spared(creature)).collect();
    let shown: Vec<Cell> =
        cells.iter().copied().filter(|&cell| world.sight().has_line_to(cell) && world.level().is_open(cell)).collect();
    let is_silent = job.effects.iter().all(|effect| matches!(effect, Effect::Alarm | Effect::Message(_)));
    if job.radius > 0 && !shown.is_empty() && !is_silent {
        world.cue(Cue::Blast { centre: job.cell, cells: shown, color: job.color.unwrap_or(MAGIC_BOLT) });
    }
    let effects = std::mem::take(&mut job.effects);
    let letter = job.item.and_then(|item| world.item(item).letter);
    let receiver = receiver(world, &job);
    let may_use_up = job.spend || effects.contains(&Effect::Destroy);
    let mut work = Work { job, cells, creatures, may_use_up, leftovers: Vec::new() };
    for effect in &effects {
        work.apply(world, effect);
        if world.run().is_over() {
            return;
        }
    }
    match work.job.item.filter(|&item| world.is_item(item)) {
        Some(item) if work.job.spend => use_up(world, item, 1),
        Some(item) if work.job.wears => wear_down(world, item),
        Some(item) if effects.iter().any(|effect| matches!(effect, Effect::Transform(_))) => restack(world, item),
        _ => {}
    }
    for id in &work.leftovers {
        create(world, Item { letter, ..Item::new(id.clone(), 1) }, receiver, work.job.cell);
    }
}

/// Who is handed what a job creates. What comes of something loose on the floor stays there.
fn receiver(world: &World, job: &Job) -> Option<Entity> {
    let is_loose = |item: Entity| world.is_item(item) && world.parent(item).is_none() && world.def(item).portable;
    job.user.filter(|_| !job.item.is_some_and(is_loose))
}

fn create(world: &mut World, item: Item, receiver: Option<Entity>, cell: Cell) {
    if world.item_count() >= MAX_ITEMS {
        return world
            .tell_once(format!("Nothing more can be created: a level holds at most {MAX_ITEMS} stacks of items."));
    }
    let (made, receiver) = (make_item(world, item), receiver.filter(|&receiver| world.is_alive(receiver)));
    if !(receiver.is_some_and(|receiver| world.is_player(receiver)) && pocket(world, made)) {
        hand_over(world, made, receiver, cell);
    }
}

/// Whether an effect does nothing without a creature to land on.
pub fn needs_creature(effect: &Effect) -> bool {
    use Effect::*;
    matches!(
        effect,
        Heal(_) | Damage(_) | Burn(_) | Drain(_) | Status(..) | Cure(_) | Teleport | Push(_) | Swap | Message(_)
    )
}

impl Work {
    fn apply(&mut self, world: &mut World, effect: &Effect) {
        let Job { user, cell, .. } = self.job;
        let user = user.filter(|&user| world.is_alive(user));
        // Knowledge, maps and gold are the player's alone.
        let for_player = user.or(self.job.target).is_some_and(|creature| world.is_player(creature));
        let roll = |world: &mut World, dice: &Dice| streams(world).effects.roll(*dice);
        match effect {
            Effect::Heal(dice) => self.each(world, |world, creature| {
                let amount = roll(world, dice);
                let healed = heal(world, creature, amount);
                if healed > 0 && world.is_player(creature) && self.job.spend {
                    world.tell(Tone::Good, format!("You recover {healed} health."));
                }
            }),
            Effect::Damage(dice) => _ = self.hurt(world, dice, false),
            Effect::Burn(dice) => _ = self.hurt(world, dice, true),
            Effect::Drain(dice) => {
                let drained = self.hurt(world, dice, false);
                user.into_iter().for_each(|user| _ = heal(world, user, drained));
            }
            Effect::Status(status, turns) => {
                self.each(world, |world, creature| inflict(world, creature, status, turns.0))
            }
            Effect::Cure(cured) => {
                self.each(world, |world, creature| end_statuses(world, creature, |status| status.id == *cured))
            }
            Effect::Feed(turns) if self.creatures.contains(&world.player()) => {
                let fed = (world.run().fed + turns.0 * 100).clamp(0, world.catalog().rules.stomach * 100);
                world.run_mut().fed = fed;
            }
            Effect::Boost(stat, add) => self.each(world, |world, creature| boost(world, creature, *stat, add.0)),
            Effect::Teleport => self.each(world, travel::teleport),
            Effect::Push(cells) => {
                let from = user.filter(|_| self.job.radius == 0).map_or(cell, |user| world.cell(user));
                self.each(world, |world, creature| travel::push(world, creature, from, cells.0));
            }
            Effect::Swap => {
                if let Some((user, &other)) =
                    user.zip(self.creatures.iter().find(|&&other| Some(other) != user && world.is_alive(other)))
                {
                    travel::swap(world, user, other);
                }
            }
            Effect::RemoveCurse => self.each(world, on_items::lift_curses),
            Effect::OnPack(effects) => self.each(world, |world, creature| {
                for item in world.contents(creature).to_vec().into_iter().filter(|&item| Some(item) != self.job.item) {
                    let job = Job {
                        item: Some(item),
                        needs_item: true,
                        whole_stack: true,
                        user,
                        ..Job::on(world, creature, effects, &self.job.cause)
                    };
                    queue(world, job);
                }
            }),

            Effect::Ignite => self.each_cell(world, ignite),
            Effect::Snuff => self.each_cell(world, snuff),
            Effect::Cover(terrain) => self.cells.iter().for_each(|&cell| travel::cover(world, cell, terrain)),
            // It alone goes into the wall that it is aimed at.
            Effect::Dig => {
                let centre = self.job.wall.unwrap_or(cell);
                let area = Coverage { centre, radius: self.job.radius, wall: None, line_from: self.job.line_from };
                travel::dig(world, &area.cells(&world.level().opaque), user, centre);
            }
            Effect::Alarm => {
                let hearers =
                    world.creatures().iter().filter(|&&other| world.cell(other).is_within(self.job.radius, cell));
                hearers.copied().collect::<Vec<_>>().into_iter().for_each(|other| alert(world, other, cell));
            }

            Effect::MapLevel if for_player => travel::map_level(world),
            Effect::TownPortal if for_player => travel::town_portal(world),
            Effect::Identify if for_player => on_items::identify(world, self.job.chosen, self.job.item),
            Effect::SenseMagic if for_player => on_items::sense_magic(world),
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
                    travel::blink(world, user, cell);
                }
            }
            Effect::Summon(species) => travel::summon(world, species, cell),
            Effect::CallWeather(weather, turns) => call_weather(world, weather, Some(turns.0)),
            Effect::Create(id) if self.may_use_up => self.leftovers.push(id.clone()),
            Effect::Create(id) => create(world, Item::new(id.clone(), 1), receiver(world, &self.job), cell),
            Effect::Message(text) if for_player || world.sight().shows(cell) => world.tell(Tone::Plain, &*text.0),
            Effect::Message(_) => {}
            Effect::OnUser(effects) => {
                if let Some(user) = user {
                    carry_out(
                        world,
                        Job { user: Some(user), item: self.job.item, ..Job::on(world, user, effects, &self.job.cause) },
                    );
                }
            }

            Effect::TurnOn => self.on_item(world, |world, item| on_items::turn(world, item, true)),
            Effect::TurnOff => self.on_item(world, |world, item| on_items::turn(world, item, false)),
            Effect::Refuel(turns) => {
                self.on_item(world, |world, item| on_items::restore(world, item, turns.0, |state| &mut state.burnt))
            }
            Effect::Repair(points) => {
                self.on_item(world, |world, item| on_items::restore(world, item, points.0, |state| &mut state.wear))
            }
            Effect::Recharge(charges) => {
                self.on_item(world, |world, item| {
                    on_items::restore(world, item, charges.0, |state| &mut state.charges_spent)
                });
            }
            Effect::Transform(id) => {
                self.job.spend = false;
                self.on_item(world, |world, item| on_items::transform(world, item, id));
            }
            Effect::Destroy => {
                if let Some(item) = self.job.item.take().filter(|&item| on_items::can_be_unmade(world, item)) {
                    on_items::destroy(world, item, if self.job.whole_stack { MAX_STACK } else { 1 });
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
        let spared = self.job.user.filter(|_| self.job.spares_user).map(|user| world.cell(user));
        self.cells.iter().filter(|&&cell| Some(cell) != spared).for_each(|&cell| act(world, cell));
    }

    fn on_item(&self, world: &mut World, act: impl FnOnce(&mut World, Entity)) {
        if let Some(item) = self.job.item.filter(|&item| world.is_item(item)) {
            if !self.job.whole_stack {
                isolate(world, item);
            }
            act(world, item);
        }
    }

    /// Returns the damage done.
    fn hurt(&self, world: &mut World, dice: &Dice, is_fire: bool) -> i32 {
        let mut total = 0;
        self.each(world, |world, creature| {
            let resisted = if is_fire { world.stat(creature, Stat::FireResist).clamp(-1000, 100) } else { 0 };
            let amount = (i64::from(streams(world).effects.roll(*dice)) * i64::from(100 - resisted) / 100) as i32;
            if amount > 0 && (world.is_player(creature) || world.is_enemy(creature)) {
                // Statuses hurt every turn, and their numbers over the map are enough.
                if is_witnessed(world, creature) && !self.job.quiet {
                    let tone = if world.is_player(creature) { Tone::Bad } else { Tone::Plain };
                    world.tell(tone, format!("{} {amount} damage.", who_does(world, creature, "take", "takes")));
                }
                total = (total + amount.min(world.creature(creature).hp)).min(CEILING);
                harm(world, creature, amount, self.job.user, &self.job.cause);
            }
        });
        for &cell in self.cells.iter().filter(|_| !self.job.quiet) {
            strike_pile(world, cell, self.job.item);
        }
        total
    }
}
