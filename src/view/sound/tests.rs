//! Measures what the mixer renders. With `--nocapture` it prints the figures.

use super::{
    ambience::{Heard, Surroundings},
    effects, listening,
    mixer::{CEILING, KNEE, Mixer},
    music::sounds_at,
    synth::{Frame, Note, RATE},
};
use crate::{
    content::{MusicDef, Occasion, Rgb},
    play::{SeenCache, UiState},
    script::testing::{run, staged},
    seen::{Cell, Cue, Direction, HeardNoise},
};
use ebur128::{EbuR128, Mode};
use std::sync::Arc;

fn render(mixer: &mut Mixer, seconds: f32) -> Vec<Frame> {
    let mut frames = vec![[0.0; 2]; (seconds * RATE as f32) as usize];
    for chunk in frames.chunks_mut(128) {
        mixer.fill(chunk);
    }
    frames
}

fn playing(piece: &Arc<MusicDef>, danger: f32) -> Mixer {
    let mut mixer = Mixer::default();
    mixer.background.music_volume = 1.0;
    mixer.background.band.follow(Some(piece), danger);
    mixer
}

fn surrounded(by: Surroundings) -> Vec<Frame> {
    let mut mixer = Mixer::default();
    mixer.background.ambient_volume = 1.0;
    mixer.background.surroundings = by;
    render(&mut mixer, 5.0)
}

/// In LUFS, and the true peak in decibels below full scale.
fn loudness(frames: &[Frame]) -> (f64, f64) {
    let mut meter = EbuR128::new(2, RATE, Mode::I | Mode::TRUE_PEAK).unwrap();
    meter.add_frames_f32(frames.as_flattened()).unwrap();
    (meter.loudness_global().unwrap(), 20.0 * meter.true_peak(0).unwrap().max(meter.true_peak(1).unwrap()).log10())
}

fn peak(frames: &[Frame]) -> f32 {
    frames.as_flattened().iter().fold(0.0, |most, sample| most.max(sample.abs()))
}

fn energy(samples: impl Iterator<Item = f32>) -> f32 {
    samples.map(|sample| sample * sample).sum()
}

/// A click is a jump: its fourth difference stands far above those just before it and just after.
fn clicks(frames: &[Frame]) -> usize {
    let bends: Vec<f32> =
        frames.windows(5).map(|s| s[0][0] - 4.0 * s[1][0] + 6.0 * s[2][0] - 4.0 * s[3][0] + s[4][0]).collect();
    let stands_out = |around: &&[f32]| {
        let usual = || energy(around[..32].iter().copied()).max(energy(around[41..].iter().copied())) / 32.0;
        around[36].abs() > 0.005 && around[36].powi(2) > 64.0 * usual()
    };
    bends.windows(73).filter(stands_out).count()
}

fn cues() -> Vec<Cue> {
    let at = Cell::default();
    let color = Rgb::WHITE;
    let mut cues = vec![Cue::Blow { from: at, to: at }, Cue::Bolt { from: at, to: at, color }, Cue::Died { at, color }];
    cues.extend([Cue::Blast { centre: at, cells: Vec::new(), color }, Cue::Healed { at, amount: 1 }, Cue::Missed(at)]);
    cues.extend([Cue::Door, Cue::Used, Cue::Traded, Cue::Cursed, Cue::NewLevel, Cue::Thunder, Cue::Arrived]);
    for either in [false, true] {
        cues.extend([
            Cue::Step { wet: either },
            Cue::ItemGained { special: either },
            Cue::Hurt { at, amount: 1, is_player: either },
        ]);
    }
    cues
}

#[test]
fn every_piece_is_about_as_loud_as_the_next_thickens_with_danger_and_neither_clips_nor_clicks() {
    let session = staged("");
    for piece in session.seen().art().music.iter() {
        let [calm, dire] = [0.0, 1.0].map(|danger| {
            let frames = render(&mut playing(piece, danger), 12.0);
            assert!(peak(&frames) < KNEE, "{} reaches the limiter", piece.id);
            assert_eq!(clicks(&frames), 0, "{}", piece.id);
            loudness(&frames)
        });
        println!("{}: {:.1} to {:.1} LUFS, peak {:.1} dB", piece.id, calm.0, dire.0, dire.1);
        assert!((-28.0..-20.0).contains(&calm.0) && dire.0 < -17.0, "{}: {calm:?} {dire:?}", piece.id);
        if !matches!(piece.occasion, Occasion::Opening | Occasion::Victory) {
            let voices =
                [0.0, 0.6, 1.0].map(|danger| piece.voices.iter().filter(|voice| sounds_at(voice, danger)).count());
            assert!(
                voices.is_sorted_by(|fewer, more| fewer < more) && dire.0 > calm.0 + 1.0,
                "{}: {voices:?}",
                piece.id
            );
        }
    }
}

#[test]
fn a_change_of_piece_or_volume_does_not_click_though_a_cut_would() {
    let session = staged("");
    let [calm, guardian] = [Occasion::Exploring, Occasion::Guardian]
        .map(|occasion| listening::piece_for(session.seen(), occasion).unwrap());
    let mut mixer = playing(calm, 0.0);
    let mut frames = render(&mut mixer, 2.0);
    let cut = [&frames[..40_000], &frames[50_001..]].concat();
    for (piece, volume) in [(Some(guardian), 1.0), (Some(guardian), 0.2), (Some(calm), 1.0), (None, 1.0)] {
        mixer.background.band.follow(piece, 0.0);
        mixer.background.music_volume = volume;
        frames.extend(render(&mut mixer, 1.5));
    }
    assert_eq!(clicks(&frames), 0);
    assert!(clicks(&cut) > 0);
    assert!(peak(&render(&mut mixer, 4.0)[3 * RATE as usize..]) < 0.0001, "it has died away");
}

