//! As much of Lisp as XTAG's files have. They are megabytes, mostly in strings, so this is no pest grammar.

use std::borrow::Cow;

use crate::base::diagnostic::{Report, Span};
use crate::base::limits::{Limit, MAX_NESTING};
use crate::read::common::syntax::Word;

#[derive(Debug)]
pub enum Form<'t> {
    Symbol(&'t str),
    /// The span is that of what stands between the quotes, which keeps its escapes.
    Text(Word<'t>),
    List(Vec<Form<'t>>, Span),
}

/// The forms that are whole, and where the last one begins if the file breaks off in it. `None`
/// after any other mistake.
pub fn read<'t>(
    source: u8,
    text: &'t str,
    report: &mut Report,
) -> Option<(Vec<Form<'t>>, Option<Span>)> {
    let (mut forms, mut open, mut at) = (Vec::new(), Vec::<(Vec<Form<'t>>, Span)>::new(), 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        let (rest, span, mut length) = (&text[at..], Span::new(source, at..at + 1), 1);
        match byte {
            b'(' if open.len() > MAX_NESTING + 3 => {
                report.limit(span, Limit::Nesting);
                return None;
            }
            b'(' => open.push((std::mem::take(&mut forms), span)),
            b')' => {
                let Some((outer, opened)) = open.pop() else {
                    report.error(span, "this parenthesis closes nothing");
                    return None;
                };
                let list = Form::List(std::mem::replace(&mut forms, outer), opened);
                forms.push(list);
            }
            b'"' => {
                let Some(end) = closing_quote(rest) else {
                    open.push((std::mem::take(&mut forms), span));
                    break;
                };
                length = end + 1;
                forms.push(Form::Text(Word {
                    text: Cow::Borrowed(&rest[1..end]),
                    span: Span::new(source, at + 1..at + end),
                }));
            }
            b';' => length = rest.find('\n').unwrap_or(rest.len()),
            _ if byte.is_ascii_whitespace() => {}
            _ => {
                length = rest
                    .find(|c: char| c.is_ascii_whitespace() || "()\";".contains(c))
                    .unwrap_or(rest.len());
                forms.push(Form::Symbol(&rest[..length]));
            }
        }
        at += length;
    }
    Some(open.into_iter().next().map_or((forms, None), |(whole, opened)| (whole, Some(opened))))
}

fn closing_quote(text: &str) -> Option<usize> {
    let is_escaped =
        |end: usize| text[..end].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    text.match_indices('"').skip(1).map(|(end, _)| end).find(|&end| !is_escaped(end))
}

impl<'t> Form<'t> {
    /// None unless it is a list.
    pub fn items(&self) -> &[Form<'t>] {
        if let Self::List(items, _) = self { items } else { &[] }
    }

    pub fn text(&self) -> Option<&Word<'t>> {
        if let Self::Text(word) = self { Some(word) } else { None }
    }

    pub fn span(&self) -> Option<Span> {
        if let Self::List(_, span) = self { Some(*span) } else { self.text().map(|word| word.span) }
    }

    pub fn is(&self, symbol: &str) -> bool {
        matches!(self, Self::Symbol(own) if own.eq_ignore_ascii_case(symbol))
    }

    /// What follows `key` in this list.
    pub fn get(&self, key: &str) -> Option<&Form<'t>> {
        self.items().iter().skip_while(|item| !item.is(key)).nth(1)
    }

    /// The list in this one that begins with `key`.
    pub fn section(&self, key: &str) -> Option<&Form<'t>> {
        self.items().iter().find(|item| item.items().first().is_some_and(|first| first.is(key)))
    }
}
