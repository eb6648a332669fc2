//! No action, refusal, reload or restore loses or doubles an item.

use super::*;
use crate::{
    content::Catalog,
    model::{Cell, Creatures, GameState, Item, Items, Refusal, Rng},
    rules::inventory::{PACK_LETTERS, capacity, pack_letter, pile_at},
    seen::{Action, Game, Seed, Seen, Stage},
};

/// Kinds simple enough that what each action should make or use up can be written down.
const KINDS: &str = r#"(
    creatures: [(id: "t_pedlar", stock: [(tag: "t_pebble", count: 5), (tag: "t_rod", count: 5)])],
    items: [
        (id: "t_pebble", cost: 4, stackable: true),
        (id: "t_rod", cost: 4, features: [Wear(slot: "hand")]),
        (id: "t_pike", cost: 4, features: [Wear(slot: "hand", two_handed: true)]),
        (id: "t_band", cost: 4, stackable: true, features: [Wear(slot: "finger")]),
        (id: "t_wick", cost: 4, stackable: true, features: [OnOff(), Light(range: 2, when: [On])]),
        (id: "t_vial", stackable: true, features: [Consume(effects: [Feed(1)], shatters: true)]),
        (id: "t_twig", stackable: true, features: [Ingredient(with: "t_pebble", makes: "t_rod", count: 2)]),
        (id: "t_pick", durability: 2, features: [Produce(item: "t_pebble")]),
        (id: "t_key", stackable: true),
        (id: "t_pouch", cost: 4, features: [Container(capacity: 2, accepts: ["t_pebble", "t_band"])]),
        (id: "t_chest", portable: false, features: [Container(capacity: 6, key: "t_key")]),
        (id: "t_sack", cost: 4, features: [Container(capacity: 4)]),
    ],
)"#;

