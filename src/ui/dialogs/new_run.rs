//! Before a run: the calling, the challenges, the portrait editor and the seed.

use super::controller;
use crate::{
    content::{Art, Choice, Face, Outfit, PartId, Rgb, TemplateId, Tint},
    play::{Intent, random_seed, todays_run, wrap_index},
    seen::{Outset, Seed, capitalized},
    ui::{
        Gui,
        theme::{GOLD, RED, small},
        widgets::{child_ui, scroll_area},
    },
};
use bevy_egui::egui::{self, Align, Align2, Color32, FontId, Layout, RichText, Sense, Ui, Vec2, vec2};

const NAME_WIDTH: f32 = 84.0;
const MAX_SEED_DIGITS: usize = 20;
const MAX_NUDGE: i8 = 2;

pub struct NewRun {
    face: Face,
    seed: String,
    outset: Outset,
    /// The index of the emotion that the portrait is shown with.
    emotion: usize,
}

impl NewRun {
    pub fn of(gui: &Gui) -> NewRun {
        let seed = gui.ui_state.requested_seed.unwrap_or_else(random_seed);
        NewRun {
            face: Face::random(gui.seen.art(), seed.0, None),
            seed: seed.0.to_string(),
            outset: Outset { calling: gui.seen.plain_calling().cloned(), ..Outset::default() },
            emotion: 0,
        }
    }

    pub fn daily(gui: &Gui) -> NewRun {
        let today = todays_run(gui.seen);
        NewRun { seed: today.seed.0.to_string(), outset: today.outset, ..NewRun::of(gui) }
    }

    pub fn show(&mut self, ui: &mut Ui, gui: &mut Gui, height: f32) {
        let art = gui.seen.art();
        let (_, whole) =
            ui.allocate_space(vec2(ui.available_width(), height.min(if gui.is_narrow { 620.0 } else { 470.0 })));
        let (first, second) = if gui.is_narrow {
            whole.split_top_bottom_at_y(whole.top() + 215.0)
        } else {
            whole.split_left_right_at_x(whole.left() + 270.0)
        };
        let side =
            if gui.is_narrow || height < 400.0 || gui.ui_state.device.lettering().is_some() { 144.0 } else { 240.0 };
        let layout = if gui.is_narrow { Layout::left_to_right(Align::Min) } else { Layout::top_down(Align::Min) };
        scroll_area("portrait", first.height()).show(
            &mut child_ui(ui, first.with_max_x(first.right() - if gui.is_narrow { 0.0 } else { 18.0 })),
            |ui| {
                ui.with_layout(layout, |ui| {
                    let (rect, portrait) = ui.allocate_exact_size(Vec2::splat(side + 4.0), Sense::CLICK);
                    self.emotion += usize::from(portrait.on_hover_cursor(egui::CursorIcon::PointingHand).clicked());
                    let emotion =
                        art.emotions.ids().nth(self.emotion % art.emotions.iter().len().max(1)).unwrap_or_default();
                    gui.textures.portrait(ui, (&self.face, emotion, &Outfit::new()), rect.shrink(2.0), Color32::WHITE);
                    ui.vertical(|ui| self.start_controls(ui, gui));
                });
                gui.follow_scrolling(ui);
            },
        );
        scroll_area("features", second.height()).show(&mut child_ui(ui, second), |ui| {
            if let Some(day) = self.outset.daily {
                gui.weak_text(
                    ui,
                    format!("Day {day}. Everyone has this seed, calling and challenge until midnight UTC."),
                );
            }
            self.callings(ui, gui);
            self.challenges(ui, gui);
            gui.caption(ui, "Looks");
            self.features(ui, art);
            gui.follow_scrolling(ui);
        });
    }

