//! The `{name}` parts of a language's commands.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

pub const DEPFILE: &str = "dependencies.d";

pub fn binary_in(folder: &Path) -> PathBuf {
    (folder.join("program")).with_extension(std::env::consts::EXE_EXTENSION)
}

#[derive(Clone, Debug, Default)]
pub struct Placeholders(BTreeMap<&'static str, OsString>);

impl Placeholders {
    pub fn with(mut self, name: &'static str, value: impl Into<OsString>) -> Placeholders {
        self.0.insert(name, value.into());
        self
    }

    /// Adds the source, and the files in the build's folder.
    pub fn with_paths(self, source: &Path, folder: &Path) -> Placeholders {
        let home = source.parent().filter(|home| !home.as_os_str().is_empty());
        self.with("source", source)
            .with("source_dir", home.unwrap_or(Path::new(".")))
            .with("dir", folder)
            .with("binary", binary_in(folder))
            .with("depfile", folder.join(DEPFILE))
    }

    /// Replaces the placeholders in one pass, so that braces in a user's path stay as they are.
    pub fn fill(&self, word: &str) -> OsString {
        let mut pieces = word.split('{');
        let mut filled = OsString::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let known =
                (piece.split_once('}')).and_then(|(name, rest)| Some((self.0.get(name)?, rest)));
            let (value, rest) =
                known.map_or((OsStr::new("{"), piece), |(value, rest)| (value, rest));
            filled.push(value);
            filled.push(rest);
        }
        filled
    }
}
