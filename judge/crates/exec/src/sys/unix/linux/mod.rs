//! What Linux does its own way. `macos` gives the same names.

pub mod processes;
mod shared_core;

use std::io;
use std::path::PathBuf;

use rustix::process::Pid;
pub use shared_core::SharedCore;

use crate::sys::StackBound;

pub const FIXED_VARIABLES: &[(&str, &str)] = &[("LANG", "C.UTF-8")];
/// What a compiler says when it lacks something that sites have, and the remedy.
pub const COMPILER_GAPS: &[(&str, &str)] = &[];
/// Whether a program gets its stack when it is built, and not when it is started.
pub const STACK_IS_BUILT_IN: bool = false;
/// Whether a new executable's first run can be held up.
pub const SCANS_NEW_PROGRAMS: bool = false;
/// The bytes in a unit of `ru_maxrss`.
pub const PEAK_MEMORY_UNIT: u64 = 1024;
pub const DEBUGGERS: &[&str] = &["rust-gdb", "rust-lldb", "gdb", "lldb"];

/// Orphans come to this process, so even one that left its process group can be found.
pub fn adopt_orphans() -> io::Result<()> {
    rustix::process::set_child_subreaper(Some(rustix::process::getpid())).map_err(Into::into)
}

/// There are none: we adopt them.
pub fn end_orphans(_leader: Pid) {}

/// The program on PATH that goes by this name on the sites.
pub fn find_program(name: &str) -> Option<PathBuf> {
    which::which(name).ok()
}

/// What a C compiler is told, so that the program gets this stack.
pub fn stack_flag(_: u64) -> Option<String> {
    None
}

/// The most stack that the system gives a program, whose build may have set it.
pub fn stack_bound(_is_built_in: bool) -> Option<StackBound> {
    None
}

/// The limits that this system does not let the judge keep, as a sentence.
pub fn unenforced_limits() -> Option<&'static str> {
    (!std::path::Path::new("/proc/self/stat").exists()).then_some(
        "/proc is not mounted, so no run is stopped for its CPU time or its memory; both are \
         judged when it ends",
    )
}