    fn start_controls(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let wide = |ui: &mut Ui, button: egui::Button| ui.add_sized(vec2(ui.available_width(), 36.0), button);
        let seed = self.seed.trim().parse().map(Seed);
        let begin = wide(ui, egui::Button::new(RichText::new("Begin").size(17.0).color(GOLD)).fill(gui.colors.chosen));
        if wide(ui, egui::Button::new("Randomise")).clicked() {
            self.face = Face::random(gui.seen.art(), random_seed().0, None);
        }
        let field = ui.horizontal(|ui| {
            ui.label("Seed");
            let field = egui::TextEdit::singleline(&mut self.seed)
                .char_limit(MAX_SEED_DIGITS)
                .desired_width(f32::INFINITY)
                .margin(5);
            ui.add_enabled(self.outset.daily.is_none(), field)
        });
        let is_entered = gui.ui_state.submitted
            || (field.inner.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)));
        match seed {
            Ok(seed) if begin.clicked() || is_entered => {
                gui.send(Intent::BeginRun(seed, self.face.clone(), self.outset.clone()))
            }
            Ok(_) if gui.ui_state.device.is_keyboard() => {
                gui.weak_text(ui, "Enter begins. Tab moves between the controls.")
            }
            Ok(_) => {}
            Err(_) => _ = ui.colored_label(RED, "A seed is a whole number."),
        }
        if let Some(saved) = &gui.saves.saved {
            ui.add(
                egui::Label::new(
                    RichText::new(format!("This replaces your saved run ({saved}).")).font(small()).color(GOLD),
                )
                .wrap(),
            );
        }
        if self.outset.daily.is_none() {
            controller::keyboard(ui, gui, controller::DIGITS, &mut self.seed, MAX_SEED_DIGITS);
        }
    }

    fn callings(&mut self, ui: &mut Ui, gui: &mut Gui) {
        gui.caption(ui, "Calling");
        ui.horizontal_wrapped(|ui| {
            for calling in gui.seen.callings() {
                let is_chosen = self.outset.calling.as_ref() == Some(&calling.id);
                let button = egui::Button::new(capitalized(&calling.name)).selected(is_chosen);
                if ui.add_enabled(is_chosen || self.outset.daily.is_none(), button.min_size(vec2(0.0, 32.0))).clicked()
                {
                    self.outset.calling = Some(calling.id.clone());
                }
            }
        });
        if let Some(calling) = gui.seen.callings().find(|calling| Some(&calling.id) == self.outset.calling.as_ref()) {
            gui.lines(ui, &gui.seen.describe_calling(calling));
        }
        ui.add_space(6.0);
    }

    fn challenges(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let all = &gui.seen.catalog().challenges;
        let chosen = &mut self.outset.challenges;
        let is_free = self.outset.daily.is_none();
        if !is_free && chosen.is_empty() {
            return;
        }
        gui.caption(ui, "Rules");
        ui.horizontal_wrapped(|ui| {
            for challenge in all.iter() {
                let is_chosen = chosen.contains(&challenge.id);
                let button =
                    egui::Button::new(capitalized(&challenge.name)).selected(is_chosen).min_size(vec2(0.0, 28.0));
                if !is_free && !is_chosen {
                    continue;
                }
                if ui.add(button).on_hover_text(&*challenge.description).clicked() && is_free {
                    chosen.retain(|other| *other != challenge.id);
                    chosen.extend((!is_chosen).then(|| challenge.id.clone()));
                }
            }
        });
        for challenge in all.iter().filter(|challenge| chosen.contains(&challenge.id)) {
            let name = capitalized(&challenge.name);
            gui.weak_text(ui, format!("{name}, {}% score. {}", challenge.score, challenge.description));
        }
        ui.add_space(6.0);
    }

    fn features(&mut self, ui: &mut Ui, art: &Art) {
        let face = &mut self.face;
        let templates: Vec<TemplateId> = art.templates.ids().map(Into::into).collect();
        if let Some(template) = cycle(ui, "Build", &templates, &face.template, |id| id.to_string()) {
            // The parts that suit the new build stay, and so do the colours.
            let mut other = Face::random(art, random_seed().0, Some(&template));
            other.parts.retain(|layer, _| face.parts.contains_key(layer));
            other.parts.extend(
                face.parts
                    .clone()
                    .into_iter()
                    .filter(|(layer, id)| art.parts_for(&template, *layer).iter().any(|part| part.id == *id)),
            );
            *face = Face { template, parts: other.parts, ..face.clone() };
        }
        for (&tint, name) in Tint::ALL.iter().zip(["Complexion", "Hair colour", "Eye colour", "Cloth"]) {
            let mut tones = art.tones_for(&face.template, tint);
            tones.dedup();
            color_row(ui, name, face.tones.entry(tint).or_default(), &tones);
        }
        for (layer, is_optional) in Face::LAYERS {
            let parts = art.parts_for(&face.template, layer).into_iter().map(|part| Some(part.id.clone()));
            let options: Vec<Option<PartId>> = is_optional.then_some(None).into_iter().chain(parts).collect();
            let words = |id: &Option<PartId>| {
                id.as_ref().map_or("none".into(), |id| {
                    id.as_str().split_once('_').map_or(id.as_str(), |(_, rest)| rest).replace('_', " ")
                })
            };
            let name = format!("{layer:?}").replace("FacialHair", "Facial hair");
            match (options.len() > 1)
                .then(|| cycle(ui, &name, &options, &face.parts.get(&layer).cloned(), words))
                .flatten()
            {
                Some(Some(part)) => _ = face.parts.insert(layer, part),
                Some(None) => _ = face.parts.remove(&layer),
                None => {}
            }
        }
        let nudges: Vec<i8> = (-MAX_NUDGE..=MAX_NUDGE).collect();
        for (name, nudge) in [
            ("Eye spread", &mut face.eye_spread),
            ("Eye drop", &mut face.eye_drop),
            ("Nose drop", &mut face.nose_drop),
            ("Mouth drop", &mut face.mouth_drop),
        ] {
            *nudge = cycle(ui, name, &nudges, nudge, |nudge| format!("{nudge:+}")).unwrap_or(*nudge);
        }
    }
}

