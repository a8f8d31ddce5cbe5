//! What a chart yields: counts, best derivations, and runs.
//!
//! A derivation of an item is one of its edges with a derivation of the thread's previous item
//! and, for POP, one of the subthread. SPOP and SPUSH carry nothing across.

pub mod best;
pub mod count;
pub mod run;
pub mod threads;

use crate::automaton::{Action, Automaton};
use crate::base::graph::components;
use crate::base::grouped::Grouped;
use crate::base::limits::{Limit, Meter};
use crate::chart::tables::Tables;
use crate::chart::{Chart, Edge, EdgeId, ItemId, SHORTCUT};

#[derive(Clone, Copy)]
pub struct Forest<'a> {
    pub chart: &'a Chart,
    pub automaton: &'a Automaton,
}

/// Spells out the shortcuts in the derivations of `goal`, which makes the chart a forest.
pub fn unfold_shortcuts(
    chart: &mut Chart,
    tables: &Tables,
    automaton: &Automaton,
    goal: ItemId,
    meter: &Meter,
) -> Result<(), Limit> {
    let (mut seen, mut work, mut steps) = (Vec::new(), vec![goal], 0);
    while let Some(item) = work.pop() {
        seen.resize(chart.len(), false);
        let mut next = (!std::mem::replace(&mut seen[item], true)).then(|| chart.first_edge(item));
        while let Some(edge) = next {
            if chart.edge(edge).transition == SHORTCUT {
                chart.unfold(tables, item, edge);
            }
            work.extend(Forest { chart, automaton }.parts(edge));
            next = chart.next_edge(edge);
            steps += 1;
            meter.poll(steps, chart.bytes() + seen.len() + 4 * work.capacity())?;
        }
    }
    Ok(())
}

impl Forest<'_> {
    fn action(&self, edge: Edge) -> Option<Action> {
        edge.transition.get().map(|id| self.automaton.transitions[id].action)
    }

    /// The subthread's last item, if `edge` ends a subthread. Accepting counts as that.
    fn ended(&self, edge: Edge) -> Option<ItemId> {
        let ends = matches!(self.action(edge), None | Some(Action::Pop { .. }));
        edge.other.get().filter(|_| ends)
    }

    /// The items whose derivations are part of those that use `edge`.
    fn parts(&self, edge: EdgeId) -> impl Iterator<Item = ItemId> + use<> {
        let edge = self.chart.edge(edge);
        edge.before.get().into_iter().chain(self.ended(edge))
    }

    /// The items in derivations of `goal`, bottom-up; those that derive one another are together.
    fn components(&self, goal: ItemId, meter: &Meter) -> Result<Grouped<u32>, Limit> {
        meter.check(24 * self.chart.len())?;
        let (mut steps, mut outcome) = (0, Ok(()));
        let found = components(self.chart.len(), [goal.0], |item, out| {
            for edge in self.chart.edges_of(ItemId(item)) {
                steps += 1;
                if outcome.is_err() {
                    break;
                }
                outcome = meter.poll(steps, 4 * out.capacity());
                out.extend(self.parts(edge).map(|part| part.0));
            }
        });
        outcome.map(|()| found)
    }

    fn is_cyclic(&self, component: &[u32]) -> bool {
        let item = ItemId(component[0]);
        component.len() > 1 || self.chart.edges_of(item).any(|e| self.parts(e).any(|p| p == item))
    }
}
