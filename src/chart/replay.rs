//! The chart that has the items of one run and no others.

use super::shapes::Control;
use super::subthreads::Subthreads;
use super::tables::Tables;
use super::{Chart, Edge, Item, ItemId, LineId};
use crate::automaton::{Action, Automaton, ThreadLabel, TransitionId};
use crate::base::id::append;

/// A live thread: its latest item, and its suspended subthreads as places in a list of threads.
struct Thread {
    item: ItemId,
    children: Vec<(ThreadLabel, usize)>,
}

impl Chart {
    /// `run` must be one that `automaton` can take from its initial configuration.
    pub fn of_run(automaton: &Automaton, tables: &Tables, run: &[TransitionId]) -> Self {
        let mut chart = Self { recording: true, ..Self::default() };
        chart.begin_position();
        let (line, _) = chart.lines.extend(LineId::NONE, tables.root, 0);
        let item = Item { state: automaton.initial, line, subthreads: Subthreads::NONE };
        let edge =
            Edge { transition: TransitionId::NONE, before: ItemId::NONE, other: ItemId::NONE };
        let mut threads = vec![Thread { item: chart.record(item, edge), children: Vec::new() }];
        let (mut active, mut ancestors) = (0, Vec::new());
        for &transition in run {
            let (action, latest) = (automaton.transitions[transition].action, threads[active].item);
            let handing = chart.items[latest];
            let (label, _) = chart.waits_for(tables, handing);
            match action {
                Action::Swap { scan: None, .. } => {}
                Action::Swap { .. } => chart.begin_position(),
                Action::Push { .. } => {
                    let child = threads.len();
                    threads[active].children.retain(|&(other, _)| other != label);
                    threads[active].children.push((label, child));
                    threads.push(Thread { item: ItemId::NONE, children: Vec::new() });
                    ancestors.push(std::mem::replace(&mut active, child));
                }
                Action::Spush { .. } => {
                    let child = threads[active].children.iter().find(|child| child.0 == label);
                    ancestors.push(std::mem::replace(&mut active, child.expect("it lives").1));
                }
                Action::Pop { .. } | Action::Spop { .. } => {
                    active = ancestors.pop().expect("only a subthread returns");
                }
            }
            let before = threads[active].item;
            let item = chart.conclusion(tables, action, before, handing);
            let other = if matches!(action, Action::Swap { .. }) { ItemId::NONE } else { latest };
            threads[active].item = chart.record(item, Edge { transition, before, other });
        }
        chart
    }

    /// The subthread that `item` waits for, and the line that it is suspended on, if any.
    fn waits_for(&self, tables: &Tables, item: Item) -> (ThreadLabel, LineId) {
        match tables.shapes[item.state].control {
            Control::Waits(label, _) => (label, self.subthreads.line(item.subthreads, label)),
            _ => (ThreadLabel::NONE, LineId::NONE),
        }
    }

    /// What `action` makes of the item `before`, when the active thread is at `handing`.
    fn conclusion(
        &mut self,
        tables: &Tables,
        action: Action,
        before: ItemId,
        handing: Item,
    ) -> Item {
        let (state, position) = (action.target(), self.positions.len() as u32 - 1);
        let fresh = Item { state, line: LineId::NONE, subthreads: Subthreads::NONE };
        let own = before.get().map_or(fresh, |before| self.items[before]);
        let left_on = match action {
            Action::Swap { .. } => return Item { state, ..own },
            Action::Push { trigger, .. } | Action::Spush { trigger, .. } => {
                let (_, earlier) = self.waits_for(tables, handing);
                return Item {
                    state,
                    line: self.lines.extend(earlier, trigger, position).0,
                    ..own
                };
            }
            Action::Spop { trigger, .. } => self.lines.extend(handing.line, trigger, position).0,
            Action::Pop { .. } => LineId::NONE,
        };
        let (label, _) = self.waits_for(tables, own);
        Item { state, subthreads: self.subthreads.with(own.subthreads, label, left_on), ..own }
    }

    fn record(&mut self, item: Item, edge: Edge) -> ItemId {
        let entry = self.seen.entry(item.hash(), |seen| seen.0 == item, |seen| seen.0.hash());
        let id = entry.or_insert_with(|| (item, append(&mut self.items, item))).get().1;
        self.edges.add(id, edge);
        id
    }
}
