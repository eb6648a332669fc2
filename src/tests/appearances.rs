//! Appearances are distinct, never run out, and never change once dealt.

use super::*;
use crate::{
    content::{Catalog, ItemId},
    model::GameState,
    rules::identification::{ItemName, icon_of},
    seen::{Game, Icon},
};

fn with_kinds(tag: &str, numbers: std::ops::Range<u32>) -> Arc<Catalog> {
    let items: Vec<String> = numbers.map(|number| format!(r#"(id: "t_{number}", tags: ["{tag}"])"#)).collect();
    modded(format!("(items: [{}])", items.join(",\n")))
}

/// The name and icon of each kind in a pool, as the player meets them.
fn looks(game: &mut Game) -> BTreeMap<ItemId, (String, Icon)> {
    in_world(game, |world| {
        let pooled = world.catalog().items.iter().filter(|def| def.pool().is_some()).map(|def| def.item_id());
        pooled.map(|id| (id.clone(), (ItemName::of(world, &id).singular, icon_of(world, &id)))).collect()
    })
}

fn assert_distinct(looks: &BTreeMap<ItemId, (String, Icon)>) {
    let mut names = BTreeSet::new();
    for (name, _) in looks.values() {
        assert!(names.insert(name), "two kinds look like {name:?}");
    }
}

#[test]
fn a_thousand_kinds_in_one_pool_all_look_different() {
    for tag in ["potion", "scroll", "ring"] {
        let dealt = looks(&mut arena(with_kinds(tag, 0..1000), 1, CLOSET));
        assert!(dealt.len() > 1000);
        assert_distinct(&dealt);
    }
}

#[test]
fn the_seed_decides_the_deal() {
    let [first, again, other] = [1, 1, 2].map(|seed| looks(&mut arena(base(), seed, CLOSET)));
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn reloads_that_add_or_remove_kinds_change_nothing_dealt() {
    let mut game = arena(with_kinds("potion", 0..20), 1, CLOSET);
    let mut ever = looks(&mut game);
    for numbers in [0..60, 30..40, 0..1, 50..90, 0..100] {
        game.rebind(with_kinds("potion", numbers));
        for (id, look) in looks(&mut game) {
            assert_eq!(*ever.entry(id.clone()).or_insert_with(|| look.clone()), look, "{id}");
        }
        assert_distinct(&ever);
    }
}

#[test]
fn scroll_titles_alternate_vowels_and_consonants() {
    for seed in 0..10 {
        let dealt = looks(&mut arena(base(), seed, CLOSET));
        let titles: Vec<&str> = dealt.values().filter_map(|(name, _)| name.strip_prefix("scroll titled ")).collect();
        assert!(titles.len() >= 10);
        for word in titles.iter().flat_map(|title| title.split(' ')) {
            let vowels: Vec<bool> = word.chars().map(|letter| "AEIOU".contains(letter)).collect();
            assert!(word.len() >= 3 && word.chars().all(|letter| letter.is_ascii_uppercase()), "{word}");
            assert!(vowels.windows(2).all(|pair| pair[0] != pair[1]), "{word}");
        }
    }
}
