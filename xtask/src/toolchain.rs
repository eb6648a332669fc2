//! Finds a way to compile for wasm on this machine, and takes it.

use anyhow::{Context, Result, bail, ensure};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// What a command prints, if it runs and succeeds.
pub fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().into())
}

pub fn target_folder(checkout: &Path) -> Result<PathBuf> {
    Ok(std::path::absolute(std::env::var_os("CARGO_TARGET_DIR").map_or(checkout.join("target"), PathBuf::from))?)
}

fn has_target() -> bool {
    output("rustc", &["--print", "target-libdir", "--target", TARGET]).is_some_and(|folder| Path::new(&folder).is_dir())
}

fn debian_binary(package: &str, name: &str) -> Option<PathBuf> {
    output("dpkg", &["-L", package])?.lines().find(|path| path.ends_with(name)).map(PathBuf::from)
}

/// Debian's second Rust, which builds the standard library from its source.
fn debian_cargo() -> Option<Command> {
    output("dpkg", &["-L", "rust-web-src"])?;
    let mut cargo = Command::new(debian_binary("cargo-web", "bin/cargo")?);
    cargo
        .args(["rustc", "-Zbuild-std=std,panic_abort"])
        .env("RUSTC", debian_binary("rustc-web", "bin/rustc")?)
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

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Serve,
    Release,
    Lint,
}

/// Returns the path of the wasm.
pub fn build(checkout: &Path, purpose: Purpose) -> Result<PathBuf> {
    // A folder of its own, because Debian's compiler would otherwise undo the desktop build.
    let target = target_folder(checkout)?.join("wasm");
    let mut cargo = wasm_cargo()?;
    cargo.args(["--target", TARGET, "--profile", "web"]).env("CARGO_TARGET_DIR", &target);
    match purpose {
        Purpose::Serve => cargo.args(["--bin", "emberwick"]),
        Purpose::Release => cargo.args(["--bin", "emberwick", "--", "-C", "lto=fat", "-C", "codegen-units=1"]),
        // As a build and not `cargo clippy`, which would go through every dependency again.
        Purpose::Lint => {
            let clippy = if has_target() {
                Some("clippy-driver".into())
            } else {
                debian_binary("rust-web-clippy", "bin/clippy-driver")
            };
            let clippy = clippy.context("linting needs the Debian package rust-web-clippy")?;
            cargo.env("RUSTC_WORKSPACE_WRAPPER", clippy).args(["--lib", "--", "-D", "warnings", "-C", "opt-level=0"])
        }
    };
    ensure!(cargo.current_dir(checkout).status().context("cannot run cargo")?.success(), "the wasm build failed");
    Ok(target.join(TARGET).join("web/emberwick.wasm"))
}
