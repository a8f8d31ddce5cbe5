//! What the readers share: syntax, weights, and the checks that make drafts a grammar.

pub mod drafts;
pub mod prefixes;
pub mod slips;
pub mod syntax;
pub mod tree_builder;
pub mod weights;
