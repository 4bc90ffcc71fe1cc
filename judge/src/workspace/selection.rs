//! Picks the problems that a command names.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use judge_core::problem::Problem;
use judge_model::config::Layer;
use judge_model::{files, os, printable, shell, words};

use super::layout::PROBLEMS;
use super::{Workspace, layout, working_folder};

/// What the command line changes of every problem.
#[derive(Default)]
pub struct Overrides {
    pub table: Layer,
    pub cases: Option<PathBuf>,
    /// The flags that say so.
    pub arguments: Vec<String>,
}

impl Workspace {
    /// The named problems and files; with no name, the problem whose folder we are in, or else all.
    pub fn select(&self, wanted: &[String], overrides: &Overrides) -> Result<Vec<Problem>> {
        let (mut chosen, mut loose) = (Vec::new(), Vec::new());
        for word in wanted {
            match self.resolve(word) {
                Some(name) => chosen.push(name),
                None if Path::new(word).is_file() => {
                    loose.push(self.loose_problem(Path::new(word), overrides)?)
                }
                None => bail!(self.unknown(word)),
            }
        }
        if wanted.is_empty() {
            ensure!(
                !self.names.is_empty(),
                "{PROBLEMS}/ holds no problem yet; make one with `judge new NAME`, or name a source file"
            );
            chosen.extend(self.owner_of(&working_folder()?));
        }
        let takes_all = wanted.is_empty() && chosen.is_empty();
        let names = self
            .names
            .iter()
            .filter(|name| takes_all || chosen.contains(name));
        let mut problems =
            layout::problems(&self.root, &self.config, &Vec::from_iter(names), overrides);
        problems.extend(loose);
        Ok(problems)
    }

    /// The named problem or file; with no name, the problem whose folder we are in.
    pub fn select_one(&self, wanted: Option<&str>, overrides: &Overrides) -> Result<Problem> {
        let word = match wanted {
            Some(wanted) => wanted,
            None => (self.owner_of(&working_folder()?)).with_context(|| {
                format!("name a problem, or go to its folder; {}", self.choices(""))
            })?,
        };
        self.select(&[word.into()], overrides)?
            .pop()
            .context("there is no such problem")
    }

    pub(super) fn named(&self, wanted: &str) -> Option<&String> {
        self.names.iter().find(|name| *name == wanted)
    }

    /// Finds a problem by its name, its title, or a path inside it.
    pub(super) fn resolve(&self, wanted: &str) -> Option<&String> {
        let by_path = || self.owner_of(&files::real_path(Path::new(wanted)).ok()?);
        let by_title = || {
            self.named(&files::slug(wanted))
                .filter(|_| !Path::new(wanted).starts_with("."))
        };
        self.named(wanted).or_else(by_path).or_else(by_title)
    }

    fn unknown(&self, wanted: &str) -> String {
        let shown = printable::line(wanted);
        match self.config.language_of(Path::new(wanted)) {
            Some(_) => format!("there is no file {shown}, nor a problem of that name"),
            None => {
                let here = working_folder()
                    .ok()
                    .and_then(|folder| self.owner_of(&folder));
                let tip = here.map(|name| {
                    format!(
                        "\nbefore a case's name, give the problem's, even here: {}",
                        shell::quote(name)
                    )
                });
                format!(
                    "no problem `{shown}` in {PROBLEMS}/; {}{}",
                    self.choices(wanted),
                    tip.unwrap_or_default()
                )
            }
        }
    }

    fn choices(&self, wanted: &str) -> String {
        if self.names.is_empty() {
            return "there is none yet: make one with `judge new NAME`".into();
        }
        words::suggestion(wanted, &self.names)
    }

    /// The problem whose source is `path`, or whose folders hold it. It has no links in it.
    fn owner_of(&self, path: &Path) -> Option<&String> {
        if let Some(name) = layout::owner_of(&self.root, path, &self.names) {
            return self.named(name);
        }
        let is_owner = |name: &&String| match self.config.source_of(name) {
            Some(source) => {
                let source = judge_model::paths::normalised(&self.root.join(source));
                let names = source.file_name().zip(path.file_name());
                names.is_some_and(|(own, other)| own.eq_ignore_ascii_case(other))
                    && os::is_same_file(&source, path)
            }
            None => {
                let folder = layout::problem_folder(&self.root, name);
                folder.is_symlink()
                    && files::real_path(&folder).is_ok_and(|real| path.starts_with(real))
            }
        };
        self.names
            .iter()
            .filter(|_| path != self.root)
            .find(is_owner)
    }
}
