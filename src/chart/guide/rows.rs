//! The layout of the cost tables, and min-plus arithmetic on whole vectors.
//!
//! A row holds one symbol's costs for one width, by start position, so that one vector operation
//! serves sixteen spans. The compiler turns these fixed-size loops into vector instructions.

use super::relaxation::Node;
use crate::base::id::Id;

pub const LANES: usize = 16;
pub const NEVER: f32 = f32::INFINITY;

#[derive(Clone, Copy)]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn load(costs: &[f32], at: usize) -> Self {
        Self(costs[at..at + LANES].try_into().expect("the slice has that length"))
    }

    #[inline(always)]
    pub fn store(self, costs: &mut [f32], at: usize) {
        costs[at..at + LANES].copy_from_slice(&self.0);
    }

    /// Zero in the first `count` lanes, and `NEVER` in the others.
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        const EDGE: [[f32; LANES]; 2] = [[0.0; LANES], [NEVER; LANES]];
        Self::load(EDGE.as_flattened(), LANES - count.min(LANES))
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }

    #[inline(always)]
    pub fn and(self, cost: f32) -> Self {
        self.plus(Self::splat(cost))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, lesser)
    }

    #[inline(always)]
    pub fn any_below(self, other: Self) -> bool {
        let mut any = false;
        for lane in 0..LANES {
            any |= self.0[lane] < other.0[lane];
        }
        any
    }

    /// Inlined, this would make the compiler split its caller's vectors into quarters.
    #[inline(never)]
    pub fn least(&self) -> f32 {
        let mut lanes = self.0;
        for half in [8, 4, 2, 1] {
            for lane in 0..half {
                lanes[lane] = lesser(lanes[lane], lanes[lane + half]);
            }
        }
        lanes[0]
    }
}

/// Unlike `f32::min`, this is a single instruction.
#[inline(always)]
pub fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Where each row of a table lies. The passes wait on memory, so rows are packed without padding:
/// the last vector of a row runs into the next, and those lanes must be masked.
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
        Self { tokens, rows, stride: ((end + LANES).div_ceil(LANES) | 1) * LANES }
    }

    #[inline(always)]
    pub fn row(&self, node: Node, width: usize) -> usize {
        node.index() * self.stride + self.rows[width]
    }

    /// The first start position of each vector of a row.
    #[inline(always)]
    pub fn vectors(&self, width: usize) -> impl Iterator<Item = usize> + use<> {
        (0..(self.tokens + 1 - width).div_ceil(LANES)).map(|vector| vector * LANES)
    }
}

/// A table whose rows begin on cache lines.
#[derive(Default)]
pub struct Costs {
    buffer: Vec<f32>,
    skipped: usize,
}

impl Costs {
    /// Makes room for `len` costs. Those that were there before keep some earlier value.
    pub fn reserve(&mut self, len: usize) {
        // One vector for the alignment, and one for shifted loads past the last row.
        let len = len + 2 * LANES;
        if self.buffer.len() < len {
            self.buffer = Vec::new();
            self.buffer = vec![NEVER; len];
            self.skipped = self.buffer.as_ptr().align_offset(size_of::<Lanes>()).min(LANES);
        }
    }

    #[inline(always)]
    pub fn get(&self) -> &[f32] {
        &self.buffer[self.skipped..]
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> &mut [f32] {
        &mut self.buffer[self.skipped..]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.buffer[..])
    }
}
