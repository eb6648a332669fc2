//! Turns a stick or the cross into steps in eight directions. A step costs a turn, so one that is in doubt is not taken.

use crate::seen::Direction;
use bevy::{math::Vec2, platform::time::Instant};
use std::time::Duration;

const PUSHED: f32 = 0.55;
const RELEASED: f32 = 0.35;
/// The two buttons of a diagonal do not land together, and a stick curves on its way out.
const SETTLE: Duration = Duration::from_millis(70);
/// Nor do they lift together, so a new direction with no rest between must last this long.
const TURN: Duration = Duration::from_millis(180);
/// A stick that is let go swings past the middle.
const REBOUND: Duration = Duration::from_millis(80);
const FIRST_REPEAT: Duration = Duration::from_millis(350);
const REPEAT: Duration = Duration::from_millis(120);
/// A direction is kept this far from its middle, which is ten degrees past its edge.
const KEPT_WITHIN_DEGREES: f32 = 32.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub way: Direction,
    pub is_repeat: bool,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Resting,
    /// Holds the direction that it was let go from, and when.
    Released(Direction, Instant),
    Settling {
        furthest: Vec2,
        due: Instant,
        may_be_rebound: bool,
    },
    Held {
        next: Step,
        due: Option<Instant>,
    },
}

#[derive(Default)]
pub struct Stepper(Phase);

fn degrees_from(way: Direction, push: Vec2) -> f32 {
    let offset = way.offset();
    Vec2::new(offset.x as f32, offset.y as f32).angle_to(push).abs().to_degrees()
}

fn nearest(push: Vec2) -> Direction {
    let off = |way: &Direction| degrees_from(*way, push);
    Direction::ALL.into_iter().min_by(|a, b| off(a).total_cmp(&off(b))).unwrap_or(Direction::N)
}

impl Stepper {
    /// Gives the step that fell due before this push, or that a flick has made. Never a repeat: those that pile up in
    /// a slow frame would carry the player on.
    pub fn follow(&mut self, push: Vec2, at: Instant) -> Option<Step> {
        let earlier = match self.0 {
            Phase::Held { next: Step { is_repeat: true, .. }, .. } => None,
            _ => self.due(at),
        };
        let is_released = push.length() < RELEASED;
        match self.0 {
            Phase::Resting | Phase::Released(..) if push.length() < PUSHED => {}
            Phase::Resting => self.0 = Phase::Settling { furthest: push, due: at + SETTLE, may_be_rebound: false },
            Phase::Released(way, when) => {
                let may_be_rebound = at < when + REBOUND && degrees_from(way, push) > 90.0;
                self.0 = Phase::Settling { furthest: push, due: at + SETTLE, may_be_rebound };
            }
            Phase::Settling { furthest, may_be_rebound, .. } if is_released => {
                let way = nearest(furthest);
                self.0 = Phase::Released(way, at);
                return Some(Step { way, is_repeat: false }).filter(|_| !may_be_rebound);
            }
            Phase::Settling { ref mut furthest, .. } if push.length() >= furthest.length() - 0.05 => *furthest = push,
            Phase::Held { next, .. } if is_released => self.0 = Phase::Released(next.way, at),
            Phase::Held { next, .. } if degrees_from(next.way, push) > KEPT_WITHIN_DEGREES => {
                self.0 = Phase::Held { next: Step { way: nearest(push), is_repeat: false }, due: Some(at + TURN) };
            }
            Phase::Settling { .. } | Phase::Held { .. } => {}
        }
        earlier
    }

    pub fn due(&mut self, now: Instant) -> Option<Step> {
        let step = match self.0 {
            Phase::Settling { furthest, due, .. } if due <= now => Step { way: nearest(furthest), is_repeat: false },
            Phase::Held { next, due: Some(due) } if due <= now => next,
            _ => return None,
        };
        let due = Some(now + if step.is_repeat { REPEAT } else { FIRST_REPEAT });
        self.0 = Phase::Held { next: Step { is_repeat: true, ..step }, due };
        Some(step)
    }

