//! What Linux's /proc tells of running processes. Without /proc every answer is empty, and only
//! the figures taken at a program's exit remain.

use std::fs;
use std::time::Duration;

pub fn children(parent: i32) -> Vec<i32> {
    if fs::exists("/proc/thread-self/children").unwrap_or(false) {
        let lists: Vec<String> = thread_files(parent, "children").collect();
        let words = lists.iter().flat_map(|list| list.split_whitespace());
        return words.filter_map(|word| word.parse().ok()).collect();
    }
    // Some kernels are built without that list.
    numbers_in("/proc".into())
        .filter(|&process| Sample::of(process).is_some_and(|sample| sample.parent == parent))
        .collect()
}

fn numbers_in(folder: String) -> impl Iterator<Item = i32> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

pub fn threads(process: i32) -> impl Iterator<Item = i32> {
    numbers_in(format!("/proc/{process}/task"))
}

fn thread_files(process: i32, name: &str) -> impl Iterator<Item = String> {
    let read = move |thread| fs::read_to_string(format!("/proc/{process}/task/{thread}/{name}"));
    threads(process).flat_map(read)
}

pub struct Sample {
    parent: i32,
    /// This includes the children that it has waited for.
    pub cpu: Duration,
    pub resident: u64,
}

impl Sample {
    pub fn of(process: i32) -> Option<Sample> {
        let line = fs::read(format!("/proc/{process}/stat")).ok()?;
        // The second field is the program's name, which can hold any byte.
        let rest = str::from_utf8(&line[memchr::memrchr(b')', &line)? + 1..]).ok()?;
        let fields: Vec<&str> = rest.split_whitespace().collect();
        // Numbered as in proc_pid_stat(5).
        let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
        let ticks = (14..=17).map(field).sum::<Option<u64>>()?;
        Some(Sample {
            parent: field(4)? as i32,
            cpu: Duration::from_millis(ticks * 1000 / rustix::param::clock_ticks_per_second()),
            resident: field(24)? * rustix::param::page_size() as u64,
        })
    }
}

/// The longest that any thread of the process has been ready to run, but without a core.
pub fn time_queued(process: i32) -> Duration {
    let waits = thread_files(process, "schedstat")
        .filter_map(|line| line.split_whitespace().nth(1)?.parse().ok());
    Duration::from_nanos(waits.max().unwrap_or(0))
}

/// Whether a thread of the process sleeps in a read of an empty pipe.
pub fn awaits_input(process: i32) -> bool {
    thread_files(process, "wchan").any(|place| place.contains("pipe_read"))
}

/// Whether a thread of the process runs, or would if it had a core.
pub fn is_busy(process: i32) -> bool {
    thread_files(process, "stat")
        .any(|line| (line.rsplit_once(") ")).is_some_and(|(_, rest)| rest.starts_with('R')))
}
