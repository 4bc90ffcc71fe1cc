//! Shortens the lists of cases in a package's groups, so that judge.toml stays readable.

use std::collections::{HashMap, HashSet};

use judge_model::case::Case;
use judge_model::config::Group;

/// Where a group lists all the cases of a folder, names the folder instead.
pub fn shorten(groups: &mut [Group], cases: &[Case]) {
    let mut totals = count_by_folder(cases.iter().map(|case| &case.name));
    // A pattern that is a case's name selects only that case, even if a folder has the same name.
    for case in cases {
        totals.remove(case.name.as_str());
    }
    for group in groups {
        let counts = count_by_folder(group.patterns().iter());
        let is_whole = |folder: &&str| counts.get(folder) == totals.get(folder);
        let mut seen = HashSet::new();
        let names = group.patterns().iter();
        let patterns: Vec<String> = names
            .map(|case| folders_above(case).find(is_whole).unwrap_or(case))
            .filter(|pattern| seen.insert(*pattern))
            .map(String::from)
            .collect();
        group.cases = (patterns != [group.name.as_str()]).then_some(patterns);
    }
}

/// The folders above a case, the outermost first.
fn folders_above(case: &str) -> impl Iterator<Item = &str> {
    case.match_indices('/').map(|(index, _)| &case[..index])
}

fn count_by_folder<'a>(cases: impl Iterator<Item = &'a String>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    for folder in cases.flat_map(|case| folders_above(case)) {
        *counts.entry(folder).or_default() += 1;
    }
    counts
}
