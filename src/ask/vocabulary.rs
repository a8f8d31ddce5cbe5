//! From a token to its readings.

use crate::automaton::tape::Reading;
use crate::base::id::Id;
use crate::base::names::Names;
use crate::base::text::{is_one_character, straighten};
use crate::grammar::Terminal;
use crate::grammar::lexicon::Tags;
use crate::grammar::signatures::{ANY_WORD, Occurrence, UnknownWords, numerals};
use crate::read::Content;

pub struct Vocabulary {
    /// What is compiled: the grammar, with a terminal for each label of its lexicon.
    pub content: Content,
    /// Whether input is read character by character unless the caller says otherwise.
    pub by_characters: bool,
    tags: Option<Tags>,
    unknown_words: UnknownWords,
}

/// A token in its sentence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Written<'a> {
    pub text: &'a str,
    pub is_first: bool,
    /// Whether it is `word/TAG` even if the lexicon has it whole.
    pub must_be_tagged: bool,
}

impl Vocabulary {
    pub fn new(content: &Content, unknown_words: UnknownWords) -> Self {
        let Some((tagged, tags)) = content.grammar().and_then(|grammar| grammar.with_tags()) else {
            let by_characters = content.terminals().iter().all(is_one_character);
            return Self { content: content.clone(), by_characters, tags: None, unknown_words };
        };
        let unknown_words = unknown_words.resolved(tagged.terminals.iter());
        let content = Content::Grammar(tagged.into());
        Self { content, by_characters: false, tags: Some(tags), unknown_words }
    }

    pub fn readings(&self, token: Written<'_>) -> Vec<Reading> {
        let known = self.content.terminals();
        let terminal = match &self.tags {
            None => known.find(token.text).or_else(|| with_other_quotes(token.text, known)),
            Some(tags) => match self.word_and_labels(token, tags) {
                Some((word, labels)) => return tagged(self.word(word, token), labels, tags),
                None => self.word(token.text, token),
            },
        };
        terminal.map(Reading::plain).into_iter().collect()
    }

    /// For a token `word/TAG`, the word and the labels that the tag selects.
    fn word_and_labels<'a>(
        &self,
        token: Written<'a>,
        tags: &'a Tags,
    ) -> Option<(&'a str, &'a [Terminal])> {
        let (word, tag) = token
            .text
            .rsplit_once('/')
            .filter(|(word, tag)| !word.is_empty() && !tag.is_empty())?;
        let labels = tags.selected.get(tag).map(Vec::as_slice);
        if token.must_be_tagged {
            return Some((word, labels.unwrap_or_default()));
        }
        let is_whole = self.content.terminals().find(token.text).is_some();
        labels.filter(|_| !is_whole).map(|labels| (word, labels))
    }

    /// The entry of a treebank lexicon that stands for `word`, as in disco-dop.
    fn word(&self, word: &str, Written { is_first, .. }: Written<'_>) -> Option<Terminal> {
        let known = self.content.terminals();
        let in_lower_case = known.find(&word.to_lowercase());
        let as_spelled = known.find(word).or(in_lower_case);
        if self.unknown_words == UnknownWords::Off {
            return as_spelled;
        }
        let numeral = numerals(word).iter().find_map(|numeral| known.find(numeral));
        numeral.or(as_spelled).or_else(|| {
            let signature = self.unknown_words.signature(Occurrence { word, is_first });
            known.find(&signature).or(known.find(ANY_WORD))
        })
    }
}

/// A word keeps its weights under `labels`. Like disco-dop, this trusts a tag that it lacks.
fn tagged(word: Option<Terminal>, labels: &[Terminal], tags: &Tags) -> Vec<Reading> {
    let entries = word.iter().flat_map(|word| tags.of_words.of(word.index()));
    let known: Vec<Reading> = entries
        .filter(|(label, _)| labels.contains(label))
        .map(|&(terminal, weight)| Reading { terminal, cost: -weight.ln() })
        .collect();
    if known.is_empty() { labels.iter().copied().map(Reading::plain).collect() } else { known }
}

/// The terminal that differs from `token` only in curly against straight quotes.
fn with_other_quotes(token: &str, known: &Names<Terminal>) -> Option<Terminal> {
    token.contains(|c| matches!(straighten(c), '\'' | '"')).then_some(())?;
    let is_alike = |name: &str| name.chars().map(straighten).eq(token.chars().map(straighten));
    known.iter().position(is_alike).map(Terminal::new)
}
