//! An outcome as one line of JSON.

use serde_json::{Map, Value, json};

use super::brackets::brackets;
use super::document::Deduction;
use super::outcome::{Outcome, TreeView};
use super::trace::Row;
use super::window::Excerpt;
use crate::base::limits::Limit;
use crate::base::text::plain;
use crate::engine::Verdict;
use crate::engine::input::Input;

/// An object whose first field is the input's tokens. They are written one by one, since there
/// can be millions.
pub fn with_input(input: &Input, fields: Map<String, Value>) -> String {
    let mut out = b"{\"input\":[".to_vec();
    for (position, token) in input.tokens().enumerate() {
        out.extend((position > 0).then_some(b','));
        serde_json::to_writer(&mut out, token).expect("a vector takes any write");
    }
    let fields = Value::Object(fields).to_string();
    String::from_utf8(out).expect("JSON is UTF-8") + "]," + &fields[1..] + "\n"
}

/// JSON has no number for infinity.
fn log_weight(value: f64) -> Value {
    if value.is_finite() { value.into() } else { "infinite".into() }
}

fn trace_row(row: &Row) -> Value {
    let threads: Map<String, Value> = row
        .threads
        .iter()
        .map(|thread| (thread.path.clone(), plain(&thread.content).into()))
        .collect();
    let mut value = json!({
        "operation": row.operation,
        "position": row.position,
        "active": row.threads[row.active].path,
        "threads": threads,
    });
    if row.hidden > 0 {
        value["hidden_threads"] = row.hidden.into();
    }
    value
}

fn deduction(row: &Deduction) -> Value {
    json!({
        "item": plain(&row.item),
        "start": row.span.0,
        "end": row.span.1,
        "rule": row.rule,
        "from": row.from,
    })
}

struct Fields(Map<String, Value>);

impl Fields {
    fn add(&mut self, name: &str, value: Option<impl Into<Value>>) {
        self.0.extend(value.map(|value| (name.to_owned(), value.into())));
    }

    /// A table that was asked for is always there, and one that is cut short says so.
    fn add_table<T>(
        &mut self,
        name: &str,
        is_wanted: bool,
        table: Option<&Excerpt<T>>,
        row: fn(&T) -> Value,
    ) {
        self.add(
            name,
            is_wanted
                .then(|| table.iter().flat_map(|table| &table.rows).map(row).collect::<Value>()),
        );
        let partial = table.filter(|table| !table.is_whole());
        self.add(
            &format!("{name}_excerpt"),
            partial.map(|table| json!({"first": table.first, "total": table.total})),
        );
    }
}

pub fn render(outcome: &Outcome<'_>, line: Option<usize>) -> String {
    let Outcome { engine, input, request, answer, .. } = outcome;
    let mut fields = Fields(Map::new());
    fields.add("line", line);
    fields.add("result", Some(answer.verdict.word()));
    if let Verdict::Limit(limit) = &answer.verdict {
        let name = match limit {
            Limit::Time(_) => "time",
            Limit::Tokens => "tokens",
            _ => "memory",
        };
        fields.add("limit", Some(name));
        let unproven = answer.unproven.as_ref().zip(outcome.unproven.as_ref());
        fields.add(
            "unproven",
            unproven.map(
                |(parse, tree)| json!({"log_weight": parse.log_weight, "tree": brackets(tree)}),
            ),
        );
        return with_input(input, fields.0);
    }
    fields.add("derivations", answer.count.as_ref().map(ToString::to_string));
    fields.add("log_weight", answer.log_weight.filter(|_| request.query.best).map(log_weight));
    if let Some(failure) = &answer.failure {
        fields.add("viable", Some(failure.viable));
        fields.add(
            "expected",
            Some(
                failure
                    .expected
                    .iter()
                    .map(|&terminal| engine.terminal_name(terminal))
                    .collect::<Value>(),
            ),
        );
    }
    fields.add("unknown", outcome.unknown_token().map(|at| input.token(at)));
    fields.add("hint", outcome.hint());
    if request.trees.is_some() || request.derivation.is_some() {
        let each = |value: fn(&TreeView) -> Value| {
            Some(outcome.trees.iter().map(value).collect::<Value>())
        };
        fields.add("trees", each(|tree| brackets(&tree.derived).into()));
        if engine.grammar.as_ref().is_some_and(|grammar| grammar.trees().is_some()) {
            fields.add(
                "derivation_trees",
                each(|tree| tree.derivation.as_ref().map(brackets).into()),
            );
        }
        fields.add("tree_log_weights", each(|tree| tree.log_weight.into()));
    }
    fields.add_table(
        "trace",
        request.trace,
        outcome.trace.as_ref().map(|trace| &trace.rows),
        trace_row,
    );
    fields.add("stuck", outcome.trace.as_ref().and_then(|trace| trace.stuck.clone()));
    fields.add_table("chart", request.chart, outcome.chart.as_ref(), deduction);
    fields.add_table(
        "earley",
        request.earley,
        outcome.earley.as_ref().map(|(table, _)| table),
        deduction,
    );
    fields.add("earley_accepts", outcome.earley.as_ref().map(|&(_, accepts)| accepts));
    with_input(input, fields.0)
}
