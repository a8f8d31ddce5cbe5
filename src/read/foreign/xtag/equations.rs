//! XTAG's path equations, `S_r.b:<agr num> = NP_0:<agr num>`, and the templates made of them.

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Report, Span};
use crate::base::limits::{Limit, MAX_FEATURE_NESTING};
use crate::features::Value;
use crate::read::common::feature_builder::FeatureBuilder;
use crate::read::common::syntax::Origin;

/// Templates that use one another could take for ever, so one use has at most so many equations.
const MOST_STEPS: usize = 10_000;

/// A node's name, and whether its bottom is meant.
pub type Half<'t> = (&'t str, bool);

#[derive(Clone, Copy)]
pub struct Path<'t> {
    pub half: Option<Half<'t>>,
    features: &'t str,
}

#[derive(Clone, Copy)]
pub enum Term<'t> {
    Path(Path<'t>),
    /// With slashes between them.
    Atoms(&'t str),
    Template(&'t str),
}

#[derive(Clone, Copy)]
pub struct Equation<'t> {
    /// `None` where a template stands by itself.
    pub left: Option<Path<'t>>,
    pub right: Term<'t>,
    span: Span,
}

struct Scanner<'t> {
    text: &'t str,
    at: usize,
}

impl<'t> Scanner<'t> {
    /// Passes blanks, commas and comments, and gives what follows.
    fn rest(&mut self) -> &'t str {
        loop {
            let rest = self.text[self.at..].trim_start_matches([' ', '\t', '\n', ',']);
            let comment =
                if rest.starts_with(';') { rest.find('\n').unwrap_or(rest.len()) } else { 0 };
            self.at = self.text.len() - rest.len() + comment;
            if comment == 0 {
                return rest;
            }
        }
    }

    fn takes(&mut self, mark: char) -> bool {
        let is_there = self.rest().starts_with(mark);
        self.at += usize::from(is_there);
        is_there
    }

    fn word(&mut self) -> &'t str {
        let rest = self.rest();
        let length =
            rest.bytes().position(|byte| b" \t\n,;<>=!".contains(&byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn term(&mut self) -> Option<Term<'t>> {
        let (start, word) = (self.text.len() - self.rest().len(), self.word());
        if word.starts_with(['@', '#']) {
            return Some(Term::Template(word));
        } else if !word.is_empty() && !word.ends_with(':') {
            let mut end = self.at;
            while (self.text[..end].ends_with('/') || self.rest().starts_with('/'))
                && !self.word().is_empty()
            {
                end = self.at;
            }
            self.at = end;
            return Some(Term::Atoms(&self.text[start..end]));
        }
        let (features, _) = self.takes('<').then(|| self.text[self.at..].split_once('>'))??;
        self.at += features.len() + 1;
        let half = word.strip_suffix(':').map(|node| match node.strip_suffix(".b") {
            Some(name) => (name, true),
            None => (node.strip_suffix(".t").unwrap_or(node), false),
        });
        (!features.contains(['<', '='])).then_some(Term::Path(Path { half, features }))
    }

    /// Up to the end of the text or a `!`. `None` after a mistake.
    fn equations(&mut self, origin: Origin, report: &mut Report) -> Option<Vec<Equation<'t>>> {
        let mut all = Vec::new();
        while !self.rest().is_empty() && !self.takes('!') {
            let start = self.at;
            let sides = match self.term() {
                Some(template @ Term::Template(_)) => Some((None, template)),
                Some(Term::Path(left)) if self.takes('=') => {
                    self.term().map(|right| (Some(left), right))
                }
                _ => None,
            };
            let span = origin.range(start..self.at);
            let Some((left, right)) = sides else {
                let hint = "an equation looks like `NP_0.t:<agr num> = sing/plur` or `S.b:<mode> = VP.t:<mode>`";
                report.error(span, "cannot read this equation").hint(hint);
                return None;
            };
            if self.at - start > MAX_FEATURE_NESTING
                && self.text[start..self.at].split_whitespace().count() > MAX_FEATURE_NESTING
            {
                report.limit(span, Limit::FeatureNesting);
                return None;
            }
            all.push(Equation { left, right, span });
        }
        Some(all)
    }
}

