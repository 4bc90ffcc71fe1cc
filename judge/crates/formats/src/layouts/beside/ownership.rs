//! Decides from its name whose a case is. In doubt it is not ours.

use std::rc::Rc;

use super::labels::{
    ends_with_index, is_collection, is_generic, is_generic_word, is_letter, starts_like_a_sibling,
    starts_with_index,
};
use super::listing::Listing;
use crate::layouts::markers::{is_number, spans, words};

/// Who else lives in a folder.
#[derive(Clone)]
pub enum Company {
    /// The folder is the problem, as with `a/main.cpp`; this is its label.
    OwnFolder(String),
    /// No other problem has a solution here yet.
    Alone,
    SharedWith(String),
    /// The folder around the problem's own.
    Outside,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    Ours,
    /// It starts with our name, but could be the name of another problem.
    Doubtful,
    Theirs,
    Nobodys,
}

/// A problem among its neighbours.
#[derive(Clone)]
pub struct Owner {
    /// Labels, the source's own first.
    pub names: Vec<String>,
    pub company: Company,
    neighbours: Vec<Rc<Listing>>,
}

impl Owner {
    pub fn new(mut names: Vec<String>, neighbours: Vec<Rc<Listing>>, company: Company) -> Owner {
        let mut seen = std::collections::HashSet::new();
        names.retain(|name| !name.is_empty() && seen.insert(name.clone()));
        Owner {
            names,
            company,
            neighbours,
        }
    }

    /// The longest name that a case starts with decides.
    pub fn claim(&self, case: &str) -> Claim {
        let ends = spans(case).into_iter().rev().map(|span| span.end);
        for end in std::iter::once(case.len()).chain(ends) {
            let (name, rest) = case.split_at(end);
            if self.names.iter().any(|ours| ours == name) {
                return self.claim_with_suffix(name, rest);
            } else if self.is_neighbour(name) && (rest.is_empty() || !is_generic(name)) {
                return Claim::Theirs;
            }
        }
        Claim::Nobodys
    }

    fn claim_with_suffix(&self, name: &str, rest: &str) -> Claim {
        let parts = words(rest);
        let Some(first) = parts.first() else {
            // `c++` is not `c`.
            return if rest.is_empty() {
                Claim::Ours
            } else {
                Claim::Nobodys
            };
        };
        let separator = &rest[..rest.find(first).unwrap_or(0)];
        let is_ours = match separator {
            // `test1` is no case of `test.rs` alone.
            _ if is_generic_word(name) => return Claim::Nobodys,
            "" if !is_number(first) => return Claim::Nobodys,
            "" | "-" | "." if is_number(first) => {
                let is_plain = parts[1..]
                    .iter()
                    .all(|it| is_generic(it) || separator == ".");
                // Without a separator, `a1-1` is as likely the first case of `a1`.
                let is_alone = parts.len() == 1 || !separator.is_empty();
                is_plain && is_alone && !self.has_numbered_neighbour(name, separator)
            }
            "." => true,
            // `a-tie` is a case of `a`, but `two-sum` is not one of `two`.
            "-" => {
                let is_one_word = !is_letter(first) && parts[1..].iter().all(|it| is_number(it));
                is_generic(rest) || ends_with_index(name) && is_one_word
            }
            _ => return Claim::Nobodys,
        };
        if is_ours {
            Claim::Ours
        } else {
            Claim::Doubtful
        }
    }

    fn is_neighbour(&self, name: &str) -> bool {
        let counts_folders = matches!(self.company, Company::Outside);
        self.neighbours.iter().any(|listing| {
            let is_source = listing.sources.contains(name);
            is_source && (listing.problems.contains(name) || !is_generic(name))
                || counts_folders && listing.folders.contains_key(name)
        })
    }

    /// With `a1.rs` here, `a2.in` may be for an `a2.rs` that is not written yet.
    fn has_numbered_neighbour(&self, name: &str, separator: &str) -> bool {
        let numbered = format!("{name}{separator}0")..format!("{name}{separator}:");
        self.neighbours.iter().any(|listing| {
            listing.sources.range(numbered.clone()).next().is_some()
                || listing.folders.range(numbered.clone()).next().is_some()
        })
    }

    /// Whether a folder is ours by its name: `a`, `a.cases`, `a_tests`.
    pub fn owns_folder(&self, folder: &str) -> bool {
        let suffix = |name: &String| folder.strip_prefix(name.as_str());
        self.names.iter().filter_map(suffix).any(|rest| {
            let is_collection = rest.starts_with(['.', '-']) && is_collection(rest);
            rest.is_empty() && !is_generic_word(folder)
                || is_collection && !self.is_neighbour(folder)
        })
    }

    /// Whether a case that bears no solution's name is ours. `is_dedicated` says that it is in a
    /// folder of cases, none of which bears ours.
    pub fn inherits(&self, case: &str, is_dedicated: bool) -> bool {
        match &self.company {
            Company::SharedWith(_) | Company::Outside => false,
            // One `main.cpp` can serve a whole contest, with `a.in` and `b.in` beside it.
            Company::OwnFolder(name) => {
                !starts_with_index(case)
                    || ends_with_index(name) && words(name).last() == words(case).first()
            }
            Company::Alone => {
                let is_siblings = |name: &String| starts_like_a_sibling(name, case);
                // In `test/`, `1.in` is a first case even for `1000.cpp`.
                let is_count = is_dedicated && is_number(case) && case.len() < 3;
                (is_dedicated || is_generic(case))
                    && (is_count || !self.names.iter().any(is_siblings))
            }
        }
    }
}
