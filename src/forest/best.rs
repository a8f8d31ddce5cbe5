//! The best derivation, and the next best ones on demand.

use std::collections::BTreeMap;

use super::Forest;
use super::threads::Threads;
use crate::automaton::Transition;
use crate::base::limits::{Limit, Meter};
use crate::chart::{EdgeId, ItemId};

/// Costs this close count as equal, so that rounding cannot make a cycle of weight 1 look good.
const TIE: f64 = 1e-11;

/// The measure of a derivation. Among equal costs the smaller one is better, so each derivation
/// has a finite rank even where a cycle is free.
#[derive(Clone, Copy, Debug)]
struct Measure {
    cost: f64,
    steps: u64,
}

impl Measure {
    fn beats(self, other: Self) -> bool {
        self.cost < other.cost - TIE || (self.cost <= other.cost + TIE && self.steps < other.steps)
    }
}

/// The best derivation of each item that the goal's derivations have.
pub struct Ranking<'a> {
    forest: Forest<'a>,
    goal: ItemId,
    cost_of: fn(&Transition) -> f64,
    best: Vec<(Measure, EdgeId)>,
}

/// The cost of a transition when the best derivation is the one of the highest weight.
pub fn by_weight(transition: &Transition) -> f64 {
    transition.cost()
}

impl<'a> Forest<'a> {
    /// `None` if a cycle of negative cost makes every derivation worse than another.
    pub fn rank(
        self,
        goal: ItemId,
        cost_of: fn(&Transition) -> f64,
        meter: &Meter,
    ) -> Result<Option<Ranking<'a>>, Limit> {
        let order = self.components(goal, meter)?;
        meter.check(order.bytes() + 24 * self.chart.len())?;
        let unreached = (Measure { cost: f64::INFINITY, steps: u64::MAX }, EdgeId::NONE);
        let best = vec![unreached; self.chart.len()];
        let (mut ranking, mut steps) = (Ranking { forest: self, goal, cost_of, best }, 0);
        for component in order.groups() {
            // Bellman and Ford's algorithm; one sweep settles a component without a cycle.
            let (mut changed, mut sweeps) = (true, 0);
            while std::mem::take(&mut changed) {
                for item in component.iter().map(|&item| ItemId(item)) {
                    for edge in self.chart.edges_of(item) {
                        let measure = ranking.measure(edge);
                        if measure.beats(ranking.best[item].0) {
                            (ranking.best[item], changed) = ((measure, edge), true);
                        }
                        steps += 1;
                        meter.poll(steps, 0)?;
                    }
                }
                changed &= sweeps > 0 || self.is_cyclic(component);
                sweeps += 1;
                if changed && sweeps > component.len() + 1 {
                    return Ok(None);
                }
            }
        }
        Ok(Some(ranking))
    }
}

/// Where a derivation leaves the best edges: the number of the choice, and the edge taken instead.
type Detours = Vec<(usize, EdgeId)>;

impl Ranking<'_> {
    fn measure(&self, edge: EdgeId) -> Measure {
        let transition = self.forest.chart.edge(edge).transition.get();
        let cost =
            transition.map_or(0.0, |id| (self.cost_of)(&self.forest.automaton.transitions[id]));
        self.forest.parts(edge).fold(Measure { cost, steps: 1 }, |sum, part| Measure {
            cost: sum.cost + self.best[part].0.cost,
            steps: sum.steps.saturating_add(self.best[part].0.steps),
        })
    }

    pub fn least_cost(&self) -> f64 {
        self.best[self.goal].0.cost
    }

    /// Up to `wanted` derivations with their costs, best first.
    ///
    /// This is Lawler's method: each derivation differs from a better one by one more detour,
    /// after that one's last. It takes time in the size of the derivations, not in their number.
    pub fn take(&self, wanted: usize, meter: &Meter) -> Result<Vec<(f64, Threads)>, Limit> {
        let key = |measure: Measure, serial: usize| {
            ((measure.cost * 1e9).round() as i128, measure.steps, serial)
        };
        let first = self.best[self.goal].0;
        let mut candidates = BTreeMap::from([(key(first, 0), (first, Detours::new()))]);
        let (mut found, mut serial, mut bytes) = (Vec::new(), 0, 24 * self.best.len());
        while let Some((_, (measure, detours))) =
            candidates.pop_first().filter(|_| found.len() < wanted)
        {
            let steps = usize::try_from(measure.steps).unwrap_or(usize::MAX);
            bytes = bytes.saturating_add(steps.saturating_mul(Threads::BYTES_PER_STEP));
            meter.check(bytes.saturating_add(candidates.len() * (150 + 16 * detours.len())))?;
            let (room, mut ahead, mut choice) = (wanted - found.len() - 1, &detours[..], 0);
            let threads = self.forest.threads(self.goal, &mut |item| {
                choice += 1;
                let (least, usual) = self.best[item];
                if let [(at, edge), rest @ ..] = ahead {
                    ahead = if *at == choice { rest } else { ahead };
                    return if *at == choice { *edge } else { usual };
                }
                let others = self.forest.chart.edges_of(item).filter(|&edge| edge != usual);
                for edge in others.take(if room == 0 { 0 } else { usize::MAX }) {
                    let other = self.measure(edge);
                    let measure = Measure {
                        cost: measure.cost + (other.cost - least.cost),
                        steps: (measure.steps - least.steps).saturating_add(other.steps),
                    };
                    serial += 1;
                    let detours = [&detours[..], &[(choice, edge)]].concat();
                    candidates.insert(key(measure, serial), (measure, detours));
                    if candidates.len() > room {
                        candidates.pop_last();
                    }
                }
                usual
            });
            found.push((measure.cost, threads));
        }
        Ok(found)
    }
}
