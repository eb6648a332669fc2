//! What no one concern owns: the level, who and what is where, the run, chance, the log, actions and the effect queue.

mod action;
mod blockers;
mod chronicle;
mod counters;
mod creature;
mod effect_queue;
mod grammar;
mod grid;
mod icon;
mod item;
mod item_state;
mod level;
mod log;
mod lookup;
mod mind;
mod phase;
mod place;
mod rays;
mod reach;
mod rng;
mod room;
mod run;
mod saving;
mod side;
mod state;
mod substances;
mod tally;
mod terrain_shape;
mod trace;

pub use {
    action::{Action, Cost, LevelUp, Outcome, Refusal, ShutterSetting, ensure},
    blockers::{Blockers, Plane, each_bit},
    chronicle::{Chronicle, chronicle, chronicle_mut},
    counters::Counters,
    creature::{
        ACTION_ENERGY, Boosts, Creature, Creatures, GLARE, HELD_TURNS, Player, READY_ENERGY, Statuses, Story, Totals,
        Training, add_creature, add_to_stat, boost, creatures_that, is_held,
    },
    effect_queue::{EffectQueue, ImmediateEffects, Occasion, QueuedEffects, Spread, enqueue, request_settling},
    grammar::{capitalized, creature_noun, plural, sounds_plural, terrain_noun, with_article},
    grid::{Bounds, Cell, Direction, Grid, MAX_MAP_SIDE},
    icon::Icon,
    item::{Item, Items, ItemsHandled, MAX_ITEM_LEVEL, MAX_STACK, Quality, Worn, make_item, note_items_handled},
    item_state::{copy_state, is_in_same_state, register_item_state, reset_state, state_mut, state_of},
    level::{Level, RememberedItem},
    log::{Cue, Cues, Log, Logging, Message, NameClass, Tone},
    lookup::Lookup,
    mind::{AiState, Alertness, Windup, alert, baffle, intrigue, make_noise},
    phase::{Phase, add_rebinding, add_schedule, on_tick, run_schedule},
    place::{
        At, Contents, EntityIndex, Inside, Places, Serial, any_creature_within, assign_serial, creatures_within,
        despawn, set_cell, vacate,
    },
    rays::{RayStep, Rays},
    reach::{has_way_back, is_needed, mainland, reachable, reachable_by},
    rng::{Rng, RngStreams, Seed, rng_streams},
    room::Room,
    run::{
        Arrival, Ending, LevelChange, MAX_COUNTER, Quest, QuickSlot, Run, carries_goal, challenges, ensure_way_is_open,
        felt_depth, gain_sparks, goal, is_goal, last_depth, way_keeper,
    },
    saving::is_default,
    side::{Charm, Loyalty, Side, are_friends, are_hostile, is_affected},
    state::{Content, GameState, init_state, replace_content},
    substances::{Layer, MAX_AMOUNT, Spot, StoredLayer, Substances, is_in, is_near, is_wet, lets_in, substances},
    tally::{Blame, Counts, Tally, blaming},
    trace::{Trace, TraceLine, trace},
};
