//! The portrait, health, stats, sky and statuses.

use crate::{
    content::Rgb,
    play::{Command, Intent},
    seen::{Icon, Outlook, SeenSurge, Status, Tone, capitalized},
    ui::{
        Gui,
        theme::{BLOOD, BLUE, GOLD, GREEN, RED, WOOD, color32, small},
        widgets::bar,
    },
};
use bevy_egui::egui::{self, RichText, Sense, Stroke, Ui, Vec2, pos2, vec2};

/// For the side of a wide screen.
pub fn column(ui: &mut Ui, gui: &mut Gui) {
    let status = &gui.cache.status;
    ui.horizontal_top(|ui| {
        portrait(ui, gui, 96.0);
        ui.vertical(|ui| {
            ui.add(egui::Label::new(RichText::new(&*status.place).size(15.0).color(GOLD)).truncate());
            gui.weak_text(ui, depth_and_turn(status));
            bars(ui, gui, 17.0);
        });
    });
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| stats(ui, gui));
    ui.horizontal(|ui| sky(ui, gui));
    for surge in &gui.cache.surges {
        ui.horizontal(|ui| surge_gauge(ui, gui, surge));
    }
    ui.horizontal(|ui| visibility_gauge(ui, gui, true));
    status_chips(ui, gui, &[]);
}

/// For the top of a narrow one.
pub fn strip(ui: &mut Ui, gui: &mut Gui) {
    let status = &gui.cache.status;
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal_top(|ui| {
        portrait(ui, gui, 64.0);
        ui.vertical(|ui| {
            ui.add(
                egui::Label::new(
                    RichText::new(format!("{} · {}", status.place, depth_and_turn(status))).size(14.0).color(GOLD),
                )
                .truncate(),
            );
            ui.columns(2, |columns| {
                bars(&mut columns[0], gui, 15.0);
                columns[1].horizontal(|ui| sky(ui, gui));
                columns[1].horizontal(|ui| visibility_gauge(ui, gui, false));
            });
        });
    });
    ui.horizontal_wrapped(|ui| stats(ui, gui));
    let astir: Vec<&SeenSurge> = gui.cache.surges.iter().filter(|surge| surge.outlook != Outlook::Calm).collect();
    status_chips(ui, gui, &astir);
}

fn depth_and_turn(status: &Status) -> String {
    let depth = if status.depth > 0 { format!("Depth {}, turn", status.depth) } else { "Turn".into() };
    format!("{depth} {}{}", status.turn, if status.unscored { ", unscored" } else { "" })
}

fn portrait(ui: &mut Ui, gui: &mut Gui, side: f32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(side + 4.0), Sense::hover());
    let light = gui.cache.status.light;
    let shade =
        |channel: usize| [118, 124, 160][channel].max(light.0[channel] / 2 + 128 * u8::from(light.0[channel] > 60));
    let tint = if gui.settings.high_contrast { Rgb::WHITE } else { Rgb([0, 1, 2].map(shade)) };
    let look = (gui.seen.face(), gui.emotions.of_player(gui.cache), &gui.cache.outfit);
    gui.textures.portrait(ui, look, rect.shrink(2.0), color32(tint));
}

fn bars(ui: &mut Ui, gui: &mut Gui, height: f32) {
    let status = &gui.cache.status;
    bar(
        ui,
        height + 2.0,
        status.hp as f32 / status.max_hp as f32,
        BLOOD,
        &format!("Health {}/{}", status.hp.max(0), status.max_hp),
    );
    let level = bar(ui, height - 2.0, status.xp_share, BLUE, &format!("Level {}", status.level));
    gui.tooltip(&level, format!("{} experience", status.xp));
    bar(ui, height - 2.0, status.food_share, WOOD, &format!("{:?}", status.hunger));
}

fn stats(ui: &mut Ui, gui: &mut Gui) {
    let status = &gui.cache.status;
    let stats = [
        (
            "icon_power",
            format!("Power {}", status.power_text()),
            "The damage of your blows, before the enemy's defense",
        ),
        ("icon_defense", format!("Defense {}", status.defense), "Taken off each blow that you suffer"),
        ("icon_gold", status.gold.to_string(), "Gold"),
    ];
    ui.spacing_mut().item_spacing.x = 3.0;
    for (icon, text, meaning) in stats {
        gui.icon(ui, &Icon::mark(icon), 16.0);
        gui.tooltip(&ui.add(egui::Label::new(RichText::new(text).size(14.0)).extend()), meaning);
        ui.add_space(5.0);
    }
}

