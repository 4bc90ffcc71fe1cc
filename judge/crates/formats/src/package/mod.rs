//! Reads an unpacked Kattis or Polygon package into plain data. It runs and writes nothing.

mod kattis;
mod model;
mod numbers;
mod polygon;
mod program;
mod tree;
mod unsupported;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use judge_model::words;
pub use model::*;
use tree::Tree;
pub use unsupported::Effect;
use unsupported::{Omissions, printable};

const MARKS: [&str; 5] = [
    "problem.xml",
    "problem.yaml",
    "domjudge-problem.ini",
    ".timelimit",
    "data/secret",
];

/// `folder` is the package, or holds it. An error names a file from the package's root, and
/// leaves the naming of the package to the caller.
pub fn read(folder: &Path) -> Result<Package> {
    let tree = Tree::scan(&root(folder)?)?;
    let mut omissions = Omissions::default();
    // A package that was converted from Polygon may still have its problem.xml.
    let mut package = if tree.file("problem.xml").is_some() && !tree.has_folder("data/secret") {
        polygon::read(&tree, &mut omissions)?
    } else {
        kattis::read(&tree, &mut omissions)?
    };
    package.unsupported = omissions.gravest_first();
    if package.cases.is_empty() {
        let causes = package.unsupported.iter().take(3);
        let causes: String = causes.map(|cause| format!("\n  {cause}")).collect();
        bail!("it has no case that can be judged; get the package with its test data{causes}");
    }
    Ok(package)
}

fn root(folder: &Path) -> Result<PathBuf> {
    let is_marked = |folder: &Path| {
        let exists = |mark: &&str| folder.join(mark).symlink_metadata().is_ok();
        MARKS.iter().any(exists)
    };
    if is_marked(folder) {
        return Ok(folder.into());
    }
    let mut names = Vec::new();
    for item in folder.read_dir().context("cannot list it as a folder")? {
        let item = item?;
        let is_hidden = judge_model::files::is_hidden(&item.file_name());
        if !is_hidden && item.file_type()?.is_dir() && is_marked(&item.path()) {
            names.push(item.file_name());
        }
    }
    names.sort();
    match &names[..] {
        [name] => Ok(folder.join(name)),
        [] => bail!("it has no problem.yaml or problem.xml; give the folder of one problem"),
        [first, ..] => bail!(
            "it holds {}, such as {}; give the folder of one of them",
            words::count(names.len(), "package"),
            printable(&first.to_string_lossy())
        ),
    }
}

#[cfg(test)]
mod tests;
