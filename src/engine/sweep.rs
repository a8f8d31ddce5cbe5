//! One pass of the interpreter over a whole input.

use super::{Engine, Scratch};
use crate::automaton::tape::Tape;
use crate::base::limits::{Limit, Meter};
use crate::chart::{Chart, End, Filter};
use crate::forest::unfold_shortcuts;

/// Labels alone allow so much that, on an input shorter than this, unfolding shortcuts in a chart
/// for features costs more than they save.
const SHORT: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Exhaustive,
    /// Exhaustive, but given up if it looks to take more than this much work.
    Within(usize),
    /// Only the items that the scratch memory's pruner admits.
    Pruned,
}

impl Engine {
    /// Fills the chart from left to right, with the word filter and one token of look-ahead. The
    /// chart's goal is the verdict, unless this gave up and returns false.
    pub(super) fn sweep(
        &self,
        input: &Tape,
        scratch: &mut Scratch,
        recording: bool,
        pace: Pace,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        let Scratch { chart, lookaheads, deadlines, pruner, .. } = scratch;
        let budget = if let Pace::Within(work) = pace { Some(work) } else { None };
        chart.reset(recording);
        let mut next = None;
        for position in 0..=input.len() {
            let scanned = std::mem::replace(&mut next, input.get(position));
            let filter = Filter {
                lookahead: Some(lookaheads.of(&self.tables, next)),
                deadlines: Some(deadlines),
                pruner: (pace == Pace::Pruned).then_some(&mut *pruner),
                end: End::Closed,
                budget,
                shortcuts: pace != Pace::Pruned && !(self.has_features() && input.len() < SHORT),
                longest_segment: None,
            };
            let earlier = chart.work;
            chart.fill(&self.tables, scanned, filter, meter)?;
            // Positions seldom get cheaper, so there is no need to spend the budget to see it go.
            let foreseen = || chart.work + (chart.work - earlier) * (input.len() - position);
            if budget.is_some_and(|budget| foreseen() > budget) {
                return Ok(false);
            } else if chart.is_stuck() {
                break;
            }
        }
        if let Some(goal) = chart.goal().filter(|_| !chart.shortcuts.is_empty()) {
            unfold_shortcuts(chart, &self.tables, &self.effects, goal, meter)?;
        }
        Ok(true)
    }

    /// Every item that the paper's rules derive.
    pub fn whole_chart(&self, input: &Tape, meter: &Meter) -> Result<Chart, Limit> {
        let mut chart = Chart::default();
        chart.reset(true);
        for position in 0..=input.len() {
            chart.fill(&self.tables, input.before(position), Filter::default(), meter)?;
        }
        Ok(chart)
    }
}
