//! Elementary trees from their brackets.

mod featured;
mod finish;

use pest::RuleType;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use super::drafts::terminal;
use super::slips;
use super::syntax::{Origin, Word, is_quoted, unquote};
use crate::base::diagnostic::{Report, Span};
use crate::base::id::{Id, append};
use crate::base::limits::{Limit, MAX_ARITY, MAX_NESTING};
use crate::base::names::Names;
use crate::base::text::is_epsilon;
use crate::grammar::trees::{
    Constraint, Formalism, Kind, Label, Node, NodeId, Selection, Side, Tree, TreeId, Trees,
};
use crate::grammar::{Rule, RuleId, Terminal};
pub use featured::{FeatureTrees, Shape, Sketch};

/// What a notation makes of a childless node without a mark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leaf {
    Terminal,
    Substitution,
}

/// How a notation tells terminals from substitution nodes.
pub trait Leaves {
    /// What the file declares `text` to be, however it is spelled.
    fn declared(&self, text: &str) -> Option<Leaf>;
    /// A leaf with no quotes and no mark. `by_brackets` is what its having brackets or not suggests.
    fn unmarked(&self, word: &Word<'_>, by_brackets: Leaf, report: &mut Report) -> Leaf;
}

pub struct TreeBuilder {
    pub trees: Trees,
    terminals: Names<Terminal>,
    pub rules: Vec<Rule>,
    pub spans: Vec<Span>,
    /// The leaf below each anchor, if the notation has anchors. It has no terminal yet.
    anchors: Option<Vec<NodeId>>,
    /// The label of each lone initial tree, even of one that is left out.
    initials: Vec<Label>,
    /// Where each terminal first stands without quotes.
    bare: FxHashMap<Terminal, Span>,
    selections: FxHashMap<Vec<Box<str>>, Selection>,
    selection_spans: Vec<Span>,
    /// The names of the trees that were dropped for a mistake, which has been reported.
    pub lost: Vec<Box<str>>,
}

impl TreeBuilder {
    pub fn new(formalism: Formalism) -> Self {
        let (terminals, rules, spans, bare, selections, selection_spans, lost) = Default::default();
        Self {
            trees: Trees::new(formalism),
            terminals,
            rules,
            spans,
            anchors: None,
            initials: Vec::new(),
            bare,
            selections,
            selection_spans,
            lost,
        }
    }

    pub fn bytes(&self) -> usize {
        100 * self.trees.nodes.len() + 200 * self.rules.len()
    }

