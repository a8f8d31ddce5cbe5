//! The relaxation of one input with its inside and outside costs, on a scale that fits them.

use super::inside::Inside;
use super::outside::Outside;
use super::production::Node;
use super::relaxation::{Relaxable, Relaxation, Scope};
use super::scale::{HIGHEST, Scale};
use crate::automaton::tape::Tape;
use crate::base::limits::{Limit, Meter};
use crate::chart::lookahead::Deadlines;
use crate::chart::tables::Tables;

/// The tables for more tokens would not fit.
const LONGEST_INPUT: usize = 2_000;
/// No scale is tried that reaches further than this.
const WIDEST_RANGE: f32 = 1e6;

// These only affect speed. They were chosen by timing the Alpino benchmarks.
/// The first scale reaches this far for each token, and `SPARE_RANGE` further.
const RANGE_PER_TOKEN: f32 = 3.0;
const SPARE_RANGE: f32 = 70.0;
/// Tuning looks at least at the relaxed derivations this close to the cheapest.
const TUNING_REACH: f32 = 3.0;
const FIRST_RATE: f32 = 0.4;
/// A round of tuning that raises the floor by less is not worth another.
const LEAST_GAIN: f32 = 0.7;

#[derive(Default)]
pub struct Bounds {
    pub(super) grammar: Relaxation,
    inside: Inside,
    pub(super) outside: Outside,
    /// The cost of the cheapest relaxed derivation.
    floor: f32,
    /// The outside costs hold for derivations that cost no more than this.
    cap: f32,
    /// How boldly the shares are tuned.
    rate: f32,
}

impl Bounds {
    /// About as much work as `prepare` is, in the chart's units. `None` for an input too long.
    pub fn price(tables: &Tables, tokens: usize) -> Option<usize> {
        let spans = (tokens + 4).pow(2) as u64;
        let price = 2_000 + tables.shapes.len() as u64 * spans * (tokens as u64 + 16) / 16_000;
        (tokens <= LONGEST_INPUT).then(|| usize::try_from(price).unwrap_or(usize::MAX))
    }

    /// Works out the floor for `input`. False if there is no room for the tables.
    pub fn prepare(
        &mut self,
        (tables, common): (&Tables, &Relaxable),
        deadlines: &Deadlines,
        input: &Tape,
        scope: Scope,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        self.outside.clear(&self.inside.layout);
        self.grammar.build(tables, common, deadlines, input, scope);
        let tokens = input.len();
        let per_symbol = 2 * (tokens + 1) * (tokens + 8) + 400;
        if per_symbol.saturating_mul(self.grammar.nodes) > meter.free() / 4 * 3 {
            return Ok(false);
        }
        self.inside.prepare(&self.grammar);
        self.outside.prepare(&self.grammar, &self.inside.layout);
        self.rate = FIRST_RATE;
        self.find_scale(meter).map(|()| true)
    }

    /// Tries coarser scales until the floor is on one, and then the finest that has room for it.
    fn find_scale(&mut self, meter: &Meter) -> Result<(), Limit> {
        let guess = RANGE_PER_TOKEN * self.grammar.tokens as f32 + SPARE_RANGE;
        let mut range = guess;
        self.rescale(Scale::up_to(range), meter)?;
        while self.floor - self.discount() > range {
            range *= 64.0;
            if range > WIDEST_RANGE {
                self.floor = f32::INFINITY;
                return Ok(());
            }
            self.rescale(Scale::up_to(range), meter)?;
        }
        if range > guess {
            let lost_by_rounding = range / 64.0;
            let needed = (self.floor - self.discount()).max(0.0) * 1.25 + lost_by_rounding;
            self.rescale(Scale::up_to(needed), meter)?;
        }
        Ok(())
    }

    fn rescale(&mut self, scale: Scale, meter: &Meter) -> Result<(), Limit> {
        self.grammar.scale = scale;
        self.grammar.round_costs();
        if self.compute_inside(meter)? { Ok(()) } else { self.drop_shares(meter) }
    }

