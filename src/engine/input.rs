//! From a line of text to the terminals of a grammar.

use super::{Engine, Machine};
use crate::base::id::{Id, bytes};
use crate::base::limits::MAX_TOKENS;
use crate::base::names::Names;
use crate::base::text::{characters, normalize, straighten};
use crate::grammar::lexicon::tagged_terminal;
use crate::grammar::{Grammar, Terminal};
use crate::read::decode::is_control;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Splitting {
    /// By characters if every terminal is one, and by words otherwise.
    #[default]
    Auto,
    Characters,
    Words,
    /// By words, each of which is `word/TAG` even if the lexicon has it whole.
    Tagged,
}

#[derive(Clone, Debug, Default)]
pub struct Input {
    text: String,
    spans: Vec<(u32, u32)>,
    /// `NONE` for a token that the grammar does not know. Empty until looked up.
    pub terminals: Vec<Terminal>,
    pub by_characters: bool,
    insists_on_tags: bool,
    /// If so, there are no tokens.
    pub is_too_long: bool,
}

impl Machine {
    pub fn split(&self, text: String, splitting: Splitting) -> Input {
        let by_characters = splitting == Splitting::Characters
            || splitting == Splitting::Auto && self.by_characters;
        let mut input = Input {
            by_characters,
            insists_on_tags: splitting == Splitting::Tagged,
            ..Input::default()
        };
        let mut text = normalize(text);
        if text.bytes().any(|byte| is_control(byte.into())) {
            // No terminal has one, and its picture can be shown where it cannot.
            let picture =
                |c: char| char::from_u32(0x2400 + u32::from(c).min(0x21)).filter(|_| is_control(c));
            text = text.chars().map(|c| picture(c).unwrap_or(c)).collect();
        }
        if !matches!(text.trim(), "ε" | "ϵ" | "𝜀" | "𝜖" | "\"\"" | "“”") {
            let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
            let mut add = |token: &str| {
                input.spans.push((offset(token) as u32, (offset(token) + token.len()) as u32));
                input.spans.len() <= MAX_TOKENS
            };
            let fits = |word: &str| {
                if by_characters { characters(word).all(|(_, c)| add(c)) } else { add(word) }
            };
            input.is_too_long = !text.split_ascii_whitespace().all(fits);
        }
        if input.is_too_long {
            Input { spans: Vec::new(), ..input }
        } else {
            Input { text, ..input }
        }
    }
}

impl Input {
    pub fn from_tokens<'a>(tokens: impl IntoIterator<Item = &'a str>) -> Self {
        let mut input = Self::default();
        for token in tokens.into_iter().take(MAX_TOKENS + 1) {
            let start = input.text.len() as u32;
            input.text += &normalize(token.replace('\t', " "));
            input.spans.push((start, input.text.len() as u32));
        }
        input.is_too_long = input.len() > MAX_TOKENS || u32::try_from(input.text.len()).is_err();
        input
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn token(&self, position: usize) -> &str {
        let (start, end) = self.spans[position];
        &self.text[start as usize..end as usize]
    }

    pub fn tokens(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|position| self.token(position))
    }

    /// The token as a leaf of a tree, where its tag is the node above it.
    pub fn word(&self, position: usize, engine: &Engine) -> &str {
        let token = self.token(position);
        let terminal = self.terminals[position].get();
        let is_tagged = terminal.is_some_and(|terminal| engine.is_hidden(terminal));
        token.rsplit_once('/').filter(|_| is_tagged).map_or(token, |(word, _)| word)
    }

    /// The tokens in `range` as the user would write them.
    pub fn written(&self, range: std::ops::Range<usize>) -> String {
        let tokens: Vec<&str> = range.map(|position| self.token(position)).collect();
        tokens.join(if self.by_characters { "" } else { " " })
    }

    pub fn first_unknown(&self) -> Option<usize> {
        self.terminals.iter().position(|&terminal| terminal == Terminal::NONE)
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + bytes(&self.spans) + bytes(&self.terminals)
    }

    fn word_and_tag<'a>(
        &self,
        token: &'a str,
        known: &Names<Terminal>,
    ) -> Option<(&'a str, &'a str)> {
        let (word, tag) = token.rsplit_once('/')?;
        let is_plain = word.is_empty()
            || tag.is_empty()
            || !self.insists_on_tags && known.find(token).is_some();
        (!is_plain).then_some((word, tag))
    }

    pub(super) fn has_tags(&self, grammar: &Grammar) -> bool {
        grammar.lexicon().is_some()
            && self.tokens().any(|token| self.word_and_tag(token, &grammar.terminals).is_some())
    }

    pub fn look_up(&mut self, engine: &Engine) {
        let known = &engine.compiled.automaton.terminals;
        let has_lexicon =
            engine.grammar.as_ref().is_some_and(|grammar| grammar.lexicon().is_some());
        let find = |token: &str| {
            if !has_lexicon {
                return known.find(token).or_else(|| with_other_quotes(token, known));
            }
            // Like disco-dop, fall back on lower case, and trust a tag that the lexicon lacks.
            let spelling =
                |word: &str| known.find(word).or_else(|| known.find(&word.to_lowercase()));
            let Some((word, tag)) = self.word_and_tag(token, known) else { return spelling(token) };
            let entry =
                spelling(word).and_then(|word| known.find(&tagged_terminal(known.name(word), tag)));
            entry.or_else(|| known.find(&tagged_terminal("", tag)))
        };
        self.terminals = self.tokens().map(|token| find(token).unwrap_or(Terminal::NONE)).collect();
    }
}

/// The terminal that differs from `token` only in curly against straight quotes.
fn with_other_quotes(token: &str, known: &Names<Terminal>) -> Option<Terminal> {
    token.contains(|c| matches!(straighten(c), '\'' | '"')).then_some(())?;
    let is_alike = |name: &str| name.chars().map(straighten).eq(token.chars().map(straighten));
    known.iter().position(is_alike).map(Terminal::new)
}

impl Engine {
    /// Whether `terminal` stands for a tagged word.
    pub fn is_hidden(&self, terminal: Terminal) -> bool {
        let has_lexicon = self.grammar.as_ref().is_some_and(|grammar| grammar.lexicon().is_some());
        has_lexicon && self.terminal_name(terminal).contains('\t')
    }

    pub fn terminal_name(&self, terminal: Terminal) -> &str {
        self.compiled.automaton.terminals.name(terminal)
    }
}
