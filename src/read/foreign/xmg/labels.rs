//! The labels of an XMG tree. A category is a feature there, so it can be a set or a variable.

use super::node::Node;
use crate::base::diagnostic::Report;
use crate::features::{Atom, Value};
use crate::grammar::trees::Constraint;
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::tree_builder::Shape;

/// The label of a node whose category nothing decides.
const ANY: &str = "_";

/// Goes through all sequences of choices, one for each time that a tree is built.
#[derive(Default)]
pub struct Choices {
    /// What is chosen, and from how many.
    made: Vec<(usize, usize)>,
    asked: usize,
}

impl Choices {
    fn one_of(&mut self, count: usize) -> usize {
        self.asked += 1;
        self.made.resize(self.made.len().max(self.asked), (0, count));
        self.made[self.asked - 1].0
    }

    /// False if that was the last sequence.
    pub fn advance(&mut self) -> bool {
        self.asked = 0;
        while self.made.pop_if(|(chosen, count)| *chosen + 1 == *count).is_some() {}
        self.made.last_mut().map(|(chosen, _)| *chosen += 1).is_some()
    }
}

pub struct Labelling<'a> {
    pub features: &'a mut FeatureBuilder,
    pub choices: &'a mut Choices,
    /// What a variable can be.
    pub categories: &'a [&'a str],
    pub interface: Option<Value>,
}

impl Labelling<'_> {
    /// `None` if a node has no category.
    pub fn label(&mut self, nodes: &mut [Node<'_>], report: &mut Report) -> Option<()> {
        let is_inside =
            |node: &Node<'_>| node.sketch.shape == Shape::Inner && node.sketch.depth > 0;
        let mut values = Vec::new();
        for node in &*nodes {
            values.push(match node.sketch.shape {
                Shape::Terminal => self.spelling(node, report),
                _ => Some(self.category(node, report)?),
            });
        }
        let foot = nodes.iter().position(|node| node.sketch.shape == Shape::Foot);
        if let Some((root, foot)) = values[0].zip(foot.and_then(|at| values[at]))
            && [root, foot].iter().any(|&value| self.atoms(value).len() != 1)
        {
            self.features.equate(root, foot, nodes[0].sketch.label.span);
            self.features.holds("tree", report).then_some(())?;
        }
        // The nodes inside come last, since the others may settle their categories.
        for last in [false, true] {
            for (node, value) in nodes.iter_mut().zip(&values) {
                match *value {
                    Some(value) if is_inside(node) && last => self.settle_inside(node, value),
                    Some(value) if !is_inside(node) && !last => self.settle(value),
                    _ => {}
                }
            }
        }
        for (node, value) in nodes.iter_mut().zip(values) {
            node.sketch.label.text = value.map(|value| self.text(value)).unwrap_or_default().into();
        }
        Some(())
    }

    fn atoms(&self, value: Value) -> Vec<Atom> {
        self.features.graph.atoms_of(value)
    }

    fn is_in_interface(&self, value: Value) -> bool {
        let graph = &self.features.graph;
        let mut arcs = self.interface.iter().flat_map(|&interface| graph.arcs_of(interface));
        arcs.any(|arc| graph.resolved(arc.1) == graph.resolved(value))
    }

    /// `None` for the empty string.
    fn spelling(&self, node: &Node<'_>, report: &mut Report) -> Option<Value> {
        let [lex, cat] = ["lex", "cat"].map(|name| node.value(name, self.features));
        if lex.is_some_and(|lex| self.atoms(lex).is_empty()) {
            report
                .warn(
                    node.sketch.label.span,
                    "this node's `lex` is a variable, so it spells no word",
                )
                .hint("a word that depends on the lemma needs a coanchor");
        }
        lex.into_iter().chain(cat).find(|&value| !self.atoms(value).is_empty())
    }

    /// The lemma gives an anchor the category that it lacks.
    fn category(&mut self, node: &Node<'_>, report: &mut Report) -> Option<Value> {
        let own = node.value("cat", self.features);
        let value = own.or_else(|| node.is_main_anchor.then(|| self.features.graph.unknown()));
        if value.is_none() {
            report
                .warn(node.sketch.label.span, "this node has no category, so its tree is left out")
                .hint("give its feature `cat` a value");
        }
        value
    }

    fn settle(&mut self, value: Value) {
        let (atoms, features) = (self.atoms(value), &mut *self.features);
        let chosen = match (atoms.len(), self.categories.len()) {
            (1, _) | (0, 0) => return,
            (0, all) => features.atoms([self.categories[self.choices.one_of(all)]]),
            (some, _) => Value::atom(atoms[self.choices.one_of(some)]),
        };
        features.equate(value, chosen, <_>::default());
    }

    /// An open category counts once where nothing adjoins, so it is settled only for an adjunction.
    fn settle_inside(&mut self, node: &mut Node<'_>, value: Value) {
        if self.atoms(value).len() == 1 || self.is_in_interface(value) {
            self.settle(value);
        } else if node.sketch.constraint == Constraint::Null || self.choices.one_of(2) == 0 {
            node.sketch.constraint = Constraint::Null;
        } else {
            node.sketch.constraint = Constraint::Obligatory(None);
            self.settle(value);
        }
    }

    fn text(&self, value: Value) -> String {
        let names: Vec<_> = self
            .atoms(value)
            .into_iter()
            .map(|atom| self.features.alphabet.atom_name(atom))
            .collect();
        if names.is_empty() { ANY.to_owned() } else { names.join("|") }
    }
}
