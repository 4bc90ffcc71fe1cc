//! Sorts the case files of a folder into one problem's and the rest.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::labels::{ends_with_index, is_generic};
use super::listing::{HalfFile, Listing};
use super::ownership::{Claim, Company, Owner};
use crate::layouts::markers::{Side, Weight};

/// A folder that can hold the cases of several problems.
pub struct Place<'a> {
    pub folder: &'a Path,
    pub listing: &'a Listing,
    pub owner: &'a Owner,
    /// Whether it is for cases alone, as `test/` is.
    pub is_collection: bool,
}

/// The entries whose labels start with one of the owner's names.
pub fn named<'a, T>(map: &'a BTreeMap<String, T>, owner: &Owner) -> BTreeMap<&'a str, &'a T> {
    let mut entries = BTreeMap::new();
    for name in &owner.names {
        let from = map.range(name.clone()..);
        let alike = from.take_while(|(label, _)| label.starts_with(name));
        entries.extend(alike.map(|(label, value)| (label.as_str(), value)));
    }
    entries
}

/// Paths from the place's folder. What is not ours is given by its input alone.
#[derive(Default)]
pub struct Share<'a> {
    pub ours: Vec<PathBuf>,
    /// Folders whose files are all ours, such as `secret` in `data/`.
    pub groups: Vec<&'a Path>,
    /// They start with our name.
    pub doubtful: Vec<&'a Path>,
    /// They could be any problem's.
    pub strays: Vec<&'a Path>,
    /// The `input.txt` that a solution is tried on.
    pub scratch: Option<&'a Path>,
}

impl<'a> Share<'a> {
    pub fn by_name(place: &Place<'a>) -> Share<'a> {
        let mut share = Share::default();
        for (case, files) in named(&place.listing.halves, place.owner) {
            match place.owner.claim(case) {
                Claim::Ours => share.add(files),
                Claim::Doubtful => share.doubtful.extend(sure_input(files)),
                Claim::Theirs | Claim::Nobodys => {}
            }
        }
        share
    }

    /// Sorts the cases that bear no solution's name.
    pub fn add_unnamed(&mut self, place: &Place<'a>) {
        let owner = place.owner;
        let is_apart = |path: &PathBuf| place.is_collection || path.iter().count() > 1;
        // Where some cases bear our name, those with another name are another problem's.
        let goes_by_name = self.ours.iter().any(is_apart);
        for (case, files) in &place.listing.halves {
            if owner.claim(case) != Claim::Nobodys {
                continue;
            }
            let is_apart = is_apart(&files[0].path);
            let is_dedicated = is_apart && !goes_by_name;
            let has_answer = |it: &HalfFile| it.half == Side::Answer && it.weight == Weight::Firm;
            if !owner.inherits(case, is_dedicated) {
                let may_be_ours = is_apart || is_generic(case);
                self.strays
                    .extend(sure_input(files).filter(|_| may_be_ours));
            } else if case.is_empty() && !is_apart && !files.iter().any(has_answer) {
                self.scratch = sure_input(files);
            } else {
                self.add(files);
            }
        }
        if place.is_collection {
            self.add_groups(place);
        }
    }

    fn add_groups(&mut self, place: &Place<'a>) {
        let owner = place.owner;
        let is_at_home = matches!(owner.company, Company::OwnFolder(_));
        let is_one_problem =
            matches!(&owner.company, Company::OwnFolder(it) if ends_with_index(it));
        for (label, names) in &place.listing.folders {
            if owner.owns_folder(label) || owner.claim(label) != Claim::Nobodys {
                continue;
            }
            let names = names.iter().map(PathBuf::as_path);
            if owner.inherits(label, false) && (is_one_problem || is_generic(label)) {
                self.groups.extend(names);
            } else if is_at_home || is_generic(label) {
                self.strays.extend(names);
            }
        }
    }

    fn add(&mut self, files: &[HalfFile]) {
        self.ours.extend(files.iter().map(|file| file.path.clone()));
    }
}

fn sure_input(files: &[HalfFile]) -> Option<&Path> {
    let has_answer = files
        .iter()
        .any(|it| it.half == Side::Answer && it.weight > Weight::Faint);
    let is_one =
        |it: &&HalfFile| it.half == Side::Input && (has_answer || it.weight > Weight::Faint);
    files.iter().find(is_one).map(|file| &*file.path)
}
