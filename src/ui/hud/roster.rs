//! The creatures in sight and what each is about, and captions for those that are only heard.

use crate::{
    content::Rgb,
    play::Intent,
    seen::{Alertness, Attitude, HeardNoise, Icon, SeenCreature, capitalized},
    ui::{
        Gui,
        theme::{BLOOD, EMBER, GOLD, GREEN, ICE, INK, RED, color32, small},
        widgets::append,
    },
};
use bevy_egui::egui::{
    self, Align2, Color32, Context, FontId, Rect, Sense, Stroke, Ui, Vec2, pos2, text::LayoutJob, vec2,
};

const ROW: f32 = 38.0;
const LINE: f32 = 17.0;
const MAX_NOISES: usize = 3;
const MAX_ROWS_AT_THE_SIDE: usize = 5;

/// Those that matter most come first, and among those alike the nearest.
fn in_order(creatures: &[SeenCreature]) -> Vec<&SeenCreature> {
    let mut listed: Vec<&SeenCreature> = creatures.iter().collect();
    listed.sort_by_key(|creature| {
        (creature.windup.is_none(), !creature.is_hunting(), !creature.is_threat(), creature.attitude != Attitude::Ally)
    });
    listed
}

pub fn at_the_side(ui: &mut Ui, gui: &mut Gui) {
    let listed = in_order(&gui.cache.creatures);
    if !listed.is_empty() || !gui.cache.noises.is_empty() {
        ui.add_space(8.0);
        gui.caption(ui, "around you");
        ui.add_space(2.0);
        // A village square is not worth the room that the pack would lose.
        let most = listed.iter().filter(|creature| creature.attitude != Attitude::Peaceful).count().max(2);
        rows(ui, gui, &listed, most.min(MAX_ROWS_AT_THE_SIDE), MAX_NOISES);
    }
}

/// With no side panel it lies over a corner of the map, and leaves out those who mean no harm. Says how far down it reaches.
pub fn over_the_map(ctx: &Context, gui: &mut Gui, corner: Rect) -> f32 {
    let mut listed = in_order(&gui.cache.creatures);
    listed.retain(|creature| creature.attitude != Attitude::Peaceful);
    if corner.width() < 120.0 || (listed.is_empty() && gui.cache.noises.is_empty()) {
        return corner.top();
    }
    let shown = egui::Area::new("roster".into()).fade_in(false).fixed_pos(corner.min).show(ctx, |ui| {
        egui::Frame::new().fill(gui.colors.panel.gamma_multiply(0.8)).corner_radius(3).show(ui, |ui| {
            ui.set_width(corner.width().min(280.0));
            ui.spacing_mut().item_spacing.y = 0.0;
            rows(ui, gui, &listed, (corner.height() / ROW).max(1.0) as usize, 1);
        });
    });
    shown.response.rect.bottom()
}

fn rows(ui: &mut Ui, gui: &mut Gui, listed: &[&SeenCreature], most: usize, most_noises: usize) {
    let marked = gui.ui_state.cursor.as_ref().map(|cursor| cursor.cell).or(gui.ui_state.hovered);
    let mut shown: Vec<&SeenCreature> = listed.iter().copied().take(most).collect();
    // One that is pointed at on the map always has a row.
    if let Some((last, pointed)) =
        shown.last_mut().zip(listed.iter().skip(most).find(|creature| Some(creature.cell) == marked))
    {
        *last = pointed;
    }
    for creature in shown {
        creature_row(ui, gui, creature, Some(creature.cell) == marked);
    }
    if listed.len() > most {
        caption_row(ui, &format!("and {} more", listed.len() - most), gui.colors.weak);
    }
    for noise in gui.cache.noises.iter().take(most_noises) {
        noise_row(ui, noise);
    }
}

/// On one line, cut short if need be.
fn line(ui: &Ui, mut job: LayoutJob, left: f32, middle: f32, right: f32) {
    job.wrap = egui::text::TextWrapping::truncate_at_width((right - left).max(10.0));
    let text = ui.painter().layout_job(job);
    let size = text.size();
    ui.painter().galley(pos2(left, middle - size.y / 2.0), text, Color32::WHITE);
}

