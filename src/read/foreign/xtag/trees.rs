//! XTAG's tree files.

use super::EMPTY;
use super::equations::{self, Equation, Half, Templates};
use super::lisp::{self, Form};
use crate::base::diagnostic::Report;
use crate::features::Value;
use crate::grammar::RuleId;
use crate::grammar::trees::Constraint;
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::syntax::{Origin, Word};
use crate::read::common::tree_builder::{FeatureTrees, Shape, Sketch};

pub struct Tree<'t> {
    /// With its α or β.
    pub name: Word<'t>,
    /// Without it, unless another tree then has the same name.
    pub shown: Word<'t>,
    nodes: Vec<Sketch<'t>>,
    equations: Vec<Equation<'t>>,
    pub rule: Option<RuleId>,
}

/// A file has a header and a tree for each of its trees.
pub fn read<'t>(source: u8, text: &'t str, report: &mut Report) -> Vec<Tree<'t>> {
    let (mut forms, unclosed) = lisp::read(source, text, report).unwrap_or_default();
    // One file of the release ends so.
    if unclosed.is_some() {
        report.warn(unclosed, "the file breaks off in this tree, which is left out");
        forms.truncate(forms.len() / 2 * 2);
    }
    let tree = |pair: &[Form<'t>]| {
        let parts = pair[0].items().first().and_then(Form::text).zip(pair.get(1).and_then(nodes));
        let Some((name, nodes)) = parts else {
            let hint = "it is a list with its name and equations, and then a list of nodes";
            report.error(pair[0].span(), "cannot read this tree").hint(hint);
            return None;
        };
        let equations = pair[0].get(":unification-equations").and_then(Form::span).map(|span| {
            equations::read(&text[span.start as usize..span.end as usize], Origin::of(span), report)
        });
        Some(Tree {
            name: name.clone(),
            shown: name.clone(),
            nodes,
            equations: equations.unwrap_or_default(),
            rule: None,
        })
    };
    forms.chunks(2).map_while(tree).collect()
}

/// A node is `(((("S" . "r")) :flag T …) child …)`.
fn nodes<'t>(root: &Form<'t>) -> Option<Vec<Sketch<'t>>> {
    let (mut nodes, mut work) = (Vec::new(), vec![(root, 0)]);
    while let Some((form, depth)) = work.pop() {
        let (head, children) = form.items().split_first()?;
        let pair = head.items().first()?.items().first()?.items();
        let (mut label, subscript) = (pair.first()?.text()?.clone(), &pair.last()?.text()?.text);
        let name = if subscript.is_empty() {
            label.text.clone()
        } else {
            format!("{}_{subscript}", label.text).into()
        };
        let has = |flag: &str| head.get(flag).is_some_and(|value| !value.is("nil"));
        let shape = match () {
            () if !children.is_empty() => Shape::Inner,
            () if has(":substp") => Shape::Substitution,
            () if has(":footp") => Shape::Foot,
            () if has(":headp") => Shape::Anchor,
            () => Shape::Terminal,
        };
        if shape == Shape::Terminal && [EMPTY, "PRO"].contains(&&*label.text) {
            label.text = "".into();
        }
        let takes_adjunction =
            head.get(":constraints").and_then(Form::text).is_none_or(|own| own.text != "NA");
        nodes.push(Sketch {
            shape,
            label,
            name: Some(name),
            depth,
            constraint: if takes_adjunction {
                Constraint::Optional(None)
            } else {
                Constraint::Null
            },
            halves: [None; 2],
        });
        work.extend(children.iter().rev().map(|child| (child, depth + 1)));
    }
    Some(nodes)
}

impl<'t> Tree<'t> {
    pub fn has_node(&self, name: &str) -> bool {
        self.nodes.iter().any(|node| node.name.as_deref() == Some(name))
    }

    /// For each anchor from the left, which of the `categories` of an entry it takes. `None` unless
    /// they match one to one.
    pub fn matching(&self, categories: &[&str]) -> Option<Vec<usize>> {
        let anchors: Vec<&Sketch<'t>> =
            self.nodes.iter().filter(|node| node.shape == Shape::Anchor).collect();
        let mut taken = vec![None; Some(anchors.len()).filter(|&count| count == categories.len())?];
        for (number, category) in categories.iter().enumerate() {
            let mut free = (0..anchors.len()).filter(|&at| taken[at].is_none());
            let is_spelled = |&at: &usize| {
                anchors[at]
                    .name
                    .as_deref()
                    .is_some_and(|name| name.replacen('_', "", 1) == *category)
            };
            let at = free
                .clone()
                .find(is_spelled)
                .or_else(|| free.find(|&at| anchors[at].label.text == without_digits(category)))?;
            taken[at] = Some(number);
        }
        taken.into_iter().collect()
    }

    /// Adds the tree, with `more` equations and with those anchors from the left that are `empty`.
    pub fn add(
        &self,
        (more, empty): (&[Equation<'t>], &[bool]),
        templates: &Templates<'t>,
        builder: &mut FeatureTrees,
        report: &mut Report,
    ) -> Option<RuleId> {
        let (mut nodes, features) = (self.nodes.clone(), &mut builder.features);
        features.begin();
        let first_anchor = nodes.iter().position(|node| node.shape == Shape::Anchor);
        let mut scope = |half: Option<Half<'t>>, features: &mut FeatureBuilder| -> Option<Value> {
            let (node, is_bottom) = match half {
                Some((name, is_bottom)) => {
                    (nodes.iter().position(|node| node.name.as_deref() == Some(name))?, is_bottom)
                }
                None => (first_anchor?, true),
            };
            Some(
                *nodes[node].halves[usize::from(is_bottom)]
                    .get_or_insert_with(|| features.graph.unknown()),
            )
        };
        templates.apply(&self.equations, features, &mut scope, report);
        templates.apply(more, features, &mut scope, report);
        if !more.is_empty() && features.clashes() {
            return None;
        }
        let anchors = nodes.iter_mut().filter(|node| node.shape == Shape::Anchor);
        anchors
            .zip(empty)
            .filter(|(_, is_empty)| **is_empty)
            .for_each(|(anchor, _)| anchor.shape = Shape::Over("".into()));
        for leaf in nodes.iter_mut().filter(|node| node.shape == Shape::Terminal) {
            if let [Some(top), Some(bottom)] = std::mem::take(&mut leaf.halves) {
                features.equate(top, bottom, leaf.label.span);
            }
        }
        builder.add_sketch(&self.shown, &nodes, None, report)
    }
}

pub fn without_digits(category: &str) -> &str {
    category.trim_end_matches(|c: char| c.is_ascii_digit())
}
