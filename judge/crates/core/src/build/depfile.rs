//! Reads the list of files that a build depends on, and detects changes to them.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use judge_model::text::Text;

use crate::cache;

/// Reads the first Makefile rule that rustc's `dep-info` or gcc's `-MD` writes.
pub fn parse(listing: &str) -> Vec<PathBuf> {
    let joined = listing.replace("\\\r\n", " ").replace("\\\n", " ");
    let rule = joined.lines().next().unwrap_or_default();
    let names = rule.split_once(": ").map_or("", |(_, names)| names);
    let names = names
        .replace("\\ ", "\0")
        .replace("\\#", "#")
        .replace("$$", "$");
    (names.split(' ').filter(|name| !name.is_empty()))
        .map(|name| name.replace('\0', " ").into())
        .collect()
}

/// A digest of the files' names and present contents. Relative paths start from `root`.
pub fn digest(root: &Path, files: &[PathBuf]) -> u128 {
    let mut state = Vec::new();
    for file in files {
        let content = Text::open(&root.join(file)).and_then(|text| Ok(text.digest()?));
        // A file that we cannot read may have changed at any time.
        let unknown = |_| cache::digest(&[format!("{:?}", SystemTime::now()).as_bytes()]);
        state.extend(file.as_os_str().as_encoded_bytes());
        state.extend(content.unwrap_or_else(unknown).to_le_bytes());
    }
    cache::digest(&[&state])
}

/// Whether the file was written between `moment` and now.
pub fn changed_since(file: &Path, moment: SystemTime) -> bool {
    let modified = file.metadata().and_then(|metadata| metadata.modified());
    modified.is_ok_and(|modified| (moment..=SystemTime::now()).contains(&modified))
}