/// None after a mistake.
pub fn read<'t>(text: &'t str, origin: Origin, report: &mut Report) -> Vec<Equation<'t>> {
    Scanner { text, at: 0 }.equations(origin, report).unwrap_or_default()
}

/// By their names in lower case.
#[derive(Default)]
pub struct Templates<'t>(FxHashMap<String, Vec<Equation<'t>>>);

/// Gives the value of a node's half, or of what an equation without a node is about. An equation
/// says nothing if a side has none.
pub type Scope<'a, 't> = dyn FnMut(Option<Half<'t>>, &mut FeatureBuilder) -> Option<Value> + 'a;

impl<'t> Templates<'t> {
    pub fn add_file(&mut self, source: u8, text: &'t str, report: &mut Report) {
        let (mut scanner, origin) = (Scanner { text, at: 0 }, Origin { source, offset: 0 });
        while !scanner.rest().is_empty() {
            let (start, name) = (scanner.at, scanner.word());
            if !name.starts_with(['@', '#']) {
                let hint = "a template looks like `@sg <agr num> = sing!`";
                report
                    .error(origin.range(start..scanner.at), "expected the name of a template")
                    .hint(hint);
                return;
            }
            let Some(equations) = scanner.equations(origin, report) else { return };
            self.0.insert(name.to_lowercase(), equations);
        }
    }

    /// An undefined template says nothing.
    pub fn named(&self, name: &str) -> &[Equation<'t>] {
        self.0.get(&name.to_lowercase()).map_or(&[], Vec::as_slice)
    }

    /// Unifies what `equations` say, and tells whether any of them links two paths.
    pub fn apply(
        &self,
        equations: &[Equation<'t>],
        features: &mut FeatureBuilder,
        scope: &mut Scope<'_, 't>,
        report: &mut Report,
    ) -> bool {
        // Each equation comes with what its paths without a node start from, if that is not the usual.
        let mut work: Vec<(Equation<'t>, Option<Value>)> =
            equations.iter().rev().map(|&equation| (equation, None)).collect();
        let (mut steps, mut has_links) = (0, false);
        while let Some((Equation { left, right, span }, base)) = work.pop() {
            let mut root = |path: Path<'t>, features: &mut FeatureBuilder| {
                base.filter(|_| path.half.is_none()).or_else(|| scope(path.half, features))
            };
            let other = if let Term::Path(path) = right { Some(path) } else { None };
            let roots = [left, other]
                .map(|path| path.map(|path| root(path, features).map(|root| (root, path))));
            if roots.iter().any(|root| matches!(root, Some(None))) {
                continue;
            }
            let [left, other] = roots
                .map(|root| root.flatten().map(|(root, path)| path.follow(root, features, span)));
            match (left, right) {
                (_, Term::Template(name)) => {
                    let own = self.named(name);
                    steps += own.len();
                    if steps > MOST_STEPS || report.errors() > 0 {
                        if report.errors() == 0 {
                            let message =
                                format!("`{name}` leads to more than {MOST_STEPS} equations");
                            report.error(span, message).hint("a template must not use itself");
                        }
                        break;
                    }
                    work.extend(own.iter().rev().map(|&equation| (equation, left.or(base))));
                }
                (Some(left), Term::Atoms(atoms)) => {
                    let atoms = features.atoms(atoms.split('/').map(str::trim));
                    features.equate(left, atoms, span);
                }
                (left, _) => {
                    has_links |= left
                        .zip(other)
                        .map(|(left, other)| features.equate(left, other, span))
                        .is_some()
                }
            }
        }
        has_links
    }
}

impl Path<'_> {
    fn follow(self, root: Value, features: &mut FeatureBuilder, span: Span) -> Value {
        self.features.split_ascii_whitespace().fold(root, |value, name| {
            let feature = features.feature(name);
            features.at(value, feature, span)
        })
    }
}
