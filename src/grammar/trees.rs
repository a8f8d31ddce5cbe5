//! Elementary trees: TAG, TIG and multi-component TAG.

use super::{RuleId, Terminal};
use crate::base::grouped::Grouped;
use crate::base::id::{Id, ids};
use crate::base::names::Names;

ids! {
    Label,
    /// Nodes are numbered in preorder, one tree after the other.
    NodeId,
    TreeId,
    /// A list of the auxiliary trees that `_SA{…}` or `_OA{…}` allows.
    Selection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formalism {
    Tag,
    Tig,
    TreeLocal,
    SetLocal,
}

impl Formalism {
    pub fn has_sets(self) -> bool {
        matches!(self, Self::TreeLocal | Self::SetLocal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constraint {
    Null,
    Optional(Option<Selection>),
    Obligatory(Option<Selection>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Inner(Label, Constraint),
    Substitution(Label),
    Foot(Label),
    Terminal(Terminal),
    Empty,
}

impl Kind {
    pub fn label(self) -> Option<Label> {
        match self {
            Self::Inner(label, _) | Self::Substitution(label) | Self::Foot(label) => Some(label),
            Self::Terminal(_) | Self::Empty => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    pub tree: TreeId,
    pub parent: Option<NodeId>,
    /// The first node after this one's subtree.
    pub end: NodeId,
    pub depth: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub rule: RuleId,
    /// The tree's own name inside a set.
    pub name: Option<Box<str>>,
    pub label: Label,
    pub root: NodeId,
    pub foot: Option<NodeId>,
    /// The side of the foot that has all the non-empty leaves, if exactly one side has any.
    pub side: Option<Side>,
}

/// The trees that can attach at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    Initial(Label),
    Auxiliary(Label, Option<Selection>),
    /// In a TIG, the left or the right auxiliary trees.
    Sided(Label, Side),
}

impl Choice {
    pub fn label(self) -> Label {
        let (Self::Initial(label) | Self::Auxiliary(label, _) | Self::Sided(label, _)) = self;
        label
    }
}

/// How an inner node takes adjunction, given the trees that the grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Adjunction {
    None,
    /// TAG: at most one tree.
    One {
        choice: Choice,
        obligatory: bool,
    },
    /// TIG: any number of trees.
    Many {
        left: Option<Choice>,
        right: Option<Choice>,
    },
}

/// The four places of a dot at a node. A leaf has only those above.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dot {
    LeftAbove,
    LeftBelow,
    RightBelow,
    RightAbove,
}

#[derive(Clone, Debug)]
pub struct Trees {
    pub formalism: Formalism,
    pub labels: Names<Label>,
    pub nodes: Vec<Node>,
    pub trees: Vec<Tree>,
    /// The first tree of each rule, and one entry past the last.
    pub firsts: Vec<TreeId>,
    /// The names in each selection, and the auxiliary trees that bear them, sorted.
    pub selections: Vec<(Vec<Box<str>>, Vec<TreeId>)>,
    pub start: Label,
    /// The names by which a lexicon addresses nodes, in the order of the nodes.
    pub node_names: Vec<(NodeId, Box<str>)>,
    by_root: Grouped<TreeId>,
}

impl Trees {
    pub fn new(formalism: Formalism) -> Self {
        Self {
            formalism,
            labels: Names::default(),
            nodes: Vec::new(),
            trees: Vec::new(),
            firsts: vec![TreeId(0)],
            selections: Vec::new(),
            start: Label(0),
            node_names: Vec::new(),
            by_root: Grouped::default(),
        }
    }

    /// Indexes the trees, once all of them and all labels are there.
    pub fn finish(&mut self) {
        let pairs = TreeId::all(self.trees.len()).map(|id| {
            let tree = &self.trees[id];
            let class = match (tree.foot, self.formalism, tree.side) {
                (None, ..) => 0,
                (_, Formalism::Tig, Some(Side::Right)) => 2,
                _ => 1,
            };
            (3 * tree.label.index() + class, id)
        });
        self.by_root = Grouped::new(3 * self.labels.len(), pairs);
    }

    pub fn members(&self, rule: RuleId) -> impl ExactSizeIterator<Item = TreeId> + Clone + use<> {
        (self.firsts[rule].0..self.firsts[rule.index() + 1].0).map(TreeId)
    }

    /// The node from which the sites of `rule` are counted.
    pub fn first_node(&self, rule: RuleId) -> NodeId {
        self.trees[self.firsts[rule]].root
    }

    pub fn subtree(&self, node: NodeId) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (node.0..self.nodes[node].end.0).map(NodeId)
    }

    pub fn nodes_of(
        &self,
        rule: RuleId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        let last = &self.trees[self.firsts[rule.index() + 1].index() - 1];
        (self.first_node(rule).0..self.nodes[last.root].end.0).map(NodeId)
    }

    pub fn node_name(&self, node: NodeId) -> Option<&str> {
        let at = self.node_names.binary_search_by_key(&node, |&(named, _)| named).ok()?;
        Some(&self.node_names[at].1)
    }

    pub fn node_named(&self, rule: RuleId, name: &str) -> Option<NodeId> {
        self.nodes_of(rule).find(|&node| self.node_name(node) == Some(name))
    }

    pub fn next_sibling(&self, node: NodeId) -> Option<NodeId> {
        let Node { parent, end, .. } = self.nodes[node];
        (end < self.nodes[parent?].end).then_some(end)
    }

    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        std::iter::successors(self.subtree(node).nth(1), |&child| self.next_sibling(child))
    }

    /// Whether the foot is at or below `node`.
    pub fn on_spine(&self, node: NodeId) -> bool {
        let Node { tree, end, .. } = self.nodes[node];
        self.trees[tree].foot.is_some_and(|foot| (node..end).contains(&foot))
    }

    /// The Gorn address: `ε` for the root, `2.1` for the first child of its second child.
    pub fn address(&self, mut node: NodeId) -> String {
        let mut steps = Vec::new();
        while let Some(parent) = self.nodes[node].parent {
            steps
                .push(self.children(parent).take_while(|&child| child <= node).count().to_string());
            node = parent;
        }
        steps.reverse();
        if steps.is_empty() { "ε".to_owned() } else { steps.join(".") }
    }

    /// The trees of `choice`, in the order of the file.
    pub fn candidates(&self, choice: Choice) -> impl Iterator<Item = TreeId> + Clone {
        let label = choice.label();
        let listed = match choice {
            Choice::Initial(_) => self.by_root.of(3 * label.index()),
            Choice::Auxiliary(_, Some(selection)) => &self.selections[selection].1,
            Choice::Sided(_, Side::Right) => self.by_root.of(3 * label.index() + 2),
            _ => self.by_root.of(3 * label.index() + 1),
        };
        let is_selection = matches!(choice, Choice::Auxiliary(_, Some(_)));
        listed.iter().copied().filter(move |&tree| !is_selection || self.trees[tree].label == label)
    }

    pub fn adjunction(&self, node: NodeId) -> Adjunction {
        let (label, selection, obligatory) = match self.nodes[node].kind {
            Kind::Inner(label, Constraint::Optional(selection)) => (label, selection, false),
            Kind::Inner(label, Constraint::Obligatory(selection)) => (label, selection, true),
            _ => return Adjunction::None,
        };
        let exists = |choice: &Choice| self.candidates(*choice).next().is_some();
        if self.formalism == Formalism::Tig {
            let [left, right] = [Side::Left, Side::Right].map(|side| {
                Some(Choice::Sided(label, side))
                    .filter(|choice| self.takes_side(node, side) && exists(choice))
            });
            return left.or(right).map_or(Adjunction::None, |_| Adjunction::Many { left, right });
        }
        let choice = Choice::Auxiliary(label, selection);
        if obligatory || exists(&choice) {
            Adjunction::One { choice, obligatory }
        } else {
            Adjunction::None
        }
    }

    /// Schabes and Waters' conditions, which keep a TIG from deriving a wrapping tree.
    pub fn takes_side(&self, node: NodeId, side: Side) -> bool {
        let tree = &self.trees[self.nodes[node].tree];
        match tree.foot {
            None => true,
            Some(_) if node == tree.root => false,
            Some(_) if self.on_spine(node) => tree.side == Some(side),
            Some(foot) => tree.side == Some(if node < foot { Side::Left } else { Side::Right }),
        }
    }
}
