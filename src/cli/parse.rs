//! `tarec parse`.

use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail, ensure};

use super::arguments::ParseArguments;
use super::output::Output;
use super::values::Format;
use super::{Status, batch};
use crate::base::limits::Limit;
use crate::compile::Strategy;
use crate::engine::input::{Input, Splitting};
use crate::engine::{Explain, Machine, Query, Verdict, Workspace};
use crate::grammar::Grammar;
use crate::grammar::trees::Formalism;
use crate::read::Content;
use crate::render::brackets::brackets;
use crate::render::outcome::{Outcome, Request};
use crate::render::terminal::Terminal;
use crate::render::window::Window;
use crate::render::{html, json, latex, markdown, svg};

/// All that it takes to answer an input.
pub struct Job {
    machine: Machine,
    request: Request,
    splitting: Splitting,
    format: Format,
    terminal: Terminal,
    title: String,
}

/// One input's answer, ready to print.
pub struct Reply {
    pub text: String,
    pub notes: Vec<String>,
    pub status: Status,
    pub lacked_memory: bool,
    /// The input's line, if it was not UTF-8.
    pub recoded_line: Option<usize>,
}

impl Reply {
    pub fn print(&self, output: &Output) -> Result<()> {
        output.write(&self.text)?;
        output.flush()?;
        self.notes.iter().for_each(|note| output.note(&format!("note: {note}")));
        Ok(())
    }
}

pub fn parse(arguments: &ParseArguments, output: &Output) -> Result<Status> {
    let format = if arguments.json { Format::Json } else { arguments.format };
    let request = request(arguments, format)?;
    let content = arguments.grammar.load(output)?;
    check_fit(arguments, &content)?;
    let usual =
        if request.trace || request.chart { Strategy::Textbook } else { Strategy::Factored };
    let limits = arguments.grammar.limits(arguments.tokens.timeout);
    let machine = arguments.grammar.compiled(Machine::new(
        &content,
        arguments.strategy.map_or(usual, Into::into),
        limits,
    ))?;
    let title =
        arguments.grammar.grammar.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let terminal = Terminal { colour: output.colours_results() };
    let job =
        Job { machine, request, splitting: arguments.tokens.splitting(), format, terminal, title };
    output.write(if arguments.standalone { latex::PREAMBLE } else { "" })?;
    let status = match &arguments.input {
        Some(text) => {
            let reply = job.answer(
                &mut job.split(Some(text.clone())),
                None,
                &mut Workspace::default(),
                1,
                Duration::ZERO,
            );
            reply.print(output)?;
            if reply.status == Status::Rejected && (text == "-" || Path::new(text).is_file()) {
                output.note(&format!(
                    "note: `{text}` was parsed as it stands; to read \
                    inputs from it, use --batch {text}"
                ));
            }
            reply.status
        }
        None => batch::run(
            job,
            arguments.batch.as_deref().unwrap_or(Path::new("-")),
            arguments.jobs,
            output,
        )?,
    };
    output.write(if arguments.standalone { latex::END } else { "" })?;
    Ok(status)
}

/// What the flags ask for, if they go together.
fn request(arguments: &ParseArguments, format: Format) -> Result<Request> {
    let &ParseArguments { count, best, chart, earley, all_items, derivation, unbinarize, .. } =
        arguments;
    let (is_single, trace) = (arguments.input.is_some(), arguments.trace || format == Format::Html);
    ensure!(arguments.more.is_empty(), "the input must be one argument: put it in quotes");
    let only_trees = matches!(format, Format::Svg | Format::Brackets);
    ensure!(
        is_single || !matches!(format, Format::Svg | Format::Html),
        "--format svg and --format html show one input, not a batch"
    );
    ensure!(
        !only_trees || !(trace || chart || earley || count),
        "--format svg and --format brackets show only trees"
    );
    ensure!(
        format != Format::Html || !(chart || earley || arguments.trees.is_some()),
        "--format html shows only a trace; --derivation chooses which"
    );
    ensure!(!all_items || chart || earley, "--all-items goes with --chart or --earley");
    ensure!(
        arguments.rows.is_none() || trace || chart || earley,
        "--rows goes with --trace, --chart or --earley"
    );
    ensure!(
        !arguments.standalone || format == Format::Latex,
        "--standalone goes with --format latex"
    );
    let explain = match arguments.explain {
        true => Explain::Yes,
        false if is_single && format != Format::Json => Explain::IfCheap,
        false => Explain::No,
    };
    let query =
        Query { count, best, explain, guidance: arguments.guidance.into(), ..Query::default() };
    let trees = arguments.trees.or((only_trees && derivation.is_none()).then_some(1));
    let rows = arguments.rows.clone();
    let window =
        if format == Format::Json { Window::for_programs(rows) } else { Window::for_reading(rows) };
    let best_tree = best && format != Format::Json;
    Ok(Request {
        query,
        trace,
        chart,
        earley,
        all_items,
        trees,
        best_tree,
        derivation,
        unbinarize,
        window,
    })
}

