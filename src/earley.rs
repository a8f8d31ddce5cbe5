//! The Earley deduction system for TIG (Schabes and Waters 1995), with the rule names of Kallmeyer
//! and Bladier's handout. It shares nothing with the automata, so each checks the other.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automaton::tape::Tape;
use crate::base::id::{Id, append, ids};
use crate::base::limits::{Limit, Meter};
use crate::grammar::trees::{Adjunction, Choice, Kind, NodeId, Side, Trees};

ids!(RowId);

/// `[μ → α • β, start, end]`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub node: NodeId,
    /// The child after the dot, or the node after μ's subtree if the dot is at the end.
    pub next: NodeId,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Initialize,
    PredictLeftAdjunction,
    LeftAdjunction,
    PredictRightAdjunction,
    RightAdjunction,
    Scan,
    EpsScan,
    ScanFoot,
    PredictSubst,
    Substitute,
    MoveDown,
    CompleteNode,
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub item: Item,
    pub rule: Rule,
    /// The complete item, in the rules that have two premises.
    pub complete: Option<RowId>,
    pub premise: Option<RowId>,
}

/// What an item can wait for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    Node(NodeId),
    Tree(Choice),
}

impl Wanted {
    /// The rule that predicts it, and the rule that takes it in.
    fn rules(self) -> (Rule, Rule) {
        match self {
            Self::Node(_) => (Rule::MoveDown, Rule::CompleteNode),
            Self::Tree(Choice::Sided(_, Side::Left)) => {
                (Rule::PredictLeftAdjunction, Rule::LeftAdjunction)
            }
            Self::Tree(Choice::Sided(_, Side::Right)) => {
                (Rule::PredictRightAdjunction, Rule::RightAdjunction)
            }
            Self::Tree(_) => (Rule::PredictSubst, Rule::Substitute),
        }
    }
}

pub struct Earley<'a> {
    trees: &'a Trees,
    /// The whole chart. Each item has the first step that derived it.
    pub rows: Vec<Row>,
    /// `[μ → α •, 0, n]` for the root μ of an initial tree with the start label.
    pub goal: Option<RowId>,
    seen: FxHashSet<Item>,
    waiting: FxHashMap<(Wanted, u32), Vec<RowId>>,
    /// The complete items of the current position that span nothing.
    empty: FxHashMap<Wanted, Vec<RowId>>,
}

impl Trees {
    /// The right-hand side of the node's production. A tree that is one leaf is its own.
    pub fn production(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let is_leaf = !matches!(self.nodes[node].kind, Kind::Inner(..));
        self.children(node).chain(is_leaf.then_some(node))
    }
}

impl<'a> Earley<'a> {
    pub fn parse(trees: &'a Trees, input: &Tape, meter: &Meter) -> Result<Self, Limit> {
        let (rows, goal, seen, waiting, empty) = Default::default();
        let mut this = Self { trees, rows, goal, seen, waiting, empty };
        // Initialize: ⇒ [μ → • α, 0, 0], where μ is the root of an initial tree labelled S.
        let start = Wanted::Tree(Choice::Initial(trees.start));
        this.predict(start, 0, Rule::Initialize, None);
        let mut next = RowId(0);
        for position in 0..=input.len() {
            let first = next;
            while next.index() < this.rows.len() {
                this.deduce(next);
                meter.poll(next.index(), 100 * this.rows.len())?;
                next.0 += 1;
            }
            this.seen = FxHashSet::default();
            this.empty = FxHashMap::default();
            for id in (first.0..next.0).map(RowId) {
                let item = this.rows[id].item;
                match (this.after_dot(item), input.get(position)) {
                    // Scan: [μ → α • a β, i, j] ⇒ [μ → α a • β, i, j + 1]
                    (Some(Kind::Terminal(terminal)), Some(token)) if token.has(terminal) => {
                        this.add(
                            Item { end: item.end + 1, ..this.advanced(item) },
                            Rule::Scan,
                            None,
                            Some(id),
                        );
                    }
                    (None, None) if item.start == 0 && this.provides(item) == start => {
                        this.goal = this.goal.or(Some(id))
                    }
                    _ => {}
                }
            }
        }
        Ok(this)
    }

    fn after_dot(&self, item: Item) -> Option<Kind> {
        (item.next != self.trees.nodes[item.node].end).then(|| self.trees.nodes[item.next].kind)
    }

    fn advanced(&self, item: Item) -> Item {
        Item { next: self.trees.nodes[item.next].end, ..item }
    }

    fn provides(&self, complete: Item) -> Wanted {
        let tree = &self.trees.trees[self.trees.nodes[complete.node].tree];
        match tree.side {
            _ if tree.root != complete.node => Wanted::Node(complete.node),
            Some(side) => Wanted::Tree(Choice::Sided(tree.label, side)),
            None => Wanted::Tree(Choice::Initial(tree.label)),
        }
    }

