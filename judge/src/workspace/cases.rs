//! Finds a problem's test cases.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use walkdir::WalkDir;

use super::{Problem, Workspace, files};
use crate::text::{Text, clean};

pub const MAX_CASES: usize = 100_000;

/// The files that share one name.
#[derive(Clone, Default)]
pub struct Case {
    /// The path below the problem's test folder, less the extension.
    pub name: String,
    /// `.in` and `.gen` files; a sound case has one.
    pub inputs: Vec<PathBuf>,
    pub answers: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Found {
    /// In natural order.
    pub cases: Vec<Case>,
    pub answers_alone: Vec<Case>,
}

pub fn find(workspace: &Workspace, problem: &Problem) -> Result<Found> {
    let folder = &problem.testdata;
    if !folder.exists() {
        return Ok(Found::default());
    }
    let mut by_stem: HashMap<PathBuf, Case> = HashMap::new();
    let walk = WalkDir::new(folder).follow_links(true).min_depth(1);
    for entry in walk
        .into_iter()
        .filter_entry(|e| !files::is_hidden(e.file_name()))
    {
        let path = match entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => entry.into_path(),
            // A dangling link is an editor's lock, or else a case that fails when it is read.
            Err(error) => match error.path() {
                Some(path) if path.file_name().is_some_and(files::is_hidden) => continue,
                Some(path) if !path.exists() => path.into(),
                _ => bail!("cannot read {}: {error}", workspace.show(folder)),
            },
        };
        let is_input = match files::extension(&path).as_str() {
            "in" | "gen" => true,
            "out" | "ans" => false,
            _ => continue,
        };
        let case = by_stem.entry(path.with_extension("")).or_default();
        if is_input {
            case.inputs.push(path);
        } else {
            case.answers.push(path);
        }
        if by_stem.len() > MAX_CASES {
            let folder = workspace.show(folder);
            bail!("{folder} holds over {MAX_CASES} cases, the limit; move some away");
        }
    }
    let mut all = Vec::new();
    for (stem, mut case) in by_stem {
        case.name = stem.strip_prefix(folder)?.to_string_lossy().into_owned();
        case.inputs.sort();
        case.answers.sort();
        all.push(case);
    }
    all.sort_by(|a, b| alphanumeric_sort::compare_str(&a.name, &b.name).then(a.name.cmp(&b.name)));
    let (answers_alone, cases) = all.into_iter().partition(|case| case.inputs.is_empty());
    Ok(Found {
        cases,
        answers_alone,
    })
}

impl Found {
    pub fn warnings(&self, workspace: &Workspace) -> Vec<String> {
        const LISTED: usize = 5;
        let warning = |case: &Case| {
            let answer = workspace.show(&case.answers[0]);
            let name = &case.name;
            format!("{answer} is an answer with no input; add {name}.in, or remove it")
        };
        let mut warnings: Vec<String> = self
            .answers_alone
            .iter()
            .take(LISTED)
            .map(warning)
            .collect();
        if let Some(more @ 1..) = self.answers_alone.len().checked_sub(LISTED) {
            warnings.push(format!("{more} more answers have no input"));
        }
        warnings
    }
}

impl Case {
    pub fn path(&self) -> &Path {
        &self.inputs[0]
    }

    /// Whether the file holds the generator's arguments, and not the input.
    pub fn is_generated(&self) -> bool {
        files::extension(self.path()) == "gen"
    }

    /// The clean text of the `.in` or `.gen` file.
    pub fn read_input(&self, workspace: &Workspace, spare: &Path) -> Result<Text> {
        if let [first, second, ..] = &self.inputs[..] {
            let (first, second) = (workspace.show(first), workspace.show(second));
            bail!("{first} and {second} are both the input; rename one");
        }
        read(workspace, self.path(), spare)
    }

    pub fn read_answer(&self, workspace: &Workspace, spare: &Path) -> Result<Option<Text>> {
        let Some((first, others)) = self.answers.split_first() else {
            return Ok(None);
        };
        let answer = read(workspace, first, spare)?;
        for other in others {
            if read(workspace, other, spare)?.digest()? != answer.digest()? {
                let (first, other) = (workspace.show(first), workspace.show(other));
                bail!("{first} and {other} are different answers; remove the wrong one");
            }
        }
        Ok(Some(answer))
    }
}

fn read(workspace: &Workspace, path: &Path, spare: &Path) -> Result<Text> {
    clean::load(path, spare).with_context(|| format!("cannot read {}", workspace.show(path)))
}

/// What `--case` selects.
#[derive(Default)]
pub struct Filter {
    pub texts: Vec<String>,
}

impl Filter {
    /// Keeps the cases that any of the texts names: as a name, a folder, a file, or else a glob.
    pub fn apply(&self, cases: &mut Vec<Case>) -> Result<()> {
        if self.texts.is_empty() {
            return Ok(());
        }
        let mut keep = vec![false; cases.len()];
        for text in &self.texts {
            let is_name = cases.iter().any(|case| case.name == *text);
            // Text that is no glob, such as "a[1", can still be the name of another problem's case.
            let glob = glob::Pattern::new(text)
                .or_else(|_| glob::Pattern::new(&glob::Pattern::escape(text)))
                .map_err(|error| anyhow!("--case {text}: {error}"))?;
            let file = std::path::absolute(text).ok().filter(|path| path.is_file());
            let file = file.and_then(|path| path.canonicalize().ok());
            for (case, keep) in cases.iter().zip(&mut keep) {
                *keep |= if is_name {
                    case.name == *text
                } else {
                    glob.matches(&case.name)
                        || (!text.is_empty() && Path::new(&case.name).starts_with(text))
                        || (!text.is_empty() && case.path().ends_with(text))
                        || file.as_deref() == Some(case.path())
                };
            }
        }
        let mut keep = keep.into_iter();
        cases.retain(|_| keep.next() == Some(true));
        Ok(())
    }
}