#[test]
fn every_effect_starts_at_once_does_not_click_and_dies_away() {
    let session = staged("");
    let noises = session.seen().art().noises.iter().map(|def| HeardNoise {
        def: def.clone(),
        from: Direction::N,
        is_close: true,
    });
    let of_cues = cues().into_iter().map(|cue| (format!("{cue:?}"), effects::of_cue(&cue, 1.0)));
    for (name, notes) in of_cues.chain(noises.map(|noise| (noise.caption(), effects::of_noise(&noise)))) {
        let seconds = notes.iter().map(Note::seconds_left).fold(0.0, f32::max);
        let mut mixer = Mixer::default();
        let mut frames = render(&mut mixer, 0.01);
        mixer.play(notes);
        frames.extend(render(&mut mixer, seconds + 0.02));
        assert!(peak(&frames[..RATE as usize / 50]) > 0.0005, "{name} is late");
        assert!(peak(&frames) > 0.02 && clicks(&frames) == 0, "{name}: {} {}", peak(&frames), clicks(&frames));
        assert_eq!(peak(&render(&mut mixer, 0.1)), 0.0, "{name}");
    }
}

#[test]
fn everything_at_once_at_full_volume_stays_under_full_scale() {
    let session = staged("");
    let mut mixer = playing(listening::piece_for(session.seen(), Occasion::Finale).unwrap(), 1.0);
    let loudest = Heard { level: 1.0, ..Heard::default() };
    mixer.background.ambient_volume = 1.0;
    mixer.background.surroundings = Surroundings { rain: loudest, wind: loudest, water: loudest, fire: loudest };
    let mut frames = render(&mut mixer, 2.0);
    mixer.play(cues().iter().flat_map(|cue| effects::of_cue(cue, 1.0)).collect());
    frames.extend(render(&mut mixer, 3.0));
    println!("everything at once: {:.1?}", loudness(&frames));
    assert!((KNEE..CEILING).contains(&peak(&frames)) && loudness(&frames).1 < 0.0, "{:?}", loudness(&frames));
}

#[test]
fn fire_and_water_are_heard_by_distance_and_side() {
    let heard = |row: &str| {
        let session = staged(&format!("arena\n{row}\nend\ngive sunrod\nuse sunrod"));
        let frames = surrounded(listening::surroundings(session.seen()));
        [0, 1].map(|side| energy(frames.iter().map(|frame| frame[side])))
    };
    assert_eq!(heard(".......@......."), [0.0; 2]);
    for source in ['*', '~'] {
        let [left, right] = heard(&format!(".....{source}.@......."));
        let [far_left, far_right] = heard(&format!(".......@.....{source}."));
        assert!(
            left > 3.0 * right && far_right > 3.0 * far_left && left > 2.0 * far_right,
            "{source}: {left} {right} {far_left} {far_right}"
        );
    }
}

#[test]
fn a_roof_muffles_the_rain() {
    let mut session = staged("seed 7\nweather storm");
    let seen = session.seen();
    let outside = listening::surroundings(seen);
    let is_indoors = |cell: &Cell| {
        seen.is_roofed(*cell) == Some(true) && seen.terrain(*cell).is_some_and(|terrain| terrain.is("boards"))
    };
    let Cell { x, y } = seen.cells().filter(is_indoors).min_by_key(|cell| cell.distance_squared(seen.here())).unwrap();
    run(&mut session, &format!("goto {x} {y}"));
    let [outside, inside] = [outside, listening::surroundings(session.seen())].map(|all| {
        let frames = surrounded(Surroundings { rain: all.rain, ..Surroundings::default() });
        let whole = energy(frames.iter().map(|frame| frame[0]));
        (whole, energy(frames.windows(2).map(|pair| pair[1][0] - pair[0][0])) / whole)
    });
    assert!(inside.0 > 0.0 && inside.0 < outside.0 / 3.0 && inside.1 < outside.1 / 2.0, "{inside:?} {outside:?}");
}

#[test]
fn the_music_follows_the_place_and_the_danger() {
    const HALL: &str = "arena\n@.......\nend\ngive sunrod\nuse sunrod\nset hp 900\n";
    let cases = [
        ("seed 1".into(), "island", Some(0.0)),
        ("seed 1\ndepth 5".into(), "caves", None),
        ("seed 1\ngive ember".into(), "finale", None),
        (format!("{HALL}spawn rat 2 0\nwait 4"), "island", Some(0.6)),
        (format!("{HALL}spawn tide_mother 3 0 still"), "guardian", None),
    ];
    for (script, id, danger) in cases {
        let mut session = staged(&script);
        let cache = SeenCache::build(&mut session.game);
        let mut ui_state = UiState::default();
        ui_state.in_run = true;
        let piece = listening::piece_for(session.seen(), listening::occasion(&cache, &ui_state).unwrap());
        assert_eq!(piece.unwrap().id.as_str(), id);
        assert!(danger.is_none_or(|danger| danger == listening::danger(&cache)), "{script}");
    }
}
