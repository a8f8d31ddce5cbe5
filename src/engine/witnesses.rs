//! What can follow a prefix, without the whole chart.
//!
//! Every item of a compiled automaton is a valid prefix, so any part of the chart has only terminals
//! that can come next. The part in which only short segments end is small, and with a treebank
//! grammar it has nearly all of them. If the last token alone rules out the others, it is the answer.

use super::prefix::{Continuation, Part};
use super::{Engine, Guidance, Query, Scratch};
use crate::automaton::tape::{Reading, Tape, Token};
use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};
use crate::chart::Filter;
use crate::grammar::Terminal;

const LONGEST_SEGMENTS: [u32; 5] = [1, 2, 4, 8, 16];
/// The whole chart is filled if it takes no more work than this, and `WORK_PER_TOKEN` for each token.
const SMALL_WORK: usize = 500_000;
const WORK_PER_TOKEN: usize = 2_000;

impl Engine {
    /// Starts from an empty chart. Without an answer, it leaves some positions of the whole chart.
    pub(super) fn by_witnesses(
        &self,
        input: &Tape,
        guidance: Guidance,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Option<Continuation>, Limit> {
        if self.grammar.is_none() || !self.is_guided(input, guidance) {
            return Ok(None);
        } else if guidance == Guidance::Auto {
            let budget =
                SMALL_WORK + WORK_PER_TOKEN.saturating_mul(input.len()).min(usize::MAX / 2);
            let whole = Part { budget: Some(budget), ..Part::default() };
            self.reach_in(whole, input, input.len(), scratch, meter)?;
            if scratch.chart.work <= budget {
                return Ok(None);
            }
        }
        for longest in LONGEST_SEGMENTS.into_iter().filter(|&n| 2 * n as usize <= input.len()) {
            let (viable, expected) = self.witnesses(longest, input, scratch, meter)?;
            if self.nothing_else_follows(input.before(viable), &expected, scratch, meter)? {
                let mut prefix = input.clone();
                prefix.truncate(viable);
                let verdict = Query { guidance, ..Query::default() };
                let can_end = self.search(&prefix, verdict, scratch, meter, &mut None)?.is_some();
                return Ok(Some(Continuation { viable, expected, can_end }));
            }
        }
        scratch.chart.reset(false);
        Ok(None)
    }

    /// How many tokens are scanned if no longer segments end, and the terminals that can come then.
    fn witnesses(
        &self,
        longest_segment: u32,
        input: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<(usize, Vec<Terminal>), Limit> {
        let longest_segment = Some(longest_segment);
        scratch.chart.reset(false);
        let part = Part { longest_segment, budget: None };
        let viable = self.reach_in(part, input, input.len(), scratch, meter)?;
        let filter = Filter { longest_segment, shortcuts: true, ..Filter::default() };
        scratch.chart.fill(&self.tables, input.before(viable), filter, meter)?;
        Ok((viable, scratch.chart.scannable(&self.tables)))
    }

    /// Whether no terminal outside `expected`, which is sorted, ever comes right after `last`.
    fn nothing_else_follows(
        &self,
        last: Option<Token<'_>>,
        expected: &[Terminal],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        let Some(last) = last else { return Ok(false) };
        let terminals = Terminal::all(self.compiled.automaton.terminals.len());
        for other in terminals.filter(|terminal| expected.binary_search(terminal).is_err()) {
            meter.check(scratch.bytes())?;
            let reading = Reading::plain(other);
            let lookahead = scratch.lookaheads.of(&self.tables, Some(Token::of(&reading)));
            if lookahead.may_come_after(&self.tables, last) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
