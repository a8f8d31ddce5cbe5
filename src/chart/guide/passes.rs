//! Viterbi inside and outside costs of the relaxation.

use std::ops::Range;

use multiversion::multiversion;

use super::relaxation::{Definition, EMPTY, Node, Production, Relaxation};
use super::rows::{Costs, Lanes, Layout, NEVER, lesser};
use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};

/// A smaller gain is rounding, and must not keep a cycle of cost zero going.
const NOISE: f32 = 1e-4;
/// Only a cycle of negative cost gets this low. It could go on to −∞, and there seem settled.
const ABYSS: f32 = -1e6;

/// The least and one past the greatest width at which a symbol has been derived.
#[derive(Clone, Copy, Default)]
struct Widths {
    from: u16,
    to: u16,
}

impl Widths {
    #[inline(always)]
    fn has(self, width: usize) -> bool {
        (usize::from(self.from)..usize::from(self.to)).contains(&width)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Untouched,
    Changed,
    PassedOn,
}

#[derive(Default)]
pub struct Bounds {
    pub layout: Layout,
    pub inside: Costs,
    /// Exact wherever a derivation below the cap passes, and never too low.
    pub outside: Costs,
    widths: Vec<Widths>,
    /// By width, then symbol.
    outside_rows: Vec<Row>,
    /// For each share, the cheapest derivation that pays it and the cheapest that refunds it.
    pub cheapest: Vec<[f32; 2]>,
}

impl Bounds {
    pub fn bytes_for(nodes: usize, tokens: usize) -> usize {
        (8 * (tokens + 1) * (tokens + 18) / 2 + tokens).saturating_mul(nodes)
    }

    pub fn bytes(&self) -> usize {
        self.inside.bytes() + self.outside.bytes() + self.outside_rows.capacity()
    }

    pub fn prepare(&mut self, grammar: &Relaxation) {
        self.clear_outside();
        self.layout = Layout::new(grammar.tokens);
        self.inside.reserve(grammar.nodes * self.layout.stride);
        self.outside.reserve(grammar.nodes * self.layout.stride);
        self.outside_rows.clear();
        self.outside_rows.resize(grammar.nodes * self.layout.rows.len(), Row::Untouched);
    }

    /// The cost of the cheapest relaxed derivation; `None` if a cycle makes it ever cheaper.
    pub fn compute_inside(
        &mut self,
        grammar: &Relaxation,
        meter: &Meter,
    ) -> Result<Option<f32>, Limit> {
        let (layout, costs) = (&self.layout, self.inside.get_mut());
        self.widths.clear();
        self.widths.resize(grammar.nodes, Widths::default());
        for leaf in grammar.leaves.iter().map(|leaf| leaf.node).chain([EMPTY]) {
            costs[layout.row(leaf, 0)..][..layout.stride].fill(NEVER);
        }
        costs[..=layout.tokens].fill(0.0);
        self.widths[EMPTY] = Widths { from: 0, to: 1 };
        for leaf in &grammar.leaves {
            let cost = &mut costs[layout.row(leaf.node, 1) + leaf.position];
            *cost = lesser(*cost, leaf.cost);
            self.widths[leaf.node] = Widths { from: 1, to: 2 };
        }
        for width in 0..=layout.tokens {
            meter.check(0)?;
            let widths = &mut self.widths;
            if !inside_at(&mut Inside { grammar, layout, costs, widths, width, has_sunk: false }) {
                return Ok(None);
            }
        }
        Ok(Some(self.inside_cost(grammar.root, 0, self.layout.tokens)))
    }

    #[inline]
    pub fn inside_cost(&self, node: Node, start: usize, end: usize) -> f32 {
        match self.widths[node].has(end - start) {
            true => self.inside.get()[self.layout.row(node, end - start) + start],
            false => NEVER,
        }
    }

    #[inline]
    pub fn outside_cost(&self, node: Node, start: usize, end: usize) -> f32 {
        match self.outside_rows[(end - start) * self.widths.len() + node.index()] {
            Row::Untouched => NEVER,
            _ => self.outside.get()[self.layout.row(node, end - start) + start],
        }
    }

