//! The player, the creatures and what lies on the floor.

use super::{
    Style, TILE, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    hash_noise, in_run,
    light::Lighting,
    marks,
    motion::{Motion, Motions, Pose},
    rgb_to_vec3,
    roofs::Roofs,
};
use crate::{
    content::{Attack, Figure, Light, Shuttering, Wear},
    play::{SeenCache, Settings, UiState, Viewport},
    seen::{Alertness, Attitude, Clarity, Ending, Icon, SeenItem, Session},
};
use bevy::prelude::*;

const PIXEL: f32 = 1.0 / TILE;
/// For a creature that is known by its shape, and not made out.
const SILHOUETTE: Vec3 = Vec3::new(0.6, 0.7, 1.2);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (draw_piles, draw_lost, draw_falling, draw_creatures, draw_threats_off_screen, draw_player)
            .chain()
            .run_if(in_run)
            .in_set(ViewStep::Queue),
    );
}

/// Creatures are kept a little brighter than the ground, so that they stand out from it.
fn tint_at(place: Vec2, lighting: &Lighting) -> Vec3 {
    lighting.at(place).min(Vec3::splat(1.1)).lerp(Vec3::ONE, 0.3)
}

/// Glyphs are letters, and are never turned round.
fn posed(quad: Quad, pose: Pose, tint: Vec3, style: &Style) -> Quad {
    let tint = tint.lerp(Vec3::new(1.8, 0.45, 0.4), pose.flash);
    quad.stretched(pose.stretch).rotated(pose.angle).flipped(pose.faces_left && !style.glyphs).tinted(tint, pose.alpha)
}

fn clock(time: &Time, settings: &Settings) -> Option<f32> {
    (!settings.reduced_effects).then(|| time.elapsed_secs_wrapped())
}

fn draw_falling(
    (motions, lighting, style): (Res<Motions>, Res<Lighting>, Res<Style>),
    mut draw_list: ResMut<DrawList>,
) {
    for one in &motions.falling {
        let pose = one.pose();
        let quad = Quad::icon(one.icon.clone(), 0, pose.at, DrawLayer::Creatures);
        draw_list.push(posed(quad, pose, tint_at(pose.at, &lighting) * 0.8, &style));
    }
}

fn draw_piles(
    session: Res<Session>,
    (lighting, viewport, settings): (Res<Lighting>, Res<Viewport>, Res<Settings>),
    mut draw_list: ResMut<DrawList>,
) {
    let seen = session.seen();
    let shown = viewport.shown(&settings);
    for (cell, icon, _) in seen.piles().filter(|(cell, ..)| shown.contains(cell_centre(*cell))) {
        let lift = if seen.clarity(cell) >= Clarity::Faint { 0.3 } else { 0.15 };
        let tint = lighting.at(cell_centre(cell)).min(Vec3::splat(1.1)).lerp(Vec3::ONE, lift);
        draw_list.push(Quad::icon(icon, 0, cell_centre(cell), DrawLayer::Items).tinted(tint, 1.0));
    }
}

/// A faint, still likeness where each was last seen.
fn draw_lost(cache: Res<SeenCache>, mut draw_list: ResMut<DrawList>) {
    const FAINT: f32 = 0.4;
    for creature in &cache.lost {
        let at = Motion::at_rest(creature.cell).pose(None).at;
        let tint = if creature.known_kind().is_some() { SILHOUETTE } else { Vec3::ONE };
        draw_list.push(Quad::icon(creature.icon.clone(), 0, at, DrawLayer::Creatures).tinted(tint, FAINT));
        if creature.alertness == Some(Alertness::Asleep) {
            draw_list.push(mark_over("mark_asleep", at).tinted(Vec3::ONE, FAINT));
        }
    }
}

fn mark_over(sprite: &str, creature_at: Vec2) -> Quad {
    Quad::icon(Icon::mark(sprite), 0, creature_at - Vec2::new(-0.1, 0.35), DrawLayer::Overlay)
}

/// Each breathes in its own time.
fn idle_frame(clock: Option<f32>, offset: u32) -> usize {
    clock.map_or(0, |now| (now * 1.8 + hash_noise(offset as i32, 0) * 2.0) as usize)
}

