//! `cargo web`: builds the game for the browser, and serves it or packs it. `cargo archive` packs it for the desktop.

mod archive;
mod licences;
mod live;
mod server;
mod site;
mod toolchain;

use anyhow::Result;
use clap::Parser;
use std::path::{Path, PathBuf};
use toolchain::Purpose;

/// Builds Emberwick for the browser and serves it on loopback. Saving a RON file changes the running page.
#[derive(Parser)]
#[command(name = "cargo web")]
struct Arguments {
    /// Build small, and leave a static folder and a zip in dist/ in place of serving
    #[arg(long, conflicts_with_all = ["mods", "seed"])]
    release: bool,
    /// Leave the static folder and the zip here. Without --release they are of the quick build
    #[arg(long, value_name = "DIR", conflicts_with_all = ["mods", "seed"])]
    out: Option<PathBuf>,
    /// Run clippy on the code as the browser has it, in place of serving
    #[arg(long, exclusive = true)]
    lint: bool,
    /// The port to serve on. If it is taken, or 0, a free one is used
    #[arg(long, default_value_t = 8716)]
    port: u16,
    /// A folder of RON files to load over the base game, and to watch. May be given many times
    #[arg(long = "mod", value_name = "DIR", value_parser = folder)]
    mods: Vec<PathBuf>,
    /// Put this seed in the link
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

/// Builds Emberwick optimised for this system, and leaves it in dist/ as a zip with its licences.
#[derive(Parser)]
#[command(bin_name = "cargo archive")]
struct ArchiveArguments {}

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

fn main() -> Result<()> {
    // Asked at run time, since checkouts that share a target folder share this binary.
    let own_folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let checkout = Path::new(&own_folder).parent().unwrap_or(Path::new("."));
    if std::env::args_os().nth(1).is_some_and(|first| first == "archive") {
        ArchiveArguments::parse_from(std::env::args_os().skip(1));
        return archive::make(checkout);
    }
    // `cargo run` needs a `--` before the game's flags, so one is let pass here too.
    let arguments = Arguments::parse_from(std::env::args_os().filter(|argument| argument != "--"));
    if arguments.lint {
        return toolchain::build(checkout, Purpose::Lint).map(drop);
    }
    let wasm = toolchain::build(checkout, if arguments.release { Purpose::Release } else { Purpose::Serve })?;
    let out = arguments.out.or(arguments.release.then(|| checkout.join("dist")));
    let site = site::Site::of(checkout, &wasm, out.is_none())?;
    if let Some(out) = out {
        return site.pack(&out);
    }
    let folders = live::Folders::new(checkout.join("assets"), arguments.mods);
    server::serve(site, folders, arguments.port, arguments.seed)
}
