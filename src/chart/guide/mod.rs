//! Lower bounds on the cost (−ln weight) of derivations, which keep a best-parse chart small.
//!
//! 1. `relaxation` forgets that the segments of a thread belong together, which leaves a
//!    context-free grammar whose derivations include those of the automaton.
//! 2. `scale` rounds its costs down to sixteen bits, and `schedule` puts its productions in order.
//! 3. `inside` and `outside` compute its Viterbi costs for the input, on the vectors of `rows`.
//! 4. `shares` moves cost between the segments of a thread to make those costs higher.
//! 5. `bounds` keeps all of that in step as the threshold rises.
//! 6. `pruner` admits only the items that the bounds allow in a derivation below a threshold.

mod bounds;
mod dispatch;
mod inside;
mod outside;
mod production;
mod pruner;
mod relaxation;
mod rows;
mod scale;
mod schedule;
mod shares;

pub use bounds::Bounds;
pub use pruner::Pruner;
pub use relaxation::{Relaxable, Scope};