fn draw_creatures(
    (cache, motions, lighting, roofs): (Res<SeenCache>, Res<Motions>, Res<Lighting>, Res<Roofs>),
    (settings, style, time, ui_state): (Res<Settings>, Res<Style>, Res<Time>, Res<UiState>),
    mut draw_list: ResMut<DrawList>,
) {
    let clock = clock(&time, &settings);
    for (creature, motion) in
        cache.creatures.iter().filter_map(|creature| Some((creature, motions.of(creature.serial)?)))
    {
        let pose = motion.pose(clock);
        let at = pose.at;
        let frames = creature.icon.frames(&style.art);
        let frame = idle_frame(clock.filter(|_| creature.attitude != Attitude::Asleep), creature.serial.0) % frames;
        let (tint, alpha) = match creature.attitude {
            Attitude::Shape if creature.recalled.is_some() => (SILHOUETTE, 1.0),
            Attitude::Shape => (Vec3::ONE, 1.0),
            Attitude::Sensed => (Vec3::new(1.0, 0.7, 1.0), 0.6),
            _ => (tint_at(motion.at, &lighting), 1.0),
        };
        // One that is seen through a window shows through the roof.
        let (layer, alpha) =
            if roofs.hides(creature.cell) { (DrawLayer::Weather, 0.45) } else { (DrawLayer::Creatures, alpha) };
        draw_list.push(posed(
            Quad::icon(creature.icon.clone(), frame, at, layer),
            Pose { alpha, ..pose },
            tint,
            &style,
        ));
        if ui_state.pointed == Some(creature.serial) {
            let cursor = Quad::icon(Icon::mark("mark_cursor"), 0, motion.at, DrawLayer::Overlay);
            draw_list.push(Quad::glow(at, 1.4, DrawLayer::Items).tinted(marks::PATH, 0.9));
            draw_list.push(cursor);
        }
        if let Some(status) = creature.boost() {
            draw_list.push(Quad::glow(at, 1.3, DrawLayer::Items).tinted(rgb_to_vec3(status.color), 1.0));
            draw_list.push(
                Quad::icon(Icon::mark("mark_boosted"), 0, at, DrawLayer::Overlay)
                    .tinted(rgb_to_vec3(status.color), 1.0),
            );
        }
        let mark = match creature.alertness {
            _ if creature.windup.is_some() => Some("mark_windup"),
            Some(Alertness::Asleep) => Some("mark_asleep"),
            // On the island, a wandering shape is most likely a villager at dusk.
            Some(Alertness::Wandering) => {
                (cache.status.depth > 0 || creature.known_kind().is_some()).then_some("mark_wander")
            }
            Some(Alertness::Searching) => Some("mark_search"),
            Some(Alertness::Hunting) => Some("mark_alert"),
            None => (creature.attitude == Attitude::Ally).then_some("mark_ally"),
        };
        if let Some(mark) = mark {
            draw_list.push(mark_over(mark, at));
        }
        if let Some((hp, max_hp)) = creature.health.filter(|(hp, max_hp)| hp < max_hp) {
            let width = (12.0 * hp as f32 / max_hp as f32).ceil() * PIXEL;
            let middle = motion.at + Vec2::Y * 7.5 * PIXEL;
            draw_list.push(
                Quad::rect(middle, Vec2::new(14.0, 3.0) * PIXEL, DrawLayer::Overlay)
                    .tinted(Vec3::new(0.06, 0.05, 0.11), 0.9),
            );
            let left_aligned = middle + Vec2::X * (width / 2.0 - 6.0 * PIXEL);
            draw_list.push(
                Quad::rect(left_aligned, Vec2::new(width, PIXEL), DrawLayer::Overlay)
                    .tinted(Vec3::new(0.91, 0.34, 0.24), 1.0),
            );
        }
        for (index, status) in creature.statuses.iter().take(4).enumerate() {
            let pip = at + Vec2::new(-7.0, 3.0 * index as f32 - 6.0) * PIXEL;
            draw_list.push(
                Quad::rect(pip, Vec2::splat(2.0 * PIXEL), DrawLayer::Overlay).tinted(rgb_to_vec3(status.color), 1.0),
            );
        }
    }
}

