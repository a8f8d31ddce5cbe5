//! An automaton, frozen and indexed for the interpreter.

use std::ops::Range;

use super::links::{LATER, Links};
use super::reweighting::Reweighting;
pub use super::shapes::Control;
use super::shapes::{Shape, shapes};
use crate::automaton::{Action, Automaton, StateId, TransitionId, Trigger};
use crate::base::grouped::Grouped;
use crate::base::id::Id;

/// A transition, seen from its source.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arc {
    /// What else must match: the terminal, the other thread's state or trigger, or for a SWAP
    /// without a scan, 1 if it is guarded.
    pub key: u32,
    pub to: StateId,
    pub id: TransitionId,
    /// For the bounds: never negative, and 0 throughout if there is no [`Reweighting`].
    pub cost: f32,
}

#[derive(Clone, Copy)]
enum Kind {
    Move,
    Scan,
    Pop,
    Spop,
    Spush,
}

const KINDS: usize = 5;

/// The groups of arcs that leave `state`.
#[inline]
fn all_kinds(state: StateId) -> Range<usize> {
    state.index() * KINDS..(state.index() + 1) * KINDS
}

pub struct Tables {
    pub shapes: Vec<Shape>,
    arcs: Grouped<Arc>,
    pushes: Grouped<Arc>,
    pub(super) links: Links,
    /// For each node, whether its segment can be empty.
    pub(super) nullable: Vec<bool>,
    /// For each node, the nodes whose segments can end where its own does.
    pub(super) tails: Grouped<u32>,
    /// Not zero for the nodes that can finish without a scan.
    pub(super) finishing_silently: Vec<u32>,
    /// Starts thread ε, as if by a PUSH.
    pub root: Trigger,
    /// The state that thread ε takes when the store is final, as if by a POP.
    pub accept: StateId,
    /// The final state, if a thread in it can do nothing but end.
    pub plain_end: Option<StateId>,
    pub is_weighted: bool,
    /// How the costs of arcs relate to the weights.
    pub reweighting: Option<Reweighting>,
}

impl Tables {
    /// Leaves out what cannot finish, which makes a top-down automaton prefix-valid.
    pub fn new(automaton: &Automaton) -> Self {
        let root = Trigger::new(automaton.triggers.len());
        let accept = StateId::new(automaton.states.len());
        let (initial, last) = (automaton.initial, automaton.last);
        let frame = [
            Action::Push { trigger: root, to: initial },
            Action::Pop { parent: initial, child: last, to: accept },
        ];
        let own = automaton.transitions.iter().zip(0..).map(|(t, n)| (t.action, n));
        let all = own.chain(frame.map(|action| (action, TransitionId::NONE.0)));
        let actions = all.clone().map(|(action, ..)| action);
        let mut shapes = shapes(automaton, actions.clone());
        let links = Links::new(automaton, &shapes, actions);
        let live = links.finishing(links.first_terminal..links.nodes as u32);
        let suspends = |&state: &StateId| matches!(shapes[state].control, Control::Suspends(_));
        let nullable = links.nullable(StateId::all(shapes.len()).filter(suspends));
        shapes.iter_mut().zip(&nullable).for_each(|(shape, &empty)| shape.nullable = empty);

        let (mut arcs, mut pushes) = (Vec::with_capacity(automaton.transitions.len()), Vec::new());
        let reweighting = Reweighting::new(automaton);
        let costs = reweighting.as_ref().map_or(&[][..], |reweighting| &reweighting.costs);
        for (action, id) in all.filter(|(action, ..)| live[action.target()] != 0) {
            let cost = costs.get(id as usize).map_or(0.0, |&cost| cost as f32);
            let arc = |key: u32| Arc { key, to: action.target(), id: TransitionId(id), cost };
            let (source, kind, key) = match action {
                Action::Swap { from, scan: None, guarded, .. } => {
                    (from, Kind::Move, guarded.into())
                }
                Action::Swap { from, scan: Some(terminal), .. } => (from, Kind::Scan, terminal.0),
                Action::Pop { parent, child, .. } => (parent, Kind::Pop, child.0),
                Action::Spop { parent, trigger, .. } => (parent, Kind::Spop, trigger.0),
                Action::Spush { trigger, child, .. } => (child, Kind::Spush, trigger.0),
                Action::Push { trigger, .. } => {
                    pushes.push((trigger.index(), arc(0)));
                    continue;
                }
            };
            arcs.push((source.index() * KINDS + kind as usize, arc(key)));
        }
        let mut arcs = Grouped::new(shapes.len() * KINDS, arcs.iter().copied());
        arcs.sort_groups_by_key(|arc| arc.key);
        let is_plain =
            shapes[last].control == Control::Keeps && arcs.of_range(all_kinds(last)).is_empty();
        Self {
            plain_end: is_plain.then_some(last),
            shapes,
            arcs,
            pushes: Grouped::new(root.index() + 1, pushes.iter().copied()),
            tails: tails(&links, &nullable),
            finishing_silently: links.finishing(0..0),
            nullable,
            links,
            root,
            accept,
            reweighting,
            is_weighted: automaton.transitions.iter().any(|transition| transition.weight != 1.0),
        }
    }

