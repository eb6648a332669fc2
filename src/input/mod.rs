//! Keys, mouse and touch, turned into intents.

mod keys;
mod layout;
mod modifiers;
mod pointer;
mod typing;
mod zoom;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((modifiers::plugin, typing::plugin, keys::plugin, pointer::plugin));
}
