//! Random tree grammars, and a naive reference that builds every derived tree by splicing.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use super::features::{Fact, brackets, random_facts, unify};
use super::{Truth, WEIGHTS};

/// Each use of a set has variables of its own.
static USES: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone, Copy, PartialEq)]
pub enum Formalism {
    Tag,
    Tig,
    TreeLocal,
    SetLocal,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Free,
    Null,
    Obligatory,
    /// Only the set with this number.
    Selective(usize),
    Substitution,
    Foot,
    Terminal,
    Empty,
}

#[derive(Clone)]
struct Node {
    label: char,
    kind: Kind,
    children: Vec<Node>,
    /// What its top and its bottom say.
    halves: [Vec<Fact>; 2],
}

pub struct Trees {
    formalism: Formalism,
    sets: Vec<(Vec<Node>, f64)>,
}

/// A node of a set: the number of its tree, then the way down.
type Address = Vec<usize>;

/// A set with all that is attached to it.
#[derive(Clone)]
struct Derived {
    trees: Vec<Node>,
    weight: f64,
    letters: usize,
}

fn leaf(label: char, kind: Kind) -> Node {
    Node { label, kind, children: Vec::new(), halves: Default::default() }
}

impl Node {
    fn preorder(&self, address: Address) -> Vec<(Address, &Node)> {
        let below = self
            .children
            .iter()
            .enumerate()
            .flat_map(|(at, child)| child.preorder([&address[..], &[at]].concat()));
        std::iter::once((address.clone(), self)).chain(below).collect()
    }

    fn kinds(&self) -> Vec<Kind> {
        self.preorder(Vec::new()).iter().map(|(_, node)| node.kind).collect()
    }

    fn has_foot(&self) -> bool {
        self.kinds().contains(&Kind::Foot)
    }

    fn is_left(&self) -> bool {
        self.kinds()
            .iter()
            .take_while(|&&kind| kind != Kind::Foot)
            .any(|kind| matches!(kind, Kind::Terminal | Kind::Substitution))
    }

    fn letters(&self) -> String {
        self.preorder(Vec::new())
            .iter()
            .filter(|(_, node)| node.kind == Kind::Terminal)
            .map(|(_, node)| node.label)
            .collect()
    }

    /// In the end a node's top and bottom unify, so it does not matter which gets the `facts`.
    fn saying(mut self, facts: Vec<Fact>) -> Node {
        self.halves[0].extend(facts);
        self
    }

    fn for_each(&mut self, change: &mut impl FnMut(&mut Node)) {
        change(self);
        self.children.iter_mut().for_each(|child| child.for_each(change));
    }

    fn with_foot(&self, below: &Node) -> Node {
        match self.kind {
            Kind::Foot => below.clone().saying(self.halves.concat()),
            _ => Node {
                children: self.children.iter().map(|child| child.with_foot(below)).collect(),
                halves: self.halves.clone(),
                ..*self
            },
        }
    }

    fn text(&self, is_derived: bool) -> String {
        let is_bare = is_derived || self.halves.iter().all(Vec::is_empty);
        let features = if is_bare {
            String::new()
        } else {
            brackets(&self.halves[0]) + &brackets(&self.halves[1])
        };
        let constraint = match self.kind {
            Kind::Terminal => return format!(" {}", self.label),
            Kind::Empty => return if is_derived { "" } else { " ε" }.to_owned(),
            Kind::Foot => return format!(" {}{features}*", self.label),
            Kind::Substitution => return format!(" {}{features}↓", self.label),
            _ if is_derived => String::new(),
            Kind::Free => String::new(),
            Kind::Null => "_NA".to_owned(),
            Kind::Obligatory => "_OA".to_owned(),
            Kind::Selective(set) => format!("_SA{{t{set}}}"),
        };
        format!(
            " ({}{features}{constraint}{})",
            self.label,
            self.children.iter().map(|child| child.text(is_derived)).collect::<String>()
        )
    }
}

fn random_node(random: &mut Rng, depth: usize, is_tig: bool) -> Node {
    let label = ['S', 'A'][random.usize(..2)];
    match random.usize(if depth == 0 {
        6..7
    } else if depth == 2 {
        0..6
    } else {
        0..9
    }) {
        0..=2 => leaf(random.char('a'..='b'), Kind::Terminal),
        3..=4 => leaf('ε', Kind::Empty),
        5 => leaf(label, Kind::Substitution),
        _ => {
            let kind = match random.usize(..12) {
                0..=2 => Kind::Null,
                3 if !is_tig => Kind::Obligatory,
                4 if !is_tig => Kind::Selective(random.usize(2..5)),
                _ => Kind::Free,
            };
            Node {
                label,
                kind,
                children: (0..random.usize(1..=2))
                    .map(|_| random_node(random, depth + 1, is_tig))
                    .collect(),
                halves: Default::default(),
            }
        }
    }
}