    #[inline]
    fn arcs(&self, state: StateId, kind: Kind) -> &[Arc] {
        self.arcs.of(state.index() * KINDS + kind as usize)
    }

    /// The SWAPs that scan nothing.
    #[inline]
    pub fn moves(&self, state: StateId) -> &[Arc] {
        self.arcs(state, Kind::Move)
    }

    #[inline]
    pub fn scans(&self, state: StateId) -> &[Arc] {
        self.arcs(state, Kind::Scan)
    }

    #[inline]
    pub fn pushes(&self, trigger: Trigger) -> &[Arc] {
        self.pushes.of(trigger.index())
    }

    #[inline]
    pub fn pops(&self, parent: StateId) -> &[Arc] {
        self.arcs(parent, Kind::Pop)
    }

    #[inline]
    pub fn spops(&self, parent: StateId) -> &[Arc] {
        self.arcs(parent, Kind::Spop)
    }

    #[inline]
    pub fn spushes(&self, child: StateId) -> &[Arc] {
        self.arcs(child, Kind::Spush)
    }

    /// The POPs and SPOPs that return to `parent`.
    pub fn returns(&self, parent: StateId) -> impl Iterator<Item = &Arc> + Clone {
        self.pops(parent).iter().chain(self.spops(parent))
    }

    /// The trigger and the way back, if all that `state` can do is wait for one subthread.
    #[inline]
    pub fn only_call(&self, state: StateId) -> Option<(Trigger, &Arc)> {
        let Shape { control: Control::Waits(_, trigger), can_end: false, .. } = self.shapes[state]
        else {
            return None;
        };
        let all = self.arcs.of_range(all_kinds(state));
        (all.len() == 1).then(|| Some((trigger, self.returns(state).next()?))).flatten()
    }

    /// Every step of a thread that is in `state`.
    pub fn steps(&self, state: StateId) -> impl Iterator<Item = &Arc> + Clone {
        let swaps = self.moves(state).iter().chain(self.scans(state));
        swaps.chain(self.returns(state)).chain(self.spushes(state))
    }
}

/// Those of `arcs` that have `key`.
#[inline]
pub fn matching(arcs: &[Arc], key: u32) -> impl Iterator<Item = &Arc> {
    let skipped = if arcs.len() > 4 { arcs.partition_point(|arc| arc.key < key) } else { 0 };
    arcs[skipped..].iter().take_while(move |arc| arc.key <= key).filter(move |arc| arc.key == key)
}

fn tails(links: &Links, nullable: &[bool]) -> Grouped<u32> {
    let states = 0..links.first_trigger as usize;
    let within = states.flat_map(|state| links.uses.of(state)).filter(|link| link.via != LATER);
    let calls_last = within.clone().filter(|link| {
        (links.first_trigger..links.first_terminal).contains(&link.via)
            && nullable[link.to as usize]
    });
    let pairs = within.map(|link| (link.head as usize, link.to));
    Grouped::new(links.nodes, pairs.chain(calls_last.map(|link| (link.head as usize, link.via))))
}
