//! Carrying out one list of effects: whom it reaches, what its formulas read, and what becomes of its item.

use super::consuming::MAGIC_BOLT;
use crate::{
    content::{
        Agent, Attribute, DamageType, Dice, Effect, Field, ItemId, Moment, Party, Roll, Rolled, Shape, Trigger,
        Variable, listed,
    },
    model::{
        Blame, Cell, Creature, Creatures, Cue, EffectQueue, GameState, Items, Logging, Lookup, MAX_COUNTER,
        QueuedEffects, RngStreams, TraceLine, blaming, is_affected, make_item, rng_streams, trace,
    },
    rules::{
        aiming::Coverage,
        combat::{Damage, DamageKind, DamageReport, deal_damage},
        elements::{conduct, react},
        equipment::wear_down,
        features::{Scope, as_written, triggers, with_values},
        inventory::{convert_to_gold, hand_over, isolate, pack_letter, pile_by_kind, prefer_letter, restack, use_up},
        lighting::{light_level, sight},
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::fmt::Display;

/// Effects make no more items on a level that has this many stacks, or items that make items would fill the memory.
const MAX_ITEMS: usize = 5000;
/// Blasts and `OnPack` reach no more items while this many effects are waiting.
pub(super) const MAX_WAITING: usize = 10_000;

/// Queued effects that are being carried out.
pub(super) struct Resolution {
    pub queued: QueuedEffects,
    pub cells: Vec<Cell>,
    pub creatures: Vec<Entity>,
    /// The creature that was last called up.
    pub summoned: Option<Entity>,
    /// Whether the item may be used up, so that what is created waits to take the item's place.
    may_use_up: bool,
    leftovers: Vec<ItemId>,
}

/// Returns what the effects have made of their occasion's `amount`.
pub fn carry_out(world: &mut World, queued: QueuedEffects) -> i32 {
    blaming(world, queued.blame, |world| resolve(world, queued))
}

fn resolve(world: &mut World, mut queued: QueuedEffects) -> i32 {
    queued.item = queued.item.filter(|&item| world.is_item(item));
    if queued.needs_item && queued.item.is_none() {
        return queued.occasion.amount;
    }
    queued.user = queued.user.filter(|&user| world.part::<Creature>(user).is_some());
    queued.cell =
        queued.target.filter(|&target| world.is_alive(target)).map_or(queued.cell, |target| world.cell(target));
    let cells = match world.level().contains(queued.cell) {
        true => Coverage::of(&queued).cells_in(world, queued.user, queued.affects),
        false => Vec::new(),
    };
    let creatures: Vec<Entity> = cells
        .iter()
        .filter_map(|&cell| world.occupant(cell))
        .filter(|&other| !is_spared(world, &queued, other))
        .collect();
    trace(world, |lines| {
        let name = |&it: &Entity| if world.is_player(it) { "you".into() } else { world.species(it).name() };
        let reached: Vec<String> = creatures.iter().map(name).collect();
        let cause = queued.item.map_or(queued.cause.as_str(), |item| &world.def(item).name);
        let reached = if reached.is_empty() { "nobody".into() } else { listed(&reached) };
        lines.push(TraceLine::Outcome(format!("{cause}: its effects reach {reached}")));
    });
    show_area(world, &queued, &cells);
    let effects = std::mem::take(&mut queued.effects);
    let letter = queued.item.and_then(|item| pack_letter(world, item));
    let receiver = receiver(world, &queued);
    let may = |test: &dyn Fn(&Effect) -> bool| effects.iter().any(|effect| effect.may(test));
    let may_use_up = queued.spend || may(&|effect| *effect == Effect::Destroy);
    let mut work = Resolution { queued, cells, creatures, summoned: None, may_use_up, leftovers: Vec::new() };
    work.apply_all(world, &effects);
    if world.run().is_over() {
        return work.queued.occasion.amount;
    }
    let may_now_match = |effect: &Effect| {
        matches!(
            effect,
            Effect::Transform(_)
                | Effect::Reroll
                | Effect::Add(..)
                | Effect::Set(..)
                | Effect::Upgrade(_)
                | Effect::Imbue(_)
                | Effect::Strip
        )
    };
    match work.queued.item.filter(|&item| world.is_item(item)) {
        Some(item) if work.queued.spend => use_up(world, item, 1),
        Some(item) if work.queued.wears => wear_down(world, item),
        Some(item) if may(&may_now_match) => restack(world, item),
        _ => {}
    }
    for id in &work.leftovers {
        create(world, id, letter, receiver, work.queued.cell);
    }
    work.queued.occasion.amount
}

fn is_spared(world: &World, queued: &QueuedEffects, creature: Entity) -> bool {
    (queued.spares_user && Some(creature) == queued.user)
        || world.is_missing(creature)
        || !is_affected(world, queued.affects, queued.user, creature)
}

fn show_area(world: &mut World, queued: &QueuedEffects, cells: &[Cell]) {
    let color = queued.color.unwrap_or(MAGIC_BOLT);
    let is_shown = |cell: &Cell| sight(world).has_line_to(*cell) && world.level().is_open(*cell);
    let shown: Vec<Cell> = cells.iter().copied().filter(is_shown).collect();
    let is_silent = queued.effects.iter().all(|effect| matches!(effect, Effect::Alarm | Effect::Message(_)));
    match queued.spread.shape {
        _ if is_silent || shown.is_empty() => {}
        Shape::Burst | Shape::Line if queued.radius == 0 => {}
        Shape::Chain(_) => {
            for link in shown.windows(2) {
                world.cue(Cue::Bolt { from: link[0], to: link[1], color });
            }
        }
        Shape::Cone => world.cue(Cue::Blast { centre: queued.spread.from, cells: shown, color }),
        _ => world.cue(Cue::Blast { centre: queued.cell, cells: shown, color }),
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

impl Resolution {
    pub fn apply_all(&mut self, world: &mut World, effects: &[Effect]) {
        for effect in effects {
            if !world.run().is_over() {
                trace(world, |lines| {
                    let written = as_written(effect);
                    let head =
                        written.split_once('[').filter(|_| !matches!(effect, Effect::Message(_) | Effect::If(..)));
                    let head = if let Effect::If(..) = effect { Some("If(") } else { head.map(|(head, _)| head) };
                    lines.push(TraceLine::Effect(head.map_or(written.clone(), |head| format!("{head}…)"))));
                });
                self.apply(world, effect);
            }
        }
    }

    /// Carries out other effects at once, for the same user and on the same occasion.
    pub fn nest(&mut self, world: &mut World, inner: QueuedEffects) {
        let QueuedEffects { user, holder, occasion, chosen, blame, .. } = self.queued;
        let remains = self.queued.remains.clone();
        let cause = self.queued.cause.clone();
        self.queued.occasion.amount =
            carry_out(world, QueuedEffects { user, holder, occasion, chosen, remains, cause, blame, ..inner });
    }

    pub fn create(&mut self, world: &mut World, id: &ItemId) {
        if self.may_use_up {
            self.leftovers.push(id.clone());
        } else {
            create(world, id, None, receiver(world, &self.queued), self.queued.cell);
        }
    }

    pub fn holder(&self) -> Option<Entity> {
        self.queued.user.or(self.queued.holder)
    }

    /// With no creature `affected`, the other party is that of the moment, or else whoever was aimed at.
    pub fn scope<'w>(&self, world: &'w World, affected: Option<Entity>) -> Scope<'w> {
        let mut occasion = self.queued.occasion;
        let other = affected.or(occasion.other).or(self.queued.target);
        occasion.was_unaware &= other == occasion.other;
        occasion.other = other;
        Scope::at_moment(world, self.queued.item, self.holder(), occasion)
    }

    fn read(&self, world: &World, affected: Option<Entity>, variable: &Variable) -> i32 {
        let is_gone = self.queued.item.is_none_or(|item| !world.is_item(item));
        let lit = |creature: Option<Entity>| {
            let present = creature.filter(|&creature| world.part::<Creature>(creature).is_some());
            present.map(|creature| light_level(world, world.cell(creature)))
        };
        // An effect cannot feed itself, so it reads the light as it is now.
        let special = match variable {
            Variable::Counter(id) if is_gone => self.queued.remains.as_ref().and_then(|item| item.counter(id)),
            Variable::Of(Party::Holder, Attribute::Light) => lit(self.holder()),
            Variable::Of(Party::Other, Attribute::Light) => {
                lit(affected.or(self.queued.occasion.other).or(self.queued.target))
            }
            _ => None,
        };
        special.unwrap_or_else(|| self.scope(world, affected).read(variable))
    }

    fn evaluate(
        &self,
        world: &mut World,
        affected: Option<Entity>,
        formula: &(impl Field + Display),
        evaluate: impl FnOnce(&dyn Fn(&Variable) -> i32, &mut dyn FnMut(Dice) -> i32) -> i32,
    ) -> i32 {
        let mut rng = world.shared::<RngStreams>().effects.clone();
        let value = evaluate(&|variable| self.read(world, affected, variable), &mut |dice| rng.roll(dice));
        rng_streams(world).effects = rng;
        trace(world, |lines| {
            let mut names = Vec::new();
            formula.variables(&mut |name| names.push(name.clone()));
            let values = with_values(&names, |name| self.read(world, affected, name));
            let is_plain = formula.to_string() == value.to_string();
            lines.extend((!is_plain).then(|| TraceLine::Number(format!("{formula} = {value}{values}"))));
        });
        value
    }

    pub fn roll(&self, world: &mut World, roll: &Roll, affected: Option<Entity>) -> i32 {
        self.evaluate(world, affected, roll, |read, dice| roll.roll(read, dice))
    }

    pub fn number<const MIN: i32, const MAX: i32>(
        &self,
        world: &mut World,
        number: &Rolled<MIN, MAX>,
        affected: Option<Entity>,
    ) -> i32 {
        self.evaluate(world, affected, number, |read, dice| number.roll(read, dice))
    }

    pub fn each(&self, world: &mut World, mut act: impl FnMut(&mut World, Entity)) {
        for &creature in &self.creatures {
            if world.is_alive(creature) && !world.run().is_over() {
                act(world, creature);
            }
        }
    }

    /// With `number` worked out for each of them.
    pub fn each_with<const MIN: i32, const MAX: i32>(
        &self,
        world: &mut World,
        number: &Rolled<MIN, MAX>,
        mut act: impl FnMut(&mut World, Entity, i32),
    ) {
        self.each(world, |world, creature| {
            let number = self.number(world, number, Some(creature));
            act(world, creature, number);
        });
    }

    pub fn each_cell(&self, world: &mut World, act: fn(&mut World, Cell)) {
        for &cell in &self.cells {
            let is_passed = |creature: Entity| !world.is_missing(creature) && is_spared(world, &self.queued, creature);
            if !world.occupant(cell).is_some_and(is_passed) {
                act(world, cell);
            }
        }
    }

    pub fn on_item(&self, world: &mut World, act: impl FnOnce(&mut World, Entity)) {
        if let Some(item) = self.queued.item.filter(|&item| world.is_item(item)) {
            if !self.queued.whole_stack {
                isolate(world, item);
            }
            act(world, item);
        }
    }

    pub fn on_item_with<const MIN: i32, const MAX: i32>(
        &self,
        world: &mut World,
        number: &Rolled<MIN, MAX>,
        act: impl FnOnce(&mut World, Entity, i32),
    ) {
        let number = self.number(world, number, None);
        self.on_item(world, |world, item| act(world, item, number));
    }

    /// Returns the health that was lost.
    pub fn hurt(&self, world: &mut World, roll: &Roll, kind: DamageKind) -> i32 {
        let mut total = 0;
        let mut hurt = |world: &mut World, creature: Entity| {
            let amount = self.roll(world, roll, Some(creature));
            // Statuses hurt every turn, and their numbers over the map are enough.
            let report = if self.queued.quiet { DamageReport::Silent } else { DamageReport::Taken };
            let damage =
                Damage { victim: creature, amount, kind, by: self.queued.user, cause: &self.queued.cause, report };
            total = (total + deal_damage(world, damage).lost).min(MAX_COUNTER);
        };
        self.each(world, &mut hurt);
        if let (DamageKind::Of(kind), false) = (kind, self.queued.quiet) {
            for creature in conduct(world, &self.cells, kind) {
                if !self.creatures.contains(&creature) && world.is_alive(creature) && !world.run().is_over() {
                    blaming(world, Blame::Ground, |world| hurt(world, creature));
                }
            }
            for agent in
                std::iter::once(Agent::Harm(kind.into())).chain((kind == DamageType::FIRE).then_some(Agent::Flame))
            {
                if !world.run().is_over() {
                    react(world, &agent, &self.cells);
                }
            }
        }
        for &cell in self.cells.iter().filter(|_| !self.queued.quiet) {
            strike_pile(world, cell, self.queued.item);
        }
        total
    }
}

/// Damage has reached a cell, and so whatever lies there but `source`.
fn strike_pile(world: &mut World, cell: Cell, source: Option<Entity>) {
    let room = MAX_WAITING.saturating_sub(world.shared::<EffectQueue>().queue.len());
    let answers = |id: &ItemId| world.catalog().item(id).all::<Trigger>().any(|trigger| trigger.on == Moment::Struck);
    let lying = pile_by_kind(world, cell).filter(|(id, _)| answers(id)).flat_map(|(_, items)| items);
    let mut struck: Vec<Entity> = lying.copied().filter(|&item| Some(item) != source).take(room).collect();
    struck.sort_by_key(|&item| world.serial(item));
    for item in struck {
        triggers::run(world, item, Moment::Struck, None);
    }
}
