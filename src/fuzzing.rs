//! What the fuzz targets run. It is no part of a release.

use std::time::Duration;

use crate::ask::input::Splitting;
use crate::ask::outcome::Findings;
use crate::ask::request::Explain;
use crate::ask::{Machine, Request, Verdict, Workspace};
use crate::base::diagnostic::Report;
use crate::base::limits::Limits;
use crate::compile::Strategy;
use crate::engine::Guidance;
use crate::grammar::lint::Detail;
use crate::grammar::signatures::UnknownWords;
use crate::load::Options;
use crate::read::{self, Content, Notation, decode::decode};
use crate::render::formats::diagnostics;
use crate::render::views::notation;
use crate::render::{Format, Style};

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

pub fn is_grammar(case: &[u8]) -> bool {
    load(case).is_some()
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

fn machine(content: &Content) -> Machine {
    Machine::new("case", content.clone(), UnknownWords::Auto, limits())
}

/// No file makes a reader panic, and what is read can be checked, printed and read again.
pub fn read(case: &[u8]) {
    let Some((content, _)) = load(case) else { return };
    let (machine, mut report) = (machine(&content), Report::default());
    _ = machine.lint(Detail::Causes, &mut report).and_then(|()| machine.checkup(&report));
    if let Ok(Some(text)) = notation::convert(&content, Notation::Srcg, limits().meter()) {
        read_back(&text, Notation::Srcg);
    }
}

/// Every view of an answer can be drawn, and the strategies, the bounds and the printed automaton
/// all agree on it.
pub fn answer(case: &[u8]) {
    let Some((content, input)) = load(case) else { return };
    let (original, mut answers) = (machine(&content), Vec::new());
    let has_lexicon = content.grammar().is_some_and(|grammar| grammar.lexicon().is_some());
    for (strategy, guidance) in
        [(Strategy::Textbook, Guidance::Never), (Strategy::Factored, Guidance::Always)]
    {
        answers.extend(draw(&original, &input, strategy, guidance));
        let Ok(compiled) = original.compile(strategy) else { continue };
        let file = Style::of(Format::Text).automaton(&compiled.automaton, false);
        if let Some(printed) = read_back(&file, Notation::Ta).filter(|_| !has_lexicon) {
            answers.extend(draw(&machine(&printed), &input, strategy, guidance));
        }
    }
    for pair in answers.windows(2) {
        let [a, b] = [&pair[0], &pair[1]].map(|answer| {
            (
                &answer.verdict,
                answer.expectation.as_ref().map(|failure| (failure.viable, failure.words.len())),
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

/// `None` after a limit.
fn draw(
    machine: &Machine,
    input: &str,
    strategy: Strategy,
    guidance: Guidance,
) -> Option<Findings> {
    let request = Request {
        count: guidance == Guidance::Never,
        best: true,
        explain: Explain::Yes,
        trace: true,
        chart: true,
        earley: true,
        all_items: input.len().is_multiple_of(4),
        trees: Some(2),
        unbinarize: input.len().is_multiple_of(2),
        rows: Some(1..=40),
        strategy: Some(strategy),
        guidance,
        ..Request::default()
    };
    machine.prepare(&request).ok()?;
    let input = machine.split(input.to_owned(), Splitting::Auto);
    let meter = machine.meter().started(Duration::ZERO);
    let outcome = machine.answer(input, &request, &mut Workspace::default(), meter).ok()?;
    for format in
        [Format::Text, Format::Latex, Format::Markdown, Format::Svg, Format::Json, Format::Html]
    {
        Style::of(format).outcome(&outcome);
    }
    let found = outcome.found;
    assert!(
        found
            .earley
            .as_ref()
            .is_none_or(|table| table.accepts == (found.verdict == Verdict::Accepted))
    );
    Some(found).filter(|found| !matches!(found.verdict, Verdict::Limit(_)))
}
