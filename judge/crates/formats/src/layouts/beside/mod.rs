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

use std::path::Path;

use anyhow::{Context, Result};
use compete::Manifests;
use judge_model::files;
use judge_model::paths::show;
use listing::{Listings, stem_label};
pub use nearby::Nearby;
use search::Search;

/// Remembers what it has read, for the next source.
#[derive(Default)]
pub struct Finder {
    listings: Listings,
    manifests: Manifests,
    /// Some of what is left goes unnamed, which is much quicker among many sources.
    pub is_terse: bool,
}

impl Finder {
    /// Sources have the usual extensions, and these.
    pub fn add_extensions(&mut self, extensions: &[String]) {
        self.listings.extensions.extend_from_slice(extensions);
    }

    /// The cases of the solution at `source`. Finding none is no error.
    pub fn beside(&mut self, source: &Path) -> Result<Nearby> {
        let extension = files::extension(source);
        if !extension.is_empty() && !self.listings.extensions.contains(&extension) {
            self.add_extensions(&[extension]);
        }
        let mut find = || {
            let source = std::path::absolute(source)?;
            let folder = files::real_path(source.parent().unwrap_or(&source))?;
            self.find(&folder.join(source.file_name().unwrap_or_default()))
        };
        find().with_context(|| format!("cannot find the cases of {}", show(source)))
    }

    /// Whether the file, in a canonical folder, solves a problem and does not just serve a solution.
    pub fn is_solution(&mut self, source: &Path) -> bool {
        let listing = self.listings.of(source.parent().unwrap_or(source));
        listing.is_ok_and(|listing| listing.problem_of(&stem_label(source)).is_some())
    }

    /// `source` is in a canonical folder.
    pub fn find(&mut self, source: &Path) -> Result<Nearby> {
        let scopes = scopes::around(source, &mut self.listings)?;
        let own_folder = source.with_extension("cases");
        let mut search = Search {
            source,
            listings: &mut self.listings,
            nearby: Nearby {
                save_in: own_folder.clone(),
                current: files::real_path(Path::new(".")).unwrap_or_default(),
                ..Nearby::default()
            },
            explains: !self.is_terse,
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
