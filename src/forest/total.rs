//! The sum of the weights of a forest's derivations, and how often they use each edge.

use super::Forest;
use crate::automaton::TransitionId;
use crate::automaton::tape::{Reading, ReadingId};
use crate::base::grouped::Grouped;
use crate::base::limits::{Limit, Meter};
use crate::chart::{EdgeId, ItemId};
use crate::sums::{NO_FACTOR, Sum, System, Weights};

/// A forest with the sum of each item that derivations of its goal use.
pub struct Summed<'a> {
    pub(super) forest: Forest<'a>,
    pub(super) goal: ItemId,
    weights: &'a Weights,
    order: Grouped<u32>,
    insides: Vec<Sum>,
}

/// Items that derive one another, numbered as the unknowns of a system.
struct Cycles {
    /// For each item; `NO_FACTOR` outside the component at hand.
    unknowns: Vec<u32>,
    system: System,
}

impl Cycles {
    fn new(items: usize) -> Self {
        Self { unknowns: vec![NO_FACTOR; items], system: System::default() }
    }

    fn begin(&mut self, component: &[u32]) {
        self.system.reset(component.len());
        component
            .iter()
            .zip(0..)
            .for_each(|(&item, unknown)| self.unknowns[item as usize] = unknown);
    }

    fn solve(&mut self, component: &[u32], values: &mut [Sum], meter: &Meter) -> Result<(), Limit> {
        for (&item, &value) in component.iter().zip(self.system.solve(meter)?) {
            (values[item as usize], self.unknowns[item as usize]) = (value, NO_FACTOR);
        }
        Ok(())
    }
}

impl<'a> Forest<'a> {
    pub fn sum(
        self,
        goal: ItemId,
        weights: &'a Weights,
        meter: &Meter,
    ) -> Result<Summed<'a>, Limit> {
        let (order, items) = (self.components(goal, meter)?, self.edges.items());
        let meter = meter.holding(order.bytes());
        meter.check(32 * items)?;
        let (meter, mut cycles) = (meter.holding(32 * items), Cycles::new(items));
        let mut summed = Summed {
            forest: self,
            goal,
            weights,
            order: Grouped::default(),
            insides: vec![Sum::ZERO; items],
        };
        for (step, component) in order.groups().enumerate() {
            if self.is_cyclic(component) {
                summed.sum_cycle(component, &mut cycles, &meter)?;
            } else {
                let item = ItemId(component[0]);
                summed.insides[item] = self.edges.of(item).map(|edge| summed.of_edge(edge)).sum();
            }
            meter.poll(step, 0)?;
        }
        Ok(Summed { order, ..summed })
    }
}

impl Summed<'_> {
    pub fn total(&self) -> Sum {
        self.insides[self.goal]
    }

    pub fn reading(&self, id: ReadingId) -> &Reading {
        &self.forest.readings[id]
    }

    pub fn bytes(&self) -> usize {
        self.order.bytes() + size_of_val(&self.insides[..])
    }

    /// Of its transition and its reading.
    #[inline]
    fn weight(&self, edge: EdgeId) -> Sum {
        let weight = self.weights.of(self.forest.edges.get(edge).transition);
        self.forest
            .reading(edge)
            .map_or(weight, |id| weight * Sum::of_cost(self.forest.readings[id].cost))
    }

    /// The sum of the derivations that end with `edge`.
    #[inline]
    pub(super) fn of_edge(&self, edge: EdgeId) -> Sum {
        self.forest
            .parts(edge)
            .fold(self.weight(edge), |product, part| product * self.insides[part])
    }

    fn sum_cycle(
        &mut self,
        component: &[u32],
        cycles: &mut Cycles,
        meter: &Meter,
    ) -> Result<(), Limit> {
        cycles.begin(component);
        for (&item, head) in component.iter().zip(0..) {
            for edge in self.forest.edges.of(ItemId(item)) {
                let (mut weight, mut factors) = (self.weight(edge), [NO_FACTOR; 2]);
                for (part, factor) in self.forest.parts(edge).zip(&mut factors) {
                    match cycles.unknowns[part] {
                        NO_FACTOR => weight = weight * self.insides[part],
                        unknown => *factor = unknown,
                    }
                }
                cycles.system.add(head, weight, factors);
            }
            meter.poll(head as usize, cycles.system.bytes())?;
        }
        cycles.solve(component, &mut self.insides, meter)
    }

    /// Each part of `edge`, with the weight of all else in it.
    #[inline]
    fn surroundings(&self, edge: EdgeId) -> impl Iterator<Item = (ItemId, Sum)> {
        let ([before, ended], weight) = (self.forest.sides(edge), self.weight(edge));
        let beside =
            move |other: Option<ItemId>| other.map_or(weight, |other| weight * self.insides[other]);
        [(before, ended), (ended, before)]
            .into_iter()
            .filter_map(move |(part, other)| Some((part?, beside(other))))
    }

    /// Calls `count` for each edge with its transition, its reading, and how often a derivation
    /// uses it on average. The total must be finite.
    pub fn expected_uses(
        &self,
        meter: &Meter,
        mut count: impl FnMut(Option<TransitionId>, Option<ReadingId>, f64),
    ) -> Result<(), Limit> {
        let (edges, meter) = (self.forest.edges, meter.holding(self.bytes()));
        meter.check(32 * edges.items())?;
        let (meter, mut cycles) = (meter.holding(32 * edges.items()), Cycles::new(edges.items()));
        let (mut outsides, mut settled) = (vec![Sum::ZERO; edges.items()], Vec::new());
        outsides[self.goal] = Sum::ONE;
        for (step, component) in self.order.groups().rev().enumerate() {
            if self.forest.is_cyclic(component) {
                self.surround_cycle(component, &mut outsides, &mut cycles, &meter)?;
            }
            // Copies, since the edges of a cycle would add to its outsides a second time.
            settled.clear();
            settled.extend(component.iter().map(|&item| (ItemId(item), outsides[item as usize])));
            for &(item, outside) in &settled {
                for edge in edges.of(item) {
                    let uses = (outside * self.of_edge(edge)).share_of(self.total());
                    count(edges.get(edge).transition.get(), self.forest.reading(edge), uses);
                    self.surroundings(edge)
                        .for_each(|(part, rest)| outsides[part] += outside * rest);
                }
            }
            meter.poll(step, 0)?;
        }
        Ok(())
    }

    /// `outsides` has what comes from the items above the component.
    fn surround_cycle(
        &self,
        component: &[u32],
        outsides: &mut [Sum],
        cycles: &mut Cycles,
        meter: &Meter,
    ) -> Result<(), Limit> {
        cycles.begin(component);
        for (&item, unknown) in component.iter().zip(0..) {
            cycles.system.add(unknown, outsides[item as usize], [NO_FACTOR; 2]);
            for (part, rest) in
                self.forest.edges.of(ItemId(item)).flat_map(|edge| self.surroundings(edge))
            {
                if cycles.unknowns[part] != NO_FACTOR {
                    cycles.system.add(cycles.unknowns[part], rest, [unknown, NO_FACTOR]);
                }
            }
            meter.poll(unknown as usize, cycles.system.bytes())?;
        }
        cycles.solve(component, outsides, meter)
    }
}
