//! The kinds of file that hold all the cases of a problem.

use std::path::Path;

use anyhow::Result;
use judge_model::files;

use super::delivery::Delivery;
use super::{cargo_compete, cph};

pub struct Format {
    pub label: &'static str,
    extensions: &'static [&'static str],
    /// Tells it from other files with those extensions.
    is_one: fn(&Path) -> bool,
    parse: fn(&Path) -> Result<Delivery>,
}

static FORMATS: [Format; 2] = [
    Format {
        label: "cph",
        extensions: &["prob"],
        is_one: |_| true,
        parse: cph::read,
    },
    Format {
        label: "cargo-compete",
        extensions: &["yml", "yaml"],
        is_one: cargo_compete::is_suite,
        parse: cargo_compete::read,
    },
];

pub fn all_extensions() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().flat_map(|format| format.extensions).copied()
}

/// For a file that the user named.
pub fn format_by_name(path: &Path) -> Option<&'static Format> {
    let extension = files::extension(path);
    (FORMATS.iter()).find(|format| format.extensions.contains(&extension.as_str()))
}

/// For a file that we came across.
pub fn format_of(path: &Path) -> Option<&'static Format> {
    format_by_name(path).filter(|format| (format.is_one)(path))
}

impl Format {
    /// An error does not name the file.
    pub fn read(&self, path: &Path) -> Result<Delivery> {
        let mut delivery = (self.parse)(path)?;
        delivery.layouts.insert(self.label);
        Ok(delivery)
    }
}
