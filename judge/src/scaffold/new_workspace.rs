//! Creates the files of an empty workspace.

use std::path::Path;

use anyhow::Result;
use judge_bundle::manifest;
use judge_core::cache;
use judge_model::{config, paths};

use super::cargo::{self, Holds};
use super::create;
use crate::workspace::layout::{PROBLEMS, TARGET, TESTDATA};

const CONFIG_TEMPLATE: &str = include_str!("../../templates/judge.toml");

#[derive(Default)]
pub struct NewWorkspace {
    /// The files that existed already, and were not changed.
    pub kept: Vec<&'static str>,
    pub notes: Vec<String>,
}

pub fn create_workspace(folder: &Path) -> Result<NewWorkspace> {
    let folder = &paths::normalised(folder);
    let mut new = NewWorkspace::default();
    let attributes = format!("# Test files are compared byte for byte.\n{TESTDATA}/** -text\n");
    let mut files = vec![
        (".gitignore", format!("/{TARGET}/\n")),
        (".gitattributes", attributes),
        (config::FILE_NAME, CONFIG_TEMPLATE.into()),
    ];
    if folder.join(manifest::FILE_NAME).exists() || !cargo::has_project_around(folder) {
        let members = format!("[workspace]\nmembers = [\"{PROBLEMS}/*\"]\nresolver = \"2\"\n");
        files.insert(0, (manifest::FILE_NAME, members));
    } else {
        let note = "Wrote no Cargo.toml, so that the Cargo projects here stay as they are.";
        new.notes.push(note.into());
    }
    // If cargo has made `target` already, then the new folder is the cache inside it.
    let cache = match folder.join(TARGET) {
        target if target.exists() => cache::usual_folder(&target),
        target => target,
    };
    for (path, holds) in [
        (folder.join(PROBLEMS), Holds::Crates),
        (folder.join(TESTDATA), Holds::NoCrate),
        (cache, Holds::NoCrate),
    ] {
        new.notes.extend(cargo::exclude_if_needed(&path, holds)?);
    }
    for name in [PROBLEMS, TESTDATA] {
        // Cargo refuses a `members` pattern that matches nothing.
        create(&folder.join(name).join(".gitkeep"), "")?;
    }
    for (name, content) in files {
        if !create(&folder.join(name), &content)? {
            new.kept.push(name);
        }
    }
    Ok(new)
}
