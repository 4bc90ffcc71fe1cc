//! A beam search for the simplest formats that read every sample to its end.

use super::format::{
    MAX_FIELDS, MAX_QUERY_KINDS, MAX_STEPS, Repetition, Step, block_end, depth, is_query,
};
use super::moves::{Cost, MAX_DEPTH};
use super::reader::{Cursor, Stop};
use super::sample::Sample;
use super::{evidence, moves, reader};

/// Unfinished formats kept for each length and depth. A block proves itself only when it ends, so
/// formats in the middle of one do not compete with the others.
const BEAM: usize = 40;
const BEAM_IN_FIRST_TEST: usize = 120;
/// The search ends after this many lines are read, whatever the samples.
const WORK: usize = 5_000_000;
/// Formats this much dearer than the cheapest are kept, as their values may yet speak for them.
const MARGIN: Cost = 70;
const IDLE_BLOCK: Cost = 15;
const MIXED_COLUMN: Cost = 60;

pub struct Candidate {
    pub steps: Vec<Step>,
    pub cost: Cost,
}

struct Unfinished {
    steps: Vec<Step>,
    cost_of_steps: Cost,
    /// The cost, with more for blocks that nothing speaks for yet.
    handicap: Cost,
}

/// The cheapest come first.
pub fn candidates(samples: &[Sample]) -> Vec<Candidate> {
    let mut search = Search {
        samples,
        work: 0,
        finished: Vec::new(),
        cost_limit: Cost::MAX,
    };
    let mut beam = vec![Unfinished {
        steps: Vec::new(),
        cost_of_steps: 0,
        handicap: 0,
    }];
    for _ in 0..MAX_STEPS {
        let mut longer = Vec::new();
        for format in &beam {
            search.extend(format, &mut longer);
        }
        beam = most_promising(longer);
    }
    search
        .finished
        .retain(|candidate| candidate.cost <= search.cost_limit);
    search.finished.sort_by_key(|candidate| candidate.cost);
    search.finished
}

fn most_promising(mut formats: Vec<Unfinished>) -> Vec<Unfinished> {
    formats.sort_by_key(|format| format.handicap);
    let mut kept = [[0; 2]; MAX_DEPTH + 1];
    formats.retain(|format| {
        let is_in_first_test = is_in_first_test(&format.steps);
        let rivals = &mut kept[depth(&format.steps)][usize::from(is_in_first_test)];
        *rivals += 1;
        *rivals
            <= if is_in_first_test {
                BEAM_IN_FIRST_TEST
            } else {
                BEAM
            }
    });
    formats
}

/// Whether a block that starts at the top is still open. Only the tests after the first will show
/// which of these formats is right, so they have the most need of room.
fn is_in_first_test(steps: &[Step]) -> bool {
    let first_block = steps
        .iter()
        .take(2)
        .position(|step| matches!(step, Step::Repeat(_)));
    first_block.is_some_and(|repeat| block_end(steps, repeat).is_none())
}

struct Search<'a> {
    samples: &'a [Sample<'a>],
    work: usize,
    finished: Vec<Candidate>,
    cost_limit: Cost,
}

/// How far a format gets in the samples.
struct Progress<'a> {
    cursors: Vec<Cursor<'a>>,
    /// Blocks that have not yet gone round twice, so that nothing speaks for them.
    idle_blocks: Cost,
    cost_of_values: Cost,
}

impl<'a> Search<'a> {
    fn extend(&mut self, format: &Unfinished, longer: &mut Vec<Unfinished>) {
        let Some(before) = self.read_samples(&format.steps) else {
            return;
        };
        // Listing the moves takes about as long as reading this many lines.
        self.work += 150 * self.samples.len();
        for (step, cost) in moves::after(&format.steps, &before.cursors) {
            let cost_of_steps = format.cost_of_steps + cost;
            if cost_of_steps + before.cost_of_values > self.cost_limit {
                continue;
            }
            let steps = [&format.steps[..], &[step]].concat();
            let Some(progress) = self.read_samples(&steps) else {
                continue;
            };
            let cost = cost_of_steps + progress.cost_of_values;
            if depth(&steps) == 0
                && progress
                    .cursors
                    .iter()
                    .all(|cursor| cursor.lines_left() == 0)
            {
                self.finish(Candidate { steps, cost });
            } else {
                let handicap = cost + IDLE_BLOCK * progress.idle_blocks;
                longer.push(Unfinished {
                    steps,
                    cost_of_steps,
                    handicap,
                });
            }
        }
    }

