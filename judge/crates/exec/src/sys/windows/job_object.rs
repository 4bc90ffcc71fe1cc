//! A job object: a program and all that it starts, none of which can leave.

use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle, RawHandle};
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::time::Duration;

use windows_sys::Win32::Foundation::WAIT_TIMEOUT;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOBOBJECT_BASIC_ACCOUNTING_INFORMATION,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectBasicAccountingInformation,
    JobObjectBasicProcessIdList, JobObjectExtendedLimitInformation, QueryInformationJobObject,
    SetInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, OpenProcess, PROCESS_SYNCHRONIZE, WaitForSingleObject,
};

use super::checked;

/// The exit status of a process that the judge ended. The bit 1 << 29 keeps it apart from Windows's.
pub const STOPPED: u32 = 0xE04A_5544;
/// The most processes of one job whose memory is measured.
const MAX_LISTED: usize = 256;

/// Dropping it ends its processes, and so does the end of the judge.
pub struct JobObject(OwnedHandle);

/// `JOBOBJECT_BASIC_PROCESS_ID_LIST`, with room.
#[repr(C)]
struct IdList {
    assigned: u32,
    listed: u32,
    ids: [usize; MAX_LISTED],
}

/// Puts the judge into a job, so that a program dies with it even before it has joined its own.
pub fn put_judge_in_job() {
    static OWN: OnceLock<Option<JobObject>> = OnceLock::new();
    OWN.get_or_init(|| {
        let job = JobObject::new().ok()?;
        // SAFETY: it takes no arguments.
        job.add(unsafe { GetCurrentProcess() }).ok()?;
        Some(job)
    });
}

fn has_ended(id: u32) -> bool {
    // SAFETY: it takes only integers.
    let handle = unsafe { OpenProcess(PROCESS_SYNCHRONIZE, 0, id) };
    if handle.is_null() {
        return true;
    }
    // SAFETY: the handle is new, and ours alone.
    let process = unsafe { OwnedHandle::from_raw_handle(handle) };
    // SAFETY: the handle is open.
    unsafe { WaitForSingleObject(process.as_raw_handle(), 0) != WAIT_TIMEOUT }
}

impl JobObject {
    pub fn new() -> io::Result<JobObject> {
        // SAFETY: both may be null, for a nameless job whose handle no child inherits.
        let handle = unsafe { CreateJobObjectW(null(), null()) };
        checked((!handle.is_null()).into())?;
        // SAFETY: the handle is new, and ours alone.
        let job = JobObject(unsafe { OwnedHandle::from_raw_handle(handle) });
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags =
            JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
        let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits));
        // SAFETY: `limits` is of the type that the class names, and has that size.
        checked(unsafe {
            SetInformationJobObject(handle, class, (&raw const limits).cast(), size as u32)
        })?;
        Ok(job)
    }

    pub fn add(&self, process: RawHandle) -> io::Result<()> {
        // SAFETY: the call fails for a handle that is not valid.
        checked(unsafe { AssignProcessToJobObject(self.0.as_raw_handle(), process) })
    }

    /// Kills its processes. They are not yet gone when this returns.
    pub fn terminate(&self) {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.0.as_raw_handle(), STOPPED) };
    }

    pub fn is_empty(&self) -> bool {
        // A process that has ended may count as active for as long as we hold a handle to it.
        self.accounts().ActiveProcesses == 0 || self.members().into_iter().all(has_ended)
    }

    /// The CPU time of all its processes, living or not.
    pub fn cpu(&self) -> Duration {
        let accounts = self.accounts();
        Duration::from_nanos(100 * (accounts.TotalUserTime + accounts.TotalKernelTime) as u64)
    }

    /// The ids of its living processes.
    pub fn members(&self) -> Vec<u32> {
        let mut list = IdList {
            assigned: 0,
            listed: 0,
            ids: [0; MAX_LISTED],
        };
        // SAFETY: the list has the layout that the class names.
        unsafe { self.query(JobObjectBasicProcessIdList, &mut list) };
        let ids = list.ids.iter().take(list.listed as usize);
        ids.map(|&id| id as u32).collect()
    }

    fn accounts(&self) -> JOBOBJECT_BASIC_ACCOUNTING_INFORMATION {
        let mut accounts = JOBOBJECT_BASIC_ACCOUNTING_INFORMATION::default();
        // SAFETY: it is of the type that the class names.
        unsafe { self.query(JobObjectBasicAccountingInformation, &mut accounts) };
        accounts
    }

    /// `T` must be the type that `class` names.
    unsafe fn query<T>(&self, class: i32, answer: &mut T) {
        let (handle, size) = (self.0.as_raw_handle(), size_of::<T>() as u32);
        let answer = std::ptr::from_mut(answer).cast();
        // SAFETY: the handle is open, and `answer` has room for `size` bytes.
        unsafe { QueryInformationJobObject(handle, class, answer, size, null_mut()) };
    }
}