/// Refuses flags that are for another kind of grammar.
fn check_fit(arguments: &ParseArguments, content: &Content) -> Result<()> {
    let (grammar, name) = (content.grammar(), arguments.grammar.grammar.display());
    let is_tig =
        grammar.and_then(Grammar::trees).is_some_and(|trees| trees.formalism == Formalism::Tig);
    if arguments.earley && !is_tig {
        let kind = grammar.map_or("thread automaton", Grammar::formalism_name);
        bail!(
            "--earley is for a TIG, and {name} is a {kind}; --chart shows the items for any grammar"
        );
    }
    ensure!(
        !arguments.tokens.tags || grammar.and_then(Grammar::lexicon).is_some(),
        "--tags needs a grammar with a lexicon, and {name} has none"
    );
    Ok(())
}

impl Job {
    /// The memory that is left for parsing.
    pub fn memory(&self) -> usize {
        self.machine.plain.meter.free()
    }

    /// `None` stands for a line that was too long to keep.
    pub fn split(&self, text: Option<String>) -> Result<Input, Limit> {
        Ok(self.machine.split(text.ok_or(self.machine.plain.meter.exhausted())?, self.splitting))
    }

    /// Uses its share of the memory among `jobs`, and the time that is not `spent`.
    pub fn answer(
        &self,
        input: &mut Result<Input, Limit>,
        line: Option<usize>,
        workspace: &mut Workspace,
        jobs: usize,
        spent: Duration,
    ) -> Reply {
        let prepared = input
            .as_mut()
            .map_err(|limit| limit.clone())
            .and_then(|input| self.machine.prepare(input, workspace));
        let nothing = Input::default();
        let input = input.as_ref().unwrap_or(&nothing);
        let outcome = match prepared {
            Ok((engine, scratch)) => Outcome::new(
                engine,
                input,
                &self.request,
                scratch,
                engine.meter.shared_by(jobs).started(spent),
            ),
            Err(limit) => Outcome::stopped(&self.machine.plain, input, &self.request, limit),
        };
        let status = match outcome.answer.verdict {
            Verdict::Accepted => Status::Success,
            Verdict::Rejected => Status::Rejected,
            Verdict::Limit(_) => Status::Limit,
        };
        let lacked_memory = matches!(outcome.answer.verdict, Verdict::Limit(Limit::Memory(_)));
        let (text, mut notes) = (self.render(&outcome, line), outcome.notes.clone());
        if matches!(self.format, Format::Brackets | Format::Svg) && status != Status::Success {
            notes.push(
                Terminal { colour: false }.render(&outcome.verdict_blocks()).trim_end().to_owned(),
            );
        }
        if let Some(line) = line {
            notes.iter_mut().for_each(|note| note.insert_str(0, &format!("line {line}: ")));
        }
        Reply { text, notes, status, lacked_memory, recoded_line: None }
    }

    fn render(&self, outcome: &Outcome<'_>, line: Option<usize>) -> String {
        let blocks = || outcome.blocks(line.is_some());
        match self.format {
            Format::Json => json::render(outcome, line),
            Format::Text => {
                let blocks = blocks();
                self.terminal.render(&blocks)
                    + if line.is_some() && blocks.len() > 1 { "\n" } else { "" }
            }
            // An input without a tree keeps its line, so that a batch stays aligned.
            Format::Brackets if outcome.trees.is_empty() => "\n".to_owned(),
            Format::Brackets => {
                outcome.trees.iter().map(|tree| brackets(&tree.derived) + "\n").collect()
            }
            Format::Markdown => markdown::render(&blocks()),
            Format::Latex => latex::render(&blocks()),
            Format::Svg => svg::render(&blocks()),
            Format::Html => html::render(outcome, &self.title),
        }
    }
}
