//! Turns an archive's links into plain files, so that none can lead anywhere later.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use judge_model::units::Size;
use judge_model::{interrupt, os};
use walkdir::WalkDir;

use super::walk::MAX_FILES;

/// Links take no room, but whoever reads the cases reads each one.
const MAX_LINKED: Size = Size(16 << 30);
const MAX_CHAIN: usize = 40;
const LEADS_NOWHERE: &str = "it is a link that leads to nothing, or in a circle";

#[derive(Default)]
pub struct Links {
    /// From each link to its target, both from the archive's root.
    pending: BTreeMap<PathBuf, PathBuf>,
}

/// The path without `.` and `..`, unless it leaves the root.
fn inside(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) if os::can_name_file(name.to_str()?) => {
                plain.push(name);
            }
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return None,
        }
    }
    Some(plain)
}

impl Links {
    /// Whether the link stays inside the archive.
    pub fn add(&mut self, name: &str, target: &str) -> bool {
        let target = Path::new(name).with_file_name("").join(target);
        let both = inside(Path::new(name)).zip(inside(&target));
        both.map(|(link, target)| self.pending.insert(link, target))
            .is_some()
    }

    /// Returns the links that were left, each with the reason.
    pub fn follow(mut self, root: &Path) -> Result<Vec<(String, String)>> {
        if self.pending.is_empty() {
            return Ok(Vec::new());
        }
        // Counted first: a few links to folders can stand for billions of files.
        let steps = self.plan(root)?;
        let mut left = Vec::new();
        for (link, target) in steps {
            let place = root.join(&link);
            if fs::create_dir_all(place.parent().unwrap_or(root)).is_err() || place.exists() {
                left.push((link, "it is a link, and another entry is in its way"));
            } else if !root.join(&target).exists() {
                left.push((link, LEADS_NOWHERE));
            } else {
                copy(&root.join(target), &place)?;
            }
        }
        left.extend(self.pending.into_keys().map(|link| (link, LEADS_NOWHERE)));
        let in_words = |(link, why): (PathBuf, &str)| (link.to_string_lossy().into(), why.into());
        Ok(left.into_iter().map(in_words).collect())
    }

    /// Takes the links that can be followed, each after those that its target needs.
    fn plan(&mut self, root: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
        // How many files and bytes are at each path; a link counts for all that it leads to.
        let mut amounts: BTreeMap<PathBuf, (usize, u64)> = BTreeMap::new();
        for entry in WalkDir::new(root).min_depth(1) {
            let entry = entry?;
            let path = entry.path().strip_prefix(root)?.to_path_buf();
            amounts.insert(path, (1, entry.metadata()?.len()));
        }
        let (mut steps, mut planned) = (Vec::new(), HashMap::new());
        let (mut all_files, mut all_bytes) = (0, 0);
        for _ in 0..MAX_CHAIN {
            let before = steps.len();
            for (link, target) in self.pending.clone() {
                let target = through_links(target, &planned);
                if self.is_waiting(&target) {
                    continue;
                }
                let below = amounts.range(target.clone()..);
                let (mut files, mut bytes) = (0, 0);
                for (_, amount) in below.take_while(|(path, _)| path.starts_with(&target)) {
                    (files, bytes) = (files + amount.0, bytes + amount.1);
                }
                if files == 0 {
                    continue;
                }
                (all_files, all_bytes) = (all_files + files, all_bytes + bytes);
                ensure!(
                    all_files <= MAX_FILES && all_bytes <= MAX_LINKED.0,
                    "its links come to over {MAX_FILES} files or {MAX_LINKED}, the limit; unpack \
                     it yourself, and name the folder"
                );
                self.pending.remove(&link);
                amounts.insert(link.clone(), (files, bytes));
                planned.insert(link.clone(), target.clone());
                steps.push((link, target));
            }
            if steps.len() == before {
                break;
            }
        }
        Ok(steps)
    }

    /// Whether it is a link that is still to follow, or holds one.
    fn is_waiting(&self, target: &Path) -> bool {
        let next = self.pending.range(target.to_path_buf()..).next();
        next.is_some_and(|(link, _)| link.starts_with(target))
    }
}

/// The same place, by a path that passes through none of the links.
fn through_links(path: PathBuf, links: &HashMap<PathBuf, PathBuf>) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in &path {
        plain.push(part);
        if let Some(target) = links.get(&plain) {
            plain = target.clone();
        }
    }
    plain
}

fn copy(source: &Path, place: &Path) -> Result<()> {
    for entry in WalkDir::new(source) {
        interrupt::check()?;
        let entry = entry?;
        let mut copy = place.to_path_buf();
        copy.extend(entry.path().strip_prefix(source)?);
        let made = match entry.file_type().is_dir() {
            true => fs::create_dir(&copy),
            false => fs::hard_link(entry.path(), &copy)
                .or_else(|_| fs::copy(entry.path(), &copy).map(drop)),
        };
        made.context("cannot follow its links; unpack it yourself, and name the folder")?;
    }
    Ok(())
}
