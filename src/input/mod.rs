//! Keys, mouse, touch and controllers, turned into intents.

mod keys;
mod layout;
mod modifiers;
mod pad;
mod pointer;
mod typing;
mod zoom;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((modifiers::plugin, typing::plugin, keys::plugin, pointer::plugin, pad::plugin));
}
