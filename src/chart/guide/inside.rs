//! Viterbi inside costs of the relaxation: the least that a symbol costs over each span.

use super::dispatch::vectorized;
use super::production::{EMPTY, Node};
use super::relaxation::Relaxation;
use super::rows::{Costs, LONG, Lanes, Layout, SHORT};
use super::scale::{Cost, LOWEST, NEVER};
use super::schedule::{BATCH, Extent, Join, Link, splits};
use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};

#[derive(Default)]
pub struct Inside {
    pub layout: Layout,
    pub table: Costs,
    /// One vector for each symbol, side by side, for the spans that are being worked on.
    current: Costs,
}

impl Inside {
    pub fn prepare(&mut self, grammar: &Relaxation) {
        self.layout = Layout::new(grammar.tokens);
        self.table.reserve(grammar.nodes * self.layout.stride);
        self.current.reserve(grammar.nodes * LONG);
    }

    #[inline]
    pub fn cost(&self, node: Node, start: usize, end: usize) -> Cost {
        self.table.get()[self.layout.row(node, end - start) + start]
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.current.bytes()
    }

    /// False if the shares make some cost too low, as a cycle of negative cost does.
    pub fn compute(&mut self, grammar: &mut Relaxation, meter: &Meter) -> Result<bool, Limit> {
        let Some(empty) = grammar.price_empty_symbols() else { return Ok(false) };
        let (layout, table) = (&self.layout, self.table.get_mut());
        for (node, &cost) in empty.iter().enumerate() {
            table[node * layout.stride..][..layout.spans(0)].fill(cost);
        }
        for width in 1..=layout.tokens {
            for start in (0..layout.spans(width)).step_by(LONG) {
                meter.check(0)?;
                let (current, is_long) =
                    (self.current.get_mut(), layout.spans(width) - start > SHORT);
                let mut spans = Spans { grammar, layout, table, width, start };
                let is_sound = vectorized(
                    #[inline(always)]
                    |_| match is_long {
                        true => spans.fill::<LONG>(current),
                        false => spans.fill::<SHORT>(current),
                    },
                );
                if !is_sound {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl Relaxation {
    /// What each symbol costs over no tokens, which is the same everywhere and goes into the links.
    pub fn price_empty_symbols(&mut self) -> Option<Vec<Cost>> {
        let mut costs = vec![NEVER; self.nodes];
        costs[EMPTY] = 0;
        let (mut changed, mut rounds_left) = (true, self.schedule.empty.len() + 2);
        while std::mem::take(&mut changed) {
            rounds_left = rounds_left.checked_sub(1)?;
            for join in &self.schedule.empty {
                let sides = costs[join.left].saturating_add(costs[join.right]);
                let cost = sides.saturating_add(self.productions[join.production as usize].cost);
                if cost < LOWEST {
                    return None;
                } else if cost < costs[join.head] {
                    (costs[join.head], changed) = (cost, true);
                }
            }
        }
        for link in &mut self.schedule.links {
            let own = self.productions[link.production as usize].cost;
            link.cost = own.saturating_add(costs[link.sibling]);
        }
        Some(costs)
    }
}

/// As many spans of one width as a vector has lanes.
struct Spans<'a> {
    grammar: &'a Relaxation,
    layout: &'a Layout,
    table: &'a mut [Cost],
    width: usize,
    start: usize,
}

impl Spans<'_> {
    #[inline(always)]
    fn fill<const N: usize>(&mut self, current: &mut [Cost]) -> bool {
        let current = &mut current.as_chunks_mut::<N>().0[..self.grammar.nodes];
        current.fill([NEVER; N]);
        if self.width == 1 {
            self.scan(current);
        } else {
            self.join(current);
        }
        self.follow_links(current) && self.store(current)
    }

    #[inline(always)]
    fn scan<const N: usize>(&self, current: &mut [[Cost; N]]) {
        let lanes = self.start..self.start + N;
        for leaf in self.grammar.leaves.iter().filter(|leaf| lanes.contains(&leaf.position)) {
            let cost = &mut current[leaf.node][leaf.position - self.start];
            *cost = self.grammar.scale.round_down(leaf.cost).min(*cost);
        }
    }

    #[inline(always)]
    fn join<const N: usize>(&self, current: &mut [[Cost; N]]) {
        let (layout, width, start) = (self.layout, self.width, self.start);
        let is_forward = (width + start / LONG).is_multiple_of(2);
        let mut offsets = Vec::with_capacity(width);
        for (kind, joins) in self.grammar.schedule.joins.iter().enumerate() {
            let side = |bit: usize| Extent { is_nullable: false, is_wide: kind & bit != 0 };
            offsets.clear();
            offsets.extend(splits(side(2), side(1), width).map(|split| {
                let right = layout.rows[width - split] + start + split;
                ((layout.rows[split] + start) as u32, right as u32)
            }));
            if offsets.is_empty() {
                continue;
            }
            let batches = joins.as_chunks::<BATCH>().0;
            for turn in 0..batches.len() {
                // Back and forth, to begin with the rows that are still in the cache.
                let batch = &batches[if is_forward { turn } else { batches.len() - 1 - turn }];
                self.join_batch(batch, &offsets, current);
            }
        }
    }

    /// `offsets` has the place of each split among the rows of the left side and of the right one.
    #[inline(always)]
    fn join_batch<const N: usize>(
        &self,
        batch: &[Join; BATCH],
        offsets: &[(u32, u32)],
        current: &mut [[Cost; N]],
    ) {
        let [first, second, third, fourth] = batch;
        // In an array, short vectors would be packed into long registers, which is slower.
        let (mut a, mut b) = (self.sides(first), self.sides(second));
        let (mut c, mut d) = (self.sides(third), self.sides(fourth));
        for &split in offsets {
            a.try_split(split);
            b.try_split(split);
            c.try_split(split);
            d.try_split(split);
        }
        a.lower_head(first, current);
        b.lower_head(second, current);
        c.lower_head(third, current);
        d.lower_head(fourth, current);
    }

    #[inline(always)]
    fn sides<const N: usize>(&self, join: &Join) -> Sides<'_, N> {
        let left = self.layout.of(self.table, join.left);
        Sides { left, right: self.layout.of(self.table, join.right), least: Lanes::splat(NEVER) }
    }

    /// False if a cycle keeps the costs from settling.
    #[inline(always)]
    fn follow_links<const N: usize>(&self, current: &mut [[Cost; N]]) -> bool {
        let schedule = &self.grammar.schedule;
        let skipped = if self.width == 1 { 0 } else { schedule.narrow_stages };
        for stage in &schedule.stages[skipped..] {
            let links = &schedule.links[stage.links.clone()];
            if stage.cycle == 0 {
                for link in links {
                    follow(link, current);
                }
            } else if !settle(links, stage.cycle, current) {
                return false;
            }
        }
        true
    }

    /// The lanes past the input fall on wider rows, which are yet to be computed.
    #[inline(always)]
    fn store<const N: usize>(&mut self, current: &[[Cost; N]]) -> bool {
        let (layout, mut lowest) = (self.layout, Lanes::<N>::splat(NEVER));
        let (at, spans) = (layout.rows[self.width] + self.start, layout.spans(self.width));
        for (rows, &costs) in self.table.chunks_exact_mut(layout.stride).zip(current) {
            let costs = Lanes(costs).first(spans - self.start);
            costs.store(rows, at);
            lowest = lowest.min(costs);
        }
        !lowest.any_below(Lanes::splat(LOWEST))
    }
}

/// The rows of a join's two sides, and the cheapest of the splits that have been tried.
struct Sides<'a, const N: usize> {
    left: &'a [Cost],
    right: &'a [Cost],
    least: Lanes<N>,
}

impl<const N: usize> Sides<'_, N> {
    #[inline(always)]
    fn try_split(&mut self, (in_left, in_right): (u32, u32)) {
        let left = Lanes::load(self.left, in_left as usize);
        self.least = self.least.min(left.plus(Lanes::load(self.right, in_right as usize)));
    }

    #[inline(always)]
    fn lower_head(self, join: &Join, current: &mut [[Cost; N]]) {
        let head = &mut current[join.head];
        *head = Lanes(*head).min(self.least.and(join.cost)).0;
    }
}

/// Gives the head's costs before and after.
#[inline(always)]
fn follow<const N: usize>(link: &Link, current: &mut [[Cost; N]]) -> (Lanes<N>, Lanes<N>) {
    let offered = Lanes(current[link.child.index()]).and(link.cost);
    let head = &mut current[link.head.index()];
    let old = Lanes(*head);
    *head = old.min(offered).0;
    (old, Lanes(*head))
}

/// Bellman and Ford's algorithm, on links between so many symbols.
#[inline(always)]
fn settle<const N: usize>(links: &[Link], symbols: usize, current: &mut [[Cost; N]]) -> bool {
    for _ in 0..=symbols {
        let mut changes = Lanes::<N>::splat(0);
        for link in links {
            let (old, new) = follow(link, current);
            changes = changes.min(new.if_below(old, -1, 0));
        }
        if !changes.any_below(Lanes::splat(0)) {
            return true;
        }
    }
    false
}
