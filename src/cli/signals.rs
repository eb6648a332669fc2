//! Saves when the system asks the game to stop, as a shutdown, a log-off or a closed terminal does.

use crate::save::Autosave;
use bevy::app::TerminalCtrlCHandlerPlugin;
use signal_hook::{
    consts::{SIGHUP, SIGQUIT, SIGTERM},
    iterator::Signals,
};
use std::time::Duration;

/// A window whose display has already gone may never close by itself.
const EXIT_TIMEOUT: Duration = Duration::from_secs(3);

/// Ctrl-C is Bevy's own to catch.
pub fn save_on_signal(autosave: Autosave, wake: impl Fn() + Send + 'static) {
    let Ok(mut signals) = Signals::new([SIGTERM, SIGHUP, SIGQUIT]) else { return };
    std::thread::spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        autosave.flush();
        TerminalCtrlCHandlerPlugin::gracefully_exit();
        wake();
        std::thread::sleep(EXIT_TIMEOUT);
        autosave.flush();
        std::process::exit(128 + signal);
    });
}
