//! What can follow a prefix.

use super::hints::hint;
use super::verdict::reason;
use crate::ask::{Outcome, Verdict};
use crate::render::document::Block;

impl Outcome {
    /// The tokens that can follow all of the input.
    pub fn next_tokens(&self) -> impl Iterator<Item = &str> {
        self.expected().take(if self.is_prefix() { usize::MAX } else { 0 })
    }
}

pub fn blocks(outcome: &Outcome) -> Vec<Block> {
    outcome.next_tokens().map(|token| Block::Line(token.to_owned())).collect()
}

pub fn notes(outcome: &Outcome) -> Vec<String> {
    let Some(found) = &outcome.found.continuation else { return Vec::new() };
    if outcome.found.verdict == Verdict::Accepted {
        return vec!["The prefix is a sentence.".to_owned()];
    } else if outcome.is_prefix() {
        return vec!["The prefix is not a sentence yet.".to_owned()];
    }
    let reason = reason(&outcome.input, found.viable, found.is_hopeless());
    let hint = hint(&outcome.engine, &outcome.input).map(|hint| format!("hint: {hint}"));
    [format!("The prefix begins no sentence: {reason}.")].into_iter().chain(hint).collect()
}
