//! What the samples' values say about a format: their ranges, and whether they support it.

use std::cmp::Reverse;

use super::column::{Column, Values};
use super::edges::EdgeList;
use super::format::{
    Count, Field, MAX_QUERY_KINDS, Repetition, Step, is_counted_by, is_query, visible_fields,
};
use super::next_steps::Cost;
use super::reader;
use super::reader::{Cursor, Stop};
use super::sample::{Sample, integer};

/// A count that is never above 1 explains nothing.
const TRIVIAL_COUNT: Cost = 25;
/// Lines that always hold two or three values are seldom arrays.
const SHORT_ARRAY: Cost = 20;
/// The reward for a string whose length is given, and for a list of edges.
const RELATION: Cost = 12;
/// With fewer values, an array may be a permutation by chance.
const CONVINCING_VALUES: usize = 10;

/// What one step has read.
pub struct Evidence<'a> {
    /// One for each field, and a last one for the array.
    pub columns: Vec<Column<'a>>,
    pub query_kinds: Vec<QueryKind<'a>>,
    edges: Option<EdgeList>,
    lines_read: usize,
    least_count: usize,
    greatest_count: usize,
    /// How many values the array has held, while it was always a permutation.
    permuted: Option<usize>,
}

pub struct QueryKind<'a> {
    pub key: &'a str,
    pub columns: Vec<Column<'a>>,
}

/// Returns the evidence for each step, if the format reads every sample and each step reads
/// something.
pub fn gather<'a>(steps: &[Step], samples: &'a [Sample<'a>]) -> Option<Vec<Evidence<'a>>> {
    let new = |step| Evidence::new(steps, step);
    let mut evidence: Vec<_> = (0..steps.len()).map(new).collect();
    for sample in samples {
        let mut observer =
            |step: usize, cursor: &Cursor, line| evidence[step].add(steps[step], cursor, line);
        let (stop, cursor) = reader::read(steps, sample, &mut observer);
        if !matches!(stop, Stop::OutOfSteps) || cursor.lines_left() > 0 {
            return None;
        }
    }
    let values = |field: Field| evidence[field.step].columns[field.index].values();
    let counts = steps.iter().filter_map(|step| step.count()?.fields());
    let are_counts_natural = counts
        .flatten()
        .all(|field| matches!(values(field), Values::Integers(0.., _)));
    let is_supported = evidence
        .iter()
        .zip(steps)
        .all(|(it, &step)| it.supports(step));
    (are_counts_natural && is_supported).then_some(evidence)
}

/// Returns what the values add to the format's own cost.
pub fn cost(steps: &[Step], evidence: &[Evidence]) -> Cost {
    let mut cost = 0;
    for (step, evidence) in steps.iter().zip(evidence) {
        if step.count().is_some() && evidence.greatest_count <= 1 {
            cost += TRIVIAL_COUNT;
        }
        if matches!(step, Step::Line(_, Some(_))) && evidence.least_count == evidence.greatest_count
        {
            cost += match evidence.greatest_count {
                2 => SHORT_ARRAY,
                3 if evidence.lines_read > 2 => SHORT_ARRAY + 5,
                _ => 0,
            };
        }
        if evidence.edges().is_some() {
            cost -= RELATION;
        }
        if evidence.given_lengths().next().is_some() {
            cost -= RELATION;
        }
    }
    cost
}

/// A field that counts something is a number, whatever its length. Of the others, the likeliest
/// length is a field that is not yet used as a count: in a square grid, the width.
fn possible_lengths(steps: &[Step], field: Field) -> Vec<Field> {
    if is_counted_by(steps, field) {
        return Vec::new();
    }
    let mut fields = visible_fields(&steps[..=field.step]);
    fields.retain(|&earlier| earlier < field);
    let has_job = |earlier| is_counted_by(&steps[..=field.step], earlier);
    fields.sort_by_key(|&earlier| (has_job(earlier), Reverse(earlier.step)));
    fields
}

impl<'a> Evidence<'a> {
    fn new(steps: &[Step], step: usize) -> Evidence<'a> {
        let width = match steps[step] {
            Step::Line(fields, array) => fields + usize::from(array.is_some()),
            _ => 0,
        };
        let column = |index| Column::new(&possible_lengths(steps, Field { step, index }));
        Evidence {
            columns: (0..width).map(column).collect(),
            query_kinds: Vec::new(),
            edges: EdgeList::suspected(steps, step),
            lines_read: 0,
            least_count: usize::MAX,
            greatest_count: 0,
            permuted: Some(0),
        }
    }

    /// Returns false if the line cannot belong to the step.
    fn add(&mut self, step: Step, cursor: &Cursor, line: &[&'a str]) -> bool {
        let count = step.count().and_then(|count| cursor.count(count));
        let count = count.unwrap_or(0);
        self.lines_read += 1;
        self.least_count = self.least_count.min(count);
        self.greatest_count = self.greatest_count.max(count);
        match step {
            Step::Line(fields, _) => {
                for (index, token) in line.iter().enumerate() {
                    self.columns[index.min(fields)].add(token, cursor);
                }
                let permuted = self.permuted.filter(|_| is_permutation(&line[fields..]));
                self.permuted = permuted.map(|seen| seen + count);
            }
            Step::Query => return self.add_query(cursor, line),
            Step::Repeat(Repetition::Times(_)) => {
                if let Some(edges) = &mut self.edges {
                    edges.add(cursor, count);
                }
            }
            Step::Repeat(_) | Step::End => {}
        }
        true
    }

    fn add_query(&mut self, cursor: &Cursor, line: &[&'a str]) -> bool {
        let (key, values) = (line[0], &line[1..]);
        let index = match self.query_kinds.binary_search_by_key(&key, |kind| kind.key) {
            Ok(index) => index,
            Err(_) if !is_query(line) || self.query_kinds.len() == MAX_QUERY_KINDS => return false,
            Err(index) => {
                let columns = values.iter().map(|_| Column::new(&[])).collect();
                self.query_kinds.insert(index, QueryKind { key, columns });
                index
            }
        };
        let columns = &mut self.query_kinds[index].columns;
        for (column, token) in columns.iter_mut().zip(values) {
            column.add(token, cursor);
        }
        columns.len() == values.len()
    }

    fn supports(&self, step: Step) -> bool {
        match step {
            Step::Query => {
                // Lines of prose also start with different words, so words must repeat to count.
                let kinds = &self.query_kinds;
                let are_numbered = kinds.iter().all(|kind| integer(kind.key).is_some());
                kinds.len() >= 2 && (are_numbered || self.lines_read > kinds.len())
            }
            _ => !self.columns.iter().any(Column::is_empty),
        }
    }

    /// Returns the edges that the step's block lists, if the samples confirm them.
    pub fn edges(&self) -> Option<&EdgeList> {
        self.edges.as_ref().filter(|edges| edges.origin().is_some())
    }

    /// Lists the counts that give the lengths of the step's strings.
    pub fn given_lengths(&self) -> impl Iterator<Item = Count> {
        self.columns.iter().filter_map(Column::given_length)
    }

    pub fn is_permutation(&self) -> bool {
        self.permuted.is_some_and(|seen| seen >= CONVINCING_VALUES) && self.greatest_count >= 4
    }
}

fn is_permutation(tokens: &[&str]) -> bool {
    let mut is_taken = vec![false; tokens.len()];
    tokens.iter().all(|token| {
        let index = integer(token).and_then(|value| usize::try_from(value).ok()?.checked_sub(1));
        let place = index.and_then(|index| is_taken.get_mut(index));
        place.is_some_and(|is_taken| !std::mem::replace(is_taken, true))
    })
}
