//! From a built solution and a case to a verdict: the one path of `run`, `stress`, `add` and `check`.

mod crash;
mod explain;
pub mod gate;
mod generated;
mod grader;
mod limits;
mod protocol;
pub mod suite;
mod toolbox;
mod verdict;

use std::sync::Arc;

use anyhow::{Context, Result};

use crate::build::Builder;
use crate::run::{Cancel, Runner};
use crate::workspace::Workspace;
pub use explain::Subject;
pub use grader::{Graded, Grader};
pub use toolbox::{Part, Toolbox};
pub use verdict::{CaseReport, Check, Evidence, Failure, ProblemReport, Status, Verdict};

/// What one round of judging shares. Compilers are identified once in it.
pub struct Session<'a> {
    pub workspace: &'a Workspace,
    pub runner: Arc<Runner>,
    pub builder: Builder<'a>,
    pub pool: rayon::ThreadPool,
}

impl Session<'_> {
    pub fn new(workspace: &Workspace, jobs: usize, cancel: Cancel) -> Result<Session<'_>> {
        let runner = Arc::new(Runner::new(workspace.cache("tmp")?, cancel));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
        Ok(Session {
            builder: Builder::new(workspace, runner.clone()),
            pool: pool.context("cannot start that many jobs; try a lower -j")?,
            workspace,
            runner,
        })
    }

    pub fn is_cancelled(&self) -> bool {
        self.runner.cancel.is_set()
    }
}
