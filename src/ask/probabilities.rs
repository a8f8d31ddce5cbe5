//! The grammar as a distribution: its total, the totals of prefixes, the next word, random sentences.
//!
//! Without features, one chart is summed as it is filled. With them, each prefix takes a forest.

use super::Machine;
use super::vocabulary::SpelledOut;
use crate::automaton::tape::Tape;
use crate::base::limits::{Limit, MAX_TOKENS, Meter};
use crate::compile::Strategy;
use crate::engine::Scratch;
use crate::engine::totals::Division;
use crate::forest::sample::Sampler;
use crate::sums::Sum;

/// How many steps the draws for one sentence may take, if they are all too long.
const MOST_WASTED_STEPS: u64 = 30_000_000;

/// Why a grammar's weights give no probabilities.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsummable {
    /// The weights of all derivations add up to infinity.
    #[error("the weights of all derivations add up to infinity, so there are no probabilities")]
    Divergent,
    /// The grammar builds so many feature structures, perhaps infinitely many, that they cannot be
    /// summed.
    #[error("the grammar builds too many feature structures to sum over all its sentences")]
    Features,
    /// The lexicon has too many readings to try them all at each place.
    #[error("the lexicon has too many entries to sum over all sentences")]
    Lexicon,
    /// Sentences of the length that was asked for are too unlikely to be drawn.
    #[error("nearly all sentences that are drawn are over the greatest length")]
    TooLong,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Unsummable(#[from] Unsummable),
    #[error(transparent)]
    Limit(Limit),
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        if limit == Limit::FeatureGrowth { Unsummable::Features.into() } else { Self::Limit(limit) }
    }
}

/// The sums that were asked for about one input.
#[derive(Default)]
pub struct Sums {
    /// Of an accepted input.
    pub total: Option<Sum>,
    /// Of the first 0, 1, … tokens, as far as some sentence begins with them.
    pub prefixes: Vec<Sum>,
    /// The chance of each word to come next, and as `None` that of the end; the likeliest first.
    pub next: Vec<(Option<String>, f64)>,
}

impl Machine {
    pub(super) fn all_words(&self) -> Result<&SpelledOut, Unsummable> {
        self.vocabulary.spelled_out().ok_or(Unsummable::Lexicon)
    }

    /// The sum of the weights of all derivations, which may be infinite.
    pub fn total(&self) -> Result<Sum, Refusal> {
        self.total.get_or_init(|| self.work_out_total(&self.meter())).clone()
    }

    fn work_out_total(&self, meter: &Meter) -> Result<Sum, Refusal> {
        let engine = self.engine(Strategy::Factored)?;
        if !self.has_features() {
            return Ok(engine.futures(meter)?.total);
        }
        let total =
            engine.with_summed_language(&self.all_words()?.readings, meter, |summed, _, _| {
                Ok::<_, Limit>(summed.total())
            });
        Ok(total?.unwrap_or_default())
    }

    /// The total, if it is finite. This must come before any question about prefixes.
    pub fn finite_total(&self) -> Result<Sum, Refusal> {
        let total = self.total()?;
        if total.is_infinite() { Err(Unsummable::Divergent.into()) } else { Ok(total) }
    }

    /// The words for an open end, if features make one necessary.
    fn open_end(&self) -> Option<&SpelledOut> {
        self.has_features().then(|| self.all_words().expect("the total has been found"))
    }

