//! Signals: those that end a program, and those that interrupt the judge.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::{fmt, io};

use serde::{Deserialize, Serialize};

pub(super) const INTERRUPTS: [i32; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on an interrupt only sets [`interrupted`]. A second one ends the judge at once.
pub fn catch_interrupts() -> io::Result<()> {
    static REGISTERED: Once = Once::new();
    let mut outcome = Ok(());
    REGISTERED.call_once(|| {
        outcome = INTERRUPTS.into_iter().try_for_each(|signal| {
            signal_hook::flag::register_conditional_shutdown(signal, 130, INTERRUPTED.clone())?;
            signal_hook::flag::register(signal, INTERRUPTED.clone()).map(drop)
        });
    });
    outcome
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// The signal that ended a program.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signal(pub(super) i32);

impl Signal {
    pub fn is_bad_memory_access(self) -> bool {
        matches!(self.0, libc::SIGSEGV | libc::SIGBUS)
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let meaning = match self.0 {
            libc::SIGSEGV | libc::SIGBUS => " (invalid memory access)",
            libc::SIGABRT => " (aborted)",
            libc::SIGFPE => " (arithmetic error, such as a division by zero)",
            libc::SIGILL => " (illegal instruction)",
            libc::SIGKILL => " (killed from outside; the machine may be out of memory)",
            _ => "",
        };
        match signal_hook::low_level::signal_name(self.0) {
            Some(name) => write!(f, "{name}{meaning}"),
            None => write!(f, "signal {}", self.0),
        }
    }
}
