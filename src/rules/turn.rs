//! Sends each action to its concern, and says in what order everything else happens.

use crate::{
    content::{Deed, Stairs, Stat, Trait},
    model::{
        ACTION_ENERGY, Action, Cost, Creatures, EffectQueue, GameState, LevelChange, Logging, Lookup, MAX_COUNTER,
        Outcome, Phase, READY_ENERGY, Refusal, Tone, chronicle_mut, ensure, run_schedule,
    },
    rules::{
        combat, crafting, creatures, effects, elements,
        equipment::{self, EquipmentSchedule, stat_of},
        features::{self, FeaturesSchedule},
        identification::{self, IdentificationSchedule},
        inventory::{self, InventorySchedule},
        lighting::{self, LightingSchedule},
        memory::MemorySchedule,
        movement, plunging, statuses, terrain, trade, training, villagers,
        weather::WeatherSchedule,
        worldgen,
    },
};
use bevy::ecs::prelude::World;

/// Deaths, and effects that they cause, go round this many times before the rest is dropped.
const MAX_PASSES: usize = 32;
/// A long stun gives control back this often.
const MAX_TURNS_AN_ACTION: usize = 50;

/// An eye opens a gate, and so on, through this many links at once. Terrain that shifts in a ring goes no faster.
const MAX_SHIFTS: usize = 4;
/// In a vast crowd, light and stats are brought up to date no more often than this in one turn.
const MAX_SETTLINGS: usize = 32;

/// Carries out the player's action, and lets time pass until they can act again.
pub fn perform(world: &mut World, action: &Action) -> Outcome {
    let lamps = creatures::Lamps::now(world);
    let gold = world.run().gold;
    let outcome = attempt(world, action);
    match &outcome {
        Err(Refusal(reason)) => world.tell(Tone::Refused, reason),
        Ok(cost) => {
            run(world, Phase::Settle);
            creatures::react_to_light(world, &lamps);
            // A shutter takes no turn, so what depends on darkness must not wait for one.
            if matches!(action, Action::Shutter(_)) {
                lighting::note_darkness(world);
            }
            hold_states(world);
            if *cost == Cost::Turn {
                creatures::ripen_windups(world);
                pass_time(world);
                hold_states(world);
            }
        }
    }
    let gain = world.run().gold - gold;
    if gain < 0 {
        chronicle_mut(world).add(Deed::GoldSpent, -gain);
    } else if gain > 0 && !matches!(action, Action::Sell(_)) {
        chronicle_mut(world).add(Deed::GoldFound, gain);
    }
    outcome
}

/// Brings up to date all that follows conditions: phases, terrain that shifts, and states.
pub fn hold_states(world: &mut World) {
    let settle = |world: &mut World| {
        let is_needed = world.shared::<EffectQueue>().needs_settling();
        if is_needed {
            world.shared_mut::<EffectQueue>().unsettled = false;
            run(world, Phase::Settle);
        }
        is_needed
    };
    for _ in 0..MAX_SHIFTS {
        if !world.run().is_over() {
            creatures::begin_phases(world);
            terrain::shift(world);
        }
        if !settle(world) {
            break;
        }
    }
    statuses::hold_states(world);
    settle(world);
}

fn attempt(world: &mut World, action: &Action) -> Outcome {
    ensure(world.run().ending.is_none(), || "The run is over.")?;
    if world.has_trait(world.player(), Trait::Stunned) {
        return Ok(Cost::Turn);
    }
    dispatch(world, action)
}

fn dispatch(world: &mut World, action: &Action) -> Outcome {
    match *action {
        Action::Wait => combat::wait(world),
        Action::Ability { ref id, at, on } => effects::use_ability(world, id, at, on),
        Action::Shutter(setting) => lighting::set_shutter(world, setting),
        Action::EquipIn(item, ref slot) => equipment::equip_in(world, item, slot),
        Action::Move(direction) => combat::step_or_strike(world, direction),
        Action::Leap(direction) => combat::leap(world, direction),
        Action::Shoot(at) => combat::shoot(world, at),
        Action::Throw { item, at } => combat::throw(world, item, at),
        Action::Choose(choice) => combat::spend_level_up(world, choice),
        Action::Learn(ref power) => training::learn_power(world, power),
        Action::Reply { ref id, on } => villagers::reply(world, id, on),
        Action::Close => terrain::close_doors(world),
        Action::Descend => movement::take_stairs(world, Stairs::Down),
        Action::Ascend => movement::take_stairs(world, Stairs::Up),
        Action::Get(which) => inventory::get(world, which),
        Action::Drop { item, count } => inventory::drop(world, item, count),
        Action::Put { item, into, count } => inventory::put(world, item, into, count),
        Action::Take(item) => inventory::take(world, item),
        Action::Combine(one, other) => crafting::combine(world, one, other),
        Action::Use { item, .. } if inventory::needs_unlocking(world, item) => inventory::unlock(world, item),
        Action::Use { item, .. } if equipment::is_used_by_wearing(world, item) => equipment::toggle(world, item),
        Action::Use { item, at, on } => effects::use_item(world, item, at, on),
        Action::Equip(item) => equipment::toggle(world, item),
        Action::Unequip(item) => equipment::unequip(world, item),
        Action::Buy(item) => trade::buy(world, item),
        Action::Sell(item) => trade::sell(world, item),
        Action::Call { item, ref note } => identification::call(world, inventory::from_pack(world, item)?, note),
    }
}

