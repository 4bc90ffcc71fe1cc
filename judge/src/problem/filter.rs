//! Picks cases: by `--case`, and for a group.

use std::collections::HashSet;
use std::path::Path;

use super::cases::Case;
use crate::sys;

#[derive(Default)]
pub struct Filter {
    pub texts: Vec<String>,
}

impl Filter {
    /// Keeps the cases that any of the texts names. With no text, that is all of them.
    pub fn apply(&self, cases: &mut Vec<Case>) {
        if !self.texts.is_empty() {
            let mut keep = chosen(&self.texts, cases).into_iter();
            cases.retain(|_| keep.next() == Some(true));
        }
    }
}

/// For each case, whether one of the texts names it: as a name, a folder, a file, or else a glob.
pub fn chosen(texts: &[String], cases: &[Case]) -> Vec<bool> {
    let names: HashSet<&str> = cases.iter().map(|case| case.name.as_str()).collect();
    let (exact, others): (HashSet<&str>, _) = texts
        .iter()
        .map(String::as_str)
        .partition(|text| names.contains(text));
    let mut chosen: Vec<bool> = cases
        .iter()
        .map(|case| exact.contains(case.name.as_str()))
        .collect();
    for text in others.into_iter().filter(|text: &&str| !text.is_empty()) {
        // Text that is no glob, such as "a[1", can still be the name of a folder.
        let glob = glob::Pattern::new(text).ok();
        let file = Some(Path::new(text)).filter(|path| path.is_file());
        let is_its_file = |path: &Path| {
            path.ends_with(text) || file.is_some_and(|file| sys::is_same_file(file, path))
        };
        for (case, is_chosen) in cases.iter().zip(&mut chosen) {
            *is_chosen |= glob.as_ref().is_some_and(|glob| glob.matches(&case.name))
                || Path::new(&case.name).starts_with(text)
                || case.path().is_some_and(is_its_file);
        }
    }
    chosen
}