    /// Without shares no cost is negative, so the passes cannot fail.
    fn drop_shares(&mut self, meter: &Meter) -> Result<(), Limit> {
        self.grammar.shares.fill(0.0);
        self.grammar.round_costs();
        self.compute_inside(meter).map(drop)
    }

    fn compute_inside(&mut self, meter: &Meter) -> Result<bool, Limit> {
        self.cap = f32::NEG_INFINITY;
        let is_sound = self.inside.compute(&mut self.grammar, meter)?;
        self.floor = self.inside_cost(self.grammar.root, 0, self.grammar.tokens);
        Ok(is_sound)
    }

    /// Makes the outside costs hold for all derivations that cost up to `threshold`.
    pub(super) fn cover(&mut self, threshold: f32, meter: &Meter) -> Result<(), Limit> {
        while self.cap < threshold {
            let range = (threshold - self.discount()).max(0.0);
            let cap = self.grammar.scale.round_down(range).saturating_add(2);
            if cap > HIGHEST {
                self.rescale(Scale::up_to(1.5 * range), meter)?;
            } else if self.outside.compute(&self.grammar, &self.inside, cap, meter)? {
                self.cap = threshold;
            } else {
                self.drop_shares(meter)?;
            }
        }
        Ok(())
    }

    /// No derivation costs less. Infinite if there is none, or none that a scale can hold.
    pub fn floor(&self) -> f32 {
        self.floor
    }

    /// From now on the bounds tell only what the relaxation can derive at all, which no weight
    /// and no rounding has a say in.
    pub fn forget_costs(&mut self, meter: &Meter) -> Result<(), Limit> {
        self.grammar.discounts.fill(0.0);
        self.rescale(Scale::FREE, meter)
    }

    /// One round of tuning the shares. Tells whether another is worthwhile.
    pub fn tune(&mut self, meter: &Meter) -> Result<bool, Limit> {
        if self.floor.is_infinite() || !self.has_shares() {
            return Ok(false);
        }
        self.cover(self.floor + TUNING_REACH, meter)?;
        let (floor, shares) = (self.floor, self.grammar.shares.clone());
        for _ in 0..2 {
            self.grammar.even_out(&self.outside.cheapest, self.rate);
            if self.compute_inside(meter)? && (floor..f32::INFINITY).contains(&self.floor) {
                return Ok(self.floor > floor + LEAST_GAIN);
            }
            self.grammar.shares.clone_from(&shares);
            self.rate /= 2.0;
        }
        self.rescale(self.grammar.scale, meter).map(|()| false)
    }

    /// Without shares no thread suspends, and the floor is what the best derivation costs.
    pub fn has_shares(&self) -> bool {
        self.grammar.shares.len() > 1
    }

    /// About the most by which rounding lowers the cost of a derivation.
    pub fn rounding(&self) -> f32 {
        (3 * self.grammar.tokens + 10) as f32 * self.grammar.scale.value(1)
    }

    /// What the tables leave out of the cost of every derivation.
    #[inline]
    fn discount(&self) -> f32 {
        self.grammar.discounts[self.grammar.tokens]
    }

    #[inline]
    pub(super) fn inside_cost(&self, node: Node, start: usize, end: usize) -> f32 {
        let Relaxation { scale, discounts, .. } = &self.grammar;
        scale.value(self.inside.cost(node, start, end)) + (discounts[end] - discounts[start])
    }

    #[inline]
    pub(super) fn outside_cost(&self, node: Node, start: usize, end: usize) -> f32 {
        let Relaxation { scale, discounts, .. } = &self.grammar;
        let cost = scale.value(self.outside.cost(&self.inside.layout, node, start, end));
        cost + (self.discount() - discounts[end] + discounts[start])
    }

    pub fn bytes(&self) -> usize {
        self.inside.bytes() + self.outside.bytes() + self.grammar.bytes()
    }
}
