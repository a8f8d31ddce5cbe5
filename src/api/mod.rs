//! The library's public face. All of it must be kept in every release, so it stays small.

mod error;
mod grammar;
mod parser;
mod tree;

pub use error::{Diagnostic, Error};
pub use grammar::{Grammar, Loader};
pub use parser::{Parser, Prefix};
pub use tree::{Node, Tree};
