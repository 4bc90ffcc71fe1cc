//! Why a source cannot be bundled.

use std::fmt;
use std::path::{Path, PathBuf};

use judge_model::printable;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The code or a manifest has to change.
    Source,
    /// A file is there, but the system does not let it be read.
    Unreadable,
}

#[derive(Debug)]
pub struct BundleError {
    pub fault: Fault,
    pub file: PathBuf,
    pub line: Option<usize>,
    /// The cause and the remedy.
    pub message: String,
    /// Every file that was read or looked for: a change to one of them may be the remedy.
    pub files: Vec<PathBuf>,
}

pub type Result<T> = std::result::Result<T, BundleError>;

impl BundleError {
    pub(crate) fn at(file: &Path, text: &str, offset: usize, message: String) -> BundleError {
        BundleError {
            fault: Fault::Source,
            file: file.into(),
            line: Some(line_at(text, offset)),
            message,
            files: Vec::new(),
        }
    }

    /// From a failure to read or to parse `file`.
    pub(crate) fn reading(file: &Path, error: &anyhow::Error) -> BundleError {
        let system = error.downcast_ref::<std::io::Error>();
        let (fault, remedy) = match system.and_then(std::io::Error::raw_os_error) {
            Some(_) => (
                Fault::Unreadable,
                "; check that it is there and may be read",
            ),
            None => (Fault::Source, ""),
        };
        BundleError {
            fault,
            file: file.into(),
            line: None,
            message: format!("{error:#}{remedy}"),
            files: Vec::new(),
        }
    }

    /// `FILE:LINE: message`, with the file as `show` writes it.
    pub fn describe(&self, show: &dyn Fn(&Path) -> String) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let message = printable::line(&self.message);
        format!("{}{line}: {message}", show(&self.file))
    }
}

impl fmt::Display for BundleError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let show = printable::path;
        formatter.write_str(&self.describe(&show))
    }
}

impl std::error::Error for BundleError {}

pub fn line_at(text: &str, offset: usize) -> usize {
    1 + judge_model::text::count_newlines(&text.as_bytes()[..offset]) as usize
}
