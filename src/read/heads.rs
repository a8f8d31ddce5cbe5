//! Finding the variables and terminals in a head as it stands on a slide: `A(aXb, cYd)`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::drafts::{Call, Draft, Piece, bindings};
use super::syntax::Word;
use crate::base::diagnostic::{Report, Span};
use crate::base::text::{characters, is_epsilon, straighten, subscript_digit};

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

/// Cuts the variables of `body` out of `head`, and tells whether a terminal was glued to one.
pub fn cut<'t>(head: &mut Vec<Part<'t>>, body: &[Call<'t>]) -> bool {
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
    let mut glued = false;
    for word in std::mem::take(head) {
        let mut parts = vec![word];
        for &length in lengths.iter().rev() {
            parts = parts.into_iter().flat_map(|part| cut_names(part, length, &hidden)).collect();
        }
        let is_terminal =
            |part: &Part<'_>| matches!(part, Part::Bare(text, _) if !is_epsilon(text));
        glued |= parts.len() > 1 && parts.iter().any(is_terminal);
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
                    }
                    draft.add_terminal(Word { text: text.into(), span });
                }
            }
        }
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
