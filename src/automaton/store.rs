//! A configuration ⟨l, p, S⟩ and the five steps between configurations, as the paper defines them.

use super::{Action, Automaton, Delta, StateId, ThreadLabel, Trigger};
use crate::base::id::{append, ids};
use crate::grammar::Terminal;

ids!(ThreadId);

#[derive(Clone, Debug)]
pub struct Thread {
    pub state: StateId,
    pub parent: Option<ThreadId>,
    /// The last label of the thread's path.
    pub label: ThreadLabel,
    /// The length of the thread's path.
    pub depth: usize,
    /// The live subthreads, by label.
    pub children: Vec<ThreadId>,
}

#[derive(Clone, Debug)]
pub struct Configuration {
    pub position: usize,
    pub active: ThreadId,
    /// Every thread that was ever started. The live ones are those that thread 0, ε, leads to.
    pub threads: Vec<Thread>,
    pub live: usize,
}

impl Configuration {
    pub fn initial(automaton: &Automaton) -> Self {
        let (state, label) = (automaton.initial, ThreadLabel(0));
        let root = Thread { state, parent: None, label, depth: 0, children: Vec::new() };
        Self { position: 0, active: ThreadId(0), threads: vec![root], live: 1 }
    }

    /// Whether the store is {ε:S, δ(S):F} with the second thread active.
    pub fn has_final_store(&self, automaton: &Automaton) -> bool {
        let (root, active) = (&self.threads[0], &self.threads[self.active]);
        self.live == 2
            && active.depth == 1
            && (root.state, active.state) == (automaton.initial, automaton.last)
            && automaton.states[root.state].delta == Delta::Child(active.label)
    }

    /// Takes one step, or returns `None` and changes nothing if `action` does not apply.
    /// `can_scan` tells whether the input has a terminal at a position.
    pub fn step(
        &mut self,
        automaton: &Automaton,
        action: Action,
        can_scan: impl Fn(usize, Terminal) -> bool,
    ) -> Option<()> {
        let require = |condition: bool| condition.then_some(());
        let Thread { state, parent, depth, .. } = self.threads[self.active];
        let (kappa, delta) = (automaton.states[state].kappa, automaton.states[state].delta);
        let subthread = self.subthread(delta);
        let returns_to = |wanted: StateId| {
            parent.filter(|&parent| delta == Delta::Parent && self.threads[parent].state == wanted)
        };
        let triggers = |trigger: Trigger| require(kappa == Some(trigger));
        match action {
            Action::Swap { from, scan, guarded, .. } => {
                require(state == from && !(guarded && subthread.is_some()))?;
                require(scan.is_none_or(|terminal| can_scan(self.position, terminal)))?;
                self.position += usize::from(scan.is_some());
            }
            Action::Push { trigger, .. } => {
                triggers(trigger).and(require(subthread.is_none()))?;
                let Delta::Child(label) = delta else { return None };
                let siblings = &self.threads[self.active].children;
                let at = siblings.partition_point(|&other| self.threads[other].label < label);
                let parent = Some(self.active);
                let thread = Thread { state, parent, label, depth: depth + 1, children: vec![] };
                let child = append(&mut self.threads, thread);
                self.threads[self.active].children.insert(at, child);
                (self.active, self.live) = (child, self.live + 1);
            }
            Action::Pop { parent, child, .. } => {
                require(state == child && self.threads[self.active].children.is_empty())?;
                let (ended, parent) = (self.active, returns_to(parent)?);
                self.threads[parent].children.retain(|&other| other != ended);
                (self.active, self.live) = (parent, self.live - 1);
            }
            Action::Spush { trigger, child, .. } => {
                triggers(trigger)?;
                self.active = subthread.filter(|&found| self.threads[found].state == child)?;
            }
            Action::Spop { parent, trigger, .. } => {
                triggers(trigger)?;
                self.active = returns_to(parent)?;
            }
        }
        self.threads[self.active].state = action.target();
        Some(())
    }

    /// The live subthread of the active thread that `delta` names.
    pub fn subthread(&self, delta: Delta) -> Option<ThreadId> {
        let mut children = self.threads[self.active].children.iter().copied();
        children.find(|&child| delta == Delta::Child(self.threads[child].label))
    }
}
