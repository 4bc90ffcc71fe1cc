//! Resource limits: those that a shell has put on the judge, and those that it puts on programs.

use std::io;

use rustix::process::{Resource as Limited, Rlimit, getrlimit, setrlimit};

use crate::sys::{Ceiling, Resource};

/// Undoes the shell's `ulimit`s as far as it may, for the judge and all that it starts.
pub fn raise_soft_limits() {
    for resource in [Limited::As, Limited::Data, Limited::Cpu, Limited::Fsize] {
        let maximum = getrlimit(resource).maximum;
        let current = maximum;
        let _ = setrlimit(resource, Rlimit { current, maximum });
    }
    // Not to the hard limit: some runtimes walk through every possible descriptor.
    if getrlimit(Limited::Nofile).current < Some(4096) {
        let _ = set_limit(Limited::Nofile, 4096);
    }
}

/// Sets the soft limit, as far as the hard one allows.
pub fn set_limit(resource: Limited, value: u64) -> io::Result<()> {
    let maximum = getrlimit(resource).maximum;
    let current = Some(value.min(maximum.unwrap_or(u64::MAX)));
    setrlimit(resource, Rlimit { current, maximum }).map_err(Into::into)
}

pub fn ceiling(resource: Resource) -> Option<Ceiling> {
    let hard = |resource, command| {
        let value = getrlimit(resource).maximum?;
        Some(Ceiling { value, command })
    };
    match resource {
        // Then it is the system's limit and not the shell's, and `stack_bound` tells of it.
        Resource::Stack if super::STACK_IS_BUILT_IN => None,
        Resource::Stack => hard(Limited::Stack, "ulimit -Hs"),
        Resource::Memory => hard(Limited::As, "ulimit -Hv").or(hard(Limited::Data, "ulimit -Hd")),
        Resource::CpuSeconds => hard(Limited::Cpu, "ulimit -Ht"),
        Resource::FileSize => hard(Limited::Fsize, "ulimit -Hf"),
    }
}
