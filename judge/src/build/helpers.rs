//! The modules that a Rust tool can include.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cache::{self, Cache, Shelf};
use crate::{files, paths};

/// Tells a tool where they are, while it is compiled.
pub const VARIABLE: &str = "JUDGE_HELPERS";

const HELPERS: [(&str, &str); 2] = [
    ("choices.rs", include_str!("../../helpers/choices.rs")),
    ("tokens.rs", include_str!("../../helpers/tokens.rs")),
];

pub fn digest() -> u128 {
    cache::digest(&HELPERS.map(|(_, text)| text.as_bytes()))
}

/// Their folder, as the tool at `source` can name it.
pub fn folder_for(source: &Path, cache: &Cache) -> Result<PathBuf> {
    let folder = match cache.find(Shelf::Helpers, digest()) {
        Some(folder) => folder,
        None => {
            let staged = cache.stage()?;
            for (name, text) in HELPERS {
                std::fs::write(staged.path().join(name), text)?;
            }
            cache.commit(Shelf::Helpers, digest(), staged)?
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

pub fn is_one(file: &Path, cache: &Cache) -> bool {
    let name = file.file_name().unwrap_or_default();
    let own = cache
        .find(Shelf::Helpers, digest())
        .map(|folder| folder.join(name));
    own.is_some_and(|own| crate::sys::is_same_file(&own, file))
}
