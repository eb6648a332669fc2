//! How a command fails.

use crate::content::{Problem, agree_with_counts};
use std::{fmt::Display, path::Path};

/// Why a command failed.
pub enum Failure {
    /// Bad content, a bad script or a failed `expect`.
    Input(String),
    Arguments(String),
}

impl From<Vec<Problem>> for Failure {
    fn from(problems: Vec<Problem>) -> Failure {
        let listed: String = problems.iter().map(|problem| format!("{problem}\n\n")).collect();
        Failure::Input(listed + &agree_with_counts(&format!("{} problem(s)", problems.len())))
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Input(problem.to_string())
    }
}

pub fn cannot_write(path: &Path, error: impl Display) -> Failure {
    Failure::Input(format!("error: cannot write {}: {error}", path.display()))
}
