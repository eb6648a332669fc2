//! How creatures glide, wind up, strike, flinch and fall. It only follows the game, which never waits for it.

use super::{ShownLevel, TILE, ViewStep, cell_centre, easing};
use crate::{
    play::{CueMessage, Redraw, SeenCache},
    seen::{Cell, Cue, Icon, Serial},
};
use bevy::prelude::*;
use std::{
    collections::BTreeMap,
    f32::consts::{FRAC_PI_2, PI},
};

const GLIDE_SECONDS: f32 = 0.045;
const LUNGE_SECONDS: f32 = 0.18;
const FLINCH_SECONDS: f32 = 0.24;
const FALL_SECONDS: f32 = 0.7;
/// Any move longer than this is a teleport, and is not glided.
const MAX_GLIDE: f32 = 6.0;
const PIXEL: f32 = 1.0 / TILE;

/// How a sprite is placed on one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub at: Vec2,
    pub stretch: Vec2,
    pub angle: f32,
    pub faces_left: bool,
    /// How far its colour has gone to red, from 0 to 1.
    pub flash: f32,
    pub alpha: f32,
}

#[derive(Clone, Copy, Default)]
pub struct Motion {
    pub at: Vec2,
    cell: Cell,
    faces_left: bool,
    /// Toward what it strikes, and the seconds left.
    lunge: (Vec2, f32),
    /// Away from what struck it, and the seconds left.
    flinch: (Vec2, f32),
    /// How far it has drawn back for an announced blow, from 0 to 1.
    windup: f32,
}

fn arc(fraction: f32) -> f32 {
    (fraction.min(1.0) * PI).sin()
}

impl Motion {
    pub fn at_rest(cell: Cell) -> Motion {
        Motion { at: cell_centre(cell), cell, ..default() }
    }

    /// Says whether it has moved across the map.
    fn glide(&mut self, cell: Cell, time: &Time) -> bool {
        self.face(cell);
        self.cell = cell;
        let gap = self.at.distance(cell_centre(cell));
        self.at = if (0.02..MAX_GLIDE).contains(&gap) {
            self.at.lerp(cell_centre(cell), easing(time, GLIDE_SECONDS))
        } else {
            cell_centre(cell)
        };
        gap > 0.0
    }

    /// Says whether its pose has changed.
    fn advance(&mut self, is_winding_up: bool, seconds: f32) -> bool {
        let is_changing = self.lunge.1 + self.flinch.1 > 0.0 || self.windup != f32::from(is_winding_up);
        self.lunge.1 = (self.lunge.1 - seconds).max(0.0);
        self.flinch.1 = (self.flinch.1 - seconds).max(0.0);
        self.windup = (self.windup + if is_winding_up { 6.0 } else { -14.0 } * seconds).clamp(0.0, 1.0);
        is_changing
    }

    fn face(&mut self, toward: Cell) {
        self.faces_left = if toward.x == self.cell.x { self.faces_left } else { toward.x < self.cell.x };
    }

    /// `clock` is `None` with reduced effects, and then nothing flashes or shakes.
    pub fn pose(&self, clock: Option<f32>) -> Pose {
        let hop = arc(self.at.distance(cell_centre(self.cell))) * 1.5 * PIXEL;
        let lunge = arc(self.lunge.1 / LUNGE_SECONDS);
        let flinch = self.flinch.1 / FLINCH_SECONDS;
        let backward = if self.faces_left { 1.0 } else { -1.0 };
        let shake = clock.map_or(0.0, |now| (now * 45.0).sin() * (1.2 * flinch + 0.5 * self.windup));
        let sideways = (shake + 2.0 * backward * self.windup) * PIXEL;
        Pose {
            at: self.at
                + self.lunge.0 * 0.42 * lunge
                + self.flinch.0 * 0.16 * flinch
                + Vec2::new(sideways, -hop - 2.0 * PIXEL),
            stretch: Vec2::ONE + Vec2::new(0.14, -0.14) * flinch + Vec2::new(-0.06, 0.16) * self.windup,
            angle: backward * (0.2 * lunge - 0.18 * self.windup),
            faces_left: self.faces_left,
            flash: if clock.is_some() { flinch } else { 0.0 },
            alpha: 1.0,
        }
    }
}

/// One that has just been seen to die.
pub struct Falling {
    pub icon: Icon,
    motion: Motion,
    age: f32,
}

impl Falling {
    pub fn pose(&self) -> Pose {
        let pose = self.motion.pose(None);
        let progress = self.age / FALL_SECONDS;
        let toppled = (progress * 3.0).min(1.0).powi(2);
        let angle = if pose.faces_left { -FRAC_PI_2 } else { FRAC_PI_2 } * toppled;
        Pose { at: pose.at + Vec2::Y * 4.0 * PIXEL * toppled, angle, alpha: (2.2 * (1.0 - progress)).min(1.0), ..pose }
    }
}

#[derive(Resource, Default)]
pub struct Motions {
    pub player: Motion,
    others: BTreeMap<Serial, (Motion, Icon)>,
    pub falling: Vec<Falling>,
    /// Someone has moved on this frame, and so have their shadows.
    pub is_gliding: bool,
}

