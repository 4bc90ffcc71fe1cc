//! Starts a program by `fork` and `execve`.
//!
//! `posix_spawn` would spoil the memory figure, since a program's peak starts from that of the
//! process which it replaces. std's `Command` can fork, but it then waits for the `exec` on a new
//! pair of sockets, which slows a run of tiny cases.

use std::collections::BTreeMap;
use std::ffi::{CString, OsStr, c_char};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::path::Path;

use rustix::process::{Pid, Resource};

use super::messages::Launch;
use super::resources::set_limit;
use crate::sys::Limits;

/// Runs a script that has no `#!` line, as a shell would.
const SHELL: &str = "/bin/sh";

pub struct Spawner {
    /// A child whose `execve` fails writes the error number to this pair before it exits.
    failures: (UnixStream, UnixStream),
}

impl Spawner {
    pub fn new() -> io::Result<Spawner> {
        let failures = UnixStream::pair()?;
        failures.0.set_nonblocking(true)?;
        Ok(Spawner { failures })
    }

    /// Only for a process with one thread, whose standard streams are open.
    pub fn start(&self, launch: &Launch, streams: Vec<OwnedFd>, scratch: &Path) -> io::Result<Pid> {
        let exec = ExecArguments::of(launch, scratch)?;
        let (arguments, environment) = (pointers(&exec.command), pointers(&exec.environment));
        // SAFETY: this process has one thread, so the child may call anything.
        match unsafe { libc::fork() } {
            0 => {
                let error = match prepare(&streams, &exec.folder, launch.limits) {
                    Ok(()) => execute(&exec.command[1], &arguments, &environment),
                    Err(error) => error,
                };
                let number = error.raw_os_error().unwrap_or(libc::EINVAL);
                let _ = (&self.failures.1).write_all(&number.to_ne_bytes());
                // SAFETY: it ends the child without running the launcher's clean-up.
                unsafe { libc::_exit(127) }
            }
            id => Pid::from_raw(id.max(0)).ok_or_else(io::Error::last_os_error),
        }
    }

    /// The error number with which the last program failed to start. Call it after that has ended.
    pub fn failure(&self) -> Option<i32> {
        let mut number = [0; 4];
        (&self.failures.0).read_exact(&mut number).ok()?;
        Some(i32::from_ne_bytes(number))
    }
}

/// The arguments of `execve`. They are built before the fork, since each page that the child
/// touches counts toward the program's memory.
struct ExecArguments {
    /// [`SHELL`], and then the program and its arguments.
    command: Vec<CString>,
    environment: Vec<CString>,
    folder: CString,
}

impl ExecArguments {
    fn of(launch: &Launch, scratch: &Path) -> io::Result<ExecArguments> {
        let text = |word: &OsStr| CString::new(word.as_bytes());
        if launch.command.is_empty() {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        let words = [SHELL.as_ref()]
            .into_iter()
            .chain(launch.command.iter().map(AsRef::as_ref));
        // Of two variables with one name, the later counts.
        let by_name: BTreeMap<&OsStr, &OsStr> = (launch.environment.iter())
            .map(|(name, value)| (name.as_ref(), value.as_ref()))
            .collect();
        let variables = by_name
            .into_iter()
            .map(|(name, value)| CString::new([name.as_bytes(), b"=", value.as_bytes()].concat()));
        Ok(ExecArguments {
            command: words.map(text).collect::<Result<_, _>>()?,
            environment: variables.collect::<Result<_, _>>()?,
            folder: text((launch.folder.as_ref()).map_or(scratch.as_ref(), AsRef::as_ref))?,
        })
    }
}

fn pointers(words: &[CString]) -> Vec<*const c_char> {
    words
        .iter()
        .map(|word| word.as_ptr())
        .chain([std::ptr::null()])
        .collect()
}

fn prepare(streams: &[OwnedFd], folder: &CString, limits: Limits) -> io::Result<()> {
    let [stdin, stdout, stderr] = streams else {
        return Err(io::ErrorKind::InvalidInput.into());
    };
    // In a session of its own, it is one group to kill and cannot reach the user's terminal.
    rustix::process::setsid()?;
    #[cfg(target_os = "linux")]
    rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
    rustix::stdio::dup2_stdin(stdin)?;
    rustix::stdio::dup2_stdout(stdout)?;
    rustix::stdio::dup2_stderr(stderr)?;
    rustix::process::chdir(folder)?;
    // SAFETY: the default action runs no code of ours.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
    if let Some(stack) = limits.stack {
        set_limit(Resource::Stack, stack)?;
    }
    // One byte more, so that a file past the limit can be told from one that just fits.
    set_limit(Resource::Fsize, limits.output + 1)
}

/// Returns only if it fails.
fn execute(
    program: &CString,
    command: &[*const c_char],
    environment: &[*const c_char],
) -> io::Error {
    let attempt = |words: &[*const c_char]| {
        // SAFETY: both lists end in a null pointer, and the others lead to live strings.
        unsafe { libc::execve(words[0], words.as_ptr(), environment.as_ptr()) };
        io::Error::last_os_error()
    };
    match attempt(&command[1..]) {
        error if error.raw_os_error() == Some(libc::ENOEXEC) && is_text(program) => {
            attempt(command)
        }
        error => error,
    }
}

/// Tells a script from a binary for another machine.
fn is_text(program: &CString) -> bool {
    let mut start = [0; 80];
    File::open(OsStr::from_bytes(program.as_bytes()))
        .and_then(|mut file| file.read(&mut start))
        .is_ok_and(|length| !start[..length].contains(&0))
}
