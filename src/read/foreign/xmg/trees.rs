//! The tree of an XMG entry.

use super::BareLeaves;
use super::labels::{Choices, Labelling};
use super::node::Node;
use super::values::{arcs, value};
use super::xml::Element;
use crate::base::diagnostic::Report;
use crate::grammar::RuleId;
use crate::grammar::trees::Constraint;
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::syntax::Word;
use crate::read::common::tree_builder::{FeatureTrees, Shape, Sketch};

/// A tree whose categories are open becomes one tree for each choice, up to this many.
const MOST_CHOICES: usize = 1_000;

/// The nodes that a lemma's coanchors fill, each with whether its word is empty.
pub type Filled<'d> = Vec<(&'d str, bool)>;

/// A rule, and the category of its anchor if it has one.
pub type Built = (RuleId, Option<Box<str>>);

pub struct Entry<'a, 'd> {
    pub element: Element<'d>,
    pub filled: &'a Filled<'d>,
    pub bare_leaves: BareLeaves,
    /// All that the grammar and its lemmas have.
    pub categories: &'a [&'d str],
}

impl<'d> Entry<'_, 'd> {
    pub fn add(&self, builder: &mut FeatureTrees, report: &mut Report) -> Vec<Built> {
        let (mut built, mut choices) = (Vec::new(), Choices::default());
        for round in 0..MOST_CHOICES {
            // What is wrong with the tree is reported once.
            let report = if round == 0 { &mut *report } else { &mut Report::default() };
            built.extend(self.add_one(&mut choices, builder, report));
            if !choices.advance() {
                return built;
            }
        }
        let message = format!("this tree leaves over {MOST_CHOICES} choices of categories open");
        report.error(self.element.span(), message);
        built
    }

    fn add_one(
        &self,
        choices: &mut Choices,
        builder: &mut FeatureTrees,
        report: &mut Report,
    ) -> Option<Built> {
        let (features, span) = (&mut builder.features, self.element.span());
        features.begin();
        let Some((tree, root)) =
            self.element.child("tree").and_then(|tree| Some((tree, tree.child("node")?)))
        else {
            report.warn(span, "this entry has no tree, so it is left out");
            return None;
        };
        let (mut nodes, mut work) = (Vec::new(), vec![(root, 0)]);
        while let Some((element, depth)) = work.pop() {
            let earlier = work.len();
            work.extend(element.all("node").map(|child| (child, depth + 1)));
            work[earlier..].reverse();
            nodes.push(self.node(element, depth, features, report)?);
        }
        let interface = self
            .element
            .child("interface")
            .and_then(|own| own.child("fs"))
            .map(|own| value(own, features, report));
        let mut labelling = Labelling { features, choices, categories: self.categories, interface };
        labelling.label(&mut nodes, report)?;
        let category = nodes
            .iter()
            .find(|node| node.is_main_anchor)
            .map(|node| (*node.sketch.label.text).into());
        let sketches: Vec<Sketch<'d>> =
            nodes.into_iter().map(|node| node.into_sketch(features)).collect();
        let name = self.element.attribute("name").or(tree.attribute("id")).unwrap_or("tree");
        Some((
            builder.add_sketch(&Word { text: name.into(), span }, &sketches, interface, report)?,
            category,
        ))
    }

    fn node(
        &self,
        element: Element<'d>,
        depth: usize,
        features: &mut FeatureBuilder,
        report: &mut Report,
    ) -> Option<Node<'d>> {
        let (kind, name, span) =
            (element.attribute("type").unwrap_or("std"), element.attribute("name"), element.span());
        let filled = self
            .filled
            .iter()
            .find(|(filled, _)| Some(*filled) == name)
            .map(|&(_, is_empty)| is_empty);
        let has_children = element.child("node").is_some();
        let shape = match (kind, filled) {
            ("std" | "nadj" | "subst", _) if has_children => Shape::Inner,
            ("foot" | "anchor" | "nadjanc" | "coanchor" | "nadjcoanc" | "lex" | "flex", _)
                if has_children =>
            {
                report.error(span, format!("a node of type `{kind}` has children"));
                return None;
            }
            ("anchor" | "nadjanc", _) => Shape::Anchor,
            ("foot", _) => Shape::Foot,
            ("std" | "nadj" | "subst" | "coanchor" | "nadjcoanc", Some(false)) => Shape::Anchor,
            ("std" | "nadj" | "subst", Some(true)) | ("coanchor" | "nadjcoanc", _) => {
                Shape::Over("".into())
            }
            ("std" | "nadj", None) if self.bare_leaves == BareLeaves::Empty => {
                Shape::Over("".into())
            }
            ("std" | "nadj" | "subst", None) => Shape::Substitution,
            ("lex" | "flex", _) => Shape::Terminal,
            _ => {
                let hint = "the types are std, nadj, subst, foot, anchor, coanchor, nadjanc, nadjcoanc and lex";
                report.error(span, format!("unknown node type `{kind}`")).hint(hint);
                return None;
            }
        };
        let structure = element.child("narg").and_then(|own| own.child("fs"));
        let mut outside = structure.map(|own| arcs(own, 0, features, report)).unwrap_or_default();
        let mut halves = ["top", "bot"].map(|half| {
            let half = features.alphabet.features.find(half)?;
            outside
                .extract_if(.., |arc| arc.0 == half)
                .map(|arc| arc.1)
                .reduce(|a, b| features.equate(a, b, span))
        });
        halves[1] = halves[1].filter(|_| shape != Shape::Substitution);
        let is_trace = kind == "std" && !has_children && filled.is_none();
        let (label, takes_adjunction) =
            (Word { text: "".into(), span }, !kind.starts_with("nadj") && !is_trace);
        Some(Node {
            sketch: Sketch {
                shape,
                label,
                name: name.map(Into::into),
                depth,
                constraint: if takes_adjunction {
                    Constraint::Optional(None)
                } else {
                    Constraint::Null
                },
                halves,
            },
            outside,
            is_main_anchor: matches!(kind, "anchor" | "nadjanc"),
            is_unfilled: matches!(kind, "coanchor" | "nadjcoanc") && filled.is_none(),
        })
    }
}
