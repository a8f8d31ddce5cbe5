//! Answers, automata and grammars as text, JSON, Markdown, LaTeX, SVG and HTML.
//!
//! A view (`trace`, `items`, `earley`, `listing`, `verdict`) says what to show as a `document`, and
//! each format draws documents. Only the formats escape the user's text.

pub mod brackets;
pub mod diagnostics;
pub mod document;
pub mod earley;
pub mod hints;
pub mod html;
pub mod items;
pub mod json;
pub mod latex;
mod latex_text;
mod layout;
pub mod listing;
pub mod markdown;
pub mod notation;
pub mod outcome;
mod states;
pub mod svg;
pub mod terminal;
pub mod trace;
mod unbinarize;
pub mod verdict;
pub mod window;
