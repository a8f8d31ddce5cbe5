//! Sums over whole forests, which heed features: of an input, or of all sentences that begin with it.

use super::totals::Division;
use super::unifying::OPEN_END;
use super::{Engine, Query, Scratch};
use crate::automaton::tape::{Reading, Tape, Token};
use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};
use crate::chart::{Edges, End, Filter};
use crate::forest::refine::Tolerance;
use crate::forest::total::Summed;
use crate::sums::Sum;

impl Engine {
    /// Gives `read` the derivations of the chart's goal that unify, if there are any.
    fn with_summed<T, E: From<Limit>>(
        &self,
        input: &Tape,
        tolerance: Tolerance,
        scratch: &mut Scratch,
        meter: &Meter,
        read: impl FnOnce(&Summed<'_>, &Meter) -> Result<T, E>,
    ) -> Result<Option<T>, E> {
        let Some(mut goal) = scratch.chart.goal() else { return Ok(None) };
        let mut variants = None;
        if self.has_features() {
            let Some(refined) = self.refine(input, goal, tolerance, scratch, meter)? else {
                return Ok(None);
            };
            (variants, goal) = (Some(refined.edges), refined.goal);
        }
        let meter = meter.holding(scratch.bytes() + variants.as_ref().map_or(0, Edges::bytes));
        let forest = self.forest(variants.as_ref().unwrap_or(&scratch.chart.edges), input);
        read(&forest.sum(goal, self.weights(), &meter)?, &meter).map(Some)
    }

    /// Gives `read` the derivations of `input`, if it has any.
    pub fn with_summed_input<T>(
        &self,
        input: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
        read: impl FnOnce(&Summed<'_>, &Meter) -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        self.search(input, Query { count: true, ..Query::default() }, scratch, meter, &mut None)?;
        self.with_summed(input, Tolerance::EXACT, scratch, meter, read)
    }

    /// Gives `read` all derivations of sentences of `words`, if there are any. The numbers of their
    /// readings are those of the slice that it gets too.
    pub fn with_summed_language<T, E: From<Limit>>(
        &self,
        words: &[Reading],
        meter: &Meter,
        read: impl FnOnce(&Summed<'_>, &[Reading], &Meter) -> Result<T, E>,
    ) -> Result<Option<T>, E> {
        let (mut tape, scratch) = (Tape::default(), &mut Scratch::default());
        let any = tape.define(words.iter().cloned());
        scratch.chart.reset(true);
        self.fill_open_end(None, tape.token(any), scratch, meter)?;
        self.with_summed(&tape, OPEN_END, scratch, meter, |summed, meter| {
            read(summed, tape.readings(), meter)
        })
    }

    fn fill_open_end(
        &self,
        last: Option<Token<'_>>,
        any: Token<'_>,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<(), Limit> {
        scratch.chart.fill(
            &self.tables,
            last,
            Filter { end: End::AnyOf(any), ..Filter::default() },
            meter,
        )
    }

    fn fill_closed(&self, input: &Tape, scratch: &mut Scratch, meter: &Meter) -> Result<(), Limit> {
        let position = scratch.chart.positions();
        let lookahead =
            input.get(position).map(|token| scratch.lookaheads.of(&self.tables, Some(token)));
        scratch.chart.fill(
            &self.tables,
            input.before(position),
            Filter { lookahead, ..Filter::default() },
            meter,
        )
    }

    /// The totals of the input's first `shortest`, `shortest` + 1, … tokens, as far as some sentence
    /// of `words` begins with them. Each takes an open end of its own.
    pub fn open_totals(
        &self,
        input: &Tape,
        shortest: usize,
        words: &[Reading],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Vec<Sum>, Limit> {
        let (mut tape, mut totals) = (input.clone(), Vec::new());
        let any = tape.define(words.iter().cloned());
        scratch.chart.reset(true);
        for length in shortest..=input.len() {
            while scratch.chart.positions() < length {
                self.fill_closed(&tape, scratch, meter)?;
            }
            self.fill_open_end(tape.before(length), tape.token(any), scratch, meter)?;
            match self.with_summed(&tape, Tolerance::EXACT, scratch, meter, |summed, _| {
                Ok(summed.total())
            })? {
                Some(total) => totals.push(total),
                None => break,
            }
            scratch.chart.rewind(length);
        }
        Ok(totals)
    }

    /// The words come by the sources of their readings. A word's share of the total is how often
    /// its readings are expected to be scanned right after the input.
    pub fn open_division(
        &self,
        input: &Tape,
        words: &[Reading],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Division<u32>, Limit> {
        let mut tape = input.clone();
        let [next, rest] = [(); 2].map(|()| tape.define(words.iter().cloned()));
        let (next, rest) = (tape.token(next), tape.token(rest));
        scratch.chart.reset(true);
        (0..=input.len()).try_for_each(|_| self.fill_closed(&tape, scratch, meter))?;
        let end = self
            .with_summed(&tape, Tolerance::EXACT, scratch, meter, |summed, _| Ok(summed.total()))?;
        self.fill_open_end(Some(next), rest, scratch, meter)?;
        let words =
            self.with_summed(&tape, Tolerance::EXACT, scratch, meter, |summed, meter| {
                let mut shares =
                    vec![0.0; words.iter().map(|word| word.source as usize + 1).max().unwrap_or(0)];
                summed.expected_uses(meter, |_, reading, uses| {
                    let place = reading.and_then(|id| id.index().checked_sub(next.first.index()));
                    if let Some(reading) = place.and_then(|place| next.readings.get(place)) {
                        shares[reading.source as usize] += uses;
                    }
                })?;
                let possible = (0..).zip(shares).filter(|&(_, share)| share > 0.0);
                Ok(possible
                    .map(|(word, share)| (word, summed.total() * Sum::of_weight(share)))
                    .collect())
            })?;
        Ok(Division { end: end.unwrap_or_default(), words: words.unwrap_or_default() })
    }
}
