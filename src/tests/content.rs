//! The base game has as much as it promises, and all of it is drawn.

use super::*;
use crate::{
    content::{Condition, Face, Feature, Ingredient, ItemDef, ItemId, Outfit, Picture, Rgb, SPRITE_SIZE, TemplateId},
    model::NameClass,
};
use std::collections::HashSet;

fn asks(def: &ItemDef, test: fn(&Condition) -> bool) -> bool {
    def.features.iter().flat_map(Feature::when).any(|when| when.mentions(&test))
}

#[test]
fn there_are_150_kinds_that_differ_in_what_they_do() {
    // Without their numbers, so that a +1 copy does not count.
    let shape = |def: &Arc<ItemDef>| format!("{:?}", def.features).replace(|c: char| c.is_ascii_digit(), "");
    let shapes: BTreeSet<String> = base().items.iter().map(shape).collect();
    assert!(shapes.len() >= 150, "{}", shapes.len());
}

#[test]
fn there_are_12_legendary_kinds_built_on_conditions() {
    let catalog = base();
    let legendary = catalog.items.iter().filter(|def| NameClass::of_known(def) == NameClass::Legendary);
    let count = legendary.filter(|def| asks(def, |when| !matches!(when, Condition::Worn | Condition::On))).count();
    assert!(count >= 12, "{count}");
}

#[test]
fn there_are_8_kinds_that_turn_on_weather_time_or_darkness() {
    use Condition::{InDarkness, Night, Raining, Weather, Windy};
    let is_moody =
        |def: &&Arc<ItemDef>| asks(def, |when| matches!(when, Night | Raining | Windy | Weather(_) | InDarkness));
    let count = base().items.iter().filter(is_moody).count();
    assert!(count >= 8, "{count}");
}

#[test]
fn there_are_15_recipes_and_some_ask_for_a_tag() {
    let catalog = base();
    let recipes: Vec<&Ingredient> = catalog.items.iter().flat_map(|def| def.all::<Ingredient>()).collect();
    let products: BTreeSet<&ItemId> = recipes.iter().filter_map(|recipe| recipe.makes.as_ref()).collect();
    assert!(products.len() >= 15, "{products:?}");
    assert!(recipes.iter().any(|recipe| catalog.tags.contains(recipe.with.as_str())));
}

#[test]
fn there_are_60_enemies_with_10_behaviours_and_12_statuses() {
    let catalog = base();
    let enemies: Vec<_> =
        catalog.creatures.iter().filter(|def| !def.is_peaceful() && def.id != catalog.rules.player).collect();
    let behaviours: HashSet<_> = enemies.iter().flat_map(|def| &def.behaviours).map(std::mem::discriminant).collect();
    assert!(enemies.len() >= 60, "{}", enemies.len());
    assert!(behaviours.len() >= 10, "{}", behaviours.len());
    assert!(catalog.statuses.iter().len() >= 12);
}

#[test]
fn nothing_falls_back_to_a_glyph() {
    let catalog = base();
    let disguises = catalog.items.iter().filter_map(|def| catalog.disguise(def));
    let items = catalog.items.iter().chain(disguises).map(|def| (def.id.as_str(), &def.sprite));
    let creatures = catalog.creatures.iter().map(|def| (def.id.as_str(), &def.sprite));
    let terrain = catalog.terrain.iter().map(|def| (def.id.as_str(), &def.sprite));
    for (id, sprite) in items.chain(creatures).chain(terrain) {
        let picture = sprite.as_ref().map(|sprite| catalog.art.paint(sprite.as_str(), 0, Rgb::WHITE));
        assert!(picture.is_some_and(|picture| picture != Picture::clear(SPRITE_SIZE)), "{id} has no sprite");
    }
}

#[test]
fn every_template_shows_every_emotion_differently() {
    let art = base().art.clone();
    for seed in 0..10 {
        let mut pictures = BTreeSet::new();
        for template in ["boy", "girl", "man", "woman", "elder"].map(TemplateId::from) {
            let person = Face::random(&art, seed, Some(&template));
            assert_eq!(person.template, template);
            for emotion in ["neutral", "happy", "sad", "angry", "afraid", "ashamed"] {
                assert!(art.emotions.contains(emotion), "{emotion}");
                let picture = art.portrait(&person, emotion, &Outfit::new());
                assert!(pictures.insert(picture.pixels), "seed {seed}: the {emotion} {template} looks like another");
            }
        }
    }
}

#[test]
fn there_are_10_substances_and_20_reactions() {
    assert!(base().substances.iter().len() >= 10 && base().reactions.iter().len() >= 20);
}

#[test]
fn a_third_of_the_enemies_turn_on_light_or_weather() {
    let catalog = base();
    let enemies: Vec<_> =
        catalog.creatures.iter().filter(|def| !def.is_peaceful() && def.id != catalog.rules.player).collect();
    let moody = enemies.iter().filter(|def| !def.states.is_empty()).count();
    assert!(moody * 3 >= enemies.len(), "{moody} of {}", enemies.len());
}

#[test]
fn a_run_affords_about_a_third_of_three_paths_of_eight() {
    let catalog = base();
    assert_eq!((catalog.paths.iter().len(), catalog.callings.iter().len()), (3, 4));
    for path in catalog.paths.iter() {
        assert!(
            catalog.powers.iter().filter(|power| power.path.as_ref() == Some(&path.id)).count() >= 8,
            "{}",
            path.id
        );
    }
    let price: i32 = catalog.powers.iter().filter(|power| power.path.is_some()).map(|power| power.cost).sum();
    let scattered = (1..=catalog.rules.last_depth).flat_map(|depth| &catalog.region(depth).unwrap().scatter);
    let sparks: i32 = scattered.map(|scatter| scatter.count * catalog.terrain(&scatter.terrain).sparks).sum();
    assert!((28..=38).contains(&(100 * sparks / price)), "{sparks} of {price}");
}
