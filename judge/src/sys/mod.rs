//! All operating-system code, and the only `unsafe`. A port replaces this folder alone.
//!
//! Programs are not started by the judge itself but by small [`Launcher`] processes: a child's peak
//! memory starts from its parent's size, and a launcher outlives a killed judge to clean up.

#![allow(unsafe_code)]

mod clipboard;
mod io;
mod launcher;
mod processes;
mod protocol;
mod signals;
mod supervisor;

pub use clipboard::{CLIPBOARD_COMMANDS, feed_clipboard};
pub use io::{
    Handle, Interest, Pipe, is_executable, is_same_file, memory_file, null_device, read_at,
    terminal_width, wait_for,
};
pub use launcher::Launcher;
pub use protocol::{Ending, Job, Limits, Stop, Usage};
pub use signals::{Signal, catch_interrupts, interrupted};
pub use supervisor::{LAUNCHER_ARGUMENT, serve};
