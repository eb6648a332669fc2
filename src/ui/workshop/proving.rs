//! The proving ground's choices, and its chart.

use super::picker::{Choices, pick};
use crate::{
    bot::proving::{Entrant, FIGHTS_EACH, Lighting, MAX_OPPONENTS, Mean, Proof, Record, Setup},
    content::{Catalog, Kind, Section},
    ui::{
        Gui,
        theme::{BLUE, EMBER, INK, RED, small},
    },
};
use bevy::platform::time::Instant;
use bevy_egui::egui::{self, Align2, Button, Color32, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};
use std::time::Duration;

#[derive(Default)]
pub struct Ground {
    setup: Option<Setup>,
    proof: Option<Proof>,
    /// When the last spell of fighting ended.
    paused_at: Option<Instant>,
}

fn name_of(catalog: &Catalog, entrant: &Entrant) -> String {
    match entrant {
        Entrant::Item(id) => catalog.item(id).name.to_string(),
        Entrant::Creature(id) => catalog.creature(id).name(),
        Entrant::Nothing => "without it".into(),
    }
}

fn word(text: impl Into<String>) -> RichText {
    RichText::new(text).font(small())
}

impl Ground {
    /// Fights for about as long as the last frame took, and says whether there is more to do.
    pub fn fight_on(&mut self) -> bool {
        let Some(proof) = self.proof.as_mut().filter(|proof| !proof.is_done()) else { return false };
        let began = Instant::now();
        let frame = self.paused_at.map_or(Duration::ZERO, |paused_at| began - paused_at);
        while !proof.is_done() && began.elapsed() < frame.clamp(Duration::from_millis(15), Duration::from_millis(150)) {
            proof.step();
        }
        self.paused_at = Some(Instant::now());
        true
    }

    pub fn show(&mut self, ui: &mut Ui, gui: &mut Gui, chosen: Option<(&str, Section)>) {
        let catalog = gui.session.catalog();
        let subject = match chosen {
            Some((id, Section::Items)) => Entrant::Item(id.into()),
            Some((id, Section::Creatures)) => Entrant::Creature(id.into()),
            _ => return gui.weak_text(ui, "Choose an item or a creature under Browse, and the bot will fight it out."),
        };
        if self.setup.take_if(|setup| setup.subject != subject).is_some() {
            self.proof = None;
        }
        let setup = self.setup.get_or_insert_with(|| Setup::usual(catalog, subject));
        choices(ui, gui, setup);
        let is_current = self.proof.as_ref().is_some_and(|proof| proof.is_of(catalog, setup));
        ui.horizontal_wrapped(|ui| {
            if ui.add_enabled(!is_current, Button::new("Fight")).clicked() {
                self.proof = Some(Proof::new(&gui.session.library, catalog.clone(), setup.clone()));
            }
            let state = self.proof.as_ref().map_or("Your run is not touched.".into(), |proof| {
                let fought: u32 = proof.records.iter().map(|record| record.fights).sum();
                let all = FIGHTS_EACH * proof.records.len() as u32;
                if is_current {
                    format!("{fought} of {all} fights")
                } else {
                    "Something has changed since these fights.".into()
                }
            });
            gui.weak_text(ui, state);
        });
        match &self.proof {
            Some(Proof { fault: Some(fault), .. }) => _ = ui.colored_label(RED, fault),
            Some(proof) => charts(ui, gui, proof),
            None => {}
        }
    }
}

