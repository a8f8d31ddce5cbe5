//! The terminals of an `.rcg` that has no lexicon: tags for rparse, and words where treetools put
//! the lexicon into the grammar. The file writes both as it writes any other label.

use rustc_hash::FxHashMap;

use crate::read::common::drafts::{Call, Draft, Piece};
use crate::read::common::syntax::Word;

/// What the clauses say of a label that some of them define.
#[derive(Default)]
struct Label {
    /// How often it is a child, less how often it is a head. In a treebank that is 0, so a surplus
    /// comes from words that are spelled like it.
    surplus: f64,
    has_phrase: bool,
    has_word: bool,
    has_other_label: bool,
}

type Labels = FxHashMap<String, Label>;

pub fn read_as_terminals(drafts: &mut [Draft<'_>]) {
    let mut labels = survey(drafts);
    let has_leaf = |draft: &Draft<'_>| draft.body.iter().any(|call| is_undefined(call, &labels));
    let has_lexicon = drafts.iter().all(|draft| only_child(draft).is_some() || !has_leaf(draft));
    // treetools writes the words last, and true counts leave only the root short of uses.
    let first_word = drafts.iter().position(has_leaf).unwrap_or(drafts.len());
    let has_true_counts = labels.values().filter(|label| label.surplus < 0.0).count() <= 1;
    if has_true_counts && drafts[first_word..].iter().all(|draft| only_child(draft).is_some()) {
        let has_namesake = |draft: &&Draft<'_>| {
            let namesake = only_child(draft).and_then(|call| labels.get(&*call.predicate.text));
            namesake.is_some_and(|namesake| namesake.surplus >= draft.rule.weight)
        };
        let namesakes = drafts[..first_word].iter().rev().take_while(has_namesake).count();
        for draft in &drafts[first_word - namesakes..] {
            labels.get_mut(&*draft.head.text).expect("every head is there").has_word = true;
        }
    }
    for draft in drafts.iter_mut().rev() {
        if has_lexicon && take_namesake(draft, &mut labels) {
            replace_calls(draft, |_| true);
        } else {
            replace_calls(draft, |call| is_undefined(call, &labels));
        }
    }
}

fn can_be_leaf(call: &Call<'_>) -> bool {
    call.variables.len() < 2 && call.predicate.text.len() > 1 && call.predicate.text.ends_with('1')
}

fn is_undefined(call: &Call<'_>, labels: &Labels) -> bool {
    can_be_leaf(call) && !labels.contains_key(&*call.predicate.text)
}

fn only_child<'a, 't>(draft: &'a Draft<'t>) -> Option<&'a Call<'t>> {
    draft.body.first().filter(|call| draft.body.len() == 1 && can_be_leaf(call))
}

fn survey(drafts: &[Draft<'_>]) -> Labels {
    let heads = drafts.iter().map(|draft| (draft.head.text.to_string(), Label::default()));
    let mut labels: Labels = heads.collect();
    for draft in drafts {
        for call in &draft.body {
            if let Some(child) = labels.get_mut(&*call.predicate.text) {
                child.surplus += draft.rule.weight;
            }
        }
        let has_word = only_child(draft).is_some_and(|call| is_undefined(call, &labels));
        let head = labels.get_mut(&*draft.head.text).expect("every head is there");
        head.surplus -= draft.rule.weight;
        match only_child(draft) {
            None => head.has_phrase = true,
            Some(_) if has_word => head.has_word = true,
            Some(child) => head.has_other_label |= child.predicate.text != draft.head.text,
        }
    }
    labels
}

/// Whether `draft` gives a tag a word that is spelled like a label, as `.1 --> .1` does. If so,
/// that word no longer counts as a use of the label.
fn take_namesake(draft: &Draft<'_>, labels: &mut Labels) -> bool {
    let Some(word) = only_child(draft).map(|call| &*call.predicate.text) else { return false };
    let (tag, Some(namesake)) = (&labels[&*draft.head.text], labels.get(word)) else {
        return false;
    };
    let has_surplus = namesake.surplus >= draft.rule.weight;
    let is_word = match word == draft.head.text {
        _ if tag.has_phrase => false,
        true => tag.has_word || !tag.has_other_label || has_surplus,
        false => tag.has_word && has_surplus,
    };
    if is_word && let Some(namesake) = labels.get_mut(word) {
        namesake.surplus -= draft.rule.weight;
    }
    is_word
}

/// Puts the label of each leaf, less its arity, in the place of its variable.
fn replace_calls(draft: &mut Draft<'_>, is_leaf: impl Fn(&Call<'_>) -> bool) {
    let calls = std::mem::take(&mut draft.body);
    let mut positions = Vec::new();
    for call in &calls {
        positions.push(draft.body.len());
        draft.body.extend((!is_leaf(call)).then(|| call.clone()));
    }
    for piece in &mut draft.pieces {
        let Piece::Variable { literal, .. } = piece else { continue };
        match calls.get(*literal) {
            Some(call @ Call { predicate: Word { text, span }, .. }) if is_leaf(call) => {
                let text = text[..text.len() - 1].to_owned().into();
                *piece = Piece::Terminal(Word { text, span: *span });
            }
            Some(_) => *literal = positions[*literal],
            None => {}
        }
    }
}
