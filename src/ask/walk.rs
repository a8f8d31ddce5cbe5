//! A prefix that grows and shrinks by one token at a time, on one chart.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::automaton::tape::{Tape, TokenId};
use crate::base::limits::{Limit, MAX_TOKENS, Meter};
use crate::compile::Strategy;
use crate::engine::prefix::Continuation;
use crate::engine::{Engine, Scratch};

pub struct Walk<'m> {
    machine: &'m Machine,
    engine: &'m Engine,
    tape: Tape,
    /// The tokens on the tape that have been met, and whether at the start.
    defined: FxHashMap<(Box<str>, bool), TokenId>,
    /// Each token as the grammar spells it.
    pub spellings: Vec<&'m str>,
    scratch: Scratch,
}

impl<'m> Walk<'m> {
    pub fn new(machine: &'m Machine) -> Result<Self, Limit> {
        let engine = machine.engine(Strategy::Factored)?;
        let (tape, defined, spellings, scratch) = Default::default();
        Ok(Self { machine, engine, tape, defined, spellings, scratch })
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
        let readings = self.machine.readings(token, position);
        let Some(first) = readings.first() else { return Ok(false) };
        self.spellings.push(self.engine.terminal_name(first.terminal).trim_start_matches('\t'));
        let define = || self.tape.define(readings);
        let token = *self.defined.entry((token.into(), position == 0)).or_insert_with(define);
        self.tape.push(token);
        let is_viable = self.engine.is_viable(&self.tape, position + 1, &mut self.scratch, &meter);
        if is_viable != Ok(true) {
            self.pop();
        }
        is_viable
    }

    pub fn pop(&mut self) -> Option<&'m str> {
        self.tape.pop();
        self.scratch.chart.rewind(self.tape.len());
        self.spellings.pop()
    }

    pub fn continuation(&mut self) -> Result<Continuation, Limit> {
        let meter = self.meter();
        self.engine.after(&self.tape, self.tape.len(), &mut self.scratch, &meter)
    }

    pub fn expected(&mut self) -> Result<Vec<&'m str>, Limit> {
        let terminals = self.continuation()?.expected.into_iter();
        Ok(terminals.map(|terminal| self.engine.terminal_name(terminal)).collect())
    }
}