fn choices(ui: &mut Ui, gui: &mut Gui, setup: &mut Setup) {
    let catalog = gui.session.catalog();
    let weak = gui.colors.weak;
    let row = |ui: &mut Ui, label: &str, contents: &mut dyn FnMut(&mut Ui)| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().button_padding = vec2(6.0, 2.0);
            ui.add_sized([56.0, 20.0], egui::Label::new(word(label).color(weak)));
            contents(ui);
        });
    };
    row(ui, if matches!(setup.subject, Entrant::Item(_)) { "Against" } else { "With" }, &mut |ui| {
        setup.opponents.retain(|id| !ui.button(word(format!("{} ×", catalog.creature(id).name()))).clicked());
        let button = ui.add_enabled(setup.opponents.len() < MAX_OPPONENTS, Button::new(word("+ creature")));
        setup.opponents.extend(pick(&button, gui, || Choices::of_ids(catalog, Kind::Creature)).map(Into::into));
        ui.checkbox(&mut setup.are_hunting, word("hunting"));
    });
    row(ui, "Light", &mut |ui| {
        let lightings = [
            (Lighting::Daylight, "day"),
            (Lighting::Braziers, "braziers"),
            (Lighting::OwnLight, "own light"),
            (Lighting::Dark, "dark"),
        ];
        for (lighting, name) in lightings {
            ui.selectable_value(&mut setup.lighting, lighting, word(name));
        }
    });
    row(ui, "Weather", &mut |ui| {
        for weather in catalog.weather.iter() {
            ui.selectable_value(&mut setup.weather, weather.id.clone(), word(weather.id.as_str()));
        }
    });
    row(ui, "The bot", &mut |ui| {
        ui.selectable_value(&mut setup.calling, None, word("no powers"));
        for calling in catalog.callings.iter() {
            ui.selectable_value(&mut setup.calling, Some(calling.id.clone()), word(&*calling.name));
        }
    });
    row(ui, "Its level", &mut |ui| {
        ui.spacing_mut().slider_width = (ui.max_rect().width() - 140.0).min(240.0);
        ui.add(egui::Slider::new(&mut setup.level, 1..=20));
    });
}

fn charts(ui: &mut Ui, gui: &Gui, proof: &Proof) {
    let longest = proof.records.iter().map(|record| record.turns.value()).fold(1.0, f32::max) * 1.15;
    let measures: [(&str, fn(&Record) -> Mean, Option<f32>); 3] = [
        ("fights that the bot won", Record::share_won, None),
        ("health that it lost", |record| record.health_lost, None),
        ("turns that a fight took", |record| record.turns, Some(longest)),
    ];
    for (caption, measure, full) in measures {
        ui.add_space(3.0);
        gui.caption(ui, caption);
        for (place, record) in proof.records.iter().enumerate() {
            let mean = measure(record);
            let text =
                if full.is_some() { format!("{:.1}", mean.value()) } else { format!("{:.0}%", mean.value() * 100.0) };
            let color = match record.entrant {
                _ if place == 0 => EMBER,
                Entrant::Nothing => gui.colors.border,
                _ => BLUE,
            };
            let shares = [mean.value(), mean.standard_error()].map(|value| value / full.unwrap_or(1.0));
            bar(ui, gui, &name_of(gui.session.catalog(), &record.entrant), shares, color, &text);
        }
    }
    let draws: u32 = proof.records.iter().map(|record| record.draws).sum();
    let draws = if draws > 0 { format!(" {draws} were still undecided after 100 turns.") } else { String::new() };
    gui.weak_text(
        ui,
        format!("Blue is the base game's most alike, with the same luck. A white line is one standard error.{draws}"),
    );
}

fn bar(ui: &mut Ui, gui: &Gui, name: &str, [share, error]: [f32; 2], color: Color32, text: &str) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 15.0), Sense::hover());
    let track = Rect::from_x_y_ranges(rect.left() + rect.width() * 0.3..=rect.right() - 42.0, rect.y_range());
    let x = |share: f32| track.left() + track.width() * share.clamp(0.0, 1.0);
    let mut name = egui::text::LayoutJob::simple_singleline(name.into(), small(), gui.colors.text);
    name.wrap = egui::text::TextWrapping::truncate_at_width(track.left() - rect.left() - 4.0);
    ui.painter().galley(rect.min, ui.painter().layout_job(name), gui.colors.text);
    ui.painter().rect_filled(track, 2, INK);
    ui.painter().rect_filled(track.with_max_x(x(share)), 2, color);
    ui.painter().hline(x(share - error)..=x(share + error), track.center().y, Stroke::new(1.5, Color32::WHITE));
    ui.painter().text(pos2(rect.right(), rect.center().y), Align2::RIGHT_CENTER, text, small(), gui.colors.text);
}
