//! Failures of a run that are the machine's, and not the program's.

use std::time::Duration;

use judge_exec::{Ceiling, CrashKind, Ending, Finished, Limits, Output, Resource, Stop};
use judge_model::errors::{FULL_DISK, MISSING_COMMAND};
use judge_model::text::Text;
use judge_model::units::{Size, Time};

use crate::build::Program;

/// What runtimes say when they get no more memory.
const OUT_OF_MEMORY: [&str; 8] = [
    "memory allocation of",
    "bad_alloc",
    "MemoryError",
    "Cannot allocate memory",
    "Resource temporarily unavailable",
    "can't start new thread",
    "Could not reserve",
    "Could not allocate",
];

/// The cause and the remedy, where the machine kept the program from running as it would on the site.
pub fn fault(program: &Program, finished: &Finished, limits: Limits) -> Option<String> {
    if finished.left.disk_is_full {
        return Some(FULL_DISK.into());
    }
    let usage = finished.usage;
    if finished.succeeded() || usage.memory > limits.memory {
        return None;
    }
    let said = last_words(finished);
    let crash = match usage.ending {
        Ending::Crashed(crash) => Some(crash),
        _ => None,
    };
    let is_kind = |kind| crash.is_some_and(|crash| crash.kind() == kind);
    let below =
        |resource, wanted| judge_exec::ceiling(resource).filter(|ceiling| ceiling.value < wanted);

    let ran_out = OUT_OF_MEMORY.iter().any(|words| said.contains(words));
    let is_unexplained = is_kind(CrashKind::BadMemoryAccess) || is_kind(CrashKind::StackOverflow);
    let main_overflowed =
        said.contains("has overflowed its stack") && said.contains("thread 'main'");
    if let Some(ceiling) = below(Resource::Stack, limits.stack.unwrap_or(0))
        && (main_overflowed || (is_unexplained && usage.memory >= ceiling.value))
    {
        return Some(held_by(
            "the stack",
            Size(ceiling.value).to_string(),
            &ceiling,
        ));
    }
    if let Some(bound) = judge_exec::stack_bound(program.has_own_stack)
        && bound.size < limits.stack.unwrap_or(0)
        && (main_overflowed
            || is_kind(CrashKind::StackOverflow)
            || (is_unexplained && (bound.size..bound.size + (32 << 20)).contains(&usage.memory)))
    {
        return Some(format!(
            "its stack overflowed below the limit: {}",
            bound.advice
        ));
    }
    if let Some(crash) = crash.filter(|_| is_kind(CrashKind::MissingLibrary)) {
        return Some(format!(
            "it cannot start here: {crash}; put its compiler's folder first on PATH, or link with -static"
        ));
    }
    if let Some(ceiling) = judge_exec::ceiling(Resource::Memory)
        && (ran_out || ((is_unexplained || main_overflowed) && ceiling.value < 2 * limits.memory))
    {
        return Some(held_by("memory", Size(ceiling.value).to_string(), &ceiling));
    }
    if let Some(ceiling) = below(Resource::CpuSeconds, limits.cpu.as_secs() + 1)
        && is_kind(CrashKind::Killed)
    {
        return Some(held_by(
            "CPU time",
            Time(Duration::from_secs(ceiling.value)).to_string(),
            &ceiling,
        ));
    }
    if let Some(ceiling) = below(Resource::FileSize, limits.output)
        && usage.ending == Ending::Stopped(Stop::Output)
    {
        return Some(held_by(
            "a file's size",
            Size(ceiling.value).to_string(),
            &ceiling,
        ));
    }
    if let Some(crash) = crash.filter(|_| is_kind(CrashKind::Killed)) {
        return Some(format!(
            "something else on this machine ended it with {crash}, perhaps for lack of memory; \
             close other programs, or try -j 1"
        ));
    }
    if said.contains("No space left on device") || said.contains("Disk quota exceeded") {
        return Some(FULL_DISK.into());
    }
    // In a shell script of its own, that is as likely a slip of the pen.
    let is_a_wrapper_s = |line: &String| !line.contains(&program.compiled_name);
    if let Some(line) = finished.missing_command().filter(is_a_wrapper_s) {
        return Some(format!(
            "its runtime cannot start here ({line}); {MISSING_COMMAND}"
        ));
    }
    let start_failures = program.language.abilities.start_failures;
    let failure = said
        .lines()
        .find(|line| start_failures.iter().any(|words| line.contains(words)));
    failure.map(|line| {
        format!(
            "its runtime cannot start here ({}); repair or reinstall that",
            line.trim()
        )
    })
}

fn held_by(what: &str, value: String, ceiling: &Ceiling) -> String {
    format!(
        "this shell has a hard limit of {value} on {what} (`{}`), which the judge cannot raise, and \
         the run met it; use a shell without that limit",
        ceiling.command
    )
}

/// The JVM reports on standard output that it cannot start.
fn last_words(finished: &Finished) -> String {
    let tail = |text: &Text| text.tail(2000).unwrap_or_default();
    let mut said = tail(&finished.stderr);
    if let Output::Text(output) = &finished.stdout
        && output.len() < 2000
    {
        said.extend(tail(output));
    }
    String::from_utf8_lossy(&said).into_owned()
}
