//! The independent tests that one input holds.

use std::ops::Range;

use crate::reading;
use crate::rules::{Rules, Step};

pub struct Tests<'a> {
    rules: &'a Rules,
    input: &'a [u8],
    /// Where each starts, and then where the last one ends.
    bounds: Vec<usize>,
    is_draft: bool,
}

impl<'a> Tests<'a> {
    pub(crate) fn of(rules: &'a Rules, input: &'a [u8], is_draft: bool) -> Option<Tests<'a>> {
        let bounds = reading::test_bounds(rules, input)
            .ok()
            .filter(|bounds| bounds.len() > 1)?;
        Some(Tests {
            rules,
            input,
            bounds,
            is_draft,
        })
    }

    /// At least 1.
    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// A test's own lines, with no line break at the end. Tests are numbered from 0.
    pub fn text(&self, test: usize) -> &'a [u8] {
        self.input[self.bounds[test]..self.bounds[test + 1]].trim_ascii_end()
    }

    /// The line of the input on which a test starts, from 1.
    pub fn first_line(&self, test: usize) -> usize {
        reading::line_of(self.input, self.bounds[test])
    }

    /// A whole input with only these tests, unless the description forbids so few.
    pub fn input(&self, tests: Range<usize>) -> Option<Vec<u8>> {
        let ending = self.rules.steps.iter().find_map(|step| match step {
            Step::Repeat(repeat) => repeat.ending.as_ref(),
            _ => None,
        });
        let mut input = Vec::new();
        if ending.is_none() {
            input.extend(format!("{}\n", tests.len()).bytes());
        }
        let own = self
            .input
            .get(*self.bounds.get(tests.start)?..*self.bounds.get(tests.end)?)?;
        input.extend(own.trim_ascii_end());
        input.push(b'\n');
        if let Some(ending) = ending.filter(|ending| !ending.words.is_empty()) {
            input.extend(format!("{}\n", ending.words.join(" ")).bytes());
        }
        (self.is_draft || reading::check(self.rules, &input).is_ok()).then_some(input)
    }
}
