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