    /// Follows only the relaxed derivations that cost less than `cap`.
    pub fn compute_outside(
        &mut self,
        grammar: &Relaxation,
        cap: f32,
        meter: &Meter,
    ) -> Result<(), Limit> {
        self.clear_outside();
        self.cheapest.clear();
        self.cheapest.resize(grammar.shares.len(), [cap; 2]);
        let mut pass = Outside {
            grammar,
            layout: &self.layout,
            inside: self.inside.get(),
            costs: self.outside.get_mut(),
            widths: &self.widths,
            rows: &mut self.outside_rows,
            cheapest: &mut self.cheapest,
            cap: Lanes::splat(cap),
            width: self.layout.tokens,
        };
        pass.lower(grammar.root, pass.width, 0, Lanes::first(1));
        for width in (0..=self.layout.tokens).rev() {
            meter.check(0)?;
            pass.width = width;
            outside_at(&mut pass);
        }
        Ok(())
    }

    /// Outside costs are sparse, so only the touched rows are wiped.
    fn clear_outside(&mut self) {
        let nodes = self.outside_rows.len() / (self.layout.tokens + 1);
        for (width, rows) in self.outside_rows.chunks_mut(nodes.max(1)).enumerate() {
            for (node, row) in
                rows.iter_mut().enumerate().filter(|(_, row)| **row != Row::Untouched)
            {
                *row = Row::Untouched;
                let at = self.layout.row(Node::new(node), width);
                self.outside.get_mut()[at..=at + self.layout.tokens - width].fill(NEVER);
            }
        }
    }
}

/// The widths of `left` at which `production` can split `width`.
#[inline(always)]
fn splits(widths: &[Widths], production: &Production, width: usize) -> Range<usize> {
    let (left, right) = (widths[production.left.index()], widths[production.right.index()]);
    let from = usize::from(left.from).max((width + 1).saturating_sub(right.to.into()));
    from..usize::from(left.to).min((width + 1).saturating_sub(right.from.into()))
}

/// The least inside costs of `production`'s right-hand side, over all splits.
#[inline(always)]
fn joined(
    layout: &Layout,
    inside: &[f32],
    widths: &[Widths],
    production: &Production,
    width: usize,
    start: usize,
) -> Lanes {
    let left = production.left.index() * layout.stride + start;
    let right = production.right.index() * layout.stride + start;
    let mut least = Lanes::splat(NEVER);
    for split in splits(widths, production, width) {
        let left = Lanes::load(inside, left + layout.rows[split]);
        let right = Lanes::load(inside, right + layout.rows[width - split] + split);
        least = least.min(left.plus(right));
    }
    least
}

#[inline(always)]
fn between(grammar: &Relaxation, from: u32, to: u32) -> &[Production] {
    &grammar.productions[from as usize..to as usize]
}

struct Inside<'a> {
    grammar: &'a Relaxation,
    layout: &'a Layout,
    costs: &'a mut [f32],
    widths: &'a mut [Widths],
    width: usize,
    has_sunk: bool,
}

/// Fills the rows of one width. False if a cycle of negative cost keeps them from settling.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512bw+avx512vl", "x86_64+avx2"))]
fn inside_at(pass: &mut Inside<'_>) -> bool {
    for group in &pass.grammar.groups {
        let definitions = &pass.grammar.definitions[group.definitions.clone()];
        for definition in definitions {
            pass.update::<true>(definition);
        }
        let (mut changed, mut sweeps) = (group.is_cyclic, 0);
        while std::mem::take(&mut changed) {
            for definition in definitions {
                changed |= pass.update::<false>(definition);
            }
            sweeps += 1;
            if sweeps > definitions.len() + 1 {
                return false;
            }
        }
    }
    !pass.has_sunk
}

impl Inside<'_> {
    /// Computes the row for the `FIRST` time, or lowers it; tells whether it changed.
    #[inline(always)]
    fn update<const FIRST: bool>(&mut self, definition: &Definition) -> bool {
        let (layout, width, mut changed) = (self.layout, self.width, false);
        let unary = if FIRST { definition.unary } else { definition.cyclic };
        for start in layout.vectors(width) {
            let at = layout.row(definition.node, width) + start;
            let old = if FIRST { Lanes::splat(NEVER) } else { Lanes::load(self.costs, at) };
            let mut best = old;
            let offset = layout.rows[width] + start;
            for production in between(self.grammar, definition.start, unary) {
                if self.widths[production.left].has(width) {
                    let left =
                        Lanes::load(self.costs, production.left.index() * layout.stride + offset);
                    best = best.min(left.and(production.cost));
                }
            }
            for production in between(self.grammar, definition.unary, definition.end) {
                let joined = joined(layout, self.costs, self.widths, production, width, start);
                best = best.min(joined.and(production.cost));
            }
            // The lanes past the input fall on wider rows, which are yet to be computed.
            let best = best.plus(Lanes::first(layout.tokens + 1 - width - start));
            best.store(self.costs, at);
            changed |= best.and(NOISE).any_below(old);
            self.has_sunk |= best.any_below(Lanes::splat(ABYSS));
        }
        if changed {
            let widths = &mut self.widths[definition.node.index()];
            let from = if widths.to == 0 { width as u16 } else { widths.from };
            *widths = Widths { from, to: width as u16 + 1 };
        }
        changed
    }
}

