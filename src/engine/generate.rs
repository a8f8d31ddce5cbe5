//! The sentences of the language, shortest first.

use super::unifying::OPEN_END;
use super::{Engine, Query, Scratch};
use crate::automaton::tape::{Reading, Tape, TokenId};
use crate::base::limits::{Limit, Meter};
use crate::chart::remaining::Remaining;
use crate::chart::{End, Filter};
use crate::forest::best::Criterion;

/// A shortest sentence is spelled out only up to this length.
const LONGEST_SHOWN: f64 = 1_000.0;

pub struct Shortest {
    pub length: f64,
    /// The sources of its readings; `None` if it is too long to show.
    pub sentence: Option<Vec<u32>>,
}

/// A walk through the tree of prefixes, on one chart.
struct Generation<'a> {
    engine: &'a Engine,
    meter: &'a Meter,
    /// Each word is a token, under its own number.
    tape: Tape,
    /// The words that have a reading of each terminal.
    words: Vec<Vec<u32>>,
    remaining: Remaining,
    scratch: Scratch,
    /// For the features of a whole sentence.
    second: Scratch,
}

impl Engine {
    /// Calls `emit` for each sentence of up to `max_length` tokens, by length and then by the
    /// numbers of its `words`, each of which is given by its readings.
    ///
    /// For each length this leaves out the prefixes that need too many more tokens. So each
    /// sentence comes once, and memory does not grow with the output.
    pub fn generate<E: From<Limit>>(
        &self,
        all: impl Iterator<Item = Vec<Reading>>,
        max_length: u64,
        meter: &Meter,
        mut emit: impl FnMut(&[u32]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut tape, mut words) =
            (Tape::default(), vec![Vec::new(); self.compiled.automaton.terminals.len()]);
        for (readings, word) in all.zip(0..) {
            readings.iter().for_each(|reading| words[reading.terminal].push(word));
            tape.define(readings);
            meter.check(2 * tape.bytes())?;
        }
        let (remaining, (scratch, second)) = (Remaining::new(&self.tables), Default::default());
        let mut generation =
            Generation { engine: self, meter, tape, words, remaining, scratch, second };
        let mut length = 0;
        while length <= max_length {
            length = generation.of_length(length, &mut emit)?;
        }
        Ok(())
    }

    /// A shortest sentence of `words`, which are all readings; `None` if the language is empty.
    /// Its derivation unifies if it `must_unify`.
    pub fn shortest(
        &self,
        words: &[Reading],
        must_unify: bool,
        meter: &Meter,
    ) -> Result<Option<Shortest>, Limit> {
        let (mut tape, scratch) = (Tape::default(), &mut Scratch::default());
        let any = tape.define(words.iter().cloned());
        scratch.chart.reset(true);
        let filter = Filter { end: End::AnyOf(tape.token(any)), ..Filter::default() };
        scratch.chart.fill(&self.tables, None, filter, meter)?;
        let refined =
            if must_unify { self.refine_goal(&tape, OPEN_END, scratch, meter)? } else { None };
        let (edges, goal) = match (&refined, scratch.chart.goal()) {
            (Some(refined), _) => (&refined.edges, refined.goal),
            (None, Some(goal)) if !must_unify => (&scratch.chart.edges, goal),
            _ => return Ok(None),
        };
        let ranking = self.forest(edges, &tape).rank(goal, Criterion::FewestTokens, meter)?;
        let Some(mut ranking) = ranking else { return Ok(None) };
        let mut sentence = None;
        if ranking.least_cost() <= LONGEST_SHOWN
            && let Ok([(_, threads)]) = ranking.take(1, meter).as_deref()
        {
            let readings = threads.readings(&self.compiled.automaton).into_iter();
            sentence = Some(readings.map(|id| tape.readings()[id].source).collect());
        }
        Ok(Some(Shortest { length: ranking.least_cost(), sentence }))
    }
}

impl Generation<'_> {
    /// Emits the sentences of `length` tokens, and returns the next length that may have any.
    fn of_length<E: From<Limit>>(
        &mut self,
        length: u64,
        emit: &mut impl FnMut(&[u32]) -> Result<(), E>,
    ) -> Result<u64, E> {
        let (mut prefix, mut next_length) = (Vec::new(), u64::MAX);
        // Each word that is still to be tried, with the position at which it stands.
        let mut untried: Vec<(usize, u32)> = Vec::new();
        loop {
            let is_whole = prefix.len() as u64 == length;
            self.fill(prefix.len(), is_whole)?;
            if is_whole {
                next_length = length + 1;
                if self.scratch.chart.goal().is_some() && self.unifies(&prefix)? {
                    emit(&prefix)?;
                }
            } else {
                let mut words = Vec::new();
                for (terminal, more) in
                    self.remaining.after_each(&self.scratch.chart, &self.engine.tables)
                {
                    match more.saturating_add(prefix.len() as u64 + 1) {
                        total if total > length => next_length = next_length.min(total),
                        _ => words.extend(&self.words[terminal]),
                    }
                }
                words.sort_unstable();
                words.dedup();
                untried.extend(words.into_iter().rev().map(|word| (prefix.len(), word)));
            }
            let Some((position, word)) = untried.pop() else { return Ok(next_length) };
            prefix.truncate(position);
            prefix.push(word);
            self.tape.truncate(position);
            self.tape.push(TokenId(word));
        }
    }

    fn fill(&mut self, position: usize, is_whole: bool) -> Result<(), Limit> {
        let (Scratch { chart, lookaheads, .. }, tables) = (&mut self.scratch, &self.engine.tables);
        chart.rewind(position);
        let lookahead = is_whole.then(|| lookaheads.of(tables, None));
        let filter = Filter { lookahead, shortcuts: true, ..Filter::default() };
        chart.fill(tables, self.tape.before(position), filter, self.meter)
    }

    fn unifies(&mut self, sentence: &[u32]) -> Result<bool, Limit> {
        if !self.engine.has_features() {
            return Ok(true);
        }
        let mut own = Tape::default();
        for &word in sentence {
            let token = own.define(self.tape.token(TokenId(word)).readings.iter().cloned());
            own.push(token);
        }
        let answer =
            self.engine.answer(&own, Query::default(), &mut self.second, self.meter, &mut None)?;
        Ok(answer.is_accepted)
    }
}
