//! tarec's own notations.

pub mod decorations;
mod heads;
mod lexicon;
pub mod srcg;
pub mod ta;
pub mod trees;