    /// Adds the tree that `pair`, of `brackets.pest`, spells. `None` if it is not whole.
    pub fn add_tree<R: RuleType>(
        &mut self,
        pair: Pair<'_, R>,
        origin: Origin,
        leaves: &dyn Leaves,
        report: &mut Report,
    ) -> Option<&mut Tree> {
        let (root, span) = (NodeId::new(self.trees.nodes.len()), origin.span(&pair));
        let (whole, start) = (pair.as_str(), span.start);
        let mut tokens =
            pair.into_inner().map(|token| (token.as_str(), origin.span(&token))).peekable();
        let (left, right) = if whole.starts_with('[') { ("[", "]") } else { ("(", ")") };
        let mut open: Vec<NodeId> = Vec::new();
        while let Some((text, span)) = tokens.next() {
            if text == right {
                self.trees.nodes[open.pop()?].end = NodeId::new(self.trees.nodes.len());
                continue;
            }
            let label = text.strip_prefix(left).map(str::trim);
            let label = if left == "[" {
                label.map(|label| square_label(label, span, report))
            } else {
                label
            };
            if label.is_some() && open.len() >= MAX_NESTING {
                report
                    .limit(span, Limit::Nesting)
                    .hint("split it into trees that substitute into one another");
                break;
            }
            let is_inner = label.is_some() && tokens.next_if(|&(next, _)| next == right).is_none();
            if label.is_none() {
                slips::of_leaf(text, span, &whole[(span.end - start) as usize..], report);
            }
            let word = Word { text: label.unwrap_or(text).into(), span };
            let by_brackets = if label.is_some() { Leaf::Substitution } else { Leaf::Terminal };
            let anchor = self.anchors.as_ref().and_then(|_| without_diamond(&word.text));
            let kind = match &anchor {
                Some(label) => self.inner(&Word { text: label.into(), span }, report),
                None if is_inner => self.inner(&word, report),
                None => self.leaf(&word, by_brackets, leaves, report),
            };
            let node = self.add_node(kind, open.last().copied(), span);
            if is_inner {
                open.push(node);
            }
            match anchor {
                Some(_) if is_inner => {
                    _ = report
                        .error(span, "an anchor has children")
                        .hint("its word is its only child")
                }
                Some(_) => self.add_anchor_leaf(node),
                None => {}
            }
        }
        let label = self.trees.nodes[root].kind.label();
        if let Some(&unclosed) =
            open.last().filter(|_| open.len() < MAX_NESTING || tokens.peek().is_none())
        {
            let finding = report.error(self.spans[unclosed], "this bracket is never closed");
            finding.related(Span { start: span.end, ..span }, "the tree breaks off here");
            let mixing = if left == "[" { "; a parenthesis in this tree needs quotes" } else { "" };
            finding.hint(format!(
                "each `{left}` needs its `{right}` and a label, and each `\"` its partner{mixing}"
            ));
        } else if label.is_none() {
            report.error(span, "the root of a tree must be a nonterminal").hint("as in `(S ε)`");
        }
        let Some(label) = label.filter(|_| open.is_empty()) else {
            self.truncate(root);
            return None;
        };
        Some(self.close_tree(root, label, report))
    }

    /// Adds a node that has no children yet.
    fn add_node(&mut self, kind: Kind, parent: Option<NodeId>, span: Span) -> NodeId {
        let (tree, end) =
            (TreeId::new(self.trees.trees.len()), NodeId::new(self.trees.nodes.len() + 1));
        let depth = parent.map_or(0, |parent| self.trees.nodes[parent].depth + 1);
        self.spans.push(span);
        append(&mut self.trees.nodes, Node { kind, tree, parent, end, depth })
    }

    /// Gives the last node, `parent`, its only child.
    fn add_only_child(&mut self, kind: Kind, parent: NodeId) -> NodeId {
        let leaf = self.add_node(kind, Some(parent), self.spans[parent]);
        self.trees.nodes[parent].end = self.trees.nodes[leaf].end;
        leaf
    }

    fn add_anchor_leaf(&mut self, anchor: NodeId) {
        let leaf = self.add_only_child(Kind::Terminal(Terminal::NONE), anchor);
        self.anchors.get_or_insert_default().push(leaf);
    }

    /// Forgets the nodes from `first` on.
    fn truncate(&mut self, first: NodeId) {
        self.trees.nodes.truncate(first.index());
        self.spans.truncate(first.index());
        while self.trees.node_names.pop_if(|named| named.0 >= first).is_some() {}
        while self.anchors.as_mut().and_then(|all| all.pop_if(|leaf| *leaf >= first)).is_some() {}
    }

    fn close_tree(&mut self, root: NodeId, label: Label, report: &mut Report) -> &mut Tree {
        let foot = self.find_foot(root, label, report);
        let side = foot.and_then(|foot| self.find_side(root, foot, report));
        let rule = RuleId::new(self.rules.len());
        self.trees.trees.push_mut(Tree { rule, name: None, label, root, foot, side })
    }

