//! Descriptions of a problem's input (`tools/input.spec`): a validator, a generator that shrinks,
//! and the extreme inputs, all from a few lines.
//!
//! `language` makes `rules` of the text; `reading` and `writing` each walk them. Whatever is
//! written is read back before it is handed out or counts against a solution.

mod caption;
mod catalogue;
mod cycles;
pub mod draft;
mod formula;
mod language;
mod mistake;
mod numerals;
mod reading;
mod rules;
mod scaling;
pub mod shrink;
mod solve;
mod split;
#[cfg(test)]
mod tests;
mod writing;

use std::cell::Cell;

use judge_model::words;
pub use mistake::Mistake;
use mistake::{Flaw, Listing};
pub use reading::Violation;
use rules::{Place, Rules};
pub use split::Tests;
pub use writing::Shape;
use writing::{Budget, Random, Replay, Shaped, Stuck, Written};

use crate::shrink::Record;

/// The bytes of a description.
const LONGEST: usize = 100_000;
/// Random inputs that are tried before the rules are taken to allow none.
const ATTEMPTS: u64 = 30;
/// A smallest input up to this size is made at once, to prove that there is one.
const QUICKLY_MADE: f64 = 1e6;
const MISSING_SUM: &str = "is a `sum` line missing, such as `sum n <= 2*10^5`?";

pub struct Spec {
    rules: Rules,
    listing: Listing,
    is_draft: bool,
    /// The size of a small legal input, and that input unless it is large.
    witness: (usize, Option<Vec<u8>>),
}

pub struct Generated {
    pub text: Vec<u8>,
    pub record: Record,
}

pub struct Extreme {
    pub text: Vec<u8>,
    /// Such as "n = 200000, a all equal".
    pub description: String,
    /// The name and the value of the largest size that `scale` acts on.
    pub size: Option<(String, u64)>,
}

impl Spec {
    /// Also refuses a description that no input meets. `file` is for messages.
    pub fn parse(text: &str, file: &str) -> Result<Spec, Mistake> {
        if text.len() > LONGEST {
            let message = format!("the description is longer than {LONGEST} bytes");
            let flaw = Place::default().flaw(message, "a few lines should do; is this an input?");
            return Err(Listing::new(&text[..text.floor_char_boundary(200)], file).mistake(flaw));
        }
        let listing = Listing::new(text, file);
        let (rules, is_draft) = language::parse(&listing).map_err(|flaw| listing.mistake(flaw))?;
        let witness = witness(&rules).map_err(|flaw| listing.mistake(flaw))?;
        Ok(Spec {
            rules,
            listing,
            is_draft,
            witness,
        })
    }

    /// Whether it was guessed from samples, so that its bounds prove nothing.
    pub fn is_draft(&self) -> bool {
        self.is_draft
    }

    /// A draft refuses nothing.
    pub fn validate(&self, input: &[u8]) -> Result<(), Violation> {
        if self.is_draft {
            Ok(())
        } else {
            self.fits(input)
        }
    }

    /// Like `validate`, but strict for a draft too.
    pub fn fits(&self, input: &[u8]) -> Result<(), Violation> {
        reading::check(&self.rules, input).map_err(|breach| breach.violation(input, &self.listing))
    }

    /// The choices whose replay gives the same tokens. Strict for a draft too.
    pub fn read(&self, input: &[u8]) -> Result<Record, Violation> {
        reading::record(&self.rules, input).map_err(|breach| breach.violation(input, &self.listing))
    }

    /// A random legal input, for a `size` from 1 to 100. `read` gives its choices.
    pub fn generate(&self, seed: u64, size: u64) -> Result<Vec<u8>, Mistake> {
        let (size, work) = (size.clamp(1, 100), Cell::new(0));
        let budget = Budget {
            // A count such as `2^n` can make much of a small size.
            bytes: Budget::WHOLE.bytes.min(100_000 + 50 * self.witness.0),
            work: 2_000_000,
            ..Budget::WHOLE
        };
        for attempt in 0..ATTEMPTS {
            let seed = seed ^ attempt.rotate_right(8);
            let mut source = Random::new(&self.rules, seed, (size >> (attempt / 3)).max(1));
            match writing::write(&self.rules, &mut source, budget, &work) {
                Ok(written) if reading::check(&self.rules, &written.text).is_ok() => {
                    return Ok(written.text);
                }
                Err(Stuck::TooHard(_)) => break,
                _ => {}
            }
        }
        match &self.witness.1 {
            Some(text) => Ok(text.clone()),
            None => Ok(self.extreme(&Shape::smallest(), 1.0)?.text),
        }
    }

    /// The legal input nearest to these choices, with the choices that it really has. There is
    /// none where they run into a rule, or call for far more choices than they are.
    pub fn replay(&self, choices: &[u64]) -> Option<Generated> {
        let overrun = 1000 + 4 * self.witness.0;
        let mut source = Replay {
            choices,
            at: 0,
            overrun,
        };
        let text = writing::write(&self.rules, &mut source, Budget::WHOLE, &Cell::new(0))
            .ok()?
            .text;
        let record = reading::record(&self.rules, &text).ok()?;
        Some(Generated { text, record })
    }

