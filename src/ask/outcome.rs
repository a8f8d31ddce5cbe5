//! All that was found out about one input, in no format yet.

use std::sync::Arc;

use super::input::Input;
use super::request::Request;
use crate::automaton::TransitionId;
use crate::base::limits::Limit;
use crate::chart::Chart;
use crate::earley;
use crate::engine::Engine;
use crate::engine::prefix::Continuation;
use crate::forest::count::Count;
use crate::grammar::derived::Diagram;

/// Whether an input is a sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is one.
    Accepted,
    /// It is none.
    #[default]
    Rejected,
    /// This limit came before the answer.
    Limit(Limit),
}

/// The trees of one derivation.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The derivation's rank, from 1.
    pub number: usize,
    pub log_weight: f64,
    pub derived: Diagram,
    /// For a tree grammar.
    pub derivation: Option<Diagram>,
}

pub struct EarleyTable {
    pub rows: Vec<earley::Row>,
    /// The Earley recognizer's own verdict.
    pub accepts: bool,
}

/// After a limit there is only the verdict, and perhaps an unproven analysis.
#[derive(Default)]
pub struct Findings {
    pub verdict: Verdict,
    pub count: Option<Count>,
    /// Infinite if a cycle with a weight above 1 leaves no derivation the best.
    pub log_weight: Option<f64>,
    pub analyses: Vec<Analysis>,
    /// How many derivations there are, if the one to follow is not among them.
    pub only_derivations: Option<usize>,
    /// The best that had been found. A better one may exist.
    pub unproven: Option<Analysis>,
    pub continuation: Option<Continuation>,
    /// An accepting run, or else one that gets as far as any does.
    pub run: Option<Vec<TransitionId>>,
    pub chart: Option<Chart>,
    pub earley: Option<EarleyTable>,
}

pub struct Outcome {
    pub grammar_name: Arc<str>,
    /// The one whose states the run and the chart have.
    pub engine: Arc<Engine>,
    pub input: Input,
    pub request: Request,
    pub found: Findings,
}

impl Outcome {
    /// Whether some sentence begins with the input. The continuation must have been asked for.
    pub fn is_prefix(&self) -> bool {
        let goes_on =
            |found: &Continuation| found.viable == self.input.len() && !found.is_hopeless();
        self.found.continuation.as_ref().is_some_and(goes_on)
    }

    /// The tokens that can follow the longest prefix that begins a sentence.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        let terminals = self.found.continuation.iter().flat_map(|found| &found.expected);
        terminals.map(|&terminal| self.engine.terminal_name(terminal))
    }
}
