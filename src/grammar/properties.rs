//! What `tarec check` finds out about a grammar.

use rustc_hash::FxHashMap;

use super::clauses::{Clause, Clauses, Role, Symbol};
use super::trees::{Adjunction, Constraint, Formalism, Kind, NodeId, Side, Trees};
use super::{Body, Grammar, RuleId};
use crate::base::diagnostic::Report;
use crate::base::graph::component_numbers;
use crate::base::id::Id;

pub struct Properties {
    /// The most body literals of a clause, or the most sites of a tree or set.
    pub rank: usize,
    pub fan_out: usize,
    pub is_ordered: bool,
    pub is_well_nested: bool,
    /// For a TAG only.
    pub as_tig: Option<AsTig>,
}

pub enum AsTig {
    Yes,
    /// The trees are a TIG's, but it would forbid the adjunction described.
    Restricted(String),
    No(String),
}

impl Grammar {
    /// `lowered` is this grammar as clauses.
    pub fn properties(&self, lowered: &Clauses) -> Properties {
        let (rank, fan_out) = match &self.body {
            Body::Clauses(..) => {
                (lowered.clauses.iter().map(|c| c.body.len()).max(), lowered.fan_out())
            }
            Body::Trees(trees) => {
                let is_site = |&node: &NodeId| {
                    matches!(trees.nodes[node].kind, Kind::Substitution(_))
                        || trees.adjunction(node) != Adjunction::None
                };
                let sites = |rule: RuleId| self.nodes_of(trees, rule).filter(is_site).count();
                (RuleId::all(self.rules.len()).map(sites).max(), lowered.fan_out())
            }
        };
        Properties {
            rank: rank.unwrap_or(0),
            fan_out,
            is_ordered: lowered.clauses.iter().all(Clause::is_ordered),
            is_well_nested: lowered.clauses.iter().all(is_well_nested),
            as_tig: self
                .trees()
                .filter(|trees| trees.formalism == Formalism::Tag)
                .map(|trees| self.as_tig(trees)),
        }
    }

    fn nodes_of<'a>(
        &self,
        trees: &'a Trees,
        rule: RuleId,
    ) -> impl Iterator<Item = NodeId> + use<'a> {
        trees.members(rule).flat_map(|tree| trees.subtree(trees.trees[tree].root))
    }

    fn as_tig(&self, trees: &Trees) -> AsTig {
        let name = |node: NodeId| self.rule_name(trees.trees[trees.nodes[node].tree].rule);
        let nodes = NodeId::all(trees.nodes.len());
        if let Some(tree) =
            trees.trees.iter().find(|tree| tree.foot.is_some() && tree.side.is_none())
        {
            return AsTig::No(format!("{} is neither a left nor a right tree", name(tree.root)));
        }
        let is_constrained = |&node: &NodeId| {
            matches!(
                trees.nodes[node].kind,
                Kind::Inner(_, Constraint::Obligatory(_) | Constraint::Optional(Some(_)))
            )
        };
        if let Some(node) = nodes.clone().find(is_constrained) {
            return AsTig::No(format!("{} has an OA or SA constraint", name(node)));
        }
        let mut sides = vec![[false; 2]; trees.labels.len()];
        for tree in trees.trees.iter().filter(|tree| tree.foot.is_some()) {
            sides[tree.label][usize::from(tree.side == Some(Side::Right))] = true;
        }
        // What adjoins at an auxiliary root, a TIG can adjoin beside that tree.
        let is_forbidden = |&node: &NodeId| {
            let Adjunction::One { choice, .. } = trees.adjunction(node) else { return false };
            let mut offered = [Side::Left, Side::Right].into_iter().zip(sides[choice.label()]);
            trees.nodes[node].parent.is_some()
                && offered.any(|(side, has)| has && !trees.takes_side(node, side))
        };
        match nodes.clone().find(is_forbidden) {
            Some(node) => {
                AsTig::Restricted(format!("at address {} of {}", trees.address(node), name(node)))
            }
            None => AsTig::Yes,
        }
    }

    /// Warns of unproductive, unreachable, repeated and cyclic rules.
    pub fn lint(&self, lowered: &Clauses, report: &mut Report) {
        let by_rule = |flags: &[bool]| {
            let mut rules = vec![false; self.rules.len()];
            let flagged = lowered.clauses.iter().zip(flags).filter(|(_, flag)| **flag);
            flagged.filter_map(|(clause, _)| clause.rule).for_each(|rule| rules[rule] = true);
            rules
        };
        let productive = match self.trees() {
            None => lowered.productive(),
            Some(trees) => {
                let each = trees.productive();
                RuleId::all(self.rules.len())
                    .map(|rule| trees.members(rule).all(|tree| each[tree]))
                    .collect()
            }
        };
        let useful = lowered.useful();
        let (cyclic, useful) = (by_rule(&cyclic(lowered, &useful)), by_rule(&useful));
        let mut firsts = FxHashMap::<Shape, RuleId>::default();
        for id in RuleId::all(self.rules.len()) {
            let span = self.rules[id].span;
            if !productive[id] {
                report
                    .warn(span, "this rule is unproductive")
                    .hint("it needs something that derives no string");
            } else if !useful[id] {
                report
                    .warn(span, "this rule is unreachable")
                    .hint("no derivation of a sentence has a place for it");
            } else if cyclic[id] {
                let hint = "it can be used again and again without adding a token, so some \
                    sentences have infinitely many derivations";
                report.warn(span, "this rule is cyclic").hint(hint);
            }
            let first = *firsts.entry(self.shape(id)).or_insert(id);
            if first != id {
                let finding = report.warn(span, "this rule is repeated");
                finding
                    .related(self.rules[first].span, "first written here")
                    .hint("each copy counts as a derivation of its own");
            }
        }
    }

    fn shape(&self, rule: RuleId) -> Shape {
        match &self.body {
            Body::Trees(trees) => Shape::Trees(
                self.nodes_of(trees, rule)
                    .map(|node| (trees.nodes[node].kind, trees.nodes[node].depth))
                    .collect(),
            ),
            Body::Clauses(clauses, _) => {
                // The order of the body does not matter, so it is put in the order of the head.
                let clause = &clauses.clauses[rule];
                let mut sorted = Clause { head: clause.head, ..Clause::default() };
                let mut moved_to = vec![None; clause.body.len()];
                for &symbol in &clause.symbols {
                    let Symbol::Variable { literal, argument } = symbol else {
                        sorted.symbols.push(symbol);
                        continue;
                    };
                    let predicate = clause.body[literal as usize].predicate;
                    let literal = *moved_to[literal as usize]
                        .get_or_insert_with(|| sorted.add_literal(predicate, Role::Within(0)));
                    sorted.symbols.push(Symbol::variable(literal, argument.into()));
                }
                Shape::Clause(sorted)
            }
        }
    }
}

