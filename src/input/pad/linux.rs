//! Controllers on Linux, read from the kernel's event devices.

use super::report::{Connection, Control, Inbox, PadId};
use crate::play::{Button, Lettering};
use evdev::{AbsoluteAxisCode as Axis, Device, EventSummary, KeyCode};
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    ops::RangeInclusive,
    os::unix::fs::MetadataExt,
    path::PathBuf,
    thread::{self, JoinHandle},
    time::Duration,
};

const SEARCH_EVERY: Duration = Duration::from_secs(1);

pub fn listen(inbox: Inbox) {
    thread::spawn(move || {
        let mut tried = BTreeSet::new();
        let mut readers: BTreeMap<PathBuf, JoinHandle<()>> = BTreeMap::new();
        let mut ids = (0..).map(PadId);
        loop {
            readers.retain(|_, reader| !reader.is_finished());
            let present = devices();
            for (path, _) in present.difference(&tried) {
                if !readers.contains_key(path)
                    && let Some(device) = Device::open(path).ok().filter(is_controller)
                    && let Some(id) = ids.next()
                {
                    let connection = inbox.connect(id, Lettering::of_usb_vendor(device.input_id().vendor()));
                    readers.insert(path.clone(), thread::spawn(move || read(device, connection)));
                }
            }
            tried = present;
            thread::sleep(SEARCH_EVERY);
        }
    });
}

/// Each with the time that its permissions last changed, since they are granted a moment after it appears.
fn devices() -> BTreeSet<(PathBuf, (i64, i64))> {
    let entries = fs::read_dir("/dev/input").into_iter().flatten().flatten();
    let events = entries.filter(|entry| entry.file_name().as_encoded_bytes().starts_with(b"event"));
    events.filter_map(|entry| entry.metadata().ok().map(|it| (entry.path(), (it.ctime(), it.ctime_nsec())))).collect()
}

fn is_controller(device: &Device) -> bool {
    device.supported_keys().is_some_and(|keys| keys.contains(KeyCode::BTN_SOUTH))
}

/// Until it is unplugged.
fn read(mut device: Device, mut connection: Connection) {
    let axes = device.get_absinfo().into_iter().flatten();
    let layout = Layout {
        lettering: Lettering::of_usb_vendor(device.input_id().vendor()),
        has_cross_buttons: device.supported_keys().is_some_and(|keys| keys.contains(KeyCode::BTN_DPAD_UP)),
        ranges: axes.map(|(axis, info)| (axis.0, info.minimum()..=info.maximum())).collect(),
    };
    loop {
        match device.fetch_events() {
            Ok(events) => {
                for (control, value) in events.flat_map(|event| layout.translate(event.destructure())) {
                    connection.set(control, value);
                }
            }
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Err(_) => return,
        }
    }
}

/// Drivers keep to the kernel's gamepad specification, but for the differences that are noted here.
struct Layout {
    lettering: Lettering,
    has_cross_buttons: bool,
    /// By the axis's code.
    ranges: BTreeMap<u16, RangeInclusive<i32>>,
}

impl Layout {
    fn translate(&self, event: EventSummary) -> Vec<(Control, f32)> {
        match event {
            EventSummary::Key(_, key, value) => {
                Vec::from_iter(self.button(key).map(|button| (Control::Button(button), f32::from(value != 0))))
            }
            EventSummary::AbsoluteAxis(_, axis, value) => self.axis(axis, value),
            _ => Vec::new(),
        }
    }

    fn button(&self, key: KeyCode) -> Option<Button> {
        // `BTN_NORTH` is also `BTN_X`, and the drivers of controllers with an X on the left mean that.
        let goes_by_letter = self.lettering == Lettering::Xbox;
        Some(match key {
            KeyCode::BTN_SOUTH => Button::South,
            KeyCode::BTN_EAST => Button::East,
            KeyCode::BTN_NORTH if goes_by_letter => Button::West,
            KeyCode::BTN_WEST if goes_by_letter => Button::North,
            KeyCode::BTN_NORTH => Button::North,
            KeyCode::BTN_WEST => Button::West,
            KeyCode::BTN_TL => Button::LeftBumper,
            KeyCode::BTN_TR => Button::RightBumper,
            KeyCode::BTN_TL2 if !self.has_trigger_axes() => Button::LeftTrigger,
            KeyCode::BTN_TR2 if !self.has_trigger_axes() => Button::RightTrigger,
            KeyCode::BTN_SELECT | KeyCode::KEY_BACK => Button::Select,
            KeyCode::BTN_START => Button::Start,
            KeyCode::BTN_THUMBL => Button::LeftStick,
            KeyCode::BTN_THUMBR => Button::RightStick,
            KeyCode::BTN_DPAD_UP => Button::Up,
            KeyCode::BTN_DPAD_DOWN => Button::Down,
            KeyCode::BTN_DPAD_LEFT => Button::Left,
            KeyCode::BTN_DPAD_RIGHT => Button::Right,
            _ => return None,
        })
    }

