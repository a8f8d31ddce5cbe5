//! The XML that XMG writes, with the lemma and morph files of TuLiPA.

mod labels;
mod node;
mod trees;
mod values;
mod xml;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Report, Span};
use crate::grammar::dictionary::{FamilyId, Lemma, Lemmas, Target};
use crate::grammar::trees::Formalism;
use crate::grammar::{Grammar, RuleId};
use crate::read::common::syntax::Word;
use crate::read::common::tree_builder::FeatureTrees;
use crate::read::{Companion, Reading};
use trees::{Built, Entry, Filled};
use values::value;
use xml::{BYTES_PER_BYTE, Document, Element};

/// What a childless node of type `std` or `nadj` is in an XMG grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BareLeaves {
    /// A substitution node, as in TuLiPA.
    #[default]
    Substitution,
    /// A trace: a node over the empty string, at which nothing adjoins.
    Empty,
}

/// The role of each further file, the element that it is made of, and its usual name.
const FILES: [(&str, &str, &str); 2] =
    [("lemmas", "lemma", "lemma.xml"), ("morph", "morph", "morph.xml")];

pub fn companions(text: &str) -> Vec<Companion> {
    let beside = |(role, _, path): (&str, &str, &str)| Companion {
        role: role.into(),
        path: path.into(),
        span: None,
        absence: None,
    };
    let has_anchors = text.contains("anchor\"") || text.contains("nadjanc");
    FILES.into_iter().filter(|_| has_anchors).map(beside).collect()
}

/// A family, the category of its anchors, the nodes that are filled, and all that are named.
type Demand<'d> = (&'d str, &'d str, Filled<'d>, Vec<&'d str>);

struct Reader<'d> {
    builder: FeatureTrees,
    bare_leaves: BareLeaves,
    categories: Vec<&'d str>,
    entries: FxHashMap<&'d str, Vec<Element<'d>>>,
    /// The trees of each family, for each way to fill its coanchors.
    built: FxHashMap<(&'d str, Filled<'d>), Vec<Built>>,
    families: FxHashMap<Demand<'d>, FamilyId>,
    /// The lemma that stands for just one word of a coanchor.
    coanchors: FxHashMap<&'d str, Lemma>,
    /// Each family that no entry has, and where it is first named.
    missing: FxHashMap<&'d str, Span>,
}

pub fn read(reading: &mut Reading<'_, '_>, bare_leaves: BareLeaves) -> Option<Grammar> {
    let bytes =
        BYTES_PER_BYTE * reading.sources.iter().map(|source| source.text.len()).sum::<usize>();
    reading.has_room(bytes).then_some(())?;
    let grammar = Document::read(0, &reading.sources[0].text, reading.report)?;
    let [lemmas, morph] = FILES.map(|(role, element, _)| {
        let (source, text) = reading.companion(role)?;
        let document = Document::read(source, text, reading.report)?;
        if document.root().descendants(element).next().is_none() {
            let hint = "--lemmas and --morph each take their own file";
            reading
                .report
                .error(document.root().span(), format!("this file has no `{element}`"))
                .hint(hint);
        }
        Some(document)
    });
    check_kind(grammar.root(), reading.report);
    let (builder, (entries, built, families, coanchors, missing)) =
        (FeatureTrees::new(Formalism::Tag), Default::default());
    let categories = categories(grammar.root(), lemmas.as_ref().map(Document::root));
    let mut reader =
        Reader { builder, bare_leaves, categories, entries, built, families, coanchors, missing };
    (reading.report.errors() == 0).then_some(())?;
    for element in grammar.root().descendants("entry") {
        reading.has_room(bytes + reader.builder.bytes()).then_some(())?;
        reader.add_entry(element, reading.report);
    }
    for lemma in lemmas.iter().flat_map(|file| file.root().descendants("lemma")) {
        for anchor in lemma.all("anchor") {
            reading.has_room(bytes + reader.builder.bytes()).then_some(())?;
            reader.add_anchor(lemma, anchor, reading.report);
        }
    }
    for word in morph.iter().flat_map(|file| file.root().descendants("morph")) {
        word.all("lemmaref")
            .for_each(|analysis| _ = reader.add_analysis(word, analysis, reading.report));
    }
    reader.add_whole_families();
    reader.warn_of_missing_families(reading.report);
    let start = reader
        .builder
        .plain
        .trees
        .labels
        .find("s")
        .map(|_| Word { text: "s".into(), span: Span::default() });
    reader.builder.finish(reading, start, None)
}

