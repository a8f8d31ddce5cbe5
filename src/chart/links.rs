//! What depends on what in an automaton, for the filters that look at the input.
//!
//! States, triggers and terminals are all *nodes* here. A trigger stands for the segments that it
//! begins, so a link reads like a context-free rule `head → via to`.

use super::shapes::{Control, Shape};
use crate::automaton::{Action, Automaton, StateId, Trigger};
use crate::base::grouped::Grouped;
use crate::base::id::Id;
use crate::grammar::Terminal;

/// As `via`: nothing lies between.
pub const DIRECT: u32 = u32::MAX;
/// As `via`: the thread is suspended in between, so `to` belongs to its next segment.
pub const LATER: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub head: u32,
    pub via: u32,
    pub to: u32,
}

pub struct Links {
    pub first_trigger: u32,
    pub first_terminal: u32,
    pub nodes: usize,
    /// The links that have a node as `via` or as `to`.
    pub uses: Grouped<Link>,
    /// The states in which a thread can end.
    pub ends: Vec<u32>,
}

impl Links {
    /// `actions` are the automaton's own and those that start and accept.
    pub fn new(
        automaton: &Automaton,
        shapes: &[Shape],
        actions: impl Iterator<Item = Action>,
    ) -> Self {
        let first_trigger = shapes.len() as u32;
        let first_terminal = first_trigger + automaton.triggers.len() as u32 + 1;
        let nodes = first_terminal as usize + automaton.terminals.len();
        let mut links = Vec::with_capacity(automaton.transitions.len() * 5 / 4);
        for action in actions {
            let mut link = |head, via| links.push(Link { head, via, to: action.target().0 });
            match action {
                Action::Swap { from, scan, .. } => {
                    link(from.0, scan.map_or(DIRECT, |terminal| first_terminal + terminal.0));
                }
                Action::Push { trigger, .. } => link(first_trigger + trigger.0, DIRECT),
                Action::Spush { trigger, child, .. } => {
                    link(first_trigger + trigger.0, DIRECT);
                    link(child.0, LATER);
                }
                Action::Pop { parent, .. } | Action::Spop { parent, .. } => {
                    if let Control::Waits(_, trigger) = shapes[parent].control {
                        link(parent.0, first_trigger + trigger.0);
                    }
                }
            }
        }
        let by_via = links.iter().filter(|link| link.via < LATER).map(|&l| (l.via as usize, l));
        let uses = Grouped::new(nodes, links.iter().map(|&l| (l.to as usize, l)).chain(by_via));
        let ends = (0..first_trigger).filter(|&state| shapes[state as usize].can_end).collect();
        Self { first_trigger, first_terminal, nodes, uses, ends }
    }

    pub fn of_trigger(&self, trigger: Trigger) -> usize {
        self.first_trigger as usize + trigger.index()
    }

    pub fn of_terminal(&self, terminal: Terminal) -> usize {
        self.first_terminal as usize + terminal.index()
    }

    /// Gives `value` to the nodes in `work`, and to each head that has none once both ends of one
    /// of its links have one. `across` lets values cross suspensions.
    pub fn spread(&self, values: &mut [u32], work: &mut Vec<u32>, value: u32, across: bool) {
        work.iter().for_each(|&node| values[node as usize] = value);
        // As a queue and with one branch for each link, since this runs for every input.
        let mut done = 0;
        while let Some(&node) = work.get(done) {
            done += 1;
            for &Link { head, via, to } in self.uses.of(node as usize) {
                let between = if via < LATER { via } else { to };
                let is_ready = (values[between as usize] != 0) & (values[to as usize] != 0);
                if is_ready & (across | (via != LATER)) & (values[head as usize] == 0) {
                    values[head as usize] = value;
                    work.push(head);
                }
            }
        }
        work.clear();
    }

    /// Not zero for the nodes from which a thread can end if it may scan `terminals`.
    pub fn finishing(&self, terminals: std::ops::Range<u32>) -> Vec<u32> {
        let mut values = vec![0; self.nodes];
        let mut work = self.ends.iter().copied().chain(terminals).collect();
        self.spread(&mut values, &mut work, u32::MAX, true);
        values
    }

    /// For each node, whether its segment can end without a scan.
    pub fn nullable(&self, suspending: impl Iterator<Item = StateId>) -> Vec<bool> {
        let mut values = vec![0; self.nodes];
        let mut work = self.ends.iter().copied().chain(suspending.map(|state| state.0)).collect();
        self.spread(&mut values, &mut work, 1, false);
        values.into_iter().map(|value| value != 0).collect()
    }
}
