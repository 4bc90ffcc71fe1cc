//! The Cargo.toml that goes with a source. It is read when first needed, and once.

use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Result, anyhow};
use judge_bundle::manifest::Manifest;

pub struct CargoToml {
    /// Whether or not there is a file.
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

    /// `None` where there is no such file.
    pub fn read(&self) -> Result<Option<&Manifest>> {
        let content = self.content.get_or_init(|| {
            let file = self.path.as_deref().filter(|path| path.is_file());
            file.map(Manifest::read).transpose()
        });
        content
            .as_ref()
            .map(Option::as_ref)
            .map_err(|error| anyhow!("{error:#}"))
    }
}
