//! The base game's items grow and differ as much as it promises, and none of them can break a game.

use super::*;
use crate::{
    content::{Ability, AffixDef, Attack, Feature, ItemDef, Light, Wear},
    model::{Creatures, Items, Quality},
    rules::inventory::change_quality,
};

fn is_gear(def: &ItemDef) -> bool {
    ["weapon", "armor", "wand", "ring"].iter().any(|tag| def.is(tag)) || (def.has::<Light>() && def.is("light"))
}

#[test]
fn every_weapon_armor_wand_ring_and_light_grows() {
    let catalog = base();
    let is_goal = |def: &ItemDef| catalog.rules.goal == Some(def.item_id());
    let gear: Vec<_> = catalog.items.iter().filter(|def| def.portable && is_gear(def) && !is_goal(def)).collect();
    let stunted: Vec<_> = gear.iter().filter(|def| !def.grows()).map(|def| def.id.as_str()).collect();
    assert!(gear.len() > 100 && stunted.is_empty(), "of {}: {stunted:?}", gear.len());
}

#[test]
fn there_are_24_affixes_and_some_are_harmful() {
    let catalog = base();
    let found: Vec<&Arc<AffixDef>> = catalog.affixes.iter().filter(|affix| !affix.spawn.is_empty()).collect();
    let is_more_than_a_number = |feature: &Feature| !feature.is_stat() || feature.when().len() > 1;
    let tricky = found.iter().filter(|affix| affix.features.iter().any(is_more_than_a_number)).count();
    assert!(found.len() >= 24 && 2 * tricky > found.len(), "{tricky} of {}", found.len());
    assert!(found.iter().filter(|affix| affix.harmful).count() >= 4);
    for affix in found {
        assert!(catalog.items.iter().any(|def| affix.fits(def) && !def.spawn.is_empty()), "{} fits nothing", affix.id);
    }
}

#[test]
fn there_are_30_kinds_with_an_ability_and_weapons_of_every_shape() {
    let catalog = base();
    let abilities = catalog.items.iter().flat_map(|def| def.all::<Ability>()).map(Ability::ability_id);
    let abilities: BTreeSet<_> = abilities.collect();
    assert!(abilities.len() >= 30, "{abilities:?}");
    let attacks = catalog.items.iter().flat_map(|def| def.all::<Attack>());
    let shapes: BTreeSet<String> = attacks.map(|attack| format!("{:?}", attack.shape)).collect();
    assert!(["Burst", "Line", "Around"].iter().all(|shape| shapes.contains(*shape)), "{shapes:?}");
}

/// Gear of any level and affixes, on the player and on creatures of both sides. The save is taken mid-fight.
#[test]
fn a_brawl_with_any_gear_goes_on_the_same_from_a_save() {
    let catalog = base();
    let gear: Vec<_> =
        catalog.items.iter().filter(|def| def.portable && (def.grows() || def.has::<Ability>())).collect();
    let affixes: Vec<_> = catalog.affixes.iter().collect();
    in_parallel(60, |seed| {
        let rng = &mut Rng::new(Seed(seed), "brawl", 0);
        let mut game = arena(catalog.clone(), seed, "######### #,,,,,,*# #,,,&,,,# #,,,~,,,# #########");
        stage(&mut game, Stage::Hp(5000));
        for (x, species) in (1..).step_by(2).zip(["orc", "goblin", "troll"]) {
            stage(&mut game, Stage::Spawn { species: species.into(), at: Cell::new(x, 1), still: false });
        }
        for _ in 0..14 {
            hand(&mut game, rng.pick(&gear).expect("gear").id.as_str(), 1);
        }
        in_world(&mut game, |world| {
            for item in world.every_item() {
                let fitting = affixes.iter().filter(|affix| affix.fits(world.def(item)) && rng.chance(0.15));
                let affixes = fitting.map(|affix| affix.id.clone()).collect();
                let level = *rng.pick(&[-99, -2, 0, 1, 3, 8, 99]).expect("a level");
                change_quality(world, item, |quality| *quality = Quality { level, affixes });
            }
            let first = world.creatures()[1];
            world.creature_mut(first).loyalty.side = crate::model::Side::Ally;
        });
        for item in game.seen().pack().into_iter().filter(|item| item.apparent.has::<Wear>()) {
            _ = game.act(Action::Equip(item.serial));
        }
        let mut copy: Option<Game> = None;
        for step in 0..120 {
            if step % 20 == 0 {
                copy = Some(restored(catalog.clone(), &game.save()));
            }
            let copy = copy.as_mut().expect("made at the first step");
            let action = random_action(game.seen(), rng);
            assert_eq!(game.act(action.clone()), copy.act(action.clone()), "seed {seed}, step {step}: {action}");
            assert_eq!(game.digest(), copy.digest(), "seed {seed}, step {step}: {action}");
            for item in game.seen().carried() {
                let lines = game.seen().describe(item.serial);
                assert!(
                    lines.iter().all(|line| !line.text.contains(['\t', '{']) && !line.text.contains("(s)")),
                    "{lines:?}"
                );
            }
        }
    });
}
