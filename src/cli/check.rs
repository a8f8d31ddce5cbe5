//! `tarec check`.

use anyhow::Result;
use serde_json::{Map, Value, json};

use super::Status;
use super::arguments::CheckArguments;
use super::output::Output;
use crate::automaton::Automaton;
use crate::base::limits::{Limit, Meter};
use crate::base::text::counted;
use crate::compile::{Strategy, compile};
use crate::engine::{Engine, Shortest};
use crate::grammar::Grammar;
use crate::grammar::properties::{AsTig, Properties};

const MOST_WARNINGS: usize = 1_000;

/// Each property by its JSON name, with its value there and in the text.
#[derive(Default)]
struct Facts(Vec<(&'static str, Value, String)>);

pub fn check(arguments: &CheckArguments, output: &Output) -> Result<Status> {
    let source = &arguments.grammar;
    let (mut loaded, meter, mut facts) =
        (source.read()?, source.limits(None).meter(), Facts::default());
    let linted = loaded.content.as_ref().and_then(|content| content.grammar()).map(|grammar| {
        let lowered = grammar.lowered(meter)?;
        grammar.lint(&lowered, &mut loaded.report);
        facts.add_properties(grammar, &grammar.properties(&lowered));
        Ok(())
    });
    loaded.report.sort();
    let warnings = loaded.report.findings.len();
    let content = loaded.report_to(output, MOST_WARNINGS)?;
    source.compiled(linted.transpose())?;
    let engine = source.compiled(Engine::new(&content, Strategy::Factored, meter))?;
    if let Some(grammar) = content.grammar() {
        let textbook = compile(grammar, Strategy::Textbook, engine.meter);
        facts.add_automaton(
            "textbook_automaton",
            textbook.as_ref().map(|compiled| &compiled.automaton),
        );
        facts.add_automaton("factored_automaton", Ok(&engine.compiled.automaton));
    } else {
        facts.add("formalism", "thread automaton");
        facts.add("terminals", engine.compiled.automaton.terminals.len());
        facts.add_automaton("automaton", Ok(&engine.compiled.automaton));
    }
    facts.add_shortest(&engine, &engine.meter)?;
    facts.add("warnings", warnings);
    output.write(if arguments.json { facts.json() } else { facts.text() })?;
    Ok(Status::Success)
}

impl Facts {
    fn add<T: Into<Value> + ToString>(&mut self, name: &'static str, value: T) {
        let text = value.to_string();
        self.0.push((name, value.into(), text));
    }

    fn add_flag(&mut self, name: &'static str, value: bool, remark: &str) {
        self.0.push((name, value.into(), format!("{}{remark}", if value { "yes" } else { "no" })));
    }

    fn add_properties(&mut self, grammar: &Grammar, properties: &Properties) {
        self.add("formalism", grammar.formalism_name());
        self.add("start", grammar.start_name());
        self.add("rules", grammar.rules.len());
        self.add("terminals", grammar.terminals.len());
        self.add("rank", properties.rank);
        self.add("fan_out", properties.fan_out);
        self.add_flag("ordered", properties.is_ordered, "");
        self.add_flag("well_nested", properties.is_well_nested, "");
        match &properties.as_tig {
            None => {}
            Some(AsTig::Yes) => self.add_flag("tig", true, ""),
            Some(AsTig::Restricted(place)) => self.add_flag(
                "tig",
                true,
                &format!(", but a TIG would forbid an adjunction {place}"),
            ),
            Some(AsTig::No(reason)) => self.add_flag("tig", false, &format!(": {reason}")),
        }
    }

    fn add_automaton(&mut self, name: &'static str, automaton: Result<&Automaton, &Limit>) {
        let (value, text) = match automaton {
            Ok(automaton) => {
                let (states, transitions) = (automaton.states.len(), automaton.transitions.len());
                (
                    json!({"states": states, "transitions": transitions, "h": automaton.suspension_bound().ok()}),
                    automaton.summary(),
                )
            }
            Err(limit) => (Value::Null, format!("too large: {limit}")),
        };
        self.0.push((name, value, text));
    }

    fn add_shortest(&mut self, engine: &Engine, meter: &Meter) -> Result<(), Limit> {
        let (value, text) = match engine.shortest(meter)? {
            None => (Value::Null, "none, the language is empty".to_owned()),
            Some(Shortest { length, sentence: None }) => {
                (json!({"length": length, "tokens": null}), format!("one of {length} tokens"))
            }
            Some(Shortest { sentence: Some(sentence), .. }) => {
                let tokens: Vec<&str> =
                    sentence.iter().map(|&terminal| engine.terminal_name(terminal)).collect();
                let text = if tokens.is_empty() { "ε".to_owned() } else { tokens.join(" ") };
                (
                    json!({"length": tokens.len(), "tokens": tokens}),
                    format!("{text} ({})", counted(tokens.len(), "token")),
                )
            }
        };
        self.0.push(("shortest_sentence", value, text));
        Ok(())
    }

    fn json(self) -> String {
        let fields: Map<String, Value> =
            self.0.into_iter().map(|(name, value, _)| (name.to_owned(), value)).collect();
        format!("{}\n", Value::Object(fields))
    }

    fn text(self) -> String {
        let label = |name: &str| match name {
            "fan_out" | "well_nested" => name.replace('_', "-"),
            "tig" => "also a TIG".to_owned(),
            _ => name.replace('_', " "),
        };
        self.0.iter().map(|(name, _, text)| format!("{:20}{text}\n", label(name) + ":")).collect()
    }
}
