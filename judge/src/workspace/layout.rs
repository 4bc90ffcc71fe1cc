//! Where things usually lie in a workspace. No other module knows these names.

use std::path::{Path, PathBuf};

use judge_bundle::manifest;
use judge_core::problem::{CargoToml, Delivered, Problem};
use judge_formats::layouts::Finder;
use judge_model::config::{Config, Layer};
use judge_model::os;

use super::Overrides;

pub const PROBLEMS: &str = "problems";
pub const TESTDATA: &str = "testdata";
/// The cache's parent, which it shares with cargo.
pub const TARGET: &str = "target";
/// These are inside a problem's folder.
pub const SOURCE: &str = "src/main.rs";
pub const TOOLS: &str = "tools";
pub(super) const NOT_ADDED: &str = "not-added";

/// For more problems than these at once, not every case that might be theirs is named.
const MOST_EXPLAINED: usize = 50;

pub fn problem_folder(root: &Path, name: &str) -> PathBuf {
    root.join(PROBLEMS).join(name)
}

pub fn problem(root: &Path, config: &Config, name: &str, overrides: &Overrides) -> Problem {
    assemble(root, config, name, overrides, &mut Finder::default())
}

/// Like [`problem`], but no folder is read twice.
pub fn problems(
    root: &Path,
    config: &Config,
    names: &[&String],
    overrides: &Overrides,
) -> Vec<Problem> {
    let mut finder = Finder::default();
    finder.is_terse = names.len() > MOST_EXPLAINED;
    let problem = |name: &&String| assemble(root, config, name, overrides, &mut finder);
    names.iter().map(problem).collect()
}

fn assemble(
    root: &Path,
    config: &Config,
    name: &str,
    overrides: &Overrides,
    finder: &mut Finder,
) -> Problem {
    let folder = problem_folder(root, name);
    let bound = |path: &str| judge_model::paths::normalised(&root.join(path));
    let source = config.source_of(name).map(bound);
    let own_cases = root.join(TESTDATA).join(name);
    let given = overrides.cases.clone().or(config.cases_of(name).map(bound));
    let elsewhere = match (given, &source) {
        (Some(path), _) => Some(given_cases(&path, own_cases.clone())),
        (None, Some(source)) if source.is_file() && own_cases.symlink_metadata().is_err() => {
            Some(Delivered::beside(source, finder))
        }
        (None, _) => None,
    };
    let (delivered, case_folder) = elsewhere.unzip();
    let case_folder = case_folder.unwrap_or(own_cases);
    let stated = delivered
        .as_ref()
        .map_or_else(Layer::default, Delivered::settings);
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
        cargo_toml: CargoToml::at(match &source {
            Some(source) => manifest::nearest(source),
            None => Some(folder.join(manifest::FILE_NAME)),
        }),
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

/// The name of the problem whose source or test folder would hold `path`. Where the disk ignores
/// case, the path can be spelled unlike the folders, and the name is then the one among `names`.
pub(super) fn owner_of<'a>(root: &Path, path: &'a Path, names: &'a [String]) -> Option<&'a str> {
    let mut parts = path.strip_prefix(root).ok()?.iter();
    let (typed_half, typed) = (parts.next()?, parts.next()?.to_str()?);
    let half = [PROBLEMS, TESTDATA]
        .into_iter()
        .find(|half| typed_half.eq_ignore_ascii_case(half))?;
    let is_meant = |name: &&str| {
        name.to_lowercase() == typed.to_lowercase()
            && os::is_same_file(
                &root.join(half).join(name),
                &root.join(typed_half).join(typed),
            )
    };
    (names.iter().map(String::as_str).find(is_meant)).or((typed_half == half).then_some(typed))
}
