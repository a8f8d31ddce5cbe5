//! All that is to be shown about one input, in no format yet.

use super::brackets::brackets;
use super::document::{Block, Deduction, Table};
use super::trace::Trace;
use super::unbinarize::unbinarized;
use super::verdict::weight;
use super::window::{Excerpt, Window};
use super::{earley, items};
use crate::base::limits::{Limit, Meter};
use crate::base::text::counted;
use crate::earley::Earley;
use crate::engine::input::Input;
use crate::engine::{Answer, Engine, Parse, Query, Scratch, Verdict};
use crate::grammar::derived::Diagram;

/// `--best` shows its tree for inputs up to this length; `--trees` does for any.
const LONGEST_UNASKED_TREE: usize = 200;

/// What the user asked to see.
#[derive(Clone, Debug)]
pub struct Request {
    pub query: Query,
    pub trace: bool,
    pub chart: bool,
    pub earley: bool,
    pub all_items: bool,
    pub trees: Option<usize>,
    /// Whether `--best` comes with its tree.
    pub best_tree: bool,
    /// The derivation that the trace and the chart follow, from 1.
    pub derivation: Option<usize>,
    pub unbinarize: bool,
    pub window: Window,
}

pub struct TreeView {
    /// The derivation's rank, from 1.
    pub number: usize,
    pub log_weight: f64,
    pub derived: Diagram,
    pub derivation: Option<Diagram>,
}

pub struct Outcome<'a> {
    pub engine: &'a Engine,
    pub input: &'a Input,
    pub request: &'a Request,
    pub answer: Answer,
    pub trees: Vec<TreeView>,
    pub unproven: Option<Diagram>,
    pub trace: Option<Trace>,
    pub chart: Option<Excerpt<Deduction>>,
    /// With the Earley recognizer's own verdict.
    pub earley: Option<(Excerpt<Deduction>, bool)>,
    /// Remarks for standard error.
    pub notes: Vec<String>,
}

impl<'a> Outcome<'a> {
    pub fn stopped(
        engine: &'a Engine,
        input: &'a Input,
        request: &'a Request,
        limit: Limit,
    ) -> Self {
        Self::bare(
            engine,
            input,
            request,
            Answer { verdict: Verdict::Limit(limit), ..Answer::default() },
        )
    }

    fn bare(engine: &'a Engine, input: &'a Input, request: &'a Request, answer: Answer) -> Self {
        let (trees, unproven, trace, chart, earley, notes) = Default::default();
        Self { engine, input, request, answer, trees, unproven, trace, chart, earley, notes }
    }

    pub fn new(
        engine: &'a Engine,
        input: &'a Input,
        request: &'a Request,
        scratch: &mut Scratch,
        meter: Meter,
    ) -> Self {
        let follows_a_run = request.trace || request.chart && !request.all_items;
        let best_tree = request.best_tree && input.len() <= LONGEST_UNASKED_TREE;
        let listed = request.trees.unwrap_or(best_tree.into());
        let parses = listed.max(request.derivation.unwrap_or(follows_a_run.into()));
        let answer = engine.answer(
            input,
            Query { parses, stuck_run: follows_a_run, ..request.query },
            scratch,
            meter,
        );
        let mut this = Self::bare(engine, input, request, answer);
        if let Verdict::Limit(_) = this.answer.verdict {
            this.unproven = this.answer.unproven.as_ref().map(|parse| this.derived_tree(parse));
            return this;
        }
        for (number, parse) in (1..)
            .zip(&this.answer.parses)
            .filter(|&(n, _)| n <= listed || Some(n) == request.derivation)
        {
            let derivation = parse
                .derivation
                .as_ref()
                .zip(engine.grammar.as_deref())
                .and_then(|(d, grammar)| d.derivation_tree(grammar));
            this.trees.push(TreeView {
                number,
                log_weight: parse.log_weight,
                derived: this.derived_tree(parse),
                derivation,
            });
        }
        match this.add_tables(scratch, &meter) {
            Ok(()) => this,
            Err(limit) => Self::stopped(engine, input, request, limit),
        }
    }

    fn derived_tree(&self, parse: &Parse) -> Diagram {
        let tree = self.engine.derived_tree(parse, self.input);
        match &self.engine.grammar {
            Some(grammar) if self.request.unbinarize => unbinarized(&tree, grammar),
            _ => tree,
        }
    }

