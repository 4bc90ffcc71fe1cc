//! Bounded searches for the files near a source.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use judge_model::files;
use walkdir::{DirEntry, WalkDir};

/// How many files and folders near a source are looked at, and how far down.
const MAX_NEIGHBOURS: usize = 2000;
const MAX_DEPTH: usize = 3;
/// The most that a source's data files may hold together.
const MAX_DATA_BYTES: u64 = 256 << 20;

/// The files in and below `folder`, the nearest first.
pub fn all_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let order = |entry: &DirEntry| (entry.file_type().is_dir(), entry.file_name().to_owned());
    let walk = WalkDir::new(folder)
        .follow_links(true)
        .min_depth(1)
        .max_depth(MAX_DEPTH)
        .sort_by_key(order);
    let is_users =
        |entry: &DirEntry| !files::is_hidden(entry.file_name()) && entry.file_name() != "target";
    let entries = walk.into_iter().filter_entry(is_users).flatten();
    let is_file = |entry: &DirEntry| entry.file_type().is_file();
    entries
        .take(MAX_NEIGHBOURS)
        .filter(is_file)
        .map(DirEntry::into_path)
}

fn listing(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

/// The modules in and below `folders` that the text mentions by name, directly or through other
/// modules. Even in a folder of a thousand solutions, these are few.
pub fn mentioned(folders: &[&Path], text: &[u8], extensions: &[String]) -> Vec<PathBuf> {
    let mut words = words_of(text);
    // Python reads this module whenever it imports from its folder.
    words.insert("__init__".into());
    let entries = folders.iter().flat_map(|folder| listing(folder));
    let mut candidates = Vec::from_iter(entries.map(|path| (path, 1)));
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

/// The files in `folder` that the text names in a string literal. A named folder counts with all
/// that it holds.
pub fn data_files(folder: &Path, text: &str) -> Vec<PathBuf> {
    let is_named = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let ends = |(at, _): (usize, &str)| {
            text[..at].ends_with(['"', '\'', '/'])
                && text[at + name.len()..].starts_with(['"', '\'', '/'])
        };
        !name.starts_with('.') && text.match_indices(&*name).any(ends)
    };
    let (mut found, mut room) = (Vec::new(), MAX_DATA_BYTES);
    for named in listing(folder).filter(is_named) {
        for path in all_in(&named).chain([named]) {
            let file = path.metadata().ok().filter(|file| file.is_file());
            if let Some(left) = file.and_then(|file| room.checked_sub(file.len())) {
                room = left;
                found.push(path);
            }
        }
    }
    found
}

fn words_of(text: &[u8]) -> HashSet<Vec<u8>> {
    let ends_word = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && *byte != b'_';
    text.split(ends_word).map(Vec::from).collect()
}
