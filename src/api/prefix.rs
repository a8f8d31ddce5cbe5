//! Feeding tokens one at a time.

use std::fmt;

use super::{Error, Grammar};
use crate::ask::walk::Walk;
use crate::render::views::words::{entropy, log_total};

/// The beginning of a sentence, which grows and shrinks by one token at a time.
///
/// ```
/// use tarec::{Grammar, Notation};
///
/// let grammar = Grammar::from_text("α: (S c)\nβ: (S a S* b)", Notation::Tag)?;
/// let mut prefix = grammar.prefix();
/// assert_eq!(prefix.expected()?, ["a", "c"]);
/// assert!(prefix.push("a")? && prefix.push("c")?);
/// assert!(!prefix.push("a")?, "no sentence begins with a c a");
/// assert!(prefix.push("b")? && prefix.is_sentence()?);
/// assert_eq!(prefix.pop(), Some("b"));
/// assert_eq!(prefix.expected()?, ["b"]);
/// # Ok::<(), tarec::Error>(())
/// ```
pub struct Prefix<'g>(Walk<'g>);

impl<'g> Prefix<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self(Walk::new(&grammar.machine).expect("a grammar is compiled when it is loaded"))
    }

    /// Adds `token` if some sentence goes on with it, and tells whether one does.
    pub fn push(&mut self, token: &str) -> Result<bool, Error> {
        Ok(self.0.push(token)?)
    }

    /// Takes the last token back, and gives it as the grammar spells it.
    pub fn pop(&mut self) -> Option<&'g str> {
        self.0.pop()
    }

    /// Exactly the words that can come next, sorted. With a large grammar that has features, this
    /// and `push` go by the labels alone.
    pub fn expected(&mut self) -> Result<Vec<&'g str>, Error> {
        Ok(self.0.expectation()?.words)
    }

    /// The chance of each word to come next, and as `None` that of the end; the likeliest first.
    ///
    /// ```
    /// use tarec::{Grammar, Notation};
    ///
    /// let grammar = Grammar::from_text("S -> 'a' S [0.25] | 'a' [0.75]", Notation::Nltk)?;
    /// let mut prefix = grammar.prefix();
    /// prefix.push("a")?;
    /// assert_eq!(prefix.probabilities()?, [(None, 0.75), (Some("a"), 0.25)]);
    /// # Ok::<(), tarec::Error>(())
    /// ```
    pub fn probabilities(&mut self) -> Result<Vec<(Option<&'g str>, f64)>, Error> {
        Ok(self.0.chances()?)
    }

    /// The natural logarithm of the total weight of the sentences that begin with the tokens so far.
    pub fn log_total(&mut self) -> Result<f64, Error> {
        Ok(log_total(self.0.total()?))
    }

    /// In bits, over the derivations of those sentences.
    pub fn entropy(&mut self) -> Result<f64, Error> {
        Ok(entropy(self.0.total()?))
    }

    /// Whether the tokens so far are a sentence.
    pub fn is_sentence(&mut self) -> Result<bool, Error> {
        Ok(self.0.is_sentence()?)
    }
}

impl fmt::Debug for Prefix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.0.spellings).finish()
    }
}
