//! tarec's notation for TAG, TIG and multi-component TAG.

use pest::Parser;
use pest::iterators::{Pair, Pairs};

use crate::base::diagnostic::{Report, Span};
use crate::grammar::trees::Formalism;
use crate::grammar::{self, Grammar};
use crate::read::Reading;
use crate::read::common::prefixes::Prefixes;
use crate::read::common::slips;
use crate::read::common::syntax::{BYTES_PER_BYTE, Directive, Origin, Word, syntax_error};
use crate::read::common::tree_builder::{Leaf, Leaves, TreeBuilder};
use crate::read::common::weights::weight;

#[derive(pest_derive::Parser)]
#[grammar = "read/common/common.pest"]
#[grammar = "read/common/brackets.pest"]
#[grammar = "read/common/prefixes.pest"]
#[grammar = "read/own/trees.pest"]
struct Syntax;

const EXAMPLE: &str = "a tree looks like `β: (S a (S b S* c) d)`; check that its brackets pair up";

pub fn begins_tree(line: &str) -> bool {
    Syntax::parse(Rule::first_bracket, line).is_ok()
}

pub fn read(reading: &mut Reading<'_, '_>, formalism: Formalism) -> Option<Grammar> {
    let text = reading.sources[0].text.as_str();
    let mut builder = TreeBuilder::new(formalism);
    let (mut start, mut locality, mut offset) = (None, None, 0);
    let (mut prefixes, mut remarks) = (Prefixes::default(), Vec::new());
    let longest = longest_tree(text);
    while offset < text.len() && reading.has_room(builder.bytes() + 2 * longest * BYTES_PER_BYTE) {
        let (origin, report) = (Origin { source: 0, offset }, &mut *reading.report);
        let statement = match Syntax::parse(Rule::statement, &text[offset..]) {
            Ok(mut pairs) => pairs.next().expect("it matched"),
            Err(error) => {
                offset += syntax_error(&error, &text[offset..], origin, EXAMPLE, report);
                offset = next_statement(text, offset);
                continue;
            }
        };
        offset += statement.as_str().len();
        let last_word_end = origin.offset + statement.as_str().trim_end().len();
        let is_separated = statement.as_str().trim_end().ends_with([',', ';', '.']);
        let parts = statement.into_inner();
        match parts.peek().map(|first| (first.as_rule(), first)) {
            None | Some((Rule::EOI, _)) => break,
            Some((Rule::directive, pair)) => {
                let directive = Directive::new(pair, origin);
                match (&*directive.name.text, formalism.has_sets()) {
                    ("start", _) => directive.set(&mut start, &[], report),
                    ("locality", true) => directive.set(&mut locality, &["tree", "set"], report),
                    (_, true) => directive.reject("`%start` and `%locality`", report),
                    (_, false) => directive.reject("only `%start`", report),
                }
            }
            Some(_) => {
                let remark = parts.clone().find(|part| part.as_rule() == Rule::remark);
                remarks.extend(remark.map(|remark| origin.word(&remark)));
                let is_whole = entry(&mut builder, &mut prefixes, parts, origin, report);
                if !is_whole || !is_separated && !ends_well(text, offset, report) {
                    offset = next_statement(text, last_word_end);
                }
            }
        }
    }
    if locality.is_some_and(|word| word.text == "set") {
        builder.trees.formalism = Formalism::SetLocal;
    }
    prefixes.settle(builder.rules.iter_mut().collect(), weight, reading.report);
    if builder.rules.iter().all(|rule| rule.weight == 1.0) {
        slips::of_remarks(&remarks, reading.report);
    }
    builder.finish(reading, start)
}

/// The most bytes between a bracket and its partner, so that pest is never given too much at once.
fn longest_tree(text: &str) -> usize {
    let (mut depth, mut opened, mut longest) = (0_usize, 0, 0);
    // Square brackets count only at the top and within their like: elsewhere they are terminals.
    let mut in_square = false;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'{' | b'[' if depth == 0 => (depth, opened, in_square) = (1, at, byte == b'['),
            b'[' | b']' if !in_square => {}
            b'(' | b'{' | b'[' => depth += 1,
            b')' | b'}' | b']' if depth > 0 => {
                (depth, longest) = (depth - 1, longest.max(at - opened))
            }
            b':' if text[at + 1..].trim_start_matches(' ').starts_with('(') => depth = 0,
            _ => {}
        }
    }
    if depth > 0 { longest.max(text.len() - opened) } else { longest }
}

