//! What there is to know about a grammar as a whole.

use super::Machine;
use crate::automaton::Automaton;
use crate::base::diagnostic::Report;
use crate::base::limits::Limit;
use crate::compile::Strategy;
use crate::engine::Engine;
use crate::grammar::lint::Detail;
use crate::grammar::properties::Properties;
use crate::read::Content;

pub struct Size {
    pub states: usize,
    pub transitions: usize,
    /// The most times that a thread suspends.
    pub h: Option<usize>,
}

pub struct Sentence {
    pub length: f64,
    /// `None` if it is too long to show.
    pub tokens: Option<Vec<String>>,
}

pub struct Checkup {
    pub content: Content,
    /// With the textbook automaton. An automaton that was read as such has neither.
    pub properties: Option<(Properties, Result<Size, Limit>)>,
    /// The factored one, or the one that was read.
    pub automaton: Size,
    /// `None` if the language is empty.
    pub shortest: Option<Sentence>,
    pub warnings: usize,
}

impl Size {
    pub fn of(automaton: &Automaton) -> Self {
        let (states, transitions) = (automaton.states.len(), automaton.transitions.len());
        Self { states, transitions, h: automaton.suspension_bound().ok() }
    }
}

impl Machine {
    /// Adds warnings of useless and odd rules to those of the reader.
    pub fn lint(&self, detail: Detail, report: &mut Report) -> Result<(), Limit> {
        if let Some(grammar) = self.content.grammar() {
            grammar.lint(&*grammar.lowered(self.meter())?, detail, report);
        }
        Ok(())
    }

    pub fn checkup(&self, report: &Report) -> Result<Checkup, Limit> {
        let engine = Engine::new(&self.content, Strategy::Factored, self.meter())?;
        let meter = self.meter().holding(engine.compiled.bytes());
        let mut properties = None;
        if let Some(grammar) = self.content.grammar() {
            let textbook = self.compile(Strategy::Textbook).map(|built| Size::of(&built.automaton));
            properties = Some((grammar.properties(&*grammar.lowered(meter)?), textbook));
        }
        let name = |&terminal: &_| engine.terminal_name(terminal).to_owned();
        let shortest = engine.shortest(&meter)?.map(|shortest| Sentence {
            length: shortest.length,
            tokens: shortest.sentence.map(|terminals| terminals.iter().map(name).collect()),
        });
        Ok(Checkup {
            content: self.content.clone(),
            properties,
            automaton: Size::of(&engine.compiled.automaton),
            shortest,
            warnings: report.findings.len(),
        })
    }
}
