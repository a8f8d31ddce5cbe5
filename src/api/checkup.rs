//! A grammar's mistakes and properties.

use std::fmt;

use super::Diagnostic;
use crate::ask::checkup;
use crate::render::{Format, Style};

/// What `tarec check` finds out.
///
/// ```
/// use tarec::{Format, Grammar, Notation};
///
/// let checkup = Grammar::from_text("(S a)\n(B b)", Notation::Tag)?.check()?;
/// assert_eq!(checkup.warnings()[0].to_string(), "<text>:2:1: this rule is unreachable");
/// assert!(checkup.render(Format::Json).contains(r#""fan_out":1"#));
/// # Ok::<(), tarec::Error>(())
/// ```
pub struct Checkup {
    pub(super) properties: checkup::Checkup,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Checkup {
    /// The first hundred of the reader's warnings and those of useless, repeated or cyclic rules.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The properties, as the command prints them.
    pub fn render(&self, format: Format) -> String {
        Style::of(format).checkup(&self.properties)
    }
}

impl fmt::Debug for Checkup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checkup").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
