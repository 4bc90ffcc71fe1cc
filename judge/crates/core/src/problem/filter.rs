//! Selects cases by pattern, for `--case` and for groups.

use std::collections::HashSet;
use std::path::Path;

use judge_model::case::Case;
use judge_model::os;

#[derive(Default)]
pub struct Filter {
    /// The patterns. If there are none, every case is kept.
    pub patterns: Vec<String>,
}

impl Filter {
    /// Keeps the cases that match any pattern.
    pub fn apply(&self, cases: &mut Vec<Case>) {
        if !self.patterns.is_empty() {
            let mut keep = select(&self.patterns, cases).is_selected.into_iter();
            cases.retain(|_| keep.next() == Some(true));
        }
    }
}

pub struct Selection<'a> {
    /// For each case, whether any pattern matches it.
    pub is_selected: Vec<bool>,
    /// The first pattern that matches no case.
    pub unmatched: Option<&'a str>,
}

/// A pattern that is a case's name matches only that case. Any other is tried as a glob, as a folder
/// of cases, and as the path of an input.
pub fn select<'a>(patterns: &'a [String], cases: &[Case]) -> Selection<'a> {
    let names: HashSet<&String> = cases.iter().map(|case| &case.name).collect();
    let given: HashSet<&String> = patterns.iter().collect();
    let mut is_selected = Vec::from_iter(cases.iter().map(|case| given.contains(&case.name)));
    let mut unmatched = None;
    for pattern in patterns.iter().filter(|pattern| !names.contains(pattern)) {
        // A pattern that is not a valid glob, such as "a[1", can still be the name of a folder.
        let glob = glob::Pattern::new(pattern).ok();
        let file = Some(Path::new(pattern)).filter(|path| path.is_file());
        let is_that_file = |path: &Path| {
            path.ends_with(pattern) || file.is_some_and(|file| os::is_same_file(file, path))
        };
        let matches = |case: &Case| {
            glob.as_ref().is_some_and(|glob| glob.matches(&case.name))
                || Path::new(&case.name).starts_with(pattern)
                || case.path().is_some_and(is_that_file)
        };
        let mut matches_any = false;
        for (case, is_selected) in cases.iter().zip(&mut is_selected) {
            if !pattern.is_empty() && matches(case) {
                (*is_selected, matches_any) = (true, true);
            }
        }
        unmatched = unmatched.or((!matches_any).then_some(pattern.as_str()));
    }
    Selection {
        is_selected,
        unmatched,
    }
}
