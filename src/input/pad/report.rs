//! What a source tells the game of a controller.

use crate::play::{Button, Lettering};
use bevy::platform::time::Instant;
use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

/// A stick at rest trembles, which must not keep a sleeping window awake.
const TREMBLE: f32 = 0.15;
const STEPS_OF_TRAVEL: f32 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PadId(pub usize);

/// A button goes from 0 to 1. An axis goes from −1 to 1, rightwards and downwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    Button(Button),
    LeftX,
    LeftY,
    RightX,
    RightY,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Connected(Lettering),
    Moved(Control, f32),
    Disconnected,
}

/// It has a time of its own, so that a slow frame does not change what a gesture means.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub pad: PadId,
    pub at: Instant,
    pub change: Change,
}

#[derive(Clone)]
pub struct Inbox {
    reports: Arc<Mutex<Vec<Report>>>,
    wake: Arc<dyn Fn() + Send + Sync>,
}

impl Inbox {
    pub fn waking(wake: impl Fn() + Send + Sync + 'static) -> Inbox {
        Inbox { reports: Arc::default(), wake: Arc::new(wake) }
    }

    pub fn take(&self) -> Vec<Report> {
        self.reports.lock().map(|mut reports| std::mem::take(&mut *reports)).unwrap_or_default()
    }

    pub fn connect(&self, pad: PadId, lettering: Lettering) -> Connection {
        let connection = Connection { inbox: self.clone(), pad, values: BTreeMap::new() };
        connection.send(Change::Connected(lettering));
        connection
    }
}

/// One controller, which is disconnected when this is dropped.
pub struct Connection {
    inbox: Inbox,
    pad: PadId,
    values: BTreeMap<Control, f32>,
}

impl Connection {
    pub fn set(&mut self, control: Control, value: f32) {
        let value = if value.abs() > TREMBLE { (value * STEPS_OF_TRAVEL).round() / STEPS_OF_TRAVEL } else { 0.0 };
        if self.values.insert(control, value).unwrap_or(0.0) != value {
            self.send(Change::Moved(control, value.clamp(-1.0, 1.0)));
        }
    }

    fn send(&self, change: Change) {
        let report = Report { pad: self.pad, at: Instant::now(), change };
        _ = self.inbox.reports.lock().map(|mut reports| reports.push(report));
        (self.inbox.wake)();
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.send(Change::Disconnected);
    }
}
