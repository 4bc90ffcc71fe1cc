//! Tools and cases that lie where the judge does not look for them.

use std::path::{Path, PathBuf};

use super::Problem;
use crate::files;

/// What other tools call a problem's folder of cases.
const CASE_FOLDERS: [&str; 6] = ["test", "tests", "data", "samples", "cases", "testcases"];

fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let visible = entries
        .filter(|entry| !files::is_hidden(&entry.file_name()) && entry.file_name() != "target");
    let mut paths: Vec<PathBuf> = visible.take(1000).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

impl Problem {
    /// The folder that is this problem's alone, and holds its source.
    fn home(&self) -> Option<&Path> {
        self.tool_folder.parent().filter(|_| self.has_own_crate)
    }

    /// The files and folders where a tool might have been put in place of its own folder.
    pub(super) fn places_beside_tools(&self) -> Vec<PathBuf> {
        let mut found = self.home().map(listing).unwrap_or_default();
        found.retain(|path| *path != self.tool_folder);
        let folders = found.iter().cloned().chain(listing(&self.tool_folder));
        let inner: Vec<PathBuf> = folders.flat_map(|folder| listing(&folder)).collect();
        found.extend(inner);
        found.extend(
            self.delivered
                .is_none()
                .then(|| listing(&self.case_folder))
                .unwrap_or_default(),
        );
        found.retain(|path| *path != self.source);
        found
    }

    /// A folder beside its source that holds inputs.
    pub(super) fn misplaced_cases(&self) -> Option<PathBuf> {
        let has_inputs = |folder: &PathBuf| {
            let mut files = walkdir::WalkDir::new(folder)
                .max_depth(3)
                .into_iter()
                .flatten()
                .take(100);
            files.any(|entry| files::extension(entry.path()) == "in")
        };
        let mut folders = listing(self.home()?).into_iter();
        folders.find(|folder| {
            CASE_FOLDERS.iter().any(|name| folder.ends_with(name)) && has_inputs(folder)
        })
    }
}
