//! What a gesture means on the map, under the cursor and in each dialog.

use super::{state::Gesture, stepper::Step};
use crate::{
    input::keys::KeyPress,
    play::{Button, Chord, Command, Dialog, Intent, Pick, Play, Steer},
    seen::{Direction, SeenCreature, ShutterSetting},
};

const SCROLL_LINES: f32 = 3.0;

pub fn handle(gesture: Gesture, play: &mut Play) {
    play.note_input();
    play.ui_state.card = None;
    play.ui_state.pointer_has_cursor = false;
    match (play.ui_state.dialog().cloned(), gesture) {
        (Some(Dialog::Buttons(Some(command))), Gesture::Press(chord)) => {
            if chord != Chord::MENU {
                play.settings.bind_chord(command, chord);
            }
            play.ui_state.close();
        }
        (Some(Dialog::Keys(Some(_))), Gesture::Press(_)) => play.ui_state.close(),
        (Some(Dialog::Buttons(Some(_)) | Dialog::Keys(Some(_))), _) => {}
        (Some(Dialog::Scene(_)), Gesture::Press(_)) => KeyPress::named("Enter").in_screen(play),
        (Some(Dialog::Scene(_)), _) => {}
        (Some(_), Gesture::Aim(step)) => play.ui_state.scroll += SCROLL_LINES * step.way.offset().y as f32,
        (Some(dialog), _) if dialog.is_form() => in_form(gesture, play),
        (Some(dialog), _) => in_list(&dialog, gesture, play),
        (None, _) if play.autoplay.is_busy() => while_busy(gesture, play),
        (None, _) if play.ui_state.cursor.is_some() => under_cursor(gesture, play),
        (None, _) => on_map(gesture, play),
    }
}

fn on_map(gesture: Gesture, play: &mut Play) {
    let seen = play.session.seen();
    let intent = match gesture {
        Gesture::Press(chord) => play.settings.command_for_chord(chord).map(Intent::Command),
        Gesture::Move { step, shifted: true } if !is_diagonal(step.way) => None,
        // In a fight each step is asked for.
        Gesture::Move { step, .. } if step.is_repeat && seen.creatures().iter().any(SeenCreature::is_hunting) => None,
        Gesture::Move { step, .. } => {
            Command::ALL.iter().copied().find(|command| command.direction() == Some(step.way)).map(Intent::Command)
        }
        Gesture::Aim(Step { is_repeat: true, .. }) => None,
        Gesture::Aim(Step { way, .. }) => Some(Intent::SetShutter(ShutterSetting::Beam(seen.here() + way.offset()))),
    };
    if let Some(intent) = intent {
        play.handle_intent(intent);
    }
}

fn is_diagonal(way: Direction) -> bool {
    way.offset().x != 0 && way.offset().y != 0
}

fn while_busy(gesture: Gesture, play: &mut Play) {
    match gesture {
        Gesture::Press(Chord { button: Button::South, .. }) if play.autoplay.is_replaying() => {
            play.handle_intent(Intent::FinishReplay)
        }
        _ if gesture.is_repeat() => {}
        _ => play.handle_intent(Intent::Cancel),
    }
}

fn under_cursor(gesture: Gesture, play: &mut Play) {
    match gesture {
        Gesture::Move { step, .. } | Gesture::Aim(step) => play.move_cursor(step.way),
        Gesture::Press(chord) => match chord.button {
            Button::South | Button::RightTrigger => play.handle_intent(Intent::Confirm),
            Button::East | Button::Start => play.handle_intent(Intent::Cancel),
            Button::LeftBumper => play.next_target(-1),
            Button::RightBumper => play.next_target(1),
            _ => {}
        },
    }
}

/// A stick that is pushed up and a little aside still means up.
fn straightened(way: Direction) -> Direction {
    match way.offset().y {
        ..0 => Direction::N,
        0 => way,
        1.. => Direction::S,
    }
}

fn in_form(gesture: Gesture, play: &mut Play) {
    let steer = match gesture {
        Gesture::Move { step, .. } => Steer::Toward(straightened(step.way)),
        Gesture::Press(Chord { button: Button::South, .. }) => Steer::Press,
        Gesture::Press(Chord { button: Button::East, .. }) => Steer::Back,
        Gesture::Press(Chord { button: Button::LeftBumper, .. }) => Steer::Along(-1),
        Gesture::Press(Chord { button: Button::RightBumper, .. }) => Steer::Along(1),
        Gesture::Press(Chord::MENU) => return play.ui_state.submitted = true,
        _ => return,
    };
    // A form with no widget takes nothing else, and must still be left.
    if steer == Steer::Back {
        play.ui_state.steering.retain(|earlier| *earlier == Steer::Back);
    }
    play.ui_state.steering.push_back(steer);
}

/// Lists are worked as the arrows, Enter and Escape work them.
fn in_list(dialog: &Dialog, gesture: Gesture, play: &mut Play) {
    let press = match gesture {
        Gesture::Aim(_) => return,
        Gesture::Move { step, .. } => {
            let key = match straightened(step.way) {
                Direction::N => "Up",
                Direction::S => "Down",
                _ if !dialog.has_pages() => return,
                Direction::W => "Left",
                _ => "Right",
            };
            KeyPress::named(key).repeated(step.is_repeat)
        }
        Gesture::Press(chord) => match (chord.button, play.settings.command_for_chord(chord)) {
            (_, Some(command)) if chord.shifted && command.quick_slot().is_some() => KeyPress::of(command),
            (Button::South, _) if *dialog == Dialog::Pack => return offer_verbs(play),
            (Button::West, _) if *dialog == Dialog::Pack => KeyPress::named("Enter"),
            (Button::South, _) => KeyPress::named("Enter"),
            (Button::East | Button::Start, _) => KeyPress::named("Escape"),
            (Button::LeftBumper, _) if dialog.has_pages() => KeyPress::named("Left"),
            (Button::RightBumper, _) if dialog.has_pages() => KeyPress::named("Right"),
            (_, Some(command)) if *dialog == Dialog::Pack || command.quick_slot().is_some() => KeyPress::of(command),
            _ => return,
        },
    };
    press.in_screen(play);
}

fn offer_verbs(play: &mut Play) {
    let view = &play.ui_state.pack;
    let items = view.items(play.session.seen());
    if let Some(item) = view.item.filter(|item| items.contains(item)).or(items.first().copied()) {
        play.handle_intent(Intent::Open(Dialog::Pick(Pick::Verb(item))));
    }
}
