//! The parts that are specific to Linux. `macos` defines the same names.

pub mod processes;
mod shared_core;

use std::io;
use std::path::PathBuf;

use rustix::process::Pid;
pub use shared_core::SharedCore;

use crate::sys::StackBound;

pub const FIXED_VARIABLES: &[(&str, &str)] = &[("LANG", "C.UTF-8")];
/// Compiler messages that show a feature to be missing here though sites have it, each with its
/// remedy.
pub const COMPILER_HINTS: &[(&str, &str)] = &[];
/// Whether a program gets its stack when it is built, and not when it is started.
pub const STACK_IS_BUILT_IN: bool = false;
/// Whether a virus scan can delay a new executable's first run.
pub const SCANS_NEW_PROGRAMS: bool = false;
/// The bytes in a unit of `ru_maxrss`.
pub const PEAK_MEMORY_UNIT: u64 = 1024;
pub const DEBUGGERS: &[&str] = &["rust-gdb", "rust-lldb", "gdb", "lldb"];

/// Makes this process the parent of orphans, so that even one that left its process group is found.
pub fn adopt_orphans() -> io::Result<()> {
    rustix::process::set_child_subreaper(Some(rustix::process::getpid())).map_err(Into::into)
}

/// There is nothing to do, since orphans were adopted.
pub fn end_orphans(_leader: Pid) {}

/// Finds the program on PATH that sites know by this name.
pub fn find_program(name: &str) -> Option<PathBuf> {
    which::which(name).ok()
}

/// The C compiler's flag that gives a program this much stack, where one is needed.
pub fn stack_flag(_: u64) -> Option<String> {
    None
}

/// The most stack that the system gives a program. `is_built_in` says that its build set the size.
pub fn stack_bound(_is_built_in: bool) -> Option<StackBound> {
    None
}

/// A warning about the limits that the judge cannot enforce on this system.
pub fn unenforced_limits() -> Option<&'static str> {
    (!std::path::Path::new("/proc/self/stat").exists()).then_some(
        "/proc is not mounted, so no run is stopped for its CPU time or its memory; both are \
         judged when it ends",
    )
}
