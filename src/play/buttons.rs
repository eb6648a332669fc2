//! A controller's buttons, what is printed on them, and the commands that they start with.

use super::bindings::Command;
use serde::{Deserialize, Serialize};

/// The four under the right thumb are named by their places, since makers letter them differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Button {
    South,
    East,
    West,
    North,
    LeftBumper,
    RightBumper,
    LeftTrigger,
    RightTrigger,
    Select,
    Start,
    LeftStick,
    RightStick,
    Up,
    Down,
    Left,
    Right,
}

impl Button {
    /// Held, it gives the others a second meaning.
    pub const SHIFT: Button = Button::LeftTrigger;
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Lettering {
    #[default]
    Xbox,
    PlayStation,
    Nintendo,
}

impl Lettering {
    pub fn of_usb_vendor(vendor: u16) -> Lettering {
        match vendor {
            0x054c => Lettering::PlayStation,
            0x057e => Lettering::Nintendo,
            _ => Lettering::Xbox,
        }
    }

    pub fn name(self, button: Button) -> &'static str {
        let names = match button {
            Button::South => ["A", "×", "B"],
            Button::East => ["B", "○", "A"],
            Button::West => ["X", "□", "Y"],
            Button::North => ["Y", "△", "X"],
            Button::LeftBumper => ["LB", "L1", "L"],
            Button::RightBumper => ["RB", "R1", "R"],
            Button::LeftTrigger => ["LT", "L2", "ZL"],
            Button::RightTrigger => ["RT", "R2", "ZR"],
            Button::Select => ["View", "Share", "Minus"],
            Button::Start => ["Menu", "Options", "Plus"],
            Button::LeftStick => ["LS", "L3", "LS"],
            Button::RightStick => ["RS", "R3", "RS"],
            Button::Up => ["↑"; 3],
            Button::Down => ["↓"; 3],
            Button::Left => ["←"; 3],
            Button::Right => ["→"; 3],
        };
        names[self as usize]
    }
}

/// A button, alone or with [`Button::SHIFT`] held.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chord {
    pub button: Button,
    #[serde(default)]
    pub shifted: bool,
}

impl Chord {
    /// It cannot be rebound, so that the settings are always in reach.
    pub const MENU: Chord = Chord::plain(Button::Start);

    pub const fn plain(button: Button) -> Chord {
        Chord { button, shifted: false }
    }

    pub fn name(self, lettering: Lettering) -> String {
        let own = lettering.name(self.button);
        if self.shifted { format!("{}+{own}", lettering.name(Button::SHIFT)) } else { own.into() }
    }
}

impl Command {
    /// Steps belong to the stick and the cross.
    pub fn takes_a_button(self) -> bool {
        self.direction().is_none() && self != Command::Menu
    }

    /// `East` backs out of dialogs, so on the map it has a command that costs nothing if it is pressed once too often.
    /// Nothing is on the left stick, which cannot be pressed without the risk of a step.
    pub(super) fn default_chord(self) -> Option<Chord> {
        let (button, shifted) = match self {
            Command::Interact => (Button::South, false),
            Command::Look => (Button::East, false),
            Command::Explore => (Button::West, false),
            Command::Pack => (Button::North, false),
            Command::Shutter => (Button::LeftBumper, false),
            Command::Beam => (Button::RightBumper, false),
            Command::Abilities => (Button::RightTrigger, false),
            Command::List => (Button::Select, false),
            Command::Menu => (Button::Start, false),
            Command::Wait => (Button::RightStick, false),
            Command::Quick1 => (Button::South, true),
            Command::Quick2 => (Button::East, true),
            Command::Quick3 => (Button::West, true),
            Command::Quick4 => (Button::North, true),
            Command::Quick5 => (Button::RightBumper, true),
            Command::Light => (Button::LeftBumper, true),
            Command::Shoot => (Button::RightTrigger, true),
            Command::Descend => (Button::Select, true),
            Command::Powers => (Button::Start, true),
            Command::Rest => (Button::RightStick, true),
            _ => return None,
        };
        Some(Chord { button, shifted })
    }
}
