//! Measures a job's processes. Sites count the memory that was touched, so the job object's own
//! limit, which counts all that is allocated, is of no use.

use std::collections::HashMap;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::Path;
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::FILETIME;
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    GetThreadTimes, OpenProcess, PROCESS_QUERY_LIMITED_INFORMATION, PROCESS_VM_READ,
};

use super::job_object::JobObject;

/// The most entries of a scratch folder that are measured.
const MAX_ENTRIES: usize = 1000;

pub struct Meter {
    pub cpu: Duration,
    pub memory: u64,
    /// By id. A handle keeps a process's peak readable after its end, and its id from being reused.
    processes: HashMap<u32, OwnedHandle>,
    main_thread: OwnedHandle,
    last_computed: Instant,
}

impl Meter {
    pub fn new(id: u32, process: OwnedHandle, main_thread: OwnedHandle) -> Meter {
        Meter {
            cpu: Duration::ZERO,
            memory: 0,
            processes: HashMap::from([(id, process)]),
            main_thread,
            last_computed: Instant::now(),
        }
    }

    pub fn measure(&mut self, job: &JobObject) {
        // Wine keeps no accounts for a job.
        let cpu = job.cpu().max(thread_time(&self.main_thread));
        if cpu > self.cpu {
            (self.cpu, self.last_computed) = (cpu, Instant::now());
        }
        let living = job.members();
        for &id in &living {
            if !self.processes.contains_key(&id) {
                self.processes.extend(open(id).map(|handle| (id, handle)));
            }
        }
        let mut together = 0;
        for (id, process) in &self.processes {
            let counters = memory_of(process);
            self.memory = self.memory.max(counters.PeakWorkingSetSize as u64);
            if living.contains(id) {
                together += counters.WorkingSetSize as u64;
            }
        }
        self.memory = self.memory.max(together);
    }

    /// The time since its CPU time last grew.
    pub fn idle_time(&self) -> Duration {
        self.last_computed.elapsed()
    }
}

fn open(id: u32) -> Option<OwnedHandle> {
    // SAFETY: it takes only integers.
    let handle = unsafe { OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION | PROCESS_VM_READ, 0, id) };
    // SAFETY: the handle is new, and ours alone.
    (!handle.is_null()).then(|| unsafe { OwnedHandle::from_raw_handle(handle) })
}

fn memory_of(process: &OwnedHandle) -> PROCESS_MEMORY_COUNTERS {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&counters) as u32;
    // SAFETY: the handle is open, and `counters` has that size.
    unsafe { K32GetProcessMemoryInfo(process.as_raw_handle(), &mut counters, size) };
    counters
}

fn thread_time(thread: &OwnedHandle) -> Duration {
    let mut times = [FILETIME::default(); 4];
    let [created, ended, kernel, user] = &mut times;
    // SAFETY: the handle is open, and all four are live.
    unsafe { GetThreadTimes(thread.as_raw_handle(), created, ended, kernel, user) };
    let ticks = |time: &FILETIME| (time.dwHighDateTime as u64) << 32 | time.dwLowDateTime as u64;
    Duration::from_nanos(100 * (ticks(kernel) + ticks(user)))
}

/// Windows cannot limit the size of a process's files, so the judge polls their sizes.
pub fn has_file_over(limit: u64, folder: &Path) -> bool {
    let entries = walkdir::WalkDir::new(folder).min_depth(1).into_iter();
    // By its path: the size in the folder's listing lags while a file is open.
    let is_over = |path: &Path| path.metadata().is_ok_and(|file| file.len() > limit);
    (entries.flatten().take(MAX_ENTRIES)).any(|entry| is_over(entry.path()))
}

pub fn is_wine() -> bool {
    // SAFETY: both names end in a zero, and every process has that library.
    unsafe {
        let library = GetModuleHandleA(c"ntdll.dll".as_ptr().cast());
        GetProcAddress(library, c"wine_get_version".as_ptr().cast()).is_some()
    }
}
