//! Finds a way to compile for wasm on this machine, and takes it.

use anyhow::{Context, Result, bail, ensure};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

const TARGET: &str = "wasm32-unknown-unknown";

/// What a command prints, if it runs and succeeds.
fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

fn has_target() -> bool {
    output("rustc", &["--print", "target-libdir", "--target", TARGET]).is_some_and(|folder| Path::new(&folder).is_dir())
}

/// Debian's second Rust, which builds the standard library from its source.
fn debian_cargo() -> Option<Command> {
    let binary =
        |package, name| output("dpkg", &["-L", package])?.lines().find(|path| path.ends_with(name)).map(PathBuf::from);
    output("dpkg", &["-L", "rust-web-src"])?;
    let mut cargo = Command::new(binary("cargo-web", "bin/cargo")?);
    cargo
        .args(["rustc", "-Zbuild-std=std,panic_abort"])
        .env("RUSTC", binary("rustc-web", "bin/rustc")?)
        .env("RUSTC_BOOTSTRAP", "1");
    let own_files = walkdir::WalkDir::new(output("rustc", &["--print", "sysroot"])?).into_iter().flatten();
    if let Some(linker) = own_files.into_iter().find(|file| file.file_name() == "rust-lld") {
        cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker.path());
    }
    Some(cargo)
}

fn wasm_cargo() -> Result<Command> {
    if !has_target() {
        if let Some(cargo) = debian_cargo() {
            return Ok(cargo);
        }
        eprintln!("Adding the {TARGET} target with rustup.");
        _ = Command::new("rustup").args(["target", "add", TARGET]).status();
    }
    if !has_target() {
        bail!(
            "the {TARGET} target is missing, and rustup could not add it.\n\
             On Debian, run `apt-get install rustc-web cargo-web rust-web-src` and try again.\n\
             Elsewhere, install your system's package of the Rust standard library for {TARGET}."
        );
    }
    let mut cargo = Command::new("cargo");
    cargo.arg("rustc");
    Ok(cargo)
}

/// Returns the path of the wasm.
pub fn build(checkout: &Path, is_release: bool) -> Result<PathBuf> {
    // A folder of its own, because Debian's compiler would otherwise undo the desktop build.
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or(checkout.join("target"), PathBuf::from);
    let target = std::path::absolute(target)?.join("wasm");
    let mut cargo = wasm_cargo()?;
    cargo.args(["--target", TARGET, "--profile", "web", "--bin", "emberwick"]).env("CARGO_TARGET_DIR", &target);
    if is_release {
        cargo.args(["--", "-C", "lto=fat", "-C", "codegen-units=1"]);
    }
    ensure!(cargo.current_dir(checkout).status().context("cannot run cargo")?.success(), "the wasm build failed");
    Ok(target.join(TARGET).join("web/emberwick.wasm"))
}
