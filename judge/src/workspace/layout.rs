//! Where things usually lie in a workspace. No other module knows these names.

use std::path::{Path, PathBuf};

use crate::config::Config;
use crate::problem::Problem;

pub const PROBLEMS: &str = "problems";
pub const TESTDATA: &str = "testdata";
/// The cache's parent, which it shares with cargo.
pub const TARGET: &str = "target";
/// These are inside a problem's folder.
pub const SOURCE: &str = "src/main.rs";
const TOOLS: &str = "tools";
const NOT_ADDED: &str = "not-added";

pub fn problem_folder(root: &Path, name: &str) -> PathBuf {
    root.join(PROBLEMS).join(name)
}

pub fn problem(root: &Path, config: &Config, name: &str) -> Problem {
    let folder = problem_folder(root, name);
    Problem {
        name: name.into(),
        arguments: vec![if name.starts_with('-') {
            folder.to_string_lossy().into()
        } else {
            name.into()
        }],
        source: folder.join(SOURCE),
        manifest_path: Some(folder.join("Cargo.toml")),
        case_folder: root.join(TESTDATA).join(name),
        tool_folder: folder.join(TOOLS),
        aside_folder: folder.join(NOT_ADDED),
        settings: config.settings(name),
    }
}

/// The name of the problem whose source or test folder would hold `path`.
pub fn owner_of<'a>(root: &Path, path: &'a Path) -> Option<&'a str> {
    let mut parts = path.strip_prefix(root).ok()?.iter();
    let (half, name) = (parts.next()?, parts.next()?);
    name.to_str()
        .filter(|_| half == PROBLEMS || half == TESTDATA)
}
