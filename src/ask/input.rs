//! From a line of text to tokens, and on to a tape.

use rustc_hash::FxHashMap;

use super::Machine;
use super::vocabulary::Written;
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
    pub tape: Tape,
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
        self.looked_up(Input { text, spans, by_characters, ..Input::default() }, splitting)
    }

    pub fn tokens<'a>(&self, tokens: impl IntoIterator<Item = &'a str>) -> Input {
        let mut input = Input::default();
        for token in tokens {
            let start = input.text.len() as u32;
            input.text += &tidied(token);
            input.spans.push((start, input.text.len() as u32));
            if input.len() > MAX_TOKENS || u32::try_from(input.text.len()).is_err() {
                return Input::over(Limit::Tokens);
            }
        }
        self.looked_up(input, Splitting::Words)
    }

    /// The readings of one token that stands at `position`.
    pub fn readings(&self, token: &str, position: usize) -> Vec<Reading> {
        let text = &tidied(token);
        self.vocabulary.readings(Written { text, is_first: position == 0, must_be_tagged: false })
    }

    fn looked_up(&self, input: Input, splitting: Splitting) -> Input {
        let (mut tape, mut defined) = (Tape::default(), FxHashMap::default());
        let must_be_tagged = splitting == Splitting::Tagged;
        for (position, text) in input.tokens().enumerate() {
            let written = Written { text, is_first: position == 0, must_be_tagged };
            let define = || tape.define(self.vocabulary.readings(written));
            let token = *defined.entry((text, written.is_first)).or_insert_with(define);
            tape.push(token);
        }
        Input { tape, ..input }
    }
}

/// A tab would let a token pass for a terminal that stands for a tag.
fn tidied(token: &str) -> String {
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
        let reading = self.tape.get(position).and_then(|token| token.readings.first());
        let is_tagged = reading.is_some_and(|reading| engine.is_hidden(reading.terminal));
        token.rsplit_once('/').filter(|_| is_tagged).map_or(token, |(word, _)| word)
    }

    /// The tokens in `range` as the user would write them.
    pub fn written(&self, range: std::ops::Range<usize>) -> String {
        let tokens: Vec<&str> = range.map(|position| self.token(position)).collect();
        tokens.join(if self.by_characters { "" } else { " " })
    }

    pub fn first_unknown(&self) -> Option<usize> {
        self.tape.first_unknown()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + bytes(&self.spans) + self.tape.bytes()
    }
}
