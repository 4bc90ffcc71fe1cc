//! What the engine tells whoever listens. It knows no reporter.

use crate::grade::{CaseReport, ProblemReport};

pub enum Event<'a> {
    /// A round of judging begins.
    Started {
        problems: Vec<String>,
        cases: usize,
    },
    /// Long work begins, of this many steps if that is known.
    Busy(&'a str, Option<usize>),
    /// One more step is done, and the work is now at this.
    Step(&'a str),
    /// A case that failed in the last round has run again.
    Retried(&'a str, &'a CaseReport),
    /// A problem has its verdict.
    Judged(&'a ProblemReport),
    /// A failed case that was reported has got its diagnosis since.
    Diagnosed(&'a CaseReport),
    Note(String),
    Warning(String),
}

/// Events come from any thread.
pub trait Sink: Sync {
    fn send(&self, event: Event);
}
