//! Reads a whole folder as the cases of one problem.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use judge_model::case::NO_ANSWER;
use judge_model::printable;

use super::delivery::{Delivery, Offer};
use super::packages::Packages;
use super::{documents, packages, pairing, walk};

pub fn read(root: &Path) -> Result<Delivery> {
    let paths = walk::files_below(root, usize::MAX)?;
    let packages = Packages::among(&paths);
    let mut delivery = Delivery {
        package: packages.whole,
        ..Delivery::default()
    };
    let (mut plain, mut examples, mut holders) = (Vec::new(), Vec::new(), Vec::new());
    for path in paths {
        if let Some(format) = documents::format_of(&root.join(&path)) {
            holders.push((path, format));
        } else if packages.is_example(&path) {
            examples.push(path);
        } else if let Some(why) = packages.why_no_case(&path) {
            delivery.leave(&path, why);
        } else if judge_model::files::extension(&path) != NO_ANSWER {
            plain.push(path);
        }
    }
    let mut paired = pairing::pair(root, &plain, packages.outputs());
    drop_common_folder(&mut paired.offers, packages.has_kattis_data);
    packages.add_examples(root, &examples, &mut paired);
    paired.sort();
    delivery.absorb(paired);

    if let [(path, format)] = &holders[..] {
        let held = format.read(&root.join(path));
        delivery.absorb(held.with_context(|| format!("in {}", printable::path(path)))?);
    } else {
        for (path, format) in &holders {
            let why = format!(
                "there are several {} files; name the one for this problem by its path",
                format.label
            );
            delivery.leave(path, &why);
        }
    }
    Ok(delivery)
}

/// The folders that all cases share add nothing to their names. Kattis's `sample` and `secret` do.
fn drop_common_folder(offers: &mut [Offer], has_kattis_data: bool) {
    let folder_of =
        |offer: &Offer| PathBuf::from(offer.name.rsplit_once('/').unwrap_or_default().0);
    let mut base = offers.first().map(folder_of).unwrap_or_default();
    for folder in offers.iter().map(folder_of) {
        while !folder.starts_with(&base) && base.pop() {}
    }
    while has_kattis_data && packages::is_kattis_case(&base) && base.pop() {}
    let parts = base.iter().count();
    for offer in offers {
        let name = offer.name.splitn(parts + 1, '/').last();
        offer.name = name.unwrap_or_default().into();
    }
}
