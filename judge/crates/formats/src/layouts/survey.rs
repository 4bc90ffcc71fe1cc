//! Counts the solutions in a repository, and those that have cases.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use judge_model::text::read_document;
use judge_model::{files, interrupt, printable};
use walkdir::{DirEntry, WalkDir};

use super::beside::Finder;
use super::sources::is_among;

const MAX_DEPTH: usize = 8;
const MAX_ENTRIES: usize = 100_000;
const MAX_SOURCE_BYTES: u64 = 1 << 20;
const SKIPPED_FOLDERS: &str = "target build node_modules vendor venv __pycache__ benches tools lib \
                               libs library snippets template templates";

#[derive(Default)]
pub struct Survey {
    /// Paths from the root, in natural order.
    pub solutions: Vec<PathBuf>,
    /// Those of them that have cases.
    pub with_cases: Vec<PathBuf>,
    /// Whether the walk stopped at its limit, so that there may be more.
    pub is_partial: bool,
}

/// The solutions below `root` that have one of the `extensions`, which are in lower case.
pub fn survey(root: &Path, extensions: &[String]) -> Result<Survey> {
    let name = || printable::path(root);
    let root = files::real_path(root).with_context(|| format!("cannot read {}", name()))?;
    let (mut survey, mut finder) = (Survey::default(), Finder::default());
    finder.is_terse = true;
    finder.add_extensions(extensions);
    let walk = WalkDir::new(&root).max_depth(MAX_DEPTH).into_iter();
    // A folder that cannot be read has no solution to judge.
    for (count, entry) in walk.filter_entry(is_wanted).flatten().enumerate() {
        interrupt::check()?;
        if count == MAX_ENTRIES {
            survey.is_partial = true;
            break;
        }
        let path = entry.path();
        let is_source = extensions.contains(&files::extension(path)) && path.is_file();
        if !is_source || !finder.is_solution(path) || !is_program(path) {
            continue;
        }
        let relative = path.strip_prefix(&root)?;
        survey.solutions.push(relative.into());
        let nearby = finder.find(path);
        if nearby.is_ok_and(|nearby| !nearby.delivery.offers.is_empty()) {
            survey.with_cases.push(relative.into());
        }
    }
    alphanumeric_sort::sort_path_slice(&mut survey.solutions);
    alphanumeric_sort::sort_path_slice(&mut survey.with_cases);
    Ok(survey)
}

fn is_wanted(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_skipped = || is_among(&name, SKIPPED_FOLDERS) || name.ends_with(".tools");
    entry.depth() == 0
        || !(files::is_hidden(entry.file_name()) || entry.file_type().is_dir() && is_skipped())
}

/// Whether it has an entry point, in the languages where a library's module has none.
fn is_program(path: &Path) -> bool {
    let entry_point = match files::extension(path).as_str() {
        "rs" => "fn main",
        "c" | "cc" | "cpp" | "cxx" | "java" | "kt" | "go" => "main",
        _ => return true,
    };
    let has_it = |line: &str| line.contains(entry_point) && !line.trim_start().starts_with("//");
    match read_document(path, MAX_SOURCE_BYTES) {
        Ok(text) => text.lines().any(has_it),
        // Comments in a legacy encoding do not make it a module.
        Err(_) => true,
    }
}
