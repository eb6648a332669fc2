//! What the player has chosen, stored between launches.

use super::{
    bindings::{Command, KeyName},
    buttons::{Chord, Lettering},
};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub scale: f32,
    /// Of all sound. The three below are shares of it.
    pub volume: f32,
    pub music_volume: f32,
    pub effects_volume: f32,
    pub weather_volume: f32,
    pub reduced_effects: bool,
    pub high_contrast: bool,
    pub glyphs: bool,
    pub auto_pickup: bool,
    pub hints: bool,
    /// Whole steps from the zoom that suits the screen.
    pub zoom: i32,
    pub hints_seen: BTreeSet<Hint>,
    /// Only the commands whose keys were changed.
    pub keys: BTreeMap<Command, Vec<KeyName>>,
    /// Likewise for a controller.
    pub buttons: BTreeMap<Command, Option<Chord>>,
    pub has_used_controller: bool,
    /// A page may fill the screen only when it is asked to, so this and the window's place are the desktop's.
    pub full_screen: bool,
    pub window: Option<Placement>,
}

/// Where the window was when it was neither full screen nor maximised.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// In points.
    pub size: [f32; 2],
    /// In pixels. Wayland does not tell it.
    pub position: Option<[i32; 2]>,
    pub maximized: bool,
}

/// In the order that they are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Hint {
    Move,
    Windup,
    Beam,
    Creep,
    Telltale,
    Open,
    Glare,
    Lamp,
    Powers,
    Dark,
    Fight,
    Shape,
    Hurt,
    Hungry,
    Get,
    Unknown,
    Village,
    Stairs,
    Explore,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            scale: 1.0,
            volume: 0.6,
            music_volume: 0.7,
            effects_volume: 1.0,
            weather_volume: 0.6,
            reduced_effects: false,
            high_contrast: false,
            glyphs: false,
            auto_pickup: true,
            hints: true,
            zoom: 0,
            hints_seen: BTreeSet::new(),
            keys: BTreeMap::new(),
            buttons: BTreeMap::new(),
            has_used_controller: false,
            full_screen: false,
            window: None,
        }
    }
}

impl Settings {
    pub const SCALES: std::ops::RangeInclusive<f32> = 0.75..=2.0;
    pub const CONTROLLER_SCALE: f32 = 1.25;

    /// The file can be edited by hand.
    pub(super) fn clamped(self) -> Settings {
        Settings {
            scale: self.scale.clamp(*Settings::SCALES.start(), *Settings::SCALES.end()),
            volume: self.volume.clamp(0.0, 1.0),
            music_volume: self.music_volume.clamp(0.0, 1.0),
            effects_volume: self.effects_volume.clamp(0.0, 1.0),
            weather_volume: self.weather_volume.clamp(0.0, 1.0),
            zoom: self.zoom.clamp(-16, 16),
            ..self
        }
    }

    pub fn keys_for(&self, command: Command) -> Vec<KeyName> {
        // A command that is newer than the settings does not take a key that the player has given to another.
        let is_free = |key: &KeyName| !self.keys.values().any(|bound| bound.contains(key));
        let defaults = || command.default_keys().iter().map(|&key| KeyName(key.into())).filter(is_free).collect();
        self.keys.get(&command).cloned().unwrap_or_else(defaults)
    }

    /// The key to name when telling the player of a command.
    pub fn key_for(&self, command: Command) -> String {
        self.keys_for(command).into_iter().next().map_or("no key".into(), |key| key.0)
    }

    pub fn command_for(&self, key: &KeyName) -> Option<Command> {
        Command::ALL.iter().copied().find(|&command| self.keys_for(command).contains(key))
    }

    /// Makes `key` the command's first key, and takes it from any other command.
    pub fn bind(&mut self, command: Command, key: KeyName) {
        if let Some(other) = self.command_for(&key) {
            let kept = self.keys_for(other).into_iter().filter(|kept| *kept != key).collect();
            self.keys.insert(other, kept);
        }
        let keys = std::iter::once(key).chain(self.keys_for(command)).take(4).collect();
        self.keys.insert(command, keys);
    }

    pub fn chord_for(&self, command: Command) -> Option<Chord> {
        let is_free = |chord: &Chord| !self.buttons.values().any(|bound| *bound == Some(*chord));
        match self.buttons.get(&command) {
            _ if !command.takes_a_button() => command.default_chord(),
            Some(bound) => bound.filter(|chord| *chord != Chord::MENU),
            None => command.default_chord().filter(is_free),
        }
    }

    /// Empty if it has no button.
    pub fn chord_name(&self, command: Command, lettering: Lettering) -> String {
        self.chord_for(command).map(|chord| chord.name(lettering)).unwrap_or_default()
    }

    pub fn command_for_chord(&self, chord: Chord) -> Option<Command> {
        Command::ALL.iter().copied().find(|&command| self.chord_for(command) == Some(chord))
    }

    /// Buttons are few, so the command that had this one gets the other's in exchange.
    pub fn bind_chord(&mut self, command: Command, chord: Chord) {
        if let Some(other) = self.command_for_chord(chord) {
            self.buttons.insert(other, self.chord_for(command));
        }
        self.buttons.insert(command, Some(chord));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_or_button_starts_with_two_meanings() {
        let settings = Settings::default();
        for &command in Command::ALL {
            assert!(settings.keys_for(command).iter().all(|key| settings.command_for(key) == Some(command)));
            assert!(settings.chord_for(command).is_none_or(|chord| settings.command_for_chord(chord) == Some(command)));
        }
    }

    #[test]
    fn commands_keep_their_stored_names() {
        assert_eq!(serde_json::to_string(&[Command::Shoot, Command::LevelUp]).unwrap(), r#"["Fire","Gift"]"#);
    }

    #[test]
    fn a_rebound_key_leaves_its_old_command_and_is_stored() {
        let mut settings = Settings::default();
        let key = KeyName("d".into());
        settings.bind(Command::East, key.clone());
        let stored: Settings = serde_json::from_str(&serde_json::to_string(&settings).unwrap()).unwrap();
        assert_eq!(stored.command_for(&key), Some(Command::East));
        assert_eq!(stored.keys_for(Command::Drop), []);
    }
}
