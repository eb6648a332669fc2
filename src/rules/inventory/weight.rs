//! What items weigh, as far as the player knows.

use crate::{
    content::{Container, ItemDef},
    model::{Content, Contents, Item, Items},
    rules::identification::{Knowledge, apparent_def},
};
use bevy::ecs::{
    prelude::{DetectChanges, Entity, Query, Res, World},
    system::SystemParam,
};

/// `look` gives an item's apparent definition, its count and its contents.
fn weigh<'a>(item: Entity, look: &impl Fn(Entity) -> (&'a ItemDef, i32, &'a [Entity])) -> f32 {
    let (def, count, contents) = look(item);
    let own = def.weight * count as f32;
    if contents.is_empty() {
        return own;
    }
    let felt = 1.0 - def.first::<Container>().map_or(0.0, |bag| bag.lightens);
    own + felt * contents.iter().fold(0.0, |sum, &inner| sum + weigh(inner, look))
}

/// Of a stack, with all that is in it.
pub fn weight(world: &World, item: Entity) -> f32 {
    weigh(item, &|item| (apparent_def(world, item), world.item(item).count, world.contents(item)))
}

/// The same, for systems.
#[derive(SystemParam)]
pub struct Weights<'w, 's> {
    items: Query<'w, 's, (&'static Item, Option<&'static Contents>)>,
    knowledge: Res<'w, Knowledge>,
    content: Res<'w, Content>,
}

impl Weights<'_, '_> {
    pub fn of(&self, item: Entity) -> f32 {
        weigh(item, &|item| {
            let (item, contents) = self.items.get(item).expect("a live item");
            let def = self.knowledge.apparent(&self.content, &item.id, item.def());
            (def, item.count, Contents::or_empty(contents))
        })
    }

    /// Whether any kind may seem to weigh something else than when the system last ran.
    pub fn have_changed(&self) -> bool {
        self.knowledge.is_changed() || self.content.is_changed()
    }
}
