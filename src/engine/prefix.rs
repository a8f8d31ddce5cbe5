//! What can follow a prefix, and how far a rejected input gets.
//!
//! The chart for k tokens has its first k positions filled, each with the next token as its
//! look-ahead. Position k depends on the question, and is filled for each and taken back.

use super::{Engine, Guidance, Scratch};
use crate::automaton::TransitionId;
use crate::automaton::tape::{Reading, Tape, Token};
use crate::base::limits::{Limit, Meter};
use crate::chart::{Chart, End, Filter, ItemId};
use crate::grammar::Terminal;

#[derive(Clone, Debug, Default)]
pub struct Continuation {
    /// How many leading tokens begin some sentence.
    pub viable: usize,
    /// The terminals that can follow those.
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

/// Which part of the chart to fill. The default is all of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Part {
    pub longest_segment: Option<u32>,
    /// The chart is cut short once its work passes this.
    pub budget: Option<usize>,
}

impl Engine {
    /// Fills positions until the chart has scanned `length` tokens or is stuck; returns how many it
    /// has scanned. The positions that it already has must be for the same tokens.
    fn reach(
        &self,
        input: &Tape,
        length: usize,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<usize, Limit> {
        self.reach_in(Part::default(), input, length, scratch, meter)
    }

    pub(super) fn reach_in(
        &self,
        Part { longest_segment, budget }: Part,
        input: &Tape,
        length: usize,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<usize, Limit> {
        let Scratch { chart, lookaheads, .. } = scratch;
        chart.rewind(length);
        while let Some(token) = input.get(chart.positions()).filter(|_| chart.positions() < length)
        {
            let position = chart.positions();
            let filter = Filter {
                lookahead: Some(lookaheads.of(&self.tables, Some(token))),
                shortcuts: !chart.is_recording(),
                longest_segment,
                budget,
                ..Filter::default()
            };
            chart.fill(&self.tables, input.before(position), filter, meter)?;
            let is_cut_short = budget.is_some_and(|budget| chart.work > budget);
            if is_cut_short || !chart.can_scan(&self.tables, token) {
                chart.rewind(position);
                break;
            }
        }
        Ok(chart.positions())
    }

    /// Whether the automaton can accept after one more position, to which `token` leads.
    fn can_finish(
        &self,
        token: Option<Token<'_>>,
        chart: &mut Chart,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        let positions = chart.positions();
        let filter = Filter { end: End::AnyTerminals, ..Filter::default() };
        let filled = chart.fill(&self.tables, token, filter, meter);
        let accepts = chart.goal().is_some();
        chart.rewind(positions);
        filled.map(|()| accepts)
    }

    /// Whether some sentence begins with the first `length` tokens. The compilers' automata are
    /// prefix-valid, so reaching them is enough. Any other may have dead ends.
    pub fn is_viable(
        &self,
        input: &Tape,
        length: usize,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        if self.reach(input, length, scratch, meter)? < length {
            Ok(false)
        } else if self.grammar.is_none() {
            self.can_finish(input.before(length), &mut scratch.chart, meter)
        } else {
            Ok(length > 0 || !self.after(input, 0, scratch, meter)?.is_hopeless())
        }
    }

    /// What can follow the first `length` tokens, which the chart has reached.
    pub fn after(
        &self,
        input: &Tape,
        length: usize,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Continuation, Limit> {
        scratch.chart.rewind(length);
        let filter = Filter { shortcuts: true, ..Filter::default() };
        let filled = scratch.chart.fill(&self.tables, input.before(length), filter, meter);
        let can_end = scratch.chart.goal().is_some();
        let expected = filled.and_then(|()| self.expected(&mut scratch.chart, meter));
        scratch.chart.rewind(length);
        Ok(Continuation { viable: length, expected: expected?, can_end })
    }

    /// The terminals with which some sentence goes on from the chart's last position.
    fn expected(&self, chart: &mut Chart, meter: &Meter) -> Result<Vec<Terminal>, Limit> {
        let scannable = chart.scannable(&self.tables);
        if self.grammar.is_some() {
            return Ok(scannable);
        }
        let mut expected = Vec::new();
        for terminal in scannable {
            let goes_on =
                self.can_finish(Some(Token::of(&Reading::plain(terminal))), chart, meter)?;
            expected.extend(goes_on.then_some(terminal));
        }
        Ok(expected)
    }

    /// The longest prefix of `input` that begins a sentence, and what can follow it.
    pub fn continuation(
        &self,
        input: &Tape,
        guidance: Guidance,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Continuation, Limit> {
        scratch.chart.reset(false);
        if let Some(found) = self.by_witnesses(input, guidance, scratch, meter)? {
            return Ok(found);
        }
        let mut most = self.reach(input, input.len(), scratch, meter)?;
        let mut least = if self.is_viable(input, most, scratch, meter)? { most } else { 0 };
        while least < most {
            let middle = (least + most).div_ceil(2);
            if self.is_viable(input, middle, scratch, meter)? {
                least = middle
            } else {
                most = middle - 1
            }
        }
        self.reach(input, least, scratch, meter)?;
        self.after(input, least, scratch, meter)
    }

    /// A run that scans as many tokens as any does, up to where it needs one that is not there.
    pub fn stuck_run(
        &self,
        input: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Option<Vec<TransitionId>>, Limit> {
        scratch.chart.reset(true);
        let reached = self.reach(input, input.len(), scratch, meter)?;
        let chart = &mut scratch.chart;
        chart.fill(&self.tables, input.before(reached), Filter::default(), meter)?;
        let scans = |&item: &ItemId| !self.tables.scans(chart.item(item).state).is_empty();
        let last = chart.goal().or(chart.newest().find(scans)).or(chart.newest().next_back());
        let Some(last) = last else { return Ok(None) };
        let threads = self.forest(&chart.edges, input).run_up_to(
            chart,
            last,
            &meter.holding(chart.bytes()),
        )?;
        Ok(Some(threads.run(&self.compiled.automaton)))
    }
}
