//! The files of an empty workspace.

use std::path::Path;

use anyhow::Result;
use judge_bundle::manifest;
use judge_core::cache;
use judge_model::config;

use super::cargo::Holds;
use super::{cargo, create};
use crate::workspace::layout::{PROBLEMS, TARGET, TESTDATA};

#[derive(Default)]
pub struct NewWorkspace {
    /// The files that were there already.
    pub kept: Vec<&'static str>,
    pub notes: Vec<String>,
}

pub fn workspace(folder: &Path) -> Result<NewWorkspace> {
    let folder = &judge_model::paths::normalised(folder);
    let mut made = NewWorkspace::default();
    let mut files = vec![
        (".gitignore", format!("/{TARGET}/\n")),
        (
            ".gitattributes",
            format!("# Test files are compared byte for byte.\n{TESTDATA}/** -text\n"),
        ),
        (
            config::FILE_NAME,
            include_str!("../../templates/judge.toml").into(),
        ),
    ];
    if folder.join(manifest::FILE_NAME).exists() || !cargo::has_project_around(folder) {
        let members = format!("[workspace]\nmembers = [\"{PROBLEMS}/*\"]\nresolver = \"2\"\n");
        files.insert(0, (manifest::FILE_NAME, members));
    } else {
        made.notes
            .push("Wrote no Cargo.toml, so that the Cargo projects here stay as they are.".into());
    }
    // Cargo may have made `target` already, but not the cache inside it.
    let cache = if folder.join(TARGET).exists() {
        cache::usual_folder(&folder.join(TARGET))
    } else {
        folder.join(TARGET)
    };
    for (path, holds) in [
        (folder.join(PROBLEMS), Holds::Crates),
        (folder.join(TESTDATA), Holds::NoCrate),
        (cache, Holds::NoCrate),
    ] {
        made.notes.extend(cargo::make_room_for(&path, holds)?);
    }
    for name in [PROBLEMS, TESTDATA] {
        // Cargo refuses a `members` pattern that matches nothing.
        create(&folder.join(name).join(".gitkeep"), "")?;
    }
    for (name, content) in files {
        if !create(&folder.join(name), &content)? {
            made.kept.push(name);
        }
    }
    Ok(made)
}
