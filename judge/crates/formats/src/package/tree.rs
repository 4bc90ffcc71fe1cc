//! Lists a package's files once. All reading goes through the list, so none leaves the package.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use judge_model::text;

use super::unsupported::printable;

const MAX_NAMES: usize = 200_000;
const MAX_DEPTH: usize = 24;
const MAX_DOCUMENT: u64 = 4 << 20;

/// A place is a path from the package's root, with `/` between its parts.
pub struct Tree {
    root: PathBuf,
    files: BTreeMap<String, PathBuf>,
    /// The places of links that lead outside, nowhere or in a circle, and of devices and pipes.
    pub strays: Vec<String>,
    names_seen: usize,
}

impl Tree {
    pub fn scan(root: &Path) -> Result<Tree> {
        let root = judge_model::files::real_path(root)?;
        let mut tree = Tree {
            root: root.clone(),
            files: BTreeMap::new(),
            strays: Vec::new(),
            names_seen: 0,
        };
        tree.scan_folder("", &root, &mut Vec::new())?;
        tree.strays.sort();
        Ok(tree)
    }

    fn scan_folder(&mut self, prefix: &str, folder: &Path, open: &mut Vec<PathBuf>) -> Result<()> {
        let unreadable = || format!("cannot list ./{}", printable(prefix));
        ensure!(
            open.len() <= MAX_DEPTH,
            "{} is over {MAX_DEPTH} folders deep, the limit; remove it",
            printable(prefix)
        );
        open.push(folder.into());
        for item in fs::read_dir(folder).with_context(unreadable)? {
            let item = item.with_context(unreadable)?;
            self.names_seen += 1;
            ensure!(
                self.names_seen <= MAX_NAMES,
                "with ./{} it has over {MAX_NAMES} files, the limit; remove some",
                printable(prefix)
            );
            let name = item.file_name().to_string_lossy().into_owned();
            if judge_model::files::is_hidden(name.as_ref()) && name != ".timelimit" {
                continue;
            }
            let place = format!("{prefix}{name}");
            match self.target(&item) {
                Some(path) if path.is_file() => drop(self.files.insert(place, path)),
                Some(path) if path.is_dir() && !open.contains(&path) => {
                    self.scan_folder(&format!("{place}/"), &path, open)?;
                }
                _ => self.strays.push(place),
            }
        }
        open.pop();
        Ok(())
    }

    fn target(&self, item: &fs::DirEntry) -> Option<PathBuf> {
        if !item.file_type().ok()?.is_symlink() {
            return Some(item.path());
        }
        let path = judge_model::files::real_path(&item.path()).ok()?;
        path.starts_with(&self.root).then_some(path)
    }

    pub fn file(&self, place: &str) -> Option<&Path> {
        self.files.get(place).map(PathBuf::as_path)
    }

    /// The places of the files in a folder, at any depth, in order.
    pub fn below(&self, folder: &str) -> impl Iterator<Item = &str> + use<'_> {
        // `0` is the character after `/`.
        let files = self.files.range(format!("{folder}/")..format!("{folder}0"));
        files.map(|(place, _)| place.as_str())
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        self.below(folder).next().is_some()
    }

    /// The places of the files and folders directly in a folder, in order.
    pub fn children(&self, folder: &str) -> Vec<&str> {
        let start = folder.len() + 1;
        let mut children = BTreeSet::new();
        for place in self.below(folder) {
            let end = place[start..].find('/').map(|length| start + length);
            children.insert(&place[..end.unwrap_or(place.len())]);
        }
        children.into_iter().collect()
    }

    /// The file at this place, or those below it.
    pub fn files_at<'a>(&'a self, place: &'a str) -> Vec<&'a str> {
        match self.file(place) {
            Some(_) => vec![place],
            None => self.below(place).collect(),
        }
    }

    /// A file of settings, if there is one.
    pub fn document(&self, place: &str) -> Result<Option<String>> {
        let text = (self.file(place)).map(|path| text::read_document(path, MAX_DOCUMENT));
        text.transpose().with_context(|| printable(place))
    }

    /// A file to look for words in, whatever its encoding; empty if it is missing or huge.
    pub fn skim(&self, place: &str) -> String {
        let is_small = |path: &&Path| path.metadata().is_ok_and(|m| m.len() <= MAX_DOCUMENT);
        let bytes = self.file(place).filter(is_small).map(fs::read);
        String::from_utf8_lossy(&bytes.and_then(Result::ok).unwrap_or_default()).into_owned()
    }
}

pub fn file_name(place: &str) -> &str {
    place.rsplit('/').next().unwrap_or(place)
}

/// A file's name without its extension.
pub fn stem(place: &str) -> &str {
    let name = file_name(place);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub fn extension(place: &str) -> &str {
    file_name(place).rsplit_once('.').map_or("", |(_, end)| end)
}
