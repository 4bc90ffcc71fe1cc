//! All operating-system code, and the only `unsafe`. It offers whole operations: run a job under
//! limits ([`Launcher::run`]), and let two jobs talk ([`converse`]). No pipe, handle or signal
//! number leaves it.
//!
//! Each system has a folder that gives the names exported below. What they share stands beside
//! them: the plain data in `job`, and the rules of a dialogue in `referee`.

#![allow(unsafe_code)]

mod job;
mod referee;
mod watchdog;

#[cfg(unix)]
mod unix;
#[cfg(unix)]
use unix as system;

pub use job::{
    Ceiling, Conversation, Crash, CrashKind, Ending, Job, Limits, Listener, Resource, Side, Stall,
    Stop, Stream, Usage,
};
pub use system::{
    END_OF_INPUT, FIXED_VARIABLES, Launcher, SYSTEM_VARIABLES, TEMPORARY_FOLDER_VARIABLES,
    cache_home, catch_interrupts, ceiling, converse, copy_to_clipboard, free_space,
    ignore_interrupts_during, interrupted, is_same_file, memory_file, read_at, start_up,
    stdin_file, terminal_width,
};
pub use watchdog::Cancel;
