//! The command line: arguments, files, colour and progress.

mod arguments;
mod batch;
mod check;
mod commands;
mod examples;
mod lines;
mod output;
mod parse;
mod values;

use std::io::ErrorKind;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use crate::base::limits::Limit;
use crate::load::Loaded;
use crate::read::Content;
use crate::render::diagnostics;
use arguments::{Arguments, Command, GrammarArguments};
use output::Output;

/// Outside `check`, more warnings than this would bury the answer.
const MOST_WARNINGS: usize = 10;

/// The exit status. Of two, the later one wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Rejected = 1,
    BadUsage = 2,
    Limit = 3,
}

/// A failure whose message has been printed.
#[derive(Debug, thiserror::Error)]
#[error("the grammar has errors")]
struct Reported(Status);

/// Runs tarec with the arguments of this process.
pub fn command_line() -> ExitCode {
    let arguments = Arguments::parse();
    let output = Output::new(arguments.color);
    let outcome =
        run(arguments.command, &output).and_then(|status| output.flush().map(|()| status));
    let status = outcome.unwrap_or_else(|error| {
        if let Some(&Reported(status)) = error.downcast_ref() {
            return status;
        }
        // Whoever closed the pipe has all they want.
        if error
            .downcast_ref::<std::io::Error>()
            .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
        {
            return Status::Success;
        }
        _ = output.flush();
        let limit = error.downcast_ref::<Limit>();
        let remedy =
            if matches!(limit, Some(Limit::Memory(_))) { "; --max-memory raises it" } else { "" };
        output.error(&format!("{error:#}{remedy}"));
        if limit.is_some() { Status::Limit } else { Status::BadUsage }
    });
    ExitCode::from(status as u8)
}

fn run(command: Command, output: &Output) -> Result<Status> {
    match command {
        Command::Parse(arguments) => parse::parse(&arguments, output),
        Command::Compile(arguments) => commands::compile(&arguments, output),
        Command::Check(arguments) => check::check(&arguments, output),
        Command::Next(arguments) => commands::next(arguments, output),
        Command::Generate(arguments) => commands::generate(&arguments, output),
        Command::Convert(arguments) => commands::convert(&arguments, output),
        Command::Examples { name } => examples::show(name.as_deref(), output),
        Command::Completions { shell } => commands::completions(shell, output),
        Command::Man => commands::man(output),
    }
}

impl Loaded {
    /// Prints the errors and warnings, and gives the content unless there were errors.
    fn report_to(self, output: &Output, most_warnings: usize) -> Result<Content> {
        output.note(
            diagnostics::report(&self.sources, &self.report, most_warnings, output.colours_notes())
                .trim_end(),
        );
        let status =
            if self.report.reached_limit().is_some() { Status::Limit } else { Status::BadUsage };
        self.content.ok_or(Reported(status).into())
    }
}

impl GrammarArguments {
    fn read(&self) -> Result<Loaded> {
        self.options().load(&self.grammar).map_err(|error| {
            let name = self
                .grammar
                .file_name()
                .and_then(|name| name.to_str())
                .filter(|name| examples::find(name).is_some());
            match name.filter(|_| error.source.kind() == ErrorKind::NotFound) {
                Some(name) => anyhow::anyhow!(
                    "{error}: {}; `tarec examples {name} > {name}` writes the example of that name",
                    error.source
                ),
                None => error.into(),
            }
        })
    }

    fn load(&self, output: &Output) -> Result<Content> {
        self.read()?.report_to(output, MOST_WARNINGS)
    }

    /// Names the grammar in a limit that compiling it reached.
    fn compiled<T>(&self, outcome: Result<T, Limit>) -> Result<T> {
        anyhow::Context::with_context(outcome, || {
            format!("cannot compile {}", self.grammar.display())
        })
    }
}
