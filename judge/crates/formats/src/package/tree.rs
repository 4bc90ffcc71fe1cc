//! The files of the package that is being read.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use judge_model::{files, text};

use super::{Effect, Omission, omissions, printable};
use crate::kattis;

const MAX_ENTRIES: usize = 200_000;
const MAX_DEPTH: usize = 24;
const MAX_DOCUMENT_BYTES: u64 = 4 << 20;

/// A package's files, listed once. All reading goes through this list, so nothing outside the
/// package can be read. It also collects the omissions that the readers report for its files.
///
/// A path that is a `&str` starts at the package's root, and has `/` as its separator.
#[derive(Default)]
pub struct Tree {
    root: PathBuf,
    files: BTreeMap<String, PathBuf>,
    /// The paths of devices, pipes, and links that are broken or lead outside the package.
    pub unreadable: BTreeSet<String>,
    entry_count: usize,
    omissions: RefCell<Vec<Omission>>,
}

impl Tree {
    pub fn scan(root: &Path) -> Result<Tree> {
        let mut tree = Tree {
            root: files::real_path(root)?,
            ..Tree::default()
        };
        tree.scan_folder("", &tree.root.clone(), &mut Vec::new())?;
        Ok(tree)
    }

    /// Lists a folder. `open` holds the folders above it, so that a circle of links is noticed.
    fn scan_folder(&mut self, prefix: &str, folder: &Path, open: &mut Vec<PathBuf>) -> Result<()> {
        let shown = printable(prefix);
        let cannot_list = || format!("cannot list ./{shown}");
        ensure!(
            open.len() <= MAX_DEPTH,
            "{shown} is over {MAX_DEPTH} folders deep, the limit; remove it"
        );
        open.push(folder.into());
        for entry in fs::read_dir(folder).with_context(cannot_list)? {
            let entry = entry.with_context(cannot_list)?;
            self.entry_count += 1;
            ensure!(
                self.entry_count <= MAX_ENTRIES,
                "it has over {MAX_ENTRIES} files, the limit, which is reached in ./{shown}; remove some"
            );
            let name = entry.file_name();
            if files::is_hidden(&name) && name != kattis::TIME_LIMIT_FILE {
                continue;
            }
            let path = format!("{prefix}{}", name.to_string_lossy());
            match self.resolve(&entry) {
                Some(real) if real.is_file() => _ = self.files.insert(path, real),
                Some(real) if real.is_dir() && !open.contains(&real) => {
                    self.scan_folder(&format!("{path}/"), &real, open)?;
                }
                _ => _ = self.unreadable.insert(path),
            }
        }
        open.pop();
        Ok(())
    }

    /// An entry's real path, unless it is a link that leaves the package.
    fn resolve(&self, entry: &fs::DirEntry) -> Option<PathBuf> {
        if !entry.file_type().ok()?.is_symlink() {
            return Some(entry.path());
        }
        let real = files::real_path(&entry.path()).ok()?;
        real.starts_with(&self.root).then_some(real)
    }

    /// The real path of a file, if it exists.
    pub fn file(&self, path: &str) -> Option<&Path> {
        self.files.get(path).map(PathBuf::as_path)
    }

    /// The files in a folder, at any depth, in order.
    pub fn below(&self, folder: &str) -> impl Iterator<Item = &str> + use<'_> {
        // `0` is the character after `/`.
        let files = self.files.range(format!("{folder}/")..format!("{folder}0"));
        files.map(|(path, _)| path.as_str())
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        self.below(folder).next().is_some()
    }

    /// The files and folders that are directly in a folder, in order.
    pub fn children(&self, folder: &str) -> Vec<&str> {
        let start = folder.len() + 1;
        let children = self.below(folder).map(|path| {
            let length = path[start..].find('/');
            length.map_or(path, |length| &path[..start + length])
        });
        Vec::from_iter(BTreeSet::from_iter(children))
    }

    /// The file at this path, or the files below it.
    pub fn files_at<'a>(&'a self, path: &'a str) -> Vec<&'a str> {
        match self.file(path) {
            Some(_) => vec![path],
            None => self.below(path).collect(),
        }
    }

    /// Reads a file of settings, if it exists.
    pub fn read(&self, path: &str) -> Result<Option<String>> {
        let read = |file| text::read_document(file, MAX_DOCUMENT_BYTES);
        let text = self.file(path).map(read).transpose();
        text.with_context(|| printable(path))
    }

    /// Reads a file in any encoding, to search it for words. A missing or huge file is empty.
    pub fn read_lossy(&self, path: &str) -> String {
        let is_small = |file: &&Path| file.metadata().is_ok_and(|m| m.len() <= MAX_DOCUMENT_BYTES);
        let bytes = self.file(path).filter(is_small).map(fs::read);
        String::from_utf8_lossy(&bytes.and_then(Result::ok).unwrap_or_default()).into_owned()
    }

    /// Reports that the file at `path` uses a feature that the judge does not support.
    pub fn omit(&self, effect: Effect, path: &str, message: &str) {
        omissions::record(&mut self.omissions.borrow_mut(), effect, path, message);
    }

    /// All that was reported, the most serious first.
    pub fn into_omissions(self) -> Vec<Omission> {
        let mut omissions = self.omissions.into_inner();
        omissions.sort_by_key(|omission| Reverse(omission.effect));
        omissions
    }
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A file's name without its extension.
pub fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub fn extension(path: &str) -> &str {
    file_name(path).rsplit_once('.').map_or("", |(_, end)| end)
}
