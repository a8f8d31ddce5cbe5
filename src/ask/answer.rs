//! The steps from a request to its outcome.

use super::input::Input;
use super::outcome::{Analysis, EarleyTable, Findings, Outcome, Verdict};
use super::request::{Explain, Request};
use super::{Machine, Workspace};
use crate::automaton::TransitionId;
use crate::base::limits::{Limit, Meter};
use crate::compile::Strategy;
use crate::earley::Earley;
use crate::engine::{Answer, Engine, Parse, Query, Scratch};
use crate::grammar::trees::Formalism;
use crate::grammar::unbinarize::unbinarized;

/// What an explanation that was not asked for may take, beyond a few times the verdict's chart.
const CHEAP_BYTES: usize = 96 << 20;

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
        let strategies = [Strategy::Factored, request.searching(), request.showing()];
        strategies.into_iter().try_for_each(|strategy| self.engine(strategy).map(drop))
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
            unproven: asking.unproven.as_ref().map(|parse| asking.analysis(&engine, 1, parse)),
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
        let answer = self.search()?;
        let mut found =
            if answer.is_accepted { self.acceptance(&answer.parses)? } else { self.rejection()? };
        (found.count, found.log_weight) = (answer.count, answer.log_weight);
        self.add_tables(&mut found)?;
        Ok(found)
    }

    fn what_follows(&mut self) -> Result<Findings, Limit> {
        let (tape, meter) = (&self.input.tape, self.meter);
        let (engine, scratch) = self.engine(self.request.searching())?;
        let continuation = engine.continuation(tape, scratch, &meter)?;
        let is_sentence = continuation.viable == tape.len() && continuation.can_end;
        let verdict = if is_sentence { Verdict::Accepted } else { Verdict::Rejected };
        Ok(Findings { verdict, continuation: Some(continuation), ..Findings::default() })
    }

    /// Derivations always come from the factored automaton, so that their order is one order.
    fn search(&mut self) -> Result<Answer, Limit> {
        let Request { count, best, guidance, .. } = *self.request;
        let query = Query { count, best, guidance, parses: self.request.parses(self.input.len()) };
        if self.request.searching() == Strategy::Factored {
            return self.ask(Strategy::Factored, query);
        }
        let mut answer = self.ask(self.request.searching(), Query { parses: 0, ..query })?;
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
                found.analyses.push(self.analysis(factored, number, parse));
            }
        }
        match parses.get(request.derivation.unwrap_or(1) - 1) {
            Some(parse) if request.follows_a_run() => found.run = Some(self.run_of(parse)?),
            None if request.derivation.is_some() => found.only_derivations = Some(parses.len()),
            _ => {}
        }
        Ok(found)
    }

    fn analysis(&self, engine: &Engine, number: usize, parse: &Parse) -> Analysis {
        let word = |position: usize| self.input.word(position, engine).to_owned();
        let (derived, derivation) = match (&parse.derivation, &engine.grammar) {
            (Some(derivation), Some(grammar)) => {
                let derived = derivation.derived_tree(grammar, &word);
                let derived =
                    if self.request.unbinarize { unbinarized(&derived, grammar) } else { derived };
                (derived, derivation.derivation_tree(grammar))
            }
            _ => (parse.threads.tree(&engine.compiled.automaton, &word), None),
        };
        Analysis { number, log_weight: parse.log_weight, derived, derivation }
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
        let (request, tape, meter) = (self.request, &self.input.tape, self.meter);
        let (engine, scratch) = self.engine(request.searching())?;
        let cheap = meter.at_most(CHEAP_BYTES + 3 * scratch.chart.bytes() + 400 * tape.len());
        let continuation = match request.explain {
            Explain::No => None,
            Explain::IfCheap => engine.continuation(tape, scratch, &cheap).ok(),
            Explain::Yes => Some(engine.continuation(tape, scratch, &meter)?),
        };
        let mut found = Findings { continuation, ..Findings::default() };
        if request.follows_a_run() {
            let (engine, scratch) = self.engine(request.showing())?;
            found.run = engine.stuck_run(tape, scratch, &meter)?;
        }
        Ok(found)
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
