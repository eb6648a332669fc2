//! The workshop, worked by pointer and keys as a modder would.

use crate::{
    content::{Attack, ItemDef, Library, Light, Root, SourceFile, Tier, Trigger},
    play::{Intent, Intents, UiState},
    seen::Session,
    ui::testing::{Harness, button},
};
use bevy_egui::egui::{Event, Key, Modifiers, Pos2, vec2};
use std::{fs, sync::Arc};

const ROOM: &str = "arena\n#########\n#.......#\n#...@...#\n#.......#\n#########\nend";
const PIN: &str = "// Mine.\n(items: [\n    (id: \"pin\", // Sharp.\n     tags: [\"blade\"],\n     features: [\n        Attack(power: 3), // Enough.\n     ]),\n])\n";

impl Harness {
    fn in_workshop() -> Harness {
        let mut harness = Harness::new(ROOM);
        harness.open_workshop();
        harness
    }

    /// With a mod on disk, and its first item open.
    fn editing(file: &str, id: &str) -> Harness {
        let mut harness = Harness::in_workshop();
        fs::create_dir_all(harness.home.path().join("mods/mine")).unwrap();
        fs::write(harness.home.path().join("mods/mine/a.ron"), file).unwrap();
        let library = Library::open(&[Root::Embedded, Root::Mods(harness.home.path().join("mods"))]);
        let mut session = harness.world.resource_mut::<Session>();
        session.library = library;
        session.reload().unwrap();
        harness.click(id);
        harness
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.home.path().join("mods").join(name)).unwrap()
    }

    fn item(&self, id: &str) -> Arc<ItemDef> {
        self.session().catalog().items.get(id).unwrap().clone()
    }

    fn press(&mut self, key: Key, modifiers: Modifiers) {
        self.send(
            [true, false]
                .map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
                .into(),
        );
    }

    fn type_text(&mut self, text: &str) {
        self.send(vec![Event::Text(text.into())]);
    }

    /// From the list that the last such button opens.
    fn pick(&mut self, button: &str, name: &str) {
        let pos = self.places_of(button).last().unwrap().center();
        self.click_at(pos);
        self.texts();
        self.type_text(name);
        self.press(Key::Enter, Modifiers::NONE);
    }

    fn console(&mut self, script: &str) {
        self.world.resource_mut::<Intents>().0.push(Intent::Console(script.into()));
        self.send(Vec::new());
    }
}

#[test]
fn a_slider_changes_the_game_as_it_moves_and_the_file_when_it_is_let_go() {
    let mut harness = Harness::editing(PIN, "pin");
    let power = |harness: &Harness| harness.item("pin").first::<Attack>().unwrap().power;
    let label = harness.places_of("power")[0];
    let along = |x: f32| Pos2::new(label.left() + x, label.center().y);
    harness.send(vec![Event::PointerMoved(along(200.0))]);
    harness.send(vec![button(along(200.0), true)]);
    let mut seen = Vec::new();
    for x in [280.0, 320.0, 360.0] {
        harness.send(vec![Event::PointerMoved(along(x))]);
        seen.push(power(&harness));
    }
    assert!(3 < seen[0] && seen.is_sorted_by(|a, b| a < b), "{seen:?}");
    assert_eq!(harness.file("mine/a.ron"), PIN);
    harness.send(vec![button(along(360.0), false)]);
    let moved = PIN.replace("power: 3", &format!("power: {}", seen[2]));
    assert_eq!(harness.file("mine/a.ron"), moved);
    harness.press(Key::Z, Modifiers::COMMAND);
    assert_eq!((harness.file("mine/a.ron").as_str(), power(&harness)), (PIN, 3), "the whole drag is one step");
    harness.click("Redo");
    assert_eq!((harness.file("mine/a.ron"), power(&harness)), (moved, seen[2]));
}

#[test]
fn menus_add_a_feature_an_effect_and_a_tag_and_keep_the_comments() {
    let mut harness = Harness::editing(PIN, "pin");
    harness.pick("+ feature", "Trigger");
    harness.pick("+ effect", "Teleport");
    harness.pick("+ feature", "Attack");
    harness.pick("+ tag", "explosive");
    let pin = harness.item("pin");
    assert!(pin.all::<Trigger>().any(|it| format!("{:?}", it.effects) == "[Teleport]") && pin.is("explosive"));
    assert_eq!(pin.all::<Attack>().count(), 2);
    harness.click("explosive ×");
    assert!(!harness.item("pin").is("explosive"));
    assert_eq!(harness.file("mine/a.ron").matches("//").count(), 3);
}

#[test]
fn an_open_list_has_the_keys_and_escape_closes_it() {
    let mut harness = Harness::editing(
        r#"(items: [(id: "pin", features: [Trigger(on: Hit, effects: [Teleport], target: Holder)])])"#,
        "pin",
    );
    harness.click("Holder ▾");
    assert!(harness.shows("Other") && harness.world.resource::<UiState>().typing);
    harness.press(Key::Escape, Modifiers::NONE);
    assert!(!harness.shows("Other") && !harness.world.resource::<UiState>().typing);
}

