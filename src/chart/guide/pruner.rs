//! The bound of an item: the least that a derivation with that item can cost.
//!
//! An item's *score* is the true cost of its thread so far, plus the least score on the line of
//! each suspended subthread. Its bound adds the relaxed cost of all the rest. The rest includes
//! the thread's earlier segments, so their relaxed cost is taken off again: whatever they cost
//! above it stays in the bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::passes::Bounds;
use super::relaxation::{Relaxable, Relaxation};
use super::rows::{NEVER, lesser};
use crate::automaton::StateId;
use crate::base::id::{Id, append, bytes};
use crate::base::limits::{Limit, Meter};
use crate::chart::lookahead::Deadlines;
use crate::chart::tables::Tables;
use crate::chart::{Chart, ItemId, LineId};
use crate::grammar::Terminal;

/// Widths are stored in 16 bits, and the tables for more tokens would not fit anyway.
const LONGEST_INPUT: usize = 2_000;

#[derive(Clone, Copy)]
struct LineBound {
    /// Open line: minus the relaxed cost of the earlier segments. Closed line: its least score.
    score: f32,
    /// The range of `ends` where an open line's segment may end.
    first_end: u32,
    last_end: u32,
}

#[derive(Default)]
pub struct Pruner {
    grammar: Relaxation,
    bounds: Bounds,
    /// The cost of the cheapest relaxed derivation.
    floor: f32,
    /// The outside costs hold for derivations that cost less than this.
    cap: f32,
    threshold: f32,
    /// How many items one position may settle, and how many the last one has.
    beam: usize,
    settled_here: usize,
    scores: Vec<f32>,
    settled: Vec<bool>,
    lines: Vec<LineBound>,
    /// Positions with the outside cost of ending there, from right to left.
    ends: Vec<(u32, f32)>,
    /// The `ends` of the lines that a trigger opened at the last position.
    ends_by_trigger: Vec<(u32, u32, u32)>,
    /// Items whose score is final.
    ready: Vec<ItemId>,
    /// The other items of the last position, by bound, as in A*.
    agenda: BinaryHeap<Reverse<u64>>,
}

impl Pruner {
    /// Works out the bounds for `input`. False if there are none, or no room for them.
    pub fn prepare(
        &mut self,
        tables: &Tables,
        common: &Relaxable,
        deadlines: &Deadlines,
        input: &[Terminal],
        meter: &Meter,
    ) -> Result<bool, Limit> {
        self.grammar.build(tables, common, deadlines, input);
        if Bounds::bytes_for(self.grammar.nodes, input.len()) > meter.free() / 4 * 3 {
            return Ok(false);
        }
        self.bounds.prepare(&self.grammar);
        self.compute_inside(meter)
    }

    /// About as much work as `prepare` is, in the chart's units. `None` for an input too long.
    pub fn price(tables: &Tables, tokens: usize) -> Option<usize> {
        let spans = (tokens + 4).pow(2);
        (tokens <= LONGEST_INPUT).then(|| tables.shapes.len() * spans * (tokens + 16) / 2000)
    }

    fn compute_inside(&mut self, meter: &Meter) -> Result<bool, Limit> {
        let floor = self.bounds.compute_inside(&self.grammar, meter)?;
        (self.floor, self.cap) = (floor.unwrap_or(-NEVER), -NEVER);
        Ok(floor.is_some())
    }

    /// No derivation costs less. Infinite if there is no derivation.
    pub fn floor(&self) -> f32 {
        self.floor
    }

    /// One round of tuning the shares, which looks at derivations within `reach` of the floor.
    pub fn tune(&mut self, rate: f32, reach: f32, meter: &Meter) -> Result<(), Limit> {
        self.bounds.compute_outside(&self.grammar, self.floor + reach, meter)?;
        let before = self.grammar.shares.clone();
        self.grammar.even_out(&self.bounds.cheapest, rate);
        if !self.compute_inside(meter)? {
            self.grammar.shares = before;
            self.grammar.apply_shares();
            self.compute_inside(meter)?;
        }
        Ok(())
    }

    /// Readies a pass that keeps every derivation that costs at most `threshold`, unless a `beam`
    /// cuts each position off after its most promising items.
    pub fn begin(
        &mut self,
        threshold: f64,
        beam: Option<usize>,
        meter: &Meter,
    ) -> Result<(), Limit> {
        // Single precision and the passes' tolerance must never prune what is within the threshold.
        let slack = 0.002 * (self.grammar.input.len() + 5) as f64 + 1e-4 * threshold.abs();
        self.threshold = lesser((threshold + slack) as f32, f32::MAX);
        if self.cap < self.threshold {
            self.cap = self.threshold + 2.0;
            self.bounds.compute_outside(&self.grammar, self.cap, meter)?;
        }
        (self.beam, self.settled_here) = (beam.unwrap_or(usize::MAX), 0);
        self.scores.clear();
        self.settled.clear();
        self.lines.clear();
        self.ends.clear();
        self.ends_by_trigger.clear();
        self.ends_by_trigger.resize(self.grammar.by_trigger.len(), (u32::MAX, 0, 0));
        self.ready.clear();
        self.agenda.clear();
        Ok(())
    }

