//! The game played by injected controller events, through the real interface, with no window.

use super::{
    Pads,
    report::{Change, Control, Inbox, PadId, Report},
};
use crate::{
    content::Problem,
    play::{
        Button::{self, *},
        Command, Device, Dialog, Lettering, Pick, Play, Scene, Settings, UiState,
    },
    script::testing::run,
    seen::{Aperture, Cell, Ending, QuickSlot, Seen, Session},
    ui::testing::Harness,
};
use bevy::{
    ecs::system::{In, InMut},
    platform::time::Instant,
    time::{Real, Time},
};
use bevy_egui::egui::{Vec2, vec2};
use std::{collections::BTreeSet, time::Duration};

const ROOM: &str = "arena\n#########\n#.......#\n#.......#\n#...@...#\n#.......#\n#.......#\n#########\nend\n\
    give deck_lantern\nuse deck_lantern\n";
const HERE: Cell = Cell::new(4, 3);

struct Player {
    harness: Harness,
    pads: Pads,
    now: Instant,
    screen: Vec2,
    is_in_front: bool,
}

impl Player {
    fn with(script: &str) -> Player {
        let mut harness = Harness::new(script);
        harness.is_live = true;
        harness.world.resource_mut::<Session>().game.take_cues();
        harness.world.resource_mut::<UiState>().in_run = true;
        let mut player = Player {
            harness,
            pads: Pads::default(),
            now: Instant::now(),
            screen: vec2(1280.0, 800.0),
            is_in_front: true,
        };
        player.report(0, Change::Connected(Lettering::Xbox));
        player
    }

    fn frame(&mut self, reports: Vec<Report>) {
        let follow =
            |(InMut(pads), In((reports, now, is_in_front))): (InMut<Pads>, In<(Vec<Report>, Instant, bool)>),
             mut play: Play| pads.follow(reports, now, is_in_front, &mut play);
        let world = &mut self.harness.world;
        world.resource_mut::<Time<Real>>().update_with_instant(self.now);
        world.run_system_cached_with(follow, (&mut self.pads, (reports, self.now, self.is_in_front))).unwrap();
        self.harness.frame(self.screen, 1.0, Vec::new());
        self.now += Duration::from_millis(50);
    }

    fn frames(&mut self, count: usize) {
        (0..count).for_each(|_| self.frame(Vec::new()));
    }

    fn report(&mut self, pad: usize, change: Change) {
        self.frame(vec![Report { pad: PadId(pad), at: self.now, change }]);
    }

    fn set(&mut self, button: Button, value: f32) {
        self.report(0, Change::Moved(Control::Button(button), value));
    }

    fn press(&mut self, buttons: &[Button]) {
        for &button in buttons {
            self.set(button, 1.0);
            self.set(button, 0.0);
            self.frames(3);
        }
    }

    fn shifted(&mut self, buttons: &[Button]) {
        self.set(Button::SHIFT, 0.8);
        self.press(buttons);
        self.set(Button::SHIFT, 0.0);
    }

    /// Goes down the open list to this entry, and takes it.
    fn choose(&mut self, label: &str) {
        let choices = self.dialog().unwrap().choices(self.seen(), self.harness.world.resource());
        let place = choices.iter().position(|choice| choice.label.contains(label)).expect(label);
        let steps = (place + choices.len() - self.ui().highlighted(choices.len())) % choices.len();
        self.press(&vec![Down; steps]);
        self.press(&[South]);
    }

    /// Goes through the open form to the widget with these words on it.
    fn focus(&mut self, label: &str) {
        for _ in 0..80 {
            let texts = self.harness.texts_at(self.screen, 1.0);
            let ctx = &self.harness.ctx;
            let focus = ctx.memory(|memory| memory.focused()).and_then(|id| ctx.read_response(id)).unwrap().rect;
            if texts.iter().any(|(text, place)| text == label && focus.contains(place.center())) {
                return;
            }
            self.press(&[RightBumper]);
        }
        panic!("no {label} in {:?}", self.dialog());
    }

    fn shows(&mut self, words: &str) -> bool {
        self.harness.texts_at(self.screen, 1.0).iter().any(|(text, _)| text.contains(words))
    }

