//! Collects a source's cases, place by place.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::layouts::delivery::{Delivery, NOT_A_CASE};
use crate::layouts::pairing::Outputs;
use crate::layouts::{documents, pairing};

/// What was found for a loose source. Paths are absolute.
#[derive(Default)]
pub struct Nearby {
    /// Its `left` has only what looks like a case of this source.
    pub delivery: Delivery,
    /// Where the cases are, each fit to print: `test/`, `a1.in with 2 more`, `cph`.
    pub places: Vec<String>,
    /// A change to one of these files can change the cases.
    pub files: BTreeSet<PathBuf>,
    /// So can a new entry directly in one of these folders.
    pub folders: BTreeSet<PathBuf>,
    /// `NAME.in` and `NAME.out` in this folder are found as the case `NAME`. It may not exist yet.
    pub save_in: PathBuf,
    /// Messages give paths from here.
    pub(super) current: PathBuf,
}

impl Nearby {
    /// Such as "test/ and cph"; empty where there are no cases.
    pub fn origin(&self) -> String {
        match &self.places[..] {
            [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
            places => places.concat(),
        }
    }

    fn relative<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.current).unwrap_or(path)
    }

    pub(super) fn show(&self, path: &Path) -> String {
        match path == self.current {
            true => ".".into(),
            false => judge_model::paths::show(path),
        }
    }

    pub(super) fn leave(&mut self, path: &Path, why: &str) {
        self.delivery.leave(self.relative(path), why);
    }

    /// Pairs `paths`, which start from `root`. With `is_whole`, they stand for that folder.
    pub(super) fn take_files(&mut self, root: &Path, paths: &[PathBuf], is_whole: bool) {
        let mut paired = pairing::pair(root, paths, Outputs::GiveWay);
        paired.sort();
        for (path, why) in std::mem::take(&mut paired.left) {
            if why != NOT_A_CASE {
                self.leave(&root.join(&path), &why);
                self.files.insert(root.join(path));
            }
        }
        let first = paired.offers.first().and_then(|it| it.input.file());
        let place = match (first, paired.offers.len()) {
            (Some(first), 1) if !is_whole => self.show(first),
            (Some(first), count) if !is_whole => {
                format!("{} with {} more", self.show(first), count - 1)
            }
            _ => format!("{}/", self.show(root)),
        };
        self.take(paired, place);
    }

    /// Takes a file that holds cases, unless it was taken already.
    pub(super) fn take_document(&mut self, path: &Path) -> Result<()> {
        if self.files.contains(path) {
            return Ok(());
        }
        let Some(format) = documents::format_of(path) else {
            return Ok(());
        };
        let shown = self.show(path);
        let held = (format.read(path)).with_context(|| format!("cannot read {shown}"))?;
        self.files.insert(path.into());
        // A hidden file's name, with its hash, would say less than its tool's.
        let is_hidden = path.file_name().is_some_and(judge_model::files::is_hidden);
        self.take(
            held,
            if is_hidden {
                format.label.into()
            } else {
                shown
            },
        );
        Ok(())
    }

    fn take(&mut self, delivery: Delivery, place: String) {
        let before = self.delivery.offers.len();
        self.delivery.absorb(delivery);
        let taken = &self.delivery.offers[before..];
        for file in taken.iter().flat_map(|offer| offer.files()) {
            self.folders.extend(file.parent().map(Into::into));
            self.files.insert(file.into());
        }
        if !taken.is_empty() {
            self.places.push(place);
        }
    }
}