    /// Comes right after the chart made the open line `id`.
    pub(in crate::chart) fn open(&mut self, chart: &Chart, id: LineId) {
        let line = chart.line(id);
        let score = line.before.get().map_or(0.0, |closed| {
            let (end, earlier_id) = (chart.line(closed).position, chart.line(closed).before);
            let earlier = chart.line(earlier_id);
            let node = self.grammar.by_trigger[earlier.trigger];
            let relaxed = self.bounds.inside_cost(node, earlier.position as usize, end as usize);
            self.lines[earlier_id].score - relaxed
        });
        if self.ends_by_trigger[line.trigger].0 != line.position {
            let (first, start) = (self.ends.len() as u32, line.position as usize);
            let node = self.grammar.by_trigger[line.trigger];
            for end in (start..=self.grammar.input.len()).rev() {
                let outside = self.bounds.outside_cost(node, start, end);
                if outside < NEVER
                    && outside + self.bounds.inside_cost(node, start, end) <= self.threshold
                {
                    self.ends.push((end as u32, outside));
                }
            }
            self.ends_by_trigger[line.trigger] = (line.position, first, self.ends.len() as u32);
        }
        let (_, first_end, last_end) = self.ends_by_trigger[line.trigger];
        append::<LineId, _>(&mut self.lines, LineBound { score, first_end, last_end });
    }

    /// Comes right after `child`, in `state`, made a closed line.
    pub(in crate::chart) fn close(&mut self, child: ItemId, state: StateId) {
        let score = self.scores[child] + self.grammar.shares[self.grammar.by_state[state].pays];
        append::<LineId, _>(&mut self.lines, LineBound { score, first_end: 0, last_end: 0 });
    }

    /// What the parents' scores already hold of the subthread that runs on `open`.
    fn counted(&self, chart: &Chart, open: LineId) -> f32 {
        chart.line(open).before.get().map_or(0.0, |closed| self.lines[closed].score)
    }

    /// What a parent's score gains by SPOP.
    pub(in crate::chart) fn gain_of_line(&self, chart: &Chart, closed: LineId) -> f32 {
        self.lines[closed].score - self.counted(chart, chart.line(closed).before)
    }

    /// What a parent's score gains by POP.
    pub(in crate::chart) fn gain_of_thread(&self, chart: &Chart, child: ItemId) -> f32 {
        self.scores[child] - self.counted(chart, chart.item(child).line)
    }

    /// The score and the bound of an item that costs `added` more than `before`, if it is kept.
    #[inline]
    pub(in crate::chart) fn admits(
        &self,
        state: StateId,
        line: LineId,
        position: u32,
        before: ItemId,
        added: f32,
    ) -> Option<(f32, f32)> {
        let (value, line) = (self.grammar.by_state[state], self.lines[line]);
        let (node, mut rest) = (value.node.get()?, NEVER);
        let ends = &self.ends[line.first_end as usize..line.last_end as usize];
        for &(end, outside) in ends.iter().take_while(|&&(end, _)| end >= position) {
            rest = lesser(
                rest,
                outside + self.bounds.inside_cost(node, position as usize, end as usize),
            );
        }
        let score = before.get().map_or(0.0, |before| self.scores[before]) + added;
        let bound = score + line.score + value.cost + self.grammar.shares[value.pays] + rest;
        (bound <= self.threshold).then_some((score, bound))
    }

    /// Puts a new or a cheaper item on the agenda. It must `queue` if it may yet get cheaper, or
    /// if it must not close its line ahead of a cheaper one.
    #[inline]
    pub(in crate::chart) fn offer(
        &mut self,
        item: ItemId,
        (score, bound): (f32, f32),
        queue: bool,
    ) {
        if item.index() == self.scores.len() {
            append::<ItemId, _>(&mut self.scores, score);
            append::<ItemId, _>(&mut self.settled, false);
        } else if score < self.scores[item] && !self.settled[item] {
            self.scores[item] = score;
        } else {
            return;
        }
        if queue || self.beam != usize::MAX {
            // Above the floor the cost is not negative, so its bits are ordered as it is.
            let rank = (bound - self.floor).max(0.0).abs().to_bits();
            self.agenda.push(Reverse(u64::from(rank) << 32 | u64::from(item.0)));
        } else {
            self.ready.push(item);
        }
    }

    /// The next item of the last position, until there is none.
    #[inline]
    pub(in crate::chart) fn next_item(&mut self) -> Option<ItemId> {
        while self.settled_here < self.beam {
            let queued = || self.agenda.pop().map(|Reverse(entry)| ItemId(entry as u32));
            let Some(item) = self.ready.pop().or_else(queued) else { break };
            if !std::mem::replace(&mut self.settled[item], true) {
                self.settled_here += 1;
                return Some(item);
            }
        }
        self.agenda.clear();
        self.settled_here = 0;
        None
    }

    pub(in crate::chart) fn is_settled(&self, item: ItemId) -> bool {
        self.settled[item]
    }

    pub fn bytes(&self) -> usize {
        let search =
            bytes(&self.scores) + bytes(&self.settled) + bytes(&self.lines) + bytes(&self.ends);
        search + self.bounds.bytes() + 8 * self.agenda.capacity() + bytes(&self.grammar.productions)
    }
}
