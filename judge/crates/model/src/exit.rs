//! Exit statuses. Scripts rely on their numbers.

/// When a command has several outcomes, it exits with the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Passed = 0,
    /// A solution failed.
    Failed = 1,
    /// The call, the configuration, the test data, a tool or the machine is at fault.
    Fault = 2,
    Interrupted = 130,
}

impl From<Exit> for std::process::ExitCode {
    fn from(exit: Exit) -> Self {
        (exit as u8).into()
    }
}