/// The clock, and a gauge from fair to foul over the colour of the sky.
fn sky(ui: &mut Ui, gui: &mut Gui) {
    let sky = gui.seen.sky();

    let icon = match () {
        _ if sky.may_flash() => "icon_storm",
        _ if sky.is_raining() => "icon_rain",
        _ if sky.cloud() > 0.4 => "icon_cloud",
        _ if sky.is_night() => "icon_moon",
        _ => "icon_sun",
    };
    gui.icon(ui, &Icon::mark(icon), 16.0);
    ui.label(RichText::new(sky.time().to_string()).size(14.0));
    let heading = (sky.wind()[1].atan2(sky.wind()[0]) / std::f32::consts::FRAC_PI_4).round().rem_euclid(8.0) as usize;
    let arrow = ["→", "↘", "↓", "↙", "←", "↖", "↑", "↗"][heading % 8];
    let gauge = bar(
        ui,
        15.0,
        1.0,
        color32(sky.daylight().scaled(0.5)),
        &format!("{} {arrow}", sky.weather().as_str().replace('_', " ")),
    );
    let needle = pos2(egui::lerp(gauge.rect.x_range(), sky.foulness()), gauge.rect.bottom());
    ui.painter().add(egui::Shape::convex_polygon(
        vec![needle + vec2(0.0, -3.0), needle + vec2(4.0, 3.0), needle + vec2(-4.0, 3.0)],
        GOLD,
        Stroke::NONE,
    ));
    let percent = |fraction: f32| (fraction * 100.0).round();
    gui.tooltip(
        &gauge,
        format!(
            "The needle runs from fair to foul.\nCloud {}%, wind {}%, rain {}%",
            percent(sky.cloud()),
            percent(sky.wind_speed()),
            percent(sky.rain())
        ),
    );
}

/// It fills as a surge draws near, and empties as it passes.
fn surge_gauge(ui: &mut Ui, gui: &mut Gui, surge: &SeenSurge) {
    let def = &surge.def;
    let (share, color) = match surge.outlook {
        Outlook::Calm | Outlook::Expected(_) => (0.0, WOOD),
        Outlook::Coming(turns) => (1.0 - (turns - 1) as f32 / def.warning as f32, BLOOD),
        Outlook::Raging(turns) => (turns as f32 / def.lasts as f32, color32(def.color.scaled(0.5))),
    };
    gui.icon(ui, &Icon::mark(def.sprite.as_ref().map_or("icon_storm", |sprite| sprite.as_str())), 16.0);
    let gauge = bar(ui, 15.0, share, color, &capitalized(&surge.summary()));
    if !def.description.is_empty() {
        gui.tooltip(&gauge, &*def.description);
    }
}

fn visibility_gauge(ui: &mut Ui, gui: &mut Gui, has_room: bool) {
    let Status { notice_range, in_darkness, light, .. } = gui.cache.status;
    gui.icon(ui, &Icon::mark("icon_eye"), 16.0);
    let state = if !has_room {
        "Seen"
    } else if in_darkness {
        "In the dark: noticed"
    } else {
        "In the light: noticed"
    };
    let text = format!("{state} from {notice_range}");
    let gauge =
        bar(ui, 15.0, notice_range as f32 / 14.0, color32(light.scaled(0.4).mixed(Rgb([52, 54, 78]), 0.3)), &text);
    gui.tooltip(&gauge, "How many cells off creatures notice you. It follows the light that you stand in.");
}

/// `surges` are those that have no gauge.
fn status_chips(ui: &mut Ui, gui: &mut Gui, surges: &[&SeenSurge]) {
    let status = &gui.cache.status;
    if surges.is_empty()
        && status.statuses.is_empty()
        && status.level_ups == 0
        && !gui.cache.can_learn
        && status.speed == 100
        && status.counters.is_empty()
    {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        let chip = |text: String, color| {
            egui::Button::new(RichText::new(text).font(small()).color(color)).small().stroke(Stroke::new(1.0, color))
        };
        if status.level_ups > 0 {
            gui.send_if_clicked(&ui.add(chip("New level!".into(), GOLD)), Intent::Command(Command::LevelUp));
        }
        if gui.cache.can_learn {
            gui.send_if_clicked(&ui.add(chip("A power to learn".into(), GOLD)), Intent::Command(Command::Powers));
        }
        for surge in surges {
            let color = if matches!(surge.outlook, Outlook::Coming(_)) { RED } else { color32(surge.def.color) };
            if ui.add(chip(surge.summary(), color)).clicked() {
                gui.ui_state.notify(Tone::Plain, &*surge.def.description);
            }
        }
        if status.speed != 100 {
            let speed = ui.add(chip(format!("speed {}%", status.speed), if status.speed < 100 { RED } else { GREEN }));
            gui.tooltip(&speed, "Weight, heavy gear and statuses change your speed");
        }
        for counter in status.counters.iter().filter(|counter| !counter.name.is_empty()) {
            ui.add(chip(format!("{} {}", counter.name, counter.amount()), GOLD));
        }
        for (def, turns) in &status.statuses {
            let text = turns.map_or_else(|| def.name().into(), |turns| format!("{} {turns}", def.name()));
            let response = ui.add(chip(text, color32(def.color.mixed(Rgb::WHITE, 0.3))));
            gui.tooltip(&response, &*def.description);
            if response.clicked() {
                gui.ui_state.notify(Tone::Plain, &*def.description);
            }
        }
    });
}
