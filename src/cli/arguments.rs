//! The command line.

use crate::{bot::Style, content::Root, save};
use clap::{
    Arg, ArgAction, CommandFactory, FromArgMatches, Parser, Subcommand,
    builder::{PathBufValueParser, TypedValueParser},
};
use std::path::PathBuf;

/// A roguelike of light and weather whose items are live RON data. With no command, it opens the window.
#[derive(Parser)]
#[command(version, after_help = format!(
    "Saves, settings and mods are kept in {}\nEach folder and zip in its `mods` is loaded and watched. EMBERWICK_HOME moves it.",
    save::home().display()
))]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Skip the title, run this script or replay, and hand over to the player
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,
    /// On Linux, open a Wayland window even where there is XWayland. Files cannot be dropped on it
    #[arg(long)]
    pub wayland: bool,
    /// The seed of the game. A new window takes one at random; commands take 0
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a script with no window; each `print` writes one line of JSON
    Run {
        /// The script, or `-` for standard input
        file: PathBuf,
        /// Fail at an action that is refused, as if the script began with `strict`
        #[arg(long)]
        strict: bool,
    },
    /// Check all content, report every problem, and warn of what loads but can never act
    Check {
        /// Count warnings as errors
        #[arg(long)]
        strict: bool,
        #[arg(long)]
        json: bool,
    },
    /// Show an item as resolved, with the tag, file and line that each value came from
    Show {
        id: String,
        #[arg(long)]
        json: bool,
    },
    /// Play whole games with no window, on seeds counting up from --seed
    Bot {
        /// 20 if left out, or 1 with --from
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=1_000_000))]
        games: Option<u32>,
        /// Play this saved run on, and leave the file as it is. Each game after the first has other luck
        #[arg(long, value_name = "SAVE")]
        from: Option<PathBuf>,
        #[arg(long)]
        json: bool,
        #[arg(long, value_enum, default_value_t)]
        style: Style,
        /// Play every game as this calling. Left out, the callings take turns
        #[arg(long, value_name = "ID", conflicts_with = "from")]
        calling: Option<String>,
        /// Learn this path's powers before any other. Left out, the paths and a mix of them take turns
        #[arg(long, value_name = "ID")]
        path: Option<String>,
        /// Play under this challenge. May be given many times
        #[arg(long = "challenge", value_name = "ID", conflicts_with = "from")]
        challenges: Vec<String>,
        /// As each guardian comes into view, also try it from there with `full` and with `attack-only`
        #[arg(long)]
        guardians: bool,
        /// Write each game's replay into this folder
        #[arg(long, value_name = "DIR")]
        replays: Option<PathBuf>,
    },
    /// Render a portrait to a PNG
    Portrait {
        #[arg(long, value_name = "FILE.png")]
        out: PathBuf,
        /// boy, girl, man, woman or elder; from the seed if left out
        #[arg(long, value_name = "T")]
        template: Option<String>,
        /// neutral, happy, sad, angry, afraid or ashamed
        #[arg(long, value_name = "E")]
        emotion: Option<String>,
        /// Render a sheet of this many, going through the templates and emotions that are not given
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=600))]
        sheet: u32,
    },
    /// Write a starter mod: a manifest, an item, its sprite and a script that tests it
    New {
        /// It is made if need be. Nothing in it is overwritten
        folder: PathBuf,
    },
    /// Be a language server on standard input and output, for the mod that the editor has open
    Lsp {
        /// Some editors' clients add this by themselves
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Write out the base content, as a starting point for a mod
    Export {
        /// An empty or new folder; `base` in the mods folder if left out
        folder: Option<PathBuf>,
    },
}

/// Not one of clap's global arguments, since those given after a subcommand replace those given before it.
fn mod_argument() -> Arg {
    let to_root = |path: PathBuf| match path {
        folder if folder.is_dir() => Ok(Root::Folder(folder)),
        file if file.is_file() => Ok(Root::File(file)),
        _ => Err("there is no such folder or file"),
    };
    Arg::new("mod")
        .long("mod")
        .value_name("PATH")
        .action(ArgAction::Append)
        .value_parser(PathBufValueParser::new().try_map(to_root))
        .help(
            "A folder of RON files, a zip of one, or one RON file, to load over the base game. May be given many times",
        )
}

/// The arguments, and every mod in the order given.
pub fn parse() -> (Arguments, Vec<Root>) {
    let command = Arguments::command().arg(mod_argument()).mut_subcommands(|command| command.arg(mod_argument()));
    let matches = command.get_matches();
    let levels = std::iter::once(&matches).chain(matches.subcommand().map(|(_, matches)| matches));
    let mods = levels.flat_map(|matches| matches.get_many::<Root>("mod").unwrap_or_default()).cloned().collect();
    (Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()), mods)
}
