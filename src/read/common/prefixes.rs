//! What stands before a rule: `β:`, `(1)`, `1.`, `0.5` or `[0.5]`. Whether a number there counts
//! the rules or weighs them takes the whole file to tell.

use std::ops::Range;

use super::slips;
use super::syntax::Word;
use super::weights::{is_fractional, is_numeral, number};
use crate::base::diagnostic::Report;
use crate::grammar::Rule;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// `1.` and `1)` are always names.
    Ordinal,
    /// `1:` and `(1)` are names, unless one of their kind is a probability.
    Name,
    /// `1` and `[1]` are weights, unless they count the rules.
    Number,
}

struct Prefix<'t> {
    /// Without its punctuation.
    word: Word<'t>,
    style: Style,
    /// The rules that it stands before: several, where they are alternatives.
    rules: Range<usize>,
}

#[derive(Default)]
pub struct Prefixes<'t>(Vec<Prefix<'t>>);

impl<'t> Prefixes<'t> {
    /// Adds a `prefix` of `prefixes.pest`.
    pub fn add(&mut self, word: &Word<'t>, rules: Range<usize>) {
        let style = match &*word.text {
            text if text.starts_with('(') => Style::Name,
            text if text.ends_with([')', '.']) => Style::Ordinal,
            _ => Style::Number,
        };
        let text = word.text.trim_start_matches(['(', '[']).trim_end_matches([')', ']', '.']);
        let word = Word { text: text.trim().to_owned().into(), span: word.span };
        self.0.push(Prefix { word, style, rules });
    }

    /// Adds what stands before a colon. Its rules have it as their name already.
    pub fn add_name(&mut self, word: &Word<'t>, rules: Range<usize>) {
        if is_numeral(&word.text) {
            self.0.push(Prefix { word: word.clone(), style: Style::Name, rules });
        }
    }

    fn texts(&self, style: Style) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |prefix| prefix.style == style).map(|prefix| &*prefix.word.text)
    }

    /// Whether the bare numbers are 1, 2, 3 and so on.
    fn numbers_count_up(&self) -> bool {
        let mut numbers = self.texts(Style::Number).zip(1_usize..);
        self.texts(Style::Number).nth(1).is_some()
            && numbers.all(|(text, place)| text.parse() == Ok(place))
    }

    /// The styles in which this file writes weights, given the weights that its `rules` have so far.
    fn styles_of_weights(&self, rules: &[&mut Rule]) -> Vec<Style> {
        let is_weighted = rules.iter().any(|rule| rule.weight != 1.0);
        let is_probability = |text: &str| number(text).is_some_and(|n| 0.0 < n && n < 1.0);
        let has_fractions = self.texts(Style::Number).any(is_fractional);
        let mut styles = Vec::new();
        if has_fractions || !is_weighted && !self.numbers_count_up() {
            styles.push(Style::Number);
        }
        if !is_weighted && !has_fractions && self.texts(Style::Name).any(is_probability) {
            styles.push(Style::Name);
        }
        styles
    }

    /// Gives `rules` their names and weights, and returns the numbers of those that got a weight.
    pub fn settle(
        self,
        mut rules: Vec<&mut Rule>,
        read_weight: fn(&Word<'_>, &mut Report) -> f64,
        report: &mut Report,
    ) -> Vec<usize> {
        let styles_of_weights = self.styles_of_weights(&rules);
        let mut weighted = Vec::new();
        for Prefix { word, style, rules: range } in self.0 {
            let rules = &mut rules[range.clone()];
            if !styles_of_weights.contains(&style)
                || number(&word.text).is_none() && style == Style::Name
            {
                slips::of_rule_name(&word, report);
                for rule in rules {
                    rule.name.get_or_insert_with(|| (*word.text).into());
                }
                continue;
            }
            if rules.iter().any(|rule| rule.weight != 1.0) {
                report.error(word.span, "the rule has two weights").hint("remove one of the two");
            }
            let weight = read_weight(&word, report);
            for rule in rules {
                rule.name.take_if(|name| style == Style::Name && **name == *word.text);
                rule.weight = weight;
            }
            weighted.extend(range);
        }
        weighted
    }
}
