//! Trees in brackets: NLTK's, or disco-dop's discbracket where branches can cross.

use std::fmt::Write;

use crate::grammar::derived::{Content, Diagram, Vertex};

pub fn brackets(tree: &Diagram) -> String {
    let (left, right) = if tree.discontinuous { ("#LRB#", "#RRB#") } else { ("-LRB-", "-RRB-") };
    let escape =
        |text: &str| text.replace('(', left).replace(')', right).replace(char::is_whitespace, "_");
    let mut out = String::new();
    // `None` closes a bracket.
    let mut work = vec![Some(Vertex(0))];
    while let Some(next) = work.pop() {
        let Some(vertex) = next else {
            // NLTK takes a final backslash to escape the bracket.
            out += if out.ends_with('\\') { " )" } else { ")" };
            continue;
        };
        out += if out.is_empty() { "" } else { " " };
        match &tree.contents[vertex] {
            Content::Label(label) => {
                _ = write!(out, "({}", escape(label));
                let children = tree.children[vertex]
                    .iter()
                    .filter(|&&child| tree.contents[child] != Content::Empty);
                work.push(None);
                work.extend(children.rev().map(|&child| Some(child)));
            }
            Content::Token(position, token) if tree.discontinuous => {
                _ = write!(out, "{position}={}", escape(token))
            }
            Content::Token(_, token) => out += &escape(token),
            Content::Empty => {}
        }
    }
    out
}

/// The label without the marks of binarization, splitting, fan-out, parent annotation and DOP;
/// `None` for a node that binarization added. These are the conventions of disco-dop, NLTK, rparse
/// and treetools.
pub fn unbinarized(label: &str, has_arity_suffix: bool) -> Option<&str> {
    let label = if has_arity_suffix { label } else { without_address(label) };
    let is_added = ["|<", ":<", "}<"].iter().any(|mark| label.contains(mark));
    if is_added || label.len() > 1 && label.starts_with('@') {
        return None;
    }
    let label = split_part(label).map_or(label, |(whole, _)| whole);
    let digit = |c: char| c.is_ascii_digit();
    let bare = match label.rsplit_once('_') {
        _ if has_arity_suffix => label.strip_suffix(digit).unwrap_or(label),
        Some((bare, fan_out)) if !fan_out.is_empty() && fan_out.chars().all(digit) => bare,
        _ => label,
    };
    let bare = bare.split_once("^<").map_or(bare, |(bare, _)| bare);
    Some(if bare.is_empty() { label } else { bare })
}

/// DOP makes labels unique with an address, as in `NP@1-4`, or with a word, as in `NN@cat`.
fn without_address(label: &str) -> &str {
    let address = label.match_indices('@').find(|&(at, _)| at > 0);
    address.map_or(label, |(at, _)| &label[..at])
}

/// disco-dop splits a discontinuous `VP_2` into `VP_2*0` and `VP_2*1`, or into `VP_2*` twice. This
/// gives the label of the whole, and the number of the part.
fn split_part(label: &str) -> Option<(&str, Option<usize>)> {
    let (whole, number) = label.rsplit_once('*').filter(|(whole, _)| !whole.is_empty())?;
    Some((whole, if number.is_empty() { None } else { Some(number.parse().ok()?) }))
}
