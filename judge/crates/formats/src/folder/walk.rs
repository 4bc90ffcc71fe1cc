//! Lists the files below a folder, up to a limit.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use judge_model::{files, interrupt};

use crate::cph;

pub const MAX_FILES: usize = 250_000;

/// The files below `root`, as sorted paths from it. Hidden files are left out, except cph's.
pub fn files_below(root: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for (count, entry) in files::below(root, depth, is_wanted).enumerate() {
        interrupt::check()?;
        ensure!(
            count < MAX_FILES,
            "it holds over {MAX_FILES} files, the limit; name the folder of the cases"
        );
        match entry {
            Err(error) if error.loop_ancestor().is_some() => {}
            path => all.push(path?.strip_prefix(root)?.to_path_buf()),
        }
    }
    all.sort();
    Ok(all)
}

fn is_wanted(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    let is_cargo_target = || name == "target" && path.join("CACHEDIR.TAG").exists();
    let is_cph = || name == cph::FOLDER || (files::extension(path) == "prob" && path.exists());
    (!files::is_hidden(name) || is_cph()) && !is_cargo_target()
}
