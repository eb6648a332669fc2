//! The commands that keys and buttons give, and the keys that they start with.

use crate::seen::Direction;
use serde::{Deserialize, Serialize};

/// A key by what is printed on it: "g", "G", "?", "Up", "Num8", "F2".
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct KeyName(pub String);

impl KeyName {
    pub fn is(&self, name: &str) -> bool {
        self.0 == name
    }

    pub fn letter(&self) -> Option<char> {
        self.0.parse().ok()
    }
}

macro_rules! commands {
    ($($(#[$attribute:meta])* $name:ident: $label:literal [$($key:literal),*],)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum Command { $($(#[$attribute])* $name,)* }

        impl Command {
            pub const ALL: &[Command] = &[$(Command::$name,)*];

            pub fn label(self) -> &'static str {
                match self { $(Command::$name => $label,)* }
            }

            pub(super) fn default_keys(self) -> &'static [&'static str] {
                match self { $(Command::$name => &[$($key),*],)* }
            }
        }
    };
}

commands! {
    North: "North" ["Up", "k", "Num8"],
    South: "South" ["Down", "j", "Num2"],
    West: "West" ["Left", "h", "Num4"],
    East: "East" ["Right", "l", "Num6"],
    NorthWest: "North-west" ["y", "Home", "Num7"],
    NorthEast: "North-east" ["u", "PageUp", "Num9"],
    SouthWest: "South-west" ["b", "End", "Num1"],
    SouthEast: "South-east" ["n", "PageDown", "Num3"],
    Wait: "Wait a turn" [".", "Space", "Num5"],
    Rest: "Rest until healed" ["r"],
    Explore: "Explore" ["o"],
    Descend: "Go to the stairs down" [">"],
    Ascend: "Go to the stairs up" ["<"],
    Interact: "Use what is underfoot" ["Enter"],
    Get: "Pick up" ["g", ","],
    Pack: "Pack" ["i"],
    Use: "Use an item" ["a"],
    Equip: "Equip or take off" ["e"],
    Drop: "Drop" ["d"],
    Throw: "Throw" ["v"],
    #[serde(rename = "Fire")]
    Shoot: "Shoot" ["f"],
    Light: "Light or douse" ["t"],
    Shutter: "Open or close the shutter" ["s"],
    Beam: "Beam at the next foe" ["w"],
    Abilities: "Abilities" ["z"],
    Powers: "Powers" ["P"],
    Close: "Close a door" ["c"],
    Quick1: "Quick slot 1" ["1"],
    Quick2: "Quick slot 2" ["2"],
    Quick3: "Quick slot 3" ["3"],
    Quick4: "Quick slot 4" ["4"],
    Quick5: "Quick slot 5" ["5"],
    Look: "Look around" ["x"],
    Map: "Map" ["m"],
    Log: "Messages" ["p"],
    Discoveries: "Discoveries" ["D", "\\"],
    #[serde(rename = "Gift")]
    LevelUp: "Spend a new level" ["L"],
    ZoomIn: "Zoom in" ["+", "="],
    ZoomOut: "Zoom out" ["-"],
    List: "All commands" ["C"],
    Help: "Help" ["?", "F1"],
    Workshop: "Workshop" ["F2"],
    Menu: "Menu" ["Escape"],
}

impl Command {
    pub const QUICK: [Command; 5] =
        [Command::Quick1, Command::Quick2, Command::Quick3, Command::Quick4, Command::Quick5];

    pub fn direction(self) -> Option<Direction> {
        Some(match self {
            Command::North => Direction::N,
            Command::South => Direction::S,
            Command::West => Direction::W,
            Command::East => Direction::E,
            Command::NorthWest => Direction::NW,
            Command::NorthEast => Direction::NE,
            Command::SouthWest => Direction::SW,
            Command::SouthEast => Direction::SE,
            _ => return None,
        })
    }

    pub fn quick_slot(self) -> Option<usize> {
        Command::QUICK.iter().position(|&quick| quick == self)
    }

    /// Whether holding its key down gives it again.
    pub fn repeats(self) -> bool {
        self.direction().is_some() || self == Command::Wait
    }
}