    fn seen(&self) -> Seen<'_> {
        self.harness.session().seen()
    }

    fn ui(&self) -> &UiState {
        self.harness.world.resource()
    }

    fn settings(&self) -> &Settings {
        self.harness.world.resource()
    }

    fn dialog(&self) -> Option<&Dialog> {
        self.ui().dialog()
    }
}

#[test]
fn a_run_goes_from_the_title_to_victory_and_back() {
    let mut player = Player::with("");
    player.harness.world.insert_resource(UiState::at_title(Some(crate::seen::Seed(7))));
    player.choose("New run");
    for label in ["Whaler", "3"] {
        player.focus(label);
        player.press(&[South]);
    }
    player.press(&[Start]);
    assert_eq!(player.dialog(), Some(&Dialog::Scene(Scene::Opening)));
    player.press(&[South]);
    let status = player.seen().status();
    assert_eq!((status.seed.0, status.turn, player.dialog()), (73, 0, None));
    assert!(player.seen().pack().iter().any(|item| item.name.contains("deck lantern")));

    run(
        &mut player.harness.world.resource_mut::<Session>(),
        "arena\n#####\n#@.B#\n#####\nend\nplace ember 2 1\ngive torch\nuse torch",
    );
    player.press(&[Right, South, Right]);
    assert_eq!(player.seen().status().ending, Some(Ending::Won));
    player.frames(8);
    player.press(&[South]);
    player.choose("Title screen");
    assert_eq!(player.dialog(), Some(&Dialog::Title));
}

#[test]
fn the_shift_keeps_steps_diagonal_and_a_held_step_does_not_repeat_in_a_fight() {
    let mut player = Player::with(ROOM);
    player.shifted(&[Right]);
    assert_eq!(player.seen().here(), HERE);
    player.set(Up, 1.0);
    player.shifted(&[]);
    player.set(Up, 0.0);
    assert_eq!(player.seen().here(), HERE, "nor does the first half of a diagonal count");
    player.set(Left, 1.0);
    player.frames(30);
    assert_eq!(player.seen().here(), Cell::new(1, 3), "a held step walks on");

    let mut player = Player::with(&format!("{ROOM}set hp 900\nspawn troll 7 3\nwait 2"));
    assert!(player.seen().creatures()[0].is_hunting());
    player.set(Left, 1.0);
    player.frames(30);
    assert_eq!(player.seen().here(), Cell::new(3, 3));
}

#[test]
fn a_walk_that_ends_in_a_question_does_not_move_its_answer() {
    let mut player = Player::with("arena\n#####\n#.@.#\n#...#\n#===#\n#####\nend\ngive lantern\nuse lantern");
    player.set(Down, 1.0);
    for _ in 0..30 {
        player.frames(1);
        assert_eq!(player.ui().highlighted(2), 0);
    }
    assert!(matches!(player.dialog(), Some(Dialog::ConfirmStep(_))));
}

#[test]
fn the_bumpers_work_the_shutter_and_the_right_stick_points_the_beam() {
    let mut player = Player::with(&format!("{ROOM}spawn troll 6 3 still"));
    let aperture = |player: &Player| player.seen().shutter().unwrap().1;
    player.press(&[RightBumper]);
    assert_eq!(aperture(&player), Aperture::Beam(Cell::new(2, 0)));
    player.report(0, Change::Moved(Control::RightY, -1.0));
    player.frames(12);
    assert_eq!(aperture(&player), Aperture::Beam(Cell::new(0, -1)));
    player.press(&[LeftBumper]);
    assert_eq!((aperture(&player), player.seen().status().turn), (Aperture::Closed, 1));
}

