//! A prefix that grows and shrinks by one token at a time, on one chart.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Machine;
use super::expectation::Expectation;
use super::input::tidied;
use super::probabilities::Refusal;
use super::vocabulary::{Scope, Written};
use crate::automaton::tape::{Tape, TokenId};
use crate::base::limits::{Limit, MAX_TOKENS, Meter};
use crate::compile::Strategy;
use crate::engine::{Engine, Query, Scratch};
use crate::sums::Sum;

pub struct Walk<'m> {
    machine: &'m Machine,
    engine: &'m Engine,
    tape: Tape,
    /// The tokens on the tape that have been met, and whether at the start.
    defined: FxHashMap<(Box<str>, bool), TokenId>,
    /// Each token as the grammar spells it.
    pub spellings: Vec<&'m str>,
    scratch: Scratch,
    /// For features, which need a chart of their own.
    second: Scratch,
    /// For totals. Its chart catches up when one is asked for.
    summing: Scratch,
}

impl<'m> Walk<'m> {
    pub fn new(machine: &'m Machine) -> Result<Self, Limit> {
        let engine = machine.engine(Strategy::Factored)?;
        let (tape, defined, spellings, scratch, second, summing) = Default::default();
        Ok(Self { machine, engine, tape, defined, spellings, scratch, second, summing })
    }

    fn meter(&self) -> Meter {
        self.machine.meter().started(Duration::ZERO)
    }

    /// Adds `token` if some sentence goes on with it, and tells whether one does.
    pub fn push(&mut self, token: &str) -> Result<bool, Limit> {
        let (position, meter) = (self.tape.len(), self.meter());
        if position == MAX_TOKENS {
            return Err(Limit::Tokens);
        }
        let (text, vocabulary) = (&tidied(token), &self.machine.vocabulary);
        let written = Written { text, is_first: position == 0, must_be_tagged: false };
        let readings = vocabulary.readings(written, &Scope::default());
        let Some(first) = readings.first() else { return Ok(false) };
        self.spellings.push(vocabulary.spelling(text, first.terminal));
        let define = || self.tape.define(readings);
        let token = *self.defined.entry((token.into(), position == 0)).or_insert_with(define);
        self.tape.push(token);
        let is_viable = self.is_viable(&meter);
        if is_viable != Ok(true) {
            self.pop();
        }
        is_viable
    }

    fn is_viable(&mut self, meter: &Meter) -> Result<bool, Limit> {
        Ok(self.engine.is_viable(&self.tape, self.tape.len(), &mut self.scratch, meter)?
            && self.by_features(meter)?.is_none_or(|found| !found.is_hopeless()))
    }

    fn by_features(&mut self, meter: &Meter) -> Result<Option<Expectation<&'m str>>, Limit> {
        if !self.machine.has_features() {
            return Ok(None);
        }
        self.machine.by_features(&self.tape, self.tape.len(), &mut self.second, meter)
    }

    pub fn pop(&mut self) -> Option<&'m str> {
        let last = self.spellings.pop()?;
        self.tape.truncate(self.spellings.len());
        self.scratch.chart.rewind(self.tape.len());
        self.summing.chart.rewind(self.tape.len());
        Some(last)
    }

    pub fn expectation(&mut self) -> Result<Expectation<&'m str>, Limit> {
        let meter = self.meter();
        if let Some(exact) = self.by_features(&meter)? {
            return Ok(exact);
        }
        let found = self.engine.after(&self.tape, self.tape.len(), &mut self.scratch, &meter)?;
        Ok(self.machine.by_labels(found))
    }

    /// Of the sentences that begin with the tokens so far.
    pub fn total(&mut self) -> Result<Sum, Refusal> {
        self.machine.finite_total()?;
        let meter = self.meter().holding(self.scratch.bytes());
        Ok(self.machine.total_of_prefix(&self.tape, &mut self.summing, &meter)?)
    }

    pub fn chances(&mut self) -> Result<Vec<(Option<&'m str>, f64)>, Refusal> {
        self.machine.finite_total()?;
        let meter = self.meter().holding(self.scratch.bytes());
        Ok(self.machine.next_words(&self.tape, &mut self.summing, &meter)?)
    }

    pub fn is_sentence(&mut self) -> Result<bool, Limit> {
        let (meter, tape) = (self.meter(), &self.tape);
        Ok(match self.machine.has_features() {
            true => {
                self.engine
                    .answer(tape, Query::default(), &mut self.second, &meter, &mut None)?
                    .is_accepted
            }
            false => self.engine.after(tape, tape.len(), &mut self.scratch, &meter)?.can_end,
        })
    }
}
