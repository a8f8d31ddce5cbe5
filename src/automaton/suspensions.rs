//! The paper's λ condition, which bounds how often a thread suspends and so makes tabulation end.

use std::collections::VecDeque;

use super::{Action, Automaton, TransitionId};
use crate::base::graph::component_numbers;
use crate::base::grouped::Grouped;
use crate::base::id::Id;

impl Automaton {
    /// The least h for which some λ : N → {0, …, h} rises at each SPUSH and falls at no other
    /// step of a thread. If there is none: a cycle of transitions that starts with a SPUSH.
    pub fn suspension_bound(&self) -> Result<usize, Vec<TransitionId>> {
        let mut steps: Vec<(usize, usize, TransitionId)> =
            TransitionId::all(self.transitions.len())
                .filter_map(|id| {
                    let action = self.transitions[id].action;
                    Some((action.source()?.index(), action.target().index(), id))
                })
                .collect();
        let edges = steps.iter().map(|&(from, to, _)| (from, to as u32));
        let component = component_numbers(self.states.len(), edges);
        steps.sort_by_key(|&(from, ..)| std::cmp::Reverse(component[from]));
        let mut lambda = vec![0; self.states.len()];
        for &(from, to, id) in &steps {
            let rise = usize::from(matches!(self.transitions[id].action, Action::Spush { .. }));
            let (source, target) = (component[from] as usize, component[to] as usize);
            if source == target && rise > 0 {
                return Err(self.cycle_through(id, &steps));
            }
            lambda[target] = usize::max(lambda[target], lambda[source] + rise);
        }
        Ok(lambda.into_iter().max().unwrap_or(0))
    }

    fn cycle_through(
        &self,
        first: TransitionId,
        steps: &[(usize, usize, TransitionId)],
    ) -> Vec<TransitionId> {
        let action = |id: TransitionId| self.transitions[id].action;
        let leaving =
            Grouped::new(self.states.len(), steps.iter().map(|&(from, _, id)| (from, id)));
        let mut previous = vec![TransitionId::NONE; self.transitions.len()];
        let mut seen = vec![false; self.states.len()];
        let (mut work, mut last) = (VecDeque::new(), first);
        while action(first).source() != Some(action(last).target()) {
            let state = action(last).target();
            if !std::mem::replace(&mut seen[state], true) {
                for &next in leaving.of(state.index()) {
                    previous[next] = last;
                    work.push_back(next);
                }
            }
            last = work.pop_front().expect("the transition lies on a cycle");
        }
        let mut cycle: Vec<_> =
            std::iter::successors(Some(last), |&id| previous[id].get()).collect();
        cycle.reverse();
        cycle
    }
}
