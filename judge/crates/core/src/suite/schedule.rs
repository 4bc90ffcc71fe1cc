//! Runs cases in parallel, with results that do not depend on the number of jobs.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::mpsc::{self, TryRecvError};
use std::time::{Duration, Instant};

use crate::Session;
use crate::report::CaseReport;

/// Calls `judge` on the items in parallel, while `collect` receives the reports in the items' order.
/// The reports end early at a cancellation and, with `fail_fast`, after the first failure.
pub fn in_order<Item: Sync, T>(
    session: &Session,
    items: &[Item],
    fail_fast: bool,
    judge: impl Fn(&Item) -> CaseReport + Sync,
    collect: impl FnOnce(Arrivals) -> T,
) -> T {
    let (next, end, judge) = (&AtomicUsize::new(0), &AtomicUsize::new(items.len()), &judge);
    let (sender, receiver) = mpsc::channel();
    let collector = std::thread::current();
    session.pool.in_place_scope(|scope| {
        scope.spawn_broadcast(move |_, _| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for index in indices.take_while(|&index| index < end.load(Ordering::Relaxed)) {
                let report = judge(&items[index]);
                if session.is_cancelled() {
                    break;
                }
                if fail_fast && !report.verdict.passed() {
                    end.fetch_min(index + 1, Ordering::Relaxed);
                }
                let _ = sender.send((index, report));
            }
            collector.unpark();
        });
        collect(Arrivals {
            receiver,
            early: BTreeMap::new(),
            next: 0,
            end,
        })
    })
}

/// Yields the reports in order, waiting for each.
pub struct Arrivals<'a> {
    receiver: mpsc::Receiver<(usize, CaseReport)>,
    /// The reports that arrived before their turn.
    early: BTreeMap<usize, CaseReport>,
    next: usize,
    end: &'a AtomicUsize,
}

impl Iterator for Arrivals<'_> {
    type Item = CaseReport;

    fn next(&mut self) -> Option<CaseReport> {
        while self.next < self.end.load(Ordering::Relaxed) {
            if let Some(report) = self.early.remove(&self.next) {
                self.next += 1;
                return Some(report);
            }
            match self.receiver.try_recv() {
                Ok(arrival) => self.early.extend([arrival]),
                // Waking for every report would slow down a run of tiny cases.
                Err(TryRecvError::Empty) => std::thread::park_timeout(Duration::from_millis(20)),
                Err(TryRecvError::Disconnected) => break,
            }
        }
        None
    }
}

/// Finds the lowest number below `count` for which `attempt` returns `Some`. Numbers are started in
/// order and all that were started are finished, so the result does not depend on the number of jobs.
pub fn first_hit<T: Send>(
    session: &Session,
    count: u64,
    deadline: Option<Instant>,
    attempt: impl Fn(u64) -> Option<T> + Sync,
) -> Option<(u64, T)> {
    let (next, end) = (AtomicU64::new(0), AtomicU64::new(count));
    let hits = session.pool.broadcast(|_| {
        while deadline.is_none_or(|deadline| Instant::now() < deadline) && !session.is_cancelled() {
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
