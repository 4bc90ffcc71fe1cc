//! One running program: started inside its job, measured, stopped, and left with no children.

use std::fs::File;
use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{HANDLE, MAX_PATH};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, CREATE_SUSPENDED, DETACHED_PROCESS, INFINITE,
    ResumeThread, THREAD_QUERY_INFORMATION, THREAD_SUSPEND_RESUME, WaitForSingleObject,
};

use super::job_object::{JobObject, STOPPED};
use super::meter::Meter;
use super::pipes::{EventSender, PipeEvent};
use super::{checked, console, meter, pipes, statuses};
use crate::sys::{Ending, Job, Limits, Stop, Stream, Usage};

/// How often a running program is measured.
pub const TICK: Duration = Duration::from_millis(10);
/// CPU time grows in steps of about 16 ms, and only while the program has a core.
const RECENTLY: Duration = Duration::from_millis(100);

// std does not give out the main thread's handle, and the documented way to find it lists every
// thread on the machine, which takes longer than a small case.
#[link(name = "ntdll", kind = "raw-dylib")]
unsafe extern "system" {
    fn NtGetNextThread(
        process: HANDLE,
        previous: HANDLE,
        access: u32,
        attributes: u32,
        flags: u32,
        next: *mut HANDLE,
    ) -> i32;
}

/// Dropping it ends the program and all that it started.
pub struct Process {
    child: Child,
    job: JobObject,
    meter: Meter,
    limits: Limits,
    /// The folder whose files are held to the output limit.
    watched: Option<PathBuf>,
    started: Instant,
    measured: Instant,
    stop: Option<Stop>,
    has_errors_open: bool,
    pub has_output_open: bool,
    /// `None` while it runs.
    pub usage: Option<Usage>,
}

impl Process {
    pub fn start(
        job: &Job,
        scratch: &Path,
        stdin: File,
        wants_output: bool,
        events: EventSender,
    ) -> io::Result<Process> {
        let source = |stream| pipes::source(stream, job.prints_crlf, events.clone());
        let stdout = match wants_output {
            true => source(Stream::Output)?.into(),
            false => Stdio::null(),
        };
        // It may have been given a file that is larger than the limit.
        let is_watched = !meter::has_file_over(job.limits.output, scratch);
        let job_object = JobObject::new()?;
        let mut child = (command(job, scratch)?.stdin(stdin).stdout(stdout))
            .stderr(source(Stream::Errors)?)
            .spawn()?;
        let meter = release(&child, &job_object, events).inspect_err(|_| drop(child.kill()))?;
        Ok(Process {
            child,
            job: job_object,
            meter,
            limits: job.limits,
            watched: is_watched.then(|| scratch.into()),
            started: Instant::now(),
            measured: Instant::now(),
            stop: None,
            has_errors_open: true,
            has_output_open: wants_output,
            usage: None,
        })
    }

    /// Measures it if that is due, and stops it at a limit.
    pub fn supervise(&mut self) {
        if self.usage.is_some() || self.measured.elapsed() < TICK {
            return;
        }
        self.measured = Instant::now();
        self.meter.measure(&self.job);
        if self.meter.memory > self.limits.memory {
            self.stop(Stop::Memory);
        } else if self.meter.cpu > self.limits.cpu {
            self.stop(Stop::Cpu);
        } else if self.has_written_too_much() {
            self.stop(Stop::Output);
        } else if self.started.elapsed() > self.limits.wall && !self.may_be_short_of_cores() {
            self.stop(Stop::Wall);
        }
    }

    /// Windows does not tell how long a program has waited for a core, so one that still computes
    /// gets longer.
    fn may_be_short_of_cores(&self) -> bool {
        let elapsed = self.started.elapsed();
        self.meter.idle_time() < 10 * RECENTLY && self.meter.cpu > elapsed / 10
    }

    fn has_written_too_much(&self) -> bool {
        (self.watched.as_ref()).is_some_and(|path| meter::has_file_over(self.limits.output, path))
    }

    pub fn is_computing(&self) -> bool {
        self.usage.is_none() && self.meter.idle_time() < RECENTLY
    }

    /// Ends the program, unless it has ended already.
    pub fn stop(&mut self, reason: Stop) {
        if self.usage.is_none() && self.stop.is_none() {
            self.stop = Some(reason);
            self.job.terminate();
        }
    }

