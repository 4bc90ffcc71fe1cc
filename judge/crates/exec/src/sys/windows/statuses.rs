//! Exit statuses. A program that crashes ends with the code of its exception.

use windows_sys::Win32::Foundation as nt;

use crate::sys::{Crash, CrashKind, Ending};

/// The codes with which Microsoft's and GCC's runtimes throw a C++ exception.
const THROWN: [i32; 2] = [0xE06D_7363_u32.cast_signed(), 0x2047_4343];

pub fn ending(status: i32) -> Ending {
    // Not every status with the error bits: `return -1` sets them too.
    match status.cast_unsigned() >> 16 == 0xC000 || meaning(status).is_some() {
        true => Ending::Crashed(Crash(status)),
        false => Ending::Exited(status),
    }
}

pub fn crash_kind(status: i32) -> CrashKind {
    match status {
        nt::STATUS_ACCESS_VIOLATION => CrashKind::BadMemoryAccess,
        nt::STATUS_STACK_OVERFLOW => CrashKind::StackOverflow,
        nt::STATUS_CONTROL_C_EXIT | nt::STATUS_COMMITMENT_LIMIT => CrashKind::Killed,
        nt::STATUS_DLL_NOT_FOUND
        | nt::STATUS_ENTRYPOINT_NOT_FOUND
        | nt::STATUS_ORDINAL_NOT_FOUND
        | nt::STATUS_DLL_INIT_FAILED => CrashKind::MissingLibrary,
        _ => CrashKind::Other,
    }
}

pub fn crash_name(status: i32) -> String {
    match meaning(status) {
        Some(meaning) => format!("exception {status:#010X} ({meaning})"),
        None => format!("exception {status:#010X}"),
    }
}

fn meaning(status: i32) -> Option<&'static str> {
    Some(match status {
        nt::STATUS_ACCESS_VIOLATION => "access violation: invalid memory access",
        nt::STATUS_STACK_OVERFLOW => "stack overflow",
        nt::STATUS_INTEGER_DIVIDE_BY_ZERO => "division by zero",
        nt::STATUS_INTEGER_OVERFLOW => "overflow in a division",
        nt::STATUS_ILLEGAL_INSTRUCTION => "illegal instruction",
        nt::STATUS_HEAP_CORRUPTION => "corrupted heap",
        // Whatever its name says, this is how `abort` ends a program.
        nt::STATUS_STACK_BUFFER_OVERRUN | nt::STATUS_FATAL_APP_EXIT => "aborted",
        nt::STATUS_BREAKPOINT => "breakpoint",
        nt::STATUS_CONTROL_C_EXIT => "interrupted",
        nt::STATUS_NO_MEMORY | nt::STATUS_COMMITMENT_LIMIT => "out of memory",
        nt::STATUS_DLL_NOT_FOUND => "a DLL is missing",
        nt::STATUS_ENTRYPOINT_NOT_FOUND | nt::STATUS_ORDINAL_NOT_FOUND => {
            "a DLL is of another version"
        }
        nt::STATUS_DLL_INIT_FAILED => "a DLL failed to start",
        _ if THROWN.contains(&status) => "uncaught C++ exception",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_exception_is_a_crash() {
        for status in [0, 3, 101, -1, -1000] {
            assert!(ending(status) == Ending::Exited(status));
        }
        let Ending::Crashed(crash) = ending(0xC000_00FD_u32.cast_signed()) else {
            panic!("no crash");
        };
        assert!(crash.kind() == CrashKind::StackOverflow);
        assert_eq!(crash.to_string(), "exception 0xC00000FD (stack overflow)");
    }
}
