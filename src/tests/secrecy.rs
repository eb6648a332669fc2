//! Twin worlds that differ only in hidden facts look the same, whatever is done that does not reveal them.

use super::*;
use crate::{
    content::{Catalog, Condition, Consume, Effect, Feature, ItemDef, ItemId, Rolled},
    model::{Cell, Creatures, GameState, Item, Items, Logging, Quality, Rng, Serial, Tone},
    rules::{
        identification::{Knowledge, is_unknown, mark_examined},
        inventory::{change_quality, is_stackable},
    },
    script::state_json,
    seen::{Action, Seed, Seen, SeenItem, Session, Stage},
};
use std::fmt::Debug;

/// Kinds as unlike their disguises as can be.
const ODDITIES: &str = r#"(items: [
    (id: "t_lead", name: "draught of lead", tags: ["potion", "food"], weight: 19, cost: 900, color: (1, 2, 3),
     stackable: false, harmful: true, magic: (class: Legendary, naming: Pool("potion")),
     features: [Consume(aim: Cell, range: 3, radius: 2, charges: 4), Ingredient(with: "wax", makes: "torch")]),
    (id: "t_slab", name: "graven slab", tags: ["scroll", "shield"], weight: 12, cost: 0, portable: false,
     durability: 3),
    (id: "t_gilt", name: "gilt sabre", tags: ["blade", "material"], weight: 7, cost: 500, curse_chance: 0.9,
     color: (250, 200, 0), magic: (class: Rare, naming: Like("sword"))),
    (id: "t_rod", name: "jointed rod", tags: ["blade"], cost: 90,
     counters: [(id: "t_sparks", start: "level", max: "3 + level")],
     features: [
        Attack(power: "2 + level", range: "1 + level"),
        Consume(aim: Cell, range: "1 + level", charges: "2 + level", keep: true, effects: [Damage("1 + level")]),
        Ability(id: "t_jab", aim: Cell, range: "1 + level", cooldown: "9 - level", effects: [Damage("level")]),
     ]),
], affixes: [
    (id: "t_grand", name: "a grand {}", cost: 400, description: "It is grand.", counters: [(id: "t_fame", start: 2)],
     features: [Armor(bonus: "3 + level", when: [Worn]), Ability(id: "t_bow", effects: [Heal("1")])]),
    (id: "t_mean", name: "{} of zeros", harmful: true, features: [Modifier(stat: Speed, add: -9, when: [Worn])]),
])"#;

const EDIT: &str = r#"(items: [
    (id: "t_lead", weight: 1), (id: "health_potion", cost: 77), (id: "dagger", cost: 11),
    (id: "t_new", name: "brew of novelty", tags: ["potion"]),
])"#;

/// A known kind whose curse is hidden.
const CURSABLE: &str = "mace";

/// Known kinds whose level and affixes are hidden. There are two of each, so that their order can tell.
const GRADED: [&str; 2] = ["t_rod", "lantern"];

/// What a kind does when merely carried can be watched, and is a fair clue.
fn is_quiet(def: &ItemDef) -> bool {
    def.features.iter().all(|feature| {
        matches!(feature, Feature::Wear(_) | Feature::Consume(_) | Feature::Ingredient(_))
            || feature.when().contains(&Condition::Worn)
    })
}

/// For each quiet kind in disguise, the kind that stands behind its appearance in the other world.
fn counterparts(catalog: &Catalog, rng: &mut Rng) -> BTreeMap<ItemId, ItemId> {
    let mut groups = BTreeMap::<String, Vec<ItemId>>::new();
    for def in catalog.items.iter().filter(|def| def.naming().is_some() && is_quiet(def)) {
        groups.entry(format!("{:?}", def.naming())).or_default().push(def.item_id());
    }
    let mut pairs = BTreeMap::new();
    for mut group in groups.into_values() {
        rng.shuffle(&mut group);
        pairs.extend(group.iter().cloned().zip(group.iter().cycle().skip(1).cloned()));
    }
    pairs
}

