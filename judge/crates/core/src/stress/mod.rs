//! Hunts for an input that a solution fails on, and makes it as small as it can.

mod hunt;
mod known_case;
mod saving;
mod search;
mod supply;
mod trial;

use std::time::Duration;

pub use hunt::hunt;
pub use known_case::shrink_case;
pub use supply::{Origin, Supply};

use crate::grade::CaseReport;

pub struct Plan {
    pub seed: u64,
    pub time: Duration,
    /// The inputs that the hunt starts after, and how many it may try from there.
    pub skipped: u64,
    pub attempts: u64,
}

pub struct Outcome {
    /// The smallest failing case.
    pub failure: Option<CaseReport>,
    /// What to tell the user last.
    pub closing: String,
}
