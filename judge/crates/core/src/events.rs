//! Progress and results, sent while the work goes on.

use crate::report::{CaseReport, ProblemReport};

pub enum Event<'a> {
    /// A round of judging begins.
    Started {
        problems: Vec<String>,
        cases: usize,
    },
    /// A long task begins. It comes with a label, and with its number of steps if that is known.
    Busy(&'a str, Option<usize>),
    /// One step of the task is done. The text is its new label.
    Step(&'a str),
    /// A case of the named problem, which failed in the last round, has run again.
    Retried(&'a str, &'a CaseReport),
    /// A problem has its verdict.
    Judged(&'a ProblemReport),
    /// A failed case that was already reported now has a diagnosis.
    Diagnosed(&'a CaseReport),
    Note(String),
    Warning(String),
}

/// Receives events, which may come from any thread.
pub trait Sink: Sync {
    fn send(&self, event: Event);
}
