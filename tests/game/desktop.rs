//! The real window on a display of its own, worked by real key presses and clicks.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

/// Software rendering on a busy machine is slow, so every wait is for a state, with this as its limit.
const TIMEOUT: Duration = Duration::from_secs(90);

pub struct Desktop {
    server: Child,
    display: String,
    pub game: Child,
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < TIMEOUT, "gave up waiting until {what}");
        sleep(Duration::from_millis(100));
    }
}

/// Tests that run in the background ignore Ctrl-C, and the game would inherit that. A caught signal is not inherited.
#[cfg(unix)]
fn let_children_hear_ctrl_c() {
    let is_fatal = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, is_fatal).unwrap();
}

impl Desktop {
    pub fn open(game: &mut Command) -> Desktop {
        Desktop::open_on(game, "1280x720", "1")
    }

    pub fn open_on(game: &mut Command, screen: &str, pixel_ratio: &str) -> Desktop {
        game.env("WINIT_X11_SCALE_FACTOR", pixel_ratio);
        Desktop::open_with(screen, |display| game.env("DISPLAY", display).spawn().unwrap())
    }

    /// `start` is given the display's name, and starts the game.
    pub fn open_with(screen: &str, start: impl FnOnce(&str) -> Child) -> Desktop {
        #[cfg(unix)]
        let_children_hear_ctrl_c();
        let mut xvfb = Command::new("Xvfb");
        // It would reset each time that its last client left, and turn away a game that connected just then.
        xvfb.args(["-noreset", "-displayfd", "1", "-screen", "0", &format!("{screen}x24"), "-nolisten", "tcp"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = xvfb.spawn().expect("Xvfb is installed");
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        let game = start(&display);
        let desktop = Desktop { server, display, game };
        wait_until("the window is drawn", || desktop.picture().pixels().any(|pixel| pixel.0[0] > 200));
        desktop.xdo("search --name ^Emberwick windowfocus");
        desktop
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.display);
        command
    }

    pub fn tool(&self, program: &str, arguments: &str) -> Vec<u8> {
        self.command(program).args(arguments.split(' ')).output().expect(program).stdout
    }

    pub fn xdo(&self, arguments: &str) -> String {
        String::from_utf8_lossy(&self.tool("xdotool", arguments)).trim().into()
    }

    pub fn picture(&self) -> image::RgbImage {
        image::load_from_memory(&self.tool("import", "-silent -window root -quality 10 png:-")).unwrap().into_rgb8()
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        _ = (self.game.kill(), self.game.wait());
        // Asked and not killed, so that it takes its socket away.
        _ = Command::new("kill").arg(self.server.id().to_string()).status();
        _ = self.server.wait();
    }
}
