//! How far an input begins a sentence, and the words that can come there.

use super::Machine;
use crate::automaton::tape::Tape;
use crate::base::limits::{Limit, Meter};
use crate::compile::Strategy;
use crate::engine::prefix::Continuation;
use crate::engine::{Guidance, Scratch};

/// Beyond this, taking features into account is given up.
const MOST_BYTES: usize = 128 << 20;

#[derive(Clone, Debug)]
pub struct Expectation<W> {
    /// How many leading tokens begin some sentence.
    pub viable: usize,
    /// The words that can follow those, sorted.
    pub words: Vec<W>,
    /// Whether those tokens are a sentence themselves.
    pub can_end: bool,
    /// If so, all of this is what labels alone allow.
    pub ignores_features: bool,
}

impl<W> Expectation<W> {
    /// Whether nothing at all can follow, which for the longest viable prefix is an empty language.
    pub fn is_hopeless(&self) -> bool {
        self.words.is_empty() && !self.can_end
    }
}

impl Expectation<&str> {
    pub fn owned(self) -> Expectation<String> {
        let Self { viable, words, can_end, ignores_features } = self;
        Expectation {
            viable,
            words: words.into_iter().map(str::to_owned).collect(),
            can_end,
            ignores_features,
        }
    }
}

impl Machine {
    pub(super) fn by_labels(&self, found: Continuation) -> Expectation<&str> {
        let ignores_features = self.has_features();
        let words = self.vocabulary.words_for(&found.expected);
        Expectation { viable: found.viable, words, can_end: found.can_end, ignores_features }
    }

    /// What can follow exactly `length` tokens and unify; `None` where that is out of reach.
    pub(super) fn by_features(
        &self,
        tape: &Tape,
        length: usize,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Option<Expectation<&str>>, Limit> {
        let Some(all) = self.vocabulary.spelled_out() else { return Ok(None) };
        let (engine, meter) = (self.engine(Strategy::Factored)?, meter.at_most(MOST_BYTES));
        let mut found = match engine.followers(tape, length, &all.readings, scratch, &meter) {
            Err(Limit::Memory(_) | Limit::FeatureGrowth) => return Ok(None),
            found => found?,
        };
        found.sources.sort_unstable();
        found.sources.dedup();
        let words = found.sources.iter().map(|&word| &*all.words[word as usize]).collect();
        Ok(Some(Expectation {
            viable: length,
            words,
            can_end: found.can_end,
            ignores_features: false,
        }))
    }

    /// For the longest prefix of `tape` that begins a sentence.
    pub(super) fn expectation(
        &self,
        strategy: Strategy,
        guidance: Guidance,
        tape: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<Expectation<&str>, Limit> {
        let by_labels = self.engine(strategy)?.continuation(tape, guidance, scratch, meter)?;
        if self.has_features() {
            let (mut least, mut most, mut longest) = (0, by_labels.viable, None);
            // The whole of what labels allow is tried first, since it is most often the answer.
            let mut length = most;
            while let Some(found) = self.by_features(tape, length, scratch, meter)? {
                if found.is_hopeless() && length > 0 {
                    most = length - 1;
                } else {
                    (least, longest) = (length, Some(found));
                }
                if let Some(found) = longest.take_if(|_| least == most) {
                    return Ok(found);
                }
                length = (least + most).div_ceil(2);
            }
        }
        Ok(self.by_labels(by_labels))
    }
}
