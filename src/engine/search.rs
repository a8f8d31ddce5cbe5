//! One input's verdict, count and best derivations.

use super::input::Input;
use super::prefix::Continuation;
use super::sweep::Pace;
use super::{Engine, Scratch};
use crate::base::limits::{Limit, Meter};
use crate::chart::ItemId;
use crate::chart::guide::Pruner;
use crate::forest::best::by_weight;
use crate::forest::count::Count;
use crate::forest::threads::Threads;
use crate::grammar::Terminal;
use crate::grammar::derivation::Derivation;
use crate::grammar::derived::Diagram;

/// An input of up to this many tokens has this many of its best derivations put in an order that
/// does not depend on the automaton, so that `--trees` and `--derivation` agree on their numbers.
const CANONICAL: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Explain {
    #[default]
    No,
    /// Unasked, so it is left out where it would cost much more than the verdict did.
    IfCheap,
    Yes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Guidance {
    /// Once the chart has cost as much as the bounds would.
    #[default]
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Query {
    pub count: bool,
    pub best: bool,
    /// How many derivations, best first.
    pub parses: usize,
    pub explain: Explain,
    /// Whether a rejected input gets a run that goes as far as any does.
    pub stuck_run: bool,
    pub guidance: Guidance,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    #[default]
    Rejected,
    Limit(Limit),
}

/// One accepting run.
#[derive(Clone, Debug)]
pub struct Parse {
    pub log_weight: f64,
    pub threads: Threads,
    /// `None` for an automaton without a grammar.
    pub derivation: Option<Derivation>,
}

#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub verdict: Verdict,
    pub count: Option<Count>,
    /// Infinite if a cycle with a weight above 1 leaves no derivation the best.
    pub log_weight: Option<f64>,
    /// Their items are those of the scratch memory's chart.
    pub parses: Vec<Parse>,
    /// After a limit, the best parse that had been found. A better one may exist.
    pub unproven: Option<Parse>,
    pub failure: Option<Continuation>,
    pub stuck: Option<Threads>,
}

impl Engine {
    pub fn answer(
        &self,
        input: &Input,
        query: Query,
        scratch: &mut Scratch,
        meter: Meter,
    ) -> Answer {
        let mut answer = Answer::default();
        let meter = meter.holding(input.bytes() + scratch.lookaheads.bytes());
        match self.work_out(&input.terminals, query, scratch, &meter, &mut answer) {
            Ok(()) => Answer { unproven: None, ..answer },
            Err(limit) => Answer {
                verdict: Verdict::Limit(limit),
                unproven: answer.unproven,
                ..Answer::default()
            },
        }
    }

    fn work_out(
        &self,
        input: &[Terminal],
        query: Query,
        scratch: &mut Scratch,
        meter: &Meter,
        answer: &mut Answer,
    ) -> Result<(), Limit> {
        let Some(goal) = self.search(input, query, scratch, meter, &mut answer.unproven)? else {
            answer.count = query.count.then(Count::zero);
            return self.explain(input, query, scratch, meter, answer);
        };
        answer.verdict = Verdict::Accepted;
        let (forest, meter) = (self.forest(&scratch.chart), meter.holding(scratch.bytes()));
        if query.best || query.parses > 0 {
            let ranking = forest.rank(goal, by_weight, &meter)?;
            answer.log_weight =
                Some(ranking.as_ref().map_or(f64::INFINITY, |ranking| 0.0 - ranking.least_cost()));
            // Where no derivation is the best, the smallest come first.
            let ranking =
                if ranking.is_some() { ranking } else { forest.rank(goal, |_| 0.0, &meter)? };
            if let Some(ranking) = ranking.filter(|_| query.parses > 0) {
                let is_small = input.len() <= CANONICAL
                    && self.grammar.is_some()
                    && answer.log_weight < Some(f64::INFINITY);
                let more = is_small.then(|| {
                    ranking.take(query.parses.max(CANONICAL), &meter.at_most(16 << 20)).ok()
                });
                let runs = more.flatten().map_or_else(|| ranking.take(query.parses, &meter), Ok)?;
                answer.parses = runs.into_iter().map(|(_, threads)| self.parse(threads)).collect();
                if is_small {
                    answer.parses.sort_by_cached_key(|parse| {
                        let rules =
                            parse.derivation.as_ref().map(Derivation::preorder).unwrap_or_default();
                        ((-parse.log_weight * 1e9).round() as i128, rules.len(), rules)
                    });
                }
                answer.parses.truncate(query.parses);
            }
        }
        if query.count {
            answer.count = Some(forest.count(goal, &meter)?);
        }
        Ok(())
    }

    pub(super) fn parse(&self, threads: Threads) -> Parse {
        let derivation = self.grammar.as_ref().map(|_| threads.derivation(&self.compiled));
        let log_weight = match (&derivation, &self.grammar) {
            (Some(derivation), Some(grammar)) => derivation.log_weight(grammar),
            _ => {
                let steps = threads.threads.iter().flat_map(|thread| &thread.steps);
                let taken = steps.filter_map(|step| step.transition.get());
                taken.map(|id| self.compiled.automaton.transitions[id].weight.ln()).sum()
            }
        };
        Parse { log_weight: log_weight + 0.0, threads, derivation }
    }

    pub fn derived_tree(&self, parse: &Parse, input: &Input) -> Diagram {
        let token = |position: usize| input.word(position, self).to_owned();
        match (&parse.derivation, &self.grammar) {
            (Some(derivation), Some(grammar)) => derivation.derived_tree(grammar, &token),
            _ => parse.threads.tree(&self.compiled.automaton, &token),
        }
    }

    /// Leaves a chart that has all that `query` needs, and returns its goal.
    fn search(
        &self,
        input: &[Terminal],
        query: Query,
        scratch: &mut Scratch,
        meter: &Meter,
        unproven: &mut Option<Parse>,
    ) -> Result<Option<ItemId>, Limit> {
        scratch.chart.reset(false);
        if input.contains(&Terminal::NONE) {
            return Ok(None);
        }
        scratch.deadlines.set(&self.tables, input);
        let recording = query.count || query.best || query.parses > 0;
        // A verdict can do with any costs, but the best derivation needs the true ones.
        let can_bound = !query.count && (!recording || self.tables.reweighting.is_some());
        let price = Pruner::price(&self.tables, input.len()).filter(|_| can_bound);
        let wants_bounds = match (query.guidance, price) {
            (Guidance::Always, Some(_)) => true,
            (Guidance::Auto, Some(price)) if self.tables.is_weighted => {
                if self.sweep(input, scratch, recording, Pace::Within(price), meter)? {
                    return Ok(scratch.chart.goal());
                }
                true
            }
            _ => false,
        };
        if wants_bounds && self.prepare_bounds(input, scratch, meter)? {
            let wanted = query.parses.max(query.best.into());
            return self.guided(input, wanted, scratch, meter, unproven);
        }
        self.sweep(input, scratch, recording, Pace::Exhaustive, meter)?;
        Ok(scratch.chart.goal())
    }

    fn explain(
        &self,
        input: &[Terminal],
        query: Query,
        scratch: &mut Scratch,
        meter: &Meter,
        answer: &mut Answer,
    ) -> Result<(), Limit> {
        let cheap = meter.at_most((96 << 20) + 3 * scratch.chart.bytes() + 400 * input.len());
        answer.failure = match query.explain {
            Explain::No => None,
            Explain::IfCheap => self.continuation(input, scratch, &cheap).ok(),
            Explain::Yes => Some(self.continuation(input, scratch, meter)?),
        };
        if query.stuck_run {
            answer.stuck = self.stuck_run(input, scratch, meter)?;
        }
        Ok(())
    }
}
