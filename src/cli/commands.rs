//! The commands that are a few lines each: compile, next, generate, convert, completions and man.

use std::time::Duration;

use anyhow::{Result, bail, ensure};
use clap::CommandFactory;
use indicatif::ProgressBar;
use serde_json::{Map, Value};

use super::Status;
use super::arguments::{
    Arguments, CompileArguments, ConvertArguments, GenerateArguments, NextArguments,
};
use super::output::Output;
use super::values::{ListingFormat, Target};
use crate::base::limits::MAX_TOKENS;
use crate::compile::Strategy;
use crate::engine::{Engine, Machine, Workspace};
use crate::grammar::trees::Formalism;
use crate::render::listing::Listing;
use crate::render::{hints, json, latex, markdown, notation, verdict};

pub fn compile(arguments: &CompileArguments, output: &Output) -> Result<Status> {
    let &CompileArguments { ref grammar, expanded, strategy, format, standalone } = arguments;
    ensure!(!standalone || format == ListingFormat::Latex, "--standalone goes with --format latex");
    let engine = grammar.compiled(Engine::new(
        &grammar.load(output)?,
        strategy.into(),
        grammar.limits(None).meter(),
    ))?;
    let compact = &engine.compiled.automaton;
    let spelled_out =
        grammar.compiled(expanded.then(|| compact.expanded(engine.meter)).transpose())?;
    let listing = Listing::new(
        spelled_out.as_ref().unwrap_or(compact),
        expanded,
        format == ListingFormat::Text,
    );
    output.write(match format {
        ListingFormat::Text => listing.file(),
        ListingFormat::Markdown => markdown::render(&listing.blocks()),
        ListingFormat::Latex if standalone => {
            [latex::PREAMBLE, &latex::render(&listing.blocks()), latex::END].concat()
        }
        ListingFormat::Latex => latex::render(&listing.blocks()),
    })?;
    Ok(Status::Success)
}

pub fn next(arguments: NextArguments, output: &Output) -> Result<Status> {
    let NextArguments { grammar, prefix, tokens, json } = arguments;
    let machine = grammar.compiled(Machine::new(
        &grammar.load(output)?,
        Strategy::Factored,
        grammar.limits(tokens.timeout),
    ))?;
    let (mut input, mut workspace) =
        (machine.split(prefix.unwrap_or_default(), tokens.splitting()), Workspace::default());
    let (engine, scratch) = machine.prepare(&mut input, &mut workspace)?;
    let found =
        engine.continuation(&input.terminals, scratch, &engine.meter.started(Duration::ZERO))?;
    let is_prefix = found.viable == input.len() && (found.can_end || !found.expected.is_empty());
    let is_sentence = is_prefix && found.can_end;
    let expected: Vec<&str> = found
        .expected
        .iter()
        .filter(|_| is_prefix)
        .map(|&terminal| engine.terminal_name(terminal))
        .collect();
    if json {
        let fields: [(&str, Value); 5] = [
            ("result", if is_sentence { "accepted" } else { "rejected" }.into()),
            ("is_sentence", is_sentence.into()),
            ("is_prefix", is_prefix.into()),
            ("viable", found.viable.into()),
            ("expected", expected.into()),
        ];
        output.write(json::with_input(
            &input,
            Map::from_iter(fields.map(|(name, value)| (name.to_owned(), value))),
        ))?;
    } else {
        expected.iter().try_for_each(|name| output.write(format!("{name}\n")))?;
    }
    output.flush()?;
    output.note(&match () {
        _ if is_sentence => "The prefix is a sentence.".to_owned(),
        _ if is_prefix => "The prefix is not a sentence yet.".to_owned(),
        _ => format!(
            "The prefix begins no sentence: {}.",
            verdict::reason(&input, found.viable, found.is_hopeless())
        ),
    });
    hints::hint(engine, &input)
        .filter(|_| !is_prefix)
        .inspect(|hint| output.note(&format!("hint: {hint}")));
    Ok(if is_prefix { Status::Success } else { Status::Rejected })
}

pub fn generate(arguments: &GenerateArguments, output: &Output) -> Result<Status> {
    let grammar = &arguments.grammar;
    let engine = grammar.compiled(Engine::new(
        &grammar.load(output)?,
        Strategy::Factored,
        grammar.limits(None).meter(),
    ))?;
    output.keep_on_interrupt(ProgressBar::hidden());
    output.flush_regularly();
    let mut line = String::new();
    engine.generate(u64::from(arguments.max_length).min(MAX_TOKENS as u64), |sentence| {
        line.clear();
        line.extend(sentence.iter().flat_map(|&terminal| [engine.terminal_name(terminal), " "]));
        if line.pop().is_none() {
            line.push('ε');
        }
        line.push('\n');
        output.write(&line)
    })?;
    Ok(Status::Success)
}

pub fn convert(arguments: &ConvertArguments, output: &Output) -> Result<Status> {
    let content = arguments.grammar.load(output)?;
    let Some(grammar) = content.grammar() else {
        bail!("only a grammar can be converted, and this is a thread automaton")
    };
    let keeps_meaning = |formalism: Formalism| match arguments.to {
        Target::Tag => formalism == Formalism::Tag,
        Target::Tig => formalism == Formalism::Tig,
        _ => formalism != Formalism::Tig,
    };
    output.write(match grammar.trees() {
        _ if arguments.to == Target::Srcg => notation::srcg(
            grammar,
            &*arguments
                .grammar
                .compiled(grammar.lowered(arguments.grammar.limits(None).meter()))?,
        ),
        Some(trees) if keeps_meaning(trees.formalism) => notation::trees(grammar, trees),
        _ => bail!(
            "a {} cannot be converted to that; --to srcg takes any grammar",
            grammar.formalism_name()
        ),
    })?;
    Ok(Status::Success)
}

pub fn completions(shell: clap_complete::Shell, output: &Output) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tarec", &mut script);
    output.write(script).map(|()| Status::Success)
}

/// One page, with a section for each command.
pub fn man(output: &Output) -> Result<Status> {
    let (mut page, mut command) = (Vec::new(), Arguments::command().disable_help_subcommand(true));
    command.build();
    let main = clap_mangen::Man::new(command.clone());
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_description_section(&mut page)?;
    main.render_options_section(&mut page)?;
    main.render_extra_section(&mut page)?;
    let mut page = String::from_utf8(page)?.replace(".SH EXTRA\n", ".SH EXAMPLES\n.nf\n") + ".fi\n";
    for subcommand in command.get_subcommands() {
        let (part, mut text) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        part.render_description_section(&mut text)?;
        part.render_synopsis_section(&mut text)?;
        part.render_options_section(&mut text)?;
        part.render_extra_section(&mut text)?;
        let text = String::from_utf8(text)?
            .replace(".SH EXTRA\n", ".PP\n.nf\n")
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH ", ".SS ");
        page += &format!(".SH \"TAREC {}\"\n{text}.fi\n", subcommand.get_name().to_uppercase());
    }
    output.write(page).map(|()| Status::Success)
}
