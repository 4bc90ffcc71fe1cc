//! Writes an input by the rules, from random, recorded or shaped values.

mod dice;
mod primes;
mod random;
mod repair;
mod replay;
mod shape;
mod shaped;
mod source;
mod topology;
mod walk;
mod writer;

use std::cell::Cell;

use judge_model::units::Size;
pub use random::Random;
pub use replay::Replay;
pub use shape::{Ranges, Shape, Style, TestCount};
pub use shaped::Shaped;
use source::{Source, Turn};
pub use topology::Topology;
use writer::Writer;
pub use writer::{Budget, Stuck};

use super::mistake::Flaw;
use super::rules::Rules;

/// No larger input is made.
const MOST_BYTES: usize = 100 << 20;

impl Budget {
    pub const WHOLE: Budget = Budget {
        bytes: MOST_BYTES,
        work: 20_000_000,
        is_sketch: false,
    };
    pub const SKETCH: Budget = Budget {
        work: 200_000,
        is_sketch: true,
        ..Budget::WHOLE
    };
}

pub struct Written {
    pub text: Vec<u8>,
    /// In bytes. For a sketch, that of the input which it stands for.
    pub size: f64,
    /// The greatest value of each field that was written singly.
    pub greatest: Vec<Option<i128>>,
}

/// Adds the work that it took to `work`, which counts against the budget.
pub fn write(
    rules: &Rules,
    source: &mut dyn Source,
    budget: Budget,
    work: &Cell<u64>,
) -> Result<Written, Stuck> {
    let mut writer = Writer {
        rules,
        source,
        budget,
        work,
        text: Vec::new(),
        values: rules.first_values(),
        greatest: vec![None; rules.fields.len()],
        columns: vec![Vec::new(); rules.fields.len()],
        turn: Turn::default(),
        left_out: 0.0,
        overflow: None,
        obstacle: None,
    };
    walk::whole(&mut writer)?;
    Ok(Written {
        size: writer.size(),
        text: writer.text,
        greatest: writer.greatest,
    })
}

impl Stuck {
    /// `which` names the input, such as "the largest input".
    pub fn flaw(self, which: &str, fix_for_size: &str) -> Flaw {
        match self {
            Stuck::Rule(place) => place.flaw(
                "found no input that meets this rule",
                "compare it with the bounds of the names that it uses",
            ),
            Stuck::TooHard(place) => place.flaw(
                "gave up looking for values that meet this rule",
                "state it as a bound, as in `r: l..n`, or leave it to a validator program",
            ),
            Stuck::TooLarge(place, bytes) => {
                let size = match bytes < 1e15 {
                    true => format!("about {}", Size(bytes as u64)),
                    false => "petabytes".into(),
                };
                let limit = Size(MOST_BYTES as u64);
                place.flaw(
                    format!("{which} would take {size}; the limit is {limit}"),
                    fix_for_size,
                )
            }
        }
    }
}
