//! The sentences of the language, shortest first.

use super::{Engine, Scratch};
use crate::automaton::TransitionId;
use crate::automaton::tape::{Reading, Tape, Token};
use crate::base::limits::{Limit, Meter};
use crate::chart::Filter;
use crate::chart::remaining::Remaining;
use crate::forest::best::Criterion;
use crate::grammar::Terminal;

/// A shortest sentence is spelled out only up to this length.
const LONGEST_SHOWN: f64 = 1_000.0;

pub struct Shortest {
    pub length: f64,
    /// `None` if it is too long to show.
    pub sentence: Option<Vec<Terminal>>,
}

impl Engine {
    /// Calls `emit` for each sentence of up to `max_length` tokens, by length and then by name.
    ///
    /// For each length this walks the tree of prefixes on one chart, leaving out those that need
    /// too many more tokens. So each sentence comes once, and memory does not grow with the output.
    pub fn generate<E: From<Limit>>(
        &self,
        max_length: u64,
        meter: &Meter,
        mut emit: impl FnMut(&[Terminal]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Scratch { chart, lookaheads, .. } = &mut Scratch::default();
        let mut remaining = Remaining::new(&self.tables);
        let mut next_length = Some(0);
        while let Some(length) = next_length.take().filter(|&length| length <= max_length) {
            let mut put_off = |longer: u64| {
                next_length = Some(next_length.map_or(longer, |known: u64| known.min(longer)))
            };
            let mut prefix: Vec<Terminal> = Vec::new();
            // Each terminal that is still to be tried, with the position at which it stands.
            let mut untried: Vec<(usize, Terminal)> = Vec::new();
            loop {
                chart.rewind(prefix.len());
                let is_whole = prefix.len() as u64 == length;
                let filter = Filter {
                    lookahead: is_whole.then(|| lookaheads.of(&self.tables, None)),
                    shortcuts: true,
                    ..Filter::default()
                };
                let last = prefix.last().copied().map(Reading::plain);
                chart.fill(&self.tables, last.as_ref().map(Token::of), filter, meter)?;
                if is_whole {
                    put_off(length + 1);
                    chart.goal().map_or(Ok(()), |_| emit(&prefix))?;
                } else {
                    let earlier = untried.len();
                    for (terminal, more) in remaining.after_each(chart, &self.tables) {
                        match more.saturating_add(prefix.len() as u64 + 1) {
                            _ if self.is_hidden(terminal) => {}
                            total if total > length => put_off(total),
                            _ => untried.push((prefix.len(), terminal)),
                        }
                    }
                    untried[earlier..].sort_by_key(|&(_, terminal)| {
                        std::cmp::Reverse(self.terminal_name(terminal))
                    });
                }
                let Some((position, terminal)) = untried.pop() else { break };
                prefix.truncate(position);
                prefix.push(terminal);
            }
        }
        Ok(())
    }

    /// A shortest sentence; `None` if the language is empty.
    pub fn shortest(&self, meter: &Meter) -> Result<Option<Shortest>, Limit> {
        let chart = &mut Scratch::default().chart;
        chart.reset(true);
        chart.fill(&self.tables, None, Filter { open_ended: true, ..Filter::default() }, meter)?;
        let Some(goal) = chart.goal() else { return Ok(None) };
        let nothing = Tape::default();
        let ranking = self.forest(chart, &nothing).rank(goal, Criterion::FewestTokens, meter)?;
        let Some(mut ranking) = ranking else { return Ok(None) };
        let mut sentence = None;
        if ranking.least_cost() <= LONGEST_SHOWN
            && let Ok([(_, threads)]) = ranking.take(1, meter).as_deref()
        {
            let automaton = &self.compiled.automaton;
            let scanned = |&id: &TransitionId| automaton.transitions[id].action.scanned();
            sentence = Some(threads.run(automaton).iter().filter_map(scanned).collect());
        }
        Ok(Some(Shortest { length: ranking.least_cost(), sentence }))
    }
}
