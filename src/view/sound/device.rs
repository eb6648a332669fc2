//! The desktop's sound device, which asks for a few milliseconds at a time on a thread of its own.

use super::{
    mixer::{Background, Mixer},
    synth::{Frame, Note},
};
use std::sync::{Arc, Mutex};

#[derive(Default)]
pub struct Output(Arc<Mutex<Mixer>>);

impl Output {
    pub fn open(&self) {
        let mixer = self.0.clone();
        let fill = move |frames: &mut [Frame]| _ = mixer.lock().map(|mut mixer| mixer.fill(frames));
        #[cfg(target_os = "linux")]
        std::thread::spawn(move || super::alsa::play(fill));
        #[cfg(all(not(target_os = "linux"), not(feature = "tinyaudio")))]
        drop(fill);
        #[cfg(all(not(target_os = "linux"), feature = "tinyaudio"))]
        {
            // On Windows it holds up to three buffers, counting the one that is filled ahead: 36 ms.
            let format = tinyaudio::OutputDeviceParameters {
                sample_rate: super::synth::RATE as usize,
                channels_count: 2,
                channel_sample_count: 384,
            };
            // It plays for as long as the game runs.
            std::mem::forget(tinyaudio::run_output_device(format, move |samples| fill(samples.as_chunks_mut().0)));
        }
    }

    pub fn play(&self, notes: Vec<Note>) {
        _ = self.0.lock().map(|mut mixer| mixer.play(notes));
    }

    pub fn adjust(&self, change: impl FnOnce(&mut Background)) {
        _ = self.0.lock().map(|mut mixer| change(&mut mixer.background));
    }
}