fn pass_time(world: &mut World) {
    let player = world.player();
    world.creature_mut(player).energy -= ACTION_ENERGY;
    for _ in 0..MAX_TURNS_AN_ACTION {
        let stunned = world.has_trait(player, Trait::Stunned);
        if world.run().ending.is_some() || (world.creature(player).energy >= READY_ENERGY && !stunned) {
            return;
        }
        let speed = stat_of(world, player, Stat::Speed);
        let energy = &mut world.creature_mut(player).into_inner().energy;
        *energy = if stunned { 0 } else { *energy + speed };
        let turn = (world.run().turn + 1).min(MAX_COUNTER);
        world.run_mut().turn = turn;
        run(world, Phase::Tick);
        world.clear_trackers();
    }
}

/// Runs a phase, and then settles until nothing is left waiting.
pub fn run(world: &mut World, mut phase: Phase) {
    for _ in 0..MAX_PASSES {
        // A level that was put away may date from other content.
        let travelling = world.shared::<LevelChange>().0.is_some();
        pass(world, if travelling { Phase::Rebind } else { phase });
        let is_leaving = world.shared::<LevelChange>().0.is_some();
        let mut effects = world.shared_mut::<EffectQueue>();
        if !std::mem::take(&mut effects.unsettled) && effects.queue.is_empty() && !is_leaving {
            effects.generation = 0;
            return;
        }
        phase = Phase::Settle;
    }
    effects::cut_off(world);
}

fn pass(world: &mut World, phase: Phase) {
    *world.shared_mut::<Phase>() = phase;
    if phase == Phase::Rebind {
        worldgen::rebind(world);
        elements::rebind(world);
    }
    run_schedule(world, InventorySchedule);
    run_schedule(world, WeatherSchedule);
    match phase {
        Phase::Tick => tick(world),
        Phase::Settle => effects::resolve(world),
        Phase::Rebind => {
            features::share_out_ages(world);
            effects::resolve(world);
        }
    }
    plunging::resolve(world);
    combat::remove_dead(world);
    // What is derived comes last, so that it is current whatever happened before.
    run_schedule(world, IdentificationSchedule);
    run_schedule(world, FeaturesSchedule);
    run_schedule(world, EquipmentSchedule);
    run_schedule(world, LightingSchedule);
    run_schedule(world, MemorySchedule);
}

/// What happens because a turn passes, in stages. Time stops at a death, so no stage begins after one.
fn tick(world: &mut World) {
    let stages: [&[fn(&mut World)]; 4] = [
        &[
            worldgen::make_up_supplies,
            villagers::see_off,
            worldgen::send_hunters,
            elements::soak,
            elements::lightning,
            stir_elements,
        ],
        // Statuses act before the creatures do and run out after, so one that is given on any turn lasts its full time.
        &[
            statuses::act_and_count_down,
            settle_now,
            let_creatures_act,
            statuses::end_those_run_out,
            creatures::count_down_loyalties,
        ],
        &[
            features::advance_clocks,
            elements::spread_fire,
            movement::linger,
            terrain::expire,
            terrain::shift,
            effects::resolve,
        ],
        &[combat::hunger, combat::regenerate],
    ];
    for stage in stages {
        if world.run().is_over() {
            return effects::resolve(world);
        }
        for rule in stage {
            rule(world);
        }
    }
}

/// What they do is done at once, and what follows from it is derived with the rest of the turn.
fn stir_elements(world: &mut World) {
    elements::pass_turn(world);
    if !world.shared::<EffectQueue>().queue.is_empty() {
        effects::resolve(world);
        world.shared_mut::<EffectQueue>().generation = 0;
    }
}

fn let_creatures_act(world: &mut World) {
    let mut notice = lighting::notice_range(world, world.player());
    let mut settlings = 0;
    creatures::find_partisans(world);
    for creature in Vec::from(&world.creatures()[1..]) {
        let mut is_ready = creatures::gain_energy(world, creature);
        while is_ready {
            if world.run().is_over() || world.shared::<LevelChange>().0.is_some() {
                return;
            }
            if let Some(wound) = creatures::take_action(world, creature, notice) {
                // What the blow set off comes first, and may have killed either of them or carried one off.
                settle_now(world);
                creatures::follow_up(world, wound);
            }
            if world.shared::<EffectQueue>().needs_settling() {
                if settlings < MAX_SETTLINGS {
                    settle_now(world);
                    settlings += 1;
                    notice = lighting::notice_range(world, world.player());
                } else {
                    effects::resolve(world);
                }
            }
            is_ready = creatures::is_ready(world, creature);
        }
    }
}

/// Settles in the middle of a turn, so that what one creature has done has happened before the next acts.
fn settle_now(world: &mut World) {
    let phase = *world.shared::<Phase>();
    for _ in 0..MAX_PASSES {
        if !world.shared::<EffectQueue>().needs_settling() {
            break;
        }
        world.shared_mut::<EffectQueue>().unsettled = false;
        pass(world, Phase::Settle);
    }
    world.shared_mut::<EffectQueue>().generation = 0;
    *world.shared_mut::<Phase>() = phase;
}
