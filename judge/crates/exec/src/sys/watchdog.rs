//! Notices a cancellation or a suspension of the judge while it waits for a program.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The longest that a wait for a program lasts, and so how soon a cancellation is noticed.
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(25);
/// A wait that took this long means that the judge itself was suspended, as by Ctrl-Z.
const SUSPENSION: Duration = Duration::from_millis(400);

/// Ends running programs early. An interrupt of the judge does so too.
#[derive(Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed) || judge_model::interrupt::was_requested()
    }

    pub fn check(&self) -> io::Result<()> {
        match self.is_set() {
            true => Err(io::Error::other("interrupted")),
            false => Ok(()),
        }
    }
}

pub(super) struct Watchdog<'a> {
    cancel: &'a Cancel,
    last_check: Instant,
    pub was_suspended: bool,
}

impl Watchdog<'_> {
    pub fn new(cancel: &Cancel) -> Watchdog<'_> {
        Watchdog {
            cancel,
            last_check: Instant::now(),
            was_suspended: false,
        }
    }

    /// Call it after every wait. It returns the time since the last call, less any suspension.
    pub fn check(&mut self) -> io::Result<Duration> {
        self.cancel.check()?;
        let now = Instant::now();
        let passed = now - std::mem::replace(&mut self.last_check, now);
        if passed > SUSPENSION {
            self.was_suspended = true;
            return Ok(Duration::ZERO);
        }
        Ok(passed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_suspension_is_noted_and_charged_to_nobody() {
        let cancel = Cancel::default();
        let mut watchdog = Watchdog::new(&cancel);
        watchdog.last_check -= 2 * SUSPENSION;
        assert_eq!(watchdog.check().unwrap(), Duration::ZERO);
        assert!(watchdog.was_suspended);
    }
}
