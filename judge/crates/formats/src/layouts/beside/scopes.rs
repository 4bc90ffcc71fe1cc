//! The folders around a source in which its cases can be, and what its problem is called in each.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;
use judge_model::text::read_document;

use super::labels::are_siblings;
use super::listing::{Listing, Listings, stem_label};
use super::ownership::{Company, Owner};
use crate::layouts::sources::{Purpose, label, purpose};

pub struct Scope {
    pub folder: PathBuf,
    pub owner: Owner,
}

/// Nearest first: the source's folder, its crate, and for `a/main.cpp` the folder around `a`.
pub fn around(source: &Path, listings: &mut Listings) -> Result<Vec<Scope>> {
    let folders = up_to_crate(source.parent().unwrap_or(source));
    let neighbours = list(&folders, listings)?;
    let stem = stem_label(source);
    let home = &folders[folders.len() - 1];
    let home_name = label(&home.file_name().unwrap_or_default().to_string_lossy());
    let problem = match neighbours[0].problem_of(&stem) {
        Some(problem) => problem,
        // A lone `brute.rs` checks the one solution beside it.
        None if purpose(&stem) == Purpose::Nameless => {
            match Vec::from_iter(&neighbours[0].problems)[..] {
                [only] => only,
                _ => "",
            }
        }
        None => &stem,
    };
    let is_nameless = problem.is_empty() || problem == home_name;
    let mut names = vec![stem.clone(), problem.into()];
    let company = match other_problem(source, problem, is_nameless, &folders, &neighbours) {
        Some(other) => Company::SharedWith(other),
        None if is_nameless => Company::OwnFolder(home_name.clone()),
        None => Company::Alone,
    };
    let is_at_home = matches!(company, Company::OwnFolder(_));
    if is_at_home {
        names.push(home_name.clone());
        let is_ours = |it: &&String| purpose(it) == Purpose::Nameless;
        names.extend(neighbours[0].sources.iter().filter(is_ours).cloned());
    }
    let mut scopes = scopes_in(&folders, Owner::new(names, neighbours, company));

    if is_at_home && let Some(outside) = home.parent() {
        let folders = up_to_crate(outside);
        // What is around the problem's folder may be none of the user's business.
        if let Ok(neighbours) = list(&folders, listings) {
            let owner = Owner::new(vec![home_name], neighbours, Company::Outside);
            scopes.extend(scopes_in(&folders, owner));
        }
    }
    Ok(scopes)
}

fn scopes_in(folders: &[PathBuf], owner: Owner) -> Vec<Scope> {
    let scope = |folder: &PathBuf| Scope {
        folder: folder.clone(),
        owner: owner.clone(),
    };
    folders.iter().map(scope).collect()
}

/// The folder, and where it is `src` or `src/bin`, those above it up to the project's root.
fn up_to_crate(folder: &Path) -> Vec<PathBuf> {
    let steps = match folder {
        _ if folder.ends_with("src/bin") => 2,
        _ if folder.ends_with("src") => 1,
        _ => 0,
    };
    folder.ancestors().take(steps + 1).map(Into::into).collect()
}

/// The listings of the folders, and of a `src/bin` below them.
fn list(folders: &[PathBuf], listings: &mut Listings) -> Result<Vec<Rc<Listing>>> {
    let mut all = Vec::new();
    for folder in folders {
        all.push(listings.of(folder)?);
    }
    if folders[0].ends_with("src") && all[0].folders.contains_key("bin") {
        all.push(listings.of(&folders[0].join("bin"))?);
    }
    Ok(all)
}

/// The name of some other problem that lives in the same folders.
fn other_problem(
    source: &Path,
    problem: &str,
    is_nameless: bool,
    folders: &[PathBuf],
    neighbours: &[Rc<Listing>],
) -> Option<String> {
    let text = std::cell::LazyCell::new(|| read_document(source, 1 << 20).unwrap_or_default());
    let is_module = |name: &str| {
        let name = name.replace('-', "_");
        let uses = [format!("mod {name};"), format!("import {name}\n")];
        uses.iter().any(|it| text.contains(it)) || text.contains(&format!("from {name} import"))
    };
    let is_ours = |name: &str| name == problem || is_nameless && name.is_empty();
    let mut problems = neighbours.iter().flat_map(|listing| &listing.problems);
    if let Some(other) = problems.find(|name| !is_ours(name) && !is_module(name)) {
        let home = folders[0].file_name().unwrap_or_default().to_string_lossy();
        return Some(if other.is_empty() { &*home } else { other }.into());
    }
    let is_bin = folders[0].ends_with("src/bin");
    let is_problem = |name: &&String| match is_bin {
        true => !name.contains('.') && !name.starts_with("test") && *name != problem,
        false => !is_nameless && are_siblings(problem, name),
    };
    neighbours[0].folders.keys().find(is_problem).cloned()
}
