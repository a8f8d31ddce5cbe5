//! Grammars in tarec's own notation, so that they read back the same.

use std::fmt::Write;

use crate::base::id::Id;
use crate::base::limits::{Limit, Meter};
use crate::base::text::{is_epsilon, is_one_character, quoted, straighten};
use crate::grammar::clauses::{Clause, Clauses, Symbol};
use crate::grammar::lexicon::shown_terminal;
use crate::grammar::trees::{Constraint, Formalism, Kind, NodeId, Selection, Trees};
use crate::grammar::{Grammar, RuleId, Spelling};
use crate::read::{Content, Notation};

/// A head longer than this is shown only around its dot.
const LONGEST_SHOWN: usize = 60;

fn is_plain(text: &str, special: &str) -> bool {
    let is_special = |c: char| {
        c.is_whitespace() || special.contains(straighten(c)) || "→⟶↦⟼➔\u{F0E0}".contains(c)
    };
    let has_arrow = ["->", "–>", "—>", "−>"].iter().any(|arrow| text.contains(arrow));
    !(text.is_empty()
        || text.contains(is_special)
        || has_arrow
        || is_epsilon(text)
        || text.starts_with('%'))
}

/// `text`, in quotes if it has a `special` character or could be taken for something else.
pub fn quoted_if_needed(text: &str, special: &str) -> String {
    if is_plain(text, special) { text.to_owned() } else { quoted(text) }
}

fn predicate_name(name: &str) -> String {
    let is_curled = name.contains(|c| straighten(c) != c);
    if name.starts_with('[') || is_curled {
        quoted(name)
    } else {
        quoted_if_needed(name, "(),:;#\"")
    }
}

fn weight_suffix(weight: f64) -> String {
    if weight == 1.0 { String::new() } else { format!(" [{weight:?}]") }
}

/// A clause, with names for its variables.
pub struct ClauseText<'a> {
    grammar: &'a Grammar,
    clauses: &'a Clauses,
    clause: &'a Clause,
    /// By literal, then argument.
    variables: Vec<Vec<String>>,
    /// Whether symbols stand side by side, as on a slide.
    is_compact: bool,
}

impl<'a> ClauseText<'a> {
    fn new(
        grammar: &'a Grammar,
        clauses: &'a Clauses,
        clause: &'a Clause,
        given: &[Box<str>],
    ) -> Self {
        let mut names = (1..)
            .map(|n| given.get(n - 1).map_or_else(|| format!("X{n}"), |name| name.to_string()));
        let arities = clause.body.iter().map(|literal| clauses.arity(literal.predicate));
        let variables = arities.map(|arity| names.by_ref().take(arity).collect()).collect();
        Self { grammar, clauses, clause, variables, is_compact: false }
    }

    pub fn as_written(
        grammar: &'a Grammar,
        clauses: &'a Clauses,
        spelling: &Spelling,
        rule: RuleId,
    ) -> Self {
        let given = spelling.variables.get(rule.index()).map_or(&[][..], Vec::as_slice);
        Self {
            is_compact: spelling.compact,
            ..Self::new(grammar, clauses, &clauses.clauses[rule], given)
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Variable { literal, argument } => {
                self.variables[literal as usize][usize::from(argument)].clone()
            }
            Symbol::Terminal(terminal) => {
                let name = self.grammar.terminals.name(terminal);
                let name = &*self.grammar.lexicon().map_or(name.into(), |_| shown_terminal(name));
                let mut rest = name.chars().skip(1);
                let like_a_variable = name.starts_with(char::is_uppercase)
                    && rest.all(|c| c.is_numeric() || straighten(c) == '\'');
                let would_split = self.is_compact && !is_one_character(name);
                let is_unclear =
                    like_a_variable || would_split || name.starts_with(|c| straighten(c) == '\'');
                if is_unclear { quoted(name) } else { quoted_if_needed(name, "(),\"") }
            }
            Symbol::Gap => String::new(),
        }
    }

    /// With a dot in one argument, after so many symbols.
    pub fn dotted(&self, dot: Option<(usize, usize)>) -> String {
        let argument = |(number, symbols): (usize, &[Symbol])| {
            let at = dot.filter(|dot| dot.0 == number).map(|dot| dot.1);
            let from = at.unwrap_or(0).saturating_sub(LONGEST_SHOWN / 2);
            let to = dot.map_or(symbols.len(), |_| symbols.len().min(from + LONGEST_SHOWN));
            let mut words: Vec<String> =
                symbols[from..to].iter().map(|&symbol| self.symbol(symbol)).collect();
            at.inspect(|at| words.insert(at - from, "•".to_owned()));
            let [before, after] =
                [from > 0, to < symbols.len()].map(|is_cut| if is_cut { "…" } else { "" });
            let text = words.join(if self.is_compact { "" } else { " " });
            if words.is_empty() { "ε".to_owned() } else { format!("{before}{text}{after}") }
        };
        let name = |predicate| predicate_name(self.clauses.predicates.name(predicate));
        let head: Vec<String> = self.clause.arguments().enumerate().map(argument).collect();
        let calls = self.clause.body.iter().zip(&self.variables);
        let separator = if self.is_compact { "," } else { ", " };
        let body: Vec<String> = calls
            .map(|(literal, variables)| {
                format!("{}({})", name(literal.predicate), variables.join(separator))
            })
            .collect();
        let body = if body.is_empty() { "ε".to_owned() } else { body.join(" ") };
        format!("{}({}) → {body}", name(self.clause.head), head.join(", "))
    }
}

