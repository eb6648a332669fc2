//! Floor 7: keys, mouse and touch, turned into intents.

mod keys;
mod layout;
mod pointer;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((keys::plugin, pointer::plugin));
}
