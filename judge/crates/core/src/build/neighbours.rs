//! The files near a source that it may use, where no compiler lists them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use judge_model::files;
use walkdir::WalkDir;

/// How many files and folders near a source are looked at, and how far down.
const MAX_NEIGHBOURS: usize = 2000;
const MAX_DEPTH: usize = 3;
/// The most that a source's data files may hold together.
const MAX_DATA_BYTES: u64 = 256 << 20;

/// The files in and below `folder`, the nearest first.
pub fn all_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let order =
        |entry: &walkdir::DirEntry| (entry.file_type().is_dir(), entry.file_name().to_owned());
    let walk = WalkDir::new(folder)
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
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
}

fn listing(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
}

/// The modules in and below `folders` whose names the text mentions, or those modules do. In a folder
/// of a thousand solutions, these are few.
pub fn mentioned(folders: &[&Path], text: &[u8], extensions: &[String]) -> Vec<PathBuf> {
    let mut words = words_of(text);
    // Python reads this one on the way into its folder.
    words.insert("__init__".into());
    let mut candidates: Vec<(PathBuf, usize)> = folders
        .iter()
        .flat_map(|folder| listing(folder))
        .map(|path| (path, 1))
        .collect();
    let mut found = Vec::new();
    for _ in 0..MAX_NEIGHBOURS {
        let is_mentioned = |(path, _): &(PathBuf, usize)| {
            path.file_stem()
                .is_some_and(|stem| words.contains(stem.as_encoded_bytes()))
        };
        let Some(index) = candidates.iter().position(is_mentioned) else {
            break;
        };
        let (path, depth) = candidates.swap_remove(index);
        if path.is_dir() && depth < MAX_DEPTH {
            candidates.extend(listing(&path).map(|inner| (inner, depth + 1)));
        } else if extensions.contains(&files::extension(&path)) && path.is_file() {
            words.extend(words_of(&std::fs::read(&path).unwrap_or_default()));
            found.push(path);
        }
    }
    found
}

/// The files in `folder` that the text names in a string, and all in the folders that it names so.
pub fn data_files(folder: &Path, text: &str) -> Vec<PathBuf> {
    let is_named = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let ends = |(at, _): (usize, &str)| {
            text[..at].ends_with(['"', '\'', '/'])
                && text[at + name.len()..].starts_with(['"', '\'', '/'])
        };
        !name.starts_with('.') && text.match_indices(&*name).any(ends)
    };
    let inside = |path: PathBuf| {
        if path.is_dir() {
            all_in(&path).collect()
        } else {
            vec![path]
        }
    };
    let mut room = MAX_DATA_BYTES;
    let fits = |path: &PathBuf| {
        let size = path
            .metadata()
            .ok()
            .filter(|file| file.is_file())
            .map(|file| file.len());
        size.and_then(|size| room.checked_sub(size))
            .map(|left| room = left)
            .is_some()
    };
    listing(folder)
        .filter(is_named)
        .flat_map(inside)
        .filter(fits)
        .collect()
}

fn words_of(text: &[u8]) -> HashSet<Vec<u8>> {
    let ends_word = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'_';
    text.split(ends_word).map(Vec::from).collect()
}
