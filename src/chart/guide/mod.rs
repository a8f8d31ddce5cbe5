//! Lower bounds on the cost (−ln weight) of derivations, which keep a best-parse chart small.
//!
//! 1. `relaxation` forgets that the segments of a thread belong together, which leaves a
//!    context-free grammar whose derivations include those of the automaton.
//! 2. `passes` computes its Viterbi inside and outside costs for the input.
//! 3. `shares` moves cost between the segments of a thread to make those bounds tighter.
//! 4. `pruner` admits only the items that the bounds allow in a derivation below a threshold.

mod passes;
mod pruner;
mod relaxation;
mod rows;
mod shares;

pub use pruner::Pruner;
pub use relaxation::Relaxable;
