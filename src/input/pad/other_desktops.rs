//! Controllers on Windows and macOS, through gilrs. It has a thread of its own, to wake a sleeping window.

use super::report::{Connection, Control, Inbox, PadId};
use crate::play::{Button, Lettering};
use gilrs::{Axis, EventType, Gilrs};
use std::collections::BTreeMap;

pub fn listen(inbox: Inbox) {
    std::thread::spawn(move || {
        let Ok(mut gilrs) = Gilrs::new() else { return };
        let mut connections: BTreeMap<PadId, Connection> = BTreeMap::new();
        loop {
            let Some(event) = gilrs.next_event_blocking(None) else {
                // It gives nothing for an event that it has filtered out, and also if its own thread has gone.
                std::thread::sleep(std::time::Duration::from_millis(4));
                continue;
            };
            let pad = PadId(event.id.into());
            if event.event == EventType::Disconnected {
                connections.remove(&pad);
            } else if let Some((control, value)) = translate(event.event) {
                let vendor = gilrs.connected_gamepad(event.id).and_then(|gamepad| gamepad.vendor_id());
                let connect = || inbox.connect(pad, vendor.map(Lettering::of_usb_vendor).unwrap_or_default());
                connections.entry(pad).or_insert_with(connect).set(control, value);
            }
        }
    });
}

fn translate(event: EventType) -> Option<(Control, f32)> {
    Some(match event {
        EventType::ButtonChanged(changed, value, _) => (Control::Button(button(changed)?), value),
        EventType::AxisChanged(Axis::LeftStickX, value, _) => (Control::LeftX, value),
        EventType::AxisChanged(Axis::LeftStickY, value, _) => (Control::LeftY, -value),
        EventType::AxisChanged(Axis::RightStickX, value, _) => (Control::RightX, value),
        EventType::AxisChanged(Axis::RightStickY, value, _) => (Control::RightY, -value),
        _ => return None,
    })
}

fn button(button: gilrs::Button) -> Option<Button> {
    Some(match button {
        gilrs::Button::South => Button::South,
        gilrs::Button::East => Button::East,
        gilrs::Button::West => Button::West,
        gilrs::Button::North => Button::North,
        gilrs::Button::LeftTrigger => Button::LeftBumper,
        gilrs::Button::RightTrigger => Button::RightBumper,
        gilrs::Button::LeftTrigger2 => Button::LeftTrigger,
        gilrs::Button::RightTrigger2 => Button::RightTrigger,
        gilrs::Button::Select => Button::Select,
        gilrs::Button::Start => Button::Start,
        gilrs::Button::LeftThumb => Button::LeftStick,
        gilrs::Button::RightThumb => Button::RightStick,
        gilrs::Button::DPadUp => Button::Up,
        gilrs::Button::DPadDown => Button::Down,
        gilrs::Button::DPadLeft => Button::Left,
        gilrs::Button::DPadRight => Button::Right,
        _ => return None,
    })
}
