//! Pins the relay and its two programs to one core.
//!
//! Only one of the three has work at a time. Waking another core costs far more than relaying a
//! line, and it counts as CPU time of the program that wrote the line.

use parking_lot::Mutex;
use rustix::process::Pid;
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

use super::processes;

/// The core of each dialogue that has one.
static TAKEN: Mutex<Vec<usize>> = Mutex::new(Vec::new());

/// Dropping it unpins the thread that made it.
pub struct SharedCore {
    core: usize,
    allowed: CpuSet,
}

impl SharedCore {
    /// Pins this thread and the programs to the core with the fewest dialogues.
    pub fn take(programs: &[i32]) -> Option<SharedCore> {
        let (allowed, current) = (sched_getaffinity(None).ok()?, sched_getcpu());
        let mut taken = TAKEN.lock();
        let users = |core| taken.iter().filter(|&&other| other == core).count();
        let core = (0..CpuSet::MAX_CPU)
            .filter(|&core| allowed.is_set(core))
            .min_by_key(|&core| (users(core), core != current))?;
        taken.push(core);
        drop(taken);
        let mut only = CpuSet::new();
        only.set(core);
        confine(programs, &only);
        Some(SharedCore { core, allowed })
    }

    /// Unpins the programs as well as this thread.
    pub fn leave(self, programs: &[i32]) {
        confine(programs, &self.allowed);
    }
}

impl Drop for SharedCore {
    fn drop(&mut self) {
        confine(&[], &self.allowed);
        let mut taken = TAKEN.lock();
        if let Some(index) = taken.iter().position(|&core| core == self.core) {
            taken.swap_remove(index);
        }
    }
}

/// Sets the cores of this thread and of the programs. It fails only for a thread that has just
/// ended.
fn confine(programs: &[i32], cores: &CpuSet) {
    let threads = programs.iter().flat_map(|&id| processes::threads(id));
    for thread in threads.map(Pid::from_raw).chain([None]) {
        let _ = sched_setaffinity(thread, cores);
    }
}
