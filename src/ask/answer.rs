//! The steps from a request to its outcome.

use std::borrow::Cow;

use super::analysis::Analyst;
use super::expectation::Expectation;
use super::input::Input;
use super::outcome::{EarleyTable, Findings, Outcome, Verdict};
use super::probabilities::Sums;
use super::request::{Explain, Request};
use super::vocabulary::Scope;
use super::{Machine, Workspace};
use crate::automaton::TransitionId;
use crate::automaton::tape::Tape;
use crate::base::limits::{Limit, Meter};
use crate::compile::Strategy;
use crate::earley::Earley;
use crate::engine::{Answer, Engine, Parse, Query, Scratch};
use crate::grammar::trees::Formalism;

/// What an explanation that was not asked for may take, beyond a few times the verdict's chart.
const CHEAP_BYTES: usize = 96 << 20;

/// How many near misses are compared, and how many tokens they may have together.
const NEAR_MISSES: usize = 64;
const NEAR_MISS_TOKENS: usize = 2_000;

struct Asking<'a> {
    machine: &'a Machine,
    input: &'a Input,
    request: &'a Request,
    workspace: &'a mut Workspace,
    meter: Meter,
    unproven: Option<Parse>,
}

impl Machine {
    /// Compiles the automata that `request` needs, so that [`Self::meter`] counts them.
    pub fn prepare(&self, request: &Request) -> Result<(), Limit> {
        let strategies = [Strategy::Factored, self.searching(request), request.showing()];
        strategies.into_iter().try_for_each(|strategy| self.engine(strategy).map(drop))
    }

    /// The automaton that gives the verdict. The textbook one knows nothing of features.
    fn searching(&self, request: &Request) -> Strategy {
        request.strategy.filter(|_| !self.has_features()).unwrap_or(Strategy::Factored)
    }

    /// Fails only if the grammar cannot be compiled. Any other limit is the outcome's verdict.
    pub fn answer(
        &self,
        input: Input,
        request: &Request,
        workspace: &mut Workspace,
        meter: Meter,
    ) -> Result<Outcome, Limit> {
        let engine = self.engine(request.showing())?.clone();
        let meter = meter.holding(input.bytes());
        let mut asking =
            Asking { machine: self, input: &input, request, workspace, meter, unproven: None };
        let found = asking.find().unwrap_or_else(|limit| Findings {
            verdict: Verdict::Limit(limit),
            unproven: asking
                .unproven
                .as_ref()
                .map(|parse| asking.analyst(&engine, &input.tape).analysis(1, parse)),
            ..Findings::default()
        });
        let (grammar_name, request) = (self.name.clone(), request.clone());
        Ok(Outcome { grammar_name, engine, input, request, found })
    }
}

impl<'a> Asking<'a> {
    fn engine(&mut self, strategy: Strategy) -> Result<(&'a Engine, &mut Scratch), Limit> {
        Ok((self.machine.engine(strategy)?, &mut self.workspace.0[self.machine.slot(strategy)]))
    }

    fn find(&mut self) -> Result<Findings, Limit> {
        if let Some(limit) = &self.input.limit {
            return Err(limit.clone());
        } else if self.request.next {
            return self.what_follows();
        }
        let sums = self.sums()?;
        let answer = match &sums {
            Some(sums) if !self.needs_search() => {
                Answer { is_accepted: sums.total.is_some(), ..Answer::default() }
            }
            _ => self.search()?,
        };
        let mut found =
            if answer.is_accepted { self.acceptance(&answer.parses)? } else { self.rejection()? };
        (found.count, found.log_weight) = (answer.count, answer.log_weight);
        found.sums = sums.unwrap_or_default();
        self.add_tables(&mut found)?;
        Ok(found)
    }

    /// Whether more is asked than the verdict, which the sums give too.
    fn needs_search(&self) -> bool {
        self.request.count || self.request.best || self.request.parses(self.input.len()) > 0
    }

