//! RON text as an editor needs it: read though it is half-written, matched with the schema, and changed in place.

mod edit;
mod mentions;
pub mod reference;
#[cfg(test)]
mod tests;
mod tolerant;
mod typed;

pub use {
    edit::{Edit, quoted},
    mentions::{Meaning, Mention, Namespace, formula_word, mentions},
    tolerant::read_tolerantly,
    typed::Typed,
};
