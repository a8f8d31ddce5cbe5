//! Strongly connected components, without recursion.

use super::grouped::Grouped;
use super::id::bytes;

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;
/// Set on a work entry that stands for leaving the node instead of entering it.
const LEAVE: u32 = 1 << 31;

/// Finds the components that some roots reach, each after all that it leads to (Gabow's algorithm).
pub struct Components {
    depth: Vec<u32>,
    open: Vec<u32>,
    boundaries: Vec<u32>,
    work: Vec<u32>,
}

impl Components {
    pub fn new(nodes: usize, roots: impl IntoIterator<Item = u32>) -> Self {
        let mut work: Vec<u32> = roots.into_iter().collect();
        work.reverse();
        Self { depth: vec![UNSEEN; nodes], open: Vec::new(), boundaries: Vec::new(), work }
    }

    /// Appends the next component to `members`, the node that was entered first last. False if there
    /// is none. `successors` appends the successors of a node to the vector that it is given.
    #[inline]
    pub fn append_next(
        &mut self,
        members: &mut Vec<u32>,
        mut successors: impl FnMut(u32, &mut Vec<u32>),
    ) -> bool {
        let Self { depth, open, boundaries, work } = self;
        while let Some(entry) = work.pop() {
            let node = entry & !LEAVE;
            let seen_at = depth[node as usize];
            if entry & LEAVE != 0 {
                if boundaries.pop_if(|boundary| *boundary == seen_at).is_some() {
                    for member in open.drain(seen_at as usize - 1..).rev() {
                        depth[member as usize] = FINISHED;
                        members.push(member);
                    }
                    return true;
                }
            } else if seen_at == UNSEEN {
                open.push(node);
                depth[node as usize] = open.len() as u32;
                boundaries.push(open.len() as u32);
                work.push(node | LEAVE);
                successors(node, work);
            } else {
                while boundaries.pop_if(|boundary| *boundary > seen_at).is_some() {}
            }
        }
        false
    }

    pub fn bytes(&self) -> usize {
        [&self.depth, &self.open, &self.boundaries, &self.work].into_iter().map(bytes).sum()
    }
}

/// All that [`Components`] finds.
pub fn components(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    mut successors: impl FnMut(u32, &mut Vec<u32>),
) -> Grouped<u32> {
    let (mut search, mut starts, mut members) =
        (Components::new(nodes, roots), vec![0], Vec::new());
    while search.append_next(&mut members, &mut successors) {
        starts.push(members.len() as u32);
    }
    Grouped::from_parts(starts, members)
}

/// The number of each node's component, in the order of [`components`], for a graph given by edges.
pub fn component_numbers(
    nodes: usize,
    edges: impl Iterator<Item = (usize, u32)> + Clone,
) -> Vec<u32> {
    let successors = Grouped::new(nodes, edges);
    let found =
        components(nodes, 0..nodes as u32, |node, out| out.extend(successors.of(node as usize)));
    let mut numbers = vec![0; nodes];
    for (number, members) in found.groups().enumerate() {
        members.iter().for_each(|&member| numbers[member as usize] = number as u32);
    }
    numbers
}