    fn has(&self, axis: Axis) -> bool {
        self.ranges.contains_key(&axis.0)
    }

    /// Some report a trigger as a button too, which would count as a second press.
    fn has_trigger_axes(&self) -> bool {
        self.has(Axis::ABS_BRAKE) || (self.has(Axis::ABS_Z) && self.has(Axis::ABS_RX))
    }

    fn axis(&self, axis: Axis, value: i32) -> Vec<(Control, f32)> {
        let Some(range) = self.ranges.get(&axis.0).filter(|range| range.start() < range.end()) else {
            return Vec::new();
        };
        let share = (value as f32 - *range.start() as f32) / (*range.end() as f32 - *range.start() as f32);
        let centred = share * 2.0 - 1.0;
        let halves =
            |less, more| vec![(Control::Button(less), (-centred).max(0.0)), (Control::Button(more), centred.max(0.0))];
        // Over Bluetooth many have the right stick on Z and RZ, and their triggers on the pedals.
        let has_stick_on_z = !self.has(Axis::ABS_RX);
        vec![match axis {
            Axis::ABS_X => (Control::LeftX, centred),
            Axis::ABS_Y => (Control::LeftY, centred),
            Axis::ABS_RX => (Control::RightX, centred),
            Axis::ABS_RY => (Control::RightY, centred),
            Axis::ABS_Z if has_stick_on_z => (Control::RightX, centred),
            Axis::ABS_RZ if has_stick_on_z => (Control::RightY, centred),
            Axis::ABS_Z | Axis::ABS_BRAKE => (Control::Button(Button::LeftTrigger), share),
            Axis::ABS_RZ | Axis::ABS_GAS => (Control::Button(Button::RightTrigger), share),
            // Beside a cross of buttons, as on a Steam Deck, the hat is a touch pad.
            Axis::ABS_HAT0X if !self.has_cross_buttons => return halves(Button::Left, Button::Right),
            Axis::ABS_HAT0Y if !self.has_cross_buttons => return halves(Button::Up, Button::Down),
            _ => return Vec::new(),
        }]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layout(lettering: Lettering, axes: &[(Axis, RangeInclusive<i32>)]) -> Layout {
        let ranges = axes.iter().map(|(axis, range)| (axis.0, range.clone())).collect();
        Layout { lettering, has_cross_buttons: false, ranges }
    }

    #[test]
    fn the_left_button_of_the_four_is_west_whoever_made_it() {
        assert_eq!(layout(Lettering::Xbox, &[]).button(KeyCode::BTN_NORTH), Some(Button::West));
        assert_eq!(layout(Lettering::PlayStation, &[]).button(KeyCode::BTN_WEST), Some(Button::West));
    }

    #[test]
    fn z_is_a_trigger_by_wire_and_a_stick_by_bluetooth() {
        let wired = layout(Lettering::Xbox, &[(Axis::ABS_RX, -32768..=32767), (Axis::ABS_Z, 0..=255)]);
        assert_eq!(wired.axis(Axis::ABS_Z, 0), [(Control::Button(Button::LeftTrigger), 0.0)]);
        assert_eq!(wired.axis(Axis::ABS_RX, -32768), [(Control::RightX, -1.0)]);
        assert_eq!(wired.button(KeyCode::BTN_TL2), None);
        let wireless = layout(Lettering::Xbox, &[(Axis::ABS_Z, 0..=65535), (Axis::ABS_BRAKE, 0..=1023)]);
        assert_eq!(wireless.axis(Axis::ABS_Z, 0), [(Control::RightX, -1.0)]);
        assert_eq!(wireless.axis(Axis::ABS_BRAKE, 1023), [(Control::Button(Button::LeftTrigger), 1.0)]);
    }

    #[test]
    fn a_hat_is_the_cross_and_an_axis_with_no_travel_is_nothing() {
        let pad = layout(Lettering::Xbox, &[(Axis::ABS_HAT0Y, -1..=1), (Axis::ABS_X, 0..=0)]);
        let [up, down] = [Button::Up, Button::Down].map(Control::Button);
        assert_eq!(pad.axis(Axis::ABS_HAT0Y, -1), [(up, 1.0), (down, 0.0)]);
        assert_eq!(pad.axis(Axis::ABS_HAT0Y, 0), [(up, 0.0), (down, 0.0)]);
        assert_eq!(pad.axis(Axis::ABS_X, 0), []);
    }
}
