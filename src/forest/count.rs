//! The exact number of derivations.

use std::fmt;

use num_bigint::BigUint;

use super::Forest;
use crate::base::limits::{Limit, Meter};
use crate::chart::ItemId;

/// A number of derivations. It prints as decimal digits, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<BigUint>);

impl Count {
    pub(crate) fn zero() -> Self {
        Self(Some(BigUint::ZERO))
    }

    /// Whether a cycle in the grammar gives the input derivations without end.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is finite and fits.
    pub fn to_u128(&self) -> Option<u128> {
        self.0.as_ref()?.try_into().ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(number) => number.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

/// Most counts are small, and a long input has millions of them.
#[derive(Clone)]
enum Number {
    Small(u64),
    Big(Box<BigUint>),
}

impl Number {
    fn bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(number) => 48 + number.bits() as usize / 8,
        }
    }

    fn into_big(self) -> BigUint {
        match self {
            Self::Small(number) => number.into(),
            Self::Big(number) => *number,
        }
    }

    fn plus_product(self, left: &Self, right: &Self) -> Self {
        let product = match (left, right) {
            (Self::Small(a), Self::Small(b)) => {
                if let Self::Small(sum) = self
                    && let Some(sum) =
                        a.checked_mul(*b).and_then(|product| product.checked_add(sum))
                {
                    return Self::Small(sum);
                }
                BigUint::from(*a) * b
            }
            (Self::Big(a), Self::Small(b)) | (Self::Small(b), Self::Big(a)) => &**a * b,
            (Self::Big(a), Self::Big(b)) => &**a * &**b,
        };
        Self::Big(Box::new(product + self.into_big()))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    NotYet,
    OnPath,
    Done,
}

impl Forest<'_> {
    /// The items in derivations of `goal`, each after its parts; `None` as soon as one turns out to
    /// be a part of itself.
    fn bottom_up(&self, goal: ItemId, meter: &Meter) -> Result<Option<Vec<ItemId>>, Limit> {
        let (mut visits, mut order) = (vec![Visit::NotYet; self.edges.items()], Vec::new());
        // Each item on the way down, with the first edge that may have a part which is not done.
        let mut path = vec![(goal, Some(self.edges.first(goal)))];
        visits[goal] = Visit::OnPath;
        for step in 0.. {
            meter.poll(step, visits.len() + 4 * order.capacity() + 12 * path.capacity())?;
            let Some((item, cursor)) = path.last_mut() else { break };
            let Some(edge) = *cursor else {
                visits[*order.push_mut(*item)] = Visit::Done;
                path.pop();
                continue;
            };
            match self.parts(edge).find(|&part| visits[part] != Visit::Done) {
                None => *cursor = self.edges.next(edge),
                Some(part) if visits[part] == Visit::OnPath => return Ok(None),
                Some(part) => {
                    visits[part] = Visit::OnPath;
                    path.push((part, Some(self.edges.first(part))));
                }
            }
        }
        Ok(Some(order))
    }

    pub fn count(&self, goal: ItemId, meter: &Meter) -> Result<Count, Limit> {
        let Some(order) = self.bottom_up(goal, meter)? else { return Ok(Count(None)) };
        let items = || order.iter().copied();
        let mut bytes = 4 * order.capacity() + 20 * self.edges.items();
        meter.check(bytes)?;
        // A number is dropped after its last use: 2ⁿ derivations would otherwise take n² bits.
        let mut uses = vec![0_u32; self.edges.items()];
        for edge in items().flat_map(|item| self.edges.of(item)) {
            self.parts(edge).for_each(|part| uses[part] += 1);
        }
        let mut numbers = vec![Number::Small(0); self.edges.items()];
        let (one, mut steps) = (Number::Small(1), 0);
        for item in items() {
            let mut sum = Number::Small(0);
            for edge in self.edges.of(item) {
                let mut factors = self.parts(edge).map(|part| &numbers[part]);
                sum = sum
                    .plus_product(factors.next().unwrap_or(&one), factors.next().unwrap_or(&one));
                for part in self.parts(edge) {
                    uses[part] -= 1;
                    if uses[part] == 0 {
                        bytes -= std::mem::replace(&mut numbers[part], Number::Small(0)).bytes();
                    }
                }
                steps += 1;
                meter.poll(steps, bytes)?;
            }
            bytes += sum.bytes();
            if sum.bytes() > 1 << 12 {
                // Squaring doubles the size at each step, and multiplying needs room of its own.
                meter.check(bytes + 16 * sum.bytes())?;
            }
            numbers[item] = sum;
        }
        Ok(Count(Some(numbers.swap_remove(goal.0 as usize).into_big())))
    }
}