/// Refuses what is no grammar of lone trees, and names what is left out.
fn check_kind(root: Element<'_>, report: &mut Report) {
    if let Some(set) = root.descendants("mcset").next() {
        let hint = "tarec has tree sets only in its own notation, .mctag";
        report
            .error(set.span(), "`mcset` is a set of trees, which is not read from XMG")
            .hint(hint);
    } else if root.descendants("lemma").chain(root.descendants("morph")).next().is_some()
        && root.descendants("tree").next().is_none()
    {
        report
            .error(root.span(), "this is a lexicon, not a grammar")
            .hint("name the file with the trees, and this one with --lemmas or --morph");
    } else if root.descendants("tree").next().is_none() {
        report
            .error(root.span(), "this XML has no trees")
            .hint("the only XML that tarec reads is XMG's");
    }
    for (name, subject) in [("frame", "frames are"), ("semantics", "semantics is")] {
        if let Some(first) =
            root.descendants(name).find(|element| element.children().next().is_some())
        {
            report
                .warn(first.span(), format!("{subject} left out"))
                .hint("only the trees' own features decide");
        }
    }
}

/// Every category that a tree or a lemma names.
fn categories<'d>(grammar: Element<'d>, lemmas: Option<Element<'d>>) -> Vec<&'d str> {
    let features = grammar.descendants("f").filter(|own| own.attribute("name") == Some("cat"));
    let of_trees =
        features.flat_map(|own| own.descendants("sym")).map(|own| own.attribute("value"));
    let lemmas = lemmas.into_iter().flat_map(|root| root.descendants("lemma"));
    let all = of_trees.chain(lemmas.map(|own| own.attribute("cat"))).flatten();
    all.collect::<BTreeSet<&str>>().into_iter().collect()
}

/// Lemmas of one name differ by their category.
fn lemma_name(element: Element<'_>, report: &mut Report) -> Option<String> {
    Some(format!(
        "{}/{}",
        element.required("name", report)?.text,
        element.required("cat", report)?.text
    ))
}

impl<'d> Reader<'d> {
    fn add_entry(&mut self, element: Element<'d>, report: &mut Report) {
        let family = element.child("family").map_or("", Element::text);
        self.entries.entry(family).or_default().push(element);
        let entry = Entry {
            element,
            filled: &Vec::new(),
            bare_leaves: self.bare_leaves,
            categories: &self.categories,
        };
        self.built
            .entry((family, Vec::new()))
            .or_default()
            .extend(entry.add(&mut self.builder, report));
    }

    fn warn_of_missing_families(&self, report: &mut Report) {
        let mut missing: Vec<(Span, &str)> =
            self.missing.iter().map(|(&name, &span)| (span, name)).collect();
        missing.sort_unstable();
        let Some((&(span, name), others)) = missing.split_first() else { return };
        let finding =
            report.warn(span, format!("no family is named `{name}`, so it selects nothing"));
        if !others.is_empty() {
            let names: Vec<&str> = others.iter().map(|other| other.1).collect();
            finding.hint(format!("also missing: {}", names.join(", ")));
        }
    }

    /// So that a supertagger can name any family.
    fn add_whole_families(&mut self) {
        let mut names: Vec<&str> =
            self.entries.keys().copied().filter(|name| !name.is_empty()).collect();
        names.sort_unstable();
        for name in names {
            let members = self.built[&(name, Vec::new())].iter().map(|built| built.0).collect();
            self.builder.lexicon.family(name, members, false);
        }
    }

