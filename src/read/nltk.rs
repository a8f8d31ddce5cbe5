//! NLTK's notation for context-free grammars, with or without probabilities.

use pest::iterators::Pair;

use super::Reading;
use super::drafts::{Draft, UNDEFINED};
use super::syntax::{Directive, Origin, Word, without_ends};
use super::weights::foreign_weight;
use crate::base::diagnostic::{Report, Span};
use crate::grammar::Grammar;

#[derive(pest_derive::Parser)]
#[grammar = "read/common.pest"]
#[grammar = "read/nltk.pest"]
struct Syntax;

const EXAMPLE: &str =
    "a rule looks like `NP -> Det N | 'John'` or `NP -> Det N [0.7] | 'John' [0.3]`";

pub fn read(reading: &mut Reading<'_, '_>) -> Option<Grammar> {
    let (mut drafts, mut start, mut unweighted) = (Vec::new(), None, Vec::new());
    reading.continued_lines::<Syntax, _>(
        0,
        (Rule::line, EXAMPLE),
        |line, _| line.ends_with('\\'),
        |pairs, origin, report| {
            if let Some(category) =
                pairs.clone().flatten().find(|p| p.as_rule() == Rule::with_features)
            {
                let message = "this is a feature structure, which tarec cannot express";
                report
                    .error(origin.span(&category), message)
                    .hint("spell the features out as categories, such as NP_sg");
                return;
            }
            for pair in pairs {
                match pair.as_rule() {
                    Rule::rule => rule(pair, origin, &mut drafts, &mut unweighted, report),
                    Rule::directive => match Directive::new(pair, origin) {
                        directive if directive.name.text == "start" => {
                            directive.set(&mut start, &[], report)
                        }
                        directive => directive.reject("only `%start`", report),
                    },
                    _ => {}
                }
            }
        },
    );
    if let Some(&span) = unweighted.first().filter(|_| unweighted.len() < drafts.len()) {
        let hint = "in a PCFG, each alternative ends with one, such as [0.5]";
        reading
            .report
            .error(span, "this alternative has no probability, but others have")
            .hint(hint);
    }
    // NLTK starts from the first rule, even where there is an S.
    let undefined = format!("{UNDEFINED}; a terminal needs quotes, as in 'a'");
    reading.assemble_with_hint(drafts, start, &[], &undefined)
}

fn rule<'t>(
    pair: Pair<'t, Rule>,
    origin: Origin,
    drafts: &mut Vec<Draft<'t>>,
    unweighted: &mut Vec<Span>,
    report: &mut Report,
) {
    let mut parts = pair.into_inner();
    let head = origin.word(&parts.next().expect("a rule has a head"));
    for alternative in parts.filter(|part| part.as_rule() == Rule::alternative) {
        let span = origin.span(&alternative);
        let (draft, mut probability) = (drafts.push_mut(Draft::new(head.clone(), span)), None);
        for part in alternative.into_inner() {
            let word = origin.word(&part);
            match part.as_rule() {
                Rule::terminal => {
                    draft.add_terminal(Word { text: without_ends(part.as_str()).into(), ..word })
                }
                Rule::weight => probability = Some(foreign_weight(&word, report)),
                _ if word.text == "ε" => {}
                _ => draft.add_nonterminal(word),
            }
        }
        draft.rule.weight = probability.unwrap_or(1.0);
        unweighted.extend(probability.is_none().then_some(span));
    }
}