    fn add_tables(&mut self, scratch: &mut Scratch, meter: &Meter) -> Result<(), Limit> {
        let Self { engine, input, request, .. } = *self;
        let (window, wanted, found) =
            (&request.window, request.derivation.unwrap_or(1), self.answer.parses.len());
        if self.answer.verdict == Verdict::Accepted
            && request.derivation.is_some()
            && found < wanted
        {
            self.notes.push(format!(
                "There is no derivation {wanted}: the input has {}.",
                counted(found, "derivation")
            ));
        }
        let run = self
            .answer
            .parses
            .get(wanted - 1)
            .map(|parse| &parse.threads)
            .or(self.answer.stuck.as_ref());
        self.trace =
            run.filter(|_| request.trace).map(|run| Trace::new(engine, input, run, window));
        if request.chart && request.all_items {
            engine.fill_whole_chart(&input.terminals, scratch, meter)?;
            meter.check(scratch.bytes() + 60 * scratch.chart.len())?;
            self.chart = Some(items::of_chart(engine, &scratch.chart, window));
        } else if request.chart {
            self.chart = run.map(|run| items::of_run(engine, &scratch.chart, run, window));
        }
        if let Some(grammar) = engine.grammar.as_deref().filter(|_| request.earley)
            && let Some(trees) = grammar.trees()
        {
            let chart = Earley::parse(trees, &input.terminals, &meter.holding(scratch.bytes()))?;
            let derivation =
                chart.goal.filter(|_| !request.all_items).map(|goal| chart.derivation(goal));
            self.earley = Some((
                earley::table(grammar, trees, derivation.as_ref().unwrap_or(&chart.rows), window),
                chart.goal.is_some(),
            ));
        }
        let trace = self.trace.as_ref().and_then(|trace| trace.rows.note("trace"));
        let chart = self.chart.as_ref().and_then(|chart| chart.note("chart"));
        let earley = self.earley.as_ref().and_then(|(table, _)| table.note("Earley table"));
        self.notes.extend([trace, chart, earley].into_iter().flatten());
        Ok(())
    }

    /// In a batch, the verdict is one line and a tree that was not asked for is not drawn.
    pub fn blocks(&self, in_batch: bool) -> Vec<Block> {
        let mut blocks = if in_batch { vec![self.verdict_line()] } else { self.verdict_blocks() };
        if in_batch && self.request.trees.is_none() && self.request.derivation.is_none() {
            let tree = self.trees.first().map(|tree| &tree.derived).or(self.unproven.as_ref());
            if let (Some(tree), Some(Block::Verdict(_, _, line))) = (tree, blocks.first_mut()) {
                *line += &format!("\t{}", brackets(tree));
            }
        } else {
            self.trees.iter().for_each(|tree| self.add_tree(tree, &mut blocks));
            if let Some(tree) = &self.unproven {
                let heading = Block::Heading(
                    "The best tree so far (unproven: a better one may exist)".to_owned(),
                );
                blocks.extend([
                    heading,
                    Block::Verbatim(brackets(tree)),
                    Block::Tree(tree.clone()),
                ]);
            }
        }
        let deductions =
            |rows: &Excerpt<Deduction>| vec![Block::Table(Table::of_deductions(&rows.rows))];
        let followed =
            self.request.derivation.map_or(String::new(), |number| format!(" of tree {number}"));
        let tables = [
            self.trace
                .as_ref()
                .map(|trace| (format!("Trace{followed}"), trace.blocks(self.engine, self.input))),
            self.chart.as_ref().map(|rows| ("Chart".to_owned(), deductions(rows))),
            self.earley.as_ref().map(|(rows, _)| ("Earley table".to_owned(), deductions(rows))),
        ];
        let needs_headings = !self.trees.is_empty() || tables.iter().flatten().count() > 1;
        for (title, table) in tables.into_iter().flatten() {
            blocks.extend(needs_headings.then_some(Block::Heading(title)).into_iter().chain(table));
        }
        blocks
    }

    fn add_tree(&self, tree: &TreeView, blocks: &mut Vec<Block>) {
        let weight = if tree.log_weight == 0.0 {
            String::new()
        } else {
            format!(", weight {}", weight(tree.log_weight))
        };
        let titles = [
            format!("Tree {}{weight}", tree.number),
            format!("Derivation of tree {}", tree.number),
        ];
        for (title, diagram) in
            titles.into_iter().zip([&tree.derived].into_iter().chain(&tree.derivation))
        {
            blocks.extend([
                Block::Heading(title),
                Block::Verbatim(brackets(diagram)),
                Block::Tree(diagram.clone()),
            ]);
        }
    }
}
