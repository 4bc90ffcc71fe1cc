//! The search for a smaller failure.

use std::time::{Duration, Instant};

use judge_model::words;
use judge_spec::shrink;
use judge_spec::shrink::{Edit, Record};
use parking_lot::Mutex;

use super::supply::Origin;
use super::trial::{Counterexample, Tester};
use crate::events::{Event, Sink};
use crate::suite::schedule::first_hit;

/// Further seeds tried with a generator that records no choices.
const PLAIN_ATTEMPTS: u64 = 2000;

pub struct Search<'a> {
    tester: &'a Tester<'a>,
    sink: &'a dyn Sink,
    deadline: Instant,
    passed_over: Mutex<Option<String>>,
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

    /// Says how far it got, and warns of what it passed over.
    pub fn conclude(&self, found: &Counterexample) -> String {
        if let Some(message) = self.passed_over.lock().take() {
            self.sink.send(Event::Warning(format!(
                "a tool failed on another input, which was passed over: {message}"
            )));
        }
        // Only one that ended by itself gives the same result again.
        let caveat = if shrink::Oracle::is_over(self) {
            " (shrinking was cut short)"
        } else {
            ""
        };
        format!("the smallest failure found has {}{caveat}.", found.tokens)
    }

    /// The first of `count` origins that gives a failure smaller than `best`.
    fn first_smaller(
        &self,
        best: &Counterexample,
        count: u64,
        origin: impl Fn(u64) -> Origin + Sync,
    ) -> Option<(u64, Counterexample)> {
        let session = self.tester.toolbox.session;
        let state = format!("shrinking, now {}", words::count(best.tokens, "token"));
        first_hit(session, count, Some(self.deadline), &|index| {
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

    fn has_met_too_large(&self) -> bool {
        self.passed_over.lock().is_some()
    }

    fn is_over(&self) -> bool {
        Instant::now() >= self.deadline || self.tester.toolbox.session.is_cancelled()
    }
}