/// The first world, or with `swapped` its twin.
fn world_of(seed: u64, swapped: bool) -> Session {
    let mut library = library_with(ODDITIES);
    let catalog = built(&mut library);
    let rng = &mut Rng::new(Seed(seed), "twins", 0);
    let pairs = counterparts(&catalog, rng);
    let behind = |id: &ItemId| pairs.get(id).filter(|_| swapped).unwrap_or(id).clone();

    let mut game = arena(catalog, seed, "##### #,,,# #,&,# #,,,# #####");
    in_world(&mut game, |world| {
        let looks = world.resource_mut::<Knowledge>().into_inner().appearances_mut();
        *looks = looks.iter().map(|(id, look)| (behind(id), look.clone())).collect();
    });
    spawn_still(&mut game, "apothecary", Cell::new(1, 1));
    stage(&mut game, Stage::Place("chest".into(), Cell::new(2, 1)));
    for id in ["bag", "potion_satchel", "basket", "wax", "whetstone", "dagger", "sword", CURSABLE] {
        hand(&mut game, id, 1);
    }
    for id in GRADED {
        hand(&mut game, id, 1);
        stage(&mut game, Stage::Place(id.into(), Cell::new(2, 2)));
    }
    let mut unknown: Vec<ItemId> = pairs.keys().cloned().collect();
    rng.shuffle(&mut unknown);
    for id in ["t_lead", "t_slab", "t_gilt"].map(ItemId::from).iter().chain(&unknown[..9]) {
        stage(&mut game, Stage::Give(behind(id), rng.between(1, 2)));
        if rng.chance(0.5) {
            stage(&mut game, Stage::Place(behind(id), Cell::new(rng.between(2, 3), rng.between(2, 3))));
        }
    }
    in_world(&mut game, |world| {
        for item in world.every_item() {
            let Item { id, count, .. } = world.item(item).clone();
            if (is_unknown(world, &id) || id.as_str() == CURSABLE) && rng.chance(0.5) == swapped {
                world.item_mut(item).cursed = rng.between(1, count);
            }
            let is_graded = GRADED.contains(&id.as_str()) || (is_unknown(world, &id) && !is_stackable(world, &id));
            if is_graded && rng.chance(0.5) == swapped {
                let affixes = ["t_grand", "t_mean"].into_iter().filter(|_| rng.chance(0.5)).map(Into::into).collect();
                let secret = Quality { level: rng.between(-1, 4), affixes };
                change_quality(world, item, |quality| *quality = secret);
            }
        }
    });
    Session::new(library, game)
}

fn reveals(seen: Seen, action: &Action) -> bool {
    let is = |item: Serial, test: fn(&SeenItem) -> bool| seen.item(item).is_some_and(|item| test(&item));
    let hides = |item: &SeenItem| {
        item.is_unknown() || item.apparent.id.as_str() == CURSABLE || GRADED.contains(&item.apparent.id.as_str())
    };
    match *action {
        Action::Use { item, .. } | Action::Equip(item) | Action::EquipIn(item, _) => is(item, hides),
        Action::Ability { ref id, .. } => {
            seen.ability(id).and_then(|ability| ability.item).is_some_and(|item| is(item, hides))
        }
        Action::Throw { item, .. } => is(item, |item| item.apparent.all::<Consume>().any(|consume| consume.shatters)),
        Action::Buy(_) => true,
        _ => false,
    }
}

fn agree<T: PartialEq + Debug>(what: &str, [one, other]: [T; 2]) -> Result<(), String> {
    if one == other { Ok(()) } else { Err(format!("{what}:\n{one:?}\n{other:?}")) }
}

fn look_alike(twins: [Seen; 2]) -> Result<(), String> {
    agree("pack", twins.map(|seen| seen.pack()))?;
    agree("things in reach", twins.map(in_reach))?;
    agree("stock", twins.map(|seen| seen.stock()))?;
    agree("status", twins.map(|seen| seen.status()))?;
    agree("log", twins.map(|seen| seen.log().collect::<Vec<_>>()))?;
    agree("doll", twins.map(|seen| (seen.doll(), seen.outfit(), seen.handiest_light())))?;
    agree("identify picker", twins.map(|seen| seen.identifiable()))?;
    agree("upgrade picker", twins.map(|seen| seen.choices_for(&[Effect::Upgrade(Rolled::Plain(1))], None)))?;
    agree("abilities", twins.map(|seen| (seen.abilities(), seen.shutter())))?;
    agree("discoveries", twins.map(|seen| seen.discoveries()))?;
    agree("creatures", twins.map(|seen| seen.creatures()))?;
    agree("piles", twins.map(|seen| seen.piles().collect::<Vec<_>>()))?;
    agree("summary", twins.map(|seen| seen.summary()))?;
    agree("print", twins.map(|seen| state_json(seen, 0)))?;
    for cell in twins[0].cells() {
        agree("cell", twins.map(|seen| (seen.cell(cell), seen.items_at(cell), seen.remembered_item(cell))))?;
    }
    for filter in twins[0].filters() {
        agree("filter", twins.map(|seen| seen.tree(Some(&filter), "")))?;
    }
    for search in ["", "potion", "food", "lead", "gilt", "heal", "grand", "+"] {
        agree("search", twins.map(|seen| seen.tree(None, search)))?;
    }
    for item in &in_reach(twins[0]) {
        let serial = item.serial;
        agree("description", twins.map(|seen| (seen.describe(serial), seen.change_if_worn(item))))?;
        agree("next level", twins.map(|seen| seen.change_if_upgraded(item)))?;
        agree("verbs", twins.map(|seen| (seen.verbs(item), seen.has_room_for(serial))))?;
        agree("pickers", twins.map(|seen| (seen.recipes(serial), seen.containers_for(serial))))?;
        let prompts = |item: SeenItem| {
            (item.use_word().to_owned(), item.use_aim(), item.throw_aim(), item.asks_for_item(), item.is_pocketable())
        };
        agree("prompts", twins.map(|seen| seen.item(serial).map(prompts)))?;
    }
    Ok(())
}

