//! The user's folder: finds its problems.

pub mod layout;
mod loose;
mod selection;
mod strays;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use judge_core::cache::Cache;
use judge_core::problem::Problem;
use judge_model::config::Config;
use judge_model::{config, files};
use layout::{PROBLEMS, TARGET};
pub use selection::Overrides;

const MAX_PROBLEMS: usize = 10_000;

pub struct Workspace {
    pub root: PathBuf,
    pub config: Config,
    /// In natural order.
    pub names: Vec<String>,
    cache_parent: PathBuf,
}

impl Workspace {
    /// The nearest folder with a judge.toml, from the working folder upward.
    pub fn find_root() -> Result<PathBuf> {
        let here = working_folder()?;
        let found = root_above(&here)
            .or_else(|| files::real_path(&root_above(&shell_folder(&here)?)?).ok());
        found.with_context(|| {
            format!(
                "no judge.toml in {} or above it; name a source file, go to a workspace, or make one with `judge init`",
                here.display()
            )
        })
    }

    pub fn open() -> Result<Workspace> {
        Workspace::at(Workspace::find_root()?)
    }

    /// The one for a command that names these problems or files. Files need no judge.toml.
    pub fn open_for(wanted: &[String]) -> Result<Workspace> {
        let file = wanted
            .first()
            .map(Path::new)
            .filter(|path| path.extension().is_some() && !path.is_dir());
        match (Workspace::find_root(), file) {
            (Err(_), Some(file)) => Workspace::around(file),
            (Ok(root), Some(file)) => {
                let here = Workspace::at(root)?;
                let is_loose = file.is_file() && here.resolve(&wanted[0]).is_none();
                match here.other_root_above(file).filter(|_| is_loose) {
                    Some(root) => Workspace::at(root),
                    None => Ok(here),
                }
            }
            (root, None) => Workspace::at(root?),
        }
    }

    fn at(root: PathBuf) -> Result<Workspace> {
        let config = Config::load(&root)?;
        let mut names =
            subfolders(&root.join(PROBLEMS)).with_context(|| format!("cannot read {PROBLEMS}/"))?;
        names.extend(
            config
                .entries()
                .filter(|name| config.source_of(name).is_some())
                .map(String::from),
        );
        names.sort_by(|a, b| alphanumeric_sort::compare_str(a, b).then(a.cmp(b)));
        names.dedup();
        if names.len() > MAX_PROBLEMS {
            bail!("the workspace holds over {MAX_PROBLEMS} problems, the limit; split it");
        }
        Ok(Workspace {
            cache_parent: root.join(TARGET),
            config,
            root,
            names,
        })
    }

    /// The folder of another judge.toml that holds for the file.
    fn other_root_above(&self, file: &Path) -> Option<PathBuf> {
        let is_ours =
            |root: &Path| files::real_path(root).ok() == files::real_path(&self.root).ok();
        root_above(&judge_model::paths::normalised(file)).filter(|root| !is_ours(root))
    }

    pub fn cache(&self) -> Result<Cache> {
        Cache::open(&self.cache_parent, self.config.cache_limit)
    }

    pub fn problem(&self, name: &str) -> Problem {
        layout::problem(&self.root, &self.config, name, &Overrides::default())
    }

    pub fn problems(&self) -> impl Iterator<Item = Problem> {
        let names = Vec::from_iter(&self.names);
        layout::problems(&self.root, &self.config, &names, &Overrides::default()).into_iter()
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
    names.sort();
    Ok(names)
}
