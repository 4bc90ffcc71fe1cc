//! Finds the cases of a loose source file, and never those of another problem.

mod compete;
mod labels;
mod listing;
mod nearby;
mod ownership;
mod probs;
mod scopes;
mod search;
mod share;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::files;
use crate::words::visible;
use compete::Manifests;
use listing::{Listings, stem_label};
pub use nearby::Nearby;
use search::Search;

/// The cases of the solution at `source`. Finding none is no error.
pub fn beside(source: &Path) -> Result<Nearby> {
    let name = || visible::line(source.as_os_str().as_encoded_bytes());
    let find = || {
        let source = std::path::absolute(source)?;
        let folder = files::real_path(source.parent().unwrap_or(&source))?;
        let source = folder.join(source.file_name().unwrap_or_default());
        let extension = Some(files::extension(&source)).filter(|it| !it.is_empty());
        Finder::new(extension.as_slice()).find(&source, true)
    };
    find().with_context(|| format!("cannot find the cases of {}", name()))
}

/// Remembers what it has read, for the next source.
pub struct Finder {
    listings: Listings,
    manifests: Manifests,
    current: PathBuf,
}

impl Finder {
    /// Sources have the usual extensions, and these.
    pub fn new(extensions: &[String]) -> Finder {
        let mut listings = Listings::default();
        listings.extensions = extensions.into();
        Finder {
            listings,
            manifests: Manifests::default(),
            current: files::real_path(Path::new(".")).unwrap_or_default(),
        }
    }

    /// Whether the file, in a canonical folder, solves a problem and does not just serve a solution.
    pub fn is_solution(&mut self, source: &Path) -> bool {
        let listing = self.listings.of(source.parent().unwrap_or(source));
        listing.is_ok_and(|listing| listing.problem_of(&stem_label(source)).is_some())
    }

    /// `source` is in a canonical folder. Without `explains`, some of what is left goes unnamed.
    pub fn find(&mut self, source: &Path, explains: bool) -> Result<Nearby> {
        let scopes = scopes::around(source, &mut self.listings)?;
        let own_folder = source.with_extension("cases");
        let mut search = Search {
            source,
            listings: &mut self.listings,
            nearby: Nearby {
                save_in: own_folder.clone(),
                current: self.current.clone(),
                ..Nearby::default()
            },
            explains,
        };
        if own_folder.is_dir() {
            search.take_folder(&own_folder)?;
        }
        let target = self.manifests.target(source);
        // Where cargo-compete calls the problem otherwise, our name there can be another's.
        let renamed = (target.as_ref()).filter(|it| stem_label(&it.suite) != stem_label(source));
        for scope in &scopes {
            search.look_in(scope, renamed.and_then(|target| target.suite.parent()))?;
        }
        let mut nearby = search.nearby;
        if let Some(target) = target {
            nearby.take_document(&target.suite)?;
            let url = &mut nearby.delivery.settings.url;
            *url = target.url.or(url.take());
        }
        nearby.delivery.make_names_unique();
        Ok(nearby)
    }
}
