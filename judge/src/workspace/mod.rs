//! The user's folder: finds its problems, and picks those that a command names.

pub mod layout;
mod strays;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::cache::Cache;
use crate::config::{self, Config};
use crate::files;
use crate::problem::Problem;
use crate::words::{self, visible};
use layout::{PROBLEMS, TARGET};

const MAX_PROBLEMS: usize = 10_000;

pub struct Workspace {
    pub root: PathBuf,
    pub config: Config,
    /// In natural order.
    pub names: Vec<String>,
}

impl Workspace {
    /// The nearest folder with a judge.toml, from the working folder upward.
    pub fn find_root() -> Result<PathBuf> {
        let here = working_folder()?;
        let found = root_above(&here)
            .or_else(|| files::real_path(&root_above(&shell_folder(&here)?)?).ok());
        found.with_context(|| {
            format!(
                "no judge.toml in {} or above it; go to a workspace, or make one with `judge init`",
                here.display()
            )
        })
    }

    pub fn open() -> Result<Workspace> {
        let root = Workspace::find_root()?;
        let names =
            subfolders(&root.join(PROBLEMS)).with_context(|| format!("cannot read {PROBLEMS}/"))?;
        if names.len() > MAX_PROBLEMS {
            bail!("{PROBLEMS}/ holds over {MAX_PROBLEMS} problems, the limit; split the workspace");
        }
        Ok(Workspace {
            config: Config::load(&root)?,
            root,
            names,
        })
    }

    pub fn cache(&self) -> Result<Cache> {
        Cache::open(&self.root.join(TARGET), self.config.cache_limit)
    }

    pub fn problem(&self, name: &str) -> Problem {
        layout::problem(&self.root, &self.config, name)
    }

    pub fn problems(&self) -> impl Iterator<Item = Problem> {
        self.names.iter().map(|name| self.problem(name))
    }

    /// The named problems; with no name, the one whose folder we are in, or else all.
    pub fn select(&self, wanted: &[String]) -> Result<Vec<Problem>> {
        let mut chosen =
            (wanted.iter().map(|name| self.resolve(name))).collect::<Result<Vec<_>>>()?;
        if wanted.is_empty() {
            chosen.extend(self.owner_of(&working_folder()?));
        }
        let names = (self.names.iter()).filter(|name| chosen.is_empty() || chosen.contains(name));
        let problems: Vec<Problem> = names.map(|name| self.problem(name)).collect();
        if problems.is_empty() {
            bail!("{PROBLEMS}/ holds no problem yet; make one with `judge new NAME`");
        }
        Ok(problems)
    }

    /// The named problem; with no name, the one whose folder we are in.
    pub fn select_one(&self, wanted: Option<&str>) -> Result<Problem> {
        let name = match wanted {
            Some(wanted) => self.resolve(wanted)?,
            None => self.owner_of(&working_folder()?).with_context(|| {
                format!("name a problem, or go to its folder; {}", self.choices(""))
            })?,
        };
        Ok(self.problem(name))
    }

    fn named(&self, wanted: &str) -> Option<&String> {
        self.names.iter().find(|name| *name == wanted)
    }

    /// Finds a problem by its name, its title, or a path inside it.
    fn resolve(&self, wanted: &str) -> Result<&String> {
        let by_path = || self.owner_of(&files::real_path(Path::new(wanted)).ok()?);
        let found = self
            .named(wanted)
            .or_else(by_path)
            .or_else(|| self.named(&files::slug(wanted)));
        found.with_context(|| {
            let shown = visible::line(wanted);
            format!(
                "no problem `{shown}` in {PROBLEMS}/; {}",
                self.choices(wanted)
            )
        })
    }

    fn choices(&self, wanted: &str) -> String {
        if self.names.is_empty() {
            return "there is none yet: make one with `judge new NAME`".into();
        }
        words::suggestion(wanted, &self.names)
    }

    /// The problem whose source or test folder holds `path`, which has no links in it.
    fn owner_of(&self, path: &Path) -> Option<&String> {
        let by_link = |name: &&String| {
            let folder = layout::problem_folder(&self.root, name);
            folder.is_symlink()
                && files::real_path(&folder).is_ok_and(|real| path.starts_with(real))
        };
        match layout::owner_of(&self.root, path) {
            Some(name) => self.named(name),
            None if path == self.root => None,
            None => self.names.iter().find(by_link),
        }
    }
}

fn working_folder() -> Result<PathBuf> {
    std::env::current_dir().context("the working folder is gone; go to one that exists")
}

/// The working folder as the shell has it, which may lead through a link out of a workspace.
fn shell_folder(here: &Path) -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("PWD")?);
    (files::real_path(&folder).ok()? == here).then_some(folder)
}

fn root_above(folder: &Path) -> Option<PathBuf> {
    let has_config = |folder: &&Path| folder.join(config::FILE_NAME).symlink_metadata().is_ok();
    folder.ancestors().find(has_config).map(Into::into)
}

fn subfolders(parent: &Path) -> std::io::Result<Vec<String>> {
    let mut names = Vec::new();
    if parent.exists() {
        for entry in parent.read_dir()? {
            let entry = entry?;
            let is_folder = entry.file_type()?.is_dir() || entry.path().is_dir();
            if is_folder && !files::is_hidden(&entry.file_name()) {
                names.push(entry.file_name().to_string_lossy().into_owned());
            }
        }
    }
    names.sort_by(|a, b| alphanumeric_sort::compare_str(a, b));
    Ok(names)
}
