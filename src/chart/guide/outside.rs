//! Viterbi outside costs of the relaxation: the least that the context of a symbol costs.
//!
//! Only the derivations below a cap are followed. They reach a few spans in a hundred, and all
//! others cost `NEVER`.

use super::dispatch::vectorized;
use super::inside::Inside;
use super::production::{Node, Production};
use super::relaxation::Relaxation;
use super::rows::{Costs, Layout, SHORT};
use super::scale::{Cost, LOWEST, NEVER};
use super::schedule::{Definition, splits};
use crate::base::id::{Id, bytes};
use crate::base::limits::{Limit, Meter};

type Lanes = super::rows::Lanes<SHORT>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Untouched,
    Changed,
    PassedOn,
}

#[derive(Default)]
pub struct Outside {
    table: Costs,
    /// By width, then symbol.
    rows: Vec<Row>,
    nodes: usize,
    /// The symbol and the width of each row that is not `Untouched`.
    touched: Vec<(Node, u32)>,
    /// For each symbol, a bit for each position, modulo 64, at which a derivation starts it.
    starts: Vec<u64>,
    /// For each share, the cheapest derivation that pays it and the cheapest that refunds it.
    pub cheapest: Vec<[Cost; 2]>,
}

impl Outside {
    /// The table must be clear.
    pub fn prepare(&mut self, grammar: &Relaxation, layout: &Layout) {
        self.nodes = grammar.nodes;
        self.table.reserve(grammar.nodes * layout.stride);
        self.rows.resize(grammar.nodes * layout.rows.len(), Row::Untouched);
    }

    #[inline]
    pub fn cost(&self, layout: &Layout, node: Node, start: usize, end: usize) -> Cost {
        match self.rows[(end - start) * self.nodes + node.index()] {
            Row::Untouched => NEVER,
            _ => self.table.get()[layout.row(node, end - start) + start],
        }
    }

    /// If not, `node` costs `NEVER` over every span from `position`.
    #[inline]
    pub fn may_start(&self, node: Node, position: usize) -> bool {
        self.starts[node] >> (position % 64) & 1 != 0
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + bytes(&self.rows) + bytes(&self.touched)
    }

    pub fn clear(&mut self, layout: &Layout) {
        let table = self.table.get_mut();
        for (node, width) in self.touched.drain(..).map(|(node, width)| (node, width as usize)) {
            self.rows[width * self.nodes + node.index()] = Row::Untouched;
            for start in (0..layout.spans(width)).step_by(SHORT) {
                Lanes::splat(NEVER).store(table, layout.row(node, width) + start);
            }
        }
    }

