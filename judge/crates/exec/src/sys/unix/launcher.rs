//! The judge's side of a launcher process.

use std::io;
use std::net::Shutdown;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::messages;
use super::messages::{LAUNCHER_ARGUMENT, Launch, Reply, Request};
use super::meter::descendants;
use super::pipes::Interest;
use crate::sys::{Job, Stop, Usage};

const READ_SIZE: usize = 128 << 10;

/// Runs one program at a time. Dropping it ends that program and removes the scratch folder.
pub struct Launcher {
    process: Child,
    socket: UnixStream,
    scratch: PathBuf,
    /// The buffer into which the program's output is read.
    pub(super) buffer: Vec<u8>,
}

impl Launcher {
    /// Starts a launcher with a new scratch folder inside `parent`.
    pub fn spawn(parent: &Path) -> io::Result<Launcher> {
        let scratch = tempfile::Builder::new().prefix("run-").tempdir_in(parent)?;
        let (socket, theirs) = UnixStream::pair()?;
        let mut command = Command::new(own_executable()?);
        command
            .arg0("judge")
            .arg(LAUNCHER_ARGUMENT)
            .arg(scratch.path())
            .stdin(OwnedFd::from(theirs))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            // A signal to the judge's process group must leave the launcher alive to clean up.
            .process_group(0);
        Ok(Launcher {
            process: command.spawn()?,
            socket,
            scratch: scratch.keep(),
            buffer: vec![0; READ_SIZE],
        })
    }

    /// The folder in which its programs run, unless a job names another.
    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    /// Starts the job on these standard input, output and error.
    pub(super) fn start(&self, job: &Job, streams: [OwnedFd; 3]) -> io::Result<()> {
        let streams = streams.each_ref().map(AsFd::as_fd);
        messages::send(&self.socket, &Request::Start(Launch::of(job)), &streams)
    }

    /// Ends the program, unless it has ended already.
    pub(super) fn stop(&self, reason: Stop) -> io::Result<()> {
        messages::send(&self.socket, &Request::Stop(reason), &[])
    }

    /// Becomes readable once the program and all of its children are gone.
    pub(super) fn finished(&self) -> Interest<'_> {
        Interest::readable(self.socket.as_fd())
    }

    pub(super) fn usage(&self) -> io::Result<Usage> {
        let (reply, _) = messages::receive::<Reply>(&self.socket).map_err(|_| {
            io::Error::other("the process that supervised it was killed; run the judge again")
        })?;
        reply.map_err(|code| match code {
            libc::EACCES if super::disk::forbids_programs(&self.scratch) => io::Error::other(
                "the judge's cache is on a disk that is mounted noexec; mount it with exec, or set \
                 JUDGE_CACHE to a folder on another disk",
            ),
            libc::EACCES => io::Error::other(
                "its command's program is not executable, or the interpreter on that program's `#!` \
                 line; make it so",
            ),
            libc::ENOENT => io::Error::other(
                "its command's program is missing, or the interpreter on that program's `#!` line; \
                 correct the name, and save a script with LF line ends",
            ),
            libc::ENOEXEC => io::Error::other(
                "its command's program is not made for this machine; use one that is",
            ),
            _ => io::Error::from_raw_os_error(code),
        })
    }

    /// The process ids of the program and its descendants.
    pub(super) fn programs(&self) -> Vec<i32> {
        descendants(self.process.id() as i32)
    }
}

impl Drop for Launcher {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(Shutdown::Both);
        let _ = self.process.wait();
    }
}

fn own_executable() -> io::Result<PathBuf> {
    // This link still works after cargo has replaced the file under a running judge.
    let link = Path::new("/proc/self/exe");
    if link.exists() {
        Ok(link.into())
    } else {
        std::env::current_exe()
    }
}
