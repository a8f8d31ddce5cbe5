//! One derivation, read out of the chart thread by thread.

use super::Forest;
use crate::automaton::{Action, Delta, ThreadLabel, TransitionId};
use crate::base::id::{append, ids};
use crate::base::limits::{Limit, Meter};
use crate::chart::{EdgeId, ItemId, LineId};
use crate::compile::Compiled;
use crate::grammar::RuleId;
use crate::grammar::clauses::Role;
use crate::grammar::derivation::{Derivation, Instance, InstanceId};

ids!(ThreadNumber);

/// A transition after which this thread is the active one.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// `NONE` for the initial item and for the step that accepts.
    pub transition: TransitionId,
    pub item: ItemId,
    /// The subthread that a POP or SPOP returns from.
    pub child: ThreadNumber,
}

#[derive(Clone, Debug, Default)]
pub struct Thread {
    pub steps: Vec<Step>,
    /// In an unfinished run, the subthread that has control after the last step.
    pub running: Option<ThreadNumber>,
}

#[derive(Clone, Debug, Default)]
pub struct Threads {
    pub threads: Vec<Thread>,
    /// Thread ε.
    pub root: ThreadNumber,
}

impl Forest<'_> {
    /// The derivation of `goal` that has the edges that `choose` picks.
    pub fn threads(&self, goal: ItemId, choose: &mut dyn FnMut(ItemId) -> EdgeId) -> Threads {
        let mut out = Threads::default();
        out.root = append(&mut out.threads, Thread::default());
        let mut work = vec![(out.root, goal)];
        while let Some((number, last)) = work.pop() {
            self.read_thread(&mut out, number, last, choose, &mut work);
        }
        out
    }

    /// Some run from the initial configuration up to `item`.
    pub fn run_up_to(&self, item: ItemId, meter: &Meter) -> Result<Threads, Limit> {
        let mut out = Threads::default();
        let (mut work, mut running) = (Vec::new(), None);
        // The first item to wait on a line is older than all that run on it, so this ends.
        let parent = |&item: &ItemId| {
            let line = self.chart.item(item).line;
            (line != LineId::ROOT).then(|| self.chart.items_on(line).next()).flatten()
        };
        for last in std::iter::successors(Some(item), parent) {
            out.root = append(&mut out.threads, Thread { steps: Vec::new(), running });
            work.push((out.root, last));
            running = Some(out.root);
        }
        while let Some((number, last)) = work.pop() {
            self.read_thread(&mut out, number, last, &mut |i| self.chart.first_edge(i), &mut work);
            meter.poll(number.0 as usize, 4 * Threads::BYTES_PER_STEP * out.threads.len())?;
        }
        Ok(out)
    }

    /// Walks back from a thread's `last` item to its start, and adds its subthreads to `work`.
    fn read_thread(
        &self,
        out: &mut Threads,
        number: ThreadNumber,
        last: ItemId,
        choose: &mut dyn FnMut(ItemId) -> EdgeId,
        work: &mut Vec<(ThreadNumber, ItemId)>,
    ) {
        let label_of = |item: ItemId| match self.automaton.states[self.chart.item(item).state].delta
        {
            Delta::Child(label) => label,
            _ => unreachable!("a subthread returns only to a state that has its label"),
        };
        let running = out.threads[number].running.map(|child| (label_of(last), child));
        let mut spawn = |item: ItemId| {
            let child = append(&mut out.threads, Thread::default());
            work.push((child, item));
            child
        };
        let mut children: Vec<(ThreadLabel, ThreadNumber)> = running.into_iter().collect();
        for (label, line) in self.chart.subthreads_of(last) {
            if running.is_none_or(|(other, _)| other != label) {
                children.extend(self.chart.items_on(line).next().map(|item| (label, spawn(item))));
            }
        }
        let (mut steps, mut next) = (Vec::new(), Some(last));
        while let Some(item) = next {
            let edge = self.chart.edge(choose(item));
            let child = if let Some(ended) = self.ended(edge) {
                let label = label_of(edge.before);
                children.retain(|&(other, _)| other != label);
                children.push_mut((label, spawn(ended))).1
            } else if let Some(Action::Spop { .. }) = self.action(edge) {
                let label = label_of(edge.before);
                children.iter().find(|child| child.0 == label).expect("it lives on").1
            } else {
                ThreadNumber::NONE
            };
            steps.push(Step { transition: edge.transition, item, child });
            next = edge.before.get();
        }
        steps.reverse();
        out.threads[number].steps = steps;
    }
}

impl Threads {
    /// With the derivation, run and tree that are made from them.
    pub const BYTES_PER_STEP: usize = 80;

    /// The derivation in the user's rules, going by the marks of the transitions.
    pub fn derivation(&self, compiled: &Compiled) -> Derivation {
        let unknown = || Instance { rule: RuleId::NONE, children: Vec::new() };
        let mut instances = vec![unknown()];
        let mut work = vec![(self.root, InstanceId(0), 0, &Role::Within(0))];
        while let Some((number, mut instance, mut place, role)) = work.pop() {
            let steps = &self.threads[number].steps;
            let transitions = &compiled.automaton.transitions;
            let marks = steps
                .iter()
                .filter_map(|step| transitions[step.transition.get()?].mark.get())
                .map(|mark| &compiled.marks[mark]);
            let rule = marks.clone().find_map(|mark| mark.rule);
            if rule.is_none()
                && steps.iter().all(|step| step.child == ThreadNumber::NONE)
                && matches!(role, Role::Attach(_))
            {
                // This thread stands for leaving an optional site empty.
                continue;
            }
            match role {
                Role::Within(offset) => place += offset,
                Role::Attach(sites) => {
                    let child = append(&mut instances, unknown());
                    let sites = sites.iter().map(|site| place + site).collect();
                    instances[instance].children.push((sites, child));
                    (instance, place) = (child, 0);
                }
            }
            instances[instance].rule = rule.unwrap_or(instances[instance].rule);
            let ends = |step: &&Step| {
                let is_pop =
                    |id: TransitionId| matches!(transitions[id].action, Action::Pop { .. });
                step.child != ThreadNumber::NONE && step.transition.get().is_none_or(is_pop)
            };
            let roles = marks.flat_map(|mark| &mark.roles).chain([&Role::Within(0)]);
            let earlier = work.len();
            let children = steps.iter().filter(ends).zip(roles);
            work.extend(children.map(|(step, role)| (step.child, instance, place, role)));
            work[earlier..].reverse();
        }
        for instance in &mut instances {
            instance.children.sort_by_key(|(sites, _)| sites[0]);
        }
        Derivation { instances }
    }
}
