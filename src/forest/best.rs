//! The order of derivations, and the first of each item.
//!
//! Derivations are ordered by cost, then by their number of rules and of steps, then by their last
//! transition and reading, and then in the same way by their parts. None of that is a number that the chart
//! gave out, and costs are summed exactly, so the order depends on automaton and input alone.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Effect, Forest};
use crate::base::limits::{Limit, Meter};
use crate::chart::{EdgeId, ItemId};

/// Costs are whole multiples of one over this.
const UNITS: f64 = (1_u64 << 44) as f64;
/// A measure's cost has the number of rules in this many low bits.
const RULE_BITS: u32 = 32;
const UNREACHED: i128 = i128::MAX / 4;

/// What makes one derivation better than another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Criterion {
    HighestWeight,
    FewestTokens,
    FewestRules,
}

/// The derivation of an item that has this rank, from 0.
pub type Ranked = (ItemId, u32);

/// A derivation whose parts are all their items' first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    exact: i128,
    /// The cost without the rounding of `exact`.
    pub cost: f64,
    pub steps: u32,
    pub edge: EdgeId,
}

impl Measure {
    fn key(&self) -> (i128, u32) {
        (self.exact, self.steps)
    }
}

/// An edge, and which derivation each of its sides has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub measure: Measure,
    pub ranks: [u32; 2],
}

/// The derivations of an item after its first.
#[derive(Default)]
pub(super) struct Later {
    pub found: Vec<Choice>,
    /// The best last.
    pub candidates: Vec<Choice>,
    pub is_exhausted: bool,
}

/// The derivations of the items that the goal's derivations have, as far as they are known.
pub struct Ranking<'a> {
    pub(super) forest: Forest<'a>,
    pub(super) goal: ItemId,
    criterion: Criterion,
    pub(super) firsts: Vec<Measure>,
    pub(super) later: FxHashMap<ItemId, Later>,
}

impl<'a> Forest<'a> {
    /// `None` if a cycle of negative cost makes every derivation worse than another.
    pub fn rank(
        self,
        goal: ItemId,
        criterion: Criterion,
        meter: &Meter,
    ) -> Result<Option<Ranking<'a>>, Limit> {
        let order = self.components(goal, meter)?;
        meter.check(order.bytes() + size_of::<Measure>() * self.edges.items())?;
        let unreached = Measure { exact: UNREACHED, cost: 0.0, steps: 0, edge: EdgeId::NONE };
        let firsts = vec![unreached; self.edges.items()];
        let mut ranking = Ranking { forest: self, goal, criterion, firsts, later: <_>::default() };
        for (step, component) in order.groups().enumerate() {
            meter.poll(step, 0)?;
            if !self.is_cyclic(component) {
                ranking.choose_first(ItemId(component[0]));
            } else if ranking.settle(component, meter)? {
                // The parts of a first derivation have fewer steps, so they are chosen before it.
                let mut items: Vec<ItemId> = component.iter().map(|&item| ItemId(item)).collect();
                items.sort_by_key(|&item| ranking.firsts[item].steps);
                items.into_iter().for_each(|item| ranking.choose_first(item));
            } else {
                return Ok(None);
            }
        }
        Ok(Some(ranking))
    }
}

