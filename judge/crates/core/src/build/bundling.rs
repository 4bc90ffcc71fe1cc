//! Bundles a Rust solution with the edition, the `--cfg` flags and the crates of its site.

use std::path::PathBuf;

use anyhow::anyhow;
use judge_bundle::{Bundle, Fault, Options};
use judge_model::paths::show;

use super::{BuildError, Request};

/// `note_read` is given every file that the bundle depends on, even if bundling fails.
pub fn bundle(request: Request, note_read: impl Fn(&[PathBuf])) -> Result<Bundle, BuildError> {
    let flags = request
        .site
        .map_or(&[][..], |site| site.flags_for(request.language));
    let options = Options {
        edition: request.edition.0,
        cfgs: &cfg_values(flags),
        site_crates: &request.crates.names(),
    };
    let bundled = judge_bundle::bundle(request.path, &options);
    let bundled = bundled.inspect(|bundle| note_read(&bundle.files));
    bundled.map_err(|error| {
        note_read(&error.files);
        let (source, cause) = (show(request.path), error.describe(show));
        let message = format!("{source} cannot be bundled\n{cause}");
        match error.fault {
            Fault::Source => BuildError::CannotBundle(message),
            Fault::Unreadable => BuildError::Environment(anyhow!(message)),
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