/// Where to go on after a mistake at `offset`: the next line that is not indented.
fn next_statement(text: &str, offset: usize) -> usize {
    let line_starts = text[offset..].match_indices('\n').map(|(at, _)| offset + at + 1);
    let mut unindented =
        line_starts.filter(|&at| !text[at..].starts_with([' ', '\t', ')', ']', '}']));
    unindented.next().unwrap_or(text.len())
}

/// Only a named tree may follow another on its line: anything else was cut off by a stray bracket.
fn ends_well(text: &str, offset: usize, report: &mut Report) -> bool {
    let rest = &text[offset..];
    let word = rest.split(char::is_whitespace).next().unwrap_or_default();
    let is_name = word.split_once(':').is_some_and(|(name, _)| !name.contains(['(', ')']));
    if word.is_empty() || word.starts_with('#') || is_name {
        return true;
    }
    let end = offset + rest.lines().next().unwrap_or_default().trim_end().len();
    let hint = match text[..offset].trim_end().ends_with(']') {
        true => "a bracket before it closes the tree too early, or an opening one is missing",
        false => "a `)` before it closes the tree too early, or a `(` is missing",
    };
    report.error(Span::new(0, offset..end), "there is text after the end of the tree").hint(hint);
    false
}

/// A childless node is a substitution node if it has brackets of its own.
struct ByBrackets;

impl Leaves for ByBrackets {
    fn declared(&self, _: &str) -> Option<Leaf> {
        None
    }

    fn unmarked(&self, _: &Word<'_>, by_brackets: Leaf, _: &mut Report) -> Leaf {
        by_brackets
    }
}

/// Adds a tree or a set. False if it breaks off.
fn entry<'t>(
    builder: &mut TreeBuilder,
    prefixes: &mut Prefixes<'t>,
    parts: Pairs<'t, Rule>,
    origin: Origin,
    report: &mut Report,
) -> bool {
    let mut rule = grammar::Rule { name: None, weight: 1.0, span: Span::default() };
    let mut is_whole = true;
    for part in parts.clone().filter(|part| part.as_rule() != Rule::remark) {
        let span = origin.span(&part);
        rule.span = if rule.span.end == 0 { span } else { rule.span.to(span) };
        match part.as_rule() {
            Rule::prefix => {}
            Rule::name => rule.name = Some(part.as_str().into()),
            Rule::weight => rule.weight = weight(&origin.word(&part), report),
            Rule::set => is_whole = set(builder, part, origin, report),
            _ => is_whole = builder.add_tree(part, origin, &ByBrackets, report).is_some(),
        }
    }
    let number = builder.rules.len();
    builder.add_rule(rule, report);
    let added = number..builder.rules.len();
    for part in parts {
        match part.as_rule() {
            Rule::prefix => prefixes.add(&origin.word(&part), added.clone()),
            Rule::name => prefixes.add_name(&origin.word(&part), added.clone()),
            _ => {}
        }
    }
    is_whole
}

fn set(
    builder: &mut TreeBuilder,
    pair: Pair<'_, Rule>,
    origin: Origin,
    report: &mut Report,
) -> bool {
    let brace = origin.span(&pair);
    let brace = Span { end: brace.start + 1, ..brace };
    if !builder.trees.formalism.has_sets() {
        report
            .error(brace, "only a multi-component TAG has tree sets")
            .hint("name the file .mctag");
    }
    let mut name = None;
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::name => name = Some(part.as_str().into()),
            Rule::closing_brace => return true,
            _ => match builder.add_tree(part, origin, &ByBrackets, report) {
                Some(tree) => tree.name = name.take(),
                None => return false,
            },
        }
    }
    report
        .error(brace, "this brace is never closed")
        .hint("a set holds only trees, and ends with `}`");
    false
}
