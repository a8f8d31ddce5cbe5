//! The derivations after the first, found on demand (Jiménez and Marzal's recursive enumeration).
//!
//! An item's next derivation is a known one with the next derivation of one side. That side's is
//! part of an earlier derivation of the item, so the demands never run in a circle.

use super::best::{Choice, Later, Ranked, Ranking};
use super::threads::Threads;
use crate::base::limits::{Limit, Meter};
use crate::chart::ItemId;

/// What one more derivation of one item takes, with its share of the candidates.
const BYTES_PER_CHOICE: usize = 2 * size_of::<Choice>();

impl Ranking<'_> {
    /// The first derivations with their costs, up to `wanted`. This takes time in the size of those
    /// derivations, not in the number of all.
    pub fn take(&mut self, wanted: usize, meter: &Meter) -> Result<Vec<(f64, Threads)>, Limit> {
        let (mut found, mut bytes) = (Vec::new(), size_of_val(&self.firsts[..]));
        for rank in 0..u32::try_from(wanted).unwrap_or(u32::MAX) {
            self.demand((self.goal, rank), &mut bytes, meter)?;
            if !self.has((self.goal, rank)) {
                break;
            }
            let measure = self.choice((self.goal, rank)).measure;
            let size = (measure.steps as usize).saturating_mul(Threads::BYTES_PER_STEP);
            bytes = bytes.saturating_add(size);
            meter.check(bytes)?;
            let unpack = |ranked: Ranked| {
                let choice = self.choice(ranked);
                (choice.measure.edge, self.sides(&choice))
            };
            found.push((measure.cost, self.forest.threads((self.goal, rank), &unpack)));
        }
        Ok(found)
    }

    fn has(&self, (item, rank): Ranked) -> bool {
        rank == 0 || self.later.get(&item).is_some_and(|later| rank as usize <= later.found.len())
    }

    /// Whether the derivation is found, or known not to exist.
    fn is_decided(&self, ranked: Ranked) -> bool {
        self.has(ranked) || self.later.get(&ranked.0).is_some_and(|later| later.is_exhausted)
    }

    /// Decides `wanted`, whose predecessor has been found.
    fn demand(&mut self, wanted: Ranked, bytes: &mut usize, meter: &Meter) -> Result<(), Limit> {
        let (mut work, mut steps) = (vec![wanted], 0);
        while let Some(&(item, rank)) = work.last() {
            if self.is_decided((item, rank)) {
                work.pop();
                continue;
            }
            let previous = self.choice((item, rank - 1));
            let successors = self.successors(&previous);
            match successors.iter().flatten().find(|(side, _)| !self.is_decided(*side)) {
                Some(&(side, _)) => work.push(side),
                None => *bytes += BYTES_PER_CHOICE * self.advance(item, &previous),
            }
            steps += 1;
            meter.poll(steps, *bytes)?;
        }
        Ok(())
    }

    /// The ranks that can follow those of `choice`, each with the derivation that it needs. The
    /// first side moves on only while the second is at its first, so that no pair comes twice.
    fn successors(&self, choice: &Choice) -> [Option<(Ranked, [u32; 2])>; 2] {
        let ([before, ended], [left, right]) = (self.sides(choice), choice.ranks);
        [
            before.filter(|_| right == 0).map(|(item, _)| ((item, left + 1), [left + 1, 0])),
            ended.map(|(item, _)| ((item, right + 1), [left, right + 1])),
        ]
    }

    /// Finds the derivation of `item` after `previous`. Returns how many choices that adds.
    fn advance(&mut self, item: ItemId, previous: &Choice) -> usize {
        let (mut candidates, mut added) = (Vec::new(), 2);
        match self.later.get_mut(&item) {
            Some(later) => candidates = std::mem::take(&mut later.candidates),
            None => {
                let others = self.forest.edges.of(item).filter(|&e| e != previous.measure.edge);
                candidates.extend(others.map(|edge| self.combine(edge, [0, 0])));
                candidates.sort_by(|a, b| self.compare(b, a));
                added += candidates.len();
            }
        }
        for (side, ranks) in self.successors(previous).into_iter().flatten() {
            if self.has(side) {
                let choice = self.combine(previous.measure.edge, ranks);
                let at = candidates.partition_point(|other| self.compare(other, &choice).is_gt());
                candidates.insert(at, choice);
            }
        }
        let (later, next): (&mut Later, _) =
            (self.later.entry(item).or_default(), candidates.pop());
        later.found.extend(next);
        (later.candidates, later.is_exhausted) = (candidates, next.is_none());
        added
    }
}
