//! Bytes to grammars: one `.pest` file and one reader for each notation.

mod common;
pub mod decode;
mod detect;
mod foreign;
mod own;

use std::sync::Arc;

use crate::automaton::Automaton;
use crate::base::diagnostic::{Report, Source};
use crate::base::limits::Meter;
use crate::base::names::Names;
use crate::grammar::trees::Formalism;
use crate::grammar::{Grammar, Terminal};
pub use detect::{Notation, detect};
use foreign::{course, mcfg, nltk, rustomata, toolbox, treebank};
use own::{srcg, ta, trees};

/// What a file holds.
#[derive(Clone, Debug)]
pub enum Content {
    Grammar(Arc<Grammar>),
    Automaton(Arc<Automaton>),
}

impl Content {
    pub fn grammar(&self) -> Option<&Grammar> {
        match self {
            Self::Grammar(grammar) => Some(grammar),
            Self::Automaton(_) => None,
        }
    }

    pub fn terminals(&self) -> &Names<Terminal> {
        match self {
            Self::Grammar(grammar) => &grammar.terminals,
            Self::Automaton(automaton) => &automaton.terminals,
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Grammar(grammar) => grammar.bytes(),
            Self::Automaton(automaton) => automaton.bytes() / 2,
        }
    }
}

/// What every reader is given.
struct Reading<'t, 'r> {
    /// The grammar, then its lexicon if it has one.
    sources: &'t [Source],
    /// The start symbol that the caller asks for, whatever the file says.
    start: Option<&'t str>,
    report: &'r mut Report,
    meter: Meter,
}

/// `None` if `report` has errors.
pub fn read(
    sources: &[Source],
    notation: Notation,
    start: Option<&str>,
    report: &mut Report,
    meter: Meter,
) -> Option<Content> {
    let meter = meter.holding(sources.iter().map(|source| source.text.len()).sum());
    let reading = &mut Reading { sources, start, report, meter };
    let text = &sources[0].text;
    let grammar = match (detect::is_toolbox(text), detect::corrected(notation, text)) {
        (_, Notation::Ta) => {
            let automaton = ta::read(reading).filter(|_| reading.report.errors() == 0);
            return automaton.map(|automaton| Content::Automaton(automaton.into()));
        }
        (true, Notation::Tig) => toolbox::read(reading, Formalism::Tig),
        (true, _) | (_, Notation::ClToolbox) => toolbox::read(reading, Formalism::Tag),
        (_, Notation::Srcg) => srcg::read(reading),
        (_, Notation::Tag) => trees::read(reading, Formalism::Tag),
        (_, Notation::Tig) => trees::read(reading, Formalism::Tig),
        (_, Notation::Mctag) => trees::read(reading, Formalism::TreeLocal),
        (_, Notation::Mcfg) => mcfg::read(reading),
        (_, Notation::Nltk) => nltk::read(reading),
        (_, Notation::Gr) => course::read(reading),
        (_, Notation::Rustomata) => rustomata::read(reading),
        (_, Notation::Discodop) => treebank::read_discodop(reading),
        (_, Notation::Rparse) => treebank::read_rparse(reading),
    };
    grammar.filter(|_| report.errors() == 0).map(|grammar| Content::Grammar(grammar.into()))
}