    /// A format that the values refute must not set the limit for the others.
    fn finish(&mut self, candidate: Candidate) {
        self.work += 3 * self.samples.iter().map(Sample::token_count).sum::<usize>();
        if evidence::gather(&candidate.steps, self.samples).is_some() {
            self.cost_limit = self.cost_limit.min(candidate.cost + MARGIN);
            self.finished.push(candidate);
        }
    }

    fn read_samples(&mut self, steps: &[Step]) -> Option<Progress<'a>> {
        let mut columns = Columns::default();
        let mut is_idle = [None; MAX_STEPS];
        let mut cursors = Vec::new();
        for sample in self.samples {
            self.work += 5;
            let mut observer = |step: usize, cursor: &Cursor, line: &'a [&'a str]| {
                if let Step::Repeat(Repetition::Times(count)) = steps[step] {
                    is_idle[step] =
                        Some(is_idle[step] != Some(false) && cursor.count(count) <= Some(1));
                }
                self.work += 1 + line.len().min(MAX_FIELDS) / 3;
                self.work < WORK && columns.note(step, steps[step], line)
            };
            let (stop, cursor) = reader::read(steps, sample, &mut observer);
            match stop {
                Stop::Misfit => return None,
                Stop::OutOfSteps => cursors.push(cursor),
                Stop::OutsideOpenBlock => {}
            }
        }
        let idle_blocks = is_idle
            .iter()
            .filter(|&&is_idle| is_idle == Some(true))
            .count() as Cost;
        Some(Progress {
            cursors,
            idle_blocks,
            cost_of_values: columns.cost(),
        })
    }
}

/// A quick look at the values, which shows when a step reads lines of different natures.
#[derive(Default)]
struct Columns<'a> {
    /// For each step, a bit for each field that has held a number, and the same for a word.
    numbers: [u16; MAX_STEPS],
    words: [u16; MAX_STEPS],
    /// The step, the first token and the width of each kind of query.
    query_kinds: Vec<(usize, &'a str, usize)>,
}

impl<'a> Columns<'a> {
    /// False where the line cannot be the step's.
    fn note(&mut self, step: usize, kind: Step, line: &[&'a str]) -> bool {
        let Step::Line { fields, .. } = kind else {
            return kind != Step::Query || self.note_query(step, line);
        };
        for (index, token) in line.iter().take(MAX_FIELDS).enumerate() {
            let is_number = matches!(
                token.as_bytes(),
                [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]
            );
            let seen = if is_number {
                &mut self.numbers
            } else {
                &mut self.words
            };
            seen[step] |= 1 << index.min(fields);
        }
        true
    }

    fn note_query(&mut self, step: usize, line: &[&'a str]) -> bool {
        let key = line[0];
        if let Some(known) = self
            .query_kinds
            .iter()
            .find(|kind| (kind.0, kind.1) == (step, key))
        {
            return known.2 == line.len();
        }
        self.query_kinds.push((step, key, line.len()));
        is_query(line) && self.query_kinds.len() <= MAX_QUERY_KINDS
    }

    fn cost(&self) -> Cost {
        let mixed = self
            .numbers
            .iter()
            .zip(self.words)
            .map(|(numbers, words)| (numbers & words).count_ones());
        let queries = self.query_kinds.iter().map(|kind| 10 + 4 * kind.2 as Cost);
        MIXED_COLUMN * mixed.sum::<u32>() as Cost + queries.sum::<Cost>()
    }
}
