//! The player's pack: its letters, and what it takes for something to leave it.

use super::stacks::split;
use crate::{
    content::Moment,
    model::{
        Creatures, GameState, Items, Refusal, Serial, Tone, Worn, carries_goal, ensure, is_goal, note_items_handled,
        state_mut, state_of,
    },
    rules::{
        features::triggers,
        identification::{item_does, tell_of, the},
    },
};
use bevy::ecs::prelude::{Component, Entity, World};

/// What the player has had to do with an item.
#[derive(Component, Clone, Default)]
pub struct Handling {
    letter: Option<char>,
    passed_over: bool,
}

impl Handling {
    pub fn new(letter: Option<char>, passed_over: bool) -> Handling {
        Handling { letter, passed_over }
    }

    /// The player has stood over it or held it, so auto-pickup and auto-explore leave it be.
    pub fn is_passed_over(&self) -> bool {
        self.passed_over
    }
}

pub fn is_passed_over(world: &World, item: Entity) -> bool {
    state_of::<Handling>(world, item).passed_over
}

pub fn set_passed_over(world: &mut World, item: Entity, passed_over: bool) {
    state_mut::<Handling>(world, item).passed_over = passed_over;
    note_items_handled(world);
}

/// The letter that it has in the pack, or had when it was last there.
pub fn pack_letter(world: &World, item: Entity) -> Option<char> {
    state_of::<Handling>(world, item).letter
}

/// For an item that is nowhere yet: it takes this letter in the pack if that is free.
pub fn prefer_letter(world: &mut World, item: Entity, letter: Option<char>) {
    state_mut::<Handling>(world, item).letter = letter;
}

pub(super) fn assign_letter(world: &mut World, item: Entity) {
    let taken: Vec<char> =
        world.contents(world.player()).iter().filter_map(|&other| pack_letter(world, other)).collect();
    let mut handling = state_mut::<Handling>(world, item);
    handling.letter = handling.letter.into_iter().chain('a'..='z').find(|letter| !taken.contains(letter));
    handling.passed_over = true;
}

/// The item with this serial, if it is in the player's pack or one of their pouches.
pub fn from_pack(world: &World, serial: Serial) -> Result<Entity, Refusal> {
    let item = world.find(serial).filter(|&item| world.holder(item) == Some(world.player()));
    item.ok_or_else(|| "That is not in your pack.".into())
}

/// A curse binds only what the player wears.
pub fn is_stuck(world: &World, item: Entity) -> bool {
    world.item(item).cursed > 0 && world.is_worn(item) && world.parent(item) == Some(world.player())
}

pub fn ensure_not_stuck(world: &World, item: Entity) -> Result<(), Refusal> {
    ensure(!is_stuck(world, item), || item_does(world, item, "is cursed, and will not come off."))
}

/// For whatever would sell the goal, or use it up.
pub fn ensure_not_goal(world: &World, item: Entity) -> Result<(), Refusal> {
    ensure(!is_goal(world, item), || format!("You cannot part with {} like that.", the(world, item)))
}

pub fn take_off(world: &mut World, item: Entity) {
    if world.is_worn(item) {
        // First, so that a trigger with `Worn` still holds.
        triggers::run(world, item, Moment::Unequip, None);
        world.entity_mut(item).remove::<Worn>();
    }
}

/// Part or all of a stack from the pack, taken off if it was worn. It is nowhere yet.
pub fn unpack(world: &mut World, item: Entity, count: i32) -> Entity {
    if world.is_worn(item) {
        tell_of(world, item, Tone::Plain, format!("You take off {}.", the(world, item)));
        take_off(world, item);
    }
    split(world, item, count.max(1))
}

pub(super) fn note_goal_taken(world: &mut World) {
    if !world.run().hunted && carries_goal(world) {
        world.run_mut().hunted = true;
    }
}
