//! The user's folder: judge.toml, problems/ and testdata/.

pub mod cases;
pub mod files;
mod problem;
pub mod store;

use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::config::{self, Config};
use crate::words::visible;
pub use problem::{Problem, Role};

const MAX_PROBLEMS: usize = 10_000;

pub struct Workspace {
    pub root: PathBuf,
    pub config: Config,
    /// The folders in problems/, in natural order.
    pub names: Vec<String>,
    here: PathBuf,
}

impl Workspace {
    /// The nearest folder with a judge.toml, from the working folder upward.
    pub fn find_root() -> Result<PathBuf> {
        let here = working_folder()?;
        let has_config = |folder: &&Path| folder.join(config::FILE_NAME).symlink_metadata().is_ok();
        let root = here.ancestors().find(has_config).with_context(|| {
            format!(
                "no judge.toml in {} or above it; go to a workspace, or make one with `judge init`",
                here.display()
            )
        })?;
        Ok(root.into())
    }

    pub fn open() -> Result<Workspace> {
        let root = Workspace::find_root()?;
        let names = subfolders(&root.join("problems")).context("cannot read problems/")?;
        if names.len() > MAX_PROBLEMS {
            bail!("problems/ holds over {MAX_PROBLEMS} problems, the limit; split the workspace");
        }
        Ok(Workspace {
            config: Config::load(&root)?,
            here: working_folder()?,
            root,
            names,
        })
    }

    /// A folder for what the judge can make again.
    pub fn cache(&self, name: &str) -> Result<PathBuf> {
        let folder = self.root.join("target/judge").join(name);
        std::fs::create_dir_all(&folder).with_context(|| {
            let folder = self.show(&folder);
            format!("cannot create {folder}, which the judge needs; check the folder's permissions")
        })?;
        Ok(folder)
    }

    /// A path as the user would type it from where they are.
    pub fn show(&self, path: &Path) -> String {
        let base = self
            .here
            .ancestors()
            .take_while(|base| base.starts_with(&self.root));
        let relative = base.enumerate().find_map(|(depth, base)| {
            let up: PathBuf = std::iter::repeat_n(Component::ParentDir, depth).collect();
            Some(up.join(path.strip_prefix(base).ok()?))
        });
        let shown = relative.as_deref().unwrap_or(path);
        match shown.as_os_str().as_encoded_bytes() {
            [] => ".".into(),
            bytes => visible::line(bytes),
        }
    }

    /// The named problems; with no name, the one whose folder we are in, or else all.
    pub fn select(&self, wanted: &[String]) -> Result<Vec<Problem>> {
        let mut chosen =
            (wanted.iter().map(|name| self.resolve(name))).collect::<Result<Vec<_>>>()?;
        if wanted.is_empty() {
            chosen.extend(self.owner_of(&self.here));
        }
        let names = (self.names.iter()).filter(|name| chosen.is_empty() || chosen.contains(name));
        let problems: Vec<Problem> = names.map(|name| Problem::new(self, name)).collect();
        if problems.is_empty() {
            bail!("problems/ holds no problem yet; make one with `judge new NAME`");
        }
        Ok(problems)
    }

    /// The named problem; with no name, the one whose folder we are in.
    pub fn select_one(&self, wanted: Option<&str>) -> Result<Problem> {
        let name = match wanted {
            Some(wanted) => self.resolve(wanted)?,
            None => self.owner_of(&self.here).with_context(|| {
                format!("name a problem, or go to its folder; {}", self.choices(""))
            })?,
        };
        Ok(Problem::new(self, name))
    }

    /// Finds a problem by its name, its title, or a path inside it.
    fn resolve(&self, wanted: &str) -> Result<&String> {
        let by_name = |wanted: &str| self.names.iter().find(|name| *name == wanted);
        let by_path = || self.owner_of(&Path::new(wanted).canonicalize().ok()?);
        let found = by_name(wanted)
            .or_else(by_path)
            .or_else(|| by_name(&files::slug(wanted)));
        found.with_context(|| {
            let shown = visible::line(wanted);
            format!(
                "no problem `{shown}` in problems/; {}",
                self.choices(wanted)
            )
        })
    }

    fn choices(&self, wanted: &str) -> String {
        if self.names.is_empty() {
            return "there is none yet: make one with `judge new NAME`".into();
        }
        crate::words::suggestion(wanted, &self.names)
    }

    /// The problem whose source or test folder holds `path`.
    fn owner_of(&self, path: &Path) -> Option<&String> {
        let mut parts = path.strip_prefix(&self.root).ok()?.iter();
        let (half, name) = (parts.next()?, parts.next()?);
        let found = self.names.iter().find(|known| known.as_str() == name);
        found.filter(|_| half == "problems" || half == "testdata")
    }

    /// Entries and test folders that belong to no problem, and so would be ignored in silence.
    pub fn warnings(&self) -> Vec<String> {
        let stray = |place: String, name: &str| {
            let remedy = match crate::words::closest(name, self.names.iter().map(String::as_str)) {
                Some(known) => format!("did you mean `{known}`?"),
                None => "rename or remove it".into(),
            };
            format!("{place}: there is no problem `{name}` in problems/; {remedy}")
        };
        let known: std::collections::HashSet<&str> =
            self.names.iter().map(String::as_str).collect();
        let entries = (self.config.entries().filter(|name| !known.contains(name)))
            .map(|name| stray(self.config.place_of(name), name));
        let folders = subfolders(&self.root.join("testdata")).unwrap_or_default();
        let folders = (folders.iter().filter(|name| !known.contains(name.as_str())))
            .map(|name| stray(format!("testdata/{name}"), name));
        entries.chain(folders).take(20).collect()
    }
}

fn working_folder() -> Result<PathBuf> {
    std::env::current_dir().context("the working folder is gone; go to one that exists")
}

fn subfolders(parent: &Path) -> std::io::Result<Vec<String>> {
    let mut names = Vec::new();
    if parent.exists() {
        for entry in parent.read_dir()? {
            let entry = entry?;
            if !files::is_hidden(&entry.file_name()) && entry.path().is_dir() {
                names.push(entry.file_name().to_string_lossy().into_owned());
            }
        }
    }
    names.sort_by(|a, b| alphanumeric_sort::compare_str(a, b));
    Ok(names)
}