struct Outside<'a> {
    grammar: &'a Relaxation,
    layout: &'a Layout,
    inside: &'a [f32],
    costs: &'a mut [f32],
    widths: &'a [Widths],
    rows: &'a mut [Row],
    cheapest: &'a mut [[f32; 2]],
    cap: Lanes,
    width: usize,
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512bw+avx512vl", "x86_64+avx2"))]
fn outside_at(pass: &mut Outside<'_>) {
    for group in pass.grammar.groups.iter().rev() {
        let mut again = true;
        while std::mem::take(&mut again) {
            for definition in pass.grammar.definitions[group.definitions.clone()].iter().rev() {
                let row = &mut pass.rows[pass.width * pass.widths.len() + definition.node.index()];
                if *row == Row::Changed {
                    *row = Row::PassedOn;
                    pass.pass_on(definition);
                    again = group.is_cyclic;
                }
            }
        }
    }
}

impl Outside<'_> {
    #[inline(always)]
    fn pass_on(&mut self, definition: &Definition) {
        let (layout, width) = (self.layout, self.width);
        for start in layout.vectors(width) {
            let at = layout.row(definition.node, width) + start;
            let context =
                Lanes::load(self.costs, at).plus(Lanes::first(layout.tokens + 1 - width - start));
            if !context.plus(Lanes::load(self.inside, at)).any_below(self.cap) {
                continue;
            }
            for production in between(self.grammar, definition.start, definition.unary) {
                if self.widths[production.left].has(width) {
                    let context = context.and(production.cost);
                    let total = context
                        .plus(Lanes::load(self.inside, layout.row(production.left, width) + start));
                    if total.any_below(self.cap) {
                        self.lower(production.left, width, start, context);
                        self.record(production, total);
                    }
                }
            }
            for production in between(self.grammar, definition.unary, definition.end) {
                let context = context.and(production.cost);
                // Most productions are too dear at every split, which shows without a branch.
                let total = context.plus(joined(
                    layout,
                    self.inside,
                    self.widths,
                    production,
                    width,
                    start,
                ));
                if total.any_below(self.cap) {
                    self.pass_to_both(production, context, start);
                    self.record(production, total);
                }
            }
        }
    }

    #[inline(always)]
    fn pass_to_both(&mut self, production: &Production, context: Lanes, start: usize) {
        for split in splits(self.widths, production, self.width) {
            let rest = self.width - split;
            let left = Lanes::load(self.inside, self.layout.row(production.left, split) + start);
            let right =
                Lanes::load(self.inside, self.layout.row(production.right, rest) + start + split);
            if context.plus(left).plus(right).any_below(self.cap) {
                self.lower(production.left, split, start, context.plus(right));
                self.lower(production.right, rest, start + split, context.plus(left));
            }
        }
    }

    #[inline(always)]
    fn lower(&mut self, node: Node, width: usize, start: usize, costs: Lanes) {
        let at = self.layout.row(node, width) + start;
        let old = Lanes::load(self.costs, at);
        if costs.and(NOISE).any_below(old) {
            old.min(costs).store(self.costs, at);
            self.rows[width * self.widths.len() + node.index()] = Row::Changed;
        }
    }

    #[inline(always)]
    fn record(&mut self, production: &Production, total: Lanes) {
        if production.pays.0 | production.refunds.0 != 0 {
            let least = total.least();
            for (side, share) in [production.pays, production.refunds].into_iter().enumerate() {
                let cheapest = &mut self.cheapest[share.index()][side];
                *cheapest = lesser(*cheapest, least);
            }
        }
    }
}
