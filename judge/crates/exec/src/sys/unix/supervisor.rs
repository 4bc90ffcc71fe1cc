//! The launcher process: starts programs, measures and stops them, and leaves none behind.

use std::io::{self, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Resource};

use super::messages::{Reply, Request};
use super::meter::{Meter, end_descendants};
use super::pipes::{Interest, wait_for};
use super::resources::set_limit;
use super::signals::INTERRUPTS;
use super::spawner::Spawner;
use super::{messages, platform, signals};
use crate::sys::{Crash, Ending, Limits, Stop, Usage};

/// How often a running program is measured.
const TICK: Duration = Duration::from_millis(10);

/// Serves the judge's requests on standard input until the judge exits or is killed.
pub fn serve(scratch: &Path) {
    // After any error the judge is either gone, or learns of it from the closed socket.
    let _ = Supervisor::new().and_then(|supervisor| supervisor.serve(scratch));
    end_descendants();
    let _ = std::fs::remove_dir_all(scratch);
}

struct Supervisor {
    judge: UnixStream,
    child_ended: UnixStream,
    interrupted: UnixStream,
    spawner: Spawner,
}

impl Supervisor {
    fn new() -> io::Result<Supervisor> {
        platform::adopt_orphans()?;
        set_limit(Resource::Core, 0)?;
        signals::restore_defaults();
        close_inherited_files();
        rustix::process::umask(rustix::fs::Mode::WGRP | rustix::fs::Mode::WOTH);
        Ok(Supervisor {
            judge: io::stdin().as_fd().try_clone_to_owned()?.into(),
            child_ended: readable_on(&[libc::SIGCHLD])?,
            interrupted: readable_on(&INTERRUPTS)?,
            spawner: Spawner::new()?,
        })
    }

    fn serve(&self, scratch: &Path) -> io::Result<()> {
        loop {
            // A request to stop that arrives here came just after the program had ended by itself.
            if let Some((Request::Start(job), streams)) = self.wait(Duration::from_secs(3600))? {
                let started = Instant::now();
                let reply: Reply = match self.spawner.start(&job, streams, scratch) {
                    Ok(child) => {
                        let usage = self.supervise(child, started, job.limits)?;
                        self.spawner.failure().map_or(Ok(usage), Err)
                    }
                    Err(error) => Err(error.raw_os_error().unwrap_or(libc::EINVAL)),
                };
                messages::send(&self.judge, &reply, &[])?;
            }
        }
    }

    /// Sleeps until a request comes, a child ends or the time is up.
    fn wait(&self, timeout: Duration) -> io::Result<Option<(Request, Vec<OwnedFd>)>> {
        let sockets = [&self.judge, &self.child_ended, &self.interrupted];
        let interests = sockets.map(|socket| Some(Interest::readable(socket.as_fd())));
        let [request, child_ended, interrupted] = wait_for(interests, timeout)?;
        if interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        if child_ended {
            let _ = (&self.child_ended).read(&mut [0; 64]);
        }
        request.then(|| messages::receive(&self.judge)).transpose()
    }

    fn supervise(&self, child: Pid, started: Instant, limits: Limits) -> io::Result<Usage> {
        let mut meter = Meter::default();
        let mut next_tick = TICK;
        let mut stop = None;
        let status = loop {
            if let Some(status) = meter.reap_ended(child) {
                break status;
            }
            if started.elapsed() >= next_tick {
                next_tick = started.elapsed() + TICK;
                stop = stop.or(meter.check(started.elapsed(), limits));
            }
            if stop.is_some() {
                let _ = rustix::process::kill_process(child, rustix::process::Signal::KILL);
            }
            match self.wait(TICK) {
                Ok(Some((Request::Stop(reason), _))) => stop = stop.or(Some(reason)),
                Ok(_) => {}
                Err(error) => {
                    end_group(child);
                    return Err(error);
                }
            }
        };
        let wall = started.elapsed();
        end_group(child);
        meter.add(&end_descendants());
        let ending = match (status.signal(), stop) {
            (None, _) => Ending::Exited(status.code().unwrap_or(-1)),
            (Some(libc::SIGKILL), Some(reason)) => Ending::Stopped(reason),
            (Some(libc::SIGXFSZ), _) => Ending::Stopped(Stop::Output),
            (Some(signal), _) => Ending::Crashed(Crash(signal)),
        };
        Ok(Usage {
            ending,
            wall,
            cpu: meter.cpu,
            memory: meter.memory,
            judge_was_suspended: false,
        })
    }
}

/// A file that the user's shell left open, as with `3>>log`, must not reach a program. And on macOS
/// we can inherit a pipe that another thread of the judge has just made, which would then never end.
fn close_inherited_files() {
    let entries = std::fs::read_dir("/dev/fd").into_iter().flatten().flatten();
    let numbers = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let inherited: Vec<i32> = numbers.filter(|&descriptor| descriptor > 2).collect();
    for descriptor in inherited {
        // SAFETY: this process has one thread, and owns no descriptor yet.
        unsafe { libc::close(descriptor) };
    }
}

fn readable_on(signals: &[i32]) -> io::Result<UnixStream> {
    let (reader, writer) = UnixStream::pair()?;
    for &signal in signals {
        signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
    }
    Ok(reader)
}

fn end_group(leader: Pid) {
    let _ = rustix::process::kill_process_group(leader, rustix::process::Signal::KILL);
    platform::end_orphans(leader);
}
