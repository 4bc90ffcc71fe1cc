//! The features of a package that the judge leaves out, and how that affects its verdicts.

use std::fmt;

use judge_model::printable;

/// Once there are this many, further ones are only counted, with the last one of the same effect.
const MAX_OMISSIONS: usize = 50;

/// A feature of a package that the judge does not support. Its text is safe to print.
pub struct Omission {
    /// The first file that uses the feature, as a path from the package's root.
    pub path: String,
    /// How many more files use it.
    pub other_paths: usize,
    /// What the feature is, and what happens without it.
    pub message: String,
    pub effect: Effect,
}

/// How an omission affects the results, from the least serious to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Harmless,
    /// Each case gets its verdict, but the score is missing or may differ from the contest's.
    ScoreMayDiffer,
    /// A right solution passes, but so may one that the contest rejected.
    WrongMayPass,
    /// No verdict can be trusted.
    VerdictsUnreliable,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.other_paths {
            0 => write!(f, "{}: {}", self.path, self.message),
            more => write!(f, "{} and {more} more: {}", self.path, self.message),
        }
    }
}

/// Adds an omission to a list, or counts it if the list has the same one for another file.
pub fn record(list: &mut Vec<Omission>, effect: Effect, path: &str, message: &str) {
    let (message, is_full) = (printable(message), list.len() >= MAX_OMISSIONS);
    let mut similar = list.iter_mut().filter(|known| known.effect == effect);
    match similar.rfind(|known| is_full || known.message == message) {
        Some(known) => known.other_paths += 1,
        None => list.push(Omission {
            path: printable(path),
            other_paths: 0,
            message,
            effect,
        }),
    }
}

/// Makes text from a package safe to print, and short enough for a message.
pub fn printable(text: &str) -> String {
    printable::line(printable::shortened(text, 240))
}
