//! `cargo archive`: the optimised game for this machine's system, as a zip that needs nothing installed.

use crate::{licences, toolchain};
use anyhow::{Context, Result, ensure};
use std::{
    env::consts::{ARCH, EXE_SUFFIX, OS},
    fs,
    io::Write,
    path::Path,
    process::Command,
};
use zip::write::SimpleFileOptions;

pub fn make(checkout: &Path) -> Result<()> {
    let target = toolchain::target_folder(checkout)?;
    let mut cargo = Command::new("cargo");
    // Only the last step differs from `cargo install`, so the two share their dependencies.
    cargo.args(["rustc", "--locked", "--release", "--bin", "emberwick", "--", "-C", "strip=symbols"]);
    ensure!(cargo.env("CARGO_TARGET_DIR", &target).current_dir(checkout).status()?.success(), "the build failed");
    let binary = target.join("release").join(format!("emberwick{EXE_SUFFIX}"));
    let version = toolchain::output(&binary.to_string_lossy(), &["--version"]).context("the game does not run")?;
    let version = version.rsplit(' ').next().unwrap_or_default();
    let host = toolchain::output("rustc", &["--print", "host-tuple"]).context("cannot run rustc")?;

    let packaged = |name: &str| fs::read(checkout.join("packaging").join(name));
    let mut files = vec![("README.txt", packaged("README.txt")?)];
    files.extend(licences::all(checkout, &host)?);
    let program = match OS {
        "macos" => {
            let plist = String::from_utf8(packaged("Info.plist")?)?.replace("VERSION", version);
            files.push(("Emberwick.app/Contents/Info.plist", plist.into()));
            files.push(("Emberwick.app/Contents/Resources/emberwick.icns", icns(&packaged("icon.png")?)));
            "Emberwick.app/Contents/MacOS/emberwick"
        }
        "windows" => "emberwick.exe",
        _ => {
            files.extend([
                ("emberwick.desktop", packaged("emberwick.desktop")?),
                ("emberwick.png", packaged("icon.png")?),
            ]);
            "emberwick"
        }
    };
    files.push((program, fs::read(&binary)?));

    let name = format!("emberwick-{version}-{OS}-{ARCH}");
    let path = checkout.join("dist").join(format!("{name}.zip"));
    fs::create_dir_all(checkout.join("dist"))?;
    let mut zip =
        zip::ZipWriter::new(fs::File::create(&path).with_context(|| format!("cannot write {}", path.display()))?);
    for (file, bytes) in files {
        let permissions = if file == program { 0o755 } else { 0o644 };
        zip.start_file(format!("{name}/{file}"), SimpleFileOptions::default().unix_permissions(permissions))?;
        zip.write_all(&bytes)?;
    }
    zip.finish()?;
    println!("Wrote {}", path.display());
    Ok(())
}

/// Apple's icon file, with one entry: `ic09` is a PNG of 512×512. Each length counts its own header.
fn icns(png: &[u8]) -> Vec<u8> {
    let length = |headers: usize| ((png.len() + 8 * headers) as u32).to_be_bytes();
    [b"icns", &length(2)[..], b"ic09", &length(1), png].concat()
}