/// The grammar in the notation `to`; `None` if that cannot say the same.
pub fn convert(content: &Content, to: Notation, meter: Meter) -> Result<Option<String>, Limit> {
    let Some(grammar) = content.grammar() else { return Ok(None) };
    let keeps_meaning = |written: &&Trees| match to {
        Notation::Tag => written.formalism == Formalism::Tag,
        Notation::Tig => written.formalism == Formalism::Tig,
        Notation::Mctag => written.formalism != Formalism::Tig,
        _ => false,
    };
    Ok(match to {
        Notation::Srcg => Some(srcg(grammar, &*grammar.lowered(meter)?)),
        _ => grammar.trees().filter(keeps_meaning).map(|written| trees(grammar, written)),
    })
}

/// `clauses`, which are those of `grammar` or what it lowers to, as an `.srcg` file.
fn srcg(grammar: &Grammar, clauses: &Clauses) -> String {
    let start = predicate_name(clauses.predicates.name(clauses.start));
    let mut out = format!("%start {start}\n%tokens words\n");
    for clause in &clauses.clauses {
        let rule = clause.rule.map(|rule| &grammar.rules[rule]);
        if let Some(name) =
            rule.and_then(|rule| rule.name.as_deref()).filter(|name| is_plain(name, "(),:;#\""))
        {
            _ = write!(out, "{name}: ");
        }
        let text = ClauseText::new(grammar, clauses, clause, &[]).dotted(None);
        _ = writeln!(out, "{text}{}", weight_suffix(rule.map_or(1.0, |rule| rule.weight)));
    }
    if clauses.clauses.is_empty() {
        _ = writeln!(out, "# The language is empty.\n{start}(X1) → {start}(X1)");
    }
    out
}

/// The grammar as a `.tag`, `.tig` or `.mctag` file.
fn trees(grammar: &Grammar, trees: &Trees) -> String {
    let mut out = format!("%start {}\n", quoted_if_needed(trees.labels.name(trees.start), "#\""));
    if trees.formalism == Formalism::SetLocal {
        out += "%locality set\n";
    }
    let named =
        |name: &Option<Box<str>>| name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
    for (id, rule) in RuleId::all(grammar.rules.len()).zip(&grammar.rules) {
        let members = trees.members(id).map(|tree| &trees.trees[tree]);
        let is_set = members.len() > 1 || members.clone().any(|tree| tree.name.is_some());
        let texts: Vec<String> =
            members.map(|tree| named(&tree.name) + &tree_text(grammar, trees, tree.root)).collect();
        let text = if is_set { format!("{{ {} }}", texts.join(" ")) } else { texts.concat() };
        _ = writeln!(out, "{}{text}{}", named(&rule.name), weight_suffix(rule.weight));
    }
    out
}

fn tree_text(grammar: &Grammar, trees: &Trees, root: NodeId) -> String {
    let (mut out, mut depth) = (String::new(), 0);
    for node in trees.subtree(root) {
        let (name, here) = (trees.symbol(grammar, node), usize::from(trees.nodes[node].depth));
        out += &")".repeat(depth - here);
        out += if node == root { "" } else { " " };
        depth = here;
        out += &match trees.nodes[node].kind {
            Kind::Inner(_, constraint) => {
                depth += 1;
                let list = |selection: Selection| {
                    format!("{{{}}}", trees.selections[selection].0.join(", "))
                };
                match constraint {
                    Constraint::Null => format!("({name}_NA"),
                    Constraint::Optional(None) => format!("({name}"),
                    Constraint::Optional(Some(selection)) => {
                        format!("({name}_SA{}", list(selection))
                    }
                    Constraint::Obligatory(selection) => {
                        format!("({name}_OA{}", selection.map(list).unwrap_or_default())
                    }
                }
            }
            Kind::Foot(_) | Kind::Substitution(_) => {
                let mark =
                    if matches!(trees.nodes[node].kind, Kind::Foot(_)) { '*' } else { '↓' };
                if node == root || name.contains(':') {
                    format!("({name}{mark})")
                } else {
                    format!("{name}{mark}")
                }
            }
            Kind::Terminal(_) if trees.labels.find(name).is_some() => quoted(name),
            Kind::Terminal(_) => quoted_if_needed(name, "()\"'*∗⁎＊↓!:"),
            Kind::Empty => "ε".to_owned(),
        };
    }
    out + &")".repeat(depth)
}
