//! tarec's own notations.

mod heads;
pub mod srcg;
pub mod ta;
pub mod trees;