/// Each turns `KINDS` into other content to reload.
const EDITS: [(&str, &str); 9] = [
    ("", ""),
    ("capacity: 4", "capacity: 1"),
    ("capacity: 6", "capacity: 1"),
    ("Container(capacity: 4)", ""),
    (r#"accepts: ["t_pebble", "t_band"]"#, r#"accepts: ["t_rod"]"#),
    (r#"slot: "finger""#, r#"slot: "neck""#),
    (r#"Wear(slot: "hand")"#, r#"Wear(slot: "off_hand")"#),
    ("stackable: true", "stackable: false"),
    (r#"id: "t_sack""#, r#"id: "t_other""#),
];

type Census = BTreeMap<String, i32>;

/// Counts the items, and checks that each is in just one place that has room for it.
fn census(world: &mut World) -> Census {
    let mut query = world.query::<&Item>();
    assert_eq!(query.iter(world).count(), world.every_item().len(), "an item is not in the index");

    let lying = world.level().cells().flat_map(|cell| pile_at(world, cell).to_vec());
    let mut placed: Vec<_> = lying.flat_map(|item| [vec![item], world.all_inside(item)].concat()).collect();
    placed.extend(world.creatures().iter().flat_map(|&creature| world.all_inside(creature)));
    placed.sort_by_key(|&item| world.serial(item));
    assert_eq!(placed, world.every_item(), "an item is nowhere, or in two places");

    let pack = world.contents(world.player());
    let letters: BTreeSet<char> = pack.iter().filter_map(|&item| pack_letter(world, item)).collect();
    assert!(pack.len() <= PACK_LETTERS && letters.len() == pack.len(), "the pack's letters are {letters:?}");

    let mut counts = Census::new();
    for item in placed {
        let Item { id, count, .. } = world.item(item);
        let room = capacity(world, item).filter(|_| world.catalog().items.contains(id.as_str()));
        assert!(room.is_none_or(|room| world.contents(item).len() <= room), "{id} is overfull");
        assert!(*count > 0 && (!world.is_worn(item) || world.bearer(item).is_some()), "{:?}", world.item(item));
        *counts.entry(id.to_string()).or_default() += count;
    }
    counts
}

/// What an action will make and use up if it is done.
fn account(seen: Seen, action: &Action) -> Vec<(&'static str, i32)> {
    let (Action::Use { item, .. } | Action::Throw { item, .. } | Action::Combine(item, _)) = *action else {
        return Vec::new();
    };
    let Some(item) = seen.item(item) else { return Vec::new() };
    match (action, item.apparent.id.as_str()) {
        (Action::Combine(..), _) => vec![("t_twig", -1), ("t_pebble", -1), ("t_rod", 2)],
        (_, "t_vial") => vec![("t_vial", -1)],
        (Action::Use { .. }, "t_chest") => vec![("t_key", -1)],
        (Action::Use { .. }, "t_pick") if item.durability == Some((1, 2)) => vec![("t_pebble", 1), ("t_pick", -1)],
        (Action::Use { .. }, "t_pick") => vec![("t_pebble", 1)],
        _ => Vec::new(),
    }
}

fn act_or_change_nothing(game: &mut Game, action: &Action) -> Result<(), Refusal> {
    let before = game.digest();
    let outcome = game.act(action.clone());
    assert!(outcome.is_ok() || game.digest() == before, "`{action}` changed the game, yet gave {outcome:?}");
    outcome
}

fn stocked_closet(catalog: Arc<Catalog>, seed: u64) -> Game {
    let mut game = arena(catalog, seed, "##### #,,,# #,&,# #,,,# #####");
    spawn_still(&mut game, "t_pedlar", Cell::new(1, 1));
    stage(&mut game, Stage::Gold(100));
    stage(&mut game, Stage::Place("t_chest".into(), Cell::new(2, 1)));
    for id in ["t_pebble", "t_band", "t_wick", "t_vial", "t_twig", "t_key"] {
        hand(&mut game, id, 7);
    }
    // More than the pack holds, so that it starts full with something left underfoot.
    for (id, count) in [("t_sack", 4), ("t_pouch", 2), ("t_pick", 4), ("t_pike", 2), ("t_rod", 12)] {
        hand(&mut game, id, count);
    }
    game
}

#[test]
fn every_item_is_accounted_for() {
    let catalogs = EDITS.map(|(from, to)| modded(KINDS.replace(from, to)));
    let mut done = BTreeSet::new();
    let mut refusals = BTreeSet::new();
    for seed in 0..16 {
        let rng = &mut Rng::new(Seed(seed), "conservation", 0);
        let mut catalog = catalogs[0].clone();
        let mut game = stocked_closet(catalog.clone(), seed);
        let mut expected = in_world(&mut game, census);
        for step in 0..300 {
            let what = match rng.below(30) {
                0 => {
                    catalog = catalogs[rng.below(catalogs.len() as u64) as usize].clone();
                    game.rebind(catalog.clone());
                    "reload".to_owned()
                }
                1 => {
                    game = restored(catalog.clone(), &game.save());
                    "restore".to_owned()
                }
                _ => {
                    let action = random_action(game.seen(), rng);
                    let changes = account(game.seen(), &action);
                    let line = action.to_string();
                    if let Err(Refusal(reason)) = act_or_change_nothing(&mut game, &action) {
                        refusals.insert(reason);
                    } else {
                        done.extend(line.split(' ').next().map(String::from));
                        for (id, change) in changes {
                            *expected.entry(id.to_owned()).or_default() += change;
                        }
                    }
                    line
                }
            };
            expected.retain(|_, count| *count != 0);
            assert_eq!(in_world(&mut game, census), expected, "seed {seed}, step {step}: {what}");
        }
    }
    for verb in ["get", "drop", "use", "equip", "unequip", "throw", "combine", "put", "take", "buy", "sell"] {
        assert!(done.contains(verb), "`{verb}` was never done");
    }
    for reason in ["Your pack is full", "sack is full", "does not take that", "is locked", "inside itself"] {
        assert!(refusals.iter().any(|refusal| refusal.contains(reason)), "nothing was refused with {reason:?}");
    }
}

#[test]
fn base_items_stay_in_one_place_and_refusals_change_nothing() {
    let catalog = base();
    let mut kinds: Vec<&str> = catalog.items.ids().collect();
    Rng::new(Seed(1), "kinds", 0).shuffle(&mut kinds);
    for (seed, some_kinds) in (0..).zip(kinds.chunks(15)) {
        let mut game = arena(catalog.clone(), seed, "####### #..,,~# #.@.,,# #..*..# #######");
        stage(&mut game, Stage::Hp(2000));
        spawn_still(&mut game, "troll", Cell::new(1, 1));
        for id in some_kinds.iter().chain(&["bag"]) {
            hand(&mut game, id, 2);
        }
        let rng = &mut Rng::new(Seed(seed), "base items", 0);
        for _ in 0..150 {
            let action = random_action(game.seen(), rng);
            _ = act_or_change_nothing(&mut game, &action);
            in_world(&mut game, census);
        }
    }
}
