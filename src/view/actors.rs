//! The player, the creatures and what lies on the floor.

use super::{
    ShownLevel, Style, TILE, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    easing, hash_noise, in_run,
    light::Lighting,
    rgb_to_vec3,
};
use crate::{
    content::{Attack, Light, Shuttering, Wear},
    play::{CueMessage, Redraw, SeenCache, Settings, Viewport},
    seen::{Alertness, Attitude, Cell, Clarity, Cue, Ending, Icon, SeenItem, Serial, Session},
};
use bevy::prelude::*;
use std::collections::BTreeMap;

const GLIDE_SECONDS: f32 = 0.045;
const LUNGE_SECONDS: f32 = 0.16;
const FLINCH_SECONDS: f32 = 0.22;
/// Any move longer than this is a teleport, and is not glided.
const MAX_GLIDE: f32 = 6.0;
const PIXEL: f32 = 1.0 / TILE;
/// For a creature that is known by its shape, and not made out.
const SILHOUETTE: Vec3 = Vec3::new(0.6, 0.7, 1.2);

#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    pub at: Vec2,
    cell: Cell,
    faces_left: bool,
    /// Toward what it strikes, and the seconds left.
    lunge: (Vec2, f32),
    flinch: f32,
}

impl Motion {
    fn at_rest(cell: Cell) -> Motion {
        Motion { at: cell_centre(cell), cell, ..default() }
    }

    /// Says whether it is still moving.
    fn advance(&mut self, cell: Cell, time: &Time) -> bool {
        self.face(cell);
        self.cell = cell;
        let gap = self.at.distance(cell_centre(cell));
        self.at = if (0.02..MAX_GLIDE).contains(&gap) {
            self.at.lerp(cell_centre(cell), easing(time, GLIDE_SECONDS))
        } else {
            cell_centre(cell)
        };
        self.lunge.1 = (self.lunge.1 - time.delta_secs()).max(0.0);
        self.flinch = (self.flinch - time.delta_secs()).max(0.0);
        gap > 0.0 || self.lunge.1 + self.flinch > 0.0
    }

    fn face(&mut self, toward: Cell) {
        self.faces_left = if toward.x == self.cell.x { self.faces_left } else { toward.x < self.cell.x };
    }

    /// Where it is drawn: with its lunge, and a hop as it steps.
    fn drawn_at(&self) -> Vec2 {
        let arc = |fraction: f32| (fraction.min(1.0) * std::f32::consts::PI).sin();
        let hop = arc(self.at.distance(cell_centre(self.cell))) * 1.5 * PIXEL;
        self.at + self.lunge.0 * 0.35 * arc(self.lunge.1 / LUNGE_SECONDS) - Vec2::Y * (hop + 2.0 * PIXEL)
    }

    /// Creatures are kept a little brighter than the ground, so that they stand out from it.
    fn tint(&self, lighting: &Lighting) -> Vec3 {
        let light = lighting.at(self.at).min(Vec3::splat(1.1)).lerp(Vec3::ONE, 0.3);
        light.lerp(Vec3::new(1.8, 0.45, 0.4), self.flinch / FLINCH_SECONDS)
    }
}

#[derive(Resource, Default)]
pub(super) struct Motions {
    pub player: Motion,
    others: BTreeMap<Serial, Motion>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Motions>().add_systems(Update, animate.in_set(ViewStep::Motion));
    app.add_systems(
        Update,
        (draw_piles, draw_lost, draw_creatures, draw_threats_off_screen, draw_player)
            .chain()
            .run_if(in_run)
            .in_set(ViewStep::Queue),
    );
}

