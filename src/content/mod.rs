//! Floor 1: RON files, checked and resolved into one immutable [`Catalog`].

mod archive;
mod art;
mod catalog;
mod check;
mod decode;
mod explain;
mod exported;
mod library;
mod lint;
#[cfg(not(target_arch = "wasm32"))]
mod listing;
mod merge;
pub mod outline;
pub mod parse;
mod plain;
mod portrait;
mod problem;
mod schema;
mod slips;
mod source;
#[cfg(not(target_arch = "wasm32"))]
pub mod watch;

#[cfg(not(target_arch = "wasm32"))]
pub use problem::Severity;
pub use {
    art::{Art, Picture},
    catalog::{Catalog, Table},
    decode::{decode, decode_file, encode_like},
    explain::Explanation,
    library::Library,
    portrait::{Face, Outfit},
    problem::{Problem, did_you_mean},
    schema::*,
    source::{FileKey, ModName, Root, SourceFile, Tier, read_limited},
};
