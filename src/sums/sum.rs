//! The number that is summed: a weight that cannot underflow, and its share of the entropy.

use std::f64::consts::LN_2;
use std::ops::{Add, AddAssign, Mul};

/// 2⁴⁰⁰, so that the product of two weights within it is still a float.
const UNIT: f64 = f64::from_bits((1023 + 400) << 52);
const LOG_UNIT: f64 = 400.0 * LN_2;
/// A loop this close to weight 1 is taken for one of weight 1 that was rounded.
const ROUNDING: f64 = 1e-13;

/// Over a set of derivations, Σ w and Σ w·cost, both times `UNIT` to the power `scale`. The second
/// is a derivative of the first, so the rules of calculus carry it along.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sum {
    weight: f64,
    moment: f64,
    scale: f64,
}

impl Sum {
    pub const ZERO: Self = Self { weight: 0.0, moment: 0.0, scale: 0.0 };
    pub const ONE: Self = Self { weight: 1.0, ..Self::ZERO };
    pub const INFINITE: Self = Self { weight: f64::INFINITY, ..Self::ZERO };

    /// One derivation, whose weight is above 0.
    pub fn of_weight(weight: f64) -> Self {
        let plain = Self { weight, ..Self::ZERO }.rescaled();
        Self { moment: -weight.ln() * plain.weight, ..plain }
    }

    pub fn of_cost(cost: f64) -> Self {
        let scale = (-cost / LOG_UNIT).trunc();
        let weight = (-cost - scale * LOG_UNIT).exp();
        Self { weight, moment: cost * weight, scale }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.weight == 0.0
    }

    pub fn is_infinite(self) -> bool {
        self.weight == f64::INFINITY
    }

    pub fn ln(self) -> f64 {
        self.weight.ln() + self.scale * LOG_UNIT
    }

    /// In bits, of the weights divided by their sum.
    pub fn entropy(self) -> f64 {
        ((self.moment / self.weight + self.ln()) / LN_2).max(0.0)
    }

    /// This weight divided by that of `whole`.
    #[inline]
    pub fn share_of(self, whole: Self) -> f64 {
        if self.scale == whole.scale {
            self.weight / whole.weight
        } else {
            self.ln_of_share_of(whole).exp()
        }
    }

    /// Its logarithm, where the share itself may be no float.
    pub fn ln_of_share_of(self, whole: Self) -> f64 {
        (self.weight / whole.weight).ln() + (self.scale - whole.scale) * LOG_UNIT
    }

    /// Whether adding this to `whole` would make no difference worth a further round.
    #[inline]
    pub(super) fn is_negligible_beside(self, whole: Self) -> bool {
        let brings_infinity = self.moment == f64::INFINITY && whole.moment != f64::INFINITY;
        self.is_zero() || whole.is_infinite() || self.share_of(whole) < 2e-16 && !brings_infinity
    }

    /// 1 + x + x² + …
    pub(super) fn star(self) -> Self {
        let weight = self.share_of(Self::ONE);
        if weight > 1.0 - ROUNDING {
            return Self::INFINITE;
        }
        // The derivative of 1 / (1 − x) is x′ / (1 − x)².
        let moment = if weight > 0.0 { self.moment / self.weight * weight } else { 0.0 };
        let factor = 1.0 / (1.0 - weight);
        Self { weight: factor, moment: moment * factor * factor, scale: 0.0 }
    }

    /// The derivations of a critical grammar have a finite weight, but no finite mean size.
    pub(super) fn with_infinite_entropy(self) -> Self {
        Self { moment: f64::INFINITY, ..self }
    }

    #[inline]
    fn in_range(self) -> Self {
        if self.weight > 1.0 / UNIT && self.weight < UNIT { self } else { self.rescaled() }
    }

    #[cold]
    fn rescaled(mut self) -> Self {
        // Not a number is 0 × ∞: no derivations, with any number of others.
        if self.weight == 0.0 || self.weight.is_nan() || self.scale == f64::NEG_INFINITY {
            return Self::ZERO;
        } else if self.is_infinite() || self.scale == f64::INFINITY {
            return Self::INFINITE;
        }
        while self.weight >= UNIT {
            self = self.shifted(1.0 / UNIT, 1.0);
        }
        while self.weight <= 1.0 / UNIT {
            self = self.shifted(UNIT, -1.0);
        }
        self
    }

    fn shifted(self, factor: f64, steps: f64) -> Self {
        Self {
            weight: self.weight * factor,
            moment: self.moment * factor,
            scale: self.scale + steps,
        }
    }

    #[cold]
    fn add_across_scales(self, other: Self) -> Self {
        if self.is_zero() || other.is_infinite() {
            return other;
        } else if other.is_zero() || self.is_infinite() {
            return self;
        }
        let (low, high) = if self.scale < other.scale { (self, other) } else { (other, self) };
        let steps = high.scale - low.scale;
        if steps <= 2.0 {
            high + low.shifted(UNIT.powi(-steps as i32), steps)
        } else if low.moment == f64::INFINITY {
            high.with_infinite_entropy()
        } else {
            high
        }
    }
}

impl Add for Sum {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.scale != other.scale {
            return self.add_across_scales(other);
        }
        Self { weight: self.weight + other.weight, moment: self.moment + other.moment, ..self }
            .in_range()
    }
}

impl AddAssign for Sum {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Sum {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let moment = self.weight * other.moment + self.moment * other.weight;
        Self { weight: self.weight * other.weight, moment, scale: self.scale + other.scale }
            .in_range()
    }
}

impl std::iter::Sum for Sum {
    fn sum<I: Iterator<Item = Self>>(sums: I) -> Self {
        sums.fold(Self::ZERO, Add::add)
    }
}
