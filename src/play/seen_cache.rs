//! What every frame shows, asked of the game only when the game has changed.

use super::bindings::Command;
use crate::{
    content::{Attack, Consume, Effect, Figure, ItemDef, Outfit, Wear},
    seen::{Cell, Game, HeardNoise, QuickSlot, Recollection, SeenAbility, SeenCreature, SeenItem, SeenSurge, Status},
};
use bevy::prelude::*;
use std::collections::BTreeSet;

#[derive(Resource)]
pub struct SeenCache {
    pub revision: u64,
    /// Of the game.
    identity: u64,
    pub status: Status,
    /// With what is in its pouches.
    pub pack: Vec<SeenItem>,
    pub creatures: Vec<SeenCreature>,
    /// Those that have gone out of view, as they were last seen.
    pub lost: Vec<SeenCreature>,
    recollection: Recollection,
    pub underfoot: Vec<SeenItem>,
    pub noises: Vec<HeardNoise>,
    pub outfit: Outfit,
    pub figure: Option<Figure>,
    pub light: Option<SeenItem>,
    pub abilities: Vec<SeenAbility>,
    pub has_shutter: bool,
    /// Some power could be bought now.
    pub can_learn: bool,
    pub announced: BTreeSet<Cell>,
    pub telltale: Vec<Cell>,
    pub surges: Vec<SeenSurge>,
    pub quick: Vec<Option<Pinned>>,
}

/// What a quick slot holds.
pub enum Pinned {
    Item(Box<SeenItem>),
    Ability(Box<SeenAbility>),
}

impl SeenCache {
    pub fn build(game: &mut Game) -> SeenCache {
        SeenCache::following(game, Recollection::default(), None)
    }

    pub fn refresh(&mut self, game: &mut Game) {
        let earlier = (self.identity == game.identity()).then_some(&self.abilities[..]);
        *self = SeenCache::following(game, std::mem::take(&mut self.recollection), earlier);
    }

    /// Also brings the quick slots up to date. `earlier` are the abilities as they last were in this game.
    fn following(game: &mut Game, mut recollection: Recollection, earlier: Option<&[SeenAbility]>) -> SeenCache {
        let abilities = game.seen().abilities();
        let carried = game.seen().carried();
        update_quick_slots(game, &carried, &abilities);
        for power in abilities.iter().filter(|ability| ability.item.is_none()) {
            if earlier.is_some_and(|earlier| earlier.iter().all(|old| old.id != power.id)) {
                make_room_for(game, power, &abilities);
            }
        }
        let creatures = recollection.look(game);
        let seen = game.seen();
        let pinned = |slot: &Option<QuickSlot>| match slot.as_ref()? {
            QuickSlot::Item(serial) => seen.item(*serial).map(Box::new).map(Pinned::Item),
            QuickSlot::Ability(id) => {
                abilities.iter().find(|ability| ability.id == *id).cloned().map(Box::new).map(Pinned::Ability)
            }
        };
        let quick = seen.quick_slots().iter().map(pinned).collect();
        let light = seen.handiest_light();
        // The figure has one hand for a weapon.
        let is_in_second_hand = |item: &SeenItem| {
            item.apparent
                .first::<Wear>()
                .is_some_and(|wear| seen.is_hand(&wear.slot) && item.slot.as_ref() != Some(&wear.slot))
        };
        let gear = carried
            .iter()
            .filter(|item| item.equipped && !is_in_second_hand(item))
            .chain(light.iter().filter(|light| light.on));
        let gear = gear.map(|item| (&*item.apparent, item.icon.color));
        SeenCache {
            figure: seen.player_icon().sprite.and_then(|sprite| seen.art().figure(&sprite, seen.face(), gear)),
            noises: seen.noises(&creatures),
            revision: game.revision(),
            identity: game.identity(),
            status: seen.status(),
            pack: carried,
            abilities,
            has_shutter: seen.shutter().is_some(),
            can_learn: seen.can_learn(),
            announced: seen.announced_cells(),
            telltale: seen.telltale_steps(),
            surges: seen.surges(),
            lost: recollection.lost(&creatures),
            creatures,
            recollection,
            underfoot: seen.items_at(seen.here()),
            outfit: seen.outfit(),
            light,
            quick,
        }
    }
}

