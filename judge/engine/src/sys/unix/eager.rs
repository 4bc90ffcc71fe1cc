//! Waits without sleeping while a dialogue is brisk.
//!
//! Waking an idle core costs far more than passing on a line, and a relay that sleeps pays that twice
//! as often as direct pipes do.

use std::io;
use std::time::{Duration, Instant};

use super::pipes::{Interest, wait_for};

/// How long it looks before it sleeps.
const SPIN: Duration = Duration::from_micros(800);
/// A longer wait means that a program is thinking, and a longer yield that another wants this core.
const SLOW: Duration = Duration::from_millis(1);
const LONGEST_REST: u32 = 1 << 11;

#[derive(Default)]
pub struct EagerWaiter {
    is_brisk: bool,
    /// The waits that are still to sleep at once, and how many the next rest has.
    rest: u32,
    next_rest: u32,
}

impl EagerWaiter {
    /// As [`wait_for`].
    pub fn wait<const N: usize>(
        &mut self,
        interests: [Option<Interest>; N],
        timeout: Duration,
    ) -> io::Result<[bool; N]> {
        let started = Instant::now();
        self.rest = self.rest.saturating_sub(1);
        while self.is_brisk && self.rest == 0 && started.elapsed() < SPIN {
            let ready = wait_for(interests, Duration::ZERO)?;
            if ready.contains(&true) {
                self.next_rest = self.next_rest.saturating_sub(1);
                return Ok(ready);
            }
            self.give_way();
        }
        let ready = wait_for(interests, timeout)?;
        self.is_brisk = started.elapsed() < SLOW;
        Ok(ready)
    }

    /// On a crowded core each yield loses a whole time slice, where a sleeper would be woken at once.
    fn give_way(&mut self) {
        let (before, switches) = (Instant::now(), super::flavour::thread_switches());
        std::thread::yield_now();
        // A virtual machine can also stand still as a whole.
        let was_displaced = || switches.is_none() || switches != super::flavour::thread_switches();
        if before.elapsed() > SLOW && was_displaced() {
            self.next_rest = (2 * self.next_rest).clamp(32, LONGEST_REST);
            self.rest = self.next_rest;
        }
    }
}
