//! Draws every screen over sizes, pixel ratios and scales, with no window: no panic, nothing cut off, every button in reach.

use super::testing::{Harness, button};
use crate::{
    content::{Problem, SourceFile, Tier},
    play::{
        Card, Cursor, Device, Dialog, JournalPage, Lettering, PastRun, Pick, SaveManager, Scene, SeenCache, Settings,
        TalkPage, UiState,
    },
    save::{Slot, Store},
    script::testing::staged,
    seen::{Game, Seed, Session, Tone},
};
use bevy_egui::egui::{self, Rect, Shape, WidgetRect, vec2};
use std::{collections::BTreeSet, sync::mpsc, time::Duration};

/// In CSS pixels, each with the pixel ratios that such a screen comes in.
const SCREENS: [((f32, f32), &[f32]); 13] = [
    ((300.0, 300.0), &[1.0]),
    ((320.0, 480.0), &[1.0, 2.0]),
    ((360.0, 740.0), &[3.0]),
    ((390.0, 844.0), &[2.0, 2.625]),
    ((568.0, 320.0), &[2.0]),
    ((667.0, 300.0), &[2.0]),
    ((844.0, 300.0), &[1.0, 3.0]),
    ((768.0, 1024.0), &[2.0]),
    ((879.0, 416.0), &[1.5]),
    ((1280.0, 720.0), &[1.0, 1.25]),
    ((1280.0, 800.0), &[1.0]),
    ((1440.0, 780.0), &[2.0]),
    ((3440.0, 1440.0), &[1.0]),
];
const SCALES: [f32; 4] = [0.75, 1.0, 1.2, 2.0];
/// Rounding to pixels moves things this far, in points.
const SLACK: f32 = 1.5;
const SETUP_SCRIPT: &str = "vault lock_up\ngoto 6 5\nspawn chandler 5 5\nplace chest 6 5\nplace sword 6 5\ngive health_potion 3\n\
    give famine_grips\ngive bag\ngive lantern\ngive longsword_plus_one\ngive fire_wand\ngive spear\nupgrade spear 3\naffix spear flaming\nequip spear\nstatus poisoned 9\nstatus slowed 9\n\
    set gold 12345\nset hp 1200\nmove w";

const MODS: [&str; 2] = [
    r#"(manifest: (name: "A mod with rather a long name for a phone", version: "1.0", description: "Blue torches."),
        items: [(id: "torch", cost: 9)])"#,
    r#"(manifest: (needs: ["another"]))"#,
];

impl Harness {
    fn staged() -> Harness {
        let mut harness = Harness::new(SETUP_SCRIPT);
        for (root, file) in (2..).zip(MODS) {
            let file = SourceFile::in_memory(Tier::of_root(root), "a mod.ron", file.as_bytes());
            harness.world.resource_mut::<Session>().library.put(file);
        }
        harness.world.resource_mut::<Session>().reload().unwrap();
        let save = Game::new(harness.session().catalog().clone(), Seed(1)).save();
        harness.store().write(Slot::Save, &save).unwrap();
        harness.reopened()
    }

    fn screens(&self) -> Vec<(String, UiState)> {
        let seen = self.world.resource::<Session>().seen();
        let with = seen.stock().unwrap().0;
        let item = seen.pack()[0].serial;
        let talk = |page| Dialog::Talk { with, line: "Hello.".into(), page };
        let lost = seen.creatures().iter().find(|creature| creature.standing.is_some()).unwrap().serial;
        let in_run = |change: &dyn Fn(&mut UiState)| {
            let mut ui_state = UiState::default();
            ui_state.in_run = true;
            change(&mut ui_state);
            ui_state
        };
        let dialogs = [
            Dialog::NewGame,
            Dialog::Menu,
            Dialog::Pack,
            Dialog::Pick(Pick::Drop),
            Dialog::Pick(Pick::Get),
            Dialog::Pick(Pick::Ability),
            talk(TalkPage::Buy),
            talk(TalkPage::Sell),
            Dialog::Talk { with: lost, line: "Help.".into(), page: TalkPage::Say },
            Dialog::DailyRun,
            Dialog::Journal(JournalPage::Feats),
            Dialog::Journal(JournalPage::Rooms),
            Dialog::LevelUp,
            Dialog::Powers(Some("flame".into())),
            Dialog::NameItem(item),
            Dialog::Map,
            Dialog::Log,
            Dialog::Discoveries,
            Dialog::Help,
            Dialog::Settings,
            Dialog::Keys(None),
            Dialog::Buttons(None),
            Dialog::Commands,
            Dialog::Pick(Pick::Verb(item)),
            Dialog::PastRuns,
            Dialog::Import,
            Dialog::Mods,
            Dialog::Missing,
            Dialog::ConfirmWorkshop,
            Dialog::ConfirmStep(crate::seen::Direction::N),
            Dialog::Ending,
            Dialog::Scene(Scene::Opening),
            Dialog::Scene(Scene::Victory),
        ];
        let others = [
            ("title", UiState::at_title(None)),
            ("map", in_run(&|_| {})),
            (
                "looking",
                in_run(&|ui_state| ui_state.cursor = Some(Cursor { cell: seen.creatures()[0].cell, aim: None })),
            ),
            (
                "a region's card",
                in_run(&|ui_state| {
                    ui_state.card = Some((Card::Region(seen.catalog().region(1).unwrap().clone()), 1.0))
                }),
            ),
            (
                "a guardian's card",
                in_run(&|ui_state| {
                    ui_state.card = Some((Card::Guardian(seen.catalog().creature(&"warlord".into()).clone()), 1.0))
                }),
            ),
            ("notice", in_run(&|ui_state| ui_state.notify(Tone::Warning, Store::LOCKED_ELSEWHERE))),
            (
                "an item",
                in_run(&|ui_state| {
                    ui_state.open(Dialog::Pack);
                    ui_state.pack.opened = true;
                }),
            ),
            ("workshop", in_run(&|ui_state| ui_state.workshop = true)),
        ];
        let opened = dialogs.map(|dialog| (format!("{dialog:?}"), in_run(&|ui_state| ui_state.open(dialog.clone()))));
        opened.into_iter().chain(others.map(|(name, ui_state)| (name.into(), ui_state))).collect()
    }

