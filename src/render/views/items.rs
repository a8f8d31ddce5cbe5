//! The interpreter's items in the paper's notation, `⟨l,a⟩/…/⟨r,B⟩`.

use super::window::{Excerpt, Window};
use crate::automaton::{Action, TransitionId};
use crate::base::id::Id;
use crate::chart::{Chart, ItemId, Line, LineId};
use crate::engine::Engine;
use crate::render::document::Deduction;

/// The items of `chart`, each with the first step that derived it.
pub fn table(engine: &Engine, chart: &Chart, window: &Window) -> Excerpt<Deduction> {
    let edge_of = |item: ItemId| chart.edges.get(chart.edges.first(item));
    // The step that accepts is the interpreter's own, and no rule of the paper.
    let is_shown =
        |&item: &ItemId| item == ItemId(0) || edge_of(item).transition != TransitionId::NONE;
    let items: Vec<ItemId> = ItemId::all(chart.len()).filter(is_shown).collect();
    window.excerpt(items.len(), |number, is_wanted| {
        let item = is_wanted.then(|| items[number - 1])?;
        let edge = edge_of(item);
        let action =
            edge.transition.get().map(|id| engine.compiled.automaton.transitions[id].action);
        let other = edge.other.get().filter(|_| action.and_then(Action::scanned).is_none());
        let premises = edge.before.get().into_iter().chain(other);
        let from = premises.map(|premise| items.partition_point(|&item| item <= premise)).collect();
        let (text, span) = notation(engine, chart, item);
        let (rule, size) = (action.map_or("INIT", Action::kind).to_owned(), text.len() + 80);
        Some((Deduction { number, item: text, span, rule, from }, size))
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