#[test]
fn a_feature_that_is_taken_out_of_a_built_in_item_goes() {
    let mut harness = Harness::in_workshop();
    harness.click("Search, or name a new one");
    harness.type_text("sting");
    let row = harness.places_of("sting").last().unwrap().center();
    harness.click_at(row);
    let light = harness.places_of("Light ▾")[0].center();
    let remover = harness.places_of("×").into_iter().find(|it| (it.center().y - light.y).abs() < 8.0).unwrap();
    harness.click_at(remover.center());
    assert!(!harness.item("sting").has::<Light>(), "{}", harness.file("workshop/workshop.ron"));
}

#[test]
fn a_new_item_is_in_hand_is_painted_and_reaches_a_friend() {
    let mut harness = Harness::in_workshop();
    harness.click("Search, or name a new one");
    harness.type_text("Frost knife");
    harness.click("New item");
    assert!(harness.session().seen().pack().iter().any(|item| item.equipped && item.name == "Frost knife"));
    harness.click("Sprite");
    let corner = harness.places_of("Pencil")[0].left_bottom() + vec2(10.0, 30.0);
    let top_row = |harness: &Harness| harness.session().catalog().art.rows("frost_knife").remove(0);
    harness.send(vec![Event::PointerMoved(corner)]);
    harness.send(vec![button(corner, true)]);
    harness.send(vec![Event::PointerMoved(corner + vec2(96.0, 0.0))]);
    assert_eq!(top_row(&harness), "3333............", "it is in the world while it is being drawn");
    harness.send(vec![button(corner + vec2(96.0, 0.0), false)]);
    assert_eq!(harness.session().catalog().art.rows("sword")[0], ".".repeat(16));
    harness.click("Share");
    harness.click("Export as a zip");

    let mut friend = Library::open(&[Root::Embedded]);
    let zip = fs::read(harness.home.path().join("exports/my_mod.zip")).unwrap();
    friend.put(SourceFile::in_memory(Tier::FIRST_LOOSE, "my_mod.zip", &zip));
    let (catalog, problems) = friend.check();
    assert_eq!((problems, friend.summaries(&[]).remove(0).title), (Vec::new(), "my mod".into()));
    assert_eq!(catalog.unwrap().art.rows("frost_knife")[0], top_row(&harness));
}

#[test]
fn each_kind_of_entry_is_made_and_brought_into_the_game() {
    let mut harness = Harness::in_workshop();
    let kinds = [
        ("Creatures", "New creature", "Spawn"),
        ("Substances", "New substance", "Pour"),
        ("Powers", "New power", "Grant"),
        ("Affixes", "New affix", "Edit"),
        ("Rooms", "New room", "Enter"),
    ];
    for (section, new, bring) in kinds {
        for label in ["Browse", section, new] {
            harness.click(label);
        }
        let before = harness.session().game.digest();
        harness.click(bring);
        assert!(bring == "Edit" || harness.session().game.digest() != before, "{bring} did nothing");
    }
    let session = harness.session();
    assert!(session.catalog().affixes.contains("new_affix") && session.seen().ability(&"new_power".into()).is_some());
    assert_eq!((&session.problems, &session.warnings), (&Vec::new(), &Vec::new()));
}

#[test]
fn the_proving_ground_leaves_the_run_untouched() {
    let mut harness = Harness::editing(PIN, "pin");
    let before = harness.session().game.save();
    harness.click("Prove");
    harness.click("Fight");
    while !harness.shows("400 of 400 fights") {}
    assert!(harness.shows("without it"));
    assert_eq!(harness.session().game.save(), before);
}

#[test]
fn why_gives_the_triggers_their_conditions_and_their_formulas() {
    let file = r#"(items: [(id: "pin", tags: ["blade"], counters: [(id: "souls", start: 2)], features: [
        Attack(power: "1 + souls"),
        Trigger(id: "wet", on: Hit, when: [Worn, Raining], effects: [Heal("1")]),
        Trigger(id: "dry", on: Hit, target: Other, when: [Test("souls >= 2")], effects: [If(Night, [], [Damage("souls * 3")])]),
    ])])"#;
    let mut harness = Harness::editing(file, "pin");
    harness.click("Give");
    harness.console("spawn troll 5 2 still\nmove e\nunequip torch");
    harness.click("Why");
    let expected = [
        "pin (on you): Trigger \"wet\" on Hit",
        "held    Worn",
        "failed  Raining",
        "held    Test(\"souls >= 2\"), with souls = 2",
        "pin: its effects reach troll",
        "failed  Night",
        "souls * 3 = 6, with souls = 2",
        "power: 1 + souls = 3",
    ];
    let mut shown = harness.texts().into_iter().map(|(text, _)| text);
    for line in expected {
        assert!(shown.any(|text| text.contains(line)), "no {line} in its place");
    }
    harness.console("wait");
    assert!(!harness.shows("Raining"));
}
