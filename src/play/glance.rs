//! What every frame shows, asked of the game only when the game has changed.

use super::*;

#[derive(Resource)]
pub struct Glance {
    pub revision: u64,
    pub status: Status,
    pub pack: Vec<SeenItem>,
    pub creatures: Vec<SeenCreature>,
    pub underfoot: Vec<SeenItem>,
    pub outfit: Outfit,
    pub light: Option<SeenItem>,
    pub quick: Vec<Option<SeenItem>>,
}

impl Glance {
    pub fn tidied(game: &mut Game) -> Glance {
        let pack = game.seen().pack();
        tidy_quick_slots(game, &pack);
        let seen = game.seen();
        Glance {
            revision: game.revision(),
            status: seen.status(),
            pack,
            creatures: seen.creatures(),
            underfoot: seen.items_at(seen.here()),
            outfit: seen.outfit(),
            light: seen.handiest_light(),
            quick: seen.quick_slots().iter().map(|slot| slot.and_then(|serial| seen.item(serial))).collect(),
        }
    }
}

/// Empties the slots whose items have left the pack, and fills empty ones with things that can be used.
fn tidy_quick_slots(game: &mut Game, pack: &[SeenItem]) {
    let mut slots = game.seen().quick_slots().to_vec();
    slots.resize(Command::QUICK.len(), None);
    slots.iter_mut().for_each(|slot| _ = slot.take_if(|serial| pack.iter().all(|item| item.serial != *serial)));
    // Food is never needed in a hurry.
    let is_urgent = |consume: &Consume| !consume.effects.iter().any(|effect| matches!(effect, Effect::Feed(_)));
    let is_handy = |item: &&SeenItem| item.face.all().any(is_urgent) && !item.is_unknown() && !item.face.harmful;
    for item in pack.iter().filter(is_handy) {
        let is_placed = slots.contains(&Some(item.serial));
        if let Some(free) = slots.iter_mut().find(|slot| slot.is_none() && !is_placed) {
            *free = Some(item.serial);
        }
    }
    game.set_quick_slots(slots);
}
