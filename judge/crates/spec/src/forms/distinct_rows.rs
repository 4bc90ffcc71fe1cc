//! `repeat n distinct:`, and arrays of distinct strings: no two rounds are alike.
//!
//! There is no repair. The generator takes back a round that it has seen before, and tries again.

use super::property::first_duplicate;
use crate::formula::{Formula, Operator};
use crate::rules::{Field, Repeat, Step};
use crate::validate::{Rejection, excerpt, line_of};

/// How often a round is tried. New rows get rare as the last few are taken.
pub const MAX_RETRIES: u32 = 2000;

/// `starts` has the offset of each round, followed by the end of the last one.
pub fn check(repeat: &Repeat, starts: &[usize], input: &[u8]) -> Result<(), Rejection> {
    let normalize = |row: &[usize]| {
        let words = input[row[0]..row[1]].split(u8::is_ascii_whitespace);
        let words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).collect();
        words.join(&b' ')
    };
    let rows: Vec<Vec<u8>> = starts.windows(2).map(normalize).collect();
    let Some((round, earlier)) = first_duplicate(rows.iter()) else {
        return Ok(());
    };
    let (row, line) = (excerpt(&rows[round]), line_of(input, starts[earlier]));
    let message = format!("`{row}` occurs twice, first on line {line}");
    Err(Rejection::new(starts[round], repeat.place, message))
}

/// Counts the different rows that there can be, where that is a simple product.
pub fn capacity(repeat: &Repeat, fields: &[Field]) -> Option<Formula> {
    let &Step::Field(first) = repeat.steps.first()? else {
        return None;
    };
    let mut product = Formula::Number(1);
    for step in repeat.steps.iter().filter(|step| step.reads_input()) {
        match *step {
            Step::Field(id) if fields[id].dependencies().iter().all(|&used| used < first) => {
                product = Operator::Multiply.of(product, fields[id].value_count()?);
            }
            _ => return None,
        }
    }
    Some(product).filter(|product| product.node_count() < 200)
}