fn random_tree(
    random: &mut Rng,
    label: char,
    is_auxiliary: bool,
    is_tig: bool,
    needs_letter: bool,
) -> Node {
    loop {
        let mut tree = Node { label, ..random_node(random, 0, is_tig) };
        if is_auxiliary {
            let at = random.usize(..tree.children.len());
            let parent = if tree.children[at].children.is_empty() {
                &mut tree
            } else {
                &mut tree.children[at]
            };
            parent.children.insert(random.usize(..=parent.children.len()), leaf(label, Kind::Foot));
        }
        let is_full = |kinds: &&[Kind]| {
            kinds.iter().any(|kind| matches!(kind, Kind::Terminal | Kind::Substitution))
        };
        let sides = tree.kinds().split(|&kind| kind == Kind::Foot).filter(is_full).count();
        if !(needs_letter && tree.letters().is_empty() || is_tig && is_auxiliary && sides != 1) {
            return tree;
        }
    }
}

impl Trees {
    /// If `is_lexicalized`, each set has a terminal, so that a sentence has finitely many derivations.
    pub fn random(random: &mut Rng, formalism: Formalism, is_lexicalized: bool) -> Self {
        let is_tig = formalism == Formalism::Tig;
        let set = |number: usize| {
            let label = ['S', 'A'][if number < 2 { number } else { random.usize(..2) }];
            let mut trees = vec![random_tree(random, label, number >= 2, is_tig, is_lexicalized)];
            if number >= 3 && matches!(formalism, Formalism::TreeLocal | Formalism::SetLocal) {
                let (label, is_auxiliary) = (['S', 'A'][random.usize(..2)], random.usize(..4) > 0);
                trees.push(random_tree(random, label, is_auxiliary, false, false));
            }
            (trees, WEIGHTS[random.usize(..WEIGHTS.len())])
        };
        Self { formalism, sets: (0..5).map(set).collect() }
    }

    pub fn with_features(mut self, random: &mut Rng) -> Self {
        for tree in self.sets.iter_mut().flat_map(|set| &mut set.0) {
            tree.for_each(&mut |node| {
                if !matches!(node.kind, Kind::Terminal | Kind::Empty) {
                    node.halves = [random_facts(random), random_facts(random)];
                }
            });
        }
        self
    }

    pub fn text(&self) -> String {
        let line = |(number, (trees, weight)): (usize, &(Vec<Node>, f64))| {
            let text: String = trees.iter().map(|tree| tree.text(false)).collect();
            if trees.len() == 1 {
                format!("t{number}:{text} [{weight}]\n")
            } else {
                format!("t{number}: {{{text} }} [{weight}]\n")
            }
        };
        let locality = if self.formalism == Formalism::SetLocal { "%locality set\n" } else { "" };
        locality.to_owned() + &self.sets.iter().enumerate().map(line).collect::<String>()
    }

    /// All sentences of up to `longest` letters. The grammar must be lexicalized.
    pub fn language(&self, longest: usize) -> BTreeMap<String, Truth> {
        let mut language = BTreeMap::<String, Truth>::new();
        for Derived { trees, weight, .. } in self.derive(0, longest) {
            if !unify(trees[0].preorder(Vec::new()).iter().map(|(_, node)| node.halves.concat())) {
                continue;
            }
            let truth = language.entry(trees[0].letters()).or_insert(Truth {
                count: Some(0),
                best: 0.0,
                trees: Some(Vec::new()),
            });
            (truth.count, truth.best) =
                (truth.count.map(|count| count + 1), truth.best.max(weight));
            truth.trees.as_mut().unwrap().push(trees[0].text(true).trim().to_owned());
        }
        language
    }

