//! The files that a build reads besides its source.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::text::Text;
use crate::{cache, files};

/// How many files and folders near a source are looked at, and how far down.
const MAX_NEIGHBOURS: usize = 2000;
const MAX_DEPTH: usize = 3;

/// Reads the first Makefile rule that rustc's `dep-info` or gcc's `-MD` writes.
pub fn from_depfile(listing: &str) -> Vec<PathBuf> {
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

/// Stands for what the files hold now. Relative ones start from `root`.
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

/// The files beside and below `source` that pass `is_wanted`, the nearest first.
pub fn beside(source: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let order =
        |entry: &walkdir::DirEntry| (entry.file_type().is_dir(), entry.file_name().to_owned());
    let walk = WalkDir::new(source.parent().unwrap_or(source))
        .follow_links(true)
        .min_depth(1)
        .max_depth(MAX_DEPTH)
        .sort_by_key(order);
    let is_own = |entry: &walkdir::DirEntry| {
        !files::is_hidden(entry.file_name()) && entry.file_name() != "target"
    };
    let entries = walk
        .into_iter()
        .filter_entry(is_own)
        .flatten()
        .take(MAX_NEIGHBOURS);
    let files = entries.filter(|entry| entry.file_type().is_file());
    let paths = files.map(walkdir::DirEntry::into_path);
    paths
        .filter(|path| path != source && is_wanted(path))
        .collect()
}

/// The files beside and below `source` whose names it mentions, or those files do. In a folder of
/// a thousand solutions, these are few.
pub fn mentioned(source: &Path, text: &[u8], extensions: &[String]) -> Vec<PathBuf> {
    let listing = |folder: &Path| {
        let entries = folder.read_dir().into_iter().flatten().flatten();
        entries
            .map(|entry| entry.path())
            .filter(|path| path != source)
            .collect::<Vec<_>>()
    };
    let mut words = words_of(text);
    // Python reads this one on the way into its folder.
    words.insert("__init__".into());
    let mut candidates = listing(source.parent().unwrap_or(source));
    let mut found = Vec::new();
    for _ in 0..MAX_NEIGHBOURS {
        let is_mentioned = |path: &PathBuf| {
            path.file_stem()
                .is_some_and(|stem| words.contains(stem.as_encoded_bytes()))
        };
        let Some(index) = candidates.iter().position(is_mentioned) else {
            break;
        };
        let path = candidates.swap_remove(index);
        let depth = path.components().count() + 1 - source.components().count();
        if path.is_dir() && depth < MAX_DEPTH {
            candidates.extend(listing(&path));
        } else if extensions.contains(&files::extension(&path)) && path.is_file() {
            words.extend(words_of(&std::fs::read(&path).unwrap_or_default()));
            found.push(path);
        }
    }
    found.sort();
    found
}

fn words_of(text: &[u8]) -> HashSet<Vec<u8>> {
    let ends_word = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'_';
    text.split(ends_word).map(Vec::from).collect()
}