/// Plays both worlds, each with `leak` put in, and gives the first difference.
fn play_twins(seed: u64, leak: fn(&mut World)) -> Result<(), String> {
    let mut twins = [false, true].map(|swapped| world_of(seed, swapped));
    assert_ne!(twins[0].game.digest(), twins[1].game.digest(), "the twins hide the same facts");
    for twin in &mut twins {
        in_world(&mut twin.game, leak);
    }
    let rng = &mut Rng::new(Seed(seed), "twin actions", 0);
    for step in 0..70 {
        let action = random_action(twins[0].seen(), rng);
        if step == 35 {
            for twin in &mut twins {
                twin.library.put(mod_file(2, EDIT));
            }
            agree("reload notice", twins.each_mut().map(|twin| twin.reload().expect("a sound edit")))?;
        } else if reveals(twins[0].seen(), &action) {
            continue;
        } else {
            agree(&format!("`{action}`"), twins.each_mut().map(|twin| twin.game.act(action.clone())))?;
        }
        agree("cues", twins.each_mut().map(|twin| twin.game.take_cues()))?;
        look_alike(twins.each_ref().map(Session::seen)).map_err(|difference| format!("step {step}, {difference}"))?;
    }
    Ok(())
}

#[test]
fn twin_worlds_look_alike() {
    for seed in 0..10 {
        play_twins(seed, |_| {}).unwrap_or_else(|difference| panic!("seed {seed}: {difference}"));
    }
}

#[test]
fn the_comparison_catches_a_leak() {
    fn tint_by_kind(world: &mut World) {
        let catalog = world.catalog().clone();
        for (id, look) in world.resource_mut::<Knowledge>().into_inner().appearances_mut() {
            look.set_color(catalog.item(id).color);
        }
    }
    fn show_curses(world: &mut World) {
        for item in world.every_item() {
            mark_examined(world, item);
        }
    }
    fn tell_true_weight(world: &mut World) {
        let pounds: f32 = world.contents(world.player()).iter().map(|&item| world.def(item).weight).sum();
        world.tell(Tone::Plain, format!("You carry {pounds}."));
    }
    fn show_quality(world: &mut World) {
        for item in world.every_item() {
            world.item_mut(item).is_revealed = true;
        }
    }
    fn tell_true_cost(world: &mut World) {
        let graded =
            world.every_item().into_iter().map(|item| world.def(item)).filter(|def| GRADED.contains(&def.id.as_str()));
        let gold: i32 = graded.map(|def| def.cost).sum();
        world.tell(Tone::Plain, format!("They would fetch {gold}."));
    }
    assert!(play_twins(0, show_quality).is_err());
    assert!(play_twins(0, tell_true_cost).is_err());
    assert!(play_twins(0, tint_by_kind).is_err());
    assert!(play_twins(0, show_curses).is_err());
    assert!(play_twins(0, tell_true_weight).is_err());
}

#[test]
fn a_reload_notice_names_a_kind_only_once_it_is_known() {
    let mut session = world_of(0, false);
    session.library.put(mod_file(2, EDIT));
    let changed = session.reload().expect("a sound edit");
    assert_eq!(changed, "Reloaded: changed dagger and 2 other kinds; added 1 unidentified kind.");

    stage(&mut session.game, Stage::Identify("health_potion".into()));
    session.library.put(mod_file(2, ""));
    let undone = session.reload().expect("a sound edit");
    assert!(undone.contains("health potion") && undone.contains("removed 1 unidentified kind"), "{undone}");
    assert!(!undone.contains("lead") && !undone.contains("novelty"), "{undone}");
}

#[test]
fn a_refusal_tells_nothing_of_a_hidden_level() {
    let mut twins = [0, 3].map(|level| {
        let mut game = arena(modded(ODDITIES), 1, "####### #&,,,,# #######");
        hand(&mut game, "t_rod", 1);
        spawn_still(&mut game, "troll", Cell::new(4, 1));
        in_world(&mut game, |world| {
            let rod = world.contents(world.player())[0];
            change_quality(world, rod, |quality| quality.level = level);
        });
        game
    });
    let at = Some(Cell::new(4, 1));
    let item = twins[0].seen().pack()[0].serial;
    for action in [Action::Use { item, at, on: None }, Action::Ability { id: "t_jab".into(), at, on: None }] {
        let [plain, better] = twins.each_mut().map(|twin| twin.act(action.clone()));
        assert!(plain.is_err() && plain == better, "{action}: {plain:?} and {better:?}");
    }
}
