//! What it takes to answer one input of `tarec parse`, alone or in a batch.

use anyhow::Result;

use super::Status;
use super::output::Output;
use crate::ask::input::{Input, Splitting};
use crate::ask::{Machine, Outcome, Request, Verdict, Workspace};
use crate::base::limits::Meter;
use crate::render::{Rendered, Style};

pub struct Job {
    /// Prepared for the request.
    pub machine: Machine,
    pub request: Request,
    pub splitting: Splitting,
    /// Whether each input is JSON.
    pub has_alternatives: bool,
    pub style: Style,
}

/// One input's answer, ready to print.
pub struct Reply {
    pub text: String,
    pub notes: Vec<String>,
    pub status: Status,
}

impl Reply {
    pub fn print(&self, output: &Output) -> Result<()> {
        output.write(&self.text)?;
        output.flush()?;
        self.notes.iter().for_each(|note| output.note(&format!("note: {note}")));
        Ok(())
    }
}

impl Job {
    /// The error says what is wrong with `text`.
    pub fn input(&self, text: String) -> Result<Input, String> {
        match self.has_alternatives {
            true => self.machine.alternatives(&text),
            false => Ok(self.machine.split(text, self.splitting)),
        }
    }

    pub fn answer(&self, input: Input, workspace: &mut Workspace, meter: Meter) -> Outcome {
        self.machine.answer(input, &self.request, workspace, meter).expect("it is prepared")
    }

    pub fn reply(&self, outcome: &Outcome, line: Option<usize>) -> Reply {
        let status = match outcome.found.verdict {
            Verdict::Accepted => Status::Success,
            Verdict::Rejected => Status::Rejected,
            Verdict::Limit(_) => Status::Limit,
        };
        let Rendered { text, mut notes } = Style { line, ..self.style }.outcome(outcome);
        if let Some(line) = line {
            notes.iter_mut().for_each(|note| note.insert_str(0, &format!("line {line}: ")));
        }
        Reply { text, notes, status }
    }
}