#[test]
fn an_item_is_pinned_named_and_thrown_from_the_pack() {
    let mut player = Player::with(&format!("{ROOM}give dagger\nspawn troll 6 3 still\nspawn troll 1 3 still"));
    let dagger = player.seen().pack().iter().find(|item| item.name == "dagger").unwrap().serial;
    let open_at_dagger = |player: &mut Player| {
        player.press(&[North]);
        let place = player.ui().pack.items(player.seen()).iter().position(|&item| item == dagger).unwrap();
        player.press(&vec![Down; place]);
        player.press(&[South]);
    };
    open_at_dagger(&mut player);
    assert_eq!(player.dialog(), Some(&Dialog::Pick(Pick::Verb(dagger))));
    player.choose("Quick slot 4");
    assert_eq!(player.seen().quick_slots()[3], Some(QuickSlot::Item(dagger)));
    player.shifted(&[RightBumper]);
    assert_eq!(player.seen().quick_slots()[4], Some(QuickSlot::Item(dagger)));

    player.press(&[South]);
    player.choose("Name");
    for label in ["b", "e", "e", "Rub out", "n"] {
        player.focus(label);
        player.press(&[South]);
    }
    player.press(&[Start]);
    assert!(player.seen().item(dagger).unwrap().label.contains("ben"));

    // With foes in sight, the pack has closed.
    open_at_dagger(&mut player);
    player.choose("Throw");
    let cursor = |player: &Player| player.ui().cursor.as_ref().map(|cursor| cursor.cell);
    assert_eq!(cursor(&player), Some(Cell::new(6, 3)));
    player.press(&[LeftBumper, Up]);
    assert_eq!(cursor(&player), Some(Cell::new(1, 2)));
    player.press(&[South]);
    assert_eq!(player.seen().items_at(Cell::new(1, 2))[0].serial, dagger);
}

#[test]
fn wares_and_powers_are_bought() {
    let mut player =
        Player::with(&format!("calling whaler\n{ROOM}set sparks 2\nset gold 500\nspawn chandler 5 3 still"));
    player.press(&[Right, South]);
    let gold = player.seen().status().gold;
    assert!(gold < 500);
    player.press(&[RightBumper, South, East]);
    assert!(player.seen().status().gold > gold && player.dialog().is_none());

    player.shifted(&[Start]);
    player.press(&[RightBumper, South]);
    assert!(player.seen().status().sparks < 2);
}

#[test]
fn a_command_with_no_button_is_in_the_list() {
    let mut player = Player::with(&format!("{ROOM}give torch"));
    player.press(&[Select]);
    player.choose(Command::Drop.label());
    player.choose("torch");
    assert_eq!((player.seen().items_at(HERE).len(), player.dialog()), (1, None));
}

#[test]
fn settings_are_changed_and_buttons_are_rebound() {
    let mut player = Player::with(ROOM);
    player.press(&[Start]);
    assert_eq!(player.settings().scale, Settings::CONTROLLER_SCALE);
    player.choose("Settings");
    player.press(&[Left, Down, Right, Right]);
    assert_eq!([player.settings().scale, player.settings().volume].map(|it| (it * 100.0).round()), [120.0, 70.0]);
    for label in ["High contrast", "Controller", Command::Explore.label()] {
        player.focus(label);
        player.press(&[South]);
    }
    player.press(&[North, South]);
    assert_eq!(player.dialog(), Some(&Dialog::Buttons(Some(Command::Explore))), "the focus has stayed");
    player.press(&[Start, East, East, East]);
    let stored: Settings = serde_json::from_str(&serde_json::to_string(player.settings()).unwrap()).unwrap();
    assert!(stored.high_contrast && stored == *player.settings() && player.dialog().is_none());
    player.press(&[West]);
    assert_eq!(player.dialog(), Some(&Dialog::Pack), "the two have changed places");
}

#[test]
fn the_list_of_problems_is_hidden_and_brought_back_on_the_mods_screen() {
    let mut player = Player::with(ROOM);
    player.harness.world.resource_mut::<Session>().problems = vec![Problem::in_file("mod.ron", "a fault")];
    player.press(&[Start]);
    player.choose("Mods");
    player.focus("Hide the list of problems");
    for is_listed in [true, false, true] {
        assert_eq!(player.shows("The last good version stays in play"), is_listed);
        player.press(&[South]);
    }
}