impl Ranking<'_> {
    pub fn least_cost(&self) -> f64 {
        self.firsts[self.goal].cost
    }

    /// Bellman and Ford's algorithm. False if a cycle has a negative cost.
    fn settle(&mut self, component: &[u32], meter: &Meter) -> Result<bool, Limit> {
        let mut steps = 0;
        for _ in 0..component.len() + 2 {
            let mut changed = false;
            for item in component.iter().map(|&item| ItemId(item)) {
                for edge in self.forest.edges.of(item) {
                    let is_ready = self.forest.parts(edge).all(|p| self.firsts[p].steps > 0);
                    let measure = self.combine(edge, [0, 0]).measure;
                    if is_ready && measure.key() < self.firsts[item].key() {
                        (self.firsts[item], changed) = (measure, true);
                    }
                    steps += 1;
                    meter.poll(steps, 0)?;
                }
                if self.firsts[item].exact == -UNREACHED {
                    return Ok(false);
                }
            }
            if !changed {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn choose_first(&mut self, item: ItemId) {
        let mut edges = self.forest.edges.of(item);
        let mut first = self.combine(edges.next().expect("every item has an edge"), [0, 0]);
        for edge in edges {
            let other = self.combine(edge, [0, 0]);
            if self.compare(&other, &first).is_lt() {
                first = other;
            }
        }
        self.firsts[item] = first.measure;
    }

    #[inline]
    fn own_cost(&self, effect: Effect) -> f64 {
        match self.criterion {
            Criterion::HighestWeight => effect.cost,
            Criterion::FewestTokens => f64::from(u8::from(effect.scans)),
            Criterion::FewestRules => 0.0,
        }
    }

    /// The derivation by `edge` whose sides have these `ranks`, which must have been found.
    #[inline(always)]
    pub(super) fn combine(&self, edge: EdgeId, ranks: [u32; 2]) -> Choice {
        let effect = self.forest.effect(edge);
        let cost = self.own_cost(effect);
        // Rounding goes up, so that it cannot make a cycle of weight 1 look good.
        let units = if cost == 0.0 { 0 } else { (cost * UNITS + cost.abs() / 64.0) as i64 + 2 };
        let exact = (i128::from(units) << RULE_BITS) + i128::from(effect.chooses_rule);
        let mut sum = Measure { exact, cost, steps: 1, edge };
        for (side, rank) in self.forest.sides(edge).into_iter().zip(ranks) {
            let Some(item) = side else { continue };
            let part = self.choice((item, rank)).measure;
            sum.exact = (sum.exact + part.exact).clamp(-UNREACHED, UNREACHED - 1);
            sum.cost += part.cost;
            sum.steps = sum.steps.saturating_add(part.steps);
        }
        Choice { measure: sum, ranks }
    }

    #[inline(always)]
    pub(super) fn choice(&self, (item, rank): Ranked) -> Choice {
        match rank.checked_sub(1) {
            None => Choice { measure: self.firsts[item], ranks: [0, 0] },
            Some(later) => self.later[&item].found[later as usize],
        }
    }

    /// The derivations of the sides of `choice`.
    pub(super) fn sides(&self, choice: &Choice) -> [Option<Ranked>; 2] {
        let sides = self.forest.sides(choice.measure.edge);
        [0, 1].map(|side| Some((sides[side]?, choice.ranks[side])))
    }

    #[inline]
    pub(super) fn compare(&self, a: &Choice, b: &Choice) -> Ordering {
        a.measure.key().cmp(&b.measure.key()).then_with(|| self.break_tie(*a, *b))
    }

    fn break_tie(&self, mut a: Choice, mut b: Choice) -> Ordering {
        let mut pending = smallvec::SmallVec::<[(Ranked, Ranked); 8]>::new();
        loop {
            let key = |choice: &Choice| {
                let (measure, edge) = (choice.measure.key(), choice.measure.edge);
                (measure, self.forest.edges.get(edge).transition, self.forest.reading(edge))
            };
            let order = key(&a).cmp(&key(&b));
            // Derivations too large to count the steps of are never spelled out.
            if order.is_ne() || a.measure.steps == u32::MAX {
                return order;
            }
            // The subthread is compared first, so that trees that branch to the left lead.
            let pairs = self.sides(&a).into_iter().zip(self.sides(&b));
            pending.extend(pairs.filter_map(|(a, b)| a.zip(b)).filter(|(a, b)| a != b));
            let Some(next) = pending.pop() else { return Ordering::Equal };
            (a, b) = (self.choice(next.0), self.choice(next.1));
        }
    }
}
