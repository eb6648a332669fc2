//! Floor 1: RON files, checked and resolved into one immutable [`Catalog`].

mod art;
mod catalog;
mod check;
mod decode;
mod explain;
mod library;
mod merge;
pub mod outline;
pub mod parse;
mod portrait;
mod problem;
mod schema;
mod source;
#[cfg(not(target_arch = "wasm32"))]
pub mod watch;

pub use {
    art::{Art, Picture},
    catalog::{Catalog, Table},
    decode::{decode, encode_like},
    explain::Explanation,
    library::Library,
    portrait::{Face, Outfit},
    problem::{Problem, did_you_mean},
    schema::*,
    source::{FileKey, Root, SourceFile, Tier, read_limited},
};
