//! Bundles a Rust solution with the edition, the `--cfg` flags and the crates of its site.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use judge_bundle::{Bundle, Fault, Options};
use judge_model::config::Language;
use judge_model::paths::show;
use judge_model::verdict::CompileError;

use super::Recipe;

/// `note_read` is given every file that the bundle depends on, even if bundling fails.
pub fn fold(
    recipe: &Recipe,
    language: &Language,
    note_read: impl Fn(&[PathBuf]),
) -> Result<Bundle> {
    let flags = recipe.site.map_or(&[][..], |site| site.flags_for(language));
    let options = Options {
        edition: recipe.edition.0,
        cfgs: &cfg_values(flags),
        site_crates: &(recipe.crates)().names(),
    };
    let folded = judge_bundle::fold(recipe.source, &options);
    let folded = folded.inspect(|bundle| note_read(&bundle.files));
    folded.map_err(|error| {
        note_read(&error.files);
        let (source, cause) = (show(recipe.source), error.describe(show));
        let message = format!("{source} cannot be bundled\n{cause}");
        match error.fault {
            Fault::Source => CompileError(message).into(),
            Fault::Unreadable => anyhow!(message),
        }
    })
}

/// The value of each `--cfg VALUE` and `--cfg=VALUE` among rustc's flags.
fn cfg_values(flags: &[String]) -> Vec<String> {
    let flags = flags.join(" ").replace("--cfg=", "--cfg ");
    let after_each = flags.split("--cfg ").skip(1);
    let values = after_each.filter_map(|rest| rest.split(' ').next());
    values.map(String::from).collect()
}
