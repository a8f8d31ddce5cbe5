//! The Earley table of a TIG, as in the handout.

use super::window::{Excerpt, Window};
use crate::base::id::Id;
use crate::base::text::{LOWERED, superscript};
use crate::earley::{Item, Row};
use crate::grammar::Grammar;
use crate::grammar::trees::{Kind, NodeId, Trees};
use crate::render::document::Deduction;

pub fn table(
    grammar: &Grammar,
    trees: &Trees,
    rows: &[Row],
    window: &Window,
) -> Excerpt<Deduction> {
    window.excerpt(rows.len(), |number, is_wanted| {
        let row = is_wanted.then(|| rows[number - 1])?;
        let item = item(grammar, trees, row.item);
        let from =
            [row.complete, row.premise].into_iter().flatten().map(|id| id.index() + 1).collect();
        let (span, size) = ((row.item.start as usize, row.item.end as usize), item.len() + 80);
        Some((Deduction { number, item, span, rule: format!("{:?}", row.rule), from }, size))
    })
}

/// A node is its tree, its label and its number in preorder: `α_B³`.
fn item(grammar: &Grammar, trees: &Trees, item: Item) -> String {
    let name = |node: NodeId| {
        let tree = &trees.trees[trees.nodes[node].tree];
        let mark = if matches!(trees.nodes[node].kind, Kind::Foot(_)) { "*" } else { "" };
        let number = superscript(node.index() - tree.root.index() + 1);
        let (name, label, [open, close]) =
            (grammar.rule_name(tree.rule), trees.symbol(grammar, node), LOWERED);
        format!("{name}{open}{label}{mark}{close}{number}")
    };
    let child =
        |node: NodeId| if node == item.next { format!("• {}", name(node)) } else { name(node) };
    let at_end = (item.next == trees.nodes[item.node].end).then(|| "•".to_owned());
    let right: Vec<String> = trees.production(item.node).map(child).chain(at_end).collect();
    format!("[{} → {}, {}, {}]", name(item.node), right.join(" "), item.start, item.end)
}
