//! The Emberwick binary.

fn main() -> std::process::ExitCode {
    emberwick::run()
}
