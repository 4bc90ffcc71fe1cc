//! Lists the folders around a source that can hold its cases, and names its problem in each.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Result;
use judge_model::text::read_document;

use super::listing::{Listing, Listings};
use super::names::{are_siblings, normalized_name, normalized_stem};
use super::ownership::{Owner, Placement};
use super::sources::{Purpose, purpose};

/// Folders in which a problem goes by the same names.
pub struct Scope {
    pub folders: Vec<PathBuf>,
    pub owner: Owner,
}

/// The first scope is the source's folder and its crate. A problem with its own folder, such as
/// `a/main.cpp`, has a second: the folder that contains `a`.
pub fn around(source: &Path, listings: &mut Listings) -> Result<Vec<Scope>> {
    let folders = up_to_crate(source.parent().unwrap_or(source));
    let neighbours = list(&folders, listings)?;
    let stem = normalized_stem(source);
    let home = folders[folders.len() - 1].clone();
    let home_name = normalized_name(&home);
    let problem = match neighbours[0].problem_of(&stem) {
        Some(problem) => problem,
        // A `brute.rs` belongs to the solution beside it, if there is only one.
        None if purpose(&stem) == Purpose::Unnamed => {
            let problems = &neighbours[0].problems;
            let only = problems.first().filter(|_| problems.len() == 1);
            only.map_or("", String::as_str)
        }
        None => &stem,
    };
    let is_unnamed = problem.is_empty() || problem == home_name;
    let mut names = vec![stem.clone(), problem.into()];
    let placement = match other_problem(source, problem, is_unnamed, &folders[0], &neighbours) {
        Some(other) => Placement::SharedWith(other),
        None if is_unnamed => {
            names.push(home_name.clone());
            let is_ours = |source: &&String| purpose(source) == Purpose::Unnamed;
            names.extend(neighbours[0].sources.iter().filter(is_ours).cloned());
            Placement::OwnFolder(home_name.clone())
        }
        None => Placement::Alone,
    };
    let has_own_folder = matches!(placement, Placement::OwnFolder(_));
    let owner = Owner::new(names, neighbours, placement);
    let mut scopes = vec![Scope { folders, owner }];

    // The parent may not be the user's to read, so an error there is ignored.
    if has_own_folder
        && let Some(folders) = home.parent().map(up_to_crate)
        && let Ok(neighbours) = list(&folders, listings)
    {
        let owner = Owner::new(vec![home_name], neighbours, Placement::Parent);
        scopes.push(Scope { folders, owner });
    }
    Ok(scopes)
}

/// The folder and, if it is `src` or `src/bin`, those above it up to the crate's root.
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
    let all = folders.iter().map(|folder| listings.of(folder));
    let mut all = all.collect::<Result<Vec<_>>>()?;
    if folders[0].ends_with("src") && all[0].folders.contains_key("bin") {
        all.push(listings.of(&folders[0].join("bin"))?);
    }
    Ok(all)
}

/// The name of another problem that has a source or a folder beside this one. A source that this
/// one imports is a module, and no problem.
fn other_problem(
    source: &Path,
    problem: &str,
    is_unnamed: bool,
    folder: &Path,
    neighbours: &[Rc<Listing>],
) -> Option<String> {
    let text = LazyCell::new(|| read_document(source, 1 << 20).unwrap_or_default());
    let is_module = |name: &str| {
        let name = name.replace('-', "_");
        text.contains(&format!("mod {name};"))
            || text.contains(&format!("import {name}\n"))
            || text.contains(&format!("from {name} import"))
    };
    let is_ours = |name: &str| name == problem || is_unnamed && name.is_empty();
    let mut problems = neighbours.iter().flat_map(|listing| &listing.problems);
    if let Some(other) = problems.find(|name| !is_ours(name) && !is_module(name)) {
        let home = folder.file_name().unwrap_or_default().to_string_lossy();
        return Some(if other.is_empty() { &*home } else { other }.into());
    }
    let is_bin = folder.ends_with("src/bin");
    let is_problem = |name: &&String| match is_bin {
        true => !name.contains('.') && !name.starts_with("test") && *name != problem,
        false => !is_unnamed && are_siblings(problem, name),
    };
    neighbours[0].folders.keys().find(is_problem).cloned()
}
