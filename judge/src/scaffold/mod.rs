//! Writes new workspaces and problems from the embedded templates. Of files that are there, it only
//! adds to judge.toml and Cargo.toml.

mod cargo;
mod entry;
mod names;
mod new_problem;
mod new_workspace;
mod package_entry;
mod package_files;
mod starters;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub use entry::NewSettings;
use judge_core::problem::Role;
use judge_model::files;
use judge_model::paths::show;
use judge_model::text::Text;
pub use names::find;
pub use new_problem::{extend, problem};
pub use new_workspace::workspace;
pub use starters::equip_file;

/// A problem to be made.
#[derive(Default)]
pub struct Outline {
    pub title: String,
    pub entry: NewSettings,
    pub tools: Vec<Role>,
    pub wants_description: bool,
    pub template: Option<PathBuf>,
}

/// Writes a file unless there is one. True if it did.
fn create(path: &Path, content: &str) -> Result<bool> {
    match files::create(path, &Text::Memory(content.into())) {
        Ok(()) => Ok(true),
        Err(error)
            if error.kind() == ErrorKind::AlreadyExists && path.symlink_metadata().is_ok() =>
        {
            Ok(false)
        }
        Err(error) => Err(error).with_context(|| format!("cannot write {}", show(path))),
    }
}

#[derive(Default)]
pub struct Made {
    pub name: String,
    pub files: Vec<PathBuf>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}