    pub fn note_closed(&mut self, stream: Stream) {
        match stream {
            Stream::Output => self.has_output_open = false,
            Stream::Errors => self.has_errors_open = false,
        }
    }

    pub fn note_end(&mut self) -> io::Result<()> {
        let status = self.child.wait()?.code().unwrap_or(-1);
        let wall = self.started.elapsed();
        self.meter.measure(&self.job);
        self.end_all();
        let ending = match self.stop {
            Some(reason) if status.cast_unsigned() == STOPPED => Ending::Stopped(reason),
            _ if self.has_written_too_much() => Ending::Stopped(Stop::Output),
            _ => statuses::ending(status),
        };
        self.usage = Some(Usage {
            ending,
            wall,
            cpu: self.meter.cpu,
            memory: self.meter.memory,
            judge_was_suspended: false,
        });
        Ok(())
    }

    /// It has ended, and all that it printed has been reported.
    pub fn is_done(&self) -> bool {
        self.usage.is_some() && !self.has_output_open && !self.has_errors_open
    }

    /// Waits for the processes to go, since a process's working folder cannot be removed.
    fn end_all(&self) {
        let deadline = Instant::now() + Duration::from_secs(5);
        while !self.job.is_empty() && Instant::now() < deadline {
            self.job.terminate();
            std::thread::sleep(Duration::from_micros(500));
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end_all();
    }
}

fn command(job: &Job, scratch: &Path) -> io::Result<Command> {
    let (program, arguments) = (job.command.split_first()).ok_or(io::ErrorKind::InvalidInput)?;
    let folder = job.folder.as_ref().map_or(scratch, Path::new);
    if folder.to_string_lossy().encode_utf16().count() + 2 > MAX_PATH as usize {
        return Err(io::Error::other(
            "Windows starts no program in a folder whose path has over 258 characters; move the \
             workspace, or set JUDGE_CACHE to a folder with a short path",
        ));
    }
    // With no console to share, each program would open a window. A hidden one costs a process, and
    // is only for compilers, whose children would open theirs.
    let window = match (console::is_attached(), &job.folder) {
        (true, _) => 0,
        (false, Some(_)) => CREATE_NO_WINDOW,
        (false, None) => DETACHED_PROCESS,
    };
    let mut command = Command::new(program);
    command
        .args(arguments)
        .env_clear()
        .envs(job.environment.iter().cloned())
        .current_dir(folder)
        // In a group of its own it gets no Ctrl-C, which is the judge's to act on.
        .creation_flags(CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP | window);
    if job.folder.is_some() {
        // Microsoft's linkers would share one helper process, which the end of any job may take.
        command.env(
            "_MSPDBSRV_ENDPOINT_",
            scratch.file_name().unwrap_or_default(),
        );
    }
    Ok(command)
}

/// Puts a suspended program into its job, and only then lets it run.
fn release(child: &Child, job: &JobObject, events: EventSender) -> io::Result<Meter> {
    job.add(child.as_raw_handle())?;
    let thread = main_thread(child)?;
    let awaited = child.as_handle().try_clone_to_owned()?;
    pipes::in_background(move || {
        // SAFETY: the handle is open.
        unsafe { WaitForSingleObject(awaited.as_raw_handle(), INFINITE) };
        events.post(PipeEvent::Ended);
    })?;
    // SAFETY: the handle is open.
    checked((unsafe { ResumeThread(thread.as_raw_handle()) } != u32::MAX).into())?;
    let process = child.as_handle().try_clone_to_owned()?;
    Ok(Meter::new(child.id(), process, thread))
}

fn main_thread(child: &Child) -> io::Result<OwnedHandle> {
    let (process, none) = (child.as_raw_handle(), std::ptr::null_mut());
    let (access, mut thread) = (THREAD_SUSPEND_RESUME | THREAD_QUERY_INFORMATION, none);
    // SAFETY: the handle is open, and `thread` is live. With no previous one, it gives the first.
    match unsafe { NtGetNextThread(process, none, access, 0, 0, &mut thread) } {
        // SAFETY: the handle is new, and ours alone.
        0 => Ok(unsafe { OwnedHandle::from_raw_handle(thread) }),
        status => Err(io::Error::other(format!(
            "Windows refuses access to its main thread (status {status:#X}); exempt the judge's \
             cache from the virus scanner"
        ))),
    }
}
