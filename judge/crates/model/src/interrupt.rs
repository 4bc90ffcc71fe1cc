//! Whether the user has pressed Ctrl-C. Long loops ask, so that they stop soon and clean up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The flag for a signal handler to set.
pub fn flag() -> Arc<AtomicBool> {
    REQUESTED.clone()
}

pub fn was_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Fails once the user has interrupted.
pub fn check() -> anyhow::Result<()> {
    anyhow::ensure!(!was_requested(), "interrupted");
    Ok(())
}
