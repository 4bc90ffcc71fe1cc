//! Lists the files below a folder, up to a limit.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use walkdir::{DirEntry, WalkDir};

use crate::files;

pub const MAX_FILES: usize = 250_000;

/// The files below `root`, as sorted paths from it. Of hidden ones, only cph's count.
pub fn files_below(root: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    let walk = WalkDir::new(root).follow_links(true).max_depth(depth);
    let walk = walk.into_iter().filter_entry(is_wanted);
    let mut all = Vec::new();
    for (count, entry) in walk.enumerate() {
        ensure!(!crate::sys::interrupted(), "interrupted");
        ensure!(
            count <= MAX_FILES,
            "it holds over {MAX_FILES} files, the limit; name the folder of the cases"
        );
        let path = match entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => entry.into_path(),
            Err(error) if error.loop_ancestor().is_some() => continue,
            // A dangling link is an editor's lock, or else a case that fails when it is read.
            Err(error) => match error.path() {
                Some(path) if path.file_name().is_some_and(files::is_hidden) => continue,
                Some(path) if path.is_symlink() && !path.exists() => path.into(),
                _ => return Err(error.into()),
            },
        };
        all.push(path.strip_prefix(root)?.to_path_buf());
    }
    all.sort();
    Ok(all)
}

fn is_wanted(entry: &DirEntry) -> bool {
    let name = entry.file_name();
    let is_cargos = || name == "target" && entry.path().join("CACHEDIR.TAG").exists();
    let is_cphs = || name == ".cph" || files::extension(entry.path()) == "prob";
    entry.depth() == 0 || (!files::is_hidden(name) || is_cphs()) && !is_cargos()
}
