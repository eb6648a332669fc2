//! What is counted. Scenes use only commands and ids that every release has.

use rand_pcg::{Pcg32, rand_core::Rng};

const HUNTERS: [&str; 8] = ["orc", "goblin", "rat", "smuggler", "slinger", "drowned", "troll", "crab"];
const WORN: &str =
    "sword leather_armor buckler iron_helm leather_boots leather_gloves shade_ring dusk_ring rain_amulet";
const PACKED: &str = "torch lantern dagger dart sling ration bread fish health_potion haste_potion fire_potion \
    identify_scroll mapping_scroll spark_wand whetstone bandage bag";

#[derive(Default)]
pub struct Scene {
    pub name: String,
    /// A script that sets the stage, and is not counted.
    pub stage: String,
    pub script: String,
    /// In place of the script, so many actions of the game that each build's own bot plays on each of these seeds.
    pub bot_games: Option<(usize, std::ops::Range<u64>)>,
    /// What the script may load as `mod.ron`.
    pub ron: String,
}

/// The first actions of the bot's games: the island, and the first levels with their making.
pub fn ordinary_actions() -> Scene {
    Scene {
        name: "1,000 ordinary actions, the mean over seeds 0 to 5".into(),
        bot_games: Some((1000, 0..6)),
        ..Scene::default()
    }
}

pub fn fight() -> Scene {
    let rows = ["#############", "#*.........*#", "#...........#", "#.....@.....#", "#...........#", "#*.........*#"];
    let mut stage = format!("arena\n{}\n{}\nend\nset hp 1000000\n", rows.join("\n"), rows[0]);
    for id in WORN.split(' ') {
        stage += &format!("give {id}\nequip {id}\n");
    }
    for id in PACKED.split_whitespace() {
        stage += &format!("give {id}\n");
    }
    stage += "use lantern\nexpect pack.length == 26\n";
    for (x, species) in (2..).zip(HUNTERS) {
        stage += &format!("spawn {species} {x} 1\n");
    }
    stage += "wait 5\nexpect creatures.length == 8";
    let name = "200 turns in a lit room with eight hunters".into();
    Scene { name, stage, script: "wait 200\nexpect creatures.length == 8".into(), ..Scene::default() }
}

/// Pillars and braziers, with the player in a clearing. The map grows with the crowd.
pub fn crowd(times: u32) -> Scene {
    let creatures = 200 * times as usize;
    let items = 10 * creatures;
    let side = (128 * 128 * times).isqrt();
    let rng = &mut Pcg32::new(1, 1);
    let mut stage = String::from("arena\n");
    let mut floor = Vec::new();
    for y in 0..side {
        for x in 0..side {
            let glyph = match x.abs_diff(side / 2).max(y.abs_diff(side / 2)) {
                0 => '@',
                1 | 2 => '.',
                _ if x.min(y) == 0 || x.max(y) == side - 1 || rng.next_u32() % 100 < 15 => '#',
                _ if x % 20 == 10 && y % 20 == 10 => '*',
                _ => '.',
            };
            stage.push(glyph);
            if glyph == '.' {
                floor.push((x, y));
            }
        }
        stage.push('\n');
    }
    stage += "end\nset hp 1000000\n";
    floor.sort_by_cached_key(|_| rng.next_u32());
    for ((x, y), id) in floor.iter().rev().zip(WORN.split(' ').chain(PACKED.split_whitespace()).cycle()).take(items) {
        stage += &format!("place {id} {x} {y}\n");
    }
    for ((x, y), species) in floor.iter().zip(HUNTERS.iter().cycle()).take(creatures) {
        stage += &format!("spawn {species} {x} {y}\n");
    }
    // Until they have set off, creatures cost less than they will.
    stage += "wait 20";
    let name = format!("40 turns with {creatures} creatures and {items} items");
    Scene { name, stage, script: "wait 40".into(), ..Scene::default() }
}

pub fn content(times: u32) -> Scene {
    const KINDS: [&str; 3] = [
        r#"tags: ["common_blade"], features: [Attack(power: 2, damage: "1d4"), Trigger(on: Hit, target: Other, effects: [Status("bleeding", 4)], when: [Worn])]"#,
        r#"tags: ["light_suit"], features: [Armor(bonus: 2), Modifier(stat: Stealth, add: 1, when: [Worn, InDarkness])]"#,
        r#"tags: ["potion"], features: [Consume(effects: [Heal("2d4+11"), Cure("bleeding")])]"#,
    ];
    let count = 2000 * times as usize;
    let item = |(number, kind)| format!("(id: \"ware_{number}\", name: \"ware {number}\", cost: 5, {kind}),\n");
    Scene {
        name: format!("loading {count} kinds of item into a game"),
        stage: "seed 2".into(),
        bot_games: None,
        script: format!("load mod.ron\ngive ware_{}", count - 1),
        ron: format!("(items: [\n{}])", (0..count).zip(KINDS.iter().cycle()).map(item).collect::<String>()),
    }
}
