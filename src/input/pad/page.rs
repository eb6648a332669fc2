//! Controllers in a browser, as `web/pads.js` finds them.

use super::report::{Connection, Control, Inbox, PadId};
use crate::{
    host,
    play::{Button, Lettering},
};
use std::collections::BTreeMap;
use wasm_bindgen::closure::Closure;

/// In the order of the Gamepad specification's standard layout.
const BUTTONS: [Button; 16] = [
    Button::South,
    Button::East,
    Button::West,
    Button::North,
    Button::LeftBumper,
    Button::RightBumper,
    Button::LeftTrigger,
    Button::RightTrigger,
    Button::Select,
    Button::Start,
    Button::LeftStick,
    Button::RightStick,
    Button::Up,
    Button::Down,
    Button::Left,
    Button::Right,
];
const AXES: [Control; 4] = [Control::LeftX, Control::LeftY, Control::RightX, Control::RightY];

pub fn listen(inbox: Inbox) {
    let mut connections: BTreeMap<PadId, Connection> = BTreeMap::new();
    let report = Closure::new(move |index: usize, vendor: u16, buttons: Vec<f32>, axes: Vec<f32>| {
        let pad = PadId(index);
        if buttons.is_empty() {
            connections.remove(&pad);
            return;
        }
        let connection = connections.entry(pad).or_insert_with(|| inbox.connect(pad, Lettering::of_usb_vendor(vendor)));
        let mut values: Vec<_> = BUTTONS.map(Control::Button).into_iter().zip(buttons).collect();
        // Of two that are pressed between looks, the shift must come first.
        values.sort_by_key(|(control, _)| *control != Control::Button(Button::SHIFT));
        for (control, value) in values.into_iter().chain(AXES.into_iter().zip(axes)) {
            connection.set(control, value);
        }
    });
    host::watch_pads(&report);
    report.forget();
}
