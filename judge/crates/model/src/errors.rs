//! Turns an error into a message, and adds the remedy where the machine is the cause.

use std::io::{self, ErrorKind};

pub const FULL_DISK: &str =
    "the disk is full: free some space; `judge clean` empties the judge's cache";
pub const MISSING_COMMAND: &str =
    "install the command that it lacks, or correct the name and save the script with LF line ends";

pub fn describe(error: &anyhow::Error) -> String {
    let cause = error
        .chain()
        .find_map(|cause| cause.downcast_ref::<io::Error>());
    match cause.and_then(remedy) {
        Some(remedy) => format!("{error:#}; {remedy}"),
        None => format!("{error:#}"),
    }
}

fn remedy(error: &io::Error) -> Option<&'static str> {
    Some(match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => FULL_DISK,
        ErrorKind::FileTooLarge => {
            "the shell limits the size of files (`ulimit -Hf`); use one that does not"
        }
        ErrorKind::OutOfMemory | ErrorKind::WouldBlock => {
            "the machine is short of memory or processes; close other programs, or try a lower -j"
        }
        _ if error.to_string().contains("Too many open files") => {
            "try a lower -j, or a shell with a higher `ulimit -Hn`"
        }
        _ => return None,
    })
}
