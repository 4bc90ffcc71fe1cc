//! Where things usually lie in a workspace. No other module knows these names.

use std::path::{Path, PathBuf};

use super::Overrides;
use crate::config::{Config, Table};
use crate::manifest;
use crate::problem::{Delivered, Problem};

pub const PROBLEMS: &str = "problems";
pub const TESTDATA: &str = "testdata";
/// The cache's parent, which it shares with cargo.
pub const TARGET: &str = "target";
/// These are inside a problem's folder.
pub const SOURCE: &str = "src/main.rs";
pub const TOOLS: &str = "tools";
pub(super) const NOT_ADDED: &str = "not-added";

pub fn problem_folder(root: &Path, name: &str) -> PathBuf {
    root.join(PROBLEMS).join(name)
}

pub fn problem(root: &Path, config: &Config, name: &str, overrides: &Overrides) -> Problem {
    let folder = problem_folder(root, name);
    let bound = |path: &str| manifest::normalised(&root.join(path));
    let source = config.source_of(name).map(bound);
    let own_cases = root.join(TESTDATA).join(name);
    let (delivered, case_folder) =
        match overrides.cases.clone().or(config.cases_of(name).map(bound)) {
            Some(path) => {
                let (delivered, folder) = given_cases(&path, own_cases);
                (Some(delivered), folder)
            }
            None => (None, own_cases),
        };
    let stated = delivered
        .as_ref()
        .map_or_else(Table::default, Delivered::settings);
    let beside = source
        .as_deref()
        .filter(|_| !folder.is_dir())
        .map(tools_beside);
    let word = if name.starts_with('-') {
        folder.to_string_lossy().into()
    } else {
        name.into()
    };
    Problem {
        name: name.into(),
        arguments: [word]
            .into_iter()
            .chain(overrides.arguments.iter().cloned())
            .collect(),
        manifest_path: source
            .as_deref()
            .map_or(Some(folder.join(manifest::FILE_NAME)), manifest_above),
        has_own_crate: source.is_none(),
        source: source.unwrap_or_else(|| folder.join(SOURCE)),
        case_folder,
        delivered,
        aside_folder: beside.as_ref().unwrap_or(&folder).join(NOT_ADDED),
        tool_folder: beside.unwrap_or_else(|| folder.join(TOOLS)),
        settings: config.layered(Some(name), &overrides.table, &stated),
    }
}

/// The cases at a path that the user gives, and the folder for new ones: that path, or where it is a
/// file, the `usual` one.
pub(super) fn given_cases(path: &Path, usual: PathBuf) -> (Delivered, PathBuf) {
    (
        Delivered::at(path),
        if path.is_file() { usual } else { path.into() },
    )
}

/// For a source that has no folder to itself.
pub(super) fn tools_beside(source: &Path) -> PathBuf {
    source.with_extension(TOOLS)
}

pub(super) fn manifest_above(source: &Path) -> Option<PathBuf> {
    let mut manifests = source
        .ancestors()
        .skip(1)
        .map(|folder| folder.join(manifest::FILE_NAME));
    manifests.find(|path| path.is_file())
}

/// The name of the problem whose source or test folder would hold `path`.
pub(super) fn owner_of<'a>(root: &Path, path: &'a Path) -> Option<&'a str> {
    let mut parts = path.strip_prefix(root).ok()?.iter();
    let (half, name) = (parts.next()?, parts.next()?);
    name.to_str()
        .filter(|_| half == PROBLEMS || half == TESTDATA)
}
