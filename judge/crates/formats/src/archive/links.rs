//! Replaces an archive's symbolic links by plain files, so that no link can be followed later.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use judge_model::units::Size;
use judge_model::{interrupt, os};
use walkdir::WalkDir;

use crate::folder::MAX_FILES;
use crate::{SkipReason, Skipped};

/// Hard links take no space, but every one of them is read as a case, so their size is limited too.
const MAX_LINKED: Size = Size(16 << 30);
/// The longest chain of links that is followed.
const MAX_CHAIN: usize = 40;

#[derive(Default)]
pub struct Links {
    /// The target of each unresolved link. Both paths start at the archive's root.
    pending: BTreeMap<PathBuf, PathBuf>,
}

impl Links {
    /// Records a link. Returns false, and records nothing, if it leaves the archive.
    pub fn add(&mut self, name: &str, target: &str) -> bool {
        let target = Path::new(name).with_file_name("").join(target);
        let Some((link, target)) = normalize(Path::new(name)).zip(normalize(&target)) else {
            return false;
        };
        self.pending.insert(link, target);
        true
    }

    /// Copies each link's target to the link's path, and returns the links that it skipped.
    pub fn resolve(mut self, root: &Path) -> Result<Vec<Skipped>> {
        let mut skipped = Vec::new();
        if self.pending.is_empty() {
            return Ok(skipped);
        }
        for (link, target) in self.plan(root)? {
            let path = root.join(&link);
            if fs::create_dir_all(path.parent().unwrap_or(root)).is_err() || path.exists() {
                skipped.push(Skipped::new(link, SkipReason::BlockedLink));
            } else if !root.join(&target).exists() {
                skipped.push(Skipped::new(link, SkipReason::BrokenLink));
            } else {
                copy(&root.join(target), &path)?;
            }
        }
        let broken = self.pending.into_keys();
        skipped.extend(broken.map(|link| Skipped::new(link, SkipReason::BrokenLink)));
        Ok(skipped)
    }

    /// Removes the links that can be resolved from `pending`, and returns each after the links that
    /// its target needs. The files are counted before any is made, since a few links to folders can
    /// expand to billions.
    fn plan(&mut self, root: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
        // The number of files and bytes at each path. A link counts for all that it points to.
        let mut sizes: BTreeMap<PathBuf, (usize, u64)> = BTreeMap::new();
        for entry in WalkDir::new(root).min_depth(1) {
            let entry = entry?;
            let path = entry.path().strip_prefix(root)?.to_path_buf();
            sizes.insert(path, (1, entry.metadata()?.len()));
        }
        let (mut steps, mut planned) = (Vec::new(), HashMap::new());
        let (mut total_files, mut total_bytes) = (0, 0);
        for _ in 0..MAX_CHAIN {
            let before = steps.len();
            for (link, target) in self.pending.clone() {
                let target = follow(&target, &planned);
                if self.contains_pending(&target) {
                    continue;
                }
                let below = sizes.range(target.clone()..);
                let (files, bytes) = below
                    .take_while(|(path, _)| path.starts_with(&target))
                    .fold((0, 0), |sum, (_, size)| (sum.0 + size.0, sum.1 + size.1));
                if files == 0 {
                    continue;
                }
                (total_files, total_bytes) = (total_files + files, total_bytes + bytes);
                ensure!(
                    total_files <= MAX_FILES && total_bytes <= MAX_LINKED.0,
                    "its links come to over {MAX_FILES} files or {MAX_LINKED}, the limit; unpack \
                     it yourself, and name the folder"
                );
                self.pending.remove(&link);
                sizes.insert(link.clone(), (files, bytes));
                planned.insert(link.clone(), target.clone());
                steps.push((link, target));
            }
            if steps.len() == before {
                break;
            }
        }
        Ok(steps)
    }

    /// Whether `path` is an unresolved link, or a folder that holds one.
    fn contains_pending(&self, path: &Path) -> bool {
        let next = self.pending.range(path.to_path_buf()..).next();
        next.is_some_and(|(link, _)| link.starts_with(path))
    }
}

/// The path without `.` and `..`, unless it leaves the root.
fn normalize(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) if os::can_name_file(name.to_str()?) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return None,
        }
    }
    Some(plain)
}

/// The path with each of these links replaced by its target.
fn follow(path: &Path, links: &HashMap<PathBuf, PathBuf>) -> PathBuf {
    path.iter().fold(PathBuf::new(), |folder, name| {
        let path = folder.join(name);
        links.get(&path).cloned().unwrap_or(path)
    })
}

/// Copies a file or a folder, with hard links where the disk has them.
fn copy(from: &Path, to: &Path) -> Result<()> {
    for entry in WalkDir::new(from) {
        interrupt::check()?;
        let entry = entry?;
        let (path, mut copy) = (entry.path(), to.to_path_buf());
        copy.extend(path.strip_prefix(from)?);
        let result = match entry.file_type().is_dir() {
            true => fs::create_dir(&copy),
            false => fs::hard_link(path, &copy).or_else(|_| fs::copy(path, &copy).map(drop)),
        };
        result.context("cannot follow its links; unpack it yourself, and name the folder")?;
    }
    Ok(())
}