impl Motions {
    pub fn of(&self, creature: Serial) -> Option<&Motion> {
        self.others.get(&creature).map(|(motion, _)| motion)
    }

    fn each(&mut self) -> impl Iterator<Item = &mut Motion> {
        self.others.values_mut().map(|(motion, _)| motion).chain([&mut self.player])
    }

    /// `gone` are those that were in sight on the last frame, and are not now.
    fn follow(&mut self, cue: &Cue, gone: &mut Vec<(Motion, Icon)>) {
        if let Cue::Died { at, .. } = *cue {
            let nearest = (0..gone.len()).min_by_key(|&index| gone[index].0.cell.distance_squared(at));
            let Some((motion, icon)) = nearest.map(|index| gone.swap_remove(index)) else { return };
            let motion = Motion { faces_left: motion.faces_left, ..Motion::at_rest(at) };
            return self.falling.push(Falling { icon, motion, age: 0.0 });
        }
        for motion in self.each() {
            match *cue {
                Cue::Blow { from, to } | Cue::Bolt { from, to, .. } | Cue::Thrown { from, to, .. } => {
                    let way = cell_centre(to - from).normalize_or_zero();
                    if from == motion.cell {
                        motion.face(to);
                        motion.lunge = (way * if matches!(cue, Cue::Blow { .. }) { 1.0 } else { 0.3 }, LUNGE_SECONDS);
                    } else if to == motion.cell {
                        motion.flinch.0 = way;
                    }
                }
                Cue::Hurt { at, .. } if at == motion.cell => motion.flinch.1 = FLINCH_SECONDS,
                _ => {}
            }
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Motions>().add_systems(Update, animate.in_set(ViewStep::Motion));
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
    let Motions { player, others, falling, is_gliding } = &mut *motions;
    let seconds = time.delta_secs().min(0.1);
    let is_gone = |serial: &Serial, _: &mut _| cache.creatures.iter().all(|creature| creature.serial != *serial);
    let mut gone: Vec<_> = others.extract_if(.., is_gone).map(|(_, both)| both).collect();
    *is_gliding = player.glide(cache.status.cell, &time);
    let mut is_changing = player.advance(false, seconds) || !falling.is_empty();
    for creature in &cache.creatures {
        let new = || (Motion::at_rest(creature.cell), creature.icon.clone());
        let (motion, icon) = others.entry(creature.serial).or_insert_with(new);
        icon.clone_from(&creature.icon);
        *is_gliding |= motion.glide(creature.cell, &time);
        if creature.windup.is_some() {
            motion.face(cache.status.cell);
        }
        is_changing |= motion.advance(creature.windup.is_some(), seconds);
    }
    falling.retain_mut(|one| {
        one.age += seconds;
        one.age < FALL_SECONDS
    });
    if is_changing || *is_gliding {
        redraw.request();
    }
    for CueMessage(cue) in cues.read() {
        motions.follow(cue, &mut gone);
    }
}

#[cfg(test)]
mod tests {
    use super::{Cell, Cue, Icon, Motion, Motions, Pose};

    /// The poses of a third of a second after a blow from the west, while winding up.
    fn struck(is_reduced: bool) -> Vec<Pose> {
        let here = Cell::new(3, 3);
        let mut motions = Motions { player: Motion::at_rest(here), ..Motions::default() };
        motions.follow(&Cue::Blow { from: Cell::new(2, 3), to: here }, &mut Vec::new());
        motions.follow(&Cue::Hurt { at: here, amount: 1, is_player: true }, &mut Vec::new());
        let next = |frame: u8| {
            motions.player.advance(true, 1.0 / 60.0);
            motions.player.pose((!is_reduced).then_some(f32::from(frame) / 60.0))
        };
        (0..20).map(next).collect()
    }

    #[test]
    fn reduced_effects_keep_the_recoil_and_lose_the_flash_and_the_shake() {
        let turns_back = |poses: &[Pose]| {
            poses
                .windows(3)
                .filter(|three| (three[1].at.x - three[0].at.x) * (three[2].at.x - three[1].at.x) < 0.0)
                .count()
        };
        let [full, reduced] = [false, true].map(struck);
        assert!(full[0].flash > 0.5 && turns_back(&full) >= 2);
        assert!(reduced.iter().all(|pose| pose.flash == 0.0) && turns_back(&reduced) == 0);
        assert!(reduced[0].at.x > 3.1, "it is driven east");
    }

    #[test]
    fn only_one_that_was_in_sight_is_seen_to_fall() {
        let died = Cue::Died { at: Cell::new(5, 5), color: Default::default() };
        let mut gone =
            [(1, "far"), (4, "near")].map(|(x, id)| (Motion::at_rest(Cell::new(x, 5)), Icon::mark(id))).to_vec();
        let mut motions = Motions::default();
        motions.follow(&died, &mut Vec::new());
        motions.follow(&died, &mut gone);
        assert_eq!(motions.falling.iter().map(|one| &one.icon).collect::<Vec<_>>(), [&Icon::mark("near")]);
    }
}
