//! Sound, made as it plays. Without a sound device the game is silent, and that is no error.

#[cfg(target_os = "linux")]
mod alsa;
mod synth;

use super::{ViewStep, hash_noise, in_run};
use crate::{
    play::{CueMessage, Settings, UiState},
    seen::{Cue, Session},
};
use bevy::prelude::*;
use std::sync::{Arc, Mutex};
use synth::{Mixer, Note, Wave};

#[derive(Resource, Default)]
struct AudioOutput(Arc<Mutex<Mixer>>);

pub(super) fn plugin(app: &mut App) {
    // A browser lets a page make sound only after the player has done something.
    app.init_resource::<AudioOutput>().add_systems(Update, (open_device.run_if(in_run), play).in_set(ViewStep::Show));
}

fn open_device(output: Res<AudioOutput>, mut is_open: Local<bool>, _: bevy::ecs::system::NonSendMarker) {
    if std::mem::replace(&mut *is_open, true) {
        return;
    }
    let mixer = output.0.clone();
    let fill = move |samples: &mut [f32]| _ = mixer.lock().map(|mut mixer| mixer.fill(samples));
    #[cfg(target_os = "linux")]
    std::thread::spawn(move || alsa::play(fill));
    #[cfg(not(target_os = "linux"))]
    {
        let format = tinyaudio::OutputDeviceParameters {
            sample_rate: synth::RATE as usize,
            channels_count: 1,
            channel_sample_count: 2048,
        };
        // It plays for as long as the game runs.
        std::mem::forget(tinyaudio::run_output_device(format, fill));
    }
}

fn play(
    (output, session, settings, ui_state): (Res<AudioOutput>, Res<Session>, Res<Settings>, Res<UiState>),
    time: Res<Time>,
    mut cues: MessageReader<CueMessage>,
) {
    let (Ok(mut mixer), seen) = (output.0.lock(), session.seen()) else { return };
    let under_sky =
        seen.here().square(3).filter(|&cell| seen.cell(cell).is_some_and(|cell| cell.outdoors)).count() as f32 / 49.0;
    let weather = settings.volume * settings.weather_volume * under_sky.sqrt() * f32::from(ui_state.in_run);
    mixer.volume = settings.volume;
    mixer.rain = weather * seen.sky().rain();
    mixer.wind = weather * seen.sky().wind_speed();
    let mut played = Vec::new();
    for CueMessage(cue) in cues.read() {
        // Many turns in one frame make each sound once.
        if !played.contains(&std::mem::discriminant(cue)) {
            played.push(std::mem::discriminant(cue));
            let pitch = 0.9 + 0.2 * hash_noise(time.elapsed().as_millis() as i32, 0);
            for note in notes(cue, pitch, settings.weather_volume) {
                mixer.play(note);
            }
        }
    }
}

