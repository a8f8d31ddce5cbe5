//! The order in which the passes take the productions.
//!
//! The inside pass would spend most of its time on mispredicted branches if it went symbol by
//! symbol. So it gets flat lists, in which each entry takes the same steps as the one before.

use std::ops::Range;

use super::production::{EMPTY, Node, Production};
use super::scale::Cost;
use crate::base::graph::components;
use crate::base::grouped::Grouped;
use crate::base::id::{Id, bytes};

/// So many joins are worked out side by side, which lets their waits for memory overlap.
pub const BATCH: usize = 4;

/// One symbol's productions, as ranges of all productions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Definition {
    pub node: Node,
    pub start: u32,
    /// Up to here: the productions `→ left`.
    pub unary: u32,
    pub end: u32,
}

/// Symbols that may derive one another over the same stretch of input, or a run of symbols that
/// depend only on those before them.
#[derive(Clone, Debug)]
pub struct Group {
    pub definitions: Range<usize>,
    pub is_cyclic: bool,
}

/// What is known of the widths that a symbol can span.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub is_nullable: bool,
    /// Whether it may span more than one token.
    pub is_wide: bool,
}

/// A production, where `child` spans all that `head` does and `sibling` is empty.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub head: Node,
    pub child: Node,
    /// With that of the empty sibling.
    pub cost: Cost,
    pub sibling: Node,
    pub production: u32,
}

/// Links that are taken once, or over and over if they make cycles.
pub struct Stage {
    pub links: Range<usize>,
    /// How many symbols the cycles go through; 0 if there are none.
    pub cycle: usize,
}

/// A production, where neither side is empty.
#[derive(Clone, Copy, Default)]
pub struct Join {
    pub head: Node,
    pub left: Node,
    pub right: Node,
    pub cost: Cost,
    pub production: u32,
}

#[derive(Default)]
pub struct Schedule {
    pub extents: Vec<Extent>,
    /// In the order of their groups, which is bottom-up.
    pub definitions: Vec<Definition>,
    pub groups: Vec<Group>,
    /// The productions whose sides can both be empty.
    pub empty: Vec<Join>,
    /// By whether the left side is wide (2) and whether the right one is (1). The last join of a
    /// list is repeated to fill its batch.
    pub joins: [Vec<Join>; 4],
    pub links: Vec<Link>,
    /// Bottom-up.
    pub stages: Vec<Stage>,
    /// How many stages come before the first whose children are wide.
    pub narrow_stages: usize,
}

impl Schedule {
    /// Sorts the productions of each symbol, which begin at `starts`, and schedules them.
    pub fn arrange(&mut self, productions: &mut [Production], starts: &[u32], nullable: &[bool]) {
        let range = |node: u32| starts[node as usize] as usize..starts[node as usize + 1] as usize;
        let (mut links, mut joins, mut link_starts) = (Vec::new(), Vec::new(), vec![0]);
        let mut unary = Vec::new();
        for head in Node::all(nullable.len()) {
            let mut binary = range(head.0).start;
            for at in range(head.0) {
                if productions[at].right == EMPTY {
                    productions.swap(at, binary);
                    binary += 1;
                }
            }
            unary.push(binary as u32);
            for production in range(head.0).map(|number| number as u32) {
                let Production { left, right, .. } = productions[production as usize];
                for (child, sibling) in [(left, right), (right, left)] {
                    if child != EMPTY && nullable[sibling] {
                        links.push(Link { head, child, cost: 0, sibling, production });
                    }
                }
                if right != EMPTY || nullable[left] {
                    joins.push(Join { head, left, right, cost: 0, production });
                }
            }
            link_starts.push(links.len() as u32);
        }
        let links = Grouped::from_parts(link_starts, links);
        let order = components(nullable.len(), 0..nullable.len() as u32, |node, out| {
            out.extend(links.of(node as usize).iter().map(|link| link.child.0));
        });
        let define = |node: u32| Definition {
            node: Node(node),
            start: starts[node as usize],
            unary: unary[node as usize],
            end: starts[node as usize + 1],
        };
        self.extents.clear();
        self.extents
            .extend(nullable.iter().map(|&is_nullable| Extent { is_nullable, is_wide: false }));
        self.group(&order, &links, define);
        self.stage(&order, links.values());
        self.sort(&joins);
    }

