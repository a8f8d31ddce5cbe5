//! Finding the variables and terminals in a head as it stands on a slide: `A(aXb, cYd)`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::diagnostic::{Report, Span};
use crate::base::text::{characters, is_epsilon, straighten, subscript_digit};
use crate::read::common::drafts::{Call, Draft, Piece, bindings};
use crate::read::common::syntax::Word;

/// A part of a head.
#[derive(Clone)]
pub enum Part<'t> {
    /// Unquoted text in which no variable has been found.
    Bare(&'t str, Span),
    Known(Piece<'t>),
}

/// `X₁′` is the variable `X1'`.
fn fold(c: char) -> char {
    if c.is_ascii() { c } else { subscript_digit(c).unwrap_or(straighten(c)) }
}

pub fn variable_key(name: &str) -> String {
    name.chars().map(fold).collect()
}

fn within(span: Span, range: std::ops::Range<usize>) -> Span {
    Span::new(span.source, span.start as usize + range.start..span.start as usize + range.end)
}

/// Terminals that stand in one word with a variable.
pub struct Glued {
    span: Span,
    /// Whether the whole word looks like one variable, as `X1` does where the body has `X`.
    is_like_a_variable: bool,
}

/// A file that is in letters only because of words like `X1` more likely has a slip.
pub fn warn_of_glue(glued: &[Glued], report: &mut Report) {
    if let Some(first) = glued.first().filter(|_| glued.iter().all(|word| word.is_like_a_variable))
    {
        let hint = "check the body's variables; `%tokens letters` says that this is meant";
        report
            .warn(
                first.span,
                "this is read as a variable and a terminal, which puts the file in letters",
            )
            .hint(hint);
    }
}

/// Cuts the variables of `body` out of `head`.
pub fn cut<'t>(head: &mut Vec<Part<'t>>, body: &[Call<'t>]) -> Vec<Glued> {
    let variables = bindings(body, variable_key);
    let mut hidden = variables.clone();
    for part in head.iter_mut() {
        if let Part::Bare(text, span) = *part
            && let Some((key, &(literal, argument))) = variables.get_key_value(&variable_key(text))
        {
            hidden.remove(key);
            *part = Part::Known(Piece::Variable { literal, argument, span });
        }
    }
    let mut lengths: Vec<usize> = hidden.keys().map(|name| name.chars().count()).collect();
    lengths.sort_unstable();
    lengths.dedup();
    let mut glued = Vec::new();
    for word in std::mem::take(head) {
        let mut parts = vec![word.clone()];
        for &length in lengths.iter().rev() {
            parts = parts.into_iter().flat_map(|part| cut_names(part, length, &hidden)).collect();
        }
        let is_terminal =
            |part: &Part<'_>| matches!(part, Part::Bare(text, _) if !is_epsilon(text));
        if let Part::Bare(text, span) = word
            && parts.len() > 1
            && parts.iter().any(is_terminal)
        {
            glued.push(Glued { span, is_like_a_variable: variable_look(text) == Some(text.len()) });
        }
        head.extend(parts);
    }
    glued
}

/// Cuts out the `variables` whose names have `length` characters.
fn cut_names<'t>(
    part: Part<'t>,
    length: usize,
    variables: &FxHashMap<String, (usize, usize)>,
) -> Vec<Part<'t>> {
    let Part::Bare(text, span) = part else { return vec![part] };
    let bounds: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let bare = |from: usize, to: usize| {
        (from < to).then(|| Part::Bare(&text[from..to], within(span, from..to)))
    };
    let (mut parts, mut done) = (Vec::new(), 0);
    for (&from, &to) in bounds.iter().zip(bounds.iter().skip(length)) {
        if from >= done
            && let Some(&(literal, argument)) = variables.get(&variable_key(&text[from..to]))
        {
            parts.extend(bare(done, from));
            parts.push(Part::Known(Piece::Variable {
                literal,
                argument,
                span: within(span, from..to),
            }));
            done = to;
        }
    }
    parts.extend(bare(done, text.len()));
    parts
}

