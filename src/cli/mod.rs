//! Floor 8: arguments and subcommands, and the assembly of the windowed app.

mod app;
#[cfg(not(target_arch = "wasm32"))]
mod arguments;
#[cfg(not(target_arch = "wasm32"))]
mod commands;
#[cfg(not(target_arch = "wasm32"))]
mod desktop;
#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
pub use arguments::run;
#[cfg(target_arch = "wasm32")]
pub use web::run;
