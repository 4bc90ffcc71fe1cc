//! From a problem's limits to the points where a run is stopped, and back to a verdict.

use std::time::Duration;

use judge_exec::{Ending, Limits, Stop, Usage};
use judge_model::config::Settings;
use judge_model::text::MAX_FILE_BYTES;
use judge_model::units::{Size, Time};
use judge_model::verdict::{Failure, Verdict};

use super::crash;

/// A run may go on past a limit by this much, so that a near miss shows its real figure and a full
/// stack gets to overflow.
pub fn for_solution(settings: &Settings) -> Limits {
    let (time, memory) = (settings.time_limit.0, settings.memory_limit.0);
    let cpu = time + (time / 2).min(Duration::from_secs(2));
    Limits {
        cpu,
        wall: cpu + Duration::from_secs(1),
        memory: memory + (memory / 8).clamp(8 << 20, 64 << 20),
        stack: Some(settings.stack_limit.0),
        output: settings.output_limit.0,
    }
}

pub fn for_tool(settings: &Settings) -> Limits {
    Limits {
        cpu: settings.tool_time_limit.0,
        wall: settings.tool_time_limit.0,
        memory: settings.memory_limit.0.max(4 << 30),
        stack: Some(settings.stack_limit.0.max(256 << 20)),
        output: MAX_FILE_BYTES,
    }
}

/// Overflow checks cost time and stack, which the submitted build does not pay.
pub fn relaxed(settings: &Settings) -> Settings {
    Settings {
        time_limit: Time(settings.time_limit.0 * 4),
        // Printing a backtrace takes tens of megabytes.
        memory_limit: Size(settings.memory_limit.0 * 2 + (128 << 20)),
        stack_limit: Size(settings.stack_limit.0 * 2),
        ..settings.clone()
    }
}

/// The limit that a run broke, if any.
pub fn broken(usage: &Usage, stderr_tail: &str, settings: &Settings) -> Option<Failure> {
    let stop = match usage.ending {
        Ending::Stopped(stop) => Some(stop),
        _ => None,
    };
    let (cpu, memory) = (Time(usage.cpu), Size(usage.memory));
    let (time_limit, memory_limit) = (settings.time_limit, settings.memory_limit);
    let verb = |reason| {
        if stop == Some(reason) {
            "stopped at"
        } else {
            "used"
        }
    };
    if stop == Some(Stop::Output) {
        let limit = settings.output_limit;
        let message = format!("wrote more than {limit}; if that is right, raise output_limit");
        Some(Verdict::OutputLimit.because(message))
    } else if memory > memory_limit {
        let mut message = format!(
            "{} {memory}; the limit is {memory_limit}",
            verb(Stop::Memory)
        );
        if crash::is_stack_overflow(usage, stderr_tail, settings) {
            message = format!("stack overflow: the recursion {message}");
        }
        Some(Verdict::MemoryLimit.because(message))
    } else if usage.cpu > time_limit.0 {
        let verb = verb(Stop::Cpu);
        Some(Verdict::TimeLimit.because(format!(
            "{verb} {cpu} of CPU time; the limit is {time_limit}"
        )))
    } else if stop == Some(Stop::Wall) {
        let wall = Time(usage.wall);
        let message =
            format!("idle: stopped after {wall} with only {cpu} of CPU time; it sleeps or waits");
        Some(Verdict::TimeLimit.because(message))
    } else {
        None
    }
}

/// Whether other jobs could be why the run was too slow.
pub fn is_borderline(usage: &Usage, settings: &Settings) -> bool {
    match usage.ending {
        Ending::Exited(0) => usage.cpu > settings.time_limit.0,
        Ending::Stopped(Stop::Wall) => usage.cpu > settings.time_limit.0 / 8,
        _ => false,
    }
}

/// Whether the system's scan of a new executable could be why the run seemed idle.
pub fn may_have_been_scanned(usage: &Usage) -> bool {
    judge_exec::SCANS_NEW_PROGRAMS && usage.ending == Ending::Stopped(Stop::Wall)
}

/// What a pass has to say for itself: an online judge's machine may be slower than this one.
pub fn close_call(usage: &Usage, settings: &Settings) -> Option<String> {
    let shares = [
        (usage.cpu.div_duration_f64(settings.time_limit.0), "time"),
        (
            usage.memory as f64 / settings.memory_limit.0 as f64,
            "memory",
        ),
    ];
    let shares: Vec<String> = (shares.iter().filter(|(share, _)| *share > 0.5))
        .map(|(share, limit)| format!("{:.0}% of the {limit} limit", share * 100.0))
        .collect();
    (!shares.is_empty()).then(|| format!("uses {}", shares.join(" and ")))
}
