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
fn rounded(number: f64) -> String {
    let short: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    if short == 0.0 || (1e-4..1e9).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

/// "0.25 (ln -1.38629)". The weight itself may be far too small for a float.
pub fn weight(log_weight: f64) -> String {
    if log_weight == f64::INFINITY {
        return "infinite (a cycle has a weight above 1)".to_owned();
    }
    let exponent = log_weight / std::f64::consts::LN_10;
    let plain = match exponent.abs() < 300.0 {
        true => rounded(log_weight.exp()),
        false => {
            format!("{}e{}", rounded(10_f64.powf(exponent - exponent.floor())), exponent.floor())
        }
    };
    format!("{plain} (ln {})", rounded(log_weight))
}

pub fn summary(size: &Size) -> String {
    let h = size.h.map(|h| format!(", h = {h}")).unwrap_or_default();
    format!("{}, {}{h}", counted(size.states, "state"), counted(size.transitions, "transition"))
}