/// A badge at the edge of the map, on the way to each enemy that is in sight but beyond the screen.
fn draw_threats_off_screen(
    (cache, viewport, settings): (Res<SeenCache>, Res<Viewport>, Res<Settings>),
    mut draw_list: ResMut<DrawList>,
) {
    let half = (viewport.area.size() / viewport.cell_size(&settings) / 2.0).max(Vec2::ONE);
    for creature in
        cache.creatures.iter().filter(|creature| creature.is_threat() && creature.attitude != Attitude::Sensed)
    {
        let offset = cell_centre(creature.cell) - viewport.centre;
        if offset.abs().cmpgt(half).any() {
            let at = viewport.centre + offset / (offset.abs() / (half - 0.45)).max_element();
            let rim = if creature.is_hunting() { Vec3::new(0.91, 0.34, 0.24) } else { Vec3::new(0.6, 0.6, 0.7) };
            draw_list.push(Quad::rect(at, Vec2::splat(12.0 * PIXEL), DrawLayer::Overlay).tinted(rim, 1.0));
            draw_list.push(
                Quad::rect(at, Vec2::splat(10.0 * PIXEL), DrawLayer::Overlay).tinted(Vec3::new(0.06, 0.05, 0.11), 1.0),
            );
            draw_list.push(Quad::icon(creature.icon.clone(), 0, at, DrawLayer::Overlay).scaled(0.5));
        }
    }
}

fn draw_player(
    (session, cache, motions, lighting): (Res<Session>, Res<SeenCache>, Res<Motions>, Res<Lighting>),
    (settings, style, time): (Res<Settings>, Res<Style>, Res<Time>),
    mut draw_list: ResMut<DrawList>,
) {
    let clock = clock(&time, &settings);
    let pose = motions.player.pose(clock);
    let at = pose.at;
    let tint = tint_at(motions.player.at, &lighting).lerp(Vec3::ONE, 0.25);
    let frame = idle_frame(clock, 0);
    let icon = session.seen().player_icon();
    let figure = cache.figure.clone().filter(|_| !style.glyphs);
    let body = match figure.clone() {
        Some(figure) => Quad::figure(figure, frame % Figure::FRAMES, at, DrawLayer::Creatures),
        None => Quad::icon(icon.clone(), frame % icon.frames(&style.art), at, DrawLayer::Creatures),
    };
    let body = posed(body, pose, tint, &style);
    if matches!(cache.status.ending, Some(Ending::Killed(_))) {
        return draw_list.push(body.rotated(std::f32::consts::FRAC_PI_2));
    }
    draw_list.push(body);
    if style.glyphs {
        return;
    }
    let hand = |x: f32, y: f32| at + Vec2::new(if pose.faces_left { -x } else { x }, y) * PIXEL;
    // What the figure has no layer for is held as a small copy of its own picture.
    let held = |item: &SeenItem, at: Vec2, flipped: bool, tint: Vec3| {
        let is_shown = figure.is_some() && style.art.figure_showing(&item.apparent).is_some();
        (!is_shown).then(|| {
            Quad::icon(item.icon.clone(), 0, at, DrawLayer::Held).scaled(0.5).flipped(flipped).tinted(tint, 1.0)
        })
    };
    let weapon = cache.pack.iter().find(|item| {
        item.equipped
            && item.apparent.has::<Attack>()
            && item.apparent.first::<Wear>().is_some_and(|wear| session.seen().is_hand(&wear.slot))
    });
    draw_list.extend(weapon.and_then(|weapon| held(weapon, hand(6.0, 1.0), pose.faces_left, tint)));
    if let Some(item) = &cache.light
        && item.on
        && let Some(light) = item.apparent.first::<Light>()
    {
        let is_closed = cache.status.shuttering == Shuttering::Closed;
        draw_list.extend(held(
            item,
            hand(-5.0, 1.0),
            !pose.faces_left,
            Vec3::splat(if is_closed { 0.35 } else { 1.0 }),
        ));
        if !is_closed {
            draw_list.push(Quad::glow(hand(-6.0, 1.0), 1.0, DrawLayer::Items).tinted(rgb_to_vec3(light.color), 0.4));
        }
    }
}