/// A rule without its name and weight.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Clause(Clause),
    Trees(Vec<(Kind, u16)>),
}

/// Whether no two body literals interleave.
fn is_well_nested(clause: &Clause) -> bool {
    let (mut open, mut seen) = (Vec::new(), vec![false; clause.body.len()]);
    clause.symbols.iter().filter_map(|symbol| symbol.literal()).all(|literal| {
        if !std::mem::replace(&mut seen[literal], true) {
            open.push(literal);
        }
        while open.pop_if(|top| *top != literal).is_some() {}
        !open.is_empty()
    })
}

/// For each clause, whether it lies on a derivation from a predicate to itself that adds nothing.
fn cyclic(grammar: &Clauses, useful: &[bool]) -> Vec<bool> {
    let is_silent =
        |clause: &Clause| !clause.symbols.iter().any(|s| matches!(s, Symbol::Terminal(_)));
    let empty_clauses = grammar.derivable(is_silent);
    let mut nullable = vec![false; grammar.predicates.len()];
    grammar
        .clauses
        .iter()
        .zip(&empty_clauses)
        .for_each(|(clause, &empty)| nullable[clause.head] |= empty);
    // Each literal that can take over all of its head's tokens.
    let mut steps = Vec::new();
    for (number, clause) in
        grammar.clauses.iter().enumerate().filter(|&(n, c)| useful[n] && is_silent(c))
    {
        let full = clause.body.iter().filter(|literal| !nullable[literal.predicate]).count();
        let heirs =
            clause.body.iter().filter(|literal| full == usize::from(!nullable[literal.predicate]));
        steps.extend(heirs.map(|literal| (number, clause.head, literal.predicate)));
    }
    let component =
        component_numbers(nullable.len(), steps.iter().map(|&(_, from, to)| (from.index(), to.0)));
    let (mut found, mut repeated) = (vec![false; useful.len()], vec![false; nullable.len()]);
    for (number, _, heir) in
        steps.into_iter().filter(|&(_, from, to)| component[from] == component[to])
    {
        found[number] = true;
        // A clause that only adjoins stands for no rule, so the empty trees that it adjoins are to blame.
        let clause = &grammar.clauses[number];
        let others =
            clause.body.iter().filter(|literal| clause.rule.is_none() && literal.predicate != heir);
        others.for_each(|literal| repeated[literal.predicate] = true);
    }
    let clauses = grammar.clauses.iter().zip(empty_clauses).zip(found);
    clauses
        .map(|((clause, is_empty), on_cycle)| on_cycle || is_empty && repeated[clause.head])
        .collect()
}
