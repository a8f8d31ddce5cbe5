//! Loading a grammar.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{Diagnostic, Error, Parser, Prefix};
use crate::base::diagnostic::{MAX_ERRORS, Severity};
use crate::base::limits::{Limit, Limits};
use crate::compile::Strategy;
use crate::engine::Machine;
use crate::engine::input::Splitting;
use crate::load::{Loaded, Options};
use crate::read::Notation;

/// A compiled grammar. It never changes, so threads can share it.
///
/// ```
/// use tarec::{Grammar, Notation};
///
/// let grammar = Grammar::from_text("α: (S c)\nβ: (S a S* b)", Notation::Tag)?;
/// let verdicts = std::thread::scope(|scope| {
///     let inputs = [["a", "c", "b"], ["b", "c", "a"]];
///     let grammar = &grammar;
///     let jobs = inputs.map(|input| scope.spawn(move || grammar.parser().accepts(&input)));
///     jobs.map(|job| job.join().unwrap().unwrap())
/// });
/// assert_eq!(verdicts, [true, false]);
/// # Ok::<(), tarec::Error>(())
/// ```
pub struct Grammar {
    pub(super) machine: Machine,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a file in any notation that the command line reads, and compiles it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new().load(path)
    }

    /// Compiles the grammar that `text` states in `notation`.
    pub fn from_text(text: &str, notation: Notation) -> Result<Self, Error> {
        Loader::new().notation(notation).load_bytes("<text>", text.as_bytes())
    }

    /// The first hundred things that are legal in the grammar but look like mistakes.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Splits `text` as the command line does: into characters if every terminal is one, and at
    /// white space otherwise.
    pub fn tokenize(&self, text: &str) -> Result<Vec<String>, Error> {
        let input = self.machine.split(text.to_owned(), Splitting::Auto);
        if input.is_too_long {
            Err(Limit::Tokens.into())
        } else {
            Ok(input.tokens().map(str::to_owned).collect())
        }
    }

    /// A parser for whole inputs.
    pub fn parser(&self) -> Parser<'_> {
        Parser::new(self)
    }

    /// The empty prefix, to feed tokens to.
    pub fn prefix(&self) -> Prefix<'_> {
        Prefix::new(self)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").finish_non_exhaustive()
    }
}

/// Loads a grammar with other than the usual settings.
///
/// ```
/// use std::time::Duration;
/// use tarec::{Limits, Loader};
///
/// let limits = Limits::default().max_memory(64 << 20).timeout(Duration::from_secs(5));
/// let grammar = Loader::new().start("A").limits(limits).load_bytes("g.cfg", b"S -> A A\nA -> 'x'")?;
/// assert!(grammar.parser().accepts(&["x"])?);
/// # Ok::<(), tarec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader(Options);

impl Loader {
    /// The usual settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The notation, instead of the one that the file's name and content suggest.
    pub fn notation(self, notation: Notation) -> Self {
        Self(Options { notation: Some(notation), ..self.0 })
    }

    /// The start symbol, whatever the file says.
    pub fn start(self, symbol: impl Into<String>) -> Self {
        Self(Options { start: Some(symbol.into()), ..self.0 })
    }

    /// A treebank grammar's lexicon, instead of the `.lex` file beside it.
    pub fn lexicon(self, path: impl Into<PathBuf>) -> Self {
        Self(Options { lexicon: Some(path.into()), ..self.0 })
    }

    /// The limits for loading, and for each question to a [`Parser`] or a [`Prefix`].
    pub fn limits(self, limits: Limits) -> Self {
        Self(Options { limits, ..self.0 })
    }

    /// Reads and compiles a file.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Grammar, Error> {
        self.compile(self.0.load(path.as_ref())?)
    }

    /// Compiles the content of a file called `name`.
    pub fn load_bytes(&self, name: &str, bytes: &[u8]) -> Result<Grammar, Error> {
        self.compile(self.0.load_bytes(name, bytes)?)
    }

    fn compile(&self, Loaded { content, sources, report }: Loaded) -> Result<Grammar, Error> {
        let diagnostics = |warnings: bool| {
            let chosen = report
                .findings
                .iter()
                .filter(|finding| (finding.severity == Severity::Warning) == warnings);
            chosen.take(MAX_ERRORS).map(|finding| Diagnostic::new(&sources, finding)).collect()
        };
        match (content, report.reached_limit()) {
            (_, Some(limit)) => Err(limit.clone().into()),
            (None, _) => Err(Error::Invalid(diagnostics(false))),
            (Some(content), _) => Ok(Grammar {
                machine: Machine::new(&content, Strategy::Factored, self.0.limits)?,
                warnings: diagnostics(true),
            }),
        }
    }
}
