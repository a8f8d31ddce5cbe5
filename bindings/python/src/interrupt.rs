//! Working without the GIL, while Ctrl-C still gets through.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::errors::exception;

/// Looking for signals takes the GIL, which can mean waiting for it.
pub const PERIOD: Duration = Duration::from_millis(100);

/// What tells this thread to stop.
#[derive(Default)]
enum Watch {
    #[default]
    Nothing,
    /// Python's signal handlers, which were last run at this time.
    Signals(Instant),
    /// One of them has raised this.
    Raised(PyErr),
    Flag(Arc<AtomicBool>),
}

thread_local! {
    static WATCH: RefCell<Watch> = RefCell::default();
}

/// For [`tarec::Limits::interrupt`].
pub fn should_stop() -> bool {
    // The watch is taken out, since a signal handler may itself call tarec.
    let watch = match WATCH.take() {
        Watch::Signals(last) if last.elapsed() >= PERIOD => {
            match Python::try_attach(|py| py.check_signals()) {
                Some(Err(raised)) => Watch::Raised(raised),
                _ => Watch::Signals(Instant::now()),
            }
        }
        watch => watch,
    };
    let stops = match &watch {
        Watch::Nothing | Watch::Signals(_) => false,
        Watch::Raised(_) => true,
        Watch::Flag(flag) => flag.load(Ordering::Relaxed),
    };
    WATCH.set(watch);
    stops
}

/// Makes a thread that Python does not know stop once `flag` is set.
pub fn obey(flag: Arc<AtomicBool>) {
    WATCH.set(Watch::Flag(flag));
}

/// Runs `work` without the GIL. What a signal handler raises meanwhile wins over its result.
pub fn released<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce() -> Result<T, tarec::Error>,
) -> PyResult<T> {
    WATCH.set(Watch::Signals(Instant::now()));
    let result = py.detach(work);
    match WATCH.take() {
        Watch::Raised(raised) => Err(raised),
        _ => result.map_err(exception),
    }
}
