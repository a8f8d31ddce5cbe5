//! Many inputs on many threads, answered in order as they go.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};

use super::Status;
use super::job::{Job, Reply};
use super::lines::{Line, Lines};
use super::output::Output;
use crate::ask::input::Input;
use crate::ask::{Outcome, Verdict, Workspace};
use crate::base::limits::{Limit, MAX_FILE_BYTES, Meter};
use crate::read::decode::Guess;
use crate::render::Format;

/// How far the jobs may run ahead of a slow input, in inputs and in bytes of finished answers.
const MOST_WAITING: usize = 4_096;
const MOST_WAITING_BYTES: usize = 32 << 20;
const MOST_JOBS: usize = 1_024;

/// The place in the output of one input's answer.
type Slot = Receiver<io::Result<Answered>>;

struct Answered {
    reply: Reply,
    /// The input's line, if it was not UTF-8.
    recoded_line: Option<usize>,
    /// To be given once in a batch.
    hint: Option<String>,
}

struct Shared {
    job: Job,
    jobs: usize,
    /// For all jobs together.
    meter: Meter,
    /// The lines, and the queue that keeps their answers in order. `None` once they have ended.
    source: Mutex<Option<(Lines, SyncSender<Slot>)>>,
    /// Jobs share the memory. One whose share is too small tries again with all of it, alone.
    memory: RwLock<()>,
    waiting_bytes: Mutex<usize>,
    written: Condvar,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn run(job: Job, path: &Path, jobs: Option<usize>, output: &Output) -> Result<Status> {
    let jobs = jobs
        .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
        .min(MOST_JOBS);
    let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
    let unreadable = || format!("cannot read {name}");
    let meter = job.machine.meter();
    let (source, progress) = open(path, meter.free(), output).with_context(unreadable)?;
    output.keep_on_interrupt(progress.clone());
    let (queue, slots) = sync_channel(MOST_WAITING);
    let (memory, waiting_bytes, written) = Default::default();
    let shared = Arc::new(Shared {
        job,
        jobs,
        meter,
        source: Mutex::new(Some((source, queue))),
        memory,
        waiting_bytes,
        written,
    });
    // The threads are not joined: after an error, the process ends without waiting for them.
    for started in 0..jobs {
        let shared = Arc::clone(&shared);
        match std::thread::Builder::new().spawn(move || shared.work()) {
            Err(error) if started == 0 => return Err(error).context("cannot start a thread"),
            _ => {}
        }
    }
    let mut status = Status::Success;
    let (shares_screen, mut has_warned) = (output.is_terminal() && !progress.is_hidden(), false);
    let mut first_hint = None;
    while let Some(slot) = receive(&slots, output)? {
        let Answered { reply, recoded_line, hint } =
            receive(&slot, output)?.context("a parsing thread failed")?.with_context(unreadable)?;
        if let Some(line) = recoded_line.filter(|_| !std::mem::replace(&mut has_warned, true)) {
            progress.suspend(|| {
                output.note(&format!(
                    "warning: line {line} of {name} is not UTF-8, so it is read as Windows-1252"
                ))
            });
        }
        if shares_screen || !reply.notes.is_empty() {
            progress.suspend(|| reply.print(output))?;
        } else {
            output.write(&reply.text)?;
        }
        first_hint = first_hint.or(hint);
        progress.inc(1);
        status = status.max(reply.status);
        *lock(&shared.waiting_bytes) -= reply.text.len();
        shared.written.notify_all();
    }
    progress.finish_and_clear();
    if let Some(hint) = first_hint {
        output.flush()?;
        output.note(&format!("hint: {hint}"));
    }
    Ok(status)
}

/// The next message, or `None` if none will come. Flushes the output before it waits.
fn receive<T>(channel: &Receiver<T>, output: &Output) -> Result<Option<T>> {
    match channel.try_recv() {
        Ok(message) => Ok(Some(message)),
        Err(_) => output.flush().map(|()| channel.recv().ok()),
    }
}

fn open(path: &Path, memory: usize, output: &Output) -> io::Result<(Lines, ProgressBar)> {
    let longest = MAX_FILE_BYTES.min(memory / 8);
    let is_typed = path == "-" && io::stdin().is_terminal();
    if is_typed {
        output.note("Type one input a line; Ctrl-D ends.");
    }
    let source: Box<dyn Read + Send> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (progress, template) = if is_typed || !io::stderr().is_terminal() {
        (ProgressBar::hidden(), "")
    } else if path != "-" && path.is_file() {
        let mut lines = Lines::new(File::open(path)?, longest)?;
        let total = std::iter::from_fn(|| lines.next_line().ok().flatten()).count();
        (ProgressBar::new(total as u64), "{wide_bar} {human_pos}/{human_len} inputs, {eta} left")
    } else {
        (ProgressBar::no_length(), "{spinner} {human_pos} inputs in {elapsed}")
    };
    progress
        .set_style(ProgressStyle::with_template(template).expect("the templates are well-formed"));
    let progress = progress.with_finish(indicatif::ProgressFinish::AndClear);
    Ok((Lines::new(source, longest)?, progress))
}

impl Shared {
    fn work(&self) {
        let mut workspace = Workspace::default();
        while let Some((line, answer)) = self.take_line() {
            let reply = line.and_then(|line| self.answer(line, &mut workspace));
            let mut waiting = lock(&self.waiting_bytes);
            *waiting += reply.as_ref().map_or(0, |answered| answered.reply.text.len());
            _ = answer.send(reply);
            drop(self.written.wait_while(waiting, |bytes| *bytes > MOST_WAITING_BYTES));
        }
    }

