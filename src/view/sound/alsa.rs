//! Plays through ALSA, opened at run time so that building needs no sound headers.

use super::synth::{Frame, RATE};
use libloading::Library;
use std::{
    ffi::{c_char, c_int, c_long, c_uint, c_ulong, c_void},
    time::{Duration, Instant},
};

const PLAYBACK: c_int = 0;
const FLOAT_LITTLE_ENDIAN: c_int = 14;
const INTERLEAVED: c_int = 3;
/// All that the device holds. A sound waits behind that, and behind one chunk.
const LATENCY_MICROSECONDS: c_uint = 28_000;
const CHUNK_FRAMES: usize = 128;

type Device = *mut c_void;

/// Keeps ALSA from printing a page of complaints on a machine with no sound card.
extern "C" fn ignore_error() {}

/// Returns when there is no library or no device, or the device has gone.
pub fn play(mut fill: impl FnMut(&mut [Frame])) -> Option<()> {
    // SAFETY: the signatures are those of ALSA's stable C interface, `device` is used only once it has been opened,
    // and `samples` outlives each call that reads it. The handler ignores its arguments, which the C convention allows.
    unsafe {
        let alsa = Library::new("libasound.so.2").ok()?;
        let silence = alsa.get::<unsafe extern "C" fn(extern "C" fn()) -> c_int>(b"snd_lib_error_set_handler").ok()?;
        let open = alsa
            .get::<unsafe extern "C" fn(*mut Device, *const c_char, c_int, c_int) -> c_int>(b"snd_pcm_open")
            .ok()?;
        let set_up = alsa
            .get::<unsafe extern "C" fn(Device, c_int, c_int, c_uint, c_uint, c_int, c_uint) -> c_int>(
                b"snd_pcm_set_params",
            )
            .ok()?;
        let write =
            alsa.get::<unsafe extern "C" fn(Device, *const Frame, c_ulong) -> c_long>(b"snd_pcm_writei").ok()?;
        let recover = alsa.get::<unsafe extern "C" fn(Device, c_int, c_int) -> c_int>(b"snd_pcm_recover").ok()?;
        let close = alsa.get::<unsafe extern "C" fn(Device) -> c_int>(b"snd_pcm_close").ok()?;

        silence(ignore_error);
        let mut device = std::ptr::null_mut();
        (open(&mut device, c"default".as_ptr(), PLAYBACK, 0) >= 0).then_some(())?;
        let mut samples = [[0.0; 2]; CHUNK_FRAMES];
        let mut is_working = set_up(device, FLOAT_LITTLE_ENDIAN, INTERLEAVED, 2, RATE, 1, LATENCY_MICROSECONDS) >= 0;
        let chunk = Duration::from_secs(CHUNK_FRAMES as u64) / RATE;
        while is_working {
            let began = Instant::now();
            fill(&mut samples);
            let written = write(device, samples.as_ptr(), samples.len() as c_ulong);
            is_working = written >= 0 || recover(device, written as c_int, 1) >= 0;
            // A device that swallows samples at once would otherwise take a whole core.
            std::thread::sleep((chunk / 2).saturating_sub(began.elapsed()));
        }
        close(device);
        None
    }
}
