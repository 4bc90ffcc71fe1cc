//! Runs one job to its end.

use std::fs::File;
use std::io;
use std::time::Duration;

use super::Launcher;
use super::pipes::{Source, wait_for};
use crate::sys::watchdog::{POLL_INTERVAL, Watchdog};
use crate::sys::{Cancel, Ending, Job, Listener, Stop, Stream, Usage};

/// How long a program runs before its pipes are read. Most runs are over at once, and then waking
/// for each pipe would cost a tenth of them.
const HEAD_START: Duration = Duration::from_millis(2);

impl Launcher {
    /// Runs `job` under its limits. Unless `wants_output`, its standard output is thrown away. After
    /// an error the program may still be running, so the launcher must be dropped.
    pub fn run(
        &mut self,
        job: &Job,
        stdin: File,
        wants_output: bool,
        listener: Listener,
        cancel: &Cancel,
    ) -> io::Result<Usage> {
        let (mut stdout, their_stdout) = match wants_output {
            true => Source::open()?,
            false => Source::discarding()?,
        };
        let (mut stderr, their_stderr) = Source::open()?;
        let mut watchdog = Watchdog::new(cancel);
        self.start(job, [stdin.into(), their_stdout, their_stderr])?;
        let mut written = 0;
        let [mut has_ended] = wait_for([Some(self.finished())], HEAD_START)?;
        // The program can end with output still in the pipes.
        while !has_ended || stdout.is_open() || stderr.is_open() {
            let end = (!has_ended).then(|| self.finished());
            let timeout = if has_ended {
                Duration::ZERO
            } else {
                POLL_INTERVAL
            };
            let [has_output, has_errors, ends] =
                wait_for([stdout.interest(), stderr.interest(), end], timeout)?;
            watchdog.check()?;
            if has_output {
                let bytes = stdout.read(&mut self.buffer);
                if written <= job.limits.output {
                    listener(Stream::Output, bytes)?;
                    written += bytes.len() as u64;
                    if written > job.limits.output {
                        self.stop(Stop::Output)?;
                    }
                }
            }
            if has_errors {
                listener(Stream::Errors, stderr.read(&mut self.buffer))?;
            }
            if has_ended && !has_output && !has_errors {
                break;
            }
            has_ended |= ends;
        }
        let mut usage = self.usage()?;
        usage.judge_was_suspended = watchdog.was_suspended;
        if written > job.limits.output {
            usage.ending = Ending::Stopped(Stop::Output);
        }
        Ok(usage)
    }
}