    /// Every way to complete a set with at most `room` letters.
    fn derive(&self, set: usize, room: usize) -> Vec<Derived> {
        let (trees, weight) = &self.sets[set];
        let nodes = trees.iter().enumerate().flat_map(|(at, tree)| tree.preorder(vec![at]));
        let sites: Vec<_> = nodes
            .filter(|(_, node)| {
                !matches!(node.kind, Kind::Null | Kind::Foot | Kind::Terminal | Kind::Empty)
            })
            .collect();
        let letters = trees.iter().map(|tree| tree.letters().len()).sum();
        let (mut found, mut trees, scope) =
            (Vec::new(), trees.clone(), USES.fetch_add(1, Ordering::Relaxed));
        for tree in &mut trees {
            tree.for_each(&mut |node| {
                node.halves.iter_mut().flatten().for_each(|fact| fact.scope = scope)
            });
        }
        if letters <= room {
            self.attach(
                &sites,
                &[],
                &Derived { trees, weight: *weight, letters },
                room,
                &mut found,
            );
        }
        found
    }

    /// Decides the first of the `free` sites in every way. `placed` lists trees from the inside out.
    fn attach(
        &self,
        free: &[(Address, &Node)],
        placed: &[(Address, Node)],
        so_far: &Derived,
        room: usize,
        found: &mut Vec<Derived>,
    ) {
        let Some((first, node)) = free.first() else {
            let trees = so_far
                .trees
                .iter()
                .enumerate()
                .map(|(at, tree)| splice(tree, vec![at], placed))
                .collect();
            return found.push(Derived { trees, ..*so_far });
        };
        if !matches!(node.kind, Kind::Substitution | Kind::Obligatory) {
            self.attach(&free[1..], placed, so_far, room, found);
        }
        for (set, (trees, _)) in self.sets.iter().enumerate() {
            let fits = |tree: &Node, (address, site): &(Address, &Node)| {
                let is_local = self.formalism == Formalism::SetLocal || address[0] == first[0];
                let is_allowed = !matches!(site.kind, Kind::Selective(only) if only != set);
                let is_tig = self.formalism == Formalism::Tig && tree.has_foot();
                let suits = tree.label == site.label
                    && tree.has_foot() == (site.kind != Kind::Substitution);
                is_local
                    && is_allowed
                    && suits
                    && (!is_tig || tig_allows(tree, address, &so_far.trees[0], placed))
            };
            let choices: Vec<Vec<usize>> = match trees.len() {
                1 => vec![vec![0]],
                _ => (1..free.len()).flat_map(|other| [vec![0, other], vec![other, 0]]).collect(),
            };
            for chosen in choices
                .iter()
                .filter(|chosen| trees.iter().zip(*chosen).all(|(tree, &at)| fits(tree, &free[at])))
            {
                let stays_free =
                    self.formalism == Formalism::Tig && node.kind != Kind::Substitution;
                let rest: Vec<_> = (0..free.len())
                    .filter(|at| stays_free || !chosen.contains(at))
                    .map(|at| free[at].clone())
                    .collect();
                for child in self.derive(set, room - so_far.letters) {
                    let added = chosen
                        .iter()
                        .zip(child.trees)
                        .map(|(&at, tree)| (free[at].0.clone(), tree));
                    let so_far = Derived {
                        weight: so_far.weight * child.weight,
                        letters: so_far.letters + child.letters,
                        ..so_far.clone()
                    };
                    self.attach(
                        &rest,
                        &placed.iter().cloned().chain(added).collect::<Vec<_>>(),
                        &so_far,
                        room,
                        found,
                    );
                }
            }
        }
    }
}

/// Schabes and Waters' conditions. Left trees go outside right ones, so no interleaving counts twice.
fn tig_allows(tree: &Node, address: &Address, host: &Node, placed: &[(Address, Node)]) -> bool {
    let is_in_turn =
        tree.is_left() || !placed.iter().any(|(other, inner)| other == address && inner.is_left());
    let foot = host.preorder(vec![0]).into_iter().find(|(_, node)| node.kind == Kind::Foot);
    is_in_turn
        && foot.is_none_or(|(foot, _)| match foot.starts_with(address) {
            true => address.len() > 1 && tree.is_left() == host.is_left(),
            false => (*address < foot) == host.is_left(),
        })
}

fn splice(node: &Node, address: Address, placed: &[(Address, Node)]) -> Node {
    let children = node
        .children
        .iter()
        .enumerate()
        .map(|(at, child)| splice(child, [&address[..], &[at]].concat(), placed));
    let here = placed.iter().filter(|(other, _)| *other == address);
    let [top, bottom] = node.halves.clone();
    let inside = Node { children: children.collect(), halves: [Vec::new(), bottom], ..*node };
    let attach = |inner: Node, (_, tree): &(Address, Node)| match node.kind {
        Kind::Substitution => tree.clone().saying(inner.halves.concat()),
        _ => tree.with_foot(&inner),
    };
    here.fold(inside, attach).saying(top)
}
