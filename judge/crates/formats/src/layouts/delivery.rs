//! What a place has to offer: cases, settings, and what was left there.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Duration;

use judge_model::case::NO_ANSWER;
use judge_model::units::{Size, Time};
use tempfile::TempDir;
pub const NOT_A_CASE: &str = "it is not part of a case";

#[derive(Default)]
pub struct Delivery {
    pub offers: Vec<Offer>,
    pub layouts: BTreeSet<&'static str>,
    /// Files that were not taken, each with the reason. The names are raw; the reasons can be printed.
    pub left: Vec<(String, String)>,
    /// Whole sentences on what was asked for and cannot be honoured.
    pub notes: Vec<String>,
    pub settings: StatedSettings,
    /// Set where the place is one whole problem package.
    pub package: Option<PackageFormat>,
    /// Holds an archive's files until they are taken.
    pub(super) unpacked: Option<TempDir>,
}

/// A case that we could take.
pub struct Offer {
    pub name: String,
    pub input: Content,
    pub answer: Option<Content>,
    /// Whether `input` is the generator's arguments.
    pub is_generated: bool,
}

#[derive(PartialEq)]
pub enum Content {
    File(PathBuf),
    Text(String),
}

/// What a file of cases says about its problem.
#[derive(Default)]
pub struct StatedSettings {
    pub time_limit: Option<Time>,
    pub memory_limit: Option<Size>,
    pub comparison: Option<Comparison>,
    pub url: Option<String>,
    pub is_interactive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Exact,
    Lines,
    Tokens,
    /// Line by line; a number is right within either tolerance.
    Floats {
        absolute: Option<f64>,
        relative: Option<f64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PackageFormat {
    Kattis,
    Polygon,
}

impl Content {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Content::File(path) => Some(path),
            Content::Text(_) => None,
        }
    }
}

impl Offer {
    pub fn waives_answer(&self) -> bool {
        let is_marked = |input: &Path| input.with_extension(NO_ANSWER).is_file();
        self.answer.is_none() && self.input.file().is_some_and(is_marked)
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let halves = [Some(&self.input), self.answer.as_ref()];
        halves.into_iter().flatten().filter_map(Content::file)
    }
}

/// A time limit, if it is one that judge.toml could hold.
pub(super) fn time_limit(seconds: f64) -> Option<Time> {
    let is_sound = (1e-3..=3600.0).contains(&seconds);
    is_sound.then(|| Time(Duration::from_micros((seconds * 1e6).round() as u64)))
}

impl Delivery {
    pub(super) fn leave(&mut self, path: &Path, why: &str) {
        let path = judge_model::paths::with_slashes(path);
        self.left.push((path.to_string_lossy().into(), why.into()));
    }

    /// Adds what `other` has, less the input files that are here already. Our settings win.
    pub(super) fn absorb(&mut self, mut other: Delivery) {
        let inputs = self.offers.iter().filter_map(|offer| offer.input.file());
        let inputs: HashSet<&Path> = inputs.collect();
        let is_known = |offer: &Offer| offer.input.file().is_some_and(|it| inputs.contains(it));
        other.offers.retain(|offer| !is_known(offer));
        self.offers.append(&mut other.offers);
        self.layouts.append(&mut other.layouts);
        self.left.append(&mut other.left);
        self.notes.append(&mut other.notes);
        let (ours, theirs) = (&mut self.settings, other.settings);
        ours.time_limit = ours.time_limit.or(theirs.time_limit);
        ours.memory_limit = ours.memory_limit.or(theirs.memory_limit);
        ours.comparison = ours.comparison.or(theirs.comparison);
        ours.url = ours.url.take().or(theirs.url);
        ours.is_interactive |= theirs.is_interactive;
    }

    pub(super) fn sort(&mut self) {
        (self.offers).sort_by(|a, b| alphanumeric_sort::compare_str(&a.name, &b.name));
    }

    /// The first with a name keeps it; the others get `-2`, `-3` and so on.
    pub(super) fn make_names_unique(&mut self) {
        let wanted: HashSet<String> = self.offers.iter().map(|it| it.name.clone()).collect();
        let mut last_numbers: HashMap<String, usize> = HashMap::new();
        for offer in &mut self.offers {
            let name = offer.name.clone();
            let number = last_numbers.entry(name.clone()).or_default();
            *number += 1;
            while *number > 1 {
                offer.name = format!("{name}-{number}");
                if !wanted.contains(&offer.name) {
                    break;
                }
                *number += 1;
            }
        }
    }
}
