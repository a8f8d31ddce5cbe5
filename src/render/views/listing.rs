//! An automaton as the sources list it, which is also the `.ta` format.

use std::fmt::Write;

use super::phrases::summary;
use crate::ask::checkup::Size;
use crate::automaton::{Action, Automaton, Delta, FORMAT, StateId, Transition, Trigger};
use crate::base::grouped::Grouped;
use crate::base::id::Id;
use crate::base::names::Names;
use crate::base::text::quoted_if_needed;
use crate::base::text::{plain, quoted};
use crate::render::document::{Align, Block, Cell, Table};

pub struct Listing<'a> {
    automaton: &'a Automaton,
    states: Vec<String>,
    triggers: Vec<String>,
    /// Whether κ is the identity, which goes without saying.
    is_expanded: bool,
}

fn word(name: &str) -> String {
    let like_a_weight =
        name.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let is_unclear = like_a_weight || name.ends_with([':', '-']) || name.starts_with("unless");
    if is_unclear { quoted(name) } else { quoted_if_needed(name, "[]()=#;\"") }
}

impl<'a> Listing<'a> {
    /// A file needs distinct names, and quotes around odd ones; a table shows them as they are.
    pub fn new(automaton: &'a Automaton, is_expanded: bool, for_file: bool) -> Self {
        let mut distinct = Names::<StateId>::default();
        let name = |state: StateId| {
            let name = automaton.state_name(state);
            let id = distinct.fresh(&plain(&name));
            let suffix = &distinct.name(id)[plain(&name).len()..];
            if for_file { word(distinct.name(id)) } else { name.into_owned() + suffix }
        };
        let states: Vec<String> = StateId::all(automaton.states.len()).map(name).collect();
        let triggers = match is_expanded {
            true => states.clone(),
            false => automaton
                .triggers
                .iter()
                .map(|name| if for_file { word(name) } else { name.clone() })
                .collect(),
        };
        Self { automaton, states, triggers, is_expanded }
    }

    fn delta(&self, state: StateId) -> Option<String> {
        match self.automaton.states[state].delta {
            Delta::Undefined => None,
            Delta::Parent => Some("⊥".to_owned()),
            Delta::Child(label) => Some(label.0.to_string()),
        }
    }

    /// Each state that has them, with κ and δ.
    fn functions(&self) -> impl Iterator<Item = (&str, Option<&str>, Option<String>)> {
        let all = StateId::all(self.states.len()).map(|state| {
            let kappa = self.automaton.states[state].kappa.filter(|_| !self.is_expanded);
            (&*self.states[state], kappa.map(|trigger| &*self.triggers[trigger]), self.delta(state))
        });
        all.filter(|(_, kappa, delta)| kappa.is_some() || delta.is_some())
    }

    fn transition(&self, transition: &Transition) -> String {
        let state = |id: StateId| &self.states[id];
        let trigger = |id: Trigger| &self.triggers[id];
        let text = match transition.action {
            Action::Swap { from, scan, to, guarded } => {
                let scan = scan
                    .map(|terminal| format!("-{}", word(self.automaton.terminals.name(terminal))));
                let guard =
                    self.delta(from).filter(|_| guarded).map(|label| format!(" unless {label}"));
                format!(
                    "{} {}→ {}{}",
                    state(from),
                    scan.unwrap_or_default(),
                    state(to),
                    guard.unwrap_or_default()
                )
            }
            Action::Push { trigger: b, to } => format!("{0} → [{0}]{1}", trigger(b), state(to)),
            Action::Pop { parent, child, to } => {
                format!("[{}]{} → {}", state(parent), state(child), state(to))
            }
            Action::Spush { trigger: b, child, to } => {
                format!("{0}[{1}] → [{0}]{2}", trigger(b), state(child), state(to))
            }
            Action::Spop { parent, trigger: c, to } => {
                format!("[{1}]{0} → {2}[{0}]", trigger(c), state(parent), state(to))
            }
        };
        if transition.weight == 1.0 { text } else { format!("{text}  [{:?}]", transition.weight) }
    }

    fn groups(&self) -> Vec<(&str, Vec<String>)> {
        let transitions = &self.automaton.transitions;
        let keyed = transitions
            .iter()
            .enumerate()
            .map(|(number, transition)| (transition.group.index(), number));
        let grouped = Grouped::new(self.automaton.groups.len(), keyed);
        let filled = self
            .automaton
            .groups
            .iter()
            .zip(grouped.groups())
            .filter(|(_, members)| !members.is_empty());
        filled
            .map(|(title, members)| {
                (title, members.iter().map(|&n| self.transition(&transitions[n])).collect())
            })
            .collect()
    }

    pub fn file(&self) -> String {
        let automaton = self.automaton;
        let mut out = format!("# {}\n%ta {FORMAT}\n", summary(&Size::of(self.automaton)));
        let setting = |state: StateId| &self.states[state];
        _ = writeln!(
            out,
            "%initial {}\n%final {}",
            setting(automaton.initial),
            setting(automaton.last)
        );
        let terminals: Vec<String> = automaton.terminals.iter().map(word).collect();
        terminals.chunks(16).for_each(|line| _ = writeln!(out, "%terminals {}", line.join(" ")));
        out += if self.is_expanded { "\n# κ is the identity.\n" } else { "\n" };
        let kappa = |state: &str, value: Option<&str>| {
            value.map(|value| format!("κ({state}) = {value}")).unwrap_or_default()
        };
        let width = self
            .functions()
            .map(|(state, value, _)| kappa(state, value).chars().count())
            .max()
            .unwrap_or(0)
            .min(40);
        for (state, value, delta) in self.functions() {
            let delta = delta.map(|value| format!("δ({state}) = {value}")).unwrap_or_default();
            let gap = if width == 0 { "" } else { "  " };
            _ = writeln!(
                out,
                "{}",
                format!("{:width$}{gap}{delta}", kappa(state, value)).trim_end()
            );
        }
        for (title, transitions) in self.groups() {
            out += &if title.is_empty() { "\n".to_owned() } else { format!("\n{title}:\n") };
            transitions.iter().for_each(|transition| _ = writeln!(out, "  {transition}"));
        }
        out
    }

    pub fn blocks(&self) -> Vec<Block> {
        let (initial, last) =
            (&self.states[self.automaton.initial], &self.states[self.automaton.last]);
        let left =
            |titles: &[&'static str]| titles.iter().map(|&title| (title, Align::Left)).collect();
        let functions = self.functions().map(|(state, kappa, delta)| {
            let kappa = kappa.unwrap_or(if self.is_expanded { state } else { "" });
            [state.to_owned(), kappa.to_owned(), delta.unwrap_or_default()].map(Cell::Text).to_vec()
        });
        let mut transitions = Vec::new();
        for (title, members) in self.groups() {
            let titles = std::iter::once(title).chain(std::iter::repeat(""));
            transitions.extend(
                titles.zip(members).map(|(title, text)| vec![title.to_owned().into(), text.into()]),
            );
        }
        vec![
            Block::Line(format!(
                "{}. The initial state is {initial} and the final state is {last}.",
                summary(&Size::of(self.automaton))
            )),
            Block::Table(Table {
                columns: left(&["state", "κ", "δ"]), rows: functions.collect()
            }),
            Block::Table(Table { columns: left(&["step", "transition"]), rows: transitions }),
        ]
    }
}
