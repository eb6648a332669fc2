//! Standard output.

use std::{fmt::Display, io::Write};

/// A reader that has closed the pipe has all that it wants, so that is no error.
pub fn print_line(line: impl Display) {
    _ = writeln!(std::io::stdout(), "{line}");
}
