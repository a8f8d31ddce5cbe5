//! The weights of rules, in tarec's notations and in those of other tools.

use super::syntax::{Word, without_ends};
use crate::base::diagnostic::Report;
use crate::base::text::shortened;

/// A decimal number or a fraction.
pub fn number(text: &str) -> Option<f64> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let numerator: f64 = numerator.trim().parse().ok()?;
    let denominator: f64 = denominator.trim().parse().ok()?;
    // Counting gives `0 / 0` to the rules of a category that was never seen.
    Some(if numerator == 0.0 { 0.0 } else { numerator / denominator })
}

/// Whether `text` is a number in digits, which `inf` and `nan` are not.
pub fn is_numeral(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.') && number(text).is_some()
}

/// Whether `text` is a numeral that is not written as a whole number, and so hardly counts anything.
pub fn is_fractional(text: &str) -> bool {
    is_numeral(text) && !text.ends_with('.') && text.contains(['.', '/', '-'])
}

fn value(word: &Word<'_>) -> Option<f64> {
    number(if word.text.starts_with('[') { without_ends(&word.text) } else { &word.text })
}

/// Reads a weight of tarec's own, in brackets or not.
pub fn weight(word: &Word<'_>, report: &mut Report) -> f64 {
    checked(value(word).filter(|&value| value != 0.0), word, report)
}

/// Reads a weight of another tool's. It may be 0, which drops its rule.
pub fn foreign_weight(word: &Word<'_>, report: &mut Report) -> f64 {
    checked(value(word), word, report)
}

/// `value`, unless it is missing, negative or infinite.
pub fn checked(value: Option<f64>, word: &Word<'_>, report: &mut Report) -> f64 {
    value.filter(|value| value.is_finite() && *value >= 0.0).unwrap_or_else(|| {
        let hint = match word.text.contains(',') {
            true => "write a decimal point, not a comma",
            false => "a weight is a number above 0, such as 0.25, 1/4 or 2.5e-1",
        };
        report.error(word.span, format!("`{}` is not a weight", shortened(&word.text))).hint(hint);
        1.0
    })
}
