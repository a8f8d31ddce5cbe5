//! The verdict on an input in words, and why it was rejected.

use unicode_width::UnicodeWidthStr;

use super::document::{Block, Tone};
use super::hints::hint;
use super::outcome::Outcome;
use crate::base::limits::Limit;
use crate::base::text::{counted, shortened};
use crate::engine::Verdict;
use crate::engine::input::Input;
use crate::engine::prefix::Continuation;

/// How many tokens are shown on each side of the failure, and how many alternatives.
const CONTEXT: usize = 20;
const MOST_ALTERNATIVES: usize = 30;

/// "a", "a or b", "a, b or c".
pub fn alternatives(words: impl Iterator<Item = String>) -> String {
    let mut words: Vec<String> = words.collect();
    if words.len() > MOST_ALTERNATIVES + 1 {
        let others = words.split_off(MOST_ALTERNATIVES).len();
        words.push(format!("one of {others} more"));
    }
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// Six significant digits, without the zeros at the end.
fn rounded(number: f64) -> String {
    let short: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    if short == 0.0 || (1e-4..1e9).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

/// "0.25 (ln -1.38629)". The weight itself may be far too small for a float.
pub fn weight(log_weight: f64) -> String {
    if log_weight == f64::INFINITY {
        return "infinite (a cycle has a weight above 1)".to_owned();
    }
    let exponent = log_weight / std::f64::consts::LN_10;
    let plain = match exponent.abs() < 300.0 {
        true => rounded(log_weight.exp()),
        false => {
            format!("{}e{}", rounded(10_f64.powf(exponent - exponent.floor())), exponent.floor())
        }
    };
    format!("{plain} (ln {})", rounded(log_weight))
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Limit(_) => "limit",
        }
    }

    fn block(&self, rest: String) -> Block {
        let tone = match self {
            Self::Accepted => Tone::Good,
            Self::Rejected => Tone::Bad,
            Self::Limit(_) => Tone::Warning,
        };
        Block::Verdict(tone, self.word(), rest)
    }
}

impl Outcome<'_> {
    /// The facts that were asked for, by name.
    fn facts(&self) -> impl Iterator<Item = (&'static str, String)> {
        let answer = &self.answer;
        let count = answer.count.as_ref().map(|count| ("derivations", count.to_string()));
        let best = answer
            .log_weight
            .filter(|_| self.request.query.best)
            .map(|log| ("best weight", weight(log)));
        let unproven =
            answer.unproven.as_ref().map(|parse| ("unproven weight", weight(parse.log_weight)));
        count.into_iter().chain(best).chain(unproven)
    }

    /// One line with tabs, for a batch.
    pub(super) fn verdict_line(&self) -> Block {
        let mut fields = vec![if self.input.len() == 0 && !self.input.is_too_long {
            "ε".to_owned()
        } else {
            self.input.written(0..self.input.len())
        }];
        if let Verdict::Limit(limit) = &self.answer.verdict {
            fields.push(limit.to_string());
        }
        fields.extend(self.facts().map(|(name, value)| format!("{name}: {value}")));
        if let Some(failure) = &self.answer.failure {
            fields.push(format!("viable: {}", failure.viable));
            fields.push(format!("expected: {}", self.expected(failure)));
        }
        fields.extend(
            self.unknown_token().map(|at| format!("unknown token: {}", self.input.token(at))),
        );
        fields.extend(self.hint().filter(|_| self.unknown_token().is_some()));
        self.answer.verdict.block(fields.iter().map(|field| format!("\t{field}")).collect())
    }

    pub fn verdict_blocks(&self) -> Vec<Block> {
        let verdict = &self.answer.verdict;
        let mut blocks = match verdict {
            Verdict::Accepted => vec![verdict.block(String::new())],
            Verdict::Rejected => self.rejection(),
            Verdict::Limit(limit) => {
                let flag = match limit {
                    Limit::Memory(_) => "; --max-memory raises it",
                    Limit::Time(_) => "; --timeout raises it",
                    _ => "",
                };
                vec![verdict.block(format!(": {limit}{flag}"))]
            }
        };
        blocks.extend(self.facts().map(|(name, value)| Block::Line(format!("{name}: {value}"))));
        blocks
    }

    fn rejection(&self) -> Vec<Block> {
        let (input, failure) = (self.input, self.answer.failure.as_ref());
        let Some(at) = failure.map(|failure| failure.viable).or(self.unknown_token()) else {
            return vec![
                Verdict::Rejected.block(String::new()),
                Block::Line("hint: --explain shows where, but needs the whole chart".to_owned()),
            ];
        };
        let is_hopeless = failure.is_some_and(Continuation::is_hopeless);
        let reason = reason(input, at, is_hopeless);
        let mut blocks = vec![Verdict::Rejected.block(format!(": {reason}"))];
        blocks.extend((input.len() > 0 && !is_hopeless).then(|| Block::Verbatim(self.marked(at))));
        let expected = failure
            .filter(|_| !is_hopeless)
            .map(|failure| format!("expected: {}", self.expected(failure)));
        let later = self
            .unknown_token()
            .filter(|&unknown| unknown != at)
            .map(|unknown| format!("also, {}", self::reason(input, unknown, false)));
        let hint = self.hint().map(|hint| format!("hint: {hint}"));
        blocks.extend([expected, later, hint].into_iter().flatten().map(Block::Line));
        blocks
    }

    /// The input, with carets under the token at `at`.
    fn marked(&self, at: usize) -> String {
        let input = self.input;
        let (from, to) = (at.saturating_sub(CONTEXT), input.len().min(at + CONTEXT));
        let gap = if input.by_characters || at == from { "" } else { " " };
        let before =
            format!("  {}{}{gap}", if from > 0 { "…" } else { "" }, input.written(from..at));
        let carets = if at < to { input.token(at).width().clamp(1, 60) } else { 1 };
        let line =
            format!("{before}{}{}", input.written(at..to), if to < input.len() { "…" } else { "" });
        format!("{}\n{}{}", line.trim_end(), " ".repeat(before.width()), "^".repeat(carets))
    }

    fn expected(&self, failure: &Continuation) -> String {
        let names = failure
            .expected
            .iter()
            .map(|&terminal| format!("`{}`", self.engine.terminal_name(terminal)));
        let text = alternatives(
            failure.can_end.then(|| "the end of the input".to_owned()).into_iter().chain(names),
        );
        if text.is_empty() { "nothing".to_owned() } else { text }
    }

    pub(super) fn unknown_token(&self) -> Option<usize> {
        self.input.first_unknown()
    }

    pub(super) fn hint(&self) -> Option<String> {
        hint(self.engine, self.input).filter(|_| self.answer.verdict == Verdict::Rejected)
    }
}

/// Why no sentence has the input's first `at` tokens and what comes next.
pub fn reason(input: &Input, at: usize, is_hopeless: bool) -> String {
    let token = || format!("token {}, `{}`,", at + 1, shortened(input.token(at)));
    match at {
        _ if is_hopeless => "the language is empty".to_owned(),
        _ if input.first_unknown() == Some(at) => format!("{} is not in the grammar", token()),
        0 if input.len() == 0 => "the empty input is not a sentence".to_owned(),
        _ if at == input.len() => {
            format!("the input ends too early, after {}", counted(at, "token"))
        }
        0 => format!("{} begins no sentence", token()),
        _ => format!("{} cannot come here", token()),
    }
}