    /// `None` if none are asked for. They always come from the factored automaton.
    fn sums(&mut self) -> Result<Option<Sums>, Limit> {
        let Self { machine, input, request, meter, .. } = *self;
        let (prefixes, total) = if request.is_word_by_word() {
            let prefix = self.tape_of_prefix();
            machine.word_by_word(
                &prefix,
                &input.tape,
                self.engine(Strategy::Factored)?.1,
                &meter,
            )?
        } else if request.total {
            let (engine, scratch) = self.engine(Strategy::Factored)?;
            (Vec::new(), engine.total(&input.tape, scratch, &meter)?)
        } else {
            return Ok(None);
        };
        Ok(Some(Sums { total: (!total.is_zero()).then_some(total), prefixes, next: Vec::new() }))
    }

    fn chances(&mut self) -> Result<Sums, Limit> {
        let (machine, meter, prefix) = (self.machine, self.meter, self.tape_of_prefix());
        let scratch = self.engine(Strategy::Factored)?.1;
        scratch.chart.rewind(0);
        let next = machine.next_words(&prefix, scratch, &meter)?.into_iter();
        Ok(Sums {
            next: next.map(|(word, chance)| (word.map(str::to_owned), chance)).collect(),
            ..Sums::default()
        })
    }

    /// A prefix may go on with the other words of an entry, which a whole input must have.
    fn tape_of_prefix(&self) -> Cow<'a, Tape> {
        match self.machine.vocabulary.dictionary() {
            Some(_) => Cow::Owned(self.machine.tape(self.input, &Scope::default())),
            None => Cow::Borrowed(&self.input.tape),
        }
    }

    fn expectation(&mut self, meter: &Meter) -> Result<Expectation<String>, Limit> {
        let (machine, tape) = (self.machine, self.tape_of_prefix());
        let (strategy, guidance) = (machine.searching(self.request), self.request.guidance);
        let (_, scratch) = self.engine(strategy)?;
        Ok(machine.expectation(strategy, guidance, &tape, scratch, meter)?.owned())
    }

    fn what_follows(&mut self) -> Result<Findings, Limit> {
        let meter = self.meter;
        let expectation = self.expectation(&meter)?;
        let is_sentence = expectation.viable == self.input.len()
            && expectation.can_end
            && (!expectation.ignores_features || self.search()?.is_accepted);
        let verdict = if is_sentence { Verdict::Accepted } else { Verdict::Rejected };
        let sums = if self.request.probabilities { self.chances()? } else { Sums::default() };
        Ok(Findings { verdict, sums, expectation: Some(expectation), ..Findings::default() })
    }

    /// Derivations always come from the factored automaton, so that their order is one order.
    fn search(&mut self) -> Result<Answer, Limit> {
        let Request { count, best, guidance, .. } = *self.request;
        let query = Query { count, best, guidance, parses: self.request.parses(self.input.len()) };
        if self.machine.searching(self.request) == Strategy::Factored {
            return self.ask(Strategy::Factored, query);
        }
        let mut answer =
            self.ask(self.machine.searching(self.request), Query { parses: 0, ..query })?;
        if answer.is_accepted && query.parses > 0 {
            answer.parses = self.ask(Strategy::Factored, Query { count: false, ..query })?.parses;
        }
        Ok(answer)
    }

    fn ask(&mut self, strategy: Strategy, query: Query) -> Result<Answer, Limit> {
        let (engine, slot) = (self.machine.engine(strategy)?, self.machine.slot(strategy));
        let (scratch, unproven) = (&mut self.workspace.0[slot], &mut self.unproven);
        let answer = engine.answer(&self.input.tape, query, scratch, &self.meter, unproven)?;
        self.unproven = None;
        Ok(answer)
    }

    fn acceptance(&self, parses: &[Parse]) -> Result<Findings, Limit> {
        let (request, factored) = (self.request, self.machine.engine(Strategy::Factored)?);
        let mut found = Findings { verdict: Verdict::Accepted, ..Findings::default() };
        for (number, parse) in (1..).zip(parses) {
            if number <= request.listed(self.input.len()) || request.derivation == Some(number) {
                found
                    .analyses
                    .push(self.analyst(factored, &self.input.tape).analysis(number, parse));
            }
        }
        match parses.get(request.derivation.unwrap_or(1) - 1) {
            Some(parse) if request.follows_a_run() => {
                found.run = Some(self.run_of(parse)?);
                found.scanned = self.analyst(factored, &self.input.tape).scanned(parse);
            }
            None if request.derivation.is_some() => found.only_derivations = Some(parses.len()),
            _ => {}
        }
        Ok(found)
    }

    fn analyst<'s>(&'s self, engine: &'s Engine, tape: &'s Tape) -> Analyst<'s> {
        Analyst { engine, input: self.input, tape, request: self.request }
    }

    fn run_of(&self, parse: &Parse) -> Result<Vec<TransitionId>, Limit> {
        let (strategy, engine) =
            (self.request.showing(), self.machine.engine(self.request.showing())?);
        Ok(match &parse.derivation {
            Some(derivation) if strategy == Strategy::Textbook => engine.follow(derivation),
            _ => parse.threads.run(&engine.compiled.automaton),
        })
    }

    fn rejection(&mut self) -> Result<Findings, Limit> {
        let (request, meter, mut found) = (self.request, self.meter, Findings::default());
        let chart = self.engine(self.machine.searching(request))?.1.chart.bytes();
        match request.explain {
            Explain::No => {}
            Explain::Yes => self.explain(&mut found, &meter)?,
            Explain::IfCheap => {
                _ = self.explain(
                    &mut found,
                    &meter.at_most(CHEAP_BYTES + 3 * chart + 400 * self.input.len()),
                );
            }
        }
        if request.follows_a_run() && found.run.is_none() {
            let tape = self.tape_of_prefix();
            let (engine, scratch) = self.engine(request.showing())?;
            found.run = engine.stuck_run(&tape, scratch, &meter)?;
        }
        Ok(found)
    }

    fn explain(&mut self, found: &mut Findings, meter: &Meter) -> Result<(), Limit> {
        if self.machine.has_features() {
            let scope = Scope { has_misfits: true, ..self.machine.scope_of(self.input) };
            let tape = self.machine.tape(self.input, &scope);
            let (engine, scratch) = self.engine(Strategy::Factored)?;
            let most = (NEAR_MISS_TOKENS / tape.len().max(1)).clamp(1, NEAR_MISSES);
            let parses = engine.near_misses(&tape, most, scratch, meter)?;
            let analyst = self.analyst(engine, &tape);
            let misses = parses.iter().filter_map(|parse| Some((analyst.near_miss(parse)?, parse)));
            if let Some((miss, parse)) = misses.min_by_key(|(miss, _)| miss.obscurity()) {
                found.near_miss = Some(miss);
                found.run = self.request.follows_a_run().then(|| self.run_of(parse)).transpose()?;
            }
        }
        found.expectation = Some(self.expectation(meter)?);
        Ok(())
    }

    fn add_tables(&self, found: &mut Findings) -> Result<(), Limit> {
        let (request, tape) = (self.request, &self.input.tape);
        let engine = self.machine.engine(request.showing())?;
        let meter = self.meter.holding(self.workspace.bytes());
        if request.chart && request.all_items {
            found.chart = Some(engine.whole_chart(tape, &meter)?);
        } else if request.chart {
            found.chart = found.run.as_ref().map(|run| engine.chart_of_run(run));
        }
        let trees = engine.grammar.as_deref().and_then(|grammar| grammar.trees());
        if let Some(trees) =
            trees.filter(|trees| request.earley && trees.formalism == Formalism::Tig)
        {
            let chart = Earley::parse(trees, tape, &meter)?;
            let accepts = chart.goal.is_some();
            let rows = match chart.goal {
                Some(goal) if !request.all_items => chart.derivation(goal),
                _ => chart.rows,
            };
            found.earley = Some(EarleyTable { rows, accepts });
        }
        Ok(())
    }
}
