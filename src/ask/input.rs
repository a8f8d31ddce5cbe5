//! From a line of text to tokens, and on to a tape.

use rustc_hash::FxHashMap;

use super::Machine;
use super::alternatives::Alternative;
use super::vocabulary::{Scope, Written, spelled};
use crate::automaton::tape::{Reading, Tape};
use crate::base::id::bytes;
use crate::base::limits::{Limit, MAX_TOKENS};
use crate::base::text::{characters, is_empty_input, normalize};
use crate::engine::Engine;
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
    /// For each token, what a tagger offers; or nothing at all.
    pub alternatives: Vec<Vec<Alternative>>,
    pub tape: Tape,
    must_be_tagged: bool,
    pub by_characters: bool,
    /// Why the input could not be kept. It then has no tokens.
    pub limit: Option<Limit>,
}

impl Machine {
    pub fn split(&self, text: String, splitting: Splitting) -> Input {
        let by_characters = splitting == Splitting::Characters
            || splitting == Splitting::Auto && self.vocabulary.by_characters;
        let (text, mut spans) = (with_pictures(normalize(text)), Vec::new());
        let mut add = |token: &str| {
            let start = token.as_ptr().addr() - text.as_ptr().addr();
            spans.push((start as u32, (start + token.len()) as u32));
            spans.len() <= MAX_TOKENS
        };
        let fits = |word: &str| {
            if by_characters { characters(word).all(|(_, c)| add(c)) } else { add(word) }
        };
        if !is_empty_input(text.trim()) && !text.split_ascii_whitespace().all(fits) {
            return Input::over(Limit::Tokens);
        }
        let must_be_tagged = splitting == Splitting::Tagged;
        self.looked_up(Input { text, spans, by_characters, must_be_tagged, ..Input::default() })
    }

    pub fn tokens<'a>(&self, tokens: impl IntoIterator<Item = &'a str>) -> Input {
        self.with_alternatives(tokens, Vec::new())
    }

    pub(super) fn with_alternatives<'a>(
        &self,
        tokens: impl IntoIterator<Item = &'a str>,
        alternatives: Vec<Vec<Alternative>>,
    ) -> Input {
        let mut input = Input { alternatives, ..Input::default() };
        for token in tokens {
            input.push(&tidied(token));
            if input.len() > MAX_TOKENS || u32::try_from(input.text.len()).is_err() {
                return Input::over(Limit::Tokens);
            }
        }
        self.looked_up(input)
    }

    fn looked_up(&self, input: Input) -> Input {
        Input { tape: self.tape(&input, &self.scope_of(&input)), ..input }
    }

    pub(super) fn scope_of(&self, input: &Input) -> Scope {
        let others = input.alternatives.iter().flatten().map(|alternative| &*alternative.word);
        self.vocabulary.scope_of(input.tokens().chain(others))
    }

    pub(super) fn tape(&self, input: &Input, scope: &Scope) -> Tape {
        let (mut tape, mut defined) = (Tape::default(), FxHashMap::default());
        // The longest inputs are in letters, and those need no hashing.
        let mut letters = [None; 128];
        for (position, text) in input.tokens().enumerate() {
            let written =
                Written { text, is_first: position == 0, must_be_tagged: input.must_be_tagged };
            let token = match input.alternatives.get(position) {
                Some(offered) => {
                    tape.define(self.vocabulary.readings_of_all(offered, written, scope))
                }
                None => {
                    let define = || tape.define(self.vocabulary.readings(written, scope));
                    match text.as_bytes() {
                        &[letter] if position > 0 => {
                            *letters[usize::from(letter)].get_or_insert_with(define)
                        }
                        _ => *defined.entry((text, written.is_first)).or_insert_with(define),
                    }
                }
            };
            tape.push(token);
        }
        tape
    }
}

/// A tab would let a token pass for a terminal that stands for a tag.
pub(super) fn tidied(token: &str) -> String {
    normalize(token.replace('\t', " "))
}

/// No terminal has a control character, and its picture can be shown where it cannot.
fn with_pictures(text: String) -> String {
    if !text.bytes().any(|byte| is_control(byte.into())) {
        return text;
    }
    let picture =
        |c: char| char::from_u32(0x2400 + u32::from(c).min(0x21)).filter(|_| is_control(c));
    text.chars().map(|c| picture(c).unwrap_or(c)).collect()
}

impl Input {
    pub fn over(limit: Limit) -> Self {
        Self { limit: Some(limit), ..Self::default() }
    }

    fn push(&mut self, token: &str) {
        let start = self.text.len() as u32;
        self.text += token;
        self.spans.push((start, self.text.len() as u32));
    }

    /// The same tape, under other `words`.
    pub(super) fn reworded<'a>(&self, words: impl Iterator<Item = &'a str>) -> Self {
        let mut input = Self { tape: self.tape.clone(), ..Self::default() };
        words.for_each(|word| input.push(word));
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

    /// The token as a leaf of a tree that has `reading` of it. A tag is the node above it.
    pub fn word(&self, position: usize, reading: &Reading, engine: &Engine) -> &str {
        let token = self.token(position);
        match self.alternatives.get(position) {
            Some(offered) => &offered[reading.source as usize].word,
            None if engine.is_tag(reading.terminal) => {
                token.rsplit_once('/').map_or(token, |(word, _)| word)
            }
            None => token,
        }
    }

    /// The tokens in `range` as the user would write them.
    pub fn written(&self, range: std::ops::Range<usize>) -> String {
        let tokens: Vec<&str> = range.map(|position| self.token(position)).collect();
        tokens.join(if self.by_characters { "" } else { " " })
    }

    /// The first token that the grammar does not have. One that is in the lexicon is known, even
    /// if none of its entries can be used here.
    pub fn first_unknown(&self, engine: &Engine) -> Option<usize> {
        let first = self.tape.first_unknown()?;
        let dictionary = engine.grammar.as_ref().and_then(|grammar| grammar.dictionary.as_ref());
        let is_listed =
            |at: usize| dictionary.is_some_and(|own| spelled(self.token(at), &own.words).is_some());
        let is_empty = |at: usize| self.tape.get(at).is_some_and(|token| token.readings.is_empty());
        (first..self.len()).find(|&at| is_empty(at) && !is_listed(at))
    }

    /// Whether some token is read as `word/TAG`.
    pub fn has_tags(&self, engine: &Engine) -> bool {
        self.tape.readings().iter().any(|reading| engine.is_tag(reading.terminal))
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + bytes(&self.spans) + self.tape.bytes()
    }
}
