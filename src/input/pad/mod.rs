//! Controllers. Each system has a source that reports their changes, and all that follows is the same everywhere.

#[cfg(target_os = "linux")]
mod linux;
mod meaning;
#[cfg(not(any(target_os = "linux", target_arch = "wasm32")))]
mod other_desktops;
#[cfg(target_arch = "wasm32")]
mod page;
mod report;
mod state;
mod stepper;
#[cfg(test)]
mod tests;

#[cfg(target_os = "linux")]
use linux::listen;
#[cfg(not(any(target_os = "linux", target_arch = "wasm32")))]
use other_desktops::listen;
#[cfg(target_arch = "wasm32")]
use page::listen;

use crate::{
    play::{Device, Dialog, FrameStep, Play, Settings, files},
    seen::Tone,
};
use bevy::{platform::time::Instant, prelude::*, window::PrimaryWindow};
use report::{Change, Inbox, PadId, Report};
use state::{Gesture, PadState};
use std::{collections::BTreeMap, mem::Discriminant, time::Duration};

/// Steam and some drivers show one controller twice. So another takes over only when the one in use has been still.
const HANDOVER: Duration = Duration::from_millis(500);

pub fn plugin(app: &mut App) {
    let inbox = Inbox::waking(files::waker(app));
    listen(inbox.clone());
    let read = move |mut play: Play, window: Single<&Window, With<PrimaryWindow>>, mut pads: Local<Pads>| {
        // A desktop's controllers are heard whichever window is in front. A browser sees to that itself.
        let is_in_front = window.focused || cfg!(target_arch = "wasm32");
        pads.follow(inbox.take(), Instant::now(), is_in_front, &mut play);
    };
    app.add_systems(Update, read.in_set(FrameStep::Input));
}

#[derive(Default)]
struct Pads {
    connected: BTreeMap<PadId, PadState>,
    /// With the time of its last gesture.
    in_use: Option<(PadId, Instant)>,
    last_dialog: Option<Discriminant<Dialog>>,
}

impl Pads {
    fn follow(&mut self, reports: Vec<Report>, now: Instant, is_in_front: bool, play: &mut Play) {
        let mut gestures = Vec::new();
        for Report { pad, at, change } in reports {
            match change {
                Change::Connected(lettering) => _ = self.connected.insert(pad, PadState::new(lettering)),
                Change::Disconnected => self.disconnect(pad, play),
                Change::Moved(control, value) => {
                    let made = self.connected.get_mut(&pad).map(|state| state.follow(control, value, at));
                    gestures.extend(made.into_iter().flatten().map(|gesture| (pad, at, gesture)));
                }
            }
        }
        for (pad, at, gesture) in gestures.into_iter().filter(|_| is_in_front) {
            self.carry_out(pad, at, gesture, play);
        }
        self.stop_repeats_on_a_new_screen(play);
        let mut held = Vec::new();
        for (&pad, state) in &mut self.connected {
            held.extend(state.due(now).into_iter().map(|gesture| (pad, gesture)));
            if state.has_more_due() && is_in_front {
                play.request_redraw();
            }
        }
        for (pad, gesture) in held.into_iter().filter(|_| is_in_front) {
            self.carry_out(pad, now, gesture, play);
        }
    }

    fn carry_out(&mut self, pad: PadId, at: Instant, gesture: Gesture, play: &mut Play) {
        let has_turn = self.in_use.is_none_or(|(other, last)| {
            other == pad || (!gesture.is_repeat() && at.saturating_duration_since(last) > HANDOVER)
        });
        let Some(state) = self.connected.get(&pad).filter(|_| has_turn) else { return };
        self.in_use = Some((pad, at));
        play.ui_state.device = Device::Pad(state.lettering);
        enlarge_once(play);
        meaning::handle(gesture, play);
    }

    /// A walk that ends in a question must not go on to pick its answer.
    fn stop_repeats_on_a_new_screen(&mut self, play: &Play) {
        let dialog = play.ui_state.dialog().map(std::mem::discriminant);
        if std::mem::replace(&mut self.last_dialog, dialog) != dialog {
            self.connected.values_mut().for_each(PadState::stop_repeats);
        }
    }

    fn disconnect(&mut self, pad: PadId, play: &mut Play) {
        self.connected.remove(&pad);
        if self.in_use.take_if(|(other, _)| *other == pad).is_some() && play.ui_state.device.lettering().is_some() {
            play.ui_state.device = Device::Keyboard;
            play.ui_state.notify(Tone::Warning, "The controller is disconnected.");
            play.stop_task();
        }
    }
}

/// A controller means a handheld or a sofa.
fn enlarge_once(play: &mut Play) {
    if !std::mem::replace(&mut play.settings.has_used_controller, true) && play.settings.scale == 1.0 {
        play.settings.scale = Settings::CONTROLLER_SCALE;
        play.ui_state.notify(Tone::Plain, "The interface is larger, to suit a controller. Settings has its scale.");
    }
}
