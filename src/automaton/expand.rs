//! The expanded form of the slides, in which every state is its own trigger.

use super::{Action, Automaton, Delta, StateId, Trigger};
use crate::base::grouped::Grouped;
use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};

impl Automaton {
    /// The automaton with the same runs whose κ is the identity.
    pub fn expanded(&self, meter: Meter) -> Result<Automaton, Limit> {
        let states = StateId::all(self.states.len());
        let key = |trigger: Trigger, up: bool| 2 * trigger.index() + usize::from(up);
        let keyed = states.clone().filter_map(|id| {
            let state = self.states[id];
            let key = key(state.kappa?, state.delta == Delta::Parent);
            (state.delta != Delta::Undefined).then_some((key, Trigger(id.0)))
        });
        let bearers = Grouped::new(2 * self.triggers.len(), keyed);
        let mut out = Automaton { transitions: Vec::new(), ..self.clone() };
        out.triggers = states.clone().map(|id| self.state_name(id).into_owned()).collect();
        states.for_each(|id| out.states[id].kappa = Some(Trigger(id.0)));
        for &transition in &self.transitions {
            let mut copy = transition;
            let key = match transition.action {
                Action::Push { trigger, .. } | Action::Spush { trigger, .. } => key(trigger, false),
                Action::Spop { trigger, .. } => key(trigger, true),
                Action::Swap { .. } | Action::Pop { .. } => {
                    out.transitions.push(copy);
                    continue;
                }
            };
            for &bearer in bearers.of(key) {
                if let Action::Push { trigger, .. }
                | Action::Spush { trigger, .. }
                | Action::Spop { trigger, .. } = &mut copy.action
                {
                    *trigger = bearer;
                }
                out.transitions.push(copy);
            }
            meter.check(out.bytes())?;
        }
        Ok(out)
    }
}
