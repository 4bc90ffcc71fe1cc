//! Looks through the places where one source's cases can be.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use judge_model::{files, printable};

use super::listing::{Listing, Listings, stem_label};
use super::nearby::Nearby;
use super::ownership::{Company, Owner};
use super::probs;
use super::scopes::Scope;
use super::share::{Place, Share, named};
use crate::layouts::packages::Packages;
use crate::layouts::sources::Purpose;
use crate::layouts::{sources, walk};

/// Enough for `a/data/secret/group/1.in`.
const MAX_DEPTH: usize = 5;
const REMEDY: &str = "if it is this one's, name it with `--cases`";

pub struct Search<'a> {
    pub source: &'a Path,
    pub listings: &'a mut Listings,
    pub nearby: Nearby,
    /// Whether to name the cases that could be anybody's, which takes a look at each.
    pub explains: bool,
}

/// The paths of the entries that have one of the owner's names.
fn exactly_named(map: &BTreeMap<String, Vec<PathBuf>>, place: &Place) -> Vec<PathBuf> {
    let entries = place.owner.names.iter().filter_map(|name| map.get(name));
    entries.flatten().map(|it| place.folder.join(it)).collect()
}

impl Search<'_> {
    /// `passed_over` is a collection that is not ours to read by name.
    pub fn look_in(&mut self, scope: &Scope, passed_over: Option<&Path>) -> Result<()> {
        let listing = self.look_at(&scope.folder, &scope.owner, false)?;
        for name in &listing.collections {
            let folder = scope.folder.join(name);
            if !self.source.starts_with(&folder) && passed_over != Some(&folder) {
                self.look_at(&folder, &scope.owner, true)?;
            }
        }
        Ok(())
    }

    fn look_at(
        &mut self,
        folder: &Path,
        owner: &Owner,
        is_collection: bool,
    ) -> Result<Rc<Listing>> {
        let listing = self.listings.of(folder);
        let listing =
            listing.with_context(|| format!("cannot read {}", self.nearby.show(folder)))?;
        let merged = listing.merged.iter().map(|name| folder.join(name));
        self.nearby.folders.extend(merged.chain([folder.into()]));
        let place = Place {
            folder,
            listing: &listing,
            owner,
            is_collection,
        };
        for (label, names) in named(&listing.folders, owner) {
            for name in names.iter().filter(|_| owner.owns_folder(label)) {
                self.take_folder(&folder.join(name))?;
            }
        }
        self.take_halves(&place)?;
        self.take_documents(&place)?;
        Ok(listing)
    }

    /// Takes a folder that has the problem's name.
    pub fn take_folder(&mut self, folder: &Path) -> Result<()> {
        if self.source.starts_with(folder) || !self.nearby.folders.insert(folder.into()) {
            return Ok(());
        }
        let Some(paths) = self.cases_below(folder)? else {
            return Ok(());
        };
        let is_first = self.nearby.delivery.offers.is_empty();
        self.nearby.take_files(folder, &paths, true);
        // Only the first place is sure to keep its names; a package takes no files from us.
        let is_package = Packages::among(&paths).has_kattis_data;
        if is_first && !is_package && !self.nearby.delivery.offers.is_empty() {
            self.nearby.save_in = folder.into();
        }
        Ok(())
    }

    /// The files that can be cases, unless the folder holds other problems.
    fn cases_below(&mut self, folder: &Path) -> Result<Option<Vec<PathBuf>>> {
        let paths = walk::files_below(folder, MAX_DEPTH);
        let mut paths =
            paths.with_context(|| format!("cannot read {}", self.nearby.show(folder)))?;
        let packages = Packages::among(&paths);
        paths.retain(|path| packages.why_no_case(path).is_none());
        let own = stem_label(self.source);
        let is_foreign = |path: &&PathBuf| {
            let stem = stem_label(path);
            let is_on_top = path.strip_prefix("src").unwrap_or(path).iter().count() == 1;
            let is_ours = stem == own || sources::purpose(&stem) != Purpose::Named;
            sources::is_source_extension(&files::extension(path)) && !(is_on_top && is_ours)
        };
        let Some(foreign) = paths.iter().find(is_foreign) else {
            return Ok(Some(paths));
        };
        if paths.iter().any(|path| files::extension(path) == "in") {
            let foreign = self.nearby.show(&folder.join(foreign));
            let why = format!("{foreign} may solve another problem; {REMEDY}");
            self.nearby.leave(folder, &why);
        }
        Ok(None)
    }

    fn take_halves(&mut self, place: &Place) -> Result<()> {
        let mut share = Share::by_name(place);
        let bears_our_name = !share.ours.is_empty();
        let looks_at_all = match place.owner.company {
            Company::OwnFolder(_) | Company::Alone => true,
            Company::SharedWith(_) => self.explains,
            Company::Outside => false,
        };
        if looks_at_all {
            share.add_unnamed(place);
        }
        for group in &share.groups {
            let paths = self.cases_below(&place.folder.join(group))?;
            (share.ours).extend(paths.iter().flatten().map(|path| group.join(path)));
        }
        let is_whole = place.is_collection && !bears_our_name && share.strays.is_empty();
        self.nearby.take_files(place.folder, &share.ours, is_whole);

        let doubt = format!("its name could be another problem's; {REMEDY}");
        self.leave_all(place, &share.doubtful, &doubt);
        let why = match &place.owner.company {
            Company::SharedWith(other) => {
                let other = printable::line(other);
                format!("it could as well be a case of `{other}`; {REMEDY}")
            }
            _ => doubt,
        };
        self.leave_all(place, &share.strays, &why);
        let why = "it has no answer but what a program may have printed; save one as expected.txt";
        self.leave_all(place, share.scratch.as_slice(), why);
        Ok(())
    }

    /// One line stands for them all.
    fn leave_all(&mut self, place: &Place, paths: &[&Path], why: &str) {
        let Some(first) = paths.first() else {
            return;
        };
        let mut name = place.folder.join(first).into_os_string();
        if paths.len() > 1 {
            name.push(format!(" and {} more", paths.len() - 1));
        }
        self.nearby.leave(Path::new(&name), why);
    }

    fn take_documents(&mut self, place: &Place) -> Result<()> {
        for path in exactly_named(&place.listing.documents, place) {
            self.nearby.take_document(&path)?;
        }
        for path in exactly_named(&place.listing.unreadable, place) {
            let why = "the judge cannot read that format; save the cases as files";
            self.nearby.leave(&path, why);
        }
        let candidates = exactly_named(&place.listing.probs, place);
        if let Some(path) = probs::choose(self.source, &candidates) {
            return self.nearby.take_document(path);
        }
        for path in candidates {
            let why = format!("cph has different files for sources of this name; {REMEDY}");
            self.nearby.leave(&path, &why);
        }
        Ok(())
    }
}
