//! Treebank lexicons, and input whose words come with their tags.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::clauses::{Clause, Symbol};
use super::{Body, Grammar, Rule, RuleId};
use crate::base::id::append;

/// The lexical clauses `TAG(word) → ε` of a treebank grammar, each with its tag.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub entries: Vec<(RuleId, Box<str>)>,
}

/// The terminal for `word` under `tag`; the empty word stands for any word that the lexicon does
/// not have under it. No token has a tab, so these clash with none.
pub fn tagged_terminal(word: &str, tag: &str) -> String {
    format!("{word}\t{tag}")
}

/// A terminal as the user would write it: `word/TAG` for a tagged word, `…/TAG` for any other.
pub fn shown_terminal(name: &str) -> Cow<'_, str> {
    match name.split_once('\t') {
        None => name.into(),
        Some((word, tag)) => format!("{}/{tag}", if word.is_empty() { "…" } else { word }).into(),
    }
}

/// The tags that select `label`: itself, and what precedes a function tag or a state split.
fn tags_of(label: &str) -> impl Iterator<Item = &str> {
    let splits = label.match_indices(['-', '@', '^', '/']).map(|(at, _)| &label[..at]);
    splits.filter(|tag| !tag.is_empty()).chain([label])
}

impl Grammar {
    /// This grammar with terminals for tagged words after its own. A known word keeps its lexical
    /// weight under its tag, and any other word has weight 1 there.
    pub fn with_tagged_words(&self) -> Grammar {
        let mut tagged = self.clone();
        let (Some(lexicon), Body::Clauses(clauses, _)) = (self.lexicon(), &mut tagged.body) else {
            return tagged;
        };
        let mut seen = FxHashSet::default();
        for (rule, label) in &lexicon.entries {
            let entry = clauses.clauses[*rule].clone();
            let Some(&Symbol::Terminal(word)) = entry.symbols.first() else { continue };
            let known = (self.terminals.name(word), self.rules[*rule].weight);
            let unknown = seen.insert(entry.head).then_some(("", 1.0));
            for (word, weight) in unknown.into_iter().chain([known]) {
                for tag in tags_of(label) {
                    let terminal = tagged.terminals.intern(&tagged_terminal(word, tag));
                    let copy = Rule { weight, ..self.rules[*rule].clone() };
                    clauses.clauses.push(Clause {
                        symbols: smallvec::smallvec![Symbol::Terminal(terminal)],
                        rule: Some(append(&mut tagged.rules, copy)),
                        ..entry.clone()
                    });
                }
            }
        }
        tagged
    }
}