    fn widgets(&self) -> Vec<WidgetRect> {
        self.ctx.viewport(|state| state.prev_pass.widgets.layers().flat_map(|(_, widgets)| widgets).copied().collect())
    }

    fn clipped_parts(&self, shapes: &[egui::epaint::ClippedShape]) -> Vec<String> {
        let screen = self.ctx.viewport_rect();
        let widgets = self.widgets();
        let is_bar = |widget: &&WidgetRect| {
            widget.sense.senses_drag() && widget.rect.width() <= 12.0 && widget.rect.height() > 16.0
        };
        let is_on_screen = |bar: &&WidgetRect| screen.expand(SLACK).contains_rect(bar.rect);
        let bars: Vec<&WidgetRect> = widgets.iter().filter(is_bar).filter(is_on_screen).collect();
        // Only up and down may something be out of sight, and only where a scroll bar brings it back.
        let is_cut = |rect: Rect, shown: Rect, scrolls: &dyn Fn(&WidgetRect) -> bool| {
            let shown = shown.intersect(screen).expand(SLACK);
            rect.left() < shown.left()
                || rect.right() > shown.right()
                || !(shown.contains_rect(rect) || bars.iter().any(|bar| scrolls(bar)))
        };
        let is_button = |widget: &&WidgetRect| widget.sense.senses_click() && widget.rect.is_positive();
        let is_beside = |bar: &WidgetRect, clip: Rect| {
            (bar.rect.top() - clip.top()).abs().max((bar.rect.bottom() - clip.bottom()).abs()) <= 12.0
        };
        let buttons = widgets.iter().filter(is_button).filter(|button| {
            let is_scrolled_by = |bar: &WidgetRect| {
                widgets.iter().filter(|content| content.layer_id == bar.layer_id).any(|content| {
                    is_beside(bar, content.interact_rect)
                        && (bar.rect.left() - 40.0..=bar.rect.right()).contains(&content.rect.right())
                        && content.rect.expand(SLACK).contains_rect(button.rect)
                })
            };
            is_cut(button.rect, button.interact_rect, &is_scrolled_by)
        });
        // A field clips its own text, and is itself judged as a button.
        let is_in_a_field = |text: Rect| {
            widgets.iter().any(|it| it.sense.senses_drag() && it.sense.is_focusable() && it.rect.contains_rect(text))
        };
        let texts = shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Text(text)
                if text.visual_bounding_rect().is_positive()
                    && !is_in_a_field(text.visual_bounding_rect())
                    && is_cut(text.visual_bounding_rect(), clipped.clip_rect, &|bar| {
                        is_beside(bar, clipped.clip_rect)
                    }) =>
            {
                Some(format!("the text {:?}", text.galley.text().chars().take(30).collect::<String>()))
            }
            _ => None,
        });
        texts.chain(buttons.map(|widget| format!("a button at {:?}", widget.rect))).collect()
    }
}

