//! What an automaton file may leave unsaid, and the checks that need all of it.

use rustc_hash::FxHashMap;

use super::Builder;
use crate::automaton::{Action, Automaton, Delta, StateId, ThreadLabel, Trigger};
use crate::base::diagnostic::{Report, Span};
use crate::base::id::Id;

impl Builder {
    pub fn finish(mut self, report: &mut Report) -> Option<Automaton> {
        self.automaton.state_names =
            self.states.iter().map(|name| name.replace('\n', "+")).collect();
        self.complete_delta(report);
        self.complete_kappa(report);
        self.automaton.triggers = self.triggers.iter().map(str::to_owned).collect();
        if let Err(cycle) = self.automaton.suspension_bound() {
            let finding = report.error(
                self.spans[cycle[0]],
                "a thread can be resumed without end, so tabulation may not end",
            );
            cycle[1..]
                .iter()
                .take(8)
                .for_each(|&id| _ = finding.related(self.spans[id], "and this leads back to it"));
            finding.hint(
                "λ must rise at each SPUSH and never fall along a \
                thread; use new states after each resumption",
            );
        }
        let mut entered = vec![false; self.states.len()];
        entered[self.automaton.initial] = true;
        self.automaton
            .transitions
            .iter()
            .for_each(|transition| entered[transition.action.target()] = true);
        for state in StateId::all(entered.len()).filter(|&state| !entered[state]) {
            let message = format!("no transition leads to `{}`", self.states.name(state));
            report
                .warn(Some(self.state_spans[state]).filter(|span| span.end > 0), message)
                .hint("is it misspelled?");
        }
        Some(self.automaton)
    }

    /// δ is ⊥ for a state that returns to its parent and 1 for one that waits, unless the file says.
    fn complete_delta(&mut self, report: &mut Report) {
        let automaton = &mut self.automaton;
        let one = Delta::Child(ThreadLabel(1));
        let mut needs = self.guards.clone();
        for (transition, &span) in automaton.transitions.iter().zip(&self.spans) {
            if let Action::Pop { parent, .. } | Action::Spop { parent, .. } = transition.action {
                needs.push((parent, one, span));
            }
            if let Action::Pop { child, .. } | Action::Spush { child, .. } = transition.action {
                needs.push((child, Delta::Parent, span));
            }
        }
        needs.push((automaton.initial, one, self.state_spans[automaton.initial]));
        for (number, (state, need, span)) in needs.into_iter().enumerate() {
            let delta = &mut automaton.states[state].delta;
            let name = self.states.name(state);
            match (*delta, need) {
                (_, Delta::Parent) | (Delta::Child(_), _)
                    if number < self.guards.len() && (*delta != need || need == Delta::Parent) =>
                {
                    report
                        .error(span, format!("the guard is not the subthread δ({name})"))
                        .hint("`unless` names the label that δ gives the left side");
                }
                (Delta::Undefined, _) => *delta = need,
                (Delta::Parent, Delta::Child(_)) | (Delta::Child(_), Delta::Parent)
                    if !report.is_full() =>
                {
                    let message =
                        format!("`{name}` both waits for a subthread and returns to its parent");
                    report.error(span, message).hint(format!(
                        "δ({name}) is a label or ⊥, not both; let a SWAP choose between two states"
                    ));
                }
                _ => {}
            }
        }
        if automaton.states[automaton.last].delta == Delta::Undefined {
            automaton.states[automaton.last].delta = Delta::Parent;
        }
    }

    /// κ is the state's own name, as on the slides, unless the file says.
    fn complete_kappa(&mut self, report: &mut Report) {
        let used = |action: Action| match action {
            Action::Push { trigger, .. } | Action::Spush { trigger, .. } => Some((trigger, false)),
            Action::Spop { trigger, .. } => Some((trigger, true)),
            _ => None,
        };
        let transitions = self.automaton.transitions.iter().zip(&self.spans);
        let mut unborne: FxHashMap<(Trigger, bool), Span> = transitions
            .rev()
            .filter_map(|(transition, &span)| Some((used(transition.action)?, span)))
            .collect();
        for (state, name) in self.automaton.states.iter_mut().zip(self.states.iter()) {
            state.kappa = state.kappa.or(match state.delta {
                Delta::Undefined => None,
                Delta::Child(_) => Some(self.triggers.intern(name)),
                Delta::Parent => {
                    self.triggers.find(name).filter(|&own| unborne.contains_key(&(own, true)))
                }
            });
        }
        for state in self.automaton.states.iter().filter(|state| state.delta != Delta::Undefined) {
            state.kappa.map(|trigger| unborne.remove(&(trigger, state.delta == Delta::Parent)));
        }
        for ((trigger, returns), span) in unborne {
            let (name, delta) =
                (self.triggers.name(trigger), if returns { "⊥" } else { "a label" });
            let hint = format!("it needs a state whose κ is `{name}` and whose δ is {delta}");
            report
                .warn(span, format!("no state has the trigger `{name}`, so this never applies"))
                .hint(hint);
        }
    }
}
