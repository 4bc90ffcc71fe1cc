//! The features of a package that are not taken, and what that does to its verdicts.

use std::cmp::Reverse;
use std::fmt;

use judge_model::printable;

/// Beyond this many, a feature is only counted, with the last one of the same effect.
const MAX_FEATURES: usize = 50;

pub struct Unsupported {
    /// The first place where it is used, from the package's root.
    pub place: String,
    pub other_places: usize,
    /// What it is, and what is done without it.
    pub feature: String,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Harmless,
    /// Each case gets its verdict, but the score is missing or may not be the contest's.
    Scores,
    /// A right solution passes, but so may one that the contest refused.
    Lenient,
    /// No verdict can be trusted.
    Verdicts,
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.other_places {
            0 => write!(f, "{}: {}", self.place, self.feature),
            more => write!(f, "{} and {more} more: {}", self.place, self.feature),
        }
    }
}

/// Collects them, each feature once.
#[derive(Default)]
pub struct Omissions(Vec<Unsupported>);

impl Omissions {
    pub fn add(&mut self, effect: Effect, place: &str, feature: &str) {
        let (feature, is_full) = (printable(feature), self.0.len() >= MAX_FEATURES);
        let mut alike = self.0.iter_mut().filter(|known| known.effect == effect);
        match alike.rfind(|known| is_full || known.feature == feature) {
            Some(known) => known.other_places += 1,
            None => self.0.push(Unsupported {
                place: printable(place),
                other_places: 0,
                feature,
                effect,
            }),
        }
    }

    pub fn gravest_first(mut self) -> Vec<Unsupported> {
        self.0.sort_by_key(|known| Reverse(known.effect));
        self.0
    }
}

/// A package's own words, fit for a message.
pub fn printable(text: &str) -> String {
    printable::line(printable::shortened(text, 240))
}
