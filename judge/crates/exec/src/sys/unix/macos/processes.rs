//! What macOS's libproc tells of running processes.

use std::ffi::{c_int, c_void};
use std::sync::LazyLock;
use std::time::Duration;

pub fn children(parent: i32) -> Vec<i32> {
    // SAFETY: `listed` gives a buffer of that many bytes.
    listed(|buffer, bytes| unsafe { libc::proc_listchildpids(parent, buffer, bytes) })
}

pub fn all() -> Vec<i32> {
    // SAFETY: `listed` gives a buffer of that many bytes.
    listed(|buffer, bytes| unsafe { libc::proc_listallpids(buffer, bytes) })
}

/// `list` takes a size in bytes, but returns a number of ids.
fn listed(list: impl Fn(*mut c_void, c_int) -> c_int) -> Vec<i32> {
    let mut ids = vec![0i32; 1024];
    loop {
        let count = list(ids.as_mut_ptr().cast(), size_of_val(&ids[..]) as c_int).max(0) as usize;
        if count < ids.len() {
            ids.truncate(count);
            return ids;
        }
        ids.resize(4 * ids.len(), 0);
    }
}

/// Times come in ticks of the hardware's clock. Under Rosetta, `mach_timebase_info` misstates them.
static TICKS_PER_SECOND: LazyLock<Option<u64>> = LazyLock::new(|| {
    let (name, mut rate, mut size) = (c"hw.tbfrequency".as_ptr(), 0u64, size_of::<u64>());
    let answer = (&raw mut rate).cast();
    // SAFETY: the name ends in a zero, `rate` has that size, and nothing is set.
    unsafe { libc::sysctlbyname(name, answer, &mut size, std::ptr::null_mut(), 0) };
    (rate > 0).then_some(rate)
});

pub struct Sample {
    /// This includes the children that it has waited for.
    pub cpu: Duration,
    pub resident: u64,
}

impl Sample {
    pub fn of(process: i32) -> Option<Sample> {
        // SAFETY: it holds only integers, for which zero is a valid value.
        let mut usage: libc::rusage_info_v2 = unsafe { std::mem::zeroed() };
        // SAFETY: in spite of its type, the last argument points to the structure that is named.
        let failure = unsafe {
            libc::proc_pid_rusage(process, libc::RUSAGE_INFO_V2, (&raw mut usage).cast())
        };
        let own = usage.ri_user_time + usage.ri_system_time;
        let ticks = own + usage.ri_child_user_time + usage.ri_child_system_time;
        (failure == 0).then_some(Sample {
            cpu: Duration::from_secs_f64(ticks as f64 / (*TICKS_PER_SECOND)? as f64),
            // Pages that the system has compressed are not resident, but are in the footprint.
            resident: usage.ri_resident_size.max(usage.ri_phys_footprint),
        })
    }
}

/// The time that the process has been ready to run, but without a core.
pub fn time_queued(process: i32) -> Duration {
    // SAFETY: it holds only integers, for which zero is a valid value.
    let mut usage: libc::rusage_info_v4 = unsafe { std::mem::zeroed() };
    // SAFETY: in spite of its type, the last argument points to the structure that is named.
    unsafe { libc::proc_pid_rusage(process, libc::RUSAGE_INFO_V4, (&raw mut usage).cast()) };
    // The time that it was runnable includes the time that it ran.
    let ticks = (usage.ri_runnable_time).saturating_sub(usage.ri_user_time + usage.ri_system_time);
    TICKS_PER_SECOND.map_or(Duration::ZERO, |rate| {
        Duration::from_secs_f64(ticks as f64 / rate as f64)
    })
}

/// macOS does not tell what a process waits for.
pub fn awaits_input(_: i32) -> bool {
    false
}

/// Whether a thread of the process runs, or would if it had a core.
pub fn is_busy(process: i32) -> bool {
    // SAFETY: it holds only integers, for which zero is a valid value.
    let mut task: libc::proc_taskinfo = unsafe { std::mem::zeroed() };
    let size = size_of_val(&task) as c_int;
    // SAFETY: `task` is of the type that is named, and has that size.
    unsafe {
        libc::proc_pidinfo(
            process,
            libc::PROC_PIDTASKINFO,
            0,
            (&raw mut task).cast(),
            size,
        )
    };
    task.pti_numrunning > 0
}
