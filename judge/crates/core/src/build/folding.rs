//! Asks for a solution as one file, on the terms of its site.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use judge_bundle::Bundle;
use judge_model::config::Language;
use judge_model::paths::show;
use judge_model::verdict::CompileError;

use super::Recipe;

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
    let options = judge_bundle::Options {
        edition: recipe.edition.0,
        cfgs: &cfgs.map(String::from).collect::<Vec<_>>(),
        site_crates: &(recipe.crates)().names(),
    };
    let folded = judge_bundle::fold(recipe.source, &options);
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
            judge_bundle::Fault::Source => CompileError(message).into(),
            judge_bundle::Fault::Unreadable => anyhow!(message),
        }
    })
}
