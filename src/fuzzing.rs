//! What the fuzz targets run. It is compiled only for them and for the test that replays their finds.

use std::time::Duration;

use crate::base::diagnostic::Report;
use crate::base::limits::Limits;
use crate::compile::Strategy;
use crate::engine::input::Splitting;
use crate::engine::{Answer, Explain, Guidance, Machine, Query, Verdict, Workspace};
use crate::load::Options;
use crate::read::{self, Content, Notation, decode::decode};
use crate::render::listing::Listing;
use crate::render::outcome::{Outcome, Request};
use crate::render::terminal::Terminal;
use crate::render::window::Window;
use crate::render::{diagnostics, html, json, latex, markdown, notation, svg};

fn limits() -> Limits {
    Limits::default().max_memory(16 << 20).timeout(Duration::from_millis(200))
}

/// A case is a line with the file's extension and the input, then the file, then after a line
/// `====` its lexicon.
fn load(case: &[u8]) -> Option<(Content, String)> {
    let (head, body) = case.split_at(case.iter().position(|&byte| byte == b'\n')?);
    let head = String::from_utf8_lossy(head);
    let (extension, input) = head.split_once(' ').unwrap_or((&head, ""));
    let cut = body.windows(6).position(|window| window == b"\n====\n");
    let files = [Some(&body[1..cut.unwrap_or(body.len()).max(1)]), cut.map(|cut| &body[cut + 6..])];
    let (name, mut report) = (format!("case.{extension}"), Report::default());
    let sources: Vec<_> = files
        .iter()
        .flatten()
        .zip(0..)
        .map(|(bytes, n)| decode(&name, bytes.to_vec(), n, &mut report))
        .collect();
    let notation = read::detect(&sources[0], &mut report).filter(|_| report.errors() == 0);
    let content =
        notation.and_then(|n| read::read(&sources, n, None, &mut report, limits().meter()));
    assert_eq!(
        content.is_none(),
        report.errors() > 0,
        "a file is refused exactly if it has errors"
    );
    diagnostics::report(&sources, &report, 10, true);
    Some((content?, input.to_owned()))
}

fn read_back(text: &str, notation: Notation) -> Option<Content> {
    let options = Options { notation: Some(notation), limits: limits(), ..Options::default() };
    let loaded = options.load_bytes("printed", text.as_bytes()).expect("it is in memory");
    let errors = diagnostics::report(&loaded.sources, &loaded.report, 0, false);
    assert!(
        loaded.content.is_some() || loaded.report.reached_limit().is_some(),
        "{text}\n{errors}"
    );
    loaded.content
}

/// No file makes a reader panic, and what is read can be checked, printed and read again.
pub fn read(case: &[u8]) {
    let Some((Content::Grammar(grammar), _)) = load(case) else { return };
    let Ok(lowered) = grammar.lowered(limits().meter()) else { return };
    grammar.lint(&lowered, &mut Report::default());
    grammar.properties(&lowered);
    read_back(&notation::srcg(&grammar, &lowered), Notation::Srcg);
}

/// Every view of an answer can be drawn, and the strategies, the bounds and the printed automaton
/// all agree on it.
pub fn answer(case: &[u8]) {
    let Some((content, input)) = load(case) else { return };
    let mut answers = Vec::new();
    for (strategy, guidance) in
        [(Strategy::Textbook, Guidance::Never), (Strategy::Factored, Guidance::Always)]
    {
        let Ok(machine) = Machine::new(&content, strategy, limits()) else { continue };
        answers.push(draw(&machine, &input, guidance));
        let is_tagged = content.grammar().is_some_and(|grammar| grammar.lexicon().is_some());
        let printed = read_back(
            &Listing::new(&machine.plain.compiled.automaton, false, true).file(),
            Notation::Ta,
        );
        let machine = printed
            .filter(|_| !is_tagged)
            .and_then(|printed| Machine::new(&printed, strategy, limits()).ok());
        answers.extend(machine.map(|machine| draw(&machine, &input, guidance)));
    }
    answers.retain(|answer| !matches!(answer.verdict, Verdict::Limit(_)));
    for pair in answers.windows(2) {
        let [a, b] = [&pair[0], &pair[1]].map(|answer| {
            (
                &answer.verdict,
                answer.failure.as_ref().map(|failure| (failure.viable, failure.expected.len())),
            )
        });
        assert_eq!(a, b);
        assert!(
            pair[0].count.is_none() || pair[1].count.is_none() || pair[0].count == pair[1].count
        );
        let [a, b] = [&pair[0], &pair[1]].map(|answer| answer.log_weight.unwrap_or_default());
        assert!(a == b || (a - b).abs() < 1e-6 * (1.0 + a.abs()), "{a} is not {b}");
    }
}

fn draw(machine: &Machine, input: &str, guidance: Guidance) -> Answer {
    let is_tig =
        machine.plain.grammar.as_ref().is_some_and(|grammar| grammar.formalism_name() == "TIG");
    let count = guidance == Guidance::Never;
    let request = Request {
        query: Query { count, best: true, explain: Explain::Yes, guidance, ..Query::default() },
        trace: true,
        chart: true,
        earley: is_tig,
        all_items: input.len().is_multiple_of(4),
        trees: Some(2),
        best_tree: true,
        derivation: None,
        unbinarize: input.len().is_multiple_of(2),
        window: Window::for_reading(Some(1..=40)),
    };
    let (mut input, mut workspace) =
        (machine.split(input.to_owned(), Splitting::Auto), Workspace::default());
    let (engine, scratch) = match machine.prepare(&mut input, &mut workspace) {
        Ok(prepared) => prepared,
        Err(limit) => return Answer { verdict: Verdict::Limit(limit), ..Answer::default() },
    };
    let outcome =
        Outcome::new(engine, &input, &request, scratch, engine.meter.started(Duration::ZERO));
    let blocks = outcome.blocks(false);
    _ = (
        Terminal { colour: true }.render(&blocks),
        latex::render(&blocks),
        markdown::render(&blocks),
        svg::render(&blocks),
    );
    _ = (json::render(&outcome, None), html::render(&outcome, "case"));
    assert!(
        outcome
            .earley
            .as_ref()
            .is_none_or(|(_, accepts)| *accepts == (outcome.answer.verdict == Verdict::Accepted))
    );
    outcome.answer
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    fn cases(folder: &str) -> Vec<Vec<u8>> {
        let entries =
            std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".fuzz").join(folder))
                .unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths.into_iter().map(|path| std::fs::read(path).unwrap()).collect()
    }

    #[test]
    fn cases_that_once_failed_stay_fixed() {
        for case in cases("regressions") {
            super::read(&case);
            super::answer(&case);
        }
    }

    #[test]
    fn no_text_makes_a_reader_panic() {
        let seeds = cases("seeds");
        assert!(seeds.iter().all(|seed| super::load(seed).is_some()), "every seed is a grammar");
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..4_000 {
            let mut case = seeds[random.usize(..seeds.len())].clone();
            for _ in 0..random.usize(1..4) {
                let donor = if random.bool() {
                    case.clone()
                } else {
                    seeds[random.usize(..seeds.len())].clone()
                };
                let (from, at) = (random.usize(..donor.len()), random.usize(..case.len()));
                let piece = &donor[from..donor.len().min(from + random.usize(..8))];
                case.splice(at..case.len().min(at + random.usize(..4)), piece.iter().copied());
            }
            super::read(&case);
            super::answer(&case);
        }
    }
}
