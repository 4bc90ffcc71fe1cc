//! Runs cases in parallel, with results that do not depend on the number of jobs.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::grade::{CaseReport, Session};

/// Calls `judge` on the numbers below `count`, while `collect` takes the reports in their order. They
/// end early at a cancellation, and with `fail_fast`, after the first failure.
pub fn in_order<T>(
    session: &Session,
    count: usize,
    fail_fast: bool,
    judge: &(dyn Fn(usize) -> CaseReport + Sync),
    collect: impl FnOnce(&mut dyn Iterator<Item = CaseReport>) -> T,
) -> T {
    let (next, end) = (&AtomicUsize::new(0), &AtomicUsize::new(count));
    let (sender, receiver) = mpsc::channel();
    let collector = std::thread::current();
    session.pool.in_place_scope(|scope| {
        scope.spawn_broadcast(move |_, _| {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for number in numbers.take_while(|&number| number < end.load(Ordering::Relaxed)) {
                let report = judge(number);
                if session.is_cancelled() {
                    break;
                }
                if fail_fast && !report.verdict.passed() {
                    end.fetch_min(number + 1, Ordering::Relaxed);
                }
                let _ = sender.send((number, report));
            }
            collector.unpark();
        });
        let mut early = BTreeMap::new();
        let wanted = (0..).take_while(|&number| number < end.load(Ordering::Relaxed));
        collect(
            &mut wanted
                .map_while(|number| wait_for(number, &receiver, &mut early))
                .fuse(),
        )
    })
}

/// `early` holds what arrived before its turn.
fn wait_for(
    number: usize,
    receiver: &mpsc::Receiver<(usize, CaseReport)>,
    early: &mut BTreeMap<usize, CaseReport>,
) -> Option<CaseReport> {
    while !early.contains_key(&number) {
        match receiver.try_recv() {
            Ok(arrival) => early.extend([arrival]),
            // Waking for every report would slow a run of tiny cases.
            Err(mpsc::TryRecvError::Empty) => std::thread::park_timeout(Duration::from_millis(20)),
            Err(mpsc::TryRecvError::Disconnected) => return None,
        }
    }
    early.remove(&number)
}

/// The lowest number below `count` for which `attempt` gives something. Numbers are taken in order
/// and all that were taken are finished, so the result does not depend on the number of jobs.
pub fn first_hit<T: Send>(
    session: &Session,
    count: u64,
    deadline: Option<Instant>,
    attempt: &(dyn Fn(u64) -> Option<T> + Sync),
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
