//! An input word by word as an SVG chart: a panel of bars for each measure, over the tokens.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::svg::escape;
use crate::ask::{Outcome, Request};
use crate::base::text::shortened;
use crate::render::views::words::{END, Row};

/// A chart of more rows could not be read.
pub const MOST_ROWS: usize = 1_000;

const MARGIN: f64 = 20.0;
const CHARACTER: f64 = 8.5;
const NARROWEST: f64 = 52.0;
const TALLEST_BAR: f64 = 130.0;
/// Above the bars are the title and the values, and below them the tokens.
const ABOVE: f64 = 48.0;
const BELOW: f64 = 34.0;

#[derive(Clone, Copy)]
struct Measure {
    title: &'static str,
    colour: &'static str,
    of: fn(&Row<'_>) -> Option<f64>,
}

const SURPRISAL: Measure =
    Measure { title: "Surprisal (bits)", colour: "#b3261e", of: |row| Some(row.surprisal) };
const ENTROPY: Measure =
    Measure { title: "Entropy (bits)", colour: "#14365d", of: |row| row.entropy };
const REDUCTION: Measure =
    Measure { title: "Entropy reduction (bits)", colour: "#2e7d6b", of: |row| row.reduction };

struct Column<'a> {
    row: Row<'a>,
    label: String,
    middle: f64,
}

/// An infinite value has a pale bar of full height.
fn panel(out: &mut String, measure: Measure, columns: &[Column<'_>], top: f64, right: f64) {
    let Measure { title, colour, of } = measure;
    let values = columns.iter().filter_map(|column| of(&column.row));
    let most = values.filter(|value| value.is_finite()).fold(1.0, f64::max);
    let base = top + ABOVE + TALLEST_BAR;
    _ = writeln!(
        out,
        r#"<text x="{MARGIN}" y="{}" text-anchor="start" font-weight="bold">{title}</text>"#,
        top + 16.0
    );
    for Column { row, label, middle } in columns {
        _ = writeln!(out, r#"<text x="{middle}" y="{}">{label}</text>"#, base + 19.0);
        let Some(value) = of(row) else { continue };
        let height = (value / most).clamp(0.0, 1.0) * TALLEST_BAR;
        let (text, opacity) =
            if value.is_finite() { (format!("{value:.2}"), 1.0) } else { ("∞".to_owned(), 0.3) };
        let (x, y) = (middle - 16.0, base - height);
        _ = writeln!(
            out,
            r#"<rect x="{x}" y="{y:.1}" width="32" height="{height:.1}" fill="{colour}" opacity="{opacity}"/>"#
        );
        _ = writeln!(
            out,
            r##"<text x="{middle}" y="{:.1}" font-size="12" fill="#555">{text}</text>"##,
            y - 5.0
        );
    }
    _ = writeln!(out, r##"<path d="M{MARGIN} {base}H{right}" stroke="#333"/>"##);
}

pub fn of<'a>(outcome: &'a Outcome) -> String {
    let Request { surprisal, entropy, .. } = outcome.request;
    let measures =
        [surprisal.then_some(SURPRISAL), entropy.then_some(ENTROPY), entropy.then_some(REDUCTION)];
    let mut right = MARGIN;
    let column = |row: Row<'a>| {
        let label = shortened(row.token.unwrap_or(END));
        let width = NARROWEST.max(CHARACTER * (label.width() + 1) as f64);
        right += width;
        Column { row, label: escape(&label), middle: right - width / 2.0 }
    };
    let columns: Vec<Column<'_>> = outcome.rows().take(MOST_ROWS).map(column).collect();
    let (mut body, mut top) = (String::new(), MARGIN / 2.0);
    for measure in measures.into_iter().flatten() {
        panel(&mut body, measure, &columns, top, right);
        top += ABOVE + TALLEST_BAR + BELOW;
    }
    let width = right.max(240.0) + MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\" \
         font-family=\"monospace\" font-size=\"14\" text-anchor=\"middle\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}
