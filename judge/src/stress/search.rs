//! Tries many inputs in parallel, with a result that does not depend on the number of jobs.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::trial::{Counterexample, Origin, Tester};
use crate::events::{Event, Sink};
use crate::grade::Session;
use crate::shrink::{self, Edit, Record};
use crate::words::visible;

/// Further seeds tried with a generator that records no choices.
const PLAIN_ATTEMPTS: u64 = 2000;

/// The lowest number below `count` for which `attempt` gives something. Numbers are taken in order
/// and all that were taken are finished, so the result does not depend on the number of jobs.
pub fn first_hit<T: Send>(
    session: &Session,
    count: u64,
    deadline: Instant,
    attempt: &(dyn Fn(u64) -> Option<T> + Sync),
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
pub struct Search<'a> {
    tester: &'a Tester<'a>,
    sink: &'a dyn Sink,
    deadline: Instant,
    pub passed_over: Mutex<Option<String>>,
}

impl<'a> Search<'a> {
    pub fn new(tester: &'a Tester<'a>, sink: &'a dyn Sink, time: Duration) -> Search<'a> {
        Search {
            tester,
            sink,
            deadline: Instant::now() + time,
            passed_over: Mutex::default(),
        }
    }

    /// The first of `count` origins that gives a failure smaller than `best`.
    fn first_smaller(
        &self,
        best: &Counterexample,
        count: u64,
        origin: impl Fn(u64) -> Origin + Sync,
    ) -> Option<(u64, Counterexample)> {
        let session = self.tester.session();
        let state = format!("shrinking, now {}", visible::count(best.tokens, "token"));
        first_hit(session, count, self.deadline, &|index| {
            self.sink.send(Event::Step(&state));
            self.tester
                .try_smaller(&origin(index), best)
                .unwrap_or_else(|fault| {
                    if !session.is_cancelled() {
                        self.passed_over.lock().get_or_insert(fault.failure.message);
                    }
                    None
                })
        })
    }

    pub fn smallest_of_more_seeds(
        &self,
        mut best: Counterexample,
        seed: u64,
        start: u64,
    ) -> Counterexample {
        let (mut next, end) = (start, start.saturating_add(PLAIN_ATTEMPTS));
        while let Some((index, found)) = self.first_smaller(&best, end - next, |index| {
            Origin::of_attempt(seed, next + index)
        }) {
            (best, next) = (found, next + index + 1);
        }
        best
    }
}

impl shrink::Oracle for Search<'_> {
    type Failure = Counterexample;

    fn record<'a>(&self, failure: &'a Counterexample) -> &'a Record {
        &failure.record
    }

    fn first_smaller(
        &mut self,
        best: &Counterexample,
        edits: &[Edit],
    ) -> Option<(usize, Counterexample)> {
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
