//! Picks cases: by `--case`, and for a group.

use std::collections::HashSet;
use std::path::Path;

use judge_model::case::Case;
use judge_model::os;

#[derive(Default)]
pub struct Filter {
    pub texts: Vec<String>,
}

impl Filter {
    /// Keeps the cases that any of the texts names. With no text, that is all of them.
    pub fn apply(&self, cases: &mut Vec<Case>) {
        if !self.texts.is_empty() {
            let mut keep = choose(&self.texts, cases).chosen.into_iter();
            cases.retain(|_| keep.next() == Some(true));
        }
    }
}

pub struct Choice<'a> {
    /// For each case, whether one of the texts names it.
    pub chosen: Vec<bool>,
    /// The first text that names none.
    pub unmatched: Option<&'a str>,
}

/// A text names a case as its name, its folder, its file, or else as a glob.
pub fn choose<'a>(texts: &'a [String], cases: &[Case]) -> Choice<'a> {
    let names: HashSet<&str> = cases.iter().map(|case| case.name.as_str()).collect();
    let given: HashSet<&str> = texts.iter().map(String::as_str).collect();
    let mut chosen: Vec<bool> = cases
        .iter()
        .map(|case| given.contains(case.name.as_str()))
        .collect();
    let mut unmatched = None;
    for text in texts.iter().filter(|text| !names.contains(text.as_str())) {
        // Text that is no glob, such as "a[1", can still be the name of a folder.
        let glob = glob::Pattern::new(text).ok();
        let file = Some(Path::new(text)).filter(|path| path.is_file());
        let is_its_file = |path: &Path| {
            path.ends_with(text) || file.is_some_and(|file| os::is_same_file(file, path))
        };
        let is_named = |case: &Case| {
            glob.as_ref().is_some_and(|glob| glob.matches(&case.name))
                || Path::new(&case.name).starts_with(text)
                || case.path().is_some_and(is_its_file)
        };
        let mut names_any = false;
        for (case, is_chosen) in cases.iter().zip(&mut chosen) {
            if !text.is_empty() && is_named(case) {
                (*is_chosen, names_any) = (true, true);
            }
        }
        unmatched = unmatched.or((!names_any).then_some(text.as_str()));
    }
    Choice { chosen, unmatched }
}
