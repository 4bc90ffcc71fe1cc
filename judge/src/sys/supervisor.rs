//! The launcher process: starts programs, measures and stops them, and leaves none behind.

use std::io::{self, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Resource, Rlimit};

use super::processes::{self, Status};
use super::protocol::{self, Reply, Request};
use super::signals::INTERRUPTS;
use super::{Ending, Interest, Job, Limits, Signal, Stop, Usage, wait_for};

/// The first argument that makes the judge's executable a launcher.
pub const LAUNCHER_ARGUMENT: &str = "--internal-launcher";

/// How often a running program is measured.
const TICK: Duration = Duration::from_millis(10);

/// Serves the judge on standard input until it is gone, however it went.
pub fn serve(scratch: &Path) {
    // Any error means that the judge is gone or will hear of it through the closed socket.
    let _ = Supervisor::new().and_then(|supervisor| supervisor.serve(scratch));
    end_descendants();
    let _ = std::fs::remove_dir_all(scratch);
}

struct Supervisor {
    judge: UnixStream,
    child_ended: UnixStream,
    interrupted: UnixStream,
}

impl Supervisor {
    fn new() -> io::Result<Supervisor> {
        // Orphans come to us, so even one that left its process group can be found.
        #[cfg(target_os = "linux")]
        rustix::process::set_child_subreaper(Some(rustix::process::getpid()))?;
        set_limit(Resource::Core, 0)?;
        Ok(Supervisor {
            judge: io::stdin().as_fd().try_clone_to_owned()?.into(),
            child_ended: readable_on(&[libc::SIGCHLD])?,
            interrupted: readable_on(&INTERRUPTS)?,
        })
    }

    fn serve(&self, scratch: &Path) -> io::Result<()> {
        loop {
            // A stop that arrives here crossed with the program's own end.
            if let Some((Request::Start(job), streams)) = self.wait(Duration::from_secs(3600))? {
                let started = Instant::now();
                let reply: Reply = match spawn(&job, streams, scratch) {
                    Ok(child) => Ok(self.supervise(child, started, job.limits)?),
                    Err(error) => Err(error.to_string()),
                };
                protocol::send(&self.judge, &reply, &[])?;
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
        request.then(|| protocol::receive(&self.judge)).transpose()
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
            (Some(signal), _) => Ending::Signalled(Signal(signal)),
        };
        Ok(Usage {
            ending,
            wall,
            cpu: meter.cpu,
            memory: meter.memory,
        })
    }
}

fn readable_on(signals: &[i32]) -> io::Result<UnixStream> {
    let (reader, writer) = UnixStream::pair()?;
    for &signal in signals {
        signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
    }
    Ok(reader)
}

fn spawn(job: &Job, streams: Vec<OwnedFd>, scratch: &Path) -> io::Result<Pid> {
    let (Ok([stdin, stdout, stderr]), Some((program, arguments))) =
        (<[OwnedFd; 3]>::try_from(streams), job.command.split_first())
    else {
        return Err(io::ErrorKind::InvalidInput.into());
    };
    let mut command = Command::new(program);
    command
        .args(arguments)
        .envs(job.environment.iter().cloned())
        .current_dir(job.folder.as_ref().map_or(scratch, Path::new))
        .stdin(stdin)
        .stdout(stdout)
        .stderr(stderr);
    let limits = job.limits;
    let prepare = move || {
        // Its own session: one group to kill, and no way to the user's terminal.
        rustix::process::setsid()?;
        #[cfg(target_os = "linux")]
        rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
        if let Some(stack) = limits.stack {
            set_limit(Resource::Stack, stack)?;
        }
        // One byte more, so that a file past the limit can be told from one that just fits.
        set_limit(Resource::Fsize, limits.output + 1)
    };
    // SAFETY: this process has one thread, and `prepare` makes only system calls. Having a hook
    // also makes std fork, so that the child's peak memory starts near zero and not at ours.
    unsafe { command.pre_exec(prepare) };
    command.spawn().map(|child| Pid::from_child(&child))
}

/// Sets the soft limit, as far as the hard one allows.
fn set_limit(resource: Resource, value: u64) -> io::Result<()> {
    let maximum = rustix::process::getrlimit(resource).maximum;
    let current = Some(value.min(maximum.unwrap_or(u64::MAX)));
    rustix::process::setrlimit(resource, Rlimit { current, maximum }).map_err(Into::into)
}

fn end_group(leader: Pid) {
    let _ = rustix::process::kill_process_group(leader, rustix::process::Signal::KILL);
}

/// Kills and reaps all that is left below us, and returns what it had used.
fn end_descendants() -> Meter {
    let mut meter = Meter::default();
    let deadline = Instant::now() + Duration::from_secs(5);
    loop {
        match meter.reap_one() {
            Reaped::Child(..) => {}
            Reaped::AllRunning if Instant::now() < deadline => {
                for process in own_descendants().into_iter().filter_map(Pid::from_raw) {
                    let _ = rustix::process::kill_process(process, rustix::process::Signal::KILL);
                }
                std::thread::sleep(Duration::from_micros(500));
            }
            Reaped::AllRunning | Reaped::NoChildren => return meter,
        }
    }
}

fn own_descendants() -> Vec<i32> {
    processes::descendants(std::process::id() as i32)
}

/// The CPU time of the processes reaped so far, and the most memory seen.
#[derive(Default)]
struct Meter {
    cpu: Duration,
    memory: u64,
}

enum Reaped {
    Child(i32, ExitStatus),
    AllRunning,
    NoChildren,
}

impl Meter {
    fn add(&mut self, other: &Meter) {
        self.cpu += other.cpu;
        self.memory = self.memory.max(other.memory);
    }

    /// Measures the living processes, and tells which limit they have passed.
    fn check(&mut self, elapsed: Duration, limits: Limits) -> Option<Stop> {
        let living = own_descendants();
        let statuses: Vec<Status> = living.iter().filter_map(|&id| Status::of(id)).collect();
        let cpu = self.cpu + statuses.iter().map(|status| status.cpu).sum::<Duration>();
        self.memory = (self.memory).max(statuses.iter().map(|status| status.resident).sum());
        let queued = || {
            let waits = living.iter().map(|&id| processes::time_queued(id));
            waits.max().unwrap_or_default()
        };
        if self.memory > limits.memory {
            Some(Stop::Memory)
        } else if cpu > limits.cpu {
            Some(Stop::Cpu)
        } else if elapsed > limits.wall && elapsed > limits.wall + queued() {
            Some(Stop::Wall)
        } else {
            None
        }
    }

    /// Reaps what has ended, and returns the status of `child` if it is among that.
    fn reap_ended(&mut self, child: Pid) -> Option<ExitStatus> {
        while let Reaped::Child(id, status) = self.reap_one() {
            if id == child.as_raw_pid() {
                return Some(status);
            }
        }
        None
    }

    fn reap_one(&mut self) -> Reaped {
        let mut status = 0;
        // SAFETY: rusage holds only integers, for which zero is a valid value.
        let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
        // SAFETY: both pointers lead to live values of the types that wait4 fills.
        let id = unsafe { libc::wait4(-1, &mut status, libc::WNOHANG, &mut usage) };
        let time = |time: libc::timeval| {
            Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
        };
        let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
        self.add(&Meter {
            cpu: time(usage.ru_utime) + time(usage.ru_stime),
            memory: usage.ru_maxrss as u64 * unit,
        });
        match id {
            0 => Reaped::AllRunning,
            ..0 => Reaped::NoChildren,
            _ => Reaped::Child(id, ExitStatus::from_raw(status)),
        }
    }
}
