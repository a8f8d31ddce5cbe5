//! The layout of the cost tables, and min-plus arithmetic on whole vectors.
//!
//! A row holds one symbol's costs for one width, by start position, so that one vector operation
//! serves many spans. The compiler turns these fixed-size loops into vector instructions.

use super::production::Node;
use super::scale::{Cost, NEVER};
use crate::base::id::Id;

/// The two lengths of vectors. The long one is a cache line.
pub const SHORT: usize = 16;
pub const LONG: usize = 32;

#[derive(Clone, Copy)]
pub struct Lanes<const N: usize>(pub [Cost; N]);

impl<const N: usize> Lanes<N> {
    #[inline(always)]
    pub fn splat(value: Cost) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    pub fn load(costs: &[Cost], at: usize) -> Self {
        Self(costs[at..at + N].try_into().expect("the slice has that length"))
    }

    #[inline(always)]
    pub fn store(self, costs: &mut [Cost], at: usize) {
        costs[at..at + N].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(Cost, Cost) -> Cost) -> Self {
        for lane in 0..N {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    /// With `NEVER` in all but the first `count` lanes.
    #[inline(always)]
    pub fn first(self, count: usize) -> Self {
        const EDGE: [[Cost; LONG]; 2] = [[Cost::MIN; LONG], [NEVER; LONG]];
        self.max(Self::load(EDGE.as_flattened(), LONG - count.min(N)))
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.zip(other, Cost::saturating_add)
    }

    #[inline(always)]
    pub fn and(self, cost: Cost) -> Self {
        self.plus(Self::splat(cost))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, Cost::min)
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, Cost::max)
    }

    /// `yes` in the lanes that are below those of `other`, and `no` in the rest.
    #[inline(always)]
    pub fn if_below(self, other: Self, yes: Cost, no: Cost) -> Self {
        self.zip(other, |a, b| if a < b { yes } else { no })
    }

    #[inline(always)]
    pub fn any_below(self, other: Self) -> bool {
        let mut any = false;
        for lane in 0..N {
            any |= self.0[lane] < other.0[lane];
        }
        any
    }

    /// A bit for each lane that is not `NEVER`.
    #[inline(always)]
    pub fn finite_lanes(self) -> u64 {
        let mut bits = 0_u32;
        for lane in 0..N {
            bits |= u32::from(self.0[lane] != NEVER) << lane;
        }
        bits.into()
    }

    #[inline(always)]
    pub fn least(self) -> Cost {
        self.0.into_iter().fold(NEVER, Cost::min)
    }
}

/// Where each row of a table lies. The passes wait on memory, so rows are packed without padding:
/// the last vector of a row runs into the next, and those lanes mean nothing.
#[derive(Default)]
pub struct Layout {
    pub tokens: usize,
    /// The offset of each width among a symbol's rows.
    pub rows: Vec<usize>,
    pub stride: usize,
}

impl Layout {
    pub fn new(tokens: usize) -> Self {
        let (mut rows, mut end) = (Vec::new(), 0);
        for width in 0..=tokens {
            rows.push(end);
            end += tokens + 1 - width;
        }
        // An odd number of cache lines spreads the rows of one width over the cache's sets.
        Self { tokens, rows, stride: ((end + SHORT).div_ceil(LONG) | 1) * LONG }
    }

    #[inline(always)]
    pub fn row(&self, node: Node, width: usize) -> usize {
        node.index() * self.stride + self.rows[width]
    }

    /// How many spans have this width.
    #[inline(always)]
    pub fn spans(&self, width: usize) -> usize {
        self.tokens + 1 - width
    }

    /// All rows of one symbol.
    #[inline(always)]
    pub fn of<'a>(&self, table: &'a [Cost], node: Node) -> &'a [Cost] {
        &table[node.index() * self.stride..][..self.stride]
    }
}

/// A table that begins on a cache line.
#[derive(Default)]
pub struct Costs {
    buffer: Vec<Cost>,
    skipped: usize,
}

impl Costs {
    /// Makes room for `len` costs. They are `NEVER`, or keep some earlier value.
    pub fn reserve(&mut self, len: usize) {
        if self.buffer.len() < len + LONG {
            self.buffer = Vec::new();
            self.buffer = vec![NEVER; len + LONG];
            self.skipped = self.buffer.as_ptr().align_offset(size_of::<Lanes<LONG>>()).min(LONG);
        }
    }

    #[inline(always)]
    pub fn get(&self) -> &[Cost] {
        &self.buffer[self.skipped..]
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut [Cost] {
        &mut self.buffer[self.skipped..]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.buffer[..])
    }
}