    /// The trees of a family that meet a lemma's demands.
    fn family(&mut self, demand: Demand<'d>) -> FamilyId {
        if let Some(&known) = self.families.get(&demand) {
            return known;
        }
        let (name, category, filled, named) = &demand;
        let built = self.built.entry((name, filled.clone())).or_insert_with(|| {
            let has = |element: Element<'_>, name| {
                element.descendants("node").any(|node| node.attribute("name") == Some(name))
            };
            let entries = self.entries[name]
                .iter()
                .filter(|&&element| filled.iter().all(|node| has(element, node.0)));
            let entries = entries.map(|&element| Entry {
                element,
                filled,
                bare_leaves: self.bare_leaves,
                categories: &self.categories,
            });
            // Whatever is wrong with these trees has been reported once.
            entries.flat_map(|entry| entry.add(&mut self.builder, &mut Report::default())).collect()
        });
        let trees = &self.builder.plain.trees;
        let has = |rule: RuleId, name: &str| {
            trees.nodes_of(rule).any(|node| trees.node_name(node) == Some(name))
        };
        let fits = |(rule, own): &&Built| {
            own.as_deref() == Some(category) && named.iter().all(|name| has(*rule, name))
        };
        let members = built.iter().filter(fits).map(|built| built.0).collect();
        let family = self.builder.lexicon.family(name, members, false);
        *self.families.entry(demand).or_insert(family)
    }

    fn add_anchor(
        &mut self,
        lemma: Element<'d>,
        anchor: Element<'d>,
        report: &mut Report,
    ) -> Option<()> {
        let mut lemmas: Lemmas =
            [(None, self.builder.lexicon.lemma(&lemma_name(lemma, report)?))].into();
        let id = anchor.required("tree_id", report).and(anchor.attribute("tree_id"))?;
        let family = id
            .strip_prefix("family[@name=")
            .and_then(|rest| rest.strip_suffix(']'))
            .unwrap_or(id)
            .trim();
        if !self.entries.contains_key(family) {
            self.missing.entry(family).or_insert(anchor.span());
            return None;
        }
        let (mut filled, mut named) = (Filled::new(), Vec::new());
        for coanchor in anchor.all("coanchor") {
            let node = coanchor.required("node_id", report).and(coanchor.attribute("node_id"))?;
            let word = coanchor.child("lex").map_or("", Element::text);
            if filled.iter().all(|known| known.0 != node) {
                filled.push((node, word.is_empty()));
                lemmas.extend((!word.is_empty()).then(|| (Some(node.into()), self.coanchor(word))));
            }
        }
        let FeatureTrees { features, lexicon, .. } = &mut self.builder;
        features.begin();
        let equations = features.graph.unknown();
        let filters = anchor.all("filter").flat_map(|filter| filter.all("fs"));
        let mut said: Vec<(Target, Element<'d>)> =
            filters.chain(anchor.descendants("args")).map(|own| (Target::Interface, own)).collect();
        for equation in anchor.all("equation") {
            let node = equation.required("node_id", report).and(equation.attribute("node_id"))?;
            let half = if equation.attribute("type") == Some("top") {
                Target::Top
            } else {
                Target::Bottom
            };
            said.extend(equation.child("fs").map(|structure| (half(node.into()), structure)));
            named.push(node);
        }
        for (target, structure) in said {
            let (known, value) =
                (lexicon.target(target, equations, features), value(structure, features, report));
            features.equate(known, value, structure.span());
        }
        features.holds("entry", report).then_some(())?;
        let equations = features.structure(equations);
        filled.sort_unstable();
        let family = self.family((family, lemma.attribute("cat")?, filled, named));
        self.builder.lexicon.add_entry(lemmas, &[family], equations);
        Some(())
    }

    fn coanchor(&mut self, word: &'d str) -> Lemma {
        *self.coanchors.entry(word).or_insert_with(|| {
            let lemma = self.builder.lexicon.dictionary.lemmas.fresh(word);
            self.builder.lexicon.add_word(word, lemma, None).lemma
        })
    }

    fn add_analysis(
        &mut self,
        word: Element<'d>,
        analysis: Element<'d>,
        report: &mut Report,
    ) -> Option<()> {
        let FeatureTrees { features, lexicon, .. } = &mut self.builder;
        let (word, lemma) =
            (word.required("lex", report)?, lexicon.lemma(&lemma_name(analysis, report)?));
        features.begin();
        let own = analysis.child("fs").map(|structure| value(structure, features, report));
        features.holds("word", report).then(|| {
            _ = lexicon.add_word(&word.text, lemma, own.and_then(|own| features.structure(own)))
        })
    }
}
