//! Random keys, clicks and resizes on the real window. `EMBERWICK_MONKEY_SECONDS` makes it longer.

use super::open;
use crate::Sandbox;
use rand_pcg::{Pcg32, rand_core::Rng};
use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

const KEYS: &str = "Up Down Left Right Home End Prior Next Return Return Escape Escape Tab space BackSpace F1 F2 F11 \
    period comma greater less plus minus slash 1 2 3 4 5 8 0 a b c d e f g h i j k l m n o o o p r s t u v w x y z \
    C D L P ctrl+a ctrl+c ctrl+v ctrl+s ctrl+z ctrl+y shift+Tab";

#[test]
#[ignore = "needs Xvfb"]
fn nothing_that_a_hand_can_do_stops_the_game() {
    let seconds = std::env::var("EMBERWICK_MONKEY_SECONDS").map_or(20, |text| text.parse().unwrap());
    let keys: Vec<&str> = KEYS.split_whitespace().collect();
    let mut chance = Pcg32::new(seconds, 0);
    let mut below = |limit: usize| chance.next_u32() as usize % limit;
    let sandbox = Sandbox::new();
    sandbox.write("begin.ew", "seed 7\ndepth 2\nset sparks 9\n");
    let mut desktop = open(&sandbox, &["--script", "begin.ew"]);
    let (mut width, mut height) = (1280, 720);
    let (began, mut inputs, mut titles) = (Instant::now(), 0, BTreeSet::new());
    while began.elapsed() < Duration::from_secs(seconds) || titles.len() < 3 {
        let point = format!("mousemove {} {}", below(width), below(height));
        let input = match below(100) {
            0..2 => {
                (width, height) = (1 + below(1280), 1 + below(720));
                format!("search --name ^Emberwick windowsize {width} {height} windowmove 0 0 windowfocus")
            }
            2..6 => format!("mousedown 1 sleep 0.1 {point} sleep 0.1 mouseup 1"),
            6..12 => format!("{point} click {}", 2 + below(4)),
            12..40 => format!("{point} click 1"),
            _ => format!("key {}", keys[below(keys.len())]),
        };
        desktop.xdo(&format!("{input} sleep 0.03"));
        inputs += 1;
        titles.insert(desktop.xdo("search --name ^Emberwick getwindowname"));
        assert!(began.elapsed() < Duration::from_secs(seconds + 90), "the game has taken no turns");
        if let Some(status) = desktop.game.try_wait().unwrap() {
            assert!(status.success(), "{status} after {inputs} inputs, the last being `{input}`");
            // It has found Quit.
            desktop = open(&sandbox, &["--script", "begin.ew"]);
        }
    }
    println!("{inputs} inputs, {} turns and places", titles.len());
    desktop.xdo("search --name ^Emberwick windowsize 1280 720");
    crate::desktop::wait_until("the game still draws", || desktop.picture().pixels().any(|pixel| pixel.0[0] > 200));
    assert!(!sandbox.path("home/crash.ew").exists());
}
