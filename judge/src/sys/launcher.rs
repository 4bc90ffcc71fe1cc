//! The judge's side of a launcher process.

use std::io;
use std::net::Shutdown;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::protocol::{self, Reply, Request};
use super::{Handle, Interest, Job, LAUNCHER_ARGUMENT, Stop, processes};

/// Runs one program at a time. Dropping it ends that program and removes the scratch folder.
pub struct Launcher {
    process: Child,
    socket: UnixStream,
    scratch: PathBuf,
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
            // Whatever ends the judge's group must leave the launcher to clean up.
            .process_group(0)
            .env("RUST_BACKTRACE", "0");
        // An online judge has none of the variables that `cargo run` sets.
        for (name, _) in std::env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"CARGO") && name != "CARGO_HOME" {
                command.env_remove(name);
            }
        }
        for name in [
            "JUDGE_HELPERS",
            "JUDGE_SIZE",
            "JUDGE_RECORD",
            "JUDGE_REPLAY",
        ] {
            command.env_remove(name);
        }
        Ok(Launcher {
            process: command.spawn()?,
            socket,
            scratch: scratch.keep(),
        })
    }

    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    /// Starts the job on these standard input, output and error.
    pub fn start(&self, job: &Job, streams: [Handle; 3]) -> io::Result<()> {
        let streams = streams.each_ref().map(|handle| handle.0.as_fd());
        protocol::send(&self.socket, &Request::Start(job.clone()), &streams)
    }

    /// Ends the program, unless it has ended already.
    pub fn stop(&self, reason: Stop) -> io::Result<()> {
        protocol::send(&self.socket, &Request::Stop(reason), &[])
    }

    /// Ready once the program and all that it started are gone.
    pub fn finished(&self) -> Interest<'_> {
        Interest::readable(self.socket.as_fd())
    }

    pub fn usage(&self) -> io::Result<super::Usage> {
        let (reply, _) = protocol::receive::<Reply>(&self.socket)
            .map_err(|_| io::Error::other("the process that supervised it was killed"))?;
        reply.map_err(io::Error::other)
    }

    /// Whether the program is known to sleep until more input comes.
    pub fn awaits_input(&self) -> bool {
        let programs = self.programs();
        programs.iter().any(|&id| processes::awaits_input(id)) && !self.is_busy()
    }

    /// Whether the program is known to be computing.
    pub fn is_busy(&self) -> bool {
        self.programs().into_iter().any(processes::is_busy)
    }

    fn programs(&self) -> Vec<i32> {
        processes::descendants(self.process.id() as i32)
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
