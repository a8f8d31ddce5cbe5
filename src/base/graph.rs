//! Strongly connected components, without recursion.

use super::grouped::Grouped;

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;
/// Set on a work entry that stands for leaving the node instead of entering it.
const LEAVE: u32 = 1 << 31;

/// The components that `roots` reach, each after all that it leads to (Gabow's algorithm).
/// `successors` appends the successors of a node to the vector that it is given.
pub fn components(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    mut successors: impl FnMut(u32, &mut Vec<u32>),
) -> Grouped<u32> {
    let mut depth = vec![UNSEEN; nodes];
    let (mut open, mut boundaries) = (Vec::<u32>::new(), Vec::<u32>::new());
    let (mut starts, mut members) = (vec![0], Vec::new());
    let mut work: Vec<u32> = roots.into_iter().collect();
    work.reverse();
    while let Some(entry) = work.pop() {
        let node = entry & !LEAVE;
        let seen_at = depth[node as usize];
        if entry & LEAVE != 0 {
            if boundaries.pop_if(|boundary| *boundary == seen_at).is_some() {
                for member in open.drain(seen_at as usize - 1..).rev() {
                    depth[member as usize] = FINISHED;
                    members.push(member);
                }
                starts.push(members.len() as u32);
            }
        } else if seen_at == UNSEEN {
            open.push(node);
            depth[node as usize] = open.len() as u32;
            boundaries.push(open.len() as u32);
            work.push(node | LEAVE);
            successors(node, &mut work);
        } else {
            while boundaries.pop_if(|boundary| *boundary > seen_at).is_some() {}
        }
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
