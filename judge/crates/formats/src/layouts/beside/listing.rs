//! One folder's entries, read once and sorted for look-ups by a problem's name.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use anyhow::{Result, ensure};
use judge_model::files;

use super::labels::is_collection;
use crate::layouts::markers::{Side, Weight, marker};
use crate::layouts::sources::{Purpose, label};
use crate::layouts::walk::MAX_FILES;
use crate::layouts::{cph, documents, patterns, sources};

/// Its maps have labels for keys, and paths from the folder for values.
#[derive(Default)]
pub struct Listing {
    /// The labels of the sources' stems.
    pub sources: BTreeSet<String>,
    pub folders: BTreeMap<String, Vec<PathBuf>>,
    /// The folders with names such as `test`.
    pub collections: Vec<PathBuf>,
    /// By case. The files in `in/` and `out/` are here too.
    pub halves: BTreeMap<String, Vec<HalfFile>>,
    /// Files that may hold cases, by stem.
    pub documents: BTreeMap<String, Vec<PathBuf>>,
    /// cph's files, by the stem of their source.
    pub probs: BTreeMap<String, Vec<PathBuf>>,
    /// Other helpers' files that we cannot read, by the stem of their source.
    pub unreadable: BTreeMap<String, Vec<PathBuf>>,
    /// The subfolders whose files are listed here.
    pub merged: Vec<PathBuf>,
    /// The problems that the sources solve; the folder's own is the empty label.
    pub problems: BTreeSet<String>,
}

pub struct HalfFile {
    pub path: PathBuf,
    pub half: Side,
    pub weight: Weight,
}

/// The folders that were listed so far.
#[derive(Default)]
pub struct Listings {
    /// Sources have these extensions, besides the usual ones.
    pub extensions: Vec<String>,
    by_folder: HashMap<PathBuf, Rc<Listing>>,
}

impl Listings {
    pub fn of(&mut self, folder: &Path) -> Result<Rc<Listing>> {
        if let Some(listing) = self.by_folder.get(folder) {
            return Ok(listing.clone());
        }
        let mut listing = Listing::default();
        for (name, is_folder) in entries(folder)? {
            if is_folder {
                listing.add_folder(folder, name)?;
            } else {
                listing.add_file(name, &self.extensions);
            }
        }
        let own = label(&folder.file_name().unwrap_or_default().to_string_lossy());
        let problems = listing
            .sources
            .iter()
            .filter_map(|it| listing.problem_of(it));
        let problems = problems.map(|it| if it == own { "" } else { it }.to_string());
        listing.problems = problems.collect();
        let listing = Rc::new(listing);
        self.by_folder.insert(folder.into(), listing.clone());
        Ok(listing)
    }
}

/// The names in a folder, and whether each is a folder.
fn entries(folder: &Path) -> Result<Vec<(PathBuf, bool)>> {
    let mut entries = Vec::new();
    let listed = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(entries),
        listed => listed?,
    };
    for entry in listed {
        let entry = entry?;
        let kind = entry.file_type()?;
        let is_folder = kind.is_dir() || kind.is_symlink() && entry.path().is_dir();
        entries.push((PathBuf::from(entry.file_name()), is_folder));
        ensure!(
            entries.len() <= MAX_FILES,
            "it holds over {MAX_FILES} files, the limit; name the cases with `--cases`"
        );
    }
    entries.sort_unstable_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
    Ok(entries)
}

pub fn stem_label(path: &Path) -> String {
    label(&path.file_stem().unwrap_or_default().to_string_lossy())
}

impl Listing {
    /// The label of the problem that a source here solves; none for a tool.
    pub fn problem_of<'a>(&self, source: &'a str) -> Option<&'a str> {
        match sources::purpose(source) {
            Purpose::Tool => None,
            Purpose::Nameless if sources::is_attempt(source) => None,
            Purpose::Nameless => Some(""),
            Purpose::ToolOf(name) if self.sources.contains(name) => None,
            Purpose::AttemptAt(name) if self.sources.contains(name) => self.problem_of(name),
            _ => Some(source),
        }
    }

    fn add_folder(&mut self, parent: &Path, name: PathBuf) -> Result<()> {
        let text = name.to_string_lossy();
        let holds_halves = marker(&text).is_some_and(|it| it.weight > Weight::Faint);
        if holds_halves || text == ".cph" {
            for (file, is_folder) in entries(&parent.join(&name))? {
                match is_folder {
                    true => {}
                    false if holds_halves => self.add_half(name.join(file)),
                    false => self.add_prob(name.join(file)),
                }
            }
            self.merged.push(name);
        } else if !files::is_hidden(name.as_os_str()) {
            let label = label(&text);
            if is_collection(&label) {
                self.collections.push(name.clone());
            }
            self.folders.entry(label).or_default().push(name);
        }
        Ok(())
    }

    fn add_file(&mut self, name: PathBuf, extensions: &[String]) {
        let extension = files::extension(&name);
        if files::is_hidden(name.as_os_str()) {
            self.add_prob(name);
        } else if sources::is_source_extension(&extension) || extensions.contains(&extension) {
            self.sources.insert(stem_label(&name));
        } else if documents::format_by_name(&name).is_some() {
            (self.documents.entry(stem_label(&name)).or_default()).push(name);
        } else if extension == "testcases" || extension.ends_with("tests") {
            (self.unreadable.entry(stem_label(&name)).or_default()).push(name);
        } else {
            self.add_half(name);
        }
    }

    fn add_prob(&mut self, path: PathBuf) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if let Some(source) = cph::source_name(&name) {
            let stem = stem_label(Path::new(source));
            self.probs.entry(stem).or_default().push(path);
        }
    }

    fn add_half(&mut self, path: PathBuf) {
        let (folder, name) = patterns::split(&path);
        if name.starts_with('.') {
            return;
        }
        if let Some(role) = patterns::likeliest(&folder, &name) {
            let case = role.case.strip_prefix(&folder).unwrap_or(&role.case);
            let case = case.strip_suffix(".txt").unwrap_or(case);
            let (half, weight) = (role.half, role.weight);
            let file = HalfFile { path, half, weight };
            self.halves.entry(label(case)).or_default().push(file);
        }
    }
}
