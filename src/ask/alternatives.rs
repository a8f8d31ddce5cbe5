//! The weighted alternatives that a token may have, and the readings that they come to.

use super::vocabulary::{Scope, Vocabulary, Written};
use crate::automaton::tape::Reading;
use crate::base::id::Id;
use crate::grammar::trees::{Kind, NodeId};
use crate::grammar::{RuleId, Terminal};

#[derive(Clone, Debug)]
pub struct Alternative {
    pub word: Box<str>,
    pub tag: Option<Box<str>>,
    /// The trees of a name or a family.
    pub rules: Option<Vec<RuleId>>,
    pub cost: f64,
}

impl Vocabulary {
    pub fn readings_of_all(
        &self,
        offered: &[Alternative],
        token: Written<'_>,
        scope: &Scope,
    ) -> Vec<Reading> {
        let mut all = Vec::new();
        for (alternative, source) in offered.iter().zip(0..).filter(|(own, _)| own.cost.is_finite())
        {
            let readings = self.readings_of(alternative, token, scope).into_iter();
            all.extend(readings.map(|own| Reading {
                cost: own.cost + alternative.cost,
                source,
                ..own
            }));
        }
        all
    }

    fn readings_of(
        &self,
        alternative: &Alternative,
        token: Written<'_>,
        scope: &Scope,
    ) -> Vec<Reading> {
        let of = |text: &str, must_be_tagged| {
            self.readings(Written { text, must_be_tagged, ..token }, scope)
        };
        match (&alternative.tag, self.dictionary()) {
            (None, _) if alternative.rules.is_none() => of(&alternative.word, false),
            (Some(tag), None) if self.tags.is_some() => {
                of(&format!("{}/{tag}", alternative.word), true)
            }
            // In a grammar without a lexicon, tags are the terminals.
            (Some(tag), None) => of(tag, false),
            _ => {
                let is_meant = |terminal: Terminal| self.is_anchor_for(terminal, alternative);
                let (mut readings, others): (Vec<Reading>, Vec<Reading>) =
                    of(&alternative.word, false)
                        .into_iter()
                        .partition(|own| is_meant(own.terminal));
                if readings.is_empty() {
                    // The tagger is trusted where the lexicon does not agree with it.
                    let terminals = Terminal::all(self.content.terminals().len());
                    readings.extend(
                        terminals.filter(|&terminal| is_meant(terminal)).map(Reading::plain),
                    );
                }
                let is_fixed = |own: &Reading| self.is_fixed_word(own.terminal, alternative);
                readings.extend(others.into_iter().filter(is_fixed));
                readings
            }
        }
    }

    /// Whether one of the trees that are meant has `terminal` as a word of its own, like the `by` of
    /// a passive. It has a tag only where it is the one child of a node.
    fn is_fixed_word(
        &self,
        terminal: Terminal,
        Alternative { tag, rules, .. }: &Alternative,
    ) -> bool {
        let Some((_, trees)) = self.dictionary().filter(|own| own.0.anchor(terminal).is_none())
        else {
            return false;
        };
        trees.nodes.windows(2).any(|pair| {
            let (before, leaf) = (&pair[0], &pair[1]);
            let own_tag = before.kind.label().filter(|_| before.end == leaf.end);
            leaf.kind == Kind::Terminal(terminal)
                && rules.as_ref().is_none_or(|rules| rules.contains(&trees.trees[leaf.tree].rule))
                && tag
                    .as_deref()
                    .zip(own_tag)
                    .is_none_or(|(tag, own)| tag == trees.labels.name(own))
        })
    }

    fn is_anchor_for(
        &self,
        terminal: Terminal,
        Alternative { tag, rules, .. }: &Alternative,
    ) -> bool {
        let Some((dictionary, trees)) = self.dictionary() else { return false };
        let Some(anchor) = dictionary.anchor(terminal) else { return false };
        let label = trees.nodes[NodeId(anchor.leaf.0 - 1)]
            .kind
            .label()
            .map(|label| trees.labels.name(label));
        tag.as_deref().is_none_or(|tag| Some(tag) == label)
            && rules.as_ref().is_none_or(|rules| rules.contains(&anchor.rule))
    }
}