    /// The shapes worth running: the tiny ones, and then the large ones, most telling first.
    /// Fails where the bounds multiply to an absurd size.
    pub fn extremes(&self) -> Result<Vec<Shape>, Mistake> {
        catalogue::shapes(&self.rules).map_err(|stuck| self.stuck(stuck))
    }

    /// The rule at which the making of a largest input fails, if it does.
    pub fn obstacle_to_largest(&self) -> Option<Mistake> {
        self.extreme(&Shape::largest(), 1.0).err()
    }

    /// The input of a shape. A `scale` below 1 makes its sizes smaller, and nothing else.
    pub fn extreme(&self, shape: &Shape, scale: f64) -> Result<Extreme, Mistake> {
        let extreme = self.unread_extreme(shape, scale)?;
        read_back(&self.rules, &extreme.text).map_err(|flaw| self.listing.mistake(flaw))?;
        Ok(extreme)
    }

    /// In about half the time. Ask whether it `fits` before anything is held against a solution.
    pub fn unread_extreme(&self, shape: &Shape, scale: f64) -> Result<Extreme, Mistake> {
        let scaling = scaling::scaling(&self.rules, &self.sketch(shape)?.greatest, scale);
        let mut source = Shaped::new(&self.rules, shape, &scaling.caps);
        let written = writing::write(&self.rules, &mut source, Budget::WHOLE, &Cell::new(0));
        let Written { text, greatest, .. } = written.map_err(|stuck| self.stuck(stuck))?;
        let size = scaling.leading.and_then(|id| {
            let value = u64::try_from(greatest[id]?).ok()?;
            Some((self.rules.fields[id].shown_name(), value))
        });
        let description = caption::caption(&self.rules, shape, &greatest);
        Ok(Extreme {
            text,
            description,
            size,
        })
    }

    /// The tests of a legal input, if the description is one of independent tests.
    pub fn split_tests<'a>(&'a self, input: &'a [u8]) -> Option<Tests<'a>> {
        Tests::of(&self.rules, input, self.is_draft)
    }

    fn sketch(&self, shape: &Shape) -> Result<Written, Mistake> {
        let names = self.rules.fields.iter().map(|field| field.name.as_str());
        let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
        if let Some((name, _)) = shape
            .fields
            .iter()
            .find(|(name, _)| !names.contains(&name.as_str()))
        {
            let message = format!("the shape names `{name}`, which the description does not have");
            return Err(self
                .listing
                .mistake(Place::default().flaw(message, words::suggestion(name, &names))));
        }
        catalogue::sketch(&self.rules, shape).map_err(|stuck| self.stuck(stuck))
    }

    fn stuck(&self, stuck: Stuck) -> Mistake {
        self.listing
            .mistake(stuck.flaw("the largest input", MISSING_SUM))
    }
}

/// Proves that some input meets the rules.
fn witness(rules: &Rules) -> Result<(usize, Option<Vec<u8>>), Flaw> {
    let explain = |stuck: Stuck| stuck.flaw("even the smallest input", "check the lower bounds");
    let (smallest, work) = (Shape::smallest(), Cell::new(0));
    match catalogue::sketch(rules, &smallest) {
        Err(stuck @ Stuck::TooLarge(..)) => return Err(explain(stuck)),
        Ok(sketch) if sketch.size > QUICKLY_MADE => return Ok((sketch.size as usize, None)),
        _ => {}
    }
    let attempt = |attempt: u64| {
        let budget = Budget {
            bytes: 2 * QUICKLY_MADE as usize,
            work: 3_000_000 + 200_000 * attempt,
            ..Budget::WHOLE
        };
        let written = match attempt {
            0 => writing::write(
                rules,
                &mut Shaped::new(rules, &smallest, &[]),
                budget,
                &work,
            ),
            _ => writing::write(
                rules,
                &mut Random::new(rules, attempt, 3 * attempt),
                budget,
                &work,
            ),
        };
        let text = written.map_err(explain)?.text;
        work.set(work.get() + 10 * text.len() as u64);
        read_back(rules, &text).map(|()| (text.len(), Some(text)))
    };
    attempt(0).or_else(|flaw| {
        (1..ATTEMPTS)
            .find_map(|index| attempt(index).ok())
            .ok_or(flaw)
    })
}

/// Fails where the rules can be read in two ways, and the reader takes the other.
fn read_back(rules: &Rules, text: &[u8]) -> Result<(), Flaw> {
    reading::check(rules, text).map_err(|breach| {
        let message = format!(
            "an input made by these rules reads back differently: {}",
            breach.message
        );
        let fix = "give each branch its own first word, and end each `repeat until` unmistakably";
        breach.rule.unwrap_or_default().flaw(message, fix)
    })
}
