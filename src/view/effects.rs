//! Bolts, blasts and rising numbers. They only decorate: the game never waits for them.

use super::{
    ShownLevel, TILE, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    hash_noise, light, rgb_to_vec3,
};
use crate::{
    content::Rgb,
    play::{CueMessage, Redraw, Settings, Viewport},
    seen::{Cell, Cue, Icon},
};
use bevy::prelude::*;

const MAX_EFFECTS: usize = 48;
const DIGIT_WIDTH: f32 = 0.5;

struct ActiveEffect {
    cue: Cue,
    /// Negative while it waits for a bolt to land, or for the number before it.
    age: f32,
}

#[derive(Resource, Default)]
struct Effects(Vec<ActiveEffect>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Effects>().add_systems(Update, (start_effects, draw).chain().in_set(ViewStep::Queue));
}

/// `None` for a cue that is only heard.
fn seconds(cue: &Cue) -> Option<f32> {
    Some(match cue {
        Cue::Bolt { from, to, .. } | Cue::Thrown { from, to, .. } => 0.1 + 0.015 * from.steps_to(*to).min(10) as f32,
        Cue::Blast { .. } | Cue::Died { .. } => 0.5,
        Cue::Hurt { .. } | Cue::Healed { .. } | Cue::Missed(_) => 0.9,
        _ => return None,
    })
}

fn numbered_cell(cue: &Cue) -> Option<Cell> {
    if let Cue::Hurt { at, .. } | Cue::Healed { at, .. } | Cue::Missed(at) = *cue { Some(at) } else { None }
}

fn start_effects(mut cues: MessageReader<CueMessage>, shown_level: Res<ShownLevel>, mut effects: ResMut<Effects>) {
    let mut flight = 0.0;
    for (CueMessage(cue), seconds) in cues.read().filter_map(|message| Some((message, seconds(&message.0)?))) {
        let mut age = -flight;
        if matches!(cue, Cue::Bolt { .. } | Cue::Thrown { .. }) {
            age = 0.0;
            flight = seconds;
        }
        let earlier = effects
            .0
            .iter()
            .filter(|other| numbered_cell(cue).is_some() && numbered_cell(&other.cue) == numbered_cell(cue));
        let age = earlier.fold(age, |age, other| age.min(other.age - 0.25)).max(-0.75);
        effects.0.push(ActiveEffect { cue: cue.clone(), age });
    }
    let surplus = if shown_level.is_changed() { effects.0.len() } else { effects.0.len().saturating_sub(MAX_EFFECTS) };
    effects.0.drain(..surplus);
}

fn draw(
    mut effects: ResMut<Effects>,
    (time, settings, lighting, viewport): (Res<Time>, Res<Settings>, Res<light::Lighting>, Res<Viewport>),
    mut draw_list: ResMut<DrawList>,
    mut redraw: ResMut<Redraw>,
) {
    // Numbers grow less than the map does, so as not to hide the fight, and keep to whole pixels.
    let zoom = viewport.zoom(&settings);
    let scale = (zoom * 0.6).ceil() / zoom;
    effects.0.retain_mut(|ActiveEffect { cue, age }| {
        redraw.request();
        let progress = *age / seconds(cue).unwrap_or(1.0);
        *age += time.delta_secs().min(0.1);
        if !(0.0..1.0).contains(&progress) {
            return progress < 0.0;
        }
        let left = 1.0 - progress;
        match cue {
            Cue::Bolt { from, to, color } => {
                let along = |fraction: f32| cell_centre(*from).lerp(cell_centre(*to), fraction.clamp(0.0, 1.0));
                draw_list.push(Quad::glow(along(progress), 1.1, DrawLayer::Effects).tinted(rgb_to_vec3(*color), 0.8));
                for spark in 0..8 {
                    let at = along(progress - spark as f32 * 0.04);
                    let size = (4.0 - spark as f32 * 0.4) / TILE;
                    let color = if spark == 0 { Vec3::ONE } else { rgb_to_vec3(*color) };
                    draw_list.push(
                        Quad::rect(at, Vec2::splat(size), DrawLayer::Effects).tinted(color, 1.0 - spark as f32 * 0.1),
                    );
                }
            }
            Cue::Thrown { from, to, icon } => {
                let at = cell_centre(*from).lerp(cell_centre(*to), progress) - Vec2::Y * 2.0 * progress * left;
                draw_list.push(
                    Quad::icon(icon.clone(), 0, at, DrawLayer::Effects)
                        .rotated(-8.0 * progress)
                        .tinted(lighting.at(at).lerp(Vec3::ONE, 0.5), 1.0),
                );
            }
            Cue::Blast { centre, cells, color } => {
                let reach =
                    cells.iter().map(|&cell| cell_centre(cell).distance(cell_centre(*centre))).fold(1.0, f32::max);
                let strength = if settings.reduced_effects { 0.3 } else { 0.95 };
                for &cell in cells.iter().take(300) {
                    let own = ((progress - 0.35 * cell_centre(cell).distance(cell_centre(*centre)) / reach) / 0.65)
                        .clamp(0.0, 1.0);
                    let bloom = (own * 6.0).min(1.0) * (1.0 - own);
                    let hot = rgb_to_vec3(*color).lerp(Vec3::ONE, 0.6 * (1.0 - own).powi(3));
                    draw_list.push(
                        Quad::glow(cell_centre(cell), 1.0 + own, DrawLayer::Effects).tinted(hot, bloom * strength),
                    );
                }
                sparks(&mut draw_list, *centre, rgb_to_vec3(*color), reach * progress, left);
            }
            Cue::Died { at, color } => sparks(&mut draw_list, *at, rgb_to_vec3(*color), progress.sqrt() * 0.9, left),
            Cue::Hurt { at, amount, is_player } => floating_text(
                &mut draw_list,
                &amount.to_string(),
                *at,
                if *is_player { Rgb([255, 96, 72]) } else { Rgb([255, 242, 164]) },
                progress,
                scale,
            ),
            Cue::Healed { at, amount } => {
                floating_text(&mut draw_list, &format!("+{amount}"), *at, Rgb([158, 228, 90]), progress, scale)
            }
            Cue::Missed(at) => floating_text(&mut draw_list, "miss", *at, Rgb([168, 172, 186]), progress, scale),
            _ => {}
        }
        true
    });
}

fn sparks(draw_list: &mut DrawList, from: Cell, color: Vec3, spread: f32, alpha: f32) {
    for spark in 0..14 {
        let direction = Vec2::from_angle(hash_noise(spark, from.x) * std::f32::consts::TAU)
            * (0.3 + 0.7 * hash_noise(from.y, spark));
        draw_list.push(
            Quad::rect(cell_centre(from) + direction * spread, Vec2::splat(2.0 / TILE), DrawLayer::Effects)
                .tinted(color, alpha),
        );
    }
}

fn floating_text(draw_list: &mut DrawList, text: &str, from: Cell, color: Rgb, progress: f32, scale: f32) {
    let advance = DIGIT_WIDTH * scale;
    let start = cell_centre(from) - Vec2::new((text.len() - 1) as f32 * advance / 2.0, 0.6 + progress.sqrt() * 0.7);
    for (index, glyph) in text.chars().enumerate() {
        let icon = Icon { sprite: None, glyph, color };
        let at = start + Vec2::X * index as f32 * advance;
        draw_list.push(
            Quad::icon(icon, 0, at, DrawLayer::Overlay)
                .scaled(scale)
                .tinted(Vec3::ONE, (3.0 - 3.0 * progress).min(1.0)),
        );
    }
}
