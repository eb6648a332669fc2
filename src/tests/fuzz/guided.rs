//! Hands one reader to libFuzzer, which keeps the inputs that reach new code. `.ci/fuzz` builds and runs this.

use super::{Panic, Reader, catching, reader};
use crate::{model::Rng, seen::Seed};
use std::{
    collections::BTreeSet,
    env,
    ffi::{CString, c_char, c_int, c_uint},
    fs,
    path::PathBuf,
    slice,
    sync::{LazyLock, Mutex},
    thread,
    time::{Duration, Instant},
};

/// The slowest sound case takes a few seconds.
const PATIENCE: Duration = Duration::from_secs(30);

static READER: LazyLock<Reader> = LazyLock::new(|| reader(&env::var("FUZZ_READER").expect("a reader")));
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| env::var("FUZZ_FOLDER").expect("a folder").into());
static CASE_BEGAN: Mutex<Option<Instant>> = Mutex::new(None);
static PLACES_OF_PANIC: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

unsafe extern "C" {
    fn LLVMFuzzerRunDriver(
        count: *mut c_int,
        arguments: *mut *const *const c_char,
        run: unsafe extern "C" fn(*const u8, usize) -> c_int,
    ) -> c_int;
    fn LLVMFuzzerMutate(data: *mut u8, length: usize, room: usize) -> usize;
}

/// A panic is written down and the search goes on, so that one run finds them all.
unsafe extern "C" fn run_case(data: *const u8, length: usize) -> c_int {
    // SAFETY: libFuzzer passes a buffer of that length.
    let input = if length == 0 { &[] } else { unsafe { slice::from_raw_parts(data, length) } };
    *CASE_BEGAN.lock().unwrap() = Some(Instant::now());
    if let Err(Panic { place, message }) = catching(|| (READER.read)(input))
        && PLACES_OF_PANIC.lock().unwrap().insert(place.clone())
    {
        let path = FOLDER.join(format!("faults/panic-{:08x}", crc32fast::hash(place.as_bytes())));
        eprintln!("FAULT {}: {message}", path.display());
        fs::write(path, input).unwrap();
    }
    *CASE_BEGAN.lock().unwrap() = None;
    0
}

/// Mostly the reader's own mutations, since few of libFuzzer's get past a parser.
#[unsafe(no_mangle)]
unsafe extern "C" fn LLVMFuzzerCustomMutator(data: *mut u8, length: usize, room: usize, seed: c_uint) -> usize {
    let rng = &mut Rng::new(Seed(seed.into()), "fuzzing", 0);
    if rng.chance(0.1) {
        // SAFETY: they are libFuzzer's own arguments.
        return unsafe { LLVMFuzzerMutate(data, length, room) };
    }
    // SAFETY: the buffer has that much room.
    let buffer = unsafe { slice::from_raw_parts_mut(data, room) };
    let mut input = buffer[..length].to_vec();
    (READER.mutate)(&mut input, rng);
    input.truncate(room);
    buffer[..input.len()].copy_from_slice(&input);
    input.len()
}

#[test]
#[ignore = "`.ci/fuzz` runs it"]
fn search() {
    let corpus = FOLDER.join("corpus");
    for sample in (READER.samples)() {
        fs::write(corpus.join(format!("sample-{:08x}", crc32fast::hash(&sample))), sample).unwrap();
    }
    // libFuzzer's own alarm goes to the main thread, which a test is not. It keeps the input of a process that aborts.
    thread::spawn(|| {
        while CASE_BEGAN.lock().unwrap().is_none_or(|began| began.elapsed() < PATIENCE) {
            thread::sleep(Duration::from_secs(1));
        }
        eprintln!("FAULT: a case has run for {PATIENCE:?}");
        std::process::abort();
    });
    let flags = env::var("FUZZ_FLAGS").unwrap_or_default();
    let paths = [format!("-artifact_prefix={}/faults/", FOLDER.display()), corpus.display().to_string()];
    let words = ["fuzz"].into_iter().chain(flags.split_whitespace()).chain(paths.iter().map(String::as_str));
    let words: Vec<CString> = words.map(|word| CString::new(word).unwrap()).collect();
    let pointers: Vec<*const c_char> = words.iter().map(|word| word.as_ptr()).collect();
    // SAFETY: these are a count and that many strings, which outlive the call.
    assert_eq!(unsafe { LLVMFuzzerRunDriver(&mut (words.len() as c_int), &mut pointers.as_ptr(), run_case) }, 0);
}