    /// Makes one rule of the trees added since the last.
    pub fn add_rule(&mut self, rule: Rule, report: &mut Report) {
        let members = &self.trees.trees[self.trees.firsts[self.rules.len()].index()..];
        if members.iter().map(|tree| 1 + usize::from(tree.foot.is_some())).sum::<usize>()
            > MAX_ARITY
        {
            let hint =
                "a set has one argument for each initial tree and two for each auxiliary tree";
            report.limit(rule.span, Limit::Arity).hint(hint);
        }
        if let [Tree { foot: None, label, .. }] = members {
            self.initials.push(*label);
        }
        if members.is_empty() {
            self.lost.extend(rule.name);
        } else {
            self.trees.firsts.push(TreeId::new(self.trees.trees.len()));
            self.rules.push(rule);
        }
    }

    fn inner(&mut self, word: &Word<'_>, report: &mut Report) -> Kind {
        let (label, constraint) = self.constrained(&word.text, word.span, report);
        if strip_mark(label).is_some() || is_epsilon(label) {
            report
                .error(word.span, format!("`{label}` has children"))
                .hint("a foot, a substitution node and ε are leaves");
        }
        slips::of_label(label, word.span, report);
        Kind::Inner(self.trees.labels.intern(label), constraint)
    }

    fn leaf(
        &mut self,
        word: &Word<'_>,
        by_brackets: Leaf,
        leaves: &dyn Leaves,
        report: &mut Report,
    ) -> Kind {
        let text = &*word.text;
        if is_quoted(text) {
            let word = Word { text: unquote(text), span: word.span };
            let is_empty = word.text.is_empty();
            return if is_empty {
                Kind::Empty
            } else {
                Kind::Terminal(terminal(&mut self.terminals, &word, report))
            };
        }
        match leaves.declared(text) {
            Some(Leaf::Terminal) => {
                return Kind::Terminal(terminal(&mut self.terminals, word, report));
            }
            Some(Leaf::Substitution) => return Kind::Substitution(self.trees.labels.intern(text)),
            None => {}
        }
        if is_epsilon(text) {
            return Kind::Empty;
        }
        let marked = strip_mark(text).or_else(|| strip_mark(text.strip_suffix("_NA")?));
        if marked.is_none() && leaves.unmarked(word, by_brackets, report) == Leaf::Terminal {
            slips::of_bare_word(word, report);
            let terminal = terminal(&mut self.terminals, word, report);
            self.bare.entry(terminal).or_insert(word.span);
            return Kind::Terminal(terminal);
        }
        let (text, is_foot) = marked.unwrap_or((text, false));
        let (label, constraint) = self.constrained(text, word.span, report);
        if !matches!(constraint, Constraint::Null | Constraint::Optional(None)) {
            report
                .error(word.span, "nothing adjoins at a leaf")
                .hint("put the constraint on an inner node above it");
        }
        let label = self.trees.labels.intern(label);
        if is_foot { Kind::Foot(label) } else { Kind::Substitution(label) }
    }

    /// Splits `A_OA{β1, β2}` into the label and its constraint.
    fn constrained<'a>(
        &mut self,
        text: &'a str,
        span: Span,
        report: &mut Report,
    ) -> (&'a str, Constraint) {
        let (name, list) = match text.strip_suffix('}').and_then(|text| text.split_once('{')) {
            Some((name, list)) => (name.trim_end(), Some(list)),
            None => (text, None),
        };
        let (label, suffix) =
            name.rsplit_once('_').filter(|(label, _)| !label.is_empty()).unwrap_or((name, ""));
        let selection = list.map(|list| {
            let names =
                list.split([',', ' ', '\t', '\n']).filter(|name| !name.is_empty()).map(Box::from);
            *self.selections.entry(names.collect()).or_insert_with_key(|names| {
                self.selection_spans.push(span);
                append(&mut self.trees.selections, (names.clone(), Vec::new()))
            })
        });
        let constraint = match (suffix, selection) {
            ("NA", None) => Constraint::Null,
            ("OA", _) => Constraint::Obligatory(selection),
            ("SA", Some(_)) => Constraint::Optional(selection),
            (_, None) if suffix != "SA" && !text.contains(['{', '}']) => {
                return (text, Constraint::Optional(None));
            }
            _ => {
                let hint = "the constraints are `_NA`, `_OA`, `_OA{β1, β2}` and `_SA{β1, β2}`";
                report.error(span, format!("cannot read the constraint in `{text}`")).hint(hint);
                Constraint::Null
            }
        };
        if self.trees.formalism == Formalism::Tig && constraint != Constraint::Null {
            report
                .error(span, format!("a TIG has no `_{suffix}` constraint"))
                .hint("only `_NA` applies; a TAG has the others");
        }
        (label, constraint)
    }

