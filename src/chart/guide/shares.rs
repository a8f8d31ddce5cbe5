//! Tuning the shares for one input. They are Lagrange multipliers for the demand that threads
//! are resumed from a state as often as they suspend in it.

use super::relaxation::{Production, Relaxation};
use crate::base::id::Id;

/// Rounding must not make a free cycle look negative. The inside pass tolerates more than this.
const NOISE: f32 = 2e-5;

/// Large shares that cancel out would cost the bounds their precision.
const LARGEST_MOVE: f32 = 8.0;

impl Relaxation {
    /// Moves each share towards where the cheapest derivation that pays it costs as much as the
    /// cheapest that refunds it. Moving all at once would overshoot, hence a `rate` below 1.
    pub fn even_out(&mut self, cheapest: &[[f32; 2]], rate: f32) {
        let before = self.shares.clone();
        for (share, [paying, refunding]) in self.shares.iter_mut().zip(cheapest).skip(1) {
            *share += (rate * (refunding - paying) / 2.0).clamp(-LARGEST_MOVE, LARGEST_MOVE);
        }
        self.apply_shares();
        // With a cycle of negative cost there is no bound at all, so its shares stay as they were.
        while let Some(cycle) = self.negative_cycle() {
            let mut restored = false;
            for share in cycle.iter().flat_map(|production| [production.pays, production.refunds]) {
                restored |=
                    std::mem::replace(&mut self.shares[share], before[share]) != before[share];
            }
            self.apply_shares();
            if !restored {
                break;
            }
        }
    }

    /// Bellman and Ford's algorithm, on the unary productions within groups.
    fn negative_cycle(&self) -> Option<Vec<Production>> {
        let mut distances = vec![0.0_f32; self.nodes];
        let mut reached_by: Vec<Option<Production>> = vec![None; self.nodes];
        for group in self.groups.iter().filter(|group| group.is_cyclic) {
            let definitions = &self.definitions[group.definitions.clone()];
            for _ in 0..definitions.len() * 2 {
                let mut lowered = None;
                for definition in definitions {
                    for production in
                        &self.productions[definition.start as usize..definition.cyclic as usize]
                    {
                        let distance = distances[production.left] + production.cost;
                        if distance + NOISE < distances[definition.node] {
                            distances[definition.node] = distance;
                            reached_by[definition.node] = Some(*production);
                            lowered = Some(definition.node);
                        }
                    }
                }
                let Some(lowered) = lowered else { break };
                let next = |production: &Production| reached_by[production.left.index()];
                let mut path = std::iter::successors(reached_by[lowered], next);
                // A path that is longer than the group has run into a cycle.
                if let Some(first) = path.nth(definitions.len()) {
                    return Some(
                        path.take_while(|p| p.left != first.left).chain([first]).collect(),
                    );
                }
            }
        }
        None
    }
}
