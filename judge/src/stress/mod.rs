//! Hunts for an input that a solution fails on, and makes it as small as it can.

mod saving;
mod search;
mod trial;

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::events::{Event, Sink};
use crate::shrink;
use crate::units::Time;
use crate::words::visible;
pub use saving::{blame_tool, save};
use search::{Search, first_hit};
pub use trial::{Counterexample, Fault, Origin, Tester};

/// Shrinking gets as long as the hunt may take, and at least this.
const SHRINK_TIME: Duration = Duration::from_secs(15);
/// Trying further seeds gets the rest of the hunt's time, and at least this.
const PLAIN_TIME: Duration = Duration::from_secs(1);

pub struct Plan {
    pub seed: u64,
    pub time: Duration,
    /// The inputs that the hunt starts after, and how many it may try from there.
    pub skipped: u64,
    pub attempts: u64,
}

pub enum Outcome {
    Passed { attempts: u64 },
    Fault(Box<Fault>),
    Failed(Box<Shrunk>),
}

pub struct Shrunk {
    pub found: Counterexample,
    /// The attempt that failed first, counted from 1, and the tokens in its input.
    pub attempt: u64,
    pub first_tokens: u64,
    /// Shrinking ended by itself, so the same seed gives the same result.
    pub is_complete: bool,
    /// A tool's failure on a smaller input, which was passed over.
    pub passed_over: Option<String>,
}

pub fn hunt(tester: &Tester, plan: &Plan, sink: &dyn Sink) -> Outcome {
    let session = tester.session();
    let (passed, deadline) = (AtomicU64::new(0), Instant::now() + plan.time);
    let attempt = |index: u64| {
        let origin = Origin::of_attempt(plan.seed, plan.skipped.wrapping_add(index));
        let result = tester.try_origin(&origin).transpose();
        if result.is_none() && !session.is_cancelled() {
            let passed = visible::count(passed.fetch_add(1, Ordering::Relaxed) + 1, "input");
            sink.send(Event::Step(&format!(
                "{passed} passed, size {}",
                origin.size
            )));
        }
        // An interrupt makes every program fail.
        result.filter(|result| result.is_ok() || !session.is_cancelled())
    };
    match first_hit(session, plan.attempts, deadline, &attempt) {
        None => Outcome::Passed {
            attempts: passed.into_inner(),
        },
        Some((_, Err(fault))) => Outcome::Fault(fault),
        Some((index, Ok(found))) => {
            let attempt = plan.skipped.saturating_add(index).saturating_add(1);
            Outcome::Failed(Box::new(make_small(
                tester.with_choices(found),
                attempt,
                tester,
                plan,
                deadline,
                sink,
            )))
        }
    }
}

fn make_small(
    first: Counterexample,
    attempt: u64,
    tester: &Tester,
    plan: &Plan,
    hunt_end: Instant,
    sink: &dyn Sink,
) -> Shrunk {
    let (first_tokens, can_shrink) = (first.tokens, first.origin.choices.is_some());
    let time = match can_shrink {
        true => plan.time.max(SHRINK_TIME),
        false => hunt_end
            .saturating_duration_since(Instant::now())
            .max(PLAIN_TIME),
    };
    sink.send(Event::Note(match can_shrink {
        true => format!("Found a failure; shrinking it for up to {}. Ctrl-C keeps the best so far.", Time(time)),
        false => format!(
            "Found a failure. The generator records no choices to shrink, so other seeds get up to {} to give a smaller one.",
            Time(time)
        ),
    }));
    let mut search = Search::new(tester, sink, time);
    let found = match can_shrink {
        true => shrink::shrink(first, &mut search),
        false => search.smallest_of_more_seeds(first, plan.seed, attempt),
    };
    Shrunk {
        found,
        attempt,
        first_tokens,
        is_complete: !shrink::Oracle::is_over(&search),
        passed_over: search.passed_over.into_inner(),
    }
}
