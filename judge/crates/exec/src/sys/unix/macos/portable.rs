//! The code for macOS that any Unix can run, so that it is tested on Linux.

use std::path::PathBuf;

use rustix::process::{Pid, Signal};

use crate::sys::StackBound;

/// The most that Apple's linker accepts on arm64. It also wants whole pages, in hexadecimal.
const MAX_LINKED_STACK: u64 = 512 << 20;
const PAGE: u64 = 16 << 10;
/// A little under the kernel's hard limit.
const MAX_STARTED_STACK: u64 = 63 << 20;

/// The C compiler's flag that gives a program this much stack, where one is needed.
pub fn stack_flag(size: u64) -> Option<String> {
    let size = size.clamp(PAGE, MAX_LINKED_STACK).next_multiple_of(PAGE);
    Some(format!("-Wl,-stack_size,{size:#x}"))
}

/// The most stack that the system gives a program. `is_built_in` says that its build set the size.
pub fn stack_bound(is_built_in: bool) -> Option<StackBound> {
    Some(match is_built_in {
        true => StackBound {
            size: MAX_LINKED_STACK,
            advice: "macOS gives a program at most 512 MB of stack; recurse in a thread with a \
                     stack of its own",
        },
        false => StackBound {
            size: MAX_STARTED_STACK,
            advice: "macOS gives a program that the judge did not link at most 64 MB of stack; \
                     recurse in a thread with a stack of its own",
        },
    })
}

/// Finds the program on PATH that sites know by this name.
pub fn find_program(name: &str) -> Option<PathBuf> {
    (candidates(name).iter()).find_map(|name| which::which(name).ok())
}

/// Apple's `gcc` and `g++` are Clang. Homebrew installs the real ones with their version's number.
fn candidates(name: &str) -> Vec<String> {
    let versions = (11..=30).rev().filter(|_| matches!(name, "gcc" | "g++"));
    let numbered = versions.map(|version| format!("{name}-{version}"));
    numbered.chain([name.into()]).collect()
}

/// Kills each of the processes that is in the session of `leader`.
pub fn end_session(leader: Pid, processes: &[i32]) {
    for process in processes.iter().copied().filter_map(Pid::from_raw) {
        // SAFETY: it takes only an integer.
        if unsafe { libc::getsid(process.as_raw_pid()) } == leader.as_raw_pid() {
            let _ = rustix::process::kill_process(process, Signal::KILL);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::Command;

    use super::*;

    #[test]
    fn the_linker_gets_whole_pages_up_to_its_limit() {
        assert_eq!(stack_flag(100_000).unwrap(), "-Wl,-stack_size,0x1c000");
        assert_eq!(stack_flag(4 << 30).unwrap(), "-Wl,-stack_size,0x20000000");
        assert!(stack_bound(false).unwrap().size < stack_bound(true).unwrap().size);
    }

    #[test]
    fn the_newest_real_gcc_comes_before_clang() {
        let names = candidates("g++");
        let rank = |name| names.iter().position(|own| own == name).unwrap();
        assert!(rank("g++-15") < rank("g++-14") && rank("g++-14") < rank("g++"));
        assert_eq!(find_program("sh"), which::which("sh").ok());
    }

    #[test]
    fn only_the_session_s_own_processes_are_ended() {
        let mut sleep = Command::new("sleep");
        let mut outsider = sleep.arg("60").spawn().unwrap();
        // SAFETY: the hook makes one system call.
        unsafe { sleep.pre_exec(|| Ok(rustix::process::setsid().map(drop)?)) };
        let mut member = sleep.spawn().unwrap();
        let ids = [outsider.id() as i32, member.id() as i32, 0];
        end_session(Pid::from_child(&member), &ids);
        assert_eq!(member.wait().unwrap().signal(), Some(libc::SIGKILL));
        rustix::process::kill_process(Pid::from_child(&outsider), Signal::TERM).unwrap();
        assert_eq!(outsider.wait().unwrap().signal(), Some(libc::SIGTERM));
    }
}
