//! The queue of effects, which any source can feed, and the triggers that feed it.

use super::*;
use std::collections::VecDeque;

/// Blasts set off no more of what lies about while this many effects are waiting.
const MAX_WAITING: usize = 10_000;

/// Effects waiting to happen.
#[derive(Clone, Debug, Default)]
pub struct Job {
    pub effects: Vec<Effect>,
    /// What item effects act on.
    pub item: Option<Entity>,
    /// Item effects act on the whole stack, and not on one of it.
    pub whole_stack: bool,
    /// One of `item` is used up afterwards, unless an effect has already changed or destroyed it.
    pub spend: bool,
    /// `item` is worn down by one afterwards.
    pub wears: bool,
    /// It came from a trigger, and lapses if the item is gone by the time its turn comes.
    pub needs_item: bool,
    pub user: Option<Entity>,
    /// The creature aimed at, wherever it has got to. Without one, whoever is at `cell`.
    pub target: Option<Entity>,
    pub cell: Cell,
    pub radius: i32,
    /// The wall that was aimed at, which `cell` is in front of.
    pub wall: Option<Cell>,
    /// It also covers the way from this cell.
    pub line_from: Option<Cell>,
    pub color: Option<Rgb>,
    pub spares_user: bool,
    /// The item chosen for `Identify`.
    pub chosen: Option<Entity>,
    /// It repeats every turn, so it is not worth a message.
    pub quiet: bool,
    /// For the death screen.
    pub cause: String,
    /// How many triggers led to this.
    pub generation: u32,
}

impl Job {
    pub fn on(world: &World, creature: Entity, effects: &[Effect], cause: impl Into<String>) -> Job {
        Job { target: Some(creature), ..Job::at(world.cell(creature), effects, cause) }
    }

    pub fn at(cell: Cell, effects: &[Effect], cause: impl Into<String>) -> Job {
        Job { effects: effects.to_vec(), cell, cause: cause.into(), ..Job::default() }
    }
}

#[derive(Resource, Default)]
pub struct Jobs {
    pub queue: VecDeque<Job>,
    /// The generation of the jobs that are queued now.
    pub generation: u32,
    /// Something that stats depend on changed after they were derived.
    pub unsettled: bool,
}

pub fn queue(world: &mut World, job: Job) {
    if world.run().is_over() {
        return;
    }
    let mut jobs = world.resource_mut::<Jobs>();
    let generation = jobs.generation;
    jobs.queue.push_back(Job { generation, ..job });
}

/// Queues an item's active triggers for a moment, and says whether any was active. `other` is the other party.
pub fn fire(world: &mut World, item: Entity, moment: Moment, other: Option<Entity>) -> bool {
    fire_where(world, item, other, |trigger| trigger.on == moment)
}

pub fn fire_where(world: &mut World, item: Entity, other: Option<Entity>, due: impl Fn(&Trigger) -> bool) -> bool {
    let is_active = |trigger: &&Trigger| {
        due(trigger) && is_placed_for::<Trigger>(world, item) && all_hold(world, item, &trigger.when)
    };
    let triggers: Vec<Trigger> = world.def(item).all::<Trigger>().filter(is_active).cloned().collect();
    for trigger in &triggers {
        // Only the player uses things, and for one that is fixed to the floor they count as its holder.
        let holder = if trigger.on == Moment::Use { Some(world.player()) } else { world.bearer(item) };
        queue_trigger(world, item, trigger, holder, other);
    }
    !triggers.is_empty()
}

pub fn queue_trigger(
    world: &mut World,
    item: Entity,
    trigger: &Trigger,
    holder: Option<Entity>,
    other: Option<Entity>,
) {
    if !streams(world).effects.chance(trigger.chance) {
        return;
    }
    let target = if trigger.target == Target::Other {
        other
    } else {
        world.bearer(item).or(holder.filter(|_| matches!(trigger.on, Moment::Hit | Moment::Use)))
    };
    // With no other party, a blast or an effect on the item still happens where the item is, but not to its holder.
    let misses = trigger.target == Target::Other && other.is_none() && trigger.radius == 0;
    let job = Job {
        item: Some(item),
        whole_stack: matches!(trigger.on, Moment::Every(_) | Moment::BurnOut | Moment::Drop),
        // The last blow of a weapon that breaks on it still counts.
        needs_item: !matches!(trigger.on, Moment::Hit | Moment::Kill | Moment::Unequip),
        user: holder,
        target,
        radius: trigger.radius,
        color: trigger.color,
        spares_user: trigger.spares_user || misses,
        ..Job::at(world.cell(target.unwrap_or(item)), &trigger.effects, one(world, item))
    };
    queue(world, job);
}

/// Damage has reached a cell, and so whatever lies there but `source`.
pub fn strike_pile(world: &mut World, cell: Cell, source: Option<Entity>) {
    let room = MAX_WAITING.saturating_sub(world.resource::<Jobs>().queue.len());
    let answers = |id: &ItemId| world.catalog().item(id).all::<Trigger>().any(|trigger| trigger.on == Moment::Struck);
    let lying = world.pile_by_kind(cell).filter(|(id, _)| answers(id)).flat_map(|(_, items)| items);
    let mut struck: Vec<Entity> = lying.copied().filter(|&item| Some(item) != source).take(room).collect();
    struck.sort_by_key(|&item| world.serial(item));
    for item in struck {
        fire(world, item, Moment::Struck, None);
    }
}

pub fn fire_carried(world: &mut World, holder: Entity, moment: Moment, other: Option<Entity>) {
    for item in world.contents(holder).to_vec() {
        fire(world, item, moment, other);
    }
}

/// Fires a last trigger, after which the item is gone, unless the trigger has turned it into something else.
pub fn fire_and_use_up(world: &mut World, item: Entity, moment: Moment) {
    let is_transform = |effect: &Effect| matches!(effect, Effect::Transform(_) | Effect::Repair(_));
    let lives_on = active::<Trigger>(world, item)
        .any(|trigger| trigger.on == moment && trigger.chance >= 1.0 && trigger.effects.iter().any(is_transform));
    if !fire(world, item, moment, None) {
        use_up(world, item, 1);
    } else if !lives_on {
        // By the trigger's own job if there is one, so that what it leaves behind takes the item's place.
        match world.resource_mut::<Jobs>().into_inner().queue.back_mut() {
            Some(last) if last.item == Some(item) && last.needs_item && !last.wears => last.spend = true,
            _ => queue(world, Job { item: Some(item), needs_item: true, spend: true, ..Job::default() }),
        }
    }
}
