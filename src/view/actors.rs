//! The player, the creatures and what lies on the floor.

use super::{light::Lighting, *};
use crate::content::{Attack, Light, Wear};
use std::collections::BTreeMap;

const GLIDE_SECONDS: f32 = 0.045;
const LUNGE_SECONDS: f32 = 0.16;
const FLINCH_SECONDS: f32 = 0.22;
/// Any move longer than this is a teleport, and is not glided.
const LONGEST_GLIDE: f32 = 6.0;
const PIXEL: f32 = 1.0 / TILE;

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
    fn standing(cell: Cell) -> Motion {
        Motion { at: place(cell), cell, ..default() }
    }

    /// Says whether it is still moving.
    fn advance(&mut self, cell: Cell, time: &Time) -> bool {
        self.face(cell);
        self.cell = cell;
        let gap = self.at.distance(place(cell));
        self.at = if (0.02..LONGEST_GLIDE).contains(&gap) {
            self.at.lerp(place(cell), easing(time, GLIDE_SECONDS))
        } else {
            place(cell)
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
        let arc = |share: f32| (share.min(1.0) * std::f32::consts::PI).sin();
        let hop = arc(self.at.distance(place(self.cell))) * 1.5 * PIXEL;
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
    app.init_resource::<Motions>().add_systems(Update, glide.in_set(ViewStep::Motion));
    app.add_systems(
        Update,
        (stamp_piles, stamp_creatures, stamp_threats_off_screen, stamp_player)
            .chain()
            .run_if(in_run)
            .in_set(ViewStep::Stamp),
    );
}

pub(super) fn glide(
    (glance, scene, time): (Res<Glance>, Res<Scene>, Res<Time>),
    mut cues: MessageReader<Cued>,
    mut motions: ResMut<Motions>,
    mut pace: ResMut<Pace>,
) {
    if scene.is_changed() {
        *motions = Motions { player: Motion::standing(glance.status.cell), ..default() };
    }
    let Motions { player, others } = &mut *motions;
    others.retain(|serial, _| glance.creatures.iter().any(|creature| creature.serial == *serial));
    let mut is_moving = player.advance(glance.status.cell, &time);
    for creature in &glance.creatures {
        is_moving |=
            others.entry(creature.serial).or_insert(Motion::standing(creature.cell)).advance(creature.cell, &time);
    }
    for Cued(cue) in cues.read() {
        for motion in others.values_mut().chain([&mut *player]) {
            match *cue {
                Cue::Blow { from, to } if from == motion.cell => {
                    motion.face(to);
                    motion.lunge = (place(to - from), LUNGE_SECONDS);
                }
                Cue::Bolt { from, to, .. } | Cue::Thrown { from, to, .. } if from == motion.cell => motion.face(to),
                Cue::Hurt { at, .. } if at == motion.cell => motion.flinch = FLINCH_SECONDS,
                _ => {}
            }
        }
    }
    if is_moving {
        pace.stay_awake();
    }
}

fn stamp_piles(
    session: Res<Session>,
    (lighting, viewport, settings): (Res<Lighting>, Res<Viewport>, Res<Settings>),
    mut stamps: ResMut<Stamps>,
) {
    let (seen, shown) = (session.seen(), viewport.shown(&settings));
    for (cell, icon, _) in seen.piles().filter(|(cell, ..)| shown.contains(place(*cell))) {
        let lift = if seen.clarity(cell) >= Clarity::Faint { 0.3 } else { 0.15 };
        let tint = lighting.at(place(cell)).min(Vec3::splat(1.1)).lerp(Vec3::ONE, lift);
        stamps.push(Stamp::icon(icon, 0, place(cell), Depth::Items).tinted(tint, 1.0));
    }
}

/// Each breathes in its own time.
fn idle_frame(time: &Time, settings: &Settings, offset: u32) -> usize {
    if settings.reduced_effects {
        0
    } else {
        (time.elapsed_secs_wrapped() * 1.8 + scatter(offset as i32, 0) * 2.0) as usize
    }
}

fn stamp_creatures(
    (glance, motions, lighting): (Res<Glance>, Res<Motions>, Res<Lighting>),
    (settings, style, time): (Res<Settings>, Res<Style>, Res<Time>),
    mut stamps: ResMut<Stamps>,
) {
    for (creature, motion) in
        glance.creatures.iter().filter_map(|creature| Some((creature, motions.others.get(&creature.serial)?)))
    {
        let (at, frames) = (motion.drawn_at(), creature.icon.frames(&style.art));
        let frame = if creature.attitude == Attitude::Asleep {
            0
        } else {
            idle_frame(&time, &settings, creature.serial.0) % frames
        };
        let (tint, alpha) = match creature.attitude {
            Attitude::Shape => (Vec3::ONE, 1.0),
            Attitude::Sensed => (Vec3::new(1.0, 0.7, 1.0), 0.6),
            _ => (motion.tint(&lighting), 1.0),
        };
        stamps.push(
            Stamp::icon(creature.icon.clone(), frame, at, Depth::Creatures)
                .tinted(tint, alpha)
                .flipped(motion.faces_left && !style.glyphs),
        );
        let mark = match creature.attitude {
            Attitude::Asleep => Some("mark_asleep"),
            Attitude::Hunting => Some("mark_alert"),
            _ => None,
        };
        stamps.extend(mark.map(|mark| Stamp::icon(Icon::mark(mark), 0, at - Vec2::new(-0.1, 0.35), Depth::Marks)));
        if let Some((hp, max_hp)) = creature.health.filter(|(hp, max_hp)| hp < max_hp) {
            let (width, middle) =
                ((12.0 * hp as f32 / max_hp as f32).ceil() * PIXEL, motion.at + Vec2::Y * 7.5 * PIXEL);
            stamps.push(
                Stamp::block(middle, Vec2::new(14.0, 3.0) * PIXEL, Depth::Marks)
                    .tinted(Vec3::new(0.06, 0.05, 0.11), 0.9),
            );
            let left_aligned = middle + Vec2::X * (width / 2.0 - 6.0 * PIXEL);
            stamps.push(
                Stamp::block(left_aligned, Vec2::new(width, PIXEL), Depth::Marks)
                    .tinted(Vec3::new(0.91, 0.34, 0.24), 1.0),
            );
        }
        for (index, status) in creature.statuses.iter().take(4).enumerate() {
            let pip = at + Vec2::new(-7.0, 3.0 * index as f32 - 6.0) * PIXEL;
            stamps.push(Stamp::block(pip, Vec2::splat(2.0 * PIXEL), Depth::Marks).tinted(shares(status.color), 1.0));
        }
    }
}

/// A badge at the edge of the map, on the way to each enemy that is in sight but beyond the screen.
fn stamp_threats_off_screen(
    (glance, viewport, settings): (Res<Glance>, Res<Viewport>, Res<Settings>),
    mut stamps: ResMut<Stamps>,
) {
    let half = (viewport.area.size() / viewport.cell_size(&settings) / 2.0).max(Vec2::ONE);
    for creature in
        glance.creatures.iter().filter(|creature| creature.is_threat() && creature.attitude != Attitude::Sensed)
    {
        let offset = place(creature.cell) - viewport.centre;
        if offset.abs().cmpgt(half).any() {
            let at = viewport.centre + offset / (offset.abs() / (half - 0.45)).max_element();
            let rim = if creature.attitude == Attitude::Hunting {
                Vec3::new(0.91, 0.34, 0.24)
            } else {
                Vec3::new(0.6, 0.6, 0.7)
            };
            stamps.push(Stamp::block(at, Vec2::splat(12.0 * PIXEL), Depth::Marks).tinted(rim, 1.0));
            stamps.push(
                Stamp::block(at, Vec2::splat(10.0 * PIXEL), Depth::Marks).tinted(Vec3::new(0.06, 0.05, 0.11), 1.0),
            );
            stamps.push(Stamp::icon(creature.icon.clone(), 0, at, Depth::Marks).scaled(0.5));
        }
    }
}

fn stamp_player(
    (session, glance, motions, lighting): (Res<Session>, Res<Glance>, Res<Motions>, Res<Lighting>),
    (settings, style, time): (Res<Settings>, Res<Style>, Res<Time>),
    mut stamps: ResMut<Stamps>,
) {
    let (motion, icon) = (motions.player, session.seen().player_icon());
    let (at, tint, flipped) = (motion.drawn_at(), motion.tint(&lighting), motion.faces_left && !style.glyphs);
    let frame = idle_frame(&time, &settings, 0) % icon.frames(&style.art);
    let body = Stamp::icon(icon, frame, at, Depth::Creatures).tinted(tint, 1.0).flipped(flipped);
    if matches!(glance.status.ending, Some(Ending::Killed(_))) {
        return stamps.push(body.turned(std::f32::consts::FRAC_PI_2));
    }
    stamps.push(body);
    if style.glyphs {
        return;
    }
    let hand = |x: f32, y: f32| at + Vec2::new(if flipped { -x } else { x }, y) * PIXEL;
    // At half size, a picture keeps whole pixels on the usual zooms.
    let held = |item: &SeenItem, at| Stamp::icon(item.icon.clone(), 0, at, Depth::Held).scaled(0.5).flipped(flipped);
    let weapon = glance.pack.iter().find(|item| {
        item.equipped
            && item.face.has::<Attack>()
            && item.face.first::<Wear>().is_some_and(|wear| session.seen().is_hand(&wear.slot))
    });
    stamps.extend(weapon.map(|weapon| held(weapon, hand(6.0, 1.0)).tinted(tint, 1.0)));
    if let Some((item, light)) =
        glance.light.iter().filter(|item| item.on).find_map(|item| Some((item, item.face.first::<Light>()?)))
    {
        stamps.push(held(item, hand(-5.0, 1.0)).flipped(!flipped));
        stamps.push(Stamp::glow(hand(-6.0, -1.0), 1.3, Depth::Items).tinted(shares(light.color), 0.35));
    }
}
