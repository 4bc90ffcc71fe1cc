//! Resource limits: those that a shell has put on the judge, and those that it puts on programs.

use std::io;

use rustix::process::{Resource as Rlimited, Rlimit, getrlimit, setrlimit};

use crate::sys::{HardLimit, Resource};

/// Undoes the shell's `ulimit`s as far as it may, for the judge and all that it starts.
pub fn raise_soft_limits() {
    for resource in [Rlimited::As, Rlimited::Data, Rlimited::Cpu, Rlimited::Fsize] {
        let maximum = getrlimit(resource).maximum;
        let current = maximum;
        let _ = setrlimit(resource, Rlimit { current, maximum });
    }
    // Not to the hard limit: some runtimes walk through every possible descriptor.
    if getrlimit(Rlimited::Nofile).current < Some(4096) {
        let _ = set_limit(Rlimited::Nofile, 4096);
    }
}

/// Sets the soft limit, as far as the hard one allows.
pub fn set_limit(resource: Rlimited, value: u64) -> io::Result<()> {
    let maximum = getrlimit(resource).maximum;
    let current = Some(value.min(maximum.unwrap_or(u64::MAX)));
    setrlimit(resource, Rlimit { current, maximum }).map_err(Into::into)
}

pub fn hard_limit(resource: Resource) -> Option<HardLimit> {
    let hard = |resource, command| {
        let value = getrlimit(resource).maximum?;
        Some(HardLimit { value, command })
    };
    match resource {
        // There the limit is the system's and not the shell's, and `stack_bound` reports it.
        Resource::Stack if super::STACK_IS_BUILT_IN => None,
        Resource::Stack => hard(Rlimited::Stack, "ulimit -Hs"),
        Resource::Memory => hard(Rlimited::As, "ulimit -Hv").or(hard(Rlimited::Data, "ulimit -Hd")),
        Resource::CpuSeconds => hard(Rlimited::Cpu, "ulimit -Ht"),
        Resource::FileSize => hard(Rlimited::Fsize, "ulimit -Hf"),
    }
}
