//! Answering questions about inputs: which charts to fill, and what to read from them.

mod generate;
mod guided;
pub mod input;
pub mod prefix;
mod search;
mod sweep;

use std::sync::{Arc, OnceLock};

use crate::base::limits::{Limit, Limits, Meter};
use crate::base::text::is_one_character;
use crate::chart::Chart;
use crate::chart::guide::{Pruner, Relaxable};
use crate::chart::lookahead::{Deadlines, Lookaheads};
use crate::chart::tables::Tables;
use crate::compile::{Compiled, Strategy, compile};
use crate::forest::Forest;
use crate::grammar::Grammar;
use crate::read::Content;
pub use generate::Shortest;
use input::Input;
pub use search::{Answer, Explain, Guidance, Parse, Query, Verdict};

/// One automaton, ready to run. It never changes, so any number of threads can share it.
pub struct Engine {
    /// `None` for an automaton that was read as such.
    pub grammar: Option<Arc<Grammar>>,
    pub compiled: Compiled,
    tables: Tables,
    relaxable: OnceLock<Option<Relaxable>>,
    /// The limits, less the memory that the grammar and the automaton take.
    pub meter: Meter,
}

/// The memory that one thread reuses from input to input, with one engine.
#[derive(Default)]
pub struct Scratch {
    pub chart: Chart,
    lookaheads: Lookaheads,
    deadlines: Deadlines,
    pruner: Pruner,
}

impl Scratch {
    pub fn bytes(&self) -> usize {
        self.chart.bytes() + self.lookaheads.bytes() + self.pruner.bytes()
    }
}

impl Engine {
    pub fn new(content: &Content, strategy: Strategy, meter: Meter) -> Result<Self, Limit> {
        let meter = meter.holding(content.bytes());
        let (grammar, compiled) = match content {
            Content::Grammar(grammar) => {
                (Some(grammar.clone()), compile(grammar, strategy, meter)?)
            }
            Content::Automaton(automaton) => {
                (None, Compiled { automaton: (**automaton).clone(), ..Compiled::default() })
            }
        };
        meter.check(compiled.bytes())?;
        let (tables, meter) = (Tables::new(&compiled.automaton), meter.holding(compiled.bytes()));
        Ok(Self { grammar, compiled, tables, relaxable: OnceLock::new(), meter })
    }

    fn forest<'a>(&'a self, chart: &'a Chart) -> Forest<'a> {
        Forest { chart, automaton: &self.compiled.automaton }
    }
}

/// A grammar's engine, and a second one for tagged input that is compiled when first needed.
pub struct Machine {
    pub plain: Engine,
    tagged: OnceLock<Result<Engine, Limit>>,
    strategy: Strategy,
    /// Whether input is read character by character unless the caller says otherwise.
    by_characters: bool,
}

/// The scratch memory for each of a machine's engines.
#[derive(Default)]
pub struct Workspace {
    plain: Scratch,
    tagged: Scratch,
}

impl Workspace {
    pub fn bytes(&self) -> usize {
        self.plain.bytes() + self.tagged.bytes()
    }
}

impl Machine {
    pub fn new(content: &Content, strategy: Strategy, limits: Limits) -> Result<Self, Limit> {
        let plain = Engine::new(content, strategy, limits.meter())?;
        let has_lexicon = content.grammar().is_some_and(|grammar| grammar.lexicon().is_some());
        let by_characters =
            !has_lexicon && plain.compiled.automaton.terminals.iter().all(is_one_character);
        Ok(Self { plain, tagged: OnceLock::new(), strategy, by_characters })
    }

    /// The engine that `input` is for, and its scratch memory. Looks up the input's tokens.
    pub fn prepare<'m, 'w>(
        &'m self,
        input: &mut Input,
        workspace: &'w mut Workspace,
    ) -> Result<(&'m Engine, &'w mut Scratch), Limit> {
        if input.is_too_long {
            return Err(Limit::Tokens);
        }
        let (engine, scratch) =
            match self.plain.grammar.as_ref().filter(|grammar| input.has_tags(grammar)) {
                None => (&self.plain, &mut workspace.plain),
                Some(grammar) => {
                    let content = || Content::Grammar(grammar.with_tagged_words().into());
                    let tagged = self
                        .tagged
                        .get_or_init(|| Engine::new(&content(), self.strategy, self.plain.meter));
                    (tagged.as_ref().map_err(Limit::clone)?, &mut workspace.tagged)
                }
            };
        input.look_up(engine);
        Ok((engine, scratch))
    }
}