#[test]
fn every_control_of_every_form_is_reached_by_the_cross_and_shown() {
    for dialog in [Dialog::NewGame, Dialog::Settings, Dialog::Buttons(None)] {
        let mut player = Player::with("");
        player.press(&[Start]);
        player.harness.world.resource_mut::<UiState>().open(dialog.clone());
        player.frames(4);
        let focus = |player: &Player| player.harness.ctx.memory(|memory| memory.focused()).unwrap();
        let (mut reached, mut waiting) = (BTreeSet::from([focus(&player).value()]), vec![focus(&player)]);
        while let Some(from) = waiting.pop() {
            for way in if dialog == Dialog::Settings { &[Up, Down, Right][..] } else { &[Up, Down, Left, Right] } {
                player.harness.ctx.memory_mut(|memory| memory.request_focus(from));
                *player.harness.world.resource_mut::<Settings>() =
                    Settings { scale: 1.25, ..player.settings().clone() };
                player.press(&[*way]);
                let to = player.harness.ctx.read_response(focus(&player)).unwrap();
                assert!(
                    to.id == from || to.interact_rect.height() >= to.rect.height() - 1.0,
                    "{dialog:?} {:?}",
                    to.rect
                );
                waiting.extend(reached.insert(to.id.value()).then_some(to.id));
            }
        }
        let in_turn = (0..120).map(|_| (player.press(&[RightBumper]), focus(&player).value()).1);
        assert_eq!(reached, in_turn.collect(), "{dialog:?}");
    }
}

#[test]
fn prompts_follow_the_controller_until_it_is_unplugged() {
    let mut player = Player::with(ROOM);
    assert!(!player.shows("LT+A"));
    player.press(&[Up]);
    assert!(player.shows("LT+A"));
    player.frames(12);
    player.report(1, Change::Connected(Lettering::PlayStation));
    player.report(1, Change::Moved(Control::LeftX, -1.0));
    player.frames(2);
    assert!(player.shows("L2+×"));
    player.report(1, Change::Disconnected);
    player.frames(30);
    assert_eq!((player.seen().here(), player.ui().device), (Cell::new(3, 2), Device::Keyboard), "nothing stays held");
    assert!(player.shows("disconnected"));
}

#[test]
fn a_controller_that_shows_twice_acts_once_and_none_acts_behind_another_window() {
    let mut player = Player::with(ROOM);
    player.report(1, Change::Connected(Lettering::Xbox));
    for value in [1.0, 0.0] {
        for pad in [0, 1] {
            player.report(pad, Change::Moved(Control::Button(RightStick), value));
        }
    }
    assert_eq!(player.seen().status().turn, 2);
    player.is_in_front = false;
    player.press(&[RightStick, Left]);
    assert_eq!(player.seen().status().turn, 2);
}

#[test]
fn a_trembling_stick_reports_nothing() {
    let inbox = Inbox::waking(|| {});
    let mut connection = inbox.connect(PadId(0), Lettering::Xbox);
    for value in [0.02, -0.1, f32::NAN, 0.9, 0.905] {
        connection.set(Control::LeftX, value);
    }
    drop(connection);
    let changes = Vec::from_iter(inbox.take().iter().map(|report| report.change));
    assert_eq!(changes, [Change::Connected(Lettering::Xbox), Change::Moved(Control::LeftX, 0.9), Change::Disconnected]);
}

#[test]
fn random_gestures_never_panic_and_the_map_or_the_title_is_always_a_few_presses_back() {
    use rand_pcg::{Pcg32, rand_core::Rng};
    let buttons = [South, South, East, West, North, LeftBumper, RightBumper, LeftTrigger, RightTrigger, Select, Start];
    let buttons = [&buttons[..], &[LeftStick, RightStick, Up, Down, Down, Left, Right]].concat();
    let axes = [Control::LeftX, Control::LeftY, Control::RightX, Control::RightY];
    let mut screens = BTreeSet::new();
    for seed in 0..6 {
        let mut chance = Pcg32::new(seed, 0);
        let mut below = |limit: usize| chance.next_u32() as usize % limit;
        let mut player = Player::with("set sparks 5\ngive fire_wand\ngive bag");
        for _ in 0..600 {
            let (control, value) = match below(6) {
                0 => (axes[below(4)], below(3) as f32 - 1.0),
                _ => (Control::Button(buttons[below(buttons.len())]), 1.0),
            };
            player.report(0, Change::Moved(control, value));
            if control != Control::Button(Button::SHIFT) || below(2) == 0 {
                player.report(0, Change::Moved(control, 0.0));
            }
            screens.insert(format!("{:?}", player.dialog().map(std::mem::discriminant)));
        }
        player.set(Button::SHIFT, 0.0);
        player.press(&[East; 8]);
        assert!(matches!(player.dialog(), None | Some(Dialog::Title)), "{seed}: {:?}", player.dialog());
    }
    assert!(screens.len() >= 8, "{screens:?}");
}
