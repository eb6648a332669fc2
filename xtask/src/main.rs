//! `cargo web`: builds the game for the browser, and serves it or packs it.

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

fn folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

fn main() -> Result<()> {
    // `cargo run` needs a `--` before the game's flags, so one is let pass here too.
    let arguments = Arguments::parse_from(std::env::args_os().filter(|argument| argument != "--"));
    // Asked at run time, since checkouts that share a target folder share this binary.
    let own_folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let checkout = Path::new(&own_folder).parent().unwrap_or(Path::new("."));
    if arguments.lint {
        return toolchain::build(checkout, Purpose::Lint).map(drop);
    }
    let wasm = toolchain::build(checkout, if arguments.release { Purpose::Release } else { Purpose::Serve })?;
    let site = site::Site::of(checkout, &wasm, !arguments.release)?;
    if arguments.release {
        return site.pack(&checkout.join("dist"));
    }
    let folders = live::Folders::new(checkout.join("assets"), arguments.mods);
    server::serve(site, folders, arguments.port, arguments.seed)
}
