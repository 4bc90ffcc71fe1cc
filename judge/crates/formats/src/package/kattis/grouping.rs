//! Puts the cases' arguments on groups, and makes one case of its copies in several groups.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xxhash_rust::xxh3::Xxh3;

use super::data::{Arguments, Folder, StoredCase};
use crate::package::model::{Case, Group, Input, Settings};
use crate::package::unsupported::printable;

fn are_alike(a: &Arguments, b: &Arguments) -> bool {
    a.checking == b.checking && a.for_validators == b.for_validators
}

/// Gives the problem the arguments that hold for all secret cases, or else those of their folder.
pub fn set_usual_arguments(data: &Folder, settings: &mut Settings) {
    let secret = data.child("secret").unwrap_or(data);
    let cases = secret.all_cases();
    let first = cases.first().map_or(&secret.arguments, |c| &c.arguments);
    let mut usual = secret.arguments.clone();
    if (cases.iter()).all(|case| case.arguments.checking == first.checking) {
        usual.checking = first.checking.clone();
    }
    settings.checking = (*usual.checking).clone();
    settings.validator_args = (*usual.for_validators).clone();
}

/// A scored group takes the arguments that all its cases share. Other cases that differ from the
/// problem get a group without points: their folder, or they alone.
pub fn carry_arguments(data: &Folder, settings: &Settings, groups: &mut Vec<Group>) {
    let cases = data.all_cases().into_iter();
    let mut waiting: HashMap<&str, &Arguments> =
        cases.map(|case| (&*case.name, &case.arguments)).collect();
    for group in groups.iter_mut() {
        take_if_shared(group, settings, &mut waiting);
    }
    let mut names: HashSet<String> = groups.iter().map(|group| group.name.clone()).collect();
    for mut group in candidates(data) {
        group.cases.retain(|name| waiting.contains_key(&**name));
        take_if_shared(&mut group, settings, &mut waiting);
        if group.checking.is_some() || group.validator_args.is_some() {
            while !names.insert(group.name.clone()) {
                group.name.push_str("-args");
            }
            groups.push(group);
        }
    }
}

/// For each folder, its cases without arguments of their own, and then each of the others.
fn candidates(folder: &Folder) -> Vec<Group> {
    let mut groups = vec![Group::new(&folder.name, Vec::new(), None)];
    for case in &folder.cases {
        match are_alike(&case.arguments, &folder.arguments) {
            true => groups[0].cases.push(case.name.clone()),
            false => groups.push(Group::new(&case.name, vec![case.name.clone()], None)),
        }
    }
    groups.extend(folder.folders.iter().flat_map(candidates));
    groups
}

fn take_if_shared(group: &mut Group, problem: &Settings, waiting: &mut HashMap<&str, &Arguments>) {
    let all = group.cases.iter().filter_map(|name| waiting.get(&**name));
    let all: Vec<&Arguments> = all.copied().collect();
    let is_shared = |first: &&&Arguments| all.iter().all(|other| are_alike(first, other));
    let Some(shared) = all.first().filter(is_shared) else {
        return;
    };
    let (checking, for_validators) = (&*shared.checking, &*shared.for_validators);
    group.checking = (*checking != problem.checking).then(|| checking.clone());
    group.validator_args =
        (*for_validators != problem.validator_args).then(|| for_validators.clone());
    for name in &group.cases {
        waiting.remove(&**name);
    }
}

/// The cases, less those that repeat one of another scored group; the groups then name that one.
pub fn without_copies(data: &Folder, groups: &mut [Group]) -> Result<Vec<Case>> {
    let mut group_of = HashMap::new();
    for (index, group) in groups.iter().enumerate().filter(|(_, g)| g.score.is_some()) {
        group_of.extend(group.cases.iter().map(|name| (name.clone(), index)));
    }
    let mut contents = Contents::default();
    // With each original, the last group that it was counted in: a sum counts a repeat twice.
    let mut originals: HashMap<_, (&StoredCase, usize)> = HashMap::new();
    let (mut cases, mut renamed) = (Vec::new(), HashMap::new());
    for case in data.all_cases() {
        if let Some(&group) = group_of.get(&case.name) {
            let key = (contents.of(case))
                .with_context(|| format!("cannot read the case {}", printable(&case.name)))?;
            let (original, last_group) = originals.entry(key).or_insert((case, group));
            if *last_group < group && original.arguments.checking == case.arguments.checking {
                *last_group = group;
                renamed.insert(&case.name, &original.name);
                continue;
            }
        }
        cases.push(Case {
            name: case.name.clone(),
            input: Input::File(case.input.clone()),
            answer: case.answer.clone(),
        });
    }
    for name in groups.iter_mut().flat_map(|group| &mut group.cases) {
        if let Some(&original) = renamed.get(name) {
            name.clone_from(original);
        }
    }
    Ok(cases)
}

/// Hashes of files; one that many links lead to is read once.
#[derive(Default)]
struct Contents(HashMap<PathBuf, u128>);

impl Contents {
    fn of(&mut self, case: &StoredCase) -> io::Result<(u128, Option<u128>)> {
        let answer = case.answer.as_ref().map(|path| self.hash(path));
        Ok((self.hash(&case.input)?, answer.transpose()?))
    }

    fn hash(&mut self, path: &Path) -> io::Result<u128> {
        if let Some(&known) = self.0.get(path) {
            return Ok(known);
        }
        let (mut file, mut hasher, mut block) = (File::open(path)?, Xxh3::new(), [0; 1 << 16]);
        while let length @ 1.. = file.read(&mut block)? {
            hasher.update(&block[..length]);
        }
        Ok(*self.0.entry(path.into()).or_insert(hasher.digest128()))
    }
}