    pub fn has_more_due(&self) -> bool {
        matches!(self.0, Phase::Settling { .. } | Phase::Held { due: Some(_), .. })
    }

    /// Until it is let go or turned.
    pub fn stop_repeats(&mut self) {
        if let Phase::Held { due, .. } = &mut self.0 {
            *due = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Direction::{E, N, NE, SE, W};

    /// Each push is at a time in milliseconds. The answer must be the same at any frame rate that is given.
    fn steps_at(frames: &[u64], pushes: &[(u64, f32, f32)]) -> Vec<Direction> {
        let began = Instant::now();
        let runs = frames.iter().map(|frame| {
            let mut stepper = Stepper::default();
            let mut steps = Vec::new();
            for time in 0..1500 {
                let now = began + Duration::from_millis(time);
                for &(_, x, y) in pushes.iter().filter(|push| push.0 == time) {
                    steps.extend(stepper.follow(Vec2::new(x, y), now));
                }
                steps.extend((time % frame == 0).then(|| stepper.due(now)).flatten());
            }
            Vec::from_iter(steps.iter().map(|step| step.way))
        });
        let runs: Vec<_> = runs.collect();
        assert!(runs.iter().all(|run| *run == runs[0]), "{runs:?}");
        runs[0].clone()
    }

    fn steps(pushes: &[(u64, f32, f32)]) -> Vec<Direction> {
        steps_at(&[4, 16, 100, 700], pushes)
    }

    #[test]
    fn a_diagonal_on_the_cross_is_one_step_however_its_buttons_land_and_lift() {
        for (lands, holds, lifts) in [(0, 100, 0), (60, 100, 0), (10, 20, 10), (50, 120, 150), (30, 10, 100)] {
            let both = 5 + lands;
            let pushes =
                [(5, 0.0, -1.0), (both, 1.0, -1.0), (both + holds, 1.0, 0.0), (both + holds + lifts, 0.0, 0.0)];
            assert_eq!(steps(&pushes), [NE], "{pushes:?}");
        }
    }

    #[test]
    fn a_stick_steps_where_it_ends_up_and_not_where_it_passes() {
        assert_eq!(steps(&[(5, 0.6, 0.0), (25, 0.7, 0.4), (45, 0.7, 0.7), (200, 0.4, 0.0), (210, 0.0, 0.0)]), [SE]);
        assert_eq!(steps(&[(5, 0.0, -1.0), (30, 0.0, 0.0)]), [N], "a flick counts");
        assert_eq!(steps(&[(5, 0.5, 0.0), (900, 0.0, 0.0)]), [], "a resting thumb does not");
    }

    #[test]
    fn a_stick_that_springs_back_takes_no_step_but_one_that_is_pulled_back_does() {
        assert_eq!(steps(&[(5, 1.0, 0.0), (150, 0.0, 0.0), (160, -0.7, 0.0), (190, 0.0, 0.0)]), [E]);
        assert_eq!(steps(&[(5, 1.0, 0.0), (150, -0.7, 0.0), (190, 0.0, 0.0)]), [E]);
        assert_eq!(steps(&[(5, 1.0, 0.0), (150, 0.0, 0.0), (160, -1.0, 0.0), (300, 0.0, 0.0)]), [E, W]);
    }

    #[test]
    fn a_held_stick_repeats_and_keeps_its_direction_on_the_edge_of_two() {
        let wavering = [(5, 1.0, 0.3), (200, 0.85, 0.5), (600, 0.9, 0.45), (1000, 0.0, 0.0)];
        assert_eq!(steps_at(&[1], &wavering), [E; 6]);
        assert_eq!(steps(&[(5, 1.0, 0.0), (200, 0.0, -1.0), (500, 0.0, 0.0)]), [E, N], "a real turn is taken");
    }

    #[test]
    fn repeats_do_not_pile_up_in_a_slow_frame() {
        assert_eq!(steps_at(&[1400], &[(5, 1.0, 0.0), (600, 0.95, 0.0), (1300, 0.0, 0.0)]), [E]);
    }
}
