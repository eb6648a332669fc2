//! The player's own names: a note on an unknown kind, or a name for one known item.

use super::{
    knowledge::{Knowledge, is_unknown},
    names::{ItemName, the},
};
use crate::model::{Cost, Items, Logging, Lookup, Outcome, Tone, state_mut, state_of};
use bevy::ecs::prelude::{Component, Entity, World};

const MAX_NOTE_LENGTH: usize = 40;

#[derive(Component, Clone, Default, PartialEq)]
pub struct PersonalName(Option<String>);

impl PersonalName {
    pub fn new(name: Option<String>) -> PersonalName {
        PersonalName(name)
    }
}

pub fn personal_name(world: &World, item: Entity) -> Option<&str> {
    state_of::<PersonalName>(world, item).0.as_deref()
}

/// An empty name takes the old one away.
pub fn call(world: &mut World, item: Entity, name: &str) -> Outcome {
    let name: String = name.trim().chars().filter(|c| !c.is_control()).take(MAX_NOTE_LENGTH).collect();
    let name = Some(name).filter(|name| !name.is_empty());
    let news = name.as_ref().map(|name| format!("You call {} “{name}”.", the(world, item)));
    world.tell(Tone::Plain, news.as_deref().unwrap_or("You forget your note."));
    let id = &world.item(item).id;
    if !is_unknown(world, id) {
        state_mut::<PersonalName>(world, item).0 = name;
        return Ok(Cost::Free);
    }
    let appearance = ItemName::of(world, id).singular;
    let notes = &mut world.shared_mut::<Knowledge>().into_inner().notes;
    match name {
        Some(name) => notes.insert(appearance, name),
        None => notes.remove(&appearance),
    };
    Ok(Cost::Free)
}
