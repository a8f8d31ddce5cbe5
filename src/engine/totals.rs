//! The totals of sentences and prefixes, on one chart that is summed as it is filled.
//!
//! As for any prefix, the chart for k tokens has its first k positions filled, each with the next
//! token as its look-ahead. Features are ignored here: `open_ended` has the sums that heed them.

use super::{Engine, Scratch};
use crate::automaton::tape::Tape;
use crate::base::id::{Id, append};
use crate::base::limits::{Limit, Meter};
use crate::chart::{Chart, Filter, ItemId};
use crate::grammar::Terminal;
use crate::sums::futures::Futures;
use crate::sums::tally::Setting;
use crate::sums::{Sum, Weights};

/// How the total of a prefix divides.
pub struct Division<W> {
    /// The prefix as a sentence.
    pub end: Sum,
    /// The words that can follow it, each with the total of the longer prefix.
    pub words: Vec<(W, Sum)>,
}

/// What filling a position is for.
#[derive(Clone, Copy)]
enum Purpose<'a> {
    /// The total of the whole input.
    Sentence,
    /// The totals of prefixes that go on as the input does, or end with it.
    Prefix(&'a Futures),
    /// The totals of all ways to go on.
    Division(&'a Futures),
}

impl Engine {
    pub(super) fn weights(&self) -> &Weights {
        self.weights.get_or_init(|| Weights::new(&self.compiled.automaton))
    }

    /// Worked out for the first caller, under its limits.
    pub fn futures(&self, meter: &Meter) -> Result<&Futures, Limit> {
        let work_out = || {
            Futures::new(&self.tables, self.weights(), |terminal| !self.is_hidden(terminal), meter)
        };
        self.futures.get_or_init(work_out).as_ref().map_err(Limit::clone)
    }

    fn setting<'a>(&'a self, chart: &'a Chart) -> Setting<'a> {
        Setting { chart, tables: &self.tables, weights: self.weights() }
    }

    /// Fills and sums the next position. After a limit, the chart is as it was.
    fn sum_position(
        &self,
        input: &Tape,
        purpose: Purpose<'_>,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<(), Limit> {
        let Scratch { chart, lookaheads, deadlines, tally, .. } = scratch;
        let position = chart.positions();
        let filter = Filter {
            lookahead: (!matches!(purpose, Purpose::Division(_)))
                .then(|| lookaheads.of(&self.tables, input.get(position))),
            deadlines: matches!(purpose, Purpose::Sentence).then_some(deadlines),
            shortcuts: true,
            ..Filter::default()
        };
        let summed = chart
            .fill(&self.tables, input.before(position), filter, &meter.holding(tally.bytes()))
            .and_then(|()| {
                let (setting, meter) = (self.setting(chart), meter.holding(chart.bytes()));
                tally.add_insides(setting, input.readings(), &meter)?;
                match purpose {
                    Purpose::Sentence => Ok(()),
                    Purpose::Prefix(futures) | Purpose::Division(futures) => {
                        tally.add_outsides(setting, futures, &meter)
                    }
                }
            });
        summed.inspect_err(|_| chart.rewind(position))
    }

    /// The sum of the weights of the input's derivations, which is zero if it has none.
    pub fn total(&self, input: &Tape, scratch: &mut Scratch, meter: &Meter) -> Result<Sum, Limit> {
        if self.has_features() {
            return Ok(self
                .with_summed_input(input, scratch, meter, |summed, _| Ok(summed.total()))?
                .unwrap_or_default());
        }
        scratch.chart.reset_for_sums();
        if input.first_unknown().is_some() {
            return Ok(Sum::ZERO);
        }
        scratch.deadlines.set(&self.tables, input);
        for _ in 0..=input.len() {
            self.sum_position(input, Purpose::Sentence, scratch, meter)?;
            if scratch.chart.is_stuck() {
                break;
            }
        }
        Ok(scratch.total_of_goal())
    }

    /// The totals of the input's first 1, 2, … tokens, as far as some sentence begins with them.
    /// The positions that the chart already has must be for the same tokens.
    pub fn prefix_totals<'s>(
        &self,
        input: &Tape,
        scratch: &'s mut Scratch,
        meter: &Meter,
    ) -> Result<&'s [Sum], Limit> {
        let futures = self.futures(meter)?;
        if scratch.chart.positions() == 0 {
            scratch.chart.reset_for_sums();
        }
        scratch.prefix_totals.truncate(scratch.chart.positions());
        while let Some(token) = input.get(scratch.chart.positions()) {
            let meter = meter.holding(futures.bytes + size_of_val(&scratch.prefix_totals[..]));
            self.sum_position(input, Purpose::Prefix(futures), scratch, &meter)?;
            let total = scratch.tally.total_with(self.setting(&scratch.chart), futures, token);
            if total.is_zero() {
                scratch.chart.rewind(scratch.prefix_totals.len());
                break;
            }
            append::<ItemId, _>(&mut scratch.prefix_totals, total);
        }
        Ok(&scratch.prefix_totals)
    }

    /// As [`Self::total`], after [`Self::prefix_totals`] has got through all of the input.
    pub fn total_of_prefix(
        &self,
        input: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Sum, Limit> {
        self.sum_position(input, Purpose::Prefix(self.futures(meter)?), scratch, meter)?;
        let total = scratch.total_of_goal();
        scratch.chart.rewind(input.len());
        Ok(total)
    }

    /// Comes after [`Self::prefix_totals`] has got through all of the input.
    pub fn division(
        &self,
        input: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Division<Terminal>, Limit> {
        let futures = self.futures(meter)?;
        self.sum_position(input, Purpose::Division(futures), scratch, meter)?;
        let mut totals = vec![Sum::ZERO; self.compiled.automaton.terminals.len()];
        scratch.tally.totals_with_each(self.setting(&scratch.chart), futures, |terminal, part| {
            totals[terminal] += part
        });
        let end = scratch.total_of_goal();
        scratch.chart.rewind(input.len());
        let words = Terminal::all(totals.len())
            .zip(totals)
            .filter(|&(terminal, total)| !total.is_zero() && !self.is_hidden(terminal));
        Ok(Division { end, words: words.collect() })
    }
}

impl Scratch {
    fn total_of_goal(&self) -> Sum {
        self.chart.goal().map_or(Sum::ZERO, |goal| self.tally.inside(goal))
    }
}
