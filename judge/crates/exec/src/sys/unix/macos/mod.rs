//! The parts that are specific to macOS. `linux` defines the same names.

mod portable;
pub mod processes;

use std::io;

pub use portable::{find_program, stack_bound, stack_flag};
use rustix::process::Pid;

/// Older releases have no `C.UTF-8`.
pub const FIXED_VARIABLES: &[(&str, &str)] = &[("LANG", "en_US.UTF-8")];
/// Compiler messages that show a feature to be missing here though sites have it, each with its
/// remedy.
pub const COMPILER_HINTS: &[(&str, &str)] = &[
    ("'bits/stdc++.h' file not found", GET_GCC),
    ("'bits/extc++.h' file not found", GET_GCC),
    ("'ext/pb_ds/assoc_container.hpp' file not found", GET_GCC),
    ("invalid active developer path", GET_TOOLS),
    ("No developer tools were found", GET_TOOLS),
];
const GET_TOOLS: &str = "Apple's compilers and linker are missing; run `xcode-select --install`";
const GET_GCC: &str = "Apple's g++ is Clang, which lacks GCC's own headers; run `brew install gcc`";
/// Whether a program gets its stack when it is built, and not when it is started.
pub const STACK_IS_BUILT_IN: bool = true;
/// XProtect scans new executables one at a time, which can delay a first run.
pub const SCANS_NEW_PROGRAMS: bool = true;
/// The bytes in a unit of `ru_maxrss`.
pub const PEAK_MEMORY_UNIT: u64 = 1;
/// lldb comes with Apple's compilers, and gdb runs no program for Apple silicon.
pub const DEBUGGERS: &[&str] = &["rust-lldb", "lldb"];

/// macOS cannot do this: orphans go to launchd.
pub fn adopt_orphans() -> io::Result<()> {
    Ok(())
}

/// macOS lets no program choose its core.
pub enum SharedCore {}

impl SharedCore {
    pub fn take(_programs: &[i32]) -> Option<SharedCore> {
        None
    }

    pub fn leave(self, _programs: &[i32]) {}
}

/// Ends what `leader` started, even where that has left its process group and lost its parent.
pub fn end_orphans(leader: Pid) {
    portable::end_session(leader, &processes::all());
}

/// A warning about the limits that the judge cannot enforce on this system.
pub fn unenforced_limits() -> Option<&'static str> {
    let own = processes::Sample::of(std::process::id() as i32);
    own.is_none().then_some(
        "macOS does not let the judge measure running programs, so no run is stopped for its CPU \
         time or its memory; both are judged when it ends",
    )
}
