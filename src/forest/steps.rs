//! Each item's edges side by side, for those who go through them more than once.

use std::ops::Range;

use super::Forest;
use crate::automaton::TransitionId;
use crate::base::graph::components;
use crate::base::grouped::Grouped;
use crate::base::id::bytes;
use crate::base::limits::{Limit, Meter};
use crate::chart::{EdgeId, ItemId};

#[derive(Clone, Copy)]
pub struct Step {
    pub edge: EdgeId,
    pub transition: TransitionId,
    /// The number of all items stands for a side that is none.
    pub sides: [u32; 2],
}

pub struct Steps {
    all: Vec<Step>,
    ranges: Vec<Range<u32>>,
}

impl Steps {
    /// Those in derivations of `goal`, and their items as [`Forest::components`] gives them.
    pub fn of(
        forest: Forest<'_>,
        goal: ItemId,
        meter: &Meter,
    ) -> Result<(Grouped<u32>, Self), Limit> {
        let items = forest.edges.items();
        meter.check(32 * items)?;
        let (mut this, mut outcome) = (Self { all: Vec::new(), ranges: vec![0..0; items] }, Ok(()));
        let order = components(items, [goal.0], |item, out| {
            let first = this.all.len() as u32;
            for edge in forest.edges.of(ItemId(item)) {
                if outcome.is_err() {
                    break;
                }
                let sides = forest.sides(edge);
                out.extend(sides.into_iter().flatten().map(|side| side.0));
                this.all.push(Step {
                    edge,
                    transition: forest.edges.get(edge).transition,
                    sides: sides.map(|side| side.map_or(items as u32, |side| side.0)),
                });
                outcome = meter.poll(this.all.len(), 4 * out.capacity() + this.bytes());
            }
            this.ranges[item as usize] = first..this.all.len() as u32;
        });
        outcome.map(|()| (order, this))
    }

    pub fn of_item(&self, item: u32) -> &[Step] {
        let Range { start, end } = self.ranges[item as usize];
        &self.all[start as usize..end as usize]
    }

    /// Whether the items of `component` derive one another, or its only one derives itself.
    pub fn is_cyclic(&self, component: &[u32]) -> bool {
        let item = component[0];
        component.len() > 1 || self.of_item(item).iter().any(|step| step.sides.contains(&item))
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.all) + bytes(&self.ranges)
    }
}
