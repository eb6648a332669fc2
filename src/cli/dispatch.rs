//! Runs the command that the arguments name.

use super::{
    arguments::{Arguments, Command, parse},
    check, commands, desktop,
    failure::Failure,
    installed, new,
};
use crate::{content::Root, lsp, save, seen::Seed};
use std::{io::Write, process::ExitCode};

/// Runs the command line, and returns the exit status.
pub fn run() -> ExitCode {
    let (Arguments { command, script, wayland, seed }, mods) = parse();
    let roots: Vec<Root> = [Root::base(), Root::Mods(save::home().join("mods"))].into_iter().chain(mods).collect();
    let fixed_seed = Seed(seed.unwrap_or(0));
    let result = match command {
        Some(_) if script.is_some() => {
            Err(Failure::Arguments("error: --script is for the window; without one, use `emberwick run FILE`".into()))
        }
        None => {
            desktop::choose_display(wayland);
            desktop::open(roots, seed.map(Seed), script)
        }
        Some(Command::Run { file, strict }) => commands::run(&roots, fixed_seed, &file, strict),
        Some(Command::New { folder }) => new::new(&folder),
        Some(Command::Lsp { .. }) if roots.len() > 2 => Err(Failure::Arguments(
            "error: `lsp` takes no --mod: the folder that the editor opens is the mod, on top of the mods folder"
                .into(),
        )),
        Some(Command::Lsp { .. }) => {
            let surroundings =
                lsp::Surroundings { base: Root::base(), home: save::home(), choices: installed::choices() };
            lsp::serve(surroundings).map_err(|error| Failure::Input(format!("error: {error}")))
        }
        Some(Command::Check { strict, json }) => check::check(&roots, strict, json),
        Some(Command::Show { id, json }) => commands::show(&roots, &id, json),
        Some(Command::Bot { games, from, json, style, calling, path, challenges, guardians, replays }) => {
            let games = games.unwrap_or(if from.is_some() { 1 } else { 20 });
            commands::bot(
                &roots,
                fixed_seed,
                from.as_deref(),
                games,
                commands::Player { style, calling, path, challenges, tries_guardians: guardians },
                json,
                replays.as_deref(),
            )
        }
        Some(Command::Portrait { out, template, emotion, sheet }) => {
            commands::portrait(&roots, fixed_seed, &out, template.as_deref(), emotion.as_deref(), sheet)
        }
        Some(Command::Export { folder }) => {
            commands::export(&folder.unwrap_or_else(|| save::home().join("mods").join("base")))
        }
    };
    let (status, message) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Arguments(message)) => (2, message),
    };
    // After a hang-up there is no terminal to write to.
    _ = writeln!(std::io::stderr(), "{message}");
    #[cfg(windows)]
    super::console::show_if_closed(&message);
    ExitCode::from(status)
}
