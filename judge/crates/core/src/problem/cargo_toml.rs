//! The Cargo.toml that goes with a source. It is read at most once, when it is first needed.

use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Result, anyhow};
use judge_bundle::manifest::Manifest;

pub struct CargoToml {
    /// Where the file would be. It need not exist.
    pub path: Option<PathBuf>,
    content: OnceLock<Result<Option<Manifest>>>,
}

impl CargoToml {
    pub fn at(path: Option<PathBuf>) -> CargoToml {
        CargoToml {
            path,
            content: OnceLock::new(),
        }
    }

    /// Returns `None` if there is no such file.
    pub fn read(&self) -> Result<Option<&Manifest>> {
        let content = self.content.get_or_init(|| {
            let file = self.path.as_deref().filter(|path| path.is_file());
            file.map(Manifest::read).transpose()
        });
        let content = content.as_ref().map_err(|error| anyhow!("{error:#}"))?;
        Ok(content.as_ref())
    }
}