    /// The totals of the first 0, 1, … tokens of `prefix`, and that of `whole`: the same tokens as
    /// an input that does not go on.
    pub(super) fn word_by_word(
        &self,
        prefix: &Tape,
        whole: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<(Vec<Sum>, Sum), Limit> {
        let engine = self.engine(Strategy::Factored)?;
        if let Some(all) = self.open_end() {
            let totals = engine.open_totals(prefix, 0, &all.readings, scratch, meter)?;
            return Ok((totals, engine.total(whole, scratch, meter)?));
        }
        scratch.chart.rewind(0);
        let mut totals =
            Vec::from_iter(Some(engine.futures(meter)?.total).filter(|total| !total.is_zero()));
        totals.extend(engine.prefix_totals(prefix, scratch, meter)?);
        let is_reached = totals.len() > prefix.len();
        Ok((
            totals,
            if is_reached { engine.total_of_prefix(prefix, scratch, meter)? } else { Sum::ZERO },
        ))
    }

    /// The total of the sentences that begin with `prefix`. The positions that the chart has must
    /// have been summed for the same tokens.
    pub(super) fn total_of_prefix(
        &self,
        prefix: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Sum, Limit> {
        let engine = self.engine(Strategy::Factored)?;
        Ok(match (self.open_end(), prefix.len()) {
            (Some(all), length) => engine
                .open_totals(prefix, length, &all.readings, scratch, meter)?
                .pop()
                .unwrap_or_default(),
            (None, 0) => engine.futures(meter)?.total,
            (None, length) => engine
                .prefix_totals(prefix, scratch, meter)?
                .get(length - 1)
                .copied()
                .unwrap_or_default(),
        })
    }

    /// What can follow `prefix`, with its chance. The chart is as for [`Self::total_of_prefix`].
    pub(super) fn next_words(
        &self,
        prefix: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Vec<(Option<&str>, f64)>, Limit> {
        let engine = self.engine(Strategy::Factored)?;
        if let Some(all) = self.open_end() {
            let division = engine.open_division(prefix, &all.readings, scratch, meter)?;
            return Ok(chances(division, |word| &all.words[word as usize]));
        } else if engine.prefix_totals(prefix, scratch, meter)?.len() < prefix.len() {
            return Ok(Vec::new());
        }
        Ok(chances(engine.division(prefix, scratch, meter)?, |terminal| {
            engine.terminal_name(terminal)
        }))
    }

    /// Calls `emit` with random sentences until it returns false. Each comes with a chance in
    /// proportion to its total, among those of up to `max_length` tokens.
    pub fn sample<E: From<Limit> + From<Refusal>>(
        &self,
        seed: u64,
        max_length: Option<usize>,
        mut emit: impl FnMut(&[&str]) -> Result<bool, E>,
    ) -> Result<(), E> {
        self.finite_total()?;
        let (engine, all) =
            (self.engine(Strategy::Factored)?, self.all_words().map_err(Refusal::from)?);
        let drawn =
            engine.with_summed_language(&all.readings, &self.meter(), |summed, readings, meter| {
                let (mut sampler, meter) =
                    (Sampler::new(summed, seed), meter.holding(2 * summed.bytes()));
                let mut last_success = 0;
                while sampler.work < last_success + MOST_WASTED_STEPS {
                    match sampler.draw(max_length.unwrap_or(MAX_TOKENS), &meter)? {
                        Some(drawn) => {
                            let words =
                                drawn.iter().map(|&id| &*all.words[readings[id].source as usize]);
                            if !emit(&words.collect::<Vec<&str>>())? {
                                return Ok(());
                            }
                            last_success = sampler.work;
                        }
                        None if max_length.is_none() => return Err(Limit::Tokens.into()),
                        None => {}
                    }
                }
                Err(E::from(Refusal::from(Unsummable::TooLong)))
            });
        drawn.map(drop)
    }
}

/// Rounded to 14 digits, so that equal chances are equal and come in the order of their words.
fn chances<'a, W>(
    Division { end, words }: Division<W>,
    name: impl Fn(W) -> &'a str,
) -> Vec<(Option<&'a str>, f64)> {
    let whole = end + words.iter().map(|word| word.1).sum();
    let chance =
        |part: Sum| format!("{:.13e}", part.share_of(whole)).parse().expect("it is a number");
    let ways =
        words.into_iter().map(|(word, total)| (Some(name(word)), total)).chain([(None, end)]);
    let mut chances: Vec<(Option<&str>, f64)> =
        ways.filter(|way| !way.1.is_zero()).map(|(word, total)| (word, chance(total))).collect();
    chances.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    chances
}
