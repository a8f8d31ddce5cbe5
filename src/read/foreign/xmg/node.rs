//! A node of an XMG tree, whose features also stand outside its top and bottom.

use crate::features::{Feature, Value};
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::tree_builder::{Shape, Sketch};

pub struct Node<'d> {
    pub sketch: Sketch<'d>,
    /// What stands outside `top` and `bot`.
    pub outside: Vec<(Feature, Value)>,
    pub is_main_anchor: bool,
    /// An unfilled coanchor is spelled as its category.
    pub is_unfilled: bool,
}

impl<'d> Node<'d> {
    /// The value of the feature `name`, outside the halves or in them: the first that has atoms, if any has.
    pub fn value(&self, name: &str, features: &FeatureBuilder) -> Option<Value> {
        let (feature, graph) = (features.alphabet.features.find(name)?, &features.graph);
        let inside = self.sketch.halves.iter().flatten().flat_map(|&half| graph.arcs_of(half));
        let values =
            self.outside.iter().chain(inside).filter(|arc| arc.0 == feature).map(|arc| arc.1);
        values.min_by_key(|&value| graph.atoms_of(value).is_empty())
    }

    /// A feature from outside goes into each half that does not have its own.
    pub fn into_sketch(mut self, features: &mut FeatureBuilder) -> Sketch<'d> {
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
