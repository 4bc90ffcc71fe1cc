//! Moves the cases' arguments onto groups, and merges the copies of a case in several groups.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use anyhow::{Context, Result};
use judge_model::case::Case;
use judge_model::config::Group;
use judge_model::text::Text;

use super::arguments::Arguments;
use super::data::Folder;
use crate::package::printable;

/// The arguments for the problem as a whole. They are those of data/secret, unless all its cases
/// agree on another check of the output.
pub fn usual_arguments(data: &Folder) -> Arguments {
    let secret = data.child("secret").unwrap_or(data);
    let mut usual = secret.arguments.clone();
    let mut checks = secret.all_cases().map(|(_, arguments)| &arguments.output);
    if let Some(first) = checks.next()
        && checks.all(|check| check == first)
    {
        usual.output = first.clone();
    }
    usual
}

/// Gives each scored group the arguments that all its cases share. Any other case whose arguments
/// are not the `usual` ones gets a group without points, for its folder or for itself alone.
pub fn assign_arguments(data: &Folder, usual: &Arguments, groups: &mut Vec<Group>) {
    let cases = data.all_cases();
    let mut pending = HashMap::from_iter(cases.map(|(case, arguments)| (&*case.name, arguments)));
    for group in groups.iter_mut() {
        if let Some(shared) = take_shared(group, &mut pending) {
            shared.write_to_group(group, usual);
        }
    }
    let mut names: HashSet<String> = groups.iter().map(|group| group.name.clone()).collect();
    for (name, mut cases) in data.all_folders().into_iter().flat_map(possible_groups) {
        cases.retain(|case| pending.contains_key(&**case));
        let mut group = Group::new(name, cases);
        if let Some(shared) = take_shared(&group, &mut pending).filter(|it| *it != usual) {
            shared.write_to_group(&mut group, usual);
            while !names.insert(group.name.clone()) {
                group.name.push_str("-args");
            }
            groups.push(group);
        }
    }
}

/// The names and cases of the groups that a folder may need: one for the cases that have the
/// folder's arguments, and one for each of the others.
fn possible_groups(folder: &Folder) -> Vec<(&str, Vec<String>)> {
    let mut groups = vec![(&*folder.name, Vec::new())];
    for (case, arguments) in &folder.cases {
        match *arguments == folder.arguments {
            true => groups[0].1.push(case.name.clone()),
            false => groups.push((&case.name, vec![case.name.clone()])),
        }
    }
    groups
}

/// If the group's pending cases all have the same arguments, removes them and returns those.
fn take_shared<'a>(
    group: &Group,
    pending: &mut HashMap<&str, &'a Arguments>,
) -> Option<&'a Arguments> {
    let mut all = group.patterns().iter().filter_map(|it| pending.get(&**it));
    let shared = *all
        .next()
        .filter(|first| all.all(|other| other == *first))?;
    for name in group.patterns() {
        pending.remove(&**name);
    }
    Some(shared)
}

/// Returns the cases, without those that repeat a case of an earlier scored group. The groups then
/// name the original in place of each copy.
pub fn deduplicate(data: &Folder, groups: &mut [Group]) -> Result<Vec<Case>> {
    let mut group_of = HashMap::new();
    for (index, group) in groups.iter().enumerate() {
        if group.points.is_some() {
            group_of.extend(group.patterns().iter().map(|name| (name, index)));
        }
    }
    // Each original comes with the last group that it is in. A second copy within one group stays,
    // since a sum counts it twice.
    let (mut originals, mut digests) = (HashMap::new(), HashMap::new());
    let (mut cases, mut renamed) = (Vec::new(), HashMap::new());
    for (case, arguments) in data.all_cases() {
        if let Some(&group) = group_of.get(&case.name) {
            let key = digests_of(case, &mut digests)
                .with_context(|| format!("cannot read the case {}", printable(&case.name)))?;
            let first_seen = (&case.name, &arguments.output, group);
            let (original, check, last_group) = originals.entry(key).or_insert(first_seen);
            if *last_group < group && **check == arguments.output {
                *last_group = group;
                renamed.insert(&case.name, *original);
                continue;
            }
        }
        cases.push(case.clone());
    }
    for name in groups.iter_mut().flat_map(|it| &mut it.cases).flatten() {
        if let Some(original) = renamed.get(name) {
            name.clone_from(original);
        }
    }
    Ok(cases)
}

/// Hashes a case's files. With `known`, a file that many links point to is read only once.
fn digests_of<'a>(case: &'a Case, known: &mut HashMap<&'a Path, u128>) -> Result<Vec<u128>> {
    let digest = |path| {
        if !known.contains_key(path) {
            known.insert(path, Text::open(path)?.digest()?);
        }
        Ok(known[path])
    };
    case.files().map(digest).collect()
}
