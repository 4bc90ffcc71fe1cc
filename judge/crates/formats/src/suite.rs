//! Suites: files that hold all the cases of a problem.

use std::path::Path;

use anyhow::Result;
use judge_model::files;

use crate::{CaseSet, cargo_compete, cph};

pub struct SuiteFormat {
    /// The tool that writes such files.
    pub name: &'static str,
    extensions: &'static [&'static str],
    /// Tells a suite from other files with the same extension.
    is_suite: fn(&Path) -> bool,
    read: fn(&Path) -> Result<CaseSet>,
}

static FORMATS: [SuiteFormat; 2] = [
    SuiteFormat {
        name: "cph",
        extensions: &["prob"],
        is_suite: |_| true,
        read: cph::read,
    },
    SuiteFormat {
        name: "cargo-compete",
        extensions: &["yml", "yaml"],
        is_suite: cargo_compete::is_suite,
        read: cargo_compete::read,
    },
];

impl SuiteFormat {
    pub fn extensions() -> impl Iterator<Item = &'static str> {
        FORMATS.iter().flat_map(|format| format.extensions).copied()
    }

    /// The format that the extension suggests. That is enough for a file that the user named.
    pub fn by_extension(path: &Path) -> Option<&'static SuiteFormat> {
        let extension = files::extension(path);
        let has_extension = |format: &&SuiteFormat| format.extensions.contains(&&*extension);
        FORMATS.iter().find(has_extension)
    }

    /// The format of a file that a search came across, if its content confirms the extension.
    pub fn by_content(path: &Path) -> Option<&'static SuiteFormat> {
        SuiteFormat::by_extension(path).filter(|format| (format.is_suite)(path))
    }

    /// Reads a suite. An error does not name the file.
    pub fn read(&self, path: &Path) -> Result<CaseSet> {
        let mut set = (self.read)(path)?;
        set.layouts.insert(self.name);
        Ok(set)
    }
}