    fn add(&mut self, item: Item, rule: Rule, complete: Option<RowId>, premise: Option<RowId>) {
        if self.seen.insert(item) {
            append::<RowId, _>(&mut self.rows, Row { item, rule, complete, premise });
        }
    }

    fn deduce(&mut self, id: RowId) {
        let item = self.rows[id].item;
        if let Adjunction::Many { left, right } = self.trees.adjunction(item.node) {
            let left = left.filter(|_| item.next.0 == item.node.0 + 1);
            let right = right.filter(|_| self.after_dot(item).is_none());
            left.into_iter().chain(right).for_each(|choice| self.wait(id, Wanted::Tree(choice)));
        }
        match self.after_dot(item) {
            // EpsScan and ScanFoot: [μ → α • ν β, i, j] ⇒ [μ → α ν • β, i, j]
            Some(Kind::Empty) => self.add(self.advanced(item), Rule::EpsScan, None, Some(id)),
            Some(Kind::Foot(_)) => self.add(self.advanced(item), Rule::ScanFoot, None, Some(id)),
            Some(Kind::Substitution(label)) => self.wait(id, Wanted::Tree(Choice::Initial(label))),
            Some(Kind::Inner(..)) => self.wait(id, Wanted::Node(item.next)),
            Some(Kind::Terminal(_)) => {}
            None => {
                let wanted = self.provides(item);
                for waiting in self.waiting.get(&(wanted, item.start)).cloned().unwrap_or_default()
                {
                    self.combine(waiting, id, wanted);
                }
                if item.start == item.end {
                    self.empty.entry(wanted).or_default().push(id);
                }
            }
        }
    }

    fn wait(&mut self, id: RowId, wanted: Wanted) {
        let end = self.rows[id].item.end;
        let waiting = self.waiting.entry((wanted, end)).or_default();
        waiting.push(id);
        if waiting.len() == 1 {
            self.predict(wanted, end, wanted.rules().0, Some(id));
        }
        for complete in self.empty.get(&wanted).cloned().unwrap_or_default() {
            self.combine(id, complete, wanted);
        }
    }

    /// PredictLeftAdjunction, PredictRightAdjunction, PredictSubst and MoveDown:
    /// an item that ends at j and wants ρ ⇒ [ρ → • γ, j, j]
    fn predict(&mut self, wanted: Wanted, at: u32, rule: Rule, premise: Option<RowId>) {
        let trees = self.trees;
        let nodes: Vec<NodeId> = match wanted {
            Wanted::Node(node) => vec![node],
            Wanted::Tree(choice) => {
                trees.candidates(choice).map(|tree| trees.trees[tree].root).collect()
            }
        };
        for node in nodes {
            let next = trees.production(node).next().unwrap_or(node);
            self.add(Item { node, next, start: at, end: at }, rule, None, premise);
        }
    }

    /// Substitute and CompleteNode: [μ → α • ν β, i, j], [ρ → γ •, j, k] ⇒ [μ → α ν • β, i, k].
    /// LeftAdjunction and RightAdjunction leave the dot where it is.
    fn combine(&mut self, waiting: RowId, complete: RowId, wanted: Wanted) {
        let item = Item { end: self.rows[complete].item.end, ..self.rows[waiting].item };
        let item = if matches!(wanted, Wanted::Tree(Choice::Sided(..))) {
            item
        } else {
            self.advanced(item)
        };
        self.add(item, wanted.rules().1, Some(complete), Some(waiting));
    }

    /// The rows of one derivation of `goal`, numbered afresh in the order of a left-to-right parse.
    pub fn derivation(&self, goal: RowId) -> Vec<Row> {
        let mut numbers = FxHashMap::<RowId, RowId>::default();
        let mut out = Vec::new();
        // Each row with the row that predicts its production in this derivation.
        let mut work: Vec<(RowId, Option<RowId>, bool)> = vec![(goal, None, false)];
        while let Some((id, predictor, is_ready)) = work.pop() {
            let mut row = self.rows[id];
            let predicting = self.provides(row.item).rules().0;
            if numbers.contains_key(&id) {
                continue;
            } else if row.rule == predicting || row.rule == Rule::Initialize {
                row.rule = predictor.map_or(Rule::Initialize, |_| predicting);
                row.premise = predictor;
            } else if !is_ready {
                work.push((id, predictor, true));
                work.extend(row.complete.map(|complete| (complete, row.premise, false)));
                work.extend(row.premise.map(|premise| (premise, predictor, false)));
                continue;
            }
            let [complete, premise] = [row.complete, row.premise].map(|old| Some(numbers[&old?]));
            numbers.insert(id, append(&mut out, Row { complete, premise, ..row }));
        }
        out
    }
}
