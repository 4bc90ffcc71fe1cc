//! What a program is given, and what is known of it afterwards.

use std::ffi::OsString;
use std::time::Duration;
use std::{fmt, io};

use serde::{Deserialize, Serialize};

/// A program to run, and where it is stopped.
#[derive(Clone)]
pub struct Job {
    /// The program is a path: nothing is looked for on PATH.
    pub command: Vec<OsString>,
    /// All of its environment: it inherits nothing.
    pub environment: Vec<(OsString, OsString)>,
    /// The working folder, where it is not the launcher's scratch folder.
    pub folder: Option<OsString>,
    pub limits: Limits,
    /// Its runtime turns LF into CRLF, which is undone. Only where `RUNTIMES_PRINT_CRLF`.
    pub prints_crlf: bool,
}

/// The points at which a program is stopped. Sizes are in bytes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Limits {
    pub cpu: Duration,
    /// Time spent waiting for a free core does not count, nor in a dialogue, for the other side.
    pub wall: Duration,
    pub memory: u64,
    pub stack: Option<u64>,
    /// For standard output and for each file written.
    pub output: u64,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Exited(i32),
    Crashed(Crash),
    Stopped(Stop),
}

/// The signal or exception that ended a program.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Crash(pub(super) i32);

#[derive(Clone, Copy, PartialEq)]
pub enum CrashKind {
    BadMemoryAccess,
    /// Where the system tells it from a bad access.
    StackOverflow,
    /// By something other than the judge, such as a system that is out of memory.
    Killed,
    /// Where the system says so with a status, and not in words.
    MissingLibrary,
    Other,
}

impl Crash {
    pub fn kind(self) -> CrashKind {
        super::system::crash_kind(self.0)
    }
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&super::system::crash_name(self.0))
    }
}

/// Why we ended a program.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Stop {
    Cpu,
    Wall,
    Memory,
    Output,
    Unwanted,
}

/// How a program ended, and what it and its children used.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Usage {
    pub ending: Ending,
    pub cpu: Duration,
    pub wall: Duration,
    pub memory: u64,
    /// The judge stood still meanwhile, so the program may have had to wait for it.
    pub judge_was_suspended: bool,
}

/// What the judge's own caller can put a limit on.
#[derive(Clone, Copy)]
pub enum Resource {
    Stack,
    Memory,
    CpuSeconds,
    FileSize,
}

/// A limit that the judge was started under, and cannot raise.
pub struct Ceiling {
    pub value: u64,
    /// The command that shows it.
    pub command: &'static str,
}

/// The most stack that the system gives a program, whatever its limits say.
pub struct StackBound {
    pub size: u64,
    /// The cause and the remedy.
    pub advice: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    Output,
    Errors,
}

/// Takes what a program prints, as it arrives.
pub type Listener<'a> = &'a mut dyn FnMut(Stream, &[u8]) -> io::Result<()>;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Solution,
    Interactor,
}

/// How a dialogue came to a standstill.
#[derive(Clone, Copy, PartialEq)]
pub enum Stall {
    BothListen,
    BothSpeak,
    SolutionRests,
}

/// A dialogue that is over.
pub struct Conversation {
    pub solution: Usage,
    pub interactor: Usage,
    /// The interactor ended on the solution's words alone, without having seen their end.
    pub interactor_ended_first: bool,
    /// Why the solution was stopped as idle, if it was.
    pub stall: Option<Stall>,
}
