//! Keeps the cache under its limit, by removing what has gone unused for the longest.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use judge_model::os;
use judge_model::paths::show;
use walkdir::WalkDir;

use super::{SECTIONS, TEMP_DIR};

/// A file of numbers whose sum is at least the cache's size. Measuring the cache on every run would
/// take too long.
const LEDGER: &str = "sizes";
/// Another judge that is running may still need what it used this long ago.
const GRACE: Duration = Duration::from_secs(3600);
/// File times are a little behind the clock.
const CLOCK_SLACK: Duration = Duration::from_millis(20);
/// A folder that only older versions wrote. It is still cleaned up.
const OBSOLETE: &str = "tool-faults";

pub fn on_disk(length: u64) -> u64 {
    length.next_multiple_of(4096)
}

pub fn size_of(path: &Path) -> u64 {
    let entries = WalkDir::new(path)
        .follow_root_links(false)
        .into_iter()
        .flatten();
    let sizes = entries.filter_map(|entry| entry.metadata().ok());
    sizes.map(|metadata| on_disk(metadata.len())).sum()
}

/// Returns false if there is no such entry.
pub fn mark_used(entry: &Path) -> bool {
    os::touch(entry).is_ok() || entry.exists()
}

/// Moves it away first, so that no judge ever finds half an entry.
pub fn remove(entry: &Path, temp_dir: &Path) {
    match tempfile::tempdir_in(temp_dir) {
        Ok(bin) => drop(fs::rename(entry, bin.path().join("entry"))),
        // On a full disk.
        Err(_) => drop(fs::remove_file(entry).or_else(|_| fs::remove_dir_all(entry))),
    }
}

/// Returns an upper bound on the cache's size, if one is known.
pub fn note_growth(root: &Path, bytes: u64) -> Option<u64> {
    let path = root.join(LEDGER);
    let mut ledger = File::options().append(true).open(&path).ok()?;
    ledger.write_all(format!("{bytes}\n").as_bytes()).ok()?;
    let text = fs::read_to_string(path).ok()?;
    text.lines()
        .try_fold(0u64, |sum, line| sum.checked_add(line.parse().ok()?))
}

struct Stored {
    last_used: SystemTime,
    size: u64,
    path: PathBuf,
}

fn stored_in(folder: PathBuf) -> impl Iterator<Item = Stored> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| {
        Some(Stored {
            last_used: entry.metadata().ok()?.modified().ok()?,
            size: size_of(&entry.path()),
            path: entry.path(),
        })
    })
}

/// Removes the oldest entries. Those used since `opened` stay, as the report may name them.
pub fn trim(root: &Path, limit: u64, opened: SystemTime, is_alone: bool) {
    let temp_dir = root.join(TEMP_DIR);
    let needed_since = opened - if is_alone { CLOCK_SLACK } else { GRACE };
    if is_alone {
        // What a killed judge left behind.
        for stale in stored_in(temp_dir.clone()).filter(|stale| stale.last_used < needed_since) {
            remove(&stale.path, &temp_dir);
        }
    }
    let sections = SECTIONS.iter().chain([&OBSOLETE]);
    let mut entries: Vec<Stored> = sections
        .flat_map(|name| stored_in(root.join(name)))
        .collect();
    entries.sort_by_key(|entry| entry.last_used);
    let mut size: u64 = entries.iter().map(|entry| entry.size).sum();
    // Trimming below the limit saves the next run from measuring again.
    let goal = if size > limit { limit / 4 * 3 } else { size };
    for entry in entries
        .iter()
        .take_while(|entry| entry.last_used < needed_since)
    {
        if size <= goal {
            break;
        }
        remove(&entry.path, &temp_dir);
        size -= entry.size;
    }
    let _ = fs::write(root.join(LEDGER), format!("{size}\n"));
}

/// Removes only what we know to be ours, and returns its size.
pub fn clear(root: &Path) -> Result<u64> {
    let mut size = 0;
    for name in SECTIONS.iter().chain([&TEMP_DIR, &OBSOLETE]) {
        let folder = root.join(name);
        if folder.exists() {
            size += stored_in(folder.clone())
                .map(|entry| entry.size)
                .sum::<u64>();
            os::remove_folder(&folder)
                .with_context(|| format!("cannot empty {}", show(&folder)))?;
        }
    }
    let ledger = root.join(LEDGER);
    fs::write(&ledger, "0\n").with_context(|| format!("cannot write {}", show(&ledger)))?;
    Ok(size)
}
