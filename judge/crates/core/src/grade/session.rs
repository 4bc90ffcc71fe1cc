//! What one round of judging shares.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use judge_exec::{Cancel, Runner};
use judge_model::config::Config;

use crate::build::{Announce, Builder, Helpers};
use crate::cache::Cache;

/// Rust's default, stated so that the shell's `RUST_MIN_STACK` cannot change it.
const WORKER_STACK: usize = 2 << 20;

pub struct Session<'a> {
    pub config: &'a Config,
    pub cache: &'a Cache,
    pub runner: Arc<Runner>,
    pub builder: Builder<'a>,
    pub pool: rayon::ThreadPool,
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
            builder: Builder::new(root, config, cache, runner.clone(), helpers, announce),
            pool: pool.context("cannot start that many jobs; try a lower -j")?,
            config,
            cache,
            runner,
        })
    }

    pub fn is_cancelled(&self) -> bool {
        self.runner.cancel.is_set()
    }
}
