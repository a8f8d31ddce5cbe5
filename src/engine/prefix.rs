//! What can follow a prefix, and how far a rejected input gets.
//!
//! The chart for k tokens has its first k positions filled, each with the next token as its
//! look-ahead. Position k depends on the question, and is filled for each and taken back.

use super::{Engine, Scratch};
use crate::base::limits::{Limit, Meter};
use crate::chart::tables::matching;
use crate::chart::{Filter, ItemId};
use crate::forest::threads::Threads;
use crate::grammar::Terminal;

#[derive(Clone, Debug, Default)]
pub struct Continuation {
    /// How many leading tokens begin some sentence.
    pub viable: usize,
    /// The terminals that can follow those, by name.
    pub expected: Vec<Terminal>,
    /// Whether those tokens are a sentence themselves.
    pub can_end: bool,
}

impl Continuation {
    /// Whether the language is empty.
    pub fn is_hopeless(&self) -> bool {
        self.expected.is_empty() && !self.can_end
    }
}

impl Engine {
    /// Fills positions until the chart has scanned all of `input` or is stuck; returns how many
    /// tokens it has scanned. The positions that it already has must be for the same tokens.
    fn reach(
        &self,
        input: &[Terminal],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<usize, Limit> {
        let Scratch { chart, lookaheads, .. } = scratch;
        chart.rewind(input.len());
        for (position, &token) in input.iter().enumerate().skip(chart.positions()) {
            let filter = Filter {
                lookahead: Some(lookaheads.of(&self.tables, Some(token))),
                shortcuts: !chart.is_recording(),
                ..Filter::default()
            };
            chart.fill(&self.tables, input[..position].last().copied(), filter, meter)?;
            let scans = |item: ItemId| {
                matching(self.tables.scans(chart.item(item).state), token.0).next().is_some()
            };
            if !chart.newest().any(scans) {
                chart.rewind(position);
                break;
            }
        }
        Ok(chart.positions())
    }

    /// Whether some sentence begins with `input`. The compilers' automata are prefix-valid, so
    /// reaching it is enough. Any other may have dead ends, and must be able to go on to accept.
    pub fn is_viable(
        &self,
        input: &[Terminal],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        if self.reach(input, scratch, meter)? < input.len() {
            return Ok(false);
        } else if self.grammar.is_some() && !input.is_empty() {
            return Ok(true);
        }
        let filter = Filter { open_ended: self.grammar.is_none(), ..Filter::default() };
        let filled = scratch.chart.fill(&self.tables, input.last().copied(), filter, meter);
        let is_viable = if self.grammar.is_some() {
            !scratch.chart.is_stuck()
        } else {
            scratch.chart.goal().is_some()
        };
        scratch.chart.rewind(input.len());
        filled.map(|()| is_viable)
    }

    /// What can follow `input`, all of which the chart has reached.
    pub fn after(
        &self,
        input: &[Terminal],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Continuation, Limit> {
        scratch.chart.rewind(input.len());
        let filter = Filter { shortcuts: true, ..Filter::default() };
        let filled = scratch.chart.fill(&self.tables, input.last().copied(), filter, meter);
        let (scannable, can_end) =
            (scratch.chart.scannable(&self.tables), scratch.chart.goal().is_some());
        scratch.chart.rewind(input.len());
        filled?;
        let mut expected = Vec::new();
        for terminal in scannable.into_iter().filter(|&terminal| !self.is_hidden(terminal)) {
            if self.grammar.is_some()
                || self.is_viable(&[input, &[terminal]].concat(), scratch, meter)?
            {
                expected.push(terminal);
            }
            scratch.chart.rewind(input.len());
        }
        expected.sort_by_key(|&terminal| self.terminal_name(terminal));
        Ok(Continuation { viable: input.len(), expected, can_end })
    }

    /// The longest prefix of `input` that begins a sentence, and what can follow it.
    pub fn continuation(
        &self,
        input: &[Terminal],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Continuation, Limit> {
        scratch.chart.reset(false);
        let mut most = self.reach(input, scratch, meter)?;
        let mut least = if self.is_viable(&input[..most], scratch, meter)? { most } else { 0 };
        while least < most {
            let middle = (least + most).div_ceil(2);
            if self.is_viable(&input[..middle], scratch, meter)? {
                least = middle
            } else {
                most = middle - 1
            }
        }
        self.reach(&input[..least], scratch, meter)?;
        self.after(&input[..least], scratch, meter)
    }

    /// A run that scans as many tokens as any does, up to where it needs one that is not there.
    pub(super) fn stuck_run(
        &self,
        input: &[Terminal],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Option<Threads>, Limit> {
        scratch.chart.reset(true);
        let reached = self.reach(input, scratch, meter)?;
        let chart = &mut scratch.chart;
        chart.fill(&self.tables, input[..reached].last().copied(), Filter::default(), meter)?;
        let scans = |&item: &ItemId| !self.tables.scans(chart.item(item).state).is_empty();
        let last = chart
            .goal()
            .or_else(|| chart.newest().find(scans))
            .or_else(|| chart.newest().next_back());
        last.map(|item| self.forest(chart).run_up_to(item, &meter.holding(chart.bytes())))
            .transpose()
    }
}
