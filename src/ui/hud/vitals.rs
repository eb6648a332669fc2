//! The portrait, health, stats, sky and statuses.

use super::*;

/// For the side of a wide screen.
pub fn column(ui: &mut Ui, desk: &mut Desk) {
    let status = &desk.glance.status;
    ui.horizontal_top(|ui| {
        portrait(ui, desk, 96.0);
        ui.vertical(|ui| {
            ui.add(egui::Label::new(RichText::new(&*status.place).size(15.0).color(GOLD)).truncate());
            desk.aside(ui, whereabouts(status));
            bars(ui, desk, 17.0);
        });
    });
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| stats(ui, desk));
    ui.horizontal(|ui| sky(ui, desk));
    ui.horizontal(|ui| exposure(ui, desk, true));
    conditions(ui, desk);
}

/// For the top of a narrow one.
pub fn strip(ui: &mut Ui, desk: &mut Desk) {
    let status = &desk.glance.status;
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal_top(|ui| {
        portrait(ui, desk, 64.0);
        ui.vertical(|ui| {
            ui.add(
                egui::Label::new(
                    RichText::new(format!("{} · {}", status.place, whereabouts(status))).size(14.0).color(GOLD),
                )
                .truncate(),
            );
            ui.columns(2, |columns| {
                bars(&mut columns[0], desk, 15.0);
                columns[1].horizontal(|ui| sky(ui, desk));
                columns[1].horizontal(|ui| exposure(ui, desk, false));
            });
        });
    });
    ui.horizontal_wrapped(|ui| stats(ui, desk));
    conditions(ui, desk);
}

fn whereabouts(status: &Status) -> String {
    let depth = if status.depth > 0 { format!("Depth {}, turn", status.depth) } else { "Turn".into() };
    format!("{depth} {}{}", status.turn, if status.unscored { ", unscored" } else { "" })
}

fn portrait(ui: &mut Ui, desk: &mut Desk, side: f32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(side + 4.0), Sense::hover());
    let light = desk.glance.status.light;
    let shade =
        |channel: usize| [118, 124, 160][channel].max(light.0[channel] / 2 + 128 * u8::from(light.0[channel] > 60));
    let tint = if desk.settings.high_contrast { Rgb::WHITE } else { Rgb([0, 1, 2].map(shade)) };
    let look = (desk.seen.face(), desk.moods.of_player(desk.glance), &desk.glance.outfit);
    desk.pictures.portrait(ui, look, rect.shrink(2.0), color32(tint));
}

fn bars(ui: &mut Ui, desk: &mut Desk, height: f32) {
    let status = &desk.glance.status;
    bar(
        ui,
        height + 2.0,
        status.hp as f32 / status.max_hp as f32,
        BLOOD,
        &format!("Health {}/{}", status.hp.max(0), status.max_hp),
    );
    let level = bar(ui, height - 2.0, status.xp_share, BLUE, &format!("Level {}", status.level));
    desk.tooltip(&level, format!("{} experience", status.xp));
    bar(ui, height - 2.0, status.food_share, WOOD, &format!("{:?}", status.hunger));
}

fn stats(ui: &mut Ui, desk: &mut Desk) {
    let status = &desk.glance.status;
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
        desk.icon(ui, &Icon::mark(icon), 16.0);
        desk.tooltip(&ui.add(egui::Label::new(RichText::new(text).size(14.0)).extend()), meaning);
        ui.add_space(5.0);
    }
}

/// The clock, and a gauge from fair to foul over the colour of the sky.
fn sky(ui: &mut Ui, desk: &mut Desk) {
    let (sky, outlook) = (desk.seen.sky(), &desk.seen.sky().outlook);
    let icon = match () {
        _ if outlook.lightning_chance > 0.0 => "icon_storm",
        _ if sky.is_raining() => "icon_rain",
        _ if outlook.cloud > 0.4 => "icon_cloud",
        _ if outlook.night => "icon_moon",
        _ => "icon_sun",
    };
    desk.icon(ui, &Icon::mark(icon), 16.0);
    ui.label(RichText::new(sky.time().to_string()).size(14.0));
    let heading =
        (outlook.wind[1].atan2(outlook.wind[0]) / std::f32::consts::FRAC_PI_4).round().rem_euclid(8.0) as usize;
    let arrow = ["→", "↘", "↓", "↙", "←", "↖", "↑", "↗"][heading % 8];
    let gauge = bar(
        ui,
        15.0,
        1.0,
        color32(outlook.daylight.scaled(0.5)),
        &format!("{} {arrow}", outlook.weather.as_str().replace('_', " ")),
    );
    let needle = pos2(egui::lerp(gauge.rect.x_range(), sky.foulness), gauge.rect.bottom());
    ui.painter().add(egui::Shape::convex_polygon(
        vec![needle + vec2(0.0, -3.0), needle + vec2(4.0, 3.0), needle + vec2(-4.0, 3.0)],
        GOLD,
        Stroke::NONE,
    ));
    let percent = |share: f32| (share * 100.0).round();
    desk.tooltip(
        &gauge,
        format!(
            "The needle runs from fair to foul.\nCloud {}%, wind {}%, rain {}%",
            percent(outlook.cloud),
            percent(sky.wind_speed()),
            percent(outlook.rain)
        ),
    );
}

fn exposure(ui: &mut Ui, desk: &mut Desk, has_room: bool) {
    let Status { notice_range, in_darkness, light, .. } = desk.glance.status;
    desk.icon(ui, &Icon::mark("icon_eye"), 16.0);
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
    desk.tooltip(&gauge, "How many cells off creatures notice you. It follows the light that you stand in.");
}

fn conditions(ui: &mut Ui, desk: &mut Desk) {
    let status = &desk.glance.status;
    if status.statuses.is_empty() && status.gifts == 0 && status.speed == 100 {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        let chip = |text: String, color| {
            egui::Button::new(RichText::new(text).font(small()).color(color)).small().stroke(Stroke::new(1.0, color))
        };
        if status.gifts > 0 {
            desk.ask_if_clicked(&ui.add(chip("New level!".into(), GOLD)), Intent::Command(Command::Gift));
        }
        if status.speed != 100 {
            let speed = ui.add(chip(format!("speed {}%", status.speed), if status.speed < 100 { RED } else { GREEN }));
            desk.tooltip(&speed, "Weight, heavy gear and statuses change your speed");
        }
        for (def, turns) in &status.statuses {
            let response = ui.add(chip(format!("{} {turns}", def.name()), color32(def.color.mixed(Rgb::WHITE, 0.3))));
            desk.tooltip(&response, &*def.description);
            if response.clicked() {
                desk.sitting.notify(Tone::Plain, &*def.description);
            }
        }
    });
}
