//! Sound in the page, whose one thread also draws. The background is worked out well ahead, so that a slow frame
//! leaves no gap, and each effect is worked out whole and started at once. The other side is `web/sound.js`.

use super::{
    mixer::{Background, limited},
    synth::{Note, RATE},
};
use crate::host;
use std::sync::{Arc, Mutex};
use wasm_bindgen::closure::Closure;

/// The limiter's curve is given for samples up to this many times full.
const CURVE_SPAN: f32 = 4.0;

#[derive(Default)]
pub struct Output(Arc<Mutex<Background>>);

impl Output {
    pub fn open(&self) {
        let background = self.0.clone();
        let next = Closure::<dyn Fn(usize) -> Vec<f32>>::new(move |count: usize| {
            let mut frames = vec![[0.0; 2]; count];
            _ = background.try_lock().map(|mut background| background.fill(&mut frames));
            frames.into_flattened()
        });
        let curve: Vec<f32> = (-1024i16..=1024).map(|step| limited(f32::from(step) / 1024.0 * CURVE_SPAN)).collect();
        host::open_sound(RATE, &curve, CURVE_SPAN, &next);
        next.forget();
    }

    pub fn play(&self, notes: Vec<Note>) {
        let seconds = notes.iter().map(Note::seconds_left).fold(0.0, f32::max);
        let mut frames = vec![[0.0; 2]; (seconds * RATE as f32) as usize + 1];
        for mut note in notes {
            note.add_to(&mut frames);
        }
        host::play_sound(frames.as_flattened());
    }

    pub fn adjust(&self, change: impl FnOnce(&mut Background)) {
        _ = self.0.lock().map(|mut background| change(&mut background));
    }
}
