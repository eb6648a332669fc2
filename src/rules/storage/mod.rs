//! Owns the levels that the player has left, as the plain records that saves are also made of, and follows a run's
//! ids through changes of content.

mod levels;
mod missing;
mod records;
mod renames;

pub use {
    levels::{Fallen, OtherLevels, StoredCreature, StoredItem, StoredLevel, clear_level},
    missing::{MissingContent, meet_content},
    records::{CreatureRecord, ItemRecord},
};

use bevy::app::App;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<OtherLevels>().init_resource::<Fallen>();
}
