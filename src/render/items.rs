//! The interpreter's items in the paper's notation, `⟨l,a⟩/…/⟨r,B⟩`.

use rustc_hash::FxHashMap;

use super::document::Deduction;
use super::window::{Excerpt, Window};
use crate::automaton::TransitionId;
use crate::base::id::Id;
use crate::chart::{Chart, ItemId, Line, LineId};
use crate::engine::Engine;
use crate::forest::threads::Threads;

/// An item, the transition that made it, and its antecedents.
type Step = (ItemId, TransitionId, [Option<ItemId>; 2]);

/// The items of one run, each once.
pub fn of_run(
    engine: &Engine,
    chart: &Chart,
    threads: &Threads,
    window: &Window,
) -> Excerpt<Deduction> {
    let run = threads.run(&engine.compiled.automaton).into_iter();
    table(engine, chart, run.map(|m| (m.step.item, m.step.transition, [m.before, m.other])), window)
}

/// All items, dead ends included, each with the first step that derived it.
pub fn of_chart(engine: &Engine, chart: &Chart, window: &Window) -> Excerpt<Deduction> {
    let steps = ItemId::all(chart.len()).map(|item| {
        let edge = chart.edge(chart.first_edge(item));
        (item, edge.transition, [edge.before.get(), edge.other.get()])
    });
    // The step that accepts is the interpreter's own, and no rule of the paper.
    table(
        engine,
        chart,
        steps.filter(|step| step.0 == ItemId(0) || step.1 != TransitionId::NONE),
        window,
    )
}

fn table(
    engine: &Engine,
    chart: &Chart,
    steps: impl Iterator<Item = Step>,
    window: &Window,
) -> Excerpt<Deduction> {
    let mut numbers = FxHashMap::<ItemId, usize>::default();
    let is_new = |step: &Step| {
        let next = numbers.len() + 1;
        *numbers.entry(step.0).or_insert(next) == next
    };
    let steps: Vec<Step> = steps.filter(is_new).collect();
    window.excerpt(steps.len(), |number, is_wanted| {
        let (item, transition, premises) = *is_wanted.then(|| &steps[number - 1])?;
        let rule = transition
            .get()
            .map_or("INIT", |id| engine.compiled.automaton.transitions[id].action.kind());
        let from = premises.iter().flatten().map(|premise| numbers[premise]).collect();
        let (text, span) = notation(engine, chart, item);
        let size = text.len() + 80;
        Some((Deduction { number, item: text, span, rule: rule.to_owned(), from }, size))
    })
}

/// The item, and the positions where its thread starts and where it is now.
fn notation(engine: &Engine, chart: &Chart, id: ItemId) -> (String, (usize, usize)) {
    let points = |line: LineId| {
        let lines = std::iter::successors(Some(chart.line(line)), |line| {
            line.before.get().map(|before| chart.line(before))
        });
        lines.collect::<Vec<Line>>().into_iter().rev().collect::<Vec<Line>>()
    };
    let point = |line: &Line| {
        let trigger = engine.compiled.automaton.triggers.get(line.trigger.index());
        format!("⟨{},{}⟩", line.position, trigger.map_or("⊥", String::as_str))
    };
    let (item, mut suspensions) = (chart.item(id), Vec::new());
    let own = points(item.line);
    let mut add = |label: String, points: &[Line]| {
        let pairs = points.chunks_exact(2);
        suspensions.extend(pairs.map(|p| {
            ((p[0].position, p[1].position), format!("{label}:{}{}", point(&p[0]), point(&p[1])))
        }));
    };
    add("⊥".to_owned(), &own[1..]);
    let subthreads: Vec<_> = chart.subthreads_of(id).collect();
    subthreads.into_iter().rev().for_each(|(label, line)| add(label.0.to_string(), &points(line)));
    suspensions.sort_by_key(|&(span, _)| span);
    let suspensions: Vec<String> = suspensions.into_iter().map(|(_, text)| text).collect();
    let (start, end) = (own[0].position as usize, chart.position_of(id));
    (
        format!(
            "{}/{}/⟨{end},{}⟩",
            point(&own[0]),
            suspensions.join(", "),
            engine.show_state(item.state)
        ),
        (start, end),
    )
}