    fn find_foot(&self, root: NodeId, label: Label, report: &mut Report) -> Option<NodeId> {
        let trees = &self.trees;
        let mut feet =
            trees.subtree(root).filter(|&node| matches!(trees.nodes[node].kind, Kind::Foot(_)));
        let foot = feet.next()?;
        if let Some(second) = feet.next() {
            let finding = report.error(self.spans[second], "the tree has a second foot");
            finding
                .related(self.spans[foot], "the first")
                .hint("an auxiliary tree has exactly one foot");
        } else if trees.nodes[foot].kind != Kind::Foot(label) {
            let finding = report.error(self.spans[foot], "the foot's label is not the root's");
            let hint =
                format!("write `{}*`, or quote it if it is a terminal", trees.labels.name(label));
            finding.related(self.spans[root], "the root").hint(hint);
        }
        Some(foot)
    }

    fn find_side(&self, root: NodeId, foot: NodeId, report: &mut Report) -> Option<Side> {
        let is_full = |&node: &NodeId| {
            matches!(self.trees.nodes[node].kind, Kind::Terminal(_) | Kind::Substitution(_))
        };
        let mut leaves = self.trees.subtree(root).filter(is_full);
        let (message, hint) =
            match (leaves.clone().any(|leaf| leaf < foot), leaves.any(|leaf| leaf > foot)) {
                (true, false) => return Some(Side::Left),
                (false, true) => return Some(Side::Right),
                (true, true) => (
                    "wrapping",
                    "keep the non-empty leaves on one side of the foot, or make this a TAG",
                ),
                (false, false) => ("empty", "give it a terminal or a substitution node"),
            };
        if self.trees.formalism == Formalism::Tig {
            report
                .error(self.spans[foot], format!("a TIG has no {message} auxiliary trees"))
                .hint(hint);
        }
        None
    }
}

/// The label after a square bracket, without the dot that LaTeX's qtree puts before it.
fn square_label<'a>(text: &'a str, span: Span, report: &mut Report) -> &'a str {
    let is_feature =
        |(name, value): (&str, &str)| !name.is_empty() && value.parse::<u32>().is_err();
    // `NP=2` is a label of the Penn Treebank.
    if text.split_once('=').is_some_and(is_feature) {
        report
            .error(span, "this is a feature structure, which a tree in square brackets cannot have")
            .hint("spell the features out as labels, such as NP_sg");
    }
    text.strip_prefix('.').filter(|rest| rest.starts_with(char::is_alphabetic)).unwrap_or(text)
}

/// The label of `X*`, `X↓` or `X!`, and whether it is a foot.
fn strip_mark(text: &str) -> Option<(&str, bool)> {
    let foot = text.strip_suffix(['*', '∗', '⁎', '＊']).map(|label| (label, true));
    let marked = foot.or_else(|| Some((text.strip_suffix(['↓', '!'])?, false)));
    marked.filter(|(label, _)| !label.is_empty())
}

/// `V◇` or `V<>` without its mark, which may stand before or after a constraint.
fn without_diamond(text: &str) -> Option<String> {
    let (label, constraint) =
        ["◇", "<>", "⋄", "◊", "♦", "◆"].iter().find_map(|mark| text.split_once(mark))?;
    let is_marked = !label.is_empty()
        && !is_quoted(text)
        && (constraint.is_empty() || constraint.starts_with('_'));
    is_marked.then(|| [label, constraint].concat())
}
