//! What can follow a prefix.

use super::hints::hint;
use super::phrases::rounded;
use super::words::END;
use crate::ask::{Outcome, Verdict};
use crate::render::document::Block;

impl Outcome {
    /// The tokens that can follow all of the input.
    pub fn next_tokens(&self) -> impl Iterator<Item = &str> {
        self.expected().take(if self.is_prefix() { usize::MAX } else { 0 })
    }
}

pub fn blocks(outcome: &Outcome) -> Vec<Block> {
    if outcome.request.probabilities {
        let line = |(word, chance): &(Option<String>, f64)| {
            Block::Line(format!("{}\t{}", rounded(*chance), word.as_deref().unwrap_or(END)))
        };
        return outcome.found.sums.next.iter().map(line).collect();
    }
    outcome.next_tokens().map(|token| Block::Line(token.to_owned())).collect()
}

pub fn notes(outcome: &Outcome) -> Vec<String> {
    let Some(found) = &outcome.found.expectation else { return Vec::new() };
    let caveat = "The features are too many to follow ahead, so they may rule out some of these.";
    let caveat = (found.ignores_features && outcome.is_prefix()).then(|| caveat.to_owned());
    let (state, remark) = if outcome.found.verdict == Verdict::Accepted {
        ("is a sentence".to_owned(), caveat)
    } else if outcome.is_prefix() {
        ("is not a sentence yet".to_owned(), caveat)
    } else {
        let hint = hint(&outcome.engine, &outcome.input).map(|hint| format!("hint: {hint}"));
        (format!("begins no sentence: {}", outcome.reason(found.viable, found.is_hopeless())), hint)
    };
    [format!("The prefix {state}.")].into_iter().chain(remark).collect()
}
