//! Simple range concatenation grammars: what users write as such, and what trees are lowered to.

use smallvec::SmallVec;

use super::features::Constraints;
use super::{RuleId, Terminal};
use crate::base::grouped::Grouped;
use crate::base::id::{Id, ids};
use crate::base::names::Names;

ids!(Predicate);

/// One symbol of a clause's head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    /// The variable that is this argument of this body literal.
    Variable {
        literal: u32,
        argument: u8,
    },
    /// The comma between two arguments.
    Gap,
}

impl Symbol {
    pub fn variable(literal: usize, argument: usize) -> Self {
        Self::Variable { literal: literal as u32, argument: argument as u8 }
    }

    pub fn literal(self) -> Option<usize> {
        match self {
            Self::Variable { literal, .. } => Some(literal as usize),
            _ => None,
        }
    }
}

/// Places in a rule: body positions of a clause, or nodes of a tree set counted in preorder.
pub type Sites = SmallVec<[u32; 2]>;

/// What a body literal means in the user's derivation. Places count from the place that the
/// clause itself stands for, so that equal subtrees can share their clauses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A further part of the same rule.
    Within(u32),
    /// Another rule, attached at these places.
    Attach(Sites),
}

impl Role {
    pub fn attach(site: usize) -> Self {
        Self::Attach(smallvec::smallvec![site as u32])
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub predicate: Predicate,
    pub role: Role,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Clause {
    pub head: Predicate,
    pub symbols: SmallVec<[Symbol; 6]>,
    pub body: SmallVec<[Literal; 2]>,
    /// The user's rule that choosing this clause chooses, and whose weight it carries.
    pub rule: Option<RuleId>,
    /// `None` says nothing.
    pub features: Option<Box<Constraints>>,
}

impl Clause {
    pub fn clashes(&self) -> bool {
        self.features.as_ref().is_some_and(|features| features.clashes > 0)
    }

    pub fn arguments(&self) -> impl Iterator<Item = &[Symbol]> + Clone {
        self.symbols.split(|&symbol| symbol == Symbol::Gap)
    }

    /// Adds a body literal and returns its position.
    pub fn add_literal(&mut self, predicate: Predicate, role: Role) -> usize {
        self.body.push(Literal { predicate, role });
        self.body.len() - 1
    }

    /// Adds a body literal whose arguments come next in the head, with gaps between them.
    pub fn call(&mut self, predicate: Predicate, arity: usize, role: Role) {
        let literal = self.add_literal(predicate, role);
        for argument in 0..arity {
            if argument > 0 {
                self.symbols.push(Symbol::Gap);
            }
            self.symbols.push(Symbol::variable(literal, argument));
        }
    }

    /// Whether the head has each literal's variables in the literal's own order.
    pub fn is_ordered(&self) -> bool {
        let mut next: SmallVec<[u8; 16]> = smallvec::smallvec![0; self.body.len()];
        self.symbols.iter().all(|&symbol| match symbol {
            Symbol::Variable { literal, argument } => {
                next[literal as usize] += 1;
                next[literal as usize] == argument + 1
            }
            _ => true,
        })
    }

    pub fn bytes(&self) -> usize {
        let features = self.features.as_ref().map_or(0, |features| features.structure.bytes());
        features + size_of::<Self>() + size_of_val(&self.symbols[..]) + size_of_val(&self.body[..])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Clauses {
    pub predicates: Names<Predicate>,
    pub arities: Vec<u8>,
    pub clauses: Vec<Clause>,
    pub start: Predicate,
}

impl Clauses {
    /// Adds a predicate, under a changed name if `name` is taken.
    pub fn add_predicate(&mut self, name: &str, arity: usize) -> Predicate {
        self.arities.push(arity as u8);
        self.predicates.fresh(name)
    }

    pub fn arity(&self, predicate: Predicate) -> usize {
        usize::from(self.arities[predicate])
    }

    pub fn fan_out(&self) -> usize {
        self.arities.iter().copied().max().map_or(1, usize::from)
    }

    /// The numbers of each predicate's clauses.
    pub fn by_head(&self) -> Grouped<u32> {
        let pairs = self.clauses.iter().zip(0..).map(|(clause, n)| (clause.head.index(), n));
        Grouped::new(self.predicates.len(), pairs)
    }

    pub fn bytes(&self) -> usize {
        self.clauses.iter().map(Clause::bytes).sum::<usize>() + 50 * self.predicates.len()
    }
}
