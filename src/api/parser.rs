//! Parsing whole inputs, and feeding tokens one at a time.

use std::fmt;
use std::time::Duration;

use super::{Error, Grammar, Tree};
use crate::base::limits::{Limit, MAX_TOKENS, Meter};
use crate::engine::input::Input;
use crate::engine::prefix::Continuation;
use crate::engine::{Answer, Engine, Query, Scratch, Verdict, Workspace};
use crate::forest::count::Count;
use crate::grammar::Terminal;

/// Answers questions about whole inputs, and reuses its memory from one to the next.
///
/// ```
/// use tarec::{Grammar, Notation};
///
/// let text = "S -> S S [0.4] | 'a' [0.6]";
/// let grammar = Grammar::from_text(text, Notation::Nltk)?;
/// let mut parser = grammar.parser();
/// assert_eq!(parser.count(&["a"; 5])?.to_u128(), Some(14));
///
/// let best = parser.best_trees(&["a", "a"], 1)?;
/// assert_eq!(best[0].to_string(), "(S (S a) (S a))");
/// assert!((best[0].log_weight().exp() - 0.144).abs() < 1e-12);
/// # Ok::<(), tarec::Error>(())
/// ```
pub struct Parser<'g> {
    grammar: &'g Grammar,
    workspace: Workspace,
}

impl<'g> Parser<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, workspace: Workspace::default() }
    }

    fn ask(
        &mut self,
        tokens: &[impl AsRef<str>],
        query: Query,
    ) -> Result<(Answer, &'g Engine, Input), Error> {
        let mut input = Input::from_tokens(tokens.iter().map(AsRef::as_ref));
        let (engine, scratch) = self.grammar.machine.prepare(&mut input, &mut self.workspace)?;
        let answer = engine.answer(&input, query, scratch, engine.meter.started(Duration::ZERO));
        if let Verdict::Limit(limit) = answer.verdict {
            self.workspace = Workspace::default();
            return Err(limit.into());
        }
        Ok((answer, engine, input))
    }

    /// Whether `tokens` are a sentence.
    pub fn accepts(&mut self, tokens: &[impl AsRef<str>]) -> Result<bool, Error> {
        Ok(self.ask(tokens, Query::default())?.0.verdict == Verdict::Accepted)
    }

    /// The number of derivations, which is zero if `tokens` are no sentence.
    pub fn count(&mut self, tokens: &[impl AsRef<str>]) -> Result<Count, Error> {
        Ok(self
            .ask(tokens, Query { count: true, ..Query::default() })?
            .0
            .count
            .unwrap_or_else(Count::zero))
    }

    /// The derived trees of up to `most` derivations, the one of the highest weight first.
    pub fn best_trees(
        &mut self,
        tokens: &[impl AsRef<str>],
        most: usize,
    ) -> Result<Vec<Tree>, Error> {
        let (answer, engine, input) =
            self.ask(tokens, Query { parses: most, ..Query::default() })?;
        if answer.log_weight == Some(f64::INFINITY) {
            return Err(Error::Unbounded);
        }
        Ok(answer
            .parses
            .iter()
            .map(|parse| Tree::new(engine.derived_tree(parse, &input), parse.log_weight))
            .collect())
    }
}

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
pub struct Prefix<'g> {
    engine: &'g Engine,
    tokens: Vec<Terminal>,
    scratch: Scratch,
}

impl<'g> Prefix<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self { engine: &grammar.machine.plain, tokens: Vec::new(), scratch: Scratch::default() }
    }

    fn meter(&self) -> Meter {
        self.engine.meter.started(Duration::ZERO)
    }

    /// Adds `token` if some sentence goes on with it, and tells whether one does.
    pub fn push(&mut self, token: &str) -> Result<bool, Error> {
        if self.tokens.len() == MAX_TOKENS {
            return Err(Limit::Tokens.into());
        }
        let mut input = Input::from_tokens([token]);
        input.look_up(self.engine);
        self.tokens.extend(input.terminals);
        let meter = self.meter();
        let is_viable = self.engine.is_viable(&self.tokens, &mut self.scratch, &meter);
        if is_viable != Ok(true) {
            self.tokens.pop();
            self.scratch.chart.rewind(self.tokens.len());
        }
        Ok(is_viable?)
    }

    /// Takes the last token back.
    pub fn pop(&mut self) -> Option<&'g str> {
        let last = self.tokens.pop()?;
        self.scratch.chart.rewind(self.tokens.len());
        Some(self.engine.terminal_name(last))
    }

    fn continuation(&mut self) -> Result<Continuation, Limit> {
        let meter = self.meter();
        self.engine.after(&self.tokens, &mut self.scratch, &meter)
    }

    /// Exactly the terminals that can come next, sorted.
    pub fn expected(&mut self) -> Result<Vec<&'g str>, Error> {
        Ok(self
            .continuation()?
            .expected
            .into_iter()
            .map(|terminal| self.engine.terminal_name(terminal))
            .collect())
    }

    /// Whether the tokens so far are a sentence.
    pub fn is_sentence(&mut self) -> Result<bool, Error> {
        Ok(self.continuation()?.can_end)
    }
}

impl fmt::Debug for Parser<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").finish_non_exhaustive()
    }
}

impl fmt::Debug for Prefix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.tokens.iter().map(|&token| self.engine.terminal_name(token)))
            .finish()
    }
}
