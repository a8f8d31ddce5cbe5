//! What features add to the questions: the nearest miss, and prefixes that can still unify.

use super::search::best_runs;
use super::{Engine, Parse, Query, Scratch};
use crate::automaton::tape::{Reading, Tape};
use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};
use crate::chart::{End, Filter, ItemId};
use crate::forest::refine::{Refined, Tolerance, Unification};

/// Ever more clashes, with ever fewer variants for each item. The last always finds a derivation.
const NEAR_MISSES: [Tolerance; 3] = [
    Tolerance { clashes: 2, width: 48, ..Tolerance::EXACT },
    Tolerance { clashes: 5, width: 6, ..Tolerance::EXACT },
    Tolerance { clashes: 6, width: 1, is_open: true, ..Tolerance::EXACT },
];

/// An open end has all that the grammar can derive, so it is given up soon.
pub const OPEN_END: Tolerance = Tolerance { growth: 2_000_000, ..Tolerance::EXACT };

/// What can follow a prefix in a derivation that unifies.
pub struct Followers {
    /// The sources of the readings that can come next.
    pub sources: Vec<u32>,
    pub can_end: bool,
}

impl Engine {
    /// The derivations of the chart's `goal` that unify. The grammar must have features.
    pub(super) fn refine(
        &self,
        input: &Tape,
        goal: ItemId,
        tolerance: Tolerance,
        Scratch { chart, signatures, .. }: &mut Scratch,
        meter: &Meter,
    ) -> Result<Option<Refined>, Limit> {
        let features = self.grammar.as_ref().and_then(|grammar| grammar.features.as_ref());
        let start = &features.expect("the grammar has features").start;
        let unification = Unification { joins: &self.compiled.joins, start, tolerance };
        let forest = self.forest(&chart.edges, input);
        forest.refine(goal, unification, signatures, &meter.holding(chart.bytes()))
    }

    /// Of the derivations that the labels allow, up to `most` in which few values clash.
    pub fn near_misses(
        &self,
        input: &Tape,
        most: usize,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Vec<Parse>, Limit> {
        let Some(goal) = self.search(input, Query::default(), scratch, meter, &mut None)? else {
            return Ok(Vec::new());
        };
        for tolerance in NEAR_MISSES {
            let refined = match self.refine(input, goal, tolerance, scratch, meter) {
                Ok(Some(refined)) => refined,
                Ok(None) => continue,
                Err(Limit::Memory(_) | Limit::FeatureGrowth) if !tolerance.is_open => continue,
                Err(limit) => return Err(limit),
            };
            let (_, runs) =
                best_runs(self.forest(&refined.edges, input), refined.goal, most, meter)?;
            return Ok(runs.into_iter().map(|threads| self.parse(threads, input)).collect());
        }
        Ok(Vec::new())
    }

    /// What can follow the first `length` tokens, of `words`: all readings that there are.
    pub fn followers(
        &self,
        input: &Tape,
        length: usize,
        words: &[Reading],
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Followers, Limit> {
        let mut tape = input.clone();
        let [next, rest] = [(); 2].map(|()| tape.define(words.iter().cloned()));
        let (next, rest) = (tape.token(next), tape.token(rest));
        scratch.chart.reset(true);
        for position in 0..=length {
            let token = tape.get(position).filter(|_| position < length);
            let lookahead = token.map(|token| scratch.lookaheads.of(&self.tables, Some(token)));
            let filter = Filter { lookahead, ..Filter::default() };
            scratch.chart.fill(&self.tables, tape.before(position), filter, meter)?;
        }
        let can_end = self.refine_goal(&tape, Tolerance::EXACT, scratch, meter)?.is_some();
        let filter = Filter { end: End::AnyOf(rest), ..Filter::default() };
        scratch.chart.fill(&self.tables, Some(next), filter, meter)?;
        let mut sources = Vec::new();
        if let Some(refined) = self.refine_goal(&tape, OPEN_END, scratch, meter)? {
            let used = self.forest(&refined.edges, &tape).used_readings(refined.goal, meter)?;
            let places =
                used.into_iter().filter_map(|id| id.index().checked_sub(next.first.index()));
            sources.extend(places.filter_map(|at| Some(next.readings.get(at)?.source)));
        }
        scratch.chart.reset(false);
        Ok(Followers { sources, can_end })
    }

    pub(super) fn refine_goal(
        &self,
        input: &Tape,
        tolerance: Tolerance,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Option<Refined>, Limit> {
        match scratch.chart.goal() {
            Some(goal) => self.refine(input, goal, tolerance, scratch, meter),
            None => Ok(None),
        }
    }
}
