//! RON text as an editor needs it: read though it is half-written, matched with the schema, and changed in place.

mod edit;
#[cfg(not(target_arch = "wasm32"))]
mod mentions;
pub mod reference;
#[cfg(test)]
mod tests;
mod tolerant;
mod typed;

#[cfg(not(target_arch = "wasm32"))]
pub use mentions::{Meaning, Mention, Namespace, formula_word, mentions};
pub use {
    edit::{Edit, quoted},
    tolerant::read_tolerantly,
    typed::Typed,
};
