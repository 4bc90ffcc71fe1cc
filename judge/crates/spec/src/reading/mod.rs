//! Reads an input by the rules: to validate it, to get its choices, or to find its tests.

mod breach;
mod collections;
mod reader;
mod recorder;
mod scanner;
mod walk;

pub use breach::Violation;
use reader::{Outcome, Reader};
use recorder::Recorder;
pub use scanner::line_of;

use super::rules::Rules;
use crate::shrink::Record;

pub fn check(rules: &Rules, input: &[u8]) -> Outcome {
    walk::whole(&mut Reader::new(rules, input))
}

pub fn record(rules: &Rules, input: &[u8]) -> Outcome<Record> {
    let mut reader = Reader::new(rules, input);
    reader.recorder = Some(Recorder::new(rules));
    walk::whole(&mut reader)?;
    Ok(reader.recorder.map(Recorder::finish).unwrap_or_default())
}

/// Where each test starts, and then where the last one ends. Empty if the rules have no tests.
pub fn test_bounds(rules: &Rules, input: &[u8]) -> Outcome<Vec<usize>> {
    let mut reader = Reader::new(rules, input);
    reader.tests = Some(Vec::new());
    walk::whole(&mut reader)?;
    Ok(reader.tests.unwrap_or_default())
}
