//! Tests of the real binary. They are one program, because each would otherwise be linked on its own.

mod commands;
mod desktop;
mod editor;
mod examples;
mod floors;
mod mods;
mod release;
mod saving;
mod window;

use std::{
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of a folder with this extension, of which there must be some.
fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = all.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!files.is_empty(), "no .{extension} files in {}", folder.display());
    files.sort();
    files
}

/// A folder to work in, which is also the game's home.
struct Sandbox(tempfile::TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Sandbox {
    fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_emberwick"));
        command.current_dir(self.0.path()).env("EMBERWICK_HOME", self.path("home"));
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    fn run(&self, arguments: &[impl AsRef<OsStr>]) -> Outcome {
        let output = self.command().args(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs a script that must pass, and returns what it printed.
    fn script(&self, text: &str) -> Vec<serde_json::Value> {
        self.write("script.ew", text);
        let outcome = self.run(&["run", "script.ew"]);
        assert_eq!(outcome.status, Some(0), "{}", outcome.err);
        outcome.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