    /// Finds the groups, and which symbols are wide.
    fn group(
        &mut self,
        order: &Grouped<u32>,
        links: &Grouped<Link>,
        define: impl Fn(u32) -> Definition,
    ) {
        self.definitions.clear();
        self.groups.clear();
        for members in order.groups() {
            let first = self.definitions.len();
            self.definitions.extend(members.iter().map(|&node| define(node)));
            let mut own = members.iter().flat_map(|&node| links.of(node as usize));
            let is_cyclic = members.len() > 1 || own.clone().any(|link| link.head == link.child);
            let is_wide = self.definitions[first..].iter().any(|d| d.unary < d.end)
                || own.any(|link| self.extents[link.child].is_wide);
            members.iter().for_each(|&node| self.extents[node as usize].is_wide = is_wide);
            let definitions = first..self.definitions.len();
            match self.groups.last_mut().filter(|last| !last.is_cyclic && !is_cyclic) {
                Some(last) => last.definitions.end = definitions.end,
                None => self.groups.push(Group { definitions, is_cyclic }),
            }
        }
    }

    /// Orders the links by their children, so that neighbours seldom wait for the same head.
    fn stage(&mut self, order: &Grouped<u32>, links: &[Link]) {
        let mut components: Vec<&[u32]> = order.groups().collect();
        let is_wide = |members: &[u32]| self.extents[members[0] as usize].is_wide;
        components.sort_by_key(|members| is_wide(members));
        let mut ranks = vec![0; self.extents.len()];
        for (rank, members) in components.iter().enumerate() {
            members.iter().for_each(|&node| ranks[node as usize] = rank);
        }
        // The links within a component come before those that leave it.
        let key = |link: &Link| {
            2 * ranks[link.child] + usize::from(ranks[link.head] != ranks[link.child])
        };
        let sorted =
            Grouped::new(2 * components.len(), links.iter().map(|link| (key(link), *link)));
        self.stages.clear();
        self.narrow_stages = 0;
        let mut end = 0;
        for (key, links) in sorted.groups().enumerate().filter(|(_, links)| !links.is_empty()) {
            let members = components[key / 2];
            let cycle = if key % 2 == 0 { members.len() } else { 0 };
            let is_first_wide = is_wide(members) && self.narrow_stages == self.stages.len();
            end += links.len();
            match self.stages.last_mut() {
                Some(last) if last.cycle + cycle == 0 && !is_first_wide => last.links.end = end,
                _ => self.stages.push(Stage { links: end - links.len()..end, cycle }),
            }
            if !is_wide(members) {
                self.narrow_stages = self.stages.len();
            }
        }
        sorted.values().clone_into(&mut self.links);
    }

    fn sort(&mut self, joins: &[Join]) {
        let sides = |join: &Join| [self.extents[join.left], self.extents[join.right]];
        self.empty.clear();
        self.empty.extend(joins.iter().filter(|join| sides(join).iter().all(|s| s.is_nullable)));
        self.joins.iter_mut().for_each(Vec::clear);
        for join in joins.iter().filter(|join| join.right != EMPTY) {
            let [left, right] = sides(join);
            self.joins[2 * usize::from(left.is_wide) + usize::from(right.is_wide)].push(*join);
        }
        for joins in &mut self.joins {
            let last = joins.last().copied().unwrap_or_default();
            joins.resize(joins.len().next_multiple_of(BATCH), last);
        }
    }

    pub fn bytes(&self) -> usize {
        let joins: usize = self.joins.iter().map(bytes).sum();
        bytes(&self.definitions) + bytes(&self.empty) + joins + bytes(&self.links)
    }
}

/// The widths of `left` at which it can share `width` with `right`.
#[inline(always)]
pub fn splits(left: Extent, right: Extent, width: usize) -> Range<usize> {
    let least = |side: Extent| usize::from(!side.is_nullable);
    let most = |side: Extent| if side.is_wide { width } else { width.min(1) };
    least(left).max(width - most(right))..(most(left) + 1).min(width + 1 - least(right))
}
