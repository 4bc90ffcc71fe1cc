//! The state that all problems share in one round of judging.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use judge_exec::{Cancel, Runner};
use judge_model::config::Config;

use crate::build::{Announce, Builder, Helpers};
use crate::cache::Cache;

/// Rust's default, stated so that the shell's `RUST_MIN_STACK` cannot change it.
const WORKER_STACK: usize = 2 << 20;

pub struct Session<'a> {
    pub(crate) config: &'a Config,
    pub(crate) cache: &'a Cache,
    pub(crate) runner: Arc<Runner>,
    pub(crate) builder: Builder<'a>,
    pub(crate) pool: rayon::ThreadPool,
}

impl<'a> Session<'a> {
    /// Relative paths in `config` start from `root`.
    pub fn new(
        root: &'a Path,
        config: &'a Config,
        cache: &'a Cache,
        jobs: usize,
        cancel: Cancel,
        helpers: Helpers,
        announce: Announce<'a>,
    ) -> Result<Session<'a>> {
        let runner = Arc::new(Runner::new(cache.temp_dir(), cancel));
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs)
            .stack_size(WORKER_STACK)
            .build();
        Ok(Session {
            builder: Builder::new(root, cache, runner.clone(), helpers, announce),
            pool: pool.context("cannot start that many jobs; try a lower -j")?,
            config,
            cache,
            runner,
        })
    }

    /// The headers and modules that the builds so far depend on.
    pub fn files_read(&self) -> HashSet<PathBuf> {
        self.builder.files_read.lock().clone()
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.runner.cancel.is_set()
    }
}
