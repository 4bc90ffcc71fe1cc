//! A beam search for the simplest formats that read every sample to its end.

use super::format::{
    MAX_FIELDS, MAX_QUERY_KINDS, MAX_STEPS, Repetition, Step, block_end, depth, is_query,
};
use super::next_steps::{Cost, MAX_DEPTH};
use super::reader::{Cursor, Stop};
use super::sample::Sample;
use super::{evidence, next_steps, reader};

/// How many unfinished formats are kept for each length and depth. A block proves itself only when
/// it ends, so formats in the middle of one do not compete with the others. The second width is for
/// formats that are still in their first test.
const BEAM_WIDTHS: [usize; 2] = [40, 120];
/// The search ends after this many lines are read, whatever the samples.
const WORK: usize = 5_000_000;
/// Formats that cost up to this much more than the cheapest are kept, as their values may favour
/// them.
const MARGIN: Cost = 70;
const UNPROVEN_BLOCK: Cost = 15;
const MIXED_COLUMN: Cost = 60;

pub struct Candidate {
    pub steps: Vec<Step>,
    pub cost: Cost,
}

#[derive(Default)]
struct Unfinished {
    steps: Vec<Step>,
    cost_of_steps: Cost,
    /// The cost, plus a penalty for each block that is not yet proven. Lower is better.
    priority: Cost,
}

/// Returns the formats that fit, the cheapest first.
pub fn candidates(samples: &[Sample]) -> Vec<Candidate> {
    let mut search = Search {
        samples,
        work: 0,
        finished: Vec::new(),
        cost_limit: Cost::MAX,
    };
    let mut beam = vec![Unfinished::default()];
    for _ in 0..MAX_STEPS {
        let mut longer = Vec::new();
        for format in &beam {
            search.extend(format, &mut longer);
        }
        beam = most_promising(longer);
    }
    let mut finished = search.finished;
    finished.retain(|candidate| candidate.cost <= search.cost_limit);
    finished.sort_by_key(|candidate| candidate.cost);
    finished
}

fn most_promising(mut formats: Vec<Unfinished>) -> Vec<Unfinished> {
    formats.sort_by_key(|format| format.priority);
    let mut kept = [[0; 2]; MAX_DEPTH + 1];
    formats.retain(|format| {
        let beam = usize::from(is_in_first_test(&format.steps));
        let rivals = &mut kept[depth(&format.steps)][beam];
        *rivals += 1;
        *rivals <= BEAM_WIDTHS[beam]
    });
    formats
}

/// Tells if a block that starts at the top is still open. Only the tests after the first will show
/// which of these formats is right, so they have the most need of room.
fn is_in_first_test(steps: &[Step]) -> bool {
    let opens_block = |step: &Step| matches!(step, Step::Repeat(_));
    let first_block = steps.iter().take(2).position(opens_block);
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
    /// Blocks that have not yet had two rounds, so that nothing shows them to be blocks.
    unproven_blocks: Cost,
    cost_of_values: Cost,
}

impl<'a> Search<'a> {
    fn extend(&mut self, format: &Unfinished, longer: &mut Vec<Unfinished>) {
        let Some(before) = self.read_samples(&format.steps) else {
            return;
        };
        // Listing the options takes about as long as reading this many lines.
        self.work += 150 * self.samples.len();
        for (step, cost) in next_steps::after(&format.steps, &before.cursors) {
            let cost_of_steps = format.cost_of_steps + cost;
            if cost_of_steps + before.cost_of_values > self.cost_limit {
                continue;
            }
            let steps = [&format.steps[..], &[step]].concat();
            let Some(progress) = self.read_samples(&steps) else {
                continue;
            };
            let cost = cost_of_steps + progress.cost_of_values;
            let is_at_end = |cursor: &Cursor| cursor.lines_left() == 0;
            if depth(&steps) == 0 && progress.cursors.iter().all(is_at_end) {
                self.finish(Candidate { steps, cost });
            } else {
                let priority = cost + UNPROVEN_BLOCK * progress.unproven_blocks;
                longer.push(Unfinished {
                    steps,
                    cost_of_steps,
                    priority,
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
        let mut is_unproven = [None; MAX_STEPS];
        let mut cursors = Vec::new();
        for sample in self.samples {
            self.work += 5;
            let mut observer = |step: usize, cursor: &Cursor, line: &'a [&'a str]| {
                if let Step::Repeat(Repetition::Times(count)) = steps[step] {
                    is_unproven[step] =
                        Some(is_unproven[step] != Some(false) && cursor.count(count) <= Some(1));
                }
                self.work += 1 + line.len().min(MAX_FIELDS) / 3;
                self.work < WORK && columns.note(step, steps[step], line)
            };
            let (stop, cursor) = reader::read(steps, sample, &mut observer);
            match stop {
                Stop::Mismatch => return None,
                Stop::OutOfSteps => cursors.push(cursor),
                Stop::OutsideOpenBlock => {}
            }
        }
        let unproven_blocks = is_unproven.into_iter().flatten().map(Cost::from).sum();
        Some(Progress {
            cursors,
            unproven_blocks,
            cost_of_values: columns.cost(),
        })
    }
}

/// A quick look at the values, which shows when a step reads lines of different kinds.
#[derive(Default)]
struct Columns<'a> {
    /// For each step, a bit for each field that has held a number, and the same for a word.
    numbers: [u16; MAX_STEPS],
    words: [u16; MAX_STEPS],
    /// The step, the first token and the width of each kind of query.
    query_kinds: Vec<(usize, &'a str, usize)>,
}

impl<'a> Columns<'a> {
    /// Returns false if the line cannot belong to the step.
    fn note(&mut self, step: usize, kind: Step, line: &[&'a str]) -> bool {
        let Step::Line(fields, _) = kind else {
            return kind != Step::Query || self.note_query(step, line);
        };
        for (index, token) in line.iter().take(MAX_FIELDS).enumerate() {
            let bit = 1 << index.min(fields);
            match token.as_bytes() {
                [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => self.numbers[step] |= bit,
                _ => self.words[step] |= bit,
            }
        }
        true
    }

    fn note_query(&mut self, step: usize, line: &[&'a str]) -> bool {
        let (key, mut kinds) = (line[0], self.query_kinds.iter());
        if let Some(known) = kinds.find(|kind| (kind.0, kind.1) == (step, key)) {
            return known.2 == line.len();
        }
        self.query_kinds.push((step, key, line.len()));
        is_query(line) && self.query_kinds.len() <= MAX_QUERY_KINDS
    }

    fn cost(&self) -> Cost {
        let mixed = (0..MAX_STEPS).map(|step| (self.numbers[step] & self.words[step]).count_ones());
        let queries = self.query_kinds.iter().map(|kind| 10 + 4 * kind.2 as Cost);
        MIXED_COLUMN * mixed.sum::<u32>() as Cost + queries.sum::<Cost>()
    }
}
