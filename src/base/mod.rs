//! Small tools that every layer uses.

pub mod diagnostic;
pub mod graph;
pub mod grouped;
pub mod id;
pub mod limits;
pub mod names;
pub mod text;
