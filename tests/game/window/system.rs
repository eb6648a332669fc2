//! The window among its desktop: its place, full screen, waiting, being hidden, and Wayland.

use super::{ROOM, open, place, saved_turn};
use crate::{
    Sandbox,
    desktop::{Desktop, wait_until},
};
use std::{
    fs,
    process::Child,
    thread::sleep,
    time::{Duration, Instant},
};

/// A window manager or a compositor.
struct Helper(Child);

impl Drop for Helper {
    fn drop(&mut self) {
        _ = (self.0.kill(), self.0.wait());
    }
}

impl Desktop {
    fn with_manager(&self) -> Helper {
        let manager = Helper(self.command("openbox").spawn().expect("openbox is installed"));
        wait_until("the window has a frame", || self.property("_NET_FRAME_EXTENTS").contains('='));
        manager
    }

    fn property(&self, name: &str) -> String {
        let window = self.xdo("search --name ^Emberwick");
        String::from_utf8_lossy(&self.tool("xprop", &format!("-id {window} {name}"))).into()
    }

    fn geometry(&self) -> String {
        self.xdo("search --name ^Emberwick getwindowgeometry").lines().skip(1).collect()
    }
}

fn settings(sandbox: &Sandbox) -> serde_json::Value {
    serde_json::from_slice(&fs::read(sandbox.path("home/settings.json")).unwrap()).unwrap()
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_has_an_icon_fills_the_screen_and_keeps_its_place() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &[]);
    let manager = desktop.with_manager();
    assert!(desktop.property("_NET_WM_ICON").contains("64 x 64"));
    desktop.xdo("search --name ^Emberwick windowsize 800 500 windowmove 100 60 windowactivate");
    let placed = serde_json::json!({"size": [800.0, 500.0], "position": [100, 60], "maximized": false});
    wait_until("the place is stored", || settings(&sandbox)["window"] == placed);
    for size in ["1280x720", "800x500"] {
        desktop.xdo("key F11");
        wait_until(size, || desktop.geometry().ends_with(size));
        sleep(Duration::from_secs(1));
        assert_eq!(settings(&sandbox)["window"], placed);
    }
    drop((desktop, manager));
    let desktop = open(&sandbox, &[]);
    wait_until("it is where it was", || {
        desktop.geometry().contains("100,60") && desktop.geometry().ends_with("800x500")
    });
}

#[test]
#[ignore = "needs Xvfb"]
fn a_waiting_game_slows_and_a_hidden_one_sleeps() {
    let sandbox = Sandbox::new();
    sandbox.write("room.ew", ROOM);
    let trace = fs::File::create(sandbox.path("frames")).unwrap();
    let desktop =
        Desktop::open(sandbox.command().args(["--script", "room.ew"]).env("EMBERWICK_TRACE", "1").stdout(trace));
    let _manager = desktop.with_manager();
    desktop.xdo("search --name ^Emberwick windowsize 300 300 windowactivate");
    let frames = || fs::read_to_string(sandbox.path("frames")).unwrap().lines().count();
    // Upper bounds alone, so that a slow machine cannot fail them.
    let frames_a_second = || {
        let (before, began) = (frames(), Instant::now());
        sleep(Duration::from_secs(3));
        (frames() - before) as f32 / began.elapsed().as_secs_f32()
    };
    println!("{} frames a second at first", frames_a_second());
    wait_until("it has slowed", || frames_a_second() < 9.0);
    desktop.xdo("search --name ^Emberwick windowminimize");
    wait_until("it sleeps", || frames_a_second() < 0.5);
    desktop.xdo("search --name ^Emberwick windowactivate --sync");
    let before = frames();
    wait_until("it draws again", || frames() > before + 20 && desktop.picture().pixels().any(|pixel| pixel.0[0] > 200));
}

#[test]
#[ignore = "needs Xvfb"]
fn the_game_plays_under_wayland_with_no_x11() {
    let sandbox = Sandbox::new();
    sandbox.write("room.ew", ROOM);
    sandbox.write("home/settings.json", r#"{"reduced_effects": true, "hints": false}"#);
    let mut compositor = None;
    let desktop = Desktop::open_with("1280x720", |display| {
        // It is shown on Xvfb, so that keys and pictures go as in the other tests.
        let mut weston = std::process::Command::new("weston");
        weston.args(["--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so", "--socket=wayland"]);
        weston.args(["--width=1280", "--height=720", "--no-config"]).stderr(std::process::Stdio::null());
        weston.env("DISPLAY", display).env("XDG_RUNTIME_DIR", sandbox.path(""));
        compositor = Some(Helper(weston.spawn().expect("weston is installed")));
        wait_until("the compositor listens", || sandbox.path("wayland").exists());
        sandbox.command().args(["--script", "room.ew"]).env("WAYLAND_DISPLAY", sandbox.path("wayland")).spawn().unwrap()
    });
    assert_eq!(desktop.xdo("search --name ^Emberwick"), "", "it has no X11 window");
    desktop.xdo("search --name Weston windowfocus");
    desktop.change("key Right");
    desktop.change("key Down");
    wait_until("both steps are saved", || saved_turn(&sandbox, "run.save") == Some(3));
    assert_eq!(place(&desktop.close(&sandbox)), [7, 4, 3]);
}
