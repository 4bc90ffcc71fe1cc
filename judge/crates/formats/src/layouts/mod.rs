//! Finds test cases as other tools and people lay them out.
//!
//! A new way to name files is a word in `markers` or a row in `patterns`; a new kind of file that
//! holds cases is a row in `documents`.

mod archive;
mod beside;
mod cargo_compete;
mod cph;
mod delivery;
mod documents;
mod folder;
mod links;
mod markers;
mod packages;
mod pairing;
mod patterns;
mod sources;
mod survey;
#[cfg(test)]
mod tests;
mod walk;

use std::path::Path;

use anyhow::{Context, Result, bail};
pub use archive::unpack;
pub use beside::{Finder, Nearby};
pub use delivery::{Comparison, Content, Delivery, NOT_A_CASE, Offer};
use judge_model::case::NO_ANSWER;
use judge_model::printable;
pub use survey::survey;

/// The cases in a folder, a zip archive or one file. An archive is unpacked below `temp_dir`, and its
/// files last as long as the delivery.
pub fn read(path: &Path, temp_dir: &Path) -> Result<Delivery> {
    let name = || printable::path(path);
    read_any(path, temp_dir).with_context(|| format!("cannot take cases from {}", name()))
}

/// The extensions of the files that can hold cases. The empty one is among them.
pub fn case_extensions() -> Vec<String> {
    let others = ["", "txt", "a", "gen", NO_ANSWER]
        .into_iter()
        .chain(documents::all_extensions());
    // An object file is far more likely than an answer.
    let markers = markers::all_words().filter(|word| *word != "o");
    markers.chain(others).map(String::from).collect()
}

fn read_any(path: &Path, temp_dir: &Path) -> Result<Delivery> {
    let mut delivery = if path.metadata()?.is_dir() {
        folder::read(path)?
    } else if let Some(format) = documents::format_by_name(path) {
        format.read(path)?
    } else if archive::is_archive(path) {
        read_archive(path, temp_dir)?
    } else {
        bail!(
            "it is not a folder, a zip archive, a cph .prob file or a cargo-compete .yml file; \
             for one case, use `judge add`"
        );
    };
    delivery.make_names_unique();
    Ok(delivery)
}

fn read_archive(path: &Path, temp_dir: &Path) -> Result<Delivery> {
    let unpacked =
        tempfile::tempdir_in(temp_dir).context("cannot make a folder to unpack it in")?;
    let mut left = unpack(path, unpacked.path())?;
    let mut delivery = folder::read(unpacked.path())?;
    // A file in the archive can name files anywhere on this machine.
    let root = judge_model::files::real_path(unpacked.path())?;
    let is_inside =
        |file: &Path| judge_model::files::real_path(file).is_ok_and(|it| it.starts_with(&root));
    let is_outside = |offer: &mut Offer| !offer.files().all(is_inside);
    for offer in delivery.offers.extract_if(.., is_outside) {
        left.push((offer.name, "its path leads outside the archive".into()));
    }
    delivery.left.splice(0..0, left);
    delivery.unpacked = Some(unpacked);
    Ok(delivery)
}