    /// False if the shares make some cost too low.
    pub fn compute(
        &mut self,
        grammar: &Relaxation,
        inside: &Inside,
        cap: Cost,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        let layout = &inside.layout;
        self.clear(layout);
        self.starts.clear();
        self.starts.resize(grammar.nodes, 0);
        self.cheapest.clear();
        self.cheapest.resize(grammar.shares.len(), [cap; 2]);
        let mut pass = Pass {
            grammar,
            layout,
            inside: inside.table.get(),
            table: self.table.get_mut(),
            rows: &mut self.rows,
            touched: &mut self.touched,
            starts: &mut self.starts,
            cheapest: &mut self.cheapest,
            cap,
            width: layout.tokens,
        };
        pass.lower(grammar.root, pass.width, 0, Lanes::splat(0).first(1));
        for width in (0..=layout.tokens).rev() {
            meter.check(0)?;
            pass.width = width;
            if !vectorized(
                #[inline(always)]
                |_| pass.pass_on_rows(),
            ) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

struct Pass<'a> {
    grammar: &'a Relaxation,
    layout: &'a Layout,
    inside: &'a [Cost],
    table: &'a mut [Cost],
    rows: &'a mut [Row],
    touched: &'a mut Vec<(Node, u32)>,
    starts: &'a mut [u64],
    cheapest: &'a mut [[Cost; 2]],
    cap: Cost,
    width: usize,
}

/// One vector of a row's outside costs.
#[derive(Clone, Copy)]
struct Context {
    start: usize,
    costs: Lanes,
    /// The cap, or a cost that nothing is below in the lanes that no derivation reaches.
    cap: Lanes,
}

impl Context {
    /// As a floor for costs, this leaves only the lanes whose `total` is below the cap.
    #[inline(always)]
    fn mask(&self, total: Lanes) -> Lanes {
        total.if_below(self.cap, Cost::MIN, NEVER)
    }
}

impl Pass<'_> {
    /// Passes on the rows of one width, top-down.
    #[inline(always)]
    fn pass_on_rows(&mut self) -> bool {
        let schedule = &self.grammar.schedule;
        let first = self.width * self.grammar.nodes;
        for group in schedule.groups.iter().rev() {
            let mut again = true;
            while std::mem::take(&mut again) {
                for definition in schedule.definitions[group.definitions.clone()].iter().rev() {
                    let row = &mut self.rows[first + definition.node.index()];
                    if *row == Row::Changed {
                        *row = Row::PassedOn;
                        again = group.is_cyclic;
                        if !self.pass_on(definition) {
                            return false;
                        }
                    }
                }
            }
        }
        true
    }

    #[inline(always)]
    fn pass_on(&mut self, definition: &Definition) -> bool {
        let (grammar, spans) = (self.grammar, self.layout.spans(self.width));
        for vector in 0..spans.div_ceil(SHORT) {
            let start = vector * SHORT;
            let at = self.layout.row(definition.node, self.width) + start;
            let costs = Lanes::load(self.table, at).first(spans - start);
            if !costs.any_below(Lanes::splat(NEVER)) {
                continue;
            } else if costs.any_below(Lanes::splat(LOWEST)) {
                return false;
            }
            self.starts[definition.node] |= costs.finite_lanes().rotate_left(start as u32);
            let cap = costs.if_below(Lanes::splat(NEVER), self.cap, Cost::MIN);
            for production in grammar.between(definition.start, definition.unary) {
                self.pass_to_one(
                    production,
                    Context { start, costs: costs.and(production.cost), cap },
                );
            }
            for production in grammar.between(definition.unary, definition.end) {
                self.pass_to_two(
                    production,
                    Context { start, costs: costs.and(production.cost), cap },
                );
            }
        }
        true
    }

    #[inline(always)]
    fn pass_to_one(&mut self, production: &Production, context: Context) {
        let at = self.layout.row(production.left, self.width) + context.start;
        let total = context.costs.plus(Lanes::load(self.inside, at));
        if total.any_below(context.cap) {
            let mask = context.mask(total);
            self.lower(production.left, self.width, context.start, context.costs.max(mask));
            self.record(production, total.max(mask));
        }
    }

    #[inline(always)]
    fn pass_to_two(&mut self, production: &Production, context: Context) {
        let (layout, width, start) = (self.layout, self.width, context.start);
        let extents = &self.grammar.schedule.extents;
        let lefts = layout.of(self.inside, production.left);
        let rights = layout.of(self.inside, production.right);
        let splits = splits(extents[production.left], extents[production.right], width);
        let sides = |split: usize| {
            let left = Lanes::load(lefts, layout.rows[split] + start);
            (left, Lanes::load(rights, layout.rows[width - split] + start + split))
        };
        // Most productions are too dear at every split, which shows without a branch.
        let mut least = Lanes::splat(NEVER);
        for split in splits.clone() {
            let (left, right) = sides(split);
            least = least.min(left.plus(right));
        }
        let least = context.costs.plus(least);
        if !least.any_below(context.cap) {
            return;
        }
        self.record(production, least.max(context.mask(least)));
        for split in splits {
            let (left, right) = sides(split);
            let total = context.costs.plus(left.plus(right));
            if total.any_below(context.cap) {
                let mask = context.mask(total);
                self.lower(production.left, split, start, context.costs.plus(right).max(mask));
                let of_right = context.costs.plus(left).max(mask);
                self.lower(production.right, width - split, start + split, of_right);
            }
        }
    }

    #[inline(always)]
    fn lower(&mut self, node: Node, width: usize, start: usize, costs: Lanes) {
        let at = self.layout.row(node, width) + start;
        let old = Lanes::load(self.table, at);
        if costs.any_below(old) {
            old.min(costs).store(self.table, at);
            let row = &mut self.rows[width * self.grammar.nodes + node.index()];
            if std::mem::replace(row, Row::Changed) == Row::Untouched {
                self.touched.push((node, width as u32));
            }
        }
    }

    #[inline(always)]
    fn record(&mut self, production: &Production, total: Lanes) {
        if production.pays.0 | production.refunds.0 != 0 {
            let least = total.least();
            for (side, share) in [production.pays, production.refunds].into_iter().enumerate() {
                let cheapest = &mut self.cheapest[share.index()][side];
                *cheapest = least.min(*cheapest);
            }
        }
    }
}
