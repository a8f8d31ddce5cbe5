//! Random simple RCGs, and a naive bottom-up reference that works on whole tuples of strings.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Truth, WEIGHTS};

const NAMES: [&str; 3] = ["S", "A", "B"];

#[derive(Clone, Copy)]
enum Symbol {
    Terminal(char),
    Variable(usize, usize),
}

struct Clause {
    head: usize,
    arguments: Vec<Vec<Symbol>>,
    body: Vec<usize>,
    weight: f64,
}

pub struct Clauses {
    arities: [usize; 3],
    clauses: Vec<Clause>,
}

type Fact = (usize, Vec<String>);
/// For each fact, each way to derive it: a weight and the premises.
type Proofs = BTreeMap<Fact, Vec<(f64, Vec<Fact>)>>;

impl Clauses {
    /// With empty components, cycles and unordered clauses.
    pub fn random(random: &mut Rng) -> Self {
        let arities = [1, random.usize(1..=2), random.usize(1..=3)];
        let clause = |number: usize| {
            let head = number % 3;
            let rank =
                if (1..3).contains(&number) { 0 } else { [0, 1, 1, 1, 2, 2, 3][random.usize(..7)] };
            let body: Vec<usize> = (0..rank).map(|_| random.usize(..3)).collect();
            let variables = body.iter().enumerate().flat_map(|(at, &callee)| {
                (0..arities[callee]).map(move |n| Symbol::Variable(at, n))
            });
            let mut symbols: Vec<Symbol> = variables.collect();
            symbols
                .extend((0..random.usize(..3)).map(|_| Symbol::Terminal(random.char('a'..='b'))));
            random.shuffle(&mut symbols);
            let mut arguments = vec![Vec::new(); arities[head]];
            symbols
                .into_iter()
                .for_each(|symbol| arguments[random.usize(..arities[head])].push(symbol));
            Clause { head, arguments, body, weight: WEIGHTS[random.usize(..WEIGHTS.len())] }
        };
        Self { arities, clauses: (0..7).map(clause).collect() }
    }

    pub fn text(&self) -> String {
        let show = |symbol: &Symbol| match symbol {
            Symbol::Terminal(letter) => letter.to_string(),
            Symbol::Variable(literal, argument) => format!("X{literal}{argument}"),
        };
        let line = |clause: &Clause| {
            let head: Vec<String> = clause
                .arguments
                .iter()
                .map(|symbols| symbols.iter().map(show).collect::<Vec<_>>().join(" "))
                .collect();
            let call = |(at, &callee): (usize, &usize)| {
                let variables: Vec<String> =
                    (0..self.arities[callee]).map(|n| show(&Symbol::Variable(at, n))).collect();
                format!("{}({}) ", NAMES[callee], variables.join(","))
            };
            let body: String = clause.body.iter().enumerate().map(call).collect();
            format!("{}({}) -> {body}[{}]\n", NAMES[clause.head], head.join(","), clause.weight)
        };
        self.clauses.iter().map(line).collect()
    }

    /// All sentences of up to `longest` letters.
    pub fn language(&self, longest: usize) -> BTreeMap<String, Truth> {
        let mut proofs = Proofs::new();
        loop {
            let next = self.apply_all(&proofs, longest);
            let is_complete = next.len() == proofs.len();
            proofs = next;
            if is_complete {
                break;
            }
        }
        let mut best: BTreeMap<&Fact, f64> = proofs.keys().map(|fact| (fact, 0.0)).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (fact, (weight, premises)) in
                proofs.iter().flat_map(|(fact, ways)| ways.iter().map(move |way| (fact, way)))
            {
                let product =
                    weight * premises.iter().map(|premise| best[premise]).product::<f64>();
                changed |= product > best[fact];
                best.insert(fact, product.max(best[fact]));
            }
        }
        let mut counts = BTreeMap::new();
        let sentences = proofs.keys().filter(|fact| fact.0 == 0);
        sentences
            .map(|fact| {
                (
                    fact.1.concat(),
                    Truth {
                        count: count(fact, &proofs, &mut counts),
                        best: best[fact],
                        trees: None,
                    },
                )
            })
            .collect()
    }

    fn apply_all(&self, known: &Proofs, longest: usize) -> Proofs {
        let length =
            |facts: &[&Fact]| facts.iter().flat_map(|fact| &fact.1).map(String::len).sum::<usize>();
        let mut proofs = Proofs::new();
        for clause in &self.clauses {
            let mut choices: Vec<Vec<&Fact>> = vec![Vec::new()];
            for &callee in &clause.body {
                let longer = choices.iter().flat_map(|chosen| {
                    known
                        .keys()
                        .filter(|fact| fact.0 == callee)
                        .map(|fact| [&chosen[..], &[fact]].concat())
                });
                choices = longer.filter(|chosen| length(chosen) <= longest).collect();
            }
            for premises in choices {
                let spell = |symbol: &Symbol| match *symbol {
                    Symbol::Terminal(letter) => letter.to_string(),
                    Symbol::Variable(literal, argument) => premises[literal].1[argument].clone(),
                };
                let fact = (
                    clause.head,
                    clause
                        .arguments
                        .iter()
                        .map(|symbols| symbols.iter().map(spell).collect())
                        .collect(),
                );
                if length(&[&fact]) <= longest {
                    proofs
                        .entry(fact)
                        .or_default()
                        .push((clause.weight, premises.into_iter().cloned().collect()));
                }
            }
        }
        proofs
    }
}

/// `None` is infinite: a fact that is met again while it is being counted lies on a cycle.
fn count<'a>(
    fact: &'a Fact,
    proofs: &'a Proofs,
    known: &mut BTreeMap<&'a Fact, Option<u128>>,
) -> Option<u128> {
    if let Some(&found) = known.get(fact) {
        return found;
    }
    known.insert(fact, None);
    let ways = proofs[fact].iter().map(|(_, premises)| {
        premises.iter().map(|premise| count(premise, proofs, known)).product::<Option<u128>>()
    });
    let total = ways.sum();
    known.insert(fact, total);
    total
}
