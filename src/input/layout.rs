//! Names a key by what is printed on it or, where that is not Latin, by its place on a QWERTY board.

use crate::play::KeyName;
use bevy::input::keyboard::{Key, KeyCode};

pub fn key_name(key: &Key, code: KeyCode, shift: bool) -> Option<KeyName> {
    let place = format!("{code:?}");
    let after = |prefix| place.strip_prefix(prefix).filter(|rest| rest.len() == 1);
    if let Some(digit) = after("Numpad") {
        return Some(KeyName(format!("Num{digit}")));
    }
    Some(KeyName(match key {
        // Caps Lock must not turn every command into another.
        Key::Character(text) if text.chars().all(|c| c.is_ascii_alphabetic()) => cased(text, shift),
        // On AZERTY the digits are printed on the top row but need Shift, and the signs beneath them are free.
        Key::Character(text) if !shift && after("Digit").is_some() && text != "-" => after("Digit")?.into(),
        Key::Character(text) if text.is_ascii() => text.to_string(),
        Key::Character(_) => {
            after("Key").map(|letter| cased(letter, shift)).or_else(|| symbol(code, shift).map(Into::into))?
        }
        Key::Shift
        | Key::Control
        | Key::Alt
        | Key::AltGraph
        | Key::Super
        | Key::Meta
        | Key::CapsLock
        | Key::NumLock => return None,
        Key::Dead(_) | Key::Unidentified(_) => return None,
        named => format!("{named:?}").trim_start_matches("Arrow").into(),
    }))
}

fn cased(letter: &str, shift: bool) -> String {
    if shift { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() }
}

fn symbol(code: KeyCode, shift: bool) -> Option<&'static str> {
    let pair = match code {
        KeyCode::Comma => [",", "<"],
        KeyCode::Period => [".", ">"],
        KeyCode::Semicolon => [";", ":"],
        KeyCode::Quote => ["'", "\""],
        KeyCode::BracketLeft => ["[", "{"],
        KeyCode::BracketRight => ["]", "}"],
        KeyCode::Backquote => ["`", "~"],
        _ => return None,
    };
    Some(pair[usize::from(shift)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(printed: &str, code: KeyCode, shift: bool) -> String {
        key_name(&Key::Character(printed.into()), code, shift).unwrap().0
    }

    #[test]
    fn azerty_follows_the_printed_letter() {
        assert_eq!(name("a", KeyCode::KeyQ, false), "a");
        assert_eq!(name("?", KeyCode::KeyM, true), "?");
        assert_eq!(name("é", KeyCode::Digit2, false), "2");
    }

    #[test]
    fn cyrillic_falls_back_on_the_place() {
        assert_eq!(name("п", KeyCode::KeyG, false), "g");
        assert_eq!(name("В", KeyCode::KeyD, true), "D");
        assert_eq!(name("Ю", KeyCode::Period, true), ">");
    }

    #[test]
    fn the_numpad_and_letters_ignore_the_locks() {
        assert_eq!(name("8", KeyCode::Numpad8, false), "Num8");
        assert_eq!(key_name(&Key::ArrowUp, KeyCode::Numpad8, false).unwrap().0, "Num8");
        assert_eq!(name("G", KeyCode::KeyG, false), "g");
    }
}
