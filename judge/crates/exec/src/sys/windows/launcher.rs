//! Runs one job to its end.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::mpsc::channel;

use tempfile::TempDir;

use super::job_object;
use super::pipes::{EventSender, PipeEvent};
use super::process::{Process, TICK};
use crate::sys::watchdog::Watchdog;
use crate::sys::{Cancel, Ending, Job, Listener, Side, Stop, Stream, Usage};

/// Runs one program at a time. Dropping it removes the scratch folder.
pub struct Launcher {
    scratch: TempDir,
}

impl Launcher {
    /// Makes a launcher with a new scratch folder inside `parent`.
    pub fn spawn(parent: &Path) -> io::Result<Launcher> {
        job_object::put_judge_in_job();
        let scratch = tempfile::Builder::new().prefix("run-").tempdir_in(parent)?;
        Ok(Launcher { scratch })
    }

    /// The folder in which its programs run, unless a job names another.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// Runs `job` under its limits. Unless `wants_output`, its standard output is thrown away.
    pub fn run(
        &mut self,
        job: &Job,
        stdin: File,
        wants_output: bool,
        listener: Listener,
        cancel: &Cancel,
    ) -> io::Result<Usage> {
        let (sender, queue) = channel();
        let events = EventSender(Side::Solution, sender);
        let mut process = Process::start(job, self.scratch(), stdin, wants_output, events)?;
        let mut watchdog = Watchdog::new(cancel);
        let mut written = 0;
        loop {
            if let Some(mut usage) = process.usage.filter(|_| process.is_done()) {
                usage.judge_was_suspended = watchdog.was_suspended;
                if written > job.limits.output {
                    usage.ending = Ending::Stopped(Stop::Output);
                }
                return Ok(usage);
            }
            let event = queue.recv_timeout(TICK).ok().map(|(_, event)| event);
            watchdog.check()?;
            match event {
                Some(PipeEvent::Printed(Stream::Errors, piece)) => {
                    listener(Stream::Errors, &piece.bytes)?;
                }
                Some(PipeEvent::Printed(Stream::Output, piece)) if written <= job.limits.output => {
                    listener(Stream::Output, &piece.bytes)?;
                    written += piece.bytes.len() as u64;
                }
                Some(PipeEvent::Closed(stream)) => process.note_closed(stream),
                Some(PipeEvent::Ended) => process.note_end()?,
                Some(PipeEvent::Printed(..) | PipeEvent::Delivered(_)) | None => {}
            }
            if written > job.limits.output {
                process.stop(Stop::Output);
            }
            process.supervise();
        }
    }
}
