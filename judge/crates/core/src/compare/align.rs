//! Pairs the lines of the output with the lines of the answer.
//!
//! Most answers have a line for each query, and among repeated values a plain diff finds shifts by
//! chance. So the diff only proposes shifts, and a weighted edit distance accepts those that
//! explain enough.

use std::hash::{DefaultHasher, Hasher};

use judge_model::config::Comparison;
use similar::{Algorithm, DiffOp};

use super::bytes::tokens;
use super::lines::{Line, Window};
use super::scan;

/// The cost of a wrong line. One missing or extra line costs the same, and a run of them less.
const WRONG: u32 = 12;
const UNPAIRED: u32 = WRONG / 2;
const RUN_OF_UNPAIRED: u32 = WRONG / 2;
/// A long line is recognised by this many tokens.
const LEADING_TOKENS: usize = 32;

/// A line of the answer, a line of the output, or one of each.
pub type Pair<'a> = (Option<&'a Line>, Option<&'a Line>);

/// Pairs the lines of two windows. It stops where a line's partner may lie beyond the other window.
pub fn pairs<'a>(expected: &'a Window, got: &'a Window, comparison: Comparison) -> Vec<Pair<'a>> {
    let (mut left, mut right) = (expected.lines.iter(), got.lines.iter());
    let mut pairs = Vec::new();
    for step in Aligner::new(&expected.lines, &got.lines, comparison).cheapest_steps() {
        if (expected.is_cut && left.len() == 0) || (got.is_cut && right.len() == 0) {
            break;
        }
        pairs.push(match step {
            Step::Both => (left.next(), right.next()),
            Step::Missing => (left.next(), None),
            Step::Extra => (None, right.next()),
        });
    }
    pairs
}

/// The key by which lines are matched. It leaves out white space, so that a badly spaced line finds
/// its partner.
struct LineKey {
    words: u64,
    /// With a tolerance, numbers are compared by value and not hashed.
    numbers: Vec<f64>,
}

impl LineKey {
    fn of(line: &Line, comparison: Comparison) -> LineKey {
        let (mut words, mut numbers) = (DefaultHasher::new(), Vec::new());
        let count = if line.is_whole() {
            usize::MAX
        } else {
            LEADING_TOKENS
        };
        for token in tokens(line.head()).take(count) {
            if scan::has_tolerance(comparison)
                && let Some(number) = scan::number(token)
            {
                numbers.push(number);
            } else if comparison.ignore_case {
                words.write(&token.to_ascii_lowercase());
            } else {
                words.write(token);
            }
            words.write_u8(b' ');
        }
        LineKey {
            words: words.finish(),
            numbers,
        }
    }

    fn accepts(&self, got: &LineKey, comparison: Comparison) -> bool {
        let mut numbers = self.numbers.iter().zip(&got.numbers);
        self.words == got.words
            && numbers.all(|(&expected, &got)| scan::is_close(expected, got, comparison))
    }
}

#[derive(Clone, Copy)]
enum Step {
    Both,
    Missing,
    Extra,
}

struct Aligner {
    expected: Vec<LineKey>,
    got: Vec<LineKey>,
    comparison: Comparison,
    /// Whether two lines may be paired, by their `shift`.
    is_proposed: Vec<bool>,
    /// For each line of the output, what it costs to call it a wrong answer to its own query.
    cost_in_place: Vec<u32>,
}

impl Aligner {
    fn new(expected: &[Line], got: &[Line], comparison: Comparison) -> Aligner {
        let [expected, got]: [Vec<_>; 2] = [expected, got].map(|lines| {
            lines
                .iter()
                .map(|line| LineKey::of(line, comparison))
                .collect()
        });
        // Each line is numbered by the first line of the answer that it matches.
        let unmatched = expected.len();
        let value_of = |line| {
            let first_alike = expected
                .iter()
                .position(|known| known.accepts(line, comparison));
            first_alike.unwrap_or(unmatched)
        };
        let values: [Vec<_>; 2] =
            [&expected, &got].map(|lines| lines.iter().map(value_of).collect());

        let mut occurrences = vec![0; unmatched + 1];
        for &value in values.iter().flatten() {
            occurrences[value] += 1;
        }
        // The more common a value is, the less it means that it would fit somewhere else.
        let cost = |&value: &usize| match value == unmatched {
            true => WRONG,
            false => (WRONG / (occurrences[value] - 1)).max(1),
        };
        Aligner {
            cost_in_place: values[1].iter().map(cost).collect(),
            is_proposed: proposed_shifts(&values[0], &values[1]),
            expected,
            got,
            comparison,
        }
    }

    fn cost_of_pair(&self, left: usize, right: usize) -> u32 {
        match self.expected[left].accepts(&self.got[right], self.comparison) {
            true => 0,
            false if left == right => self.cost_in_place[right],
            false => WRONG,
        }
    }

    fn cheapest_steps(&self) -> Vec<Step> {
        let end = (self.expected.len(), self.got.len());
        let table = self.table();
        let (mut left, mut right, mut is_in_run) = (0, 0, false);
        let mut steps = Vec::new();
        while (left, right) != end {
            let (_, step) = table[left][right][usize::from(is_in_run)];
            (left, right, is_in_run) = match step {
                Step::Both => (left + 1, right + 1, false),
                Step::Missing => (left + 1, right, true),
                Step::Extra => (left, right + 1, true),
            };
            steps.push(step);
        }
        steps
    }

    /// For each pair of positions, the least remaining cost and its first step. There are two
    /// entries: one after a pair of lines, and one after an unpaired line.
    fn table(&self) -> Vec<Vec<[(u32, Step); 2]>> {
        const IMPOSSIBLE: u32 = u32::MAX / 2;
        let (rows, columns) = (self.expected.len(), self.got.len());
        let mut table = vec![vec![[(IMPOSSIBLE, Step::Both); 2]; columns + 2]; rows + 2];
        table[rows][columns] = [(0, Step::Both); 2];
        for left in (0..=rows).rev() {
            for right in (0..=columns).rev() {
                if (left, right) == (rows, columns) {
                    continue;
                }
                let mut paired = IMPOSSIBLE;
                if left < rows && right < columns && self.is_proposed[shift(left, right, rows)] {
                    paired = self.cost_of_pair(left, right) + table[left + 1][right + 1][0].0;
                }
                let (missing, extra) = (table[left + 1][right][1].0, table[left][right + 1][1].0);
                let step = if missing <= extra {
                    Step::Missing
                } else {
                    Step::Extra
                };
                let unpaired = UNPAIRED + missing.min(extra);
                // On a tie, the two lines are paired.
                table[left][right] =
                    [unpaired + RUN_OF_UNPAIRED, unpaired].map(|cost| match paired <= cost {
                        true => (paired, Step::Both),
                        false => (cost, step),
                    });
            }
        }
        table
    }
}

/// How far the output is ahead, plus the length of the answer's window, which makes it an index.
fn shift(left: usize, right: usize, rows: usize) -> usize {
    rows + right - left
}

fn proposed_shifts(expected: &[usize], got: &[usize]) -> Vec<bool> {
    let rows = expected.len();
    let mut is_proposed = vec![false; rows + got.len() + 1];
    is_proposed[shift(0, 0, rows)] = true;
    for operation in similar::capture_diff_slices(Algorithm::Myers, expected, got) {
        if let DiffOp::Equal {
            old_index,
            new_index,
            ..
        } = operation
        {
            is_proposed[shift(old_index, new_index, rows)] = true;
        }
    }
    is_proposed
}
