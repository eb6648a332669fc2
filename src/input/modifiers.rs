//! Pairs each key with the modifiers that were held at that instant, for the game and for egui alike.
//!
//! bevy_egui keeps one state a frame, from the keys' own events. That loses a Ctrl that comes and goes within a frame,
//! and leaves Alt held for good when its release is reported as another key's, as Alt+Shift does on X11.

use bevy::{
    input::keyboard::{Key, KeyboardInput},
    prelude::*,
    window::PrimaryWindow,
    winit::{RawWinitWindowEvent, converters::convert_keyboard_input},
};
use bevy_egui::{EguiInputSet, egui, input::ModifierKeysState};
use winit::{event::WindowEvent, keyboard::ModifiersState};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Modifiers {
    pub shift: bool,
    control: bool,
    alt: bool,
    system: bool,
}

impl Modifiers {
    fn follow_key(&mut self, key: &Key, is_down: bool) {
        match key {
            Key::Shift => self.shift = is_down,
            Key::Control => self.control = is_down,
            Key::Alt => self.alt = is_down,
            Key::Super | Key::Meta => self.system = is_down,
            // Browsers on Windows send a Ctrl before it, which nobody pressed.
            Key::AltGraph => self.control = false,
            _ => {}
        }
    }

    /// The system's own word, which sets right whatever the keys have left wrong.
    fn reported(state: ModifiersState) -> Modifiers {
        Modifiers {
            shift: state.shift_key(),
            control: state.control_key(),
            alt: state.alt_key(),
            system: state.super_key(),
        }
    }

    /// Whether the key is part of a shortcut, and not itself.
    pub fn is_shortcut(self, key: &Key) -> bool {
        let is_symbol = matches!(key, Key::Character(text) if !text.chars().all(|c| c.is_ascii_alphanumeric()));
        let is_ascii = matches!(key, Key::Character(text) if text.is_ascii());
        match (self.control, self.alt) {
            _ if self.system => true,
            // Together they are AltGr on Windows.
            (true, true) => !is_symbol,
            // Option on a Mac, where many layouts need it for `\` and `[`.
            (false, true) => !(is_symbol && is_ascii),
            (control, false) => control,
        }
    }

    pub fn allow_typing(self, key: &Key) -> bool {
        !self.is_shortcut(key) || (self.alt && !self.control && !self.system)
    }

    /// `state` knows whether this is a Mac, which a page can tell only as it runs.
    pub fn for_egui(self, mut state: ModifierKeysState) -> egui::Modifiers {
        self.copy_to(&mut state);
        state.to_egui_modifiers()
    }

    fn copy_to(self, state: &mut ModifierKeysState) {
        let is_alt_graph = self.control && self.alt;
        state.shift = self.shift;
        state.ctrl = self.control && !is_alt_graph;
        state.alt = self.alt && !is_alt_graph;
        state.win = self.system;
    }
}

/// This frame's keys, in order.
#[derive(Resource, Default)]
pub struct KeyStrokes(pub Vec<(KeyboardInput, Modifiers)>);

pub fn plugin(app: &mut App) {
    app.init_resource::<KeyStrokes>();
    app.add_systems(PreUpdate, read_strokes.after(EguiInputSet::InitReading).before(EguiInputSet::FocusContext));
}

fn read_strokes(
    mut events: MessageReader<RawWinitWindowEvent>,
    window: Query<Entity, With<PrimaryWindow>>,
    mut strokes: ResMut<KeyStrokes>,
    mut egui_state: ResMut<ModifierKeysState>,
    mut held: Local<Modifiers>,
) {
    strokes.0.clear();
    let Ok(window) = window.single() else { return };
    for RawWinitWindowEvent { event, .. } in events.read() {
        match event {
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                let input = convert_keyboard_input(event, window);
                held.follow_key(&input.logical_key, input.state.is_pressed());
                strokes.0.push((input, *held));
            }
            WindowEvent::ModifiersChanged(modifiers) => *held = Modifiers::reported(modifiers.state()),
            WindowEvent::Focused(false) => *held = Modifiers::default(),
            _ => {}
        }
    }
    held.copy_to(&mut egui_state);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(presses: &[Key]) -> Modifiers {
        let mut held = Modifiers::default();
        for key in presses {
            held.follow_key(key, true);
        }
        held
    }

    fn typed(text: &str) -> Key {
        Key::Character(text.into())
    }

    #[test]
    fn alt_graph_types_however_it_is_reported() {
        let as_flags = Modifiers::reported(ModifiersState::CONTROL | ModifiersState::ALT);
        for held in [after(&[Key::AltGraph]), after(&[Key::Control, Key::AltGraph]), as_flags] {
            for symbol in ["\\", "[", "ą"].map(typed) {
                assert!(!held.is_shortcut(&symbol) && held.allow_typing(&symbol), "{held:?} {symbol:?}");
            }
            assert!(!held.for_egui(ModifierKeysState::default()).command, "{held:?}");
        }
    }

    #[test]
    fn shortcuts_are_neither_commands_nor_text() {
        for held in [after(&[Key::Control]), after(&[Key::Super]), after(&[Key::Control, Key::Alt])] {
            assert!(held.is_shortcut(&typed("s")) && !held.allow_typing(&typed("s")), "{held:?}");
        }
        assert!(after(&[Key::Alt]).is_shortcut(&Key::ArrowLeft));
    }

    #[test]
    fn option_gives_signs_and_letters_on_a_mac() {
        let held = after(&[Key::Alt]);
        assert!(!held.is_shortcut(&typed("\\")));
        assert!(held.is_shortcut(&typed("∂")) && held.allow_typing(&typed("∂")));
    }
}
