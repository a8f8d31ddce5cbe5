//! What `%features` adds to tarec's notations, taken out of the text before the usual readers see it.
//!
//! A *decoration* touches its label: `NP@subject[top][bottom]`. It is replaced by as many blanks,
//! which go behind the marks that follow it, so every other place in the file stays where it is.

use std::cell::Cell;

use crate::base::diagnostic::{Report, Span};
use crate::base::text::straighten;
use crate::features::Structure;
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::syntax::Word;
use crate::read::common::weights::number;

const LEXICON: [&str; 3] = ["family", "lemma", "word"];

pub struct Decoration<'t> {
    span: Span,
    pub name: Option<&'t str>,
    /// It may be empty.
    pub brackets: Word<'t>,
    is_taken: Cell<bool>,
}

#[derive(Default)]
pub struct Decorations<'t> {
    all: Vec<Decoration<'t>>,
    /// The lines of the lexicon.
    pub lexicon: Vec<Word<'t>>,
}

/// The name of the setting on `line`, if it has one.
fn setting(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches([' ', '\t']).strip_prefix('%')?.trim_start_matches(' ');
    rest.split(|c: char| !c.is_ascii_alphabetic()).next()
}

fn switches_features_on(line: &str) -> bool {
    setting(line) == Some("features")
        && line.split('#').next().unwrap_or(line).trim_end().ends_with("features")
}

pub fn are_switched_on(text: &str) -> bool {
    text.contains("features") && text.lines().any(switches_features_on)
}

fn word(text: &str, range: std::ops::Range<usize>) -> Word<'_> {
    Word { text: text[range.clone()].into(), span: Span::new(0, range) }
}

/// Where the quotation that begins at `at` ends. One that is never closed is just its quote.
fn end_of_quotation(text: &str, at: usize) -> usize {
    let mut chars = text[at..].char_indices();
    let opened = chars.next().map_or(0, |(_, quote)| quote.len_utf8());
    while let Some((offset, c)) = chars.next().filter(|&(_, c)| c != '\n') {
        if c == '\\' {
            chars.next();
        } else if straighten(c) == '"' {
            return at + offset + c.len_utf8();
        }
    }
    at + opened
}

/// Where the bracket at `at` has been closed; as an error, where that can no longer happen.
pub fn end_of_brackets(text: &str, mut at: usize) -> Result<usize, usize> {
    let mut depth = 0_usize;
    while let Some(c) = text[at..]
        .chars()
        .next()
        .filter(|c| !"(){}%".contains(*c) || *c == '%' && !text[..at].ends_with('\n'))
    {
        depth = depth + usize::from(c == '[') - usize::from(c == ']');
        at = if straighten(c) == '"' { end_of_quotation(text, at) } else { at + c.len_utf8() };
        if depth == 0 {
            return Ok(at);
        }
    }
    Err(at)
}

