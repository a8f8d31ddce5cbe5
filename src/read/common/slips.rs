//! Warnings for text that is legal, but seldom means what it was meant to.

use super::syntax::{Word, without_ends};
use super::weights::{is_fractional, is_numeral, number};
use crate::base::diagnostic::{Report, Span};
use crate::base::text::{is_empty_input, shortened, straighten};

/// For any terminal, the first time that it is seen.
pub fn of_terminal(word: &Word<'_>, report: &mut Report) {
    let (message, hint) = match &*word.text {
        text if text.contains([' ', '\t']) => {
            ("has a space in it", "input is split at white space, so it never matches")
        }
        text if is_empty_input(text) => {
            ("is spelled like the empty input", "an input of this token alone is read as empty")
        }
        _ => return,
    };
    report
        .warn(word.span, format!("the terminal `{}` {message}", shortened(&word.text)))
        .hint(hint);
}

/// For a word without quotes that is taken as terminals.
pub fn of_bare_word(word: &Word<'_>, report: &mut Report) {
    let (text, is_prime) = (&*word.text, |c: char| straighten(c) == '\'');
    let inner = without_ends(text);
    if text.starts_with(is_prime)
        && text.ends_with(is_prime)
        && inner.contains(char::is_alphanumeric)
    {
        let hint = format!("to quote a terminal, use double quotes: \"{inner}\"");
        report.warn(word.span, "single quotes are part of the terminal").hint(hint);
    } else if text.starts_with('[')
        && text.ends_with(']')
        && inner.contains(['.', '/'])
        && number(inner).is_some()
    {
        report
            .warn(word.span, "this is a terminal, not a weight")
            .hint("a weight goes after the whole rule");
    } else if matches!(text, "ɛ" | "є" | "∊") {
        let hint = "write ε or `eps` for the empty string, or quote this if it is a terminal";
        report.warn(word.span, format!("`{text}` is a terminal that only looks like ε")).hint(hint);
    }
}

pub fn of_rule_name(name: &Word<'_>, report: &mut Report) {
    if name.text.starts_with("0.") && number(&name.text).is_some() {
        let hint = format!("a weight goes after the rule: [{}]", name.text);
        report.warn(name.span, "this is the rule's name, not its weight").hint(hint);
    }
}

/// For the comments behind the rules of a grammar that has no weights.
pub fn of_remarks(remarks: &[Word<'_>], report: &mut Report) {
    for remark in remarks {
        let is_part = |c: char| c.is_alphanumeric() || matches!(c, '.' | '/' | '-');
        let words = remark.text.split(|c| !is_part(c)).filter(|word| !word.is_empty());
        // The number may follow a word such as `p` or `weight`.
        let is_probability = |text: &&str| is_fractional(text) && number(text) <= Some(1.0);
        if let Some(weight) = words.take(2).find(is_probability) {
            return of_weight_in(remark, weight, report);
        }
    }
}

/// The same where weights are expected, so that any number on its own is one.
pub fn of_remarks_in_pcfg(remarks: &[Word<'_>], report: &mut Report) {
    let mut texts = remarks.iter().map(|remark| (remark, remark.text[1..].trim()));
    match texts.find(|(_, text)| is_numeral(text)) {
        Some((remark, weight)) => of_weight_in(remark, weight, report),
        None => of_remarks(remarks, report),
    }
}

fn of_weight_in(remark: &Word<'_>, weight: &str, report: &mut Report) {
    let hint = format!("a weight goes in brackets after the rule: [{weight}]");
    report.warn(remark.span, "this is a comment, not a weight").hint(hint);
}

/// For a bare leaf of a tree, with the text of the tree that follows it.
pub fn of_leaf(leaf: &str, span: Span, following: &str, report: &mut Report) {
    let ends_its_line =
        || following.split_once('\n').is_some_and(|(rest, _)| !rest.contains(['(', ')', ']']));
    if leaf.starts_with('#') && ends_its_line() {
        let hint = "put the comment before or after the tree, or quote the terminal: \"#\"";
        report.warn(span, "inside a tree, `#` is a terminal and starts no comment").hint(hint);
    } else if leaf.strip_prefix('[').is_some_and(|rest| rest.starts_with(char::is_uppercase))
        && !leaf.contains(']')
    {
        let hint = "a tree has one kind of brackets throughout; quote this if it is meant";
        report.warn(span, format!("`{}` is a terminal, not a node", shortened(leaf))).hint(hint);
    }
}

/// For the label of an inner node, without its constraint.
pub fn of_label(label: &str, span: Span, report: &mut Report) {
    let suffix = label.rsplit_once('_').map_or("", |(_, suffix)| suffix);
    if ["NA", "OA", "SA"].iter().any(|constraint| suffix.eq_ignore_ascii_case(constraint)) {
        let hint = "a node has one constraint, in capitals: `_NA`, `_OA` or `_SA{…}`";
        report.warn(span, format!("`_{suffix}` is part of the label `{label}`")).hint(hint);
    }
}
