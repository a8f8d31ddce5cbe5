//! Costs in sixteen bits.
//!
//! Costs are rounded down and sums stop at `NEVER`, so both can only lower a bound. A sum that
//! stopped at the other end would raise one, so the passes give up on any cost below `LOWEST`.

use super::relaxation::Relaxation;

pub type Cost = i16;

pub const NEVER: Cost = Cost::MAX;
pub const LOWEST: Cost = -4_096;
/// A derivation that costs no more than this has no part, and no context, that costs `NEVER`.
pub const HIGHEST: Cost = NEVER + LOWEST - 1;

/// How many units make a cost of 1.
#[derive(Clone, Copy, Default)]
pub struct Scale {
    units: f32,
    unit: f32,
}

impl Scale {
    /// Everything is free, which leaves only what can be derived at all.
    pub const FREE: Self = Self { units: 0.0, unit: 0.0 };

    /// The scale on which `range` is the `HIGHEST` cost.
    pub fn up_to(range: f32) -> Self {
        Self { units: f32::from(HIGHEST) / range, unit: range / f32::from(HIGHEST) }
    }

    /// For a cost that is not negative.
    #[inline]
    pub fn round_down(self, cost: f32) -> Cost {
        (cost * self.units) as Cost
    }

    #[inline]
    pub fn value(self, cost: Cost) -> f32 {
        if cost == NEVER { f32::INFINITY } else { f32::from(cost) * self.unit }
    }

    /// Shares must cancel out exactly, so each becomes a whole number of units.
    fn round_share(self, share: &mut f32) -> Cost {
        let units = ((*share * self.units).round() as Cost).clamp(LOWEST, -LOWEST);
        *share = self.value(units);
        units
    }
}

impl Relaxation {
    /// Works out the cost of each production from the scale and the shares.
    pub fn round_costs(&mut self) {
        let scale = self.scale;
        let shares: Vec<Cost> = self.shares.iter_mut().map(|s| scale.round_share(s)).collect();
        for production in &mut self.productions {
            let shares = shares[production.pays] - shares[production.refunds];
            production.cost = scale.round_down(production.own_cost).saturating_add(shares);
        }
        for join in self.schedule.joins.iter_mut().flatten() {
            join.cost = self.productions[join.production as usize].cost;
        }
    }

    /// Takes from each token the least that scanning it costs. In a grammar with words that is
    /// most of a derivation's cost, and what is left fits a finer scale.
    pub fn discount_tokens(&mut self, terminals: usize) {
        let mut least = vec![f32::INFINITY; terminals + 1];
        let is_terminal = |node: u32| (1..=terminals).contains(&(node as usize));
        for production in self.productions.iter().filter(|p| is_terminal(p.left.0)) {
            least[production.left] = least[production.left].min(production.own_cost);
        }
        least.iter_mut().filter(|cost| cost.is_infinite()).for_each(|cost| *cost = 0.0);
        for production in self.productions.iter_mut().filter(|p| is_terminal(p.left.0)) {
            production.own_cost -= least[production.left];
        }
        self.leaves.iter_mut().for_each(|leaf| leaf.cost += least[leaf.node]);
        self.discounts = vec![0.0];
        let mut total = 0.0;
        for readings in self.leaves.chunk_by_mut(|a, b| a.position == b.position) {
            let discount = readings.iter().map(|leaf| leaf.cost).fold(f32::MAX, f32::min);
            readings.iter_mut().for_each(|leaf| leaf.cost -= discount);
            total += f64::from(discount);
            self.discounts.push(total as f32);
        }
    }
}