/// `pitch` keeps repeated sounds from being all alike.
fn notes(cue: &Cue, pitch: f32, weather_volume: f32) -> Vec<Note> {
    let note =
        |wave, from: f32, to: f32, seconds, loudness| Note::new(wave, (from * pitch, to * pitch), seconds, loudness);
    let tune = |hertz: &[f32], gap: f32| {
        (0..)
            .zip(hertz)
            .map(|(step, &hertz)| Note::new(Wave::Bell, (hertz, hertz), gap * 4.0, 0.14).after(step as f32 * gap))
            .collect()
    };
    match cue {
        Cue::Step { wet: false } => vec![note(Wave::Noise, 700.0, 250.0, 0.06, 0.16)],
        Cue::Step { wet: true } => {
            vec![note(Wave::Noise, 1500.0, 3500.0, 0.16, 0.1), note(Wave::Sine, 400.0, 900.0, 0.07, 0.04)]
        }
        Cue::Blow { .. } | Cue::Thrown { .. } | Cue::Missed(_) => vec![note(Wave::Noise, 900.0, 3000.0, 0.09, 0.14)],
        Cue::Hurt { is_player: false, .. } => {
            vec![note(Wave::Sine, 190.0, 70.0, 0.12, 0.4), note(Wave::Noise, 2500.0, 500.0, 0.07, 0.3)]
        }
        Cue::Hurt { is_player: true, .. } => {
            vec![note(Wave::Buzz, 150.0, 60.0, 0.2, 0.25), note(Wave::Noise, 1200.0, 300.0, 0.1, 0.3)]
        }
        Cue::Bolt { .. } => vec![note(Wave::Buzz, 1100.0, 260.0, 0.18, 0.1)],
        Cue::Blast { .. } => vec![note(Wave::Noise, 1800.0, 120.0, 0.6, 0.7), note(Wave::Sine, 110.0, 40.0, 0.4, 0.4)],
        Cue::Died { .. } => vec![note(Wave::Buzz, 260.0, 45.0, 0.35, 0.14).after(0.06)],
        Cue::Door => {
            vec![note(Wave::Buzz, 95.0, 140.0, 0.14, 0.07), note(Wave::Noise, 500.0, 200.0, 0.08, 0.3).after(0.12)]
        }
        Cue::Used => vec![note(Wave::Noise, 2400.0, 900.0, 0.12, 0.12)],
        Cue::Talk { .. } => {
            vec![note(Wave::Bell, 330.0, 370.0, 0.1, 0.1), note(Wave::Bell, 290.0, 260.0, 0.12, 0.1).after(0.09)]
        }
        Cue::Healed { .. } => tune(&[523.0, 659.0, 784.0], 0.06),
        Cue::ItemGained { special: false } => tune(&[660.0, 880.0], 0.04),
        Cue::ItemGained { special: true } => tune(&[659.0, 831.0, 988.0, 1319.0], 0.08),
        Cue::Traded => tune(&[1568.0, 2093.0, 1760.0], 0.04),
        Cue::Cursed => tune(&[233.0, 220.0, 156.0], 0.18),
        Cue::NewLevel => tune(&[392.0, 523.0, 659.0, 784.0, 1047.0], 0.1),
        Cue::Arrived => tune(&[196.0, 147.0], 0.22),
        Cue::Thunder => vec![
            note(Wave::Noise, 2600.0, 300.0, 0.35, 0.5 * weather_volume),
            note(Wave::Noise, 240.0, 50.0, 3.0, 1.6 * weather_volume).after(0.15),
        ],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The loudest sample of the next second.
    fn peak(mixer: &mut Mixer) -> f32 {
        let mut samples = vec![0.0; synth::RATE as usize];
        mixer.fill(&mut samples);
        assert!(samples.iter().all(|sample| sample.abs() <= 1.0));
        samples.into_iter().map(f32::abs).fold(0.0, f32::max)
    }

    #[test]
    fn a_cue_is_heard_follows_the_volume_and_dies_away() {
        for cue in [Cue::Step { wet: false }, Cue::Thunder, Cue::ItemGained { special: true }, Cue::Door] {
            let [silent, loud] = [0.0, 1.0].map(|volume| {
                let mut mixer = Mixer::default();
                mixer.volume = volume;
                for note in notes(&cue, 1.0, 1.0) {
                    mixer.play(note);
                }
                [(); 5].map(|()| peak(&mut mixer))
            });
            assert_eq!(silent, [0.0; 5]);
            assert!(loud[0] > 0.02 && loud[4] == 0.0, "{cue:?}: {loud:?}");
        }
    }

    #[test]
    fn fouler_weather_is_louder() {
        let [calm, breezy, stormy] = [0.0, 0.3, 1.0].map(|foulness| {
            let mut mixer = Mixer::default();
            mixer.rain = foulness;
            mixer.wind = foulness;
            peak(&mut mixer)
        });
        assert!(calm == 0.0 && breezy > 0.0 && stormy > 2.0 * breezy, "{breezy} {stormy}");
    }
}