pub(super) fn animate(
    (cache, shown_level, time): (Res<SeenCache>, Res<ShownLevel>, Res<Time>),
    mut cues: MessageReader<CueMessage>,
    mut motions: ResMut<Motions>,
    mut redraw: ResMut<Redraw>,
) {
    if shown_level.is_changed() {
        *motions = Motions { player: Motion::at_rest(cache.status.cell), ..default() };
    }
    let Motions { player, others } = &mut *motions;
    others.retain(|serial, _| cache.creatures.iter().any(|creature| creature.serial == *serial));
    let mut is_moving = player.advance(cache.status.cell, &time);
    for creature in &cache.creatures {
        is_moving |=
            others.entry(creature.serial).or_insert(Motion::at_rest(creature.cell)).advance(creature.cell, &time);
    }
    for CueMessage(cue) in cues.read() {
        for motion in others.values_mut().chain([&mut *player]) {
            match *cue {
                Cue::Blow { from, to } if from == motion.cell => {
                    motion.face(to);
                    motion.lunge = (cell_centre(to - from), LUNGE_SECONDS);
                }
                Cue::Bolt { from, to, .. } | Cue::Thrown { from, to, .. } if from == motion.cell => motion.face(to),
                Cue::Hurt { at, .. } if at == motion.cell => motion.flinch = FLINCH_SECONDS,
                _ => {}
            }
        }
    }
    if is_moving {
        redraw.request();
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
        let at = Motion::at_rest(creature.cell).drawn_at();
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
fn idle_frame(time: &Time, settings: &Settings, offset: u32) -> usize {
    if settings.reduced_effects {
        0
    } else {
        (time.elapsed_secs_wrapped() * 1.8 + hash_noise(offset as i32, 0) * 2.0) as usize
    }
}

fn draw_creatures(
    (cache, motions, lighting): (Res<SeenCache>, Res<Motions>, Res<Lighting>),
    (settings, style, time): (Res<Settings>, Res<Style>, Res<Time>),
    mut draw_list: ResMut<DrawList>,
) {
    for (creature, motion) in
        cache.creatures.iter().filter_map(|creature| Some((creature, motions.others.get(&creature.serial)?)))
    {
        let at = motion.drawn_at();
        let frames = creature.icon.frames(&style.art);
        let frame = if creature.attitude == Attitude::Asleep {
            0
        } else {
            idle_frame(&time, &settings, creature.serial.0) % frames
        };
        let (tint, alpha) = match creature.attitude {
            Attitude::Shape if creature.recalled.is_some() => (SILHOUETTE, 1.0),
            Attitude::Shape => (Vec3::ONE, 1.0),
            Attitude::Sensed => (Vec3::new(1.0, 0.7, 1.0), 0.6),
            _ => (motion.tint(&lighting), 1.0),
        };
        draw_list.push(
            Quad::icon(creature.icon.clone(), frame, at, DrawLayer::Creatures)
                .tinted(tint, alpha)
                .flipped(motion.faces_left && !style.glyphs),
        );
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
    let motion = motions.player;
    let icon = session.seen().player_icon();
    let at = motion.drawn_at();
    let tint = motion.tint(&lighting);
    let flipped = motion.faces_left && !style.glyphs;
    let frame = idle_frame(&time, &settings, 0) % icon.frames(&style.art);
    let body = Quad::icon(icon, frame, at, DrawLayer::Creatures).tinted(tint, 1.0).flipped(flipped);
    if matches!(cache.status.ending, Some(Ending::Killed(_))) {
        return draw_list.push(body.rotated(std::f32::consts::FRAC_PI_2));
    }
    draw_list.push(body);
    if style.glyphs {
        return;
    }
    let hand = |x: f32, y: f32| at + Vec2::new(if flipped { -x } else { x }, y) * PIXEL;
    // At half size, a picture keeps whole pixels on the usual zooms.
    let held = |item: &SeenItem, at| Quad::icon(item.icon.clone(), 0, at, DrawLayer::Held).scaled(0.5).flipped(flipped);
    let weapon = cache.pack.iter().find(|item| {
        item.equipped
            && item.apparent.has::<Attack>()
            && item.apparent.first::<Wear>().is_some_and(|wear| session.seen().is_hand(&wear.slot))
    });
    if let Some(weapon) = weapon {
        draw_list.push(held(weapon, hand(6.0, 1.0)).tinted(tint, 1.0));
    }
    if let Some(item) = &cache.light
        && item.on
        && let Some(light) = item.apparent.first::<Light>()
    {
        let shade = if cache.status.shuttering == Shuttering::Closed { 0.35 } else { 1.0 };
        draw_list.push(held(item, hand(-5.0, 1.0)).flipped(!flipped).tinted(Vec3::splat(shade), 1.0));
        if cache.status.shuttering != Shuttering::Closed {
            draw_list.push(Quad::glow(hand(-6.0, -1.0), 1.3, DrawLayer::Items).tinted(rgb_to_vec3(light.color), 0.35));
        }
    }
}
