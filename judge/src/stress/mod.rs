//! Hunts for an input that a solution fails on, and makes it as small as it can.

mod trial;

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::grade::Session;
use crate::report::Progress;
use crate::shrink::{self, Edit, Record};
use crate::words::visible;
pub use trial::{Fault, Found, Origin, Tester};

/// Further seeds tried with a generator that records no choices.
const PLAIN_ATTEMPTS: u64 = 2000;
/// Shrinking gets as long as the hunt may take, and at least this.
const SHRINK_TIME: Duration = Duration::from_secs(15);

pub struct Plan {
    pub seed: u64,
    pub time: Duration,
    pub attempts: u64,
}

pub enum Outcome {
    Passed { attempts: u64 },
    Fault(Box<Fault>),
    Failed(Box<Shrunk>),
}

pub struct Shrunk {
    pub found: Found,
    /// The attempt that failed first, counted from 1, and the tokens in its input.
    pub attempt: u64,
    pub first_tokens: u64,
    /// Shrinking ended by itself, so the same seed gives the same result.
    pub is_complete: bool,
    /// A tool's failure on a smaller input, which was passed over.
    pub passed_over: Option<String>,
}

pub fn hunt(tester: &Tester, plan: &Plan, progress: &Progress) -> Outcome {
    let session = tester.session();
    let passed = AtomicU64::new(0);
    let hit = first_hit(
        session,
        plan.attempts,
        Instant::now() + plan.time,
        |index| {
            let origin = Origin::of_attempt(plan.seed, index);
            let result = tester.try_origin(&origin).transpose();
            if result.is_none() && !session.is_cancelled() {
                let passed = passed.fetch_add(1, Ordering::Relaxed) + 1;
                progress.advance(&format!(
                    "{} passed, size {}",
                    visible::count(passed, "input"),
                    origin.size
                ));
            }
            // An interrupt makes every program fail.
            result.filter(|result| result.is_ok() || !session.is_cancelled())
        },
    );
    let (index, first) = match hit {
        None => {
            return Outcome::Passed {
                attempts: passed.into_inner(),
            };
        }
        Some((_, Err(fault))) => return Outcome::Fault(fault),
        Some((index, Ok(found))) => (index, found),
    };
    let mut search = Search {
        tester,
        progress,
        deadline: Instant::now() + plan.time.max(SHRINK_TIME),
        passed_over: Mutex::default(),
    };
    let first_tokens = first.tokens;
    let found = match tester.with_choices(first) {
        found if found.origin.choices.is_some() => shrink::shrink(found, &mut search),
        found => search.smallest_of_more_seeds(found, plan.seed, index + 1),
    };
    Outcome::Failed(Box::new(Shrunk {
        found,
        attempt: index + 1,
        first_tokens,
        is_complete: Instant::now() < search.deadline && !session.is_cancelled(),
        passed_over: search.passed_over.into_inner().unwrap_or_default(),
    }))
}

/// The lowest number below `count` for which `attempt` gives something. Numbers are taken in order
/// and all that were taken are finished, so the result does not depend on the number of jobs.
fn first_hit<T: Send>(
    session: &Session,
    count: u64,
    deadline: Instant,
    attempt: impl Fn(u64) -> Option<T> + Sync,
) -> Option<(u64, T)> {
    let (next, end) = (AtomicU64::new(0), AtomicU64::new(count));
    let hits = session.pool.broadcast(|_| {
        while Instant::now() < deadline && !session.is_cancelled() {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= end.load(Ordering::Relaxed) {
                break;
            }
            if let Some(hit) = attempt(index) {
                end.fetch_min(index, Ordering::Relaxed);
                return Some((index, hit));
            }
        }
        None
    });
    hits.into_iter().flatten().min_by_key(|(index, _)| *index)
}

/// The search for a smaller failure.
struct Search<'a> {
    tester: &'a Tester<'a>,
    progress: &'a Progress,
    deadline: Instant,
    passed_over: Mutex<Option<String>>,
}

impl Search<'_> {
    /// The first of `count` origins that gives a failure smaller than `best`.
    fn first_smaller(
        &self,
        best: &Found,
        count: u64,
        origin: impl Fn(u64) -> Origin + Sync,
    ) -> Option<(u64, Found)> {
        let session = self.tester.session();
        let state = format!(
            "found a failure; shrinking it, now {}",
            visible::count(best.tokens, "token")
        );
        first_hit(session, count, self.deadline, |index| {
            self.progress.advance(&state);
            self.tester
                .try_smaller(&origin(index), best)
                .unwrap_or_else(|fault| {
                    if !session.is_cancelled()
                        && let Ok(mut slot) = self.passed_over.lock()
                    {
                        slot.get_or_insert(fault.failure.message);
                    }
                    None
                })
        })
    }

    fn smallest_of_more_seeds(&self, mut best: Found, seed: u64, start: u64) -> Found {
        let (mut next, end) = (start, start + PLAIN_ATTEMPTS);
        while let Some((index, found)) = self.first_smaller(&best, end - next, |index| {
            Origin::of_attempt(seed, next + index)
        }) {
            (best, next) = (found, next + index + 1);
        }
        best
    }
}

impl shrink::Oracle for Search<'_> {
    type Failure = Found;

    fn record<'a>(&self, failure: &'a Found) -> &'a Record {
        &failure.record
    }

    fn first_smaller(&mut self, best: &Found, edits: &[Edit]) -> Option<(usize, Found)> {
        let origin = |index: u64| Origin {
            choices: Some(edits[index as usize].apply(&best.record.choices)),
            seed: best.origin.seed,
            size: best.origin.size,
        };
        Search::first_smaller(self, best, edits.len() as u64, origin)
            .map(|(index, found)| (index as usize, found))
    }

    fn is_over(&self) -> bool {
        Instant::now() >= self.deadline || self.tester.session().is_cancelled()
    }
}