pub fn is_weight(rest: &str) -> bool {
    let content = rest[1..].trim_start();
    let end = content.find(|c: char| !c.is_ascii_digit() && !" .,/eE+-%".contains(c)).unwrap_or(0);
    content[end..].starts_with(']')
        && (number(&content[..end]).is_some() || content.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether `rest` begins like `[case=`, `[?x` or `[+wh`.
fn looks_like_features(rest: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || "_-".contains(c);
    let content = &rest[1..];
    content.strip_prefix(['?', '+', '-']).is_some_and(|name| name.starts_with(char::is_alphabetic))
        || content.starts_with(is_in_name)
            && content.trim_start_matches(is_in_name).starts_with('=')
}

impl Decoration<'_> {
    /// The place in the file of a `label` with its marks, between which this stands.
    pub fn around(&self, label: Span) -> Span {
        Span { end: label.end + (self.span.end - self.span.start), ..label }
    }
}

impl<'t> Decorations<'t> {
    /// The decorations and the lexicon of `text`, and the text without them.
    pub fn of(text: &'t str, report: &mut Report) -> (Self, String) {
        let (mut this, mut plain) = (Self::default(), String::with_capacity(text.len()));
        let (mut depth, mut touches_label) = (0_usize, false);
        while let Some(c) = text[plain.len()..].chars().next().filter(|_| !report.is_full()) {
            let (at, rest) = (plain.len(), &text[plain.len()..]);
            let line = || rest.lines().next().unwrap_or_default();
            let mut end = at + c.len_utf8();
            match straighten(c) {
                '%' if depth == 0 && !touches_label && switches_features_on(line()) => {
                    plain += &" ".repeat(line().len());
                    continue;
                }
                '%' if depth == 0
                    && !touches_label
                    && setting(line()).is_some_and(|name| LEXICON.contains(&name)) =>
                {
                    plain += &" ".repeat(this.lexicon.push_mut(statement(text, at)).text.len());
                    continue;
                }
                '[' | '@' if touches_label && (c == '@' || !is_weight(rest)) => {
                    plain += &this.add(text, at, report);
                    touches_label = false;
                    continue;
                }
                '[' if looks_like_features(rest) => {
                    let hint = "write them right behind it and before its marks: `NP[case=nom]↓`";
                    report
                        .error(Span::new(0, at..end), "features must touch their label")
                        .hint(hint);
                    end = end_of_brackets(text, at).unwrap_or(end);
                }
                '#' if depth == 0 => end = at + line().len(),
                '"' => end = end_of_quotation(text, at),
                '(' => depth += 1,
                ')' => depth = depth.saturating_sub(1),
                _ => {}
            }
            touches_label = !c.is_whitespace() && !"()[]{},:".contains(c);
            plain += &text[at..end];
        }
        (this, plain)
    }

    /// Adds the decoration at `start`, and returns what replaces it and its marks.
    fn add(&mut self, text: &'t str, start: usize, report: &mut Report) -> String {
        let name = text[start..].strip_prefix('@').map(node_name);
        let first = start + name.map_or(0, |name| 1 + name.len());
        if let Some("" | "NA" | "OA") = name {
            let hint = "a node's name follows it, as in `NP@subject`; constraints are `_NA` and `_OA`; quote a terminal";
            report.error(Span::new(0, start..first), "this `@` names no node").hint(hint);
        }
        let mut end = first;
        while text[end..].starts_with('[') && !is_weight(&text[end..]) {
            end = end_of_brackets(text, end).unwrap_or_else(|stop| {
                report
                    .error(Span::new(0, end..end + 1), "this bracket is never closed")
                    .hint("each `[` needs its `]`");
                stop
            });
        }
        let (span, brackets) = (Span::new(0, start..end), word(text, first..end));
        self.all.push(Decoration { span, name, brackets, is_taken: Cell::new(false) });
        let marks = marks(&text[end..]);
        [marks, &" ".repeat(end - start)].concat()
    }

    /// The decoration of the label or name that the usual reader found at `span`.
    pub fn take(&self, span: Span) -> Option<&Decoration<'t>> {
        let found = self.all.get(self.all.partition_point(|own| own.span.start <= span.start))?;
        (found.span.start <= span.end).then(|| found.is_taken.set(true)).map(|()| found)
    }

    /// As `take`, for what is not the node of a tree and so has no name.
    pub fn take_brackets(&self, span: Span, report: &mut Report) -> Word<'t> {
        let Some(found) = self.take(span) else { return Word { text: "".into(), span } };
        if found.name.is_some() {
            report.error(found.span, "only the node of a tree can have a name behind `@`");
        }
        found.brackets.clone()
    }

    /// What `%start` demands of its `symbol`.
    pub fn condition(
        &self,
        symbol: &Word<'_>,
        features: &mut FeatureBuilder,
        report: &mut Report,
    ) -> Option<Structure> {
        features.begin();
        let value =
            features.whole(&self.take_brackets(symbol.span, report), "the start symbol", report);
        if features.clashes() {
            report.error(symbol.span, "the start condition clashes with itself");
        }
        features.structure(value)
    }

    pub fn report_the_rest(&self, report: &mut Report) {
        if let Some(stray) =
            self.all.iter().find(|own| !own.is_taken.get()).filter(|_| report.errors() == 0)
        {
            let hint = "they go on a predicate or on a node with a label: `NP[case=nom]↓`; \
                a terminal that has `[` or `@` in it needs quotes";
            report.error(stray.span, "features cannot stand here").hint(hint);
        }
    }
}

/// A line of the lexicon goes on after a comma, and inside brackets.
fn statement(text: &str, start: usize) -> Word<'_> {
    let mut at = start;
    while let Some(c) = text[at..].chars().next() {
        at = match straighten(c) {
            '"' => end_of_quotation(text, at),
            '[' => end_of_brackets(text, at).unwrap_or_else(|stop| {
                stop.min(at + text[at..].lines().next().map_or(1, str::len))
            }),
            '#' => break,
            '\n' if !text[..at].trim_end_matches([' ', '\t']).ends_with(',') => break,
            _ => at + c.len_utf8(),
        };
    }
    word(text, start..at)
}

/// The name at the start of `rest`, without a constraint that follows it.
pub fn node_name(rest: &str) -> &str {
    let end = rest.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c)).unwrap_or(rest.len());
    let is_constraint =
        |suffix: &&str| rest[..end].ends_with(suffix) && !rest[end..].starts_with('[');
    &rest[..end - ["_NA", "_OA", "_SA"].iter().copied().find(is_constraint).map_or(0, str::len)]
}

/// The marks and the constraint at the start of `rest`.
fn marks(rest: &str) -> &str {
    let end =
        rest.find(|c: char| c.is_whitespace() || "()[]{},:\"".contains(c)).unwrap_or(rest.len());
    let has_list = rest[..end].ends_with('A') && rest[end..].starts_with('{');
    let list = rest[end..]
        .find(['}', '(', ')'])
        .filter(|&at| has_list && rest[end + at..].starts_with('}'));
    &rest[..end + list.map_or(0, |at| at + 1)]
}