fn labelled<R>(ui: &mut Ui, name: &str, controls: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        let (_, rect) = ui.allocate_space(vec2(NAME_WIDTH, 28.0));
        ui.painter().text(
            rect.left_center(),
            Align2::LEFT_CENTER,
            name,
            FontId::proportional(14.0),
            ui.visuals().weak_text_color(),
        );
        controls(ui)
    });
    row.inner
}

fn arrow(ui: &mut Ui, arrow: &str) -> bool {
    let response = ui.add(egui::Button::new(arrow).min_size(vec2(36.0, 28.0)));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response.clicked()
}

/// Returns the option before or after `now`, if one of its arrows was pressed.
fn cycle<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    options: &[T],
    now: &T,
    words: impl Fn(&T) -> String,
) -> Option<T> {
    let step = labelled(ui, name, |ui| {
        let back = arrow(ui, "◂");
        ui.add_sized(vec2(ui.available_width() - 44.0, 28.0), egui::Label::new(words(now)).truncate());
        isize::from(arrow(ui, "▸")) - isize::from(back)
    });
    let index = options.iter().position(|option| option == now).unwrap_or(0);
    options.get(wrap_index(index, step, options.len())).filter(|_| step != 0).cloned()
}

/// The arrows go through the usual tones, and the swatch opens a picker for any colour.
fn color_row(ui: &mut Ui, name: &str, color: &mut Rgb, tones: &[Rgb]) {
    let index = tones.iter().position(|tone| tone == color).unwrap_or(0) + tones.len();
    let step = labelled(ui, name, |ui| {
        let back = arrow(ui, "◂");
        ui.spacing_mut().interact_size = vec2(ui.available_width() - 44.0, 24.0);
        ui.color_edit_button_srgb(&mut color.0);
        ui.spacing_mut().interact_size.x = 0.0;
        isize::from(arrow(ui, "▸")) - isize::from(back)
    });
    if step != 0 && !tones.is_empty() {
        *color = tones[index.saturating_add_signed(step) % tones.len()];
    }
}
