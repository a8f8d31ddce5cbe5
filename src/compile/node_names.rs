//! Names for the nodes of elementary trees: as short as on the slides where that is unambiguous.

use rustc_hash::FxHashMap;

use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};
use crate::grammar::Grammar;
use crate::grammar::trees::{Kind, NodeId, Trees};

/// A root is `Rα`, the foot `F` and any other node its label. A name that several nodes would
/// bear gets the tree's name, `a@β`, and if need be the node's address, `a@β/2.1`.
pub fn name_nodes(grammar: &Grammar, trees: &Trees, meter: Meter) -> Result<Vec<String>, Limit> {
    meter.check(trees.nodes.iter().map(|node| 200 + 12 * usize::from(node.depth)).sum())?;
    let tree_name = |node: NodeId| {
        let id = trees.nodes[node].tree;
        let tree = &trees.trees[id];
        match (&tree.name, trees.members(tree.rule).len()) {
            (_, 1) => grammar.rule_name(tree.rule),
            (Some(name), _) => name.to_string(),
            _ => {
                format!("{}:{}", grammar.rule_name(tree.rule), id.0 - trees.firsts[tree.rule].0 + 1)
            }
        }
    };
    let short = |node: NodeId| match trees.nodes[node].kind {
        _ if trees.nodes[node].parent.is_none() => format!("R{}", tree_name(node)),
        Kind::Foot(_) => "F".to_owned(),
        Kind::Substitution(label) => format!("{}↓", trees.labels.name(label)),
        _ => trees.symbol(grammar, node).to_owned(),
    };
    let mut names: Vec<String> = NodeId::all(trees.nodes.len()).map(short).collect();
    let with_tree = |node: NodeId| format!("@{}", tree_name(node));
    let with_address = |node: NodeId| format!("/{}", trees.address(node));
    for suffix in [&with_tree as &dyn Fn(NodeId) -> String, &with_address] {
        let mut bearers = FxHashMap::<&str, usize>::default();
        names.iter().for_each(|name| *bearers.entry(name).or_default() += 1);
        let shared: Vec<NodeId> =
            NodeId::all(names.len()).filter(|&node| bearers[&*names[node]] > 1).collect();
        shared.into_iter().for_each(|node| names[node] += &suffix(node));
    }
    Ok(names)
}
