//! What the player comes to know without trying.

use super::knowledge::{Knowledge, is_unknown, learn};
use crate::model::{Content, GameState, Inside, Item, Logging, Lookup, Player, Tone};
use bevy::ecs::prelude::{Changed, Entity, Or, Query, Res, ResMut, Single, With, World};

pub fn has_learned(knowledge: Res<Knowledge>) -> bool {
    !knowledge.fresh.is_empty()
}

pub fn deduce_last_of_pool(world: &mut World) {
    let catalog = world.catalog().clone();
    for learned in std::mem::take(&mut world.shared_mut::<Knowledge>().fresh) {
        let Some(pool) = catalog.item(&learned).pool().filter(|_| !world.run().is_over()) else { continue };
        let mut unknown = catalog
            .items
            .iter()
            .filter(|def| def.pool() == Some(pool))
            .map(|def| def.item_id())
            .filter(|id| is_unknown(world, id));
        if let (Some(last), None) = (unknown.next(), unknown.next()) {
            world.tell(Tone::Good, "That leaves only one possibility.");
            learn(world, &last);
        }
    }
}

pub fn meet_pack(
    packed: Query<(&Item, &Inside), Or<(Changed<Inside>, Changed<Item>)>>,
    player: Single<Entity, With<Player>>,
    content: Res<Content>,
    mut knowledge: ResMut<Knowledge>,
) {
    for (item, inside) in &packed {
        if inside.0 == *player {
            Knowledge::meet(&mut knowledge, &content, item);
        }
    }
}
