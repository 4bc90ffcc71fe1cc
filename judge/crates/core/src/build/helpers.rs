//! The modules that a Rust tool can include.

use std::path::{Path, PathBuf};

use anyhow::Result;
use judge_model::{files, os, paths};

use crate::cache;
use crate::cache::{Cache, Section};

/// Tells a tool where they are, while it is compiled.
pub const VARIABLE: &str = "JUDGE_HELPERS";

/// Each one's file name and text.
#[derive(Clone, Copy)]
pub struct Helpers(pub &'static [(&'static str, &'static str)]);

impl Helpers {
    pub(super) fn digest(self) -> u128 {
        cache::digest(&Vec::from_iter(
            self.0.iter().map(|(_, text)| text.as_bytes()),
        ))
    }

    /// Their folder, as the tool at `source` can name it.
    pub(super) fn folder_for(self, source: &Path, cache: &Cache) -> Result<PathBuf> {
        let folder = match cache.find(Section::Helpers, self.digest()) {
            Some(folder) => folder,
            None => {
                let staged = cache.stage()?;
                for (name, text) in self.0 {
                    std::fs::write(staged.path().join(name), text)?;
                }
                cache.commit(Section::Helpers, self.digest(), staged)?
            }
        };
        // rustc reads only text from a variable, and lists the files that it read a line each.
        if folder
            .to_str()
            .is_some_and(|text| !text.contains(['\n', '\r']))
        {
            return Ok(folder);
        }
        let home = files::real_path(source.parent().unwrap_or(source))?;
        Ok(paths::for_program(&home, &files::real_path(&folder)?))
    }

    pub(super) fn is_one(self, file: &Path, cache: &Cache) -> bool {
        let name = file.file_name().unwrap_or_default();
        let own = cache
            .find(Section::Helpers, self.digest())
            .map(|folder| folder.join(name));
        own.is_some_and(|own| os::is_same_file(&own, file))
    }
}
