//! Unix. Programs are not started by the judge itself but by small [`Launcher`] processes: a child's
//! peak memory starts from its parent's size, and a launcher outlives a killed judge to clean up.

mod clipboard;
mod files;
mod launcher;
mod messages;
mod meter;
mod pace;
mod pipes;
mod relay;
mod resources;
mod running;
mod signals;
mod starter;
mod supervisor;

#[cfg(not(target_os = "macos"))]
mod linux;
#[cfg(not(target_os = "macos"))]
use linux as flavour;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(target_os = "macos")]
use macos as flavour;
#[cfg(all(test, not(target_os = "macos")))]
#[path = "macos/rules.rs"]
mod macos_rules;

pub use clipboard::copy_to_clipboard;
pub use files::{free_space, set_stack, terminal_width};
use flavour::processes;
pub use flavour::{
    COMPILER_GAPS, FIXED_VARIABLES, SCANS_NEW_PROGRAMS, STACK_IS_BUILT_IN, find_program,
    stack_bound, stack_flag, unenforced_limits,
};
pub use launcher::Launcher;
pub use relay::converse;
pub use resources::ceiling;
pub use signals::{catch_interrupts, crash_kind, crash_name, ignore_interrupts_during};

/// The variables without which programs or their libraries are not found.
pub const SYSTEM_VARIABLES: &[&str] = &["PATH", "HOME", "LD_LIBRARY_PATH", "NIX_LD*"];
/// Those by which compilers find the system's libraries and tools.
pub const COMPILER_VARIABLES: &[&str] = &[
    "SDKROOT",
    "DEVELOPER_DIR",
    "MACOSX_DEPLOYMENT_TARGET",
    "NIX_*",
];
/// Where a toolchain keeps its shared libraries.
pub const LIBRARY_FOLDER: &str = "lib";
/// The keys that end what is typed at a terminal.
pub const END_OF_INPUT: &str = "Ctrl-D";
/// Whether the last of them is an Enter that our own reading does not wait for.
pub const ENTER_ENDS_INPUT: bool = false;
pub const TEMPORARY_FOLDER_VARIABLES: &[&str] = &["TMPDIR"];
/// Whether most runtimes print CRLF where the program wrote LF.
pub const RUNTIMES_PRINT_CRLF: bool = false;

/// A path inside a command of gdb's or lldb's.
pub fn quoted_for_debugger(path: &str) -> String {
    judge_model::shell::quote_raw(path)
}

/// The debuggers for this executable, the best first.
pub fn debuggers(_program: &std::path::Path) -> &'static [&'static str] {
    flavour::DEBUGGERS
}

/// The judge's own standard input, for a program to read in its place.
pub fn stdin_file() -> std::io::Result<std::fs::File> {
    use std::os::fd::AsFd;
    Ok(std::io::stdin().as_fd().try_clone_to_owned()?.into())
}

/// The first thing that the executable does. Where it was started as a launcher, this never returns.
pub fn start_up() {
    let mut arguments = std::env::args_os().skip(1);
    if (arguments.next()).is_some_and(|first| first == messages::LAUNCHER_ARGUMENT)
        && let Some(scratch) = arguments.next()
    {
        supervisor::serve(scratch.as_ref());
        std::process::exit(0);
    }
    resources::raise_soft_limits();
    signals::survive_oversized_files();
}
