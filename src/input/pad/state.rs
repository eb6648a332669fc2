//! What is held on one controller, and the gestures that its changes come to.

use super::{
    report::Control,
    stepper::{Step, Stepper},
};
use crate::play::{Button, Chord, Lettering};
use bevy::{math::Vec2, platform::time::Instant};
use std::collections::BTreeSet;

/// Apart, so that a trigger that is held halfway does not chatter.
const PRESSED: f32 = 0.55;
const LIFTED: f32 = 0.35;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Press(Chord),
    /// Of the cross or the left stick.
    Move {
        step: Step,
        shifted: bool,
    },
    /// Of the right stick.
    Aim(Step),
}

impl Gesture {
    pub fn is_repeat(self) -> bool {
        matches!(self, Gesture::Move { step, .. } | Gesture::Aim(step) if step.is_repeat)
    }
}

#[derive(Default)]
pub struct PadState {
    pub lettering: Lettering,
    held: BTreeSet<Button>,
    left: Vec2,
    right: Vec2,
    moving: Stepper,
    aiming: Stepper,
}

impl PadState {
    pub fn new(lettering: Lettering) -> PadState {
        PadState { lettering, ..PadState::default() }
    }

    pub fn follow(&mut self, control: Control, value: f32, at: Instant) -> Vec<Gesture> {
        let shifted = self.held.contains(&Button::SHIFT);
        let mut pressed = None;
        match control {
            Control::Button(button) if value >= PRESSED => pressed = self.held.insert(button).then_some(button),
            Control::Button(button) if value <= LIFTED => _ = self.held.remove(&button),
            Control::Button(_) => {}
            Control::LeftX => self.left.x = value,
            Control::LeftY => self.left.y = value,
            Control::RightX => self.right.x = value,
            Control::RightY => self.right.y = value,
        }
        let is_own_gesture = |button: &Button| {
            !matches!(*button, Button::SHIFT | Button::Up | Button::Down | Button::Left | Button::Right)
        };
        let gestures = [
            self.moving.follow(self.push(), at).map(|step| Gesture::Move { step, shifted }),
            self.aiming.follow(self.right.clamp_length_max(1.0), at).map(Gesture::Aim),
            pressed.filter(is_own_gesture).map(|button| Gesture::Press(Chord { button, shifted })),
        ];
        gestures.into_iter().flatten().collect()
    }

    /// A diagonal on the cross is longer than either half of it, and so outweighs them.
    fn push(&self) -> Vec2 {
        let axis = |less, more| f32::from(self.held.contains(&more)) - f32::from(self.held.contains(&less));
        let cross = Vec2::new(axis(Button::Left, Button::Right), axis(Button::Up, Button::Down));
        if cross == Vec2::ZERO { self.left.clamp_length_max(1.0) } else { cross }
    }

    pub fn due(&mut self, now: Instant) -> Vec<Gesture> {
        let shifted = self.held.contains(&Button::SHIFT);
        let moved = self.moving.due(now).map(|step| Gesture::Move { step, shifted });
        moved.into_iter().chain(self.aiming.due(now).map(Gesture::Aim)).collect()
    }

    pub fn has_more_due(&self) -> bool {
        self.moving.has_more_due() || self.aiming.has_more_due()
    }

    pub fn stop_repeats(&mut self) {
        self.moving.stop_repeats();
        self.aiming.stop_repeats();
    }
}
