//! One test case, and how to read it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};

use crate::paths::show;
use crate::text::{Text, clean};
use crate::{files, printable};

/// The extension of a file that says that its case is meant to have no answer.
pub const NO_ANSWER: &str = "noanswer";
/// Those of the files that make up cases.
pub const EXTENSIONS: [&str; 5] = ["in", "gen", "out", "ans", NO_ANSWER];

#[derive(Clone, Default)]
pub struct Case {
    /// The path below the problem's test folder, less the extension.
    pub name: String,
    /// A sound case has one.
    pub inputs: Vec<Half>,
    pub answers: Vec<Half>,
    /// The input holds the generator's arguments.
    pub is_generated: bool,
    pub waives_answer: bool,
    /// The places of its groups among the problem's.
    pub groups: Vec<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Half {
    File(PathBuf),
    /// Part of a file that holds many cases.
    Text(Arc<str>),
}

impl Half {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Half::File(path) => Some(path),
            Half::Text(_) => None,
        }
    }

    pub fn shown(&self) -> String {
        self.path().map(show).unwrap_or_default()
    }

    fn read(&self, temp_dir: &Path) -> Result<Text> {
        match self {
            Half::Text(text) => Ok(clean::pasted(&mut text.as_bytes(), temp_dir)?.0),
            Half::File(path) => {
                clean::load(path, temp_dir).map_err(|error| match files::is_dangling(path) {
                    true => anyhow!("cannot read the case: {}", files::dangling(path)),
                    false => error.context(format!("cannot read {}", show(path))),
                })
            }
        }
    }
}

impl Case {
    /// That of its input.
    pub fn path(&self) -> Option<&Path> {
        self.inputs.first()?.path()
    }

    /// Its input's path as the user would type it, or where it has none, its name.
    pub fn shown(&self) -> String {
        self.path()
            .map_or_else(|| printable::line(&self.name), show)
    }

    /// The clean text of the input, or of the generator's arguments.
    pub fn read_input(&self, temp_dir: &Path) -> Result<Text> {
        match &self.inputs[..] {
            [input] => input.read(temp_dir),
            [first, second, ..] => bail!(
                "{} and {} are both the input; rename one",
                first.shown(),
                second.shown()
            ),
            [] => bail!("the case has no input"),
        }
    }

    pub fn read_answer(&self, temp_dir: &Path) -> Result<Option<Text>> {
        let Some((first, others)) = self.answers.split_first() else {
            return Ok(None);
        };
        let answer = first.read(temp_dir)?;
        for other in others {
            if other.read(temp_dir)?.digest()? != answer.digest()? {
                bail!(
                    "{} and {} are different answers; remove the wrong one",
                    first.shown(),
                    other.shown()
                );
            }
        }
        Ok(Some(answer))
    }
}
