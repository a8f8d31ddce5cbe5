//! Lists and numbers in words.

use crate::ask::checkup::Size;
use crate::base::text::counted;

const MOST_ALTERNATIVES: usize = 30;

/// "a", "a or b", "a, b or c".
pub fn alternatives(words: impl Iterator<Item = String>) -> String {
    let mut words: Vec<String> = words.collect();
    if words.len() > MOST_ALTERNATIVES + 1 {
        let others = words.split_off(MOST_ALTERNATIVES).len();
        words.push(format!("one of {others} more"));
    }
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// Six significant digits, without the zeros at the end.
pub fn rounded(number: f64) -> String {
    let short: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    if short == 0.0 || (1e-4..1e9).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

/// The weight that has this logarithm, which may be far too small for a float.
pub fn magnitude(log_weight: f64) -> String {
    let exponent = log_weight / std::f64::consts::LN_10;
    if exponent.abs() < 300.0 || exponent.is_infinite() {
        return rounded(log_weight.exp());
    }
    match &*rounded(10_f64.powf(exponent - exponent.floor())) {
        "10" => format!("1e{}", exponent.floor() + 1.0),
        digits => format!("{digits}e{}", exponent.floor()),
    }
}

/// "0.25 (ln -1.38629)".
pub fn total(log_total: f64) -> String {
    match log_total {
        f64::INFINITY => "infinite".to_owned(),
        _ => format!("{} (ln {})", magnitude(log_total), rounded(log_total)),
    }
}

/// As [`total`], for one derivation.
pub fn weight(log_weight: f64) -> String {
    total(log_weight)
        + if log_weight == f64::INFINITY { " (a cycle has a weight above 1)" } else { "" }
}

pub fn summary(size: &Size) -> String {
    let h = size.h.map(|h| format!(", h = {h}")).unwrap_or_default();
    format!("{}, {}{h}", counted(size.states, "state"), counted(size.transitions, "transition"))
}