fn caption_row(ui: &mut Ui, text: &str, color: Color32) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), LINE), Sense::hover());
    line(
        ui,
        LayoutJob::simple_singleline(text.into(), small(), color),
        rect.left() + 4.0,
        rect.center().y,
        rect.right() - 2.0,
    );
}

fn noise_row(ui: &mut Ui, noise: &HeardNoise) {
    let way = noise.from.offset();
    let arrow = [["↖", "↑", "↗"], ["←", "", "→"], ["↙", "↓", "↘"]][(way.y + 1) as usize][(way.x + 1) as usize];
    caption_row(ui, &format!("{arrow} {}", noise.caption()), ICE);
}

fn creature_row(ui: &mut Ui, gui: &mut Gui, creature: &SeenCreature, is_marked: bool) {
    let height = if creature.statuses.is_empty() { ROW } else { ROW + LINE - 2.0 };
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
    let is_pointed =
        response.contains_pointer() && gui.ui_state.device.is_keyboard() && gui.ui_state.dialog().is_none();
    if is_pointed {
        gui.ui_state.pointed = Some(creature.serial);
    }
    if is_pointed || is_marked {
        ui.painter().rect(rect, 2, gui.colors.hovered, Stroke::new(1.0, EMBER), egui::StrokeKind::Inside);
    }
    let picture = Rect::from_min_size(rect.min + vec2(3.0, 3.0), Vec2::splat(32.0));
    gui.textures.icon(ui, &creature.icon, picture, Color32::WHITE);
    if creature.windup.is_some() {
        gui.textures.icon(ui, &Icon::mark("mark_windup"), picture, Color32::WHITE);
    }
    let left = picture.right() + 5.0;
    let [first, second, third] = [10.0, 27.0, 43.0].map(|down| rect.top() + down);
    let mut right = rect.right() - 4.0;
    if let Some((hp, max_hp)) = creature.health.filter(|_| creature.attitude != Attitude::Peaceful) {
        let bar = Rect::from_min_max(pos2(right - 64.0, first - 6.0), pos2(right, first + 7.0));
        let left_of_it = bar.with_max_x(egui::lerp(bar.x_range(), (hp as f32 / max_hp.max(1) as f32).clamp(0.0, 1.0)));
        ui.painter().rect(bar, 2, INK, Stroke::new(1.0, gui.colors.border), egui::StrokeKind::Outside);
        ui.painter().rect_filled(left_of_it, 2, BLOOD);
        let amount = if max_hp < 1000 { format!("{hp}/{max_hp}") } else { hp.to_string() };
        ui.painter().text(bar.center(), Align2::CENTER_CENTER, amount, FontId::proportional(12.0), Color32::WHITE);
        right = bar.left() - 4.0;
    }
    let color = if creature.is_threat() { gui.colors.text } else { GREEN };
    line(
        ui,
        LayoutJob::simple_singleline(capitalized(&creature.name), FontId::proportional(14.0), color),
        left,
        first,
        right,
    );

    let mut about = LayoutJob::default();
    let urgency = match creature.alertness {
        Some(Alertness::Hunting) => RED,
        Some(Alertness::Searching) => GOLD,
        _ => gui.colors.weak,
    };
    append(&mut about, creature.alert_word(), small(), urgency);
    if let Some(intention) = creature.intention(gui.cache.status.cell) {
        append(
            &mut about,
            &format!(" · {intention}"),
            small(),
            if creature.windup.is_some() { GOLD } else { gui.colors.text },
        );
    }
    line(ui, about, left, second, rect.right() - 2.0);
    let mut statuses = LayoutJob::default();
    for status in &creature.statuses {
        append(&mut statuses, &format!("{}  ", status.name()), small(), color32(status.color.mixed(Rgb::WHITE, 0.35)));
    }
    line(ui, statuses, left, third, rect.right() - 2.0);
    // While aiming, a click on the row is one on the creature.
    let is_aiming = gui.ui_state.cursor.as_ref().is_some_and(|cursor| cursor.aim.is_some());
    gui.send_if_clicked(
        &response,
        if is_aiming { Intent::ClickCell(creature.cell) } else { Intent::Inspect(creature.cell) },
    );
}