/// Empties the slots whose item or ability is gone, and fills empty ones. If all hold items, an ability takes the last.
fn update_quick_slots(game: &mut Game, carried: &[SeenItem], abilities: &[SeenAbility]) {
    let mut slots = game.seen().quick_slots().to_vec();
    slots.resize(Command::QUICK.len(), None);
    for slot in &mut slots {
        slot.take_if(|pinned| match pinned {
            QuickSlot::Item(serial) => carried.iter().all(|item| item.serial != *serial),
            QuickSlot::Ability(id) => abilities.iter().all(|ability| ability.id != *id),
        });
    }
    // Food and upgrades are never needed in a hurry.
    let is_urgent =
        |consume: &Consume| !consume.effects.iter().any(|effect| matches!(effect, Effect::Feed(_) | Effect::Chosen(_)));
    let is_missile = |def: &ItemDef| !def.has::<Wear>() && def.all::<Attack>().any(|attack| attack.thrown);
    let is_handy = |item: &&SeenItem| {
        (item.apparent.all().any(is_urgent) || is_missile(&item.apparent))
            && !item.is_unknown()
            && !item.apparent.harmful
    };
    // That of a spare torch would only fill a slot.
    let abilities = abilities.iter().filter(|ability| ability.item.is_none() || ability.is_active);
    let abilities = abilities.map(|ability| QuickSlot::Ability(ability.id.clone()));
    for new in abilities.chain(carried.iter().filter(is_handy).map(|item| QuickSlot::Item(item.serial))) {
        let is_ability = |slot: &Option<QuickSlot>| matches!(slot, Some(QuickSlot::Ability(_)));
        let new = Some(new);
        let last = slots.len() - 1;
        let spare = (is_ability(&new) && !slots.iter().any(is_ability)).then_some(last);
        if let Some(free) = slots.iter().position(Option::is_none).or(spare).filter(|_| !slots.contains(&new)) {
            slots[free] = new;
        }
    }
    game.set_quick_slots(slots);
}

/// What has just been bought with sparks is wanted at hand more than the last ability of some item.
fn make_room_for(game: &mut Game, power: &SeenAbility, abilities: &[SeenAbility]) {
    let mut slots = game.seen().quick_slots().to_vec();
    let pin = |ability: &SeenAbility| Some(QuickSlot::Ability(ability.id.clone()));
    let is_of_item = |slot: &Option<QuickSlot>| abilities.iter().any(|old| old.item.is_some() && *slot == pin(old));
    if let Some(last) = slots.iter().rposition(is_of_item).filter(|_| !slots.contains(&pin(power))) {
        slots[last] = pin(power);
        game.set_quick_slots(slots);
    }
}

#[cfg(test)]
mod tests {
    use super::{Pinned, SeenCache};
    use crate::{
        script::testing::{run, staged},
        seen::Session,
    };

    struct Watched(Session, SeenCache);

    impl Watched {
        fn new(script: &str) -> Watched {
            let mut session = staged("");
            let cache = SeenCache::build(&mut session.game);
            let mut watched = Watched(session, cache);
            watched.after(script);
            watched
        }

        fn after(&mut self, script: &str) -> &SeenCache {
            run(&mut self.0, script);
            self.1.refresh(&mut self.0.game);
            &self.1
        }
    }

    const HALL: &str = "calling whaler\narena\n@..........\nend\ngive deck_lantern\nuse deck_lantern\n";

    #[test]
    fn a_shape_is_known_only_if_it_was_once_made_out() {
        let mut game = Watched::new(&format!("{HALL}spawn gloomling 1 0 still"));
        let cache = game.after("shutter closed\nspawn troll 3 0 still\nwait 6");
        let shapes: Vec<_> = cache.creatures.iter().map(|shape| (&*shape.name, shape.can_be_dazzled)).collect();
        assert_eq!(shapes, [("gloomling", false), ("unknown shape", true)]);
        assert!(cache.creatures.iter().all(|shape| shape.health.is_none() && shape.species.is_none()));

        let cache = game.after(&format!("{HALL}shutter closed\nspawn troll 1 0 still"));
        assert_eq!(cache.creatures[0].name, "unknown shape", "a new game starts afresh");
    }

    #[test]
    fn what_the_dark_takes_back_is_marked_until_it_shows_or_could_be_anywhere() {
        let mut game = Watched::new(&format!("{HALL}spawn troll 6 0 still"));
        assert_eq!((game.1.creatures.len(), game.1.lost.len()), (1, 0));
        let cache = game.after("shutter closed");
        assert_eq!((cache.creatures.len(), cache.lost[0].cell.x), (0, 6));
        assert!(game.after("shutter open").lost.is_empty());
        assert_eq!(game.after("shutter closed\nwait 4").lost.len(), 1);
        assert!(game.after("wait").lost.is_empty());
    }

    #[test]
    fn a_prowlers_darts_are_at_hand_and_a_spare_torch_is_not() {
        let game = Watched::new("calling prowler\ngive torch");
        assert!(game.1.quick[1].is_none());
        assert!(matches!(&game.1.quick[0], Some(Pinned::Item(item)) if item.apparent.id.as_str() == "dart"));
    }

    #[test]
    fn a_new_power_takes_a_full_slot_and_counts_its_flasks() {
        let kit = "give barge_pole\ngive torch\nuse torch\ngive lantern\nuse lantern\ngive oil 3\nset sparks 2";
        let mut game = Watched::new(&format!("{HALL}{kit}"));
        assert!(game.1.quick.iter().all(Option::is_some));
        let pinned = game.after("learn flare").quick.iter().flatten();
        let abilities: Vec<_> = pinned
            .filter_map(|pin| if let Pinned::Ability(it) = pin { Some((it.id.as_str(), it.uses_left)) } else { None })
            .collect();
        assert!(
            abilities.contains(&("flare", Some(3))) && abilities.contains(&("harpoon_cast", None)),
            "{abilities:?}"
        );
    }
}