    /// Books the line's place in the output before another job can read on.
    fn take_line(&self) -> Option<(io::Result<Line>, SyncSender<io::Result<Answered>>)> {
        let mut source = lock(&self.source);
        let (mut lines, queue) = source.take()?;
        let line = lines.next_line().transpose()?;
        let (answer, slot) = sync_channel(1);
        queue.send(slot).ok()?;
        *source = line.is_ok().then_some((lines, queue));
        Some((line, answer))
    }

    fn answer(&self, line: Line, workspace: &mut Workspace) -> io::Result<Answered> {
        let input = match line.text {
            Some(text) => self
                .job
                .input(text)
                .map_err(|cause| io::Error::other(format!("line {}: {cause}", line.number)))?,
            None => Input::over(self.meter.exhausted()),
        };
        let together = self.memory.read().unwrap_or_else(PoisonError::into_inner);
        let (started, share) = (Instant::now(), self.meter.shared_by(self.jobs));
        let mut outcome = self.attempt(input, workspace, share.started(Duration::ZERO));
        let spent = started.elapsed();
        drop(together);
        if lacked_memory(&outcome) && self.jobs > 1 {
            let _alone = self.memory.write().unwrap_or_else(PoisonError::into_inner);
            outcome = self.attempt(outcome.input, workspace, self.meter.started(spent));
        }
        let recoded_line = (line.guess == Guess::Windows1252).then_some(line.number);
        let hint = outcome.doubt_about_start().filter(|_| self.job.style.format != Format::Json);
        Ok(Answered { reply: self.job.reply(&outcome, Some(line.number)), recoded_line, hint })
    }

    fn attempt(&self, input: Input, workspace: &mut Workspace, meter: Meter) -> Outcome {
        let outcome = self.job.answer(input, workspace, meter);
        // What one large input left behind must not count against the next.
        if lacked_memory(&outcome) || workspace.bytes() > self.meter.free() / self.jobs / 8 {
            *workspace = Workspace::default();
        }
        outcome
    }
}

fn lacked_memory(outcome: &Outcome) -> bool {
    matches!(outcome.found.verdict, Verdict::Limit(Limit::Memory(_)))
}
