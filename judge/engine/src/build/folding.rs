//! Asks for a solution as one file, on the terms of its site.

use std::path::PathBuf;

use anyhow::{Result, anyhow};

use super::{CompileError, Recipe};
use crate::bundle::{self, Bundle};
use crate::config::Language;
use crate::paths::show;

pub fn fold(
    recipe: &Recipe,
    language: &Language,
    note_read: &dyn Fn(&[PathBuf]),
) -> Result<Bundle> {
    let flags = recipe
        .site
        .map_or(&[][..], |site| site.flags_for(language))
        .join(" ")
        .replace("--cfg=", "--cfg ");
    let cfgs = flags
        .split("--cfg ")
        .skip(1)
        .filter_map(|rest| rest.split(' ').next());
    let options = bundle::Options {
        edition: recipe.edition.0,
        cfgs: &cfgs.map(String::from).collect::<Vec<_>>(),
        site_crates: &(recipe.crates)().names(),
    };
    let folded = bundle::fold(recipe.source, &options);
    note_read(
        folded
            .as_ref()
            .map_or_else(|error| &error.files, |bundle| &bundle.files),
    );
    folded.map_err(|error| {
        let message = format!(
            "{} cannot be bundled\n{}",
            show(recipe.source),
            error.describe(&show)
        );
        match error.fault {
            bundle::Fault::Source => CompileError(message).into(),
            bundle::Fault::Unreadable => anyhow!(message),
        }
    })
}
