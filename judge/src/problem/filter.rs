//! `--case`.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::cases::Case;
use crate::sys;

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
            let file = Some(Path::new(text)).filter(|path| path.is_file());
            for (case, keep) in cases.iter().zip(&mut keep) {
                *keep |= if is_name {
                    case.name == *text
                } else {
                    glob.matches(&case.name)
                        || (!text.is_empty() && Path::new(&case.name).starts_with(text))
                        || (!text.is_empty() && case.path().ends_with(text))
                        || file.is_some_and(|file| sys::is_same_file(file, case.path()))
                };
            }
        }
        let mut keep = keep.into_iter();
        cases.retain(|_| keep.next() == Some(true));
        Ok(())
    }
}
