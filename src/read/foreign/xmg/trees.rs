//! The tree of an XMG entry.

use super::BareLeaves;
use super::values::{arcs, value};
use super::xml::Element;
use crate::base::diagnostic::Report;
use crate::features::{Feature, Value};
use crate::grammar::RuleId;
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::syntax::Word;
use crate::read::common::tree_builder::{FeatureTrees, Shape, Sketch};

/// A tree whose categories are sets becomes one tree for each choice, up to this many.
const MOST_CHOICES: usize = 1_000;

/// The nodes that a lemma's coanchors fill, each with whether its word is empty.
pub type Filled<'d> = Vec<(&'d str, bool)>;

/// A rule, and the category of its anchor if it has one.
pub type Built = (RuleId, Option<Box<str>>);

struct Node<'d> {
    sketch: Sketch<'d>,
    /// What stands outside `top` and `bot`.
    outside: Vec<(Feature, Value)>,
    is_main_anchor: bool,
    /// An unfilled coanchor is spelled as its category.
    is_unfilled: bool,
}

pub struct Entry<'a, 'd> {
    pub element: Element<'d>,
    pub filled: &'a Filled<'d>,
    pub bare_leaves: BareLeaves,
}

impl<'d> Entry<'_, 'd> {
    pub fn add(&self, builder: &mut FeatureTrees, report: &mut Report) -> Vec<Built> {
        let (mut built, mut choices) = (Vec::new(), Vec::new());
        for _ in 0..MOST_CHOICES {
            built.extend(self.add_one(&mut choices, builder, report));
            while choices.pop_if(|(chosen, count)| *chosen + 1 == *count).is_some() {}
            match choices.last_mut() {
                Some((chosen, _)) => *chosen += 1,
                None => return built,
            }
        }
        let message = format!("this tree leaves over {MOST_CHOICES} choices of categories open");
        report.error(self.element.span(), message);
        built
    }

    /// `choices` has the atom to take from each set of categories, and the size of that set.
    fn add_one(
        &self,
        choices: &mut Vec<(usize, usize)>,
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
        let mut sets = 0;
        for node in &mut nodes {
            node.take_label(features, report, |count| {
                choices.resize(choices.len().max(sets + 1), (0, count));
                sets += 1;
                choices[sets - 1].0
            })?;
        }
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
                takes_adjunction,
                halves,
            },
            outside,
            is_main_anchor: matches!(kind, "anchor" | "nadjanc"),
            is_unfilled: matches!(kind, "coanchor" | "nadjcoanc") && filled.is_none(),
        })
    }
}

impl<'d> Node<'d> {
    /// The first value of the feature `name`, outside the halves or in them, that has atoms.
    fn atoms(&self, name: &str, features: &FeatureBuilder) -> Option<Value> {
        let (feature, graph) = (features.alphabet.features.find(name)?, &features.graph);
        let inside = self.sketch.halves.iter().flatten().flat_map(|&half| graph.arcs_of(half));
        let values =
            self.outside.iter().chain(inside).filter(|arc| arc.0 == feature).map(|arc| arc.1);
        values.into_iter().find(|&value| !graph.atoms_of(value).is_empty())
    }

    /// `choose` picks one of so many atoms. `None` if there is no category.
    fn take_label(
        &mut self,
        features: &mut FeatureBuilder,
        report: &mut Report,
        choose: impl FnOnce(usize) -> usize,
    ) -> Option<()> {
        let (is_terminal, span) = (self.sketch.shape == Shape::Terminal, self.sketch.label.span);
        let spelling = is_terminal.then(|| self.atoms("lex", features)).flatten();
        let Some(value) = spelling.or_else(|| self.atoms("cat", features)) else {
            if !is_terminal {
                report
                    .warn(span, "this node has no category, so its tree is left out")
                    .hint("give its feature `cat` a value");
            }
            return is_terminal.then_some(());
        };
        let atoms = features.graph.atoms_of(value);
        let atom = atoms[if atoms.len() > 1 { choose(atoms.len()) } else { 0 }];
        features.equate(value, Value::atom(atom), span);
        self.sketch.label.text = features.alphabet.atom_name(atom).into_owned().into();
        Some(())
    }

    /// A feature from outside goes into each half that does not have its own.
    fn into_sketch(mut self, features: &mut FeatureBuilder) -> Sketch<'d> {
        let (category, span) = (features.alphabet.features.find("cat"), self.sketch.label.span);
        if self.is_unfilled {
            self.sketch.shape = Shape::Over(self.sketch.label.text.clone());
        } else if self.sketch.shape == Shape::Terminal {
            if let [Some(top), Some(bottom)] = std::mem::take(&mut self.sketch.halves) {
                features.equate(top, bottom, span);
            }
            return self.sketch;
        }
        let count = if self.sketch.shape == Shape::Substitution { 1 } else { 2 };
        for half in &mut self.sketch.halves[..count] {
            let own = half.map_or(&[][..], |half| features.graph.arcs_of(half));
            let is_lacking = |arc: &(Feature, Value)| {
                Some(arc.0) != category && own.iter().all(|own| own.0 != arc.0)
            };
            let more: Vec<(Feature, Value)> =
                self.outside.iter().copied().filter(is_lacking).collect();
            if !more.is_empty() {
                let more = features.record(more, span);
                *half = Some(half.map_or(more, |half| features.equate(half, more, span)));
            }
        }
        self.sketch
    }
}
