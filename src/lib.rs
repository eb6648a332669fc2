//! Emberwick, a roguelike of light and weather whose items are live data.
//!
//! The game is its command line, its RON format and its script language; see the README. The library exists so that
//! the binary stays thin, and [`run`] is all of its interface.

#![cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "the page has no command line and no language server"))]

mod bot;
mod cli;
mod content;
#[cfg(target_arch = "wasm32")]
mod host;
mod input;
#[cfg(not(target_arch = "wasm32"))]
mod lsp;
mod model;
mod play;
mod rules;
mod save;
mod script;
mod seen;
#[cfg(test)]
mod tests;
mod ui;
mod view;

pub use cli::run;
