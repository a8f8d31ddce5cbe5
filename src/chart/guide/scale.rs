//! Costs in sixteen bits.
//!
//! Costs are rounded down and sums stop at `NEVER`, so both can only lower a bound. A sum that
//! stopped at the other end would raise one, so the passes give up on any cost below `LOWEST`.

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
    pub fn round_share(self, share: &mut f32) -> Cost {
        let units = ((*share * self.units).round() as Cost).clamp(LOWEST, -LOWEST);
        *share = self.value(units);
        units
    }
}