/// The length of what looks like a variable at the start of `text`: a capital, then digits or primes.
pub fn variable_look(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(char::is_uppercase)?;
    Some(text.len() - rest.trim_start_matches(|c| matches!(fold(c), '0'..='9' | '\'')).len())
}

/// How the bare text that is left is to be read, which takes the whole file to tell.
pub struct Convention {
    pub letters: bool,
    /// Whether `%tokens` says so.
    pub is_declared: bool,
    pub variables: FxHashSet<String>,
}

impl Convention {
    /// Gives `draft` the head that `parts` spell.
    pub fn finish<'t>(&self, draft: &mut Draft<'t>, parts: Vec<Part<'t>>, report: &mut Report) {
        for part in parts {
            match part {
                Part::Known(piece) => draft.pieces.push(piece),
                Part::Bare(text, _) if is_epsilon(text) => {}
                Part::Bare(text, span) if self.letters => {
                    for (at, letter) in characters(text).filter(|(_, letter)| !is_epsilon(letter)) {
                        let look = &text[at..at + variable_look(&text[at..]).unwrap_or(0)];
                        self.check(look, within(span, at..at + look.len()), draft, report);
                        draft.add_terminal(Word {
                            text: letter.into(),
                            span: within(span, at..at + letter.len()),
                        });
                    }
                }
                Part::Bare(text, span) => {
                    if variable_look(text) == Some(text.len()) {
                        self.check(text, span, draft, report);
                    } else if !self.is_declared && self.hides_a_variable(text) {
                        let hint =
                            "the body does not have that variable; quote the word if it is meant";
                        report.warn(span, format!("`{text}` is one terminal, though part of it is a variable elsewhere")).hint(hint);
                    }
                    draft.add_terminal(Word { text: text.into(), span });
                }
            }
        }
    }

    /// A clause without an arrow that has only variables may be a stray part of a body.
    pub fn check_fact(&self, parts: &[Part<'_>], report: &mut Report) {
        let is_variable = |part: &Part<'_>| match part {
            // One in capitals is an error anyway.
            Part::Bare(text, _) => {
                variable_look(text).is_none() && self.variables.contains(&variable_key(text))
            }
            Part::Known(piece) => matches!(piece, Piece::Gap),
        };
        if let Some(Part::Bare(text, span)) = parts.first()
            && parts.iter().all(is_variable)
        {
            let hint = "if this belongs to the body above, join the lines; if not, add `-> ε`";
            let message = format!("`{text}` is a terminal here, but a variable elsewhere");
            report.warn(*span, message).hint(hint);
        }
    }

    /// Whether `word` is like `aX`: short, with a capital inside, and all its capitals variables.
    fn hides_a_variable(&self, word: &str) -> bool {
        let mut looks = word
            .char_indices()
            .filter_map(|(at, _)| Some(&word[at..at + variable_look(&word[at..])?]));
        word.len() <= 8
            && word.chars().skip(1).any(char::is_uppercase)
            && looks.all(|look| self.variables.contains(&variable_key(look)))
    }

    /// Refuses to take `symbol`, which looks like a variable, for a terminal where that is a likely slip.
    fn check(&self, symbol: &str, span: Span, draft: &Draft<'_>, report: &mut Report) {
        let has_stand_in =
            || draft.body.iter().flat_map(|call| &call.variables).any(|v| v.text.is_empty());
        if symbol.is_empty() || report.is_full() || has_stand_in() {
            return;
        }
        if !draft.body.is_empty() || self.variables.contains(&variable_key(symbol)) {
            let mut variables = draft.body.iter().flat_map(|call| &call.variables);
            let message = match variables
                .any(|variable| variable_key(&variable.text) == variable_key(symbol))
            {
                true => format!("the variable `{symbol}` is used twice in the head"),
                false => format!("`{symbol}` looks like a variable, but the body does not have it"),
            };
            let hint = format!(
                "each variable stands once on each side; if this is a terminal, quote it: \"{symbol}\""
            );
            report.error(span, message).hint(hint);
        }
    }
}
