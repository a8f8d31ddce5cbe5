//! Tuning the shares for one input. They are Lagrange multipliers for the demand that threads
//! are resumed from a state as often as they suspend in it.

use super::relaxation::Relaxation;
use super::scale::Cost;
use super::schedule::Link;
use crate::base::id::Id;

/// Large shares that cancel out would not fit the scale.
const LARGEST_MOVE: f32 = 8.0;

impl Relaxation {
    /// Moves each share towards where the cheapest derivation that pays it costs as much as the
    /// cheapest that refunds it. Moving all at once would overshoot, hence a `rate` below 1.
    pub fn even_out(&mut self, cheapest: &[[Cost; 2]], rate: f32) {
        let before = self.shares.clone();
        for (share, &[paying, refunding]) in self.shares.iter_mut().zip(cheapest).skip(1) {
            let gap = self.scale.value(refunding) - self.scale.value(paying);
            *share += (rate * gap / 2.0).clamp(-LARGEST_MOVE, LARGEST_MOVE);
        }
        self.round_costs();
        // With a cycle of negative cost there is no bound at all, so its shares stay as they were.
        while let Some(cycle) = self.price_empty_symbols().and_then(|_| self.negative_cycle()) {
            let mut restored = false;
            for link in cycle {
                let sibling = self.schedule.empty.iter().filter(|join| join.head == link.sibling);
                for number in sibling.map(|join| join.production).chain([link.production]) {
                    let production = self.productions[number as usize];
                    for share in [production.pays, production.refunds] {
                        restored |= self.shares[share] != before[share];
                        self.shares[share] = before[share];
                    }
                }
            }
            self.round_costs();
            if !restored {
                break;
            }
        }
    }

    /// Bellman and Ford's algorithm, on the links that make cycles.
    fn negative_cycle(&self) -> Option<Vec<Link>> {
        let mut distances = vec![0_i64; self.nodes];
        let mut reached_by: Vec<Option<&Link>> = vec![None; self.nodes];
        for stage in &self.schedule.stages {
            for _ in 0..stage.cycle * 2 {
                let mut lowered = None;
                for link in &self.schedule.links[stage.links.clone()] {
                    let distance = distances[link.child] + i64::from(link.cost);
                    if distance < distances[link.head] {
                        (distances[link.head], reached_by[link.head]) = (distance, Some(link));
                        lowered = Some(link.head);
                    }
                }
                let Some(lowered) = lowered else { break };
                let next = |link: &&Link| reached_by[link.child.index()];
                let mut path = std::iter::successors(reached_by[lowered], next).copied();
                // A path that is longer than the stage has symbols has run into a cycle.
                if let Some(first) = path.nth(stage.cycle) {
                    let rest = path.take_while(|link| link.child != first.child);
                    return Some(rest.chain([first]).collect());
                }
            }
        }
        None
    }
}