#[test]
fn every_screen_fits_every_size() {
    let mut harness = Harness::staged();
    harness.open_workshop();
    for label in ["New item", "Prove", "Fight", "Browse"] {
        harness.click(label);
        // The stage ends in a talk, which the first action opens.
        harness.world.resource_mut::<UiState>().close_all();
    }
    let mut failures = BTreeSet::new();
    for ((width, height), ratios) in SCREENS {
        for (&ratio, scale) in ratios.iter().flat_map(|ratio| SCALES.map(|scale| (ratio, scale))) {
            harness.world.resource_mut::<Settings>().scale = scale;
            let pixels = (vec2(width, height) * ratio).round();
            let with_pad = harness.screens().into_iter().filter(|_| scale == 1.2).map(|(name, mut ui_state)| {
                ui_state.device = Device::Pad(Lettering::PlayStation);
                (format!("{name} with a controller"), ui_state)
            });
            let screens = with_pad.chain(harness.screens()).map(|(name, ui_state)| (name, Some(ui_state)));
            // The workshop comes last, and is gone through by its own buttons.
            let tabs = ["Edit", "Sprite", "Prove", "Why", "Resolved", "Stage", "Share", "Browse"];
            let tabs = tabs.map(|label| (label.to_owned(), None));
            for (name, ui_state) in screens.chain(tabs) {
                match ui_state {
                    Some(ui_state) => harness.world.insert_resource(ui_state),
                    None => harness.click_on(&name, pixels, ratio),
                }
                let shapes = harness.settled(pixels, ratio);
                let found = harness.clipped_parts(&shapes);
                if let Some(first) = found.first() {
                    failures.insert(format!(
                        "{name}, {width}×{height} at {ratio} and {scale}: {first} and {} more",
                        found.len() - 1
                    ));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{} are cut off:\n{}", failures.len(), Vec::from_iter(failures).join("\n"));
}

/// egui's context is behind one lock, and taking it twice freezes the game, so the clicks are made on a thread.
#[test]
fn every_button_of_every_screen_can_be_clicked() {
    let (clicking, clicks) = mpsc::channel();
    let clicker = std::thread::spawn(move || {
        let mut harness = Harness::staged();
        harness.world.resource_mut::<SaveManager>().past_runs.push(PastRun::default());
        let pixels = vec2(1280.0, 720.0);
        for screen in 0..harness.screens().len() {
            let open = |harness: &mut Harness| {
                let (name, ui_state) = harness.screens().swap_remove(screen);
                harness.world.insert_resource(ui_state);
                harness.settled(pixels, 1.0);
                name
            };
            let name = open(&mut harness);
            let is_button = |it: &WidgetRect| {
                let is_on_top = harness.ctx.memory(|memory| memory.allows_interaction(it.layer_id));
                is_on_top && it.sense.senses_click() && it.interact_rect.is_positive()
            };
            let places = harness.widgets().into_iter().filter(is_button).map(|it| it.interact_rect.center());
            for pos in Vec::from_iter(places).into_iter().rev() {
                clicking.send(format!("{name} at {pos}")).unwrap();
                harness.frame(pixels, 1.0, vec![egui::Event::PointerMoved(pos)]);
                harness.frame(pixels, 1.0, vec![button(pos, true), button(pos, false)]);
                open(&mut harness);
            }
        }
    });
    let made = Vec::from_iter(std::iter::from_fn(|| clicks.recv_timeout(Duration::from_secs(90)).ok()));
    assert_eq!(clicks.try_recv(), Err(mpsc::TryRecvError::Disconnected), "it has frozen in {:?}", made.last());
    clicker.join().unwrap();
    assert!(made.len() > 300 && made.iter().any(|click| click.starts_with("PastRuns")), "{}", made.len());
}

#[test]
fn a_click_shuts_a_folder_of_the_pack_and_opens_a_past_run() {
    let mut harness = Harness::new("give lantern");
    harness.world.resource_mut::<UiState>().open(Dialog::Pack);
    harness.click("▾ Lights");
    assert!(harness.shows("▸ Lights"));
    let run = PastRun { fate: "Drowned".into(), summary: "All that happened".into(), ..PastRun::default() };
    harness.world.resource_mut::<SaveManager>().past_runs.push(run);
    harness.world.resource_mut::<UiState>().open(Dialog::PastRuns);
    harness.click("Drowned");
    assert!(harness.shows("All that happened"));
}

#[test]
fn the_list_of_problems_can_be_put_out_of_the_way() {
    let covers = |harness: &Harness| {
        harness
            .widgets()
            .iter()
            .any(|widget| widget.layer_id.order == egui::Order::Tooltip && widget.sense.senses_click())
    };
    let mut harness = Harness::staged();
    for (line, ((width, height), _)) in SCREENS.into_iter().enumerate() {
        let pixels = vec2(width, height);
        harness.world.insert_resource(UiState::at_title(None));
        harness.world.resource_mut::<Session>().problems = vec![Problem::in_file("mod.ron", format!("fault {line}"))];
        harness.settled(pixels, 1.0);
        assert!(covers(&harness), "a new problem is listed at {pixels:?}");
        for (label, is_listed) in [("Hide", false), ("1 problem", true), ("Hide", false)] {
            harness.click_on(label, pixels, 1.0);
            harness.settled(pixels, 1.0);
            assert_eq!(covers(&harness), is_listed, "after {label} at {pixels:?}");
        }
    }
}

#[test]
fn the_check_sees_what_is_cut_off() {
    let mut harness = Harness::staged();
    harness.world.resource_mut::<UiState>().in_run = true;
    let shapes = harness.settled(vec2(900.0, 40.0), 1.0);
    assert!(harness.clipped_parts(&shapes).iter().any(|part| part.starts_with("a button")));
}

#[test]
fn the_title_survives_sizes_that_its_picture_fits_exactly() {
    let mut harness = Harness::staged();
    harness.world.insert_resource(UiState::at_title(None));
    for (ratio, step) in [1.0, 1.25, 1.5, 2.0].into_iter().flat_map(|ratio| (15..=40).map(move |step| (ratio, step))) {
        harness.world.resource_mut::<Settings>().scale = step as f32 * 0.05;
        for pixels in [vec2(1920.0, 1000.0), vec2(2880.0, 1560.0), vec2(1.0, 1.0)] {
            let shapes = (0..2).map(|_| harness.frame(pixels, ratio, Vec::new())).last().unwrap();
            assert!(!shapes.is_empty());
        }
    }
}

#[test]
fn no_tooltip_stays_up_over_a_dialog() {
    let mut harness = Harness::staged();
    let pixels = vec2(1280.0, 720.0);
    harness.world.resource_mut::<UiState>().in_run = true;
    harness.settled(pixels, 1.0);
    let has_tooltip =
        |harness: &Harness| harness.widgets().iter().any(|widget| widget.layer_id.order == egui::Order::Tooltip);
    let mut tried = 0;
    for widget in
        harness.widgets().into_iter().filter(|widget| widget.rect.height() < 60.0 && widget.rect.is_positive())
    {
        harness.world.resource_mut::<UiState>().close_all();
        harness.frame(pixels, 1.0, vec![egui::Event::PointerMoved(widget.rect.center())]);
        harness.settled(pixels, 1.0);
        tried += usize::from(has_tooltip(&harness));
        harness.world.resource_mut::<UiState>().open(Dialog::Pack);
        harness.settled(pixels, 1.0);
        assert!(!has_tooltip(&harness), "at {:?}", widget.rect);
    }
    assert!(tried >= 20, "only {tried} tooltips came up");
}

#[test]
fn a_row_and_its_creature_mark_each_other_and_what_is_only_heard_has_a_caption() {
    let mut harness = Harness::staged();
    let pixels = vec2(1280.0, 720.0);
    let stage = "arena\n@......\n#.#####\n#...###\nend\ngive sunrod\nuse sunrod\nspawn orc 1 0\nspawn rat 3 2 still\nset hp 900\nwait 2";
    let mut session = staged(stage);
    let cache = SeenCache::build(&mut session.game);
    let orc = cache.creatures[0].clone();
    harness.world.insert_resource(cache);
    harness.world.insert_resource(session);
    harness.world.resource_mut::<UiState>().in_run = true;
    let place_of = |shapes: &[egui::epaint::ClippedShape], start: &str| {
        let found = shapes.iter().find_map(|clipped| match &clipped.shape {
            Shape::Text(text) if text.galley.text().starts_with(start) => Some(text.visual_bounding_rect().center()),
            _ => None,
        });
        found.unwrap_or_else(|| panic!("no {start}"))
    };
    let shapes = harness.settled(pixels, 1.0);
    let row = place_of(&shapes, "hunting · can strike for");
    place_of(&shapes, "↘ Claws skitter, close, south-east");
    let is_marked = |shapes: Vec<egui::epaint::ClippedShape>| {
        shapes.iter().any(|clipped| matches!(&clipped.shape, Shape::Rect(frame) if frame.stroke.color == super::theme::EMBER && frame.rect.contains(row)))
    };
    assert!(!is_marked(shapes));
    harness.world.resource_mut::<UiState>().hovered = Some(orc.cell);
    assert!(is_marked(harness.settled(pixels, 1.0)));
    for (pointer, pointed) in [(row, Some(orc.serial)), (egui::pos2(5.0, 5.0), None)] {
        harness.frame(pixels, 1.0, vec![egui::Event::PointerMoved(pointer)]);
        harness.settled(pixels, 1.0);
        assert_eq!(harness.world.resource::<UiState>().pointed, pointed);
    }
}
