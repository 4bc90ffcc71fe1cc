//! The kinds of edit that shrinking tries.

use std::ops::Range;

use super::record::{Edit, Record};

/// The edits to try at one place of a record.
pub type Pass = fn(&Record, usize) -> Vec<Edit>;

/// These make few edits, and most of the progress.
pub const CHEAP: [Pass; 4] = [drop_items, drop_halves, simplest_values, drop_short_runs];
/// For when the cheap ones are stuck.
pub const DEAR: [Pass; 4] = [drop_counted, renumber, merge_items, equal_values];

/// How far apart two choices can be and still be edited together.
const NEAR: usize = 8;

/// Drops many items in a row where it can, and else fewer.
fn drop_items(record: &Record, place: usize) -> Vec<Edit> {
    // A list's last item is only the choice to stop.
    let real_item = |start| {
        record
            .item_at(start)
            .filter(|item| item.len() > 1 || record.choices[start] > 0)
    };
    let items = std::iter::successors(real_item(place), |item| real_item(item.end));
    let ends: Vec<usize> = items.map(|item| item.end).collect();
    let counts = std::iter::successors(Some(ends.len()), |count| Some(count / 2))
        .take_while(|&count| count > 0);
    counts
        .map(|count| Edit::Delete(place..ends[count - 1]))
        .collect()
}

/// Deletes and zeroes aligned blocks, for long records.
fn drop_halves(record: &Record, place: usize) -> Vec<Edit> {
    let length = record.choices.len();
    let sizes = (3..=length.ilog2() + 1).rev().map(|power| 1 << power);
    let blocks = sizes
        .filter(|&size| place.is_multiple_of(size))
        .map(|size| place..length.min(place + size));
    blocks
        .flat_map(|block| [Edit::Delete(block.clone()), Edit::Zero(block)])
        .collect()
}

pub fn simplest_values(record: &Record, place: usize) -> Vec<Edit> {
    (0..record.choices[place].min(3))
        .filter(|_| !record.is_count(place))
        .map(|value| Edit::Set(place, value))
        .collect()
}

fn short_runs(record: &Record, place: usize) -> impl Iterator<Item = Range<usize>> {
    let longest = if record.items.is_empty() { 8 } else { 2 };
    (place + 1..=record.choices.len().min(place + longest))
        .rev()
        .map(move |end| place..end)
}

fn drop_short_runs(record: &Record, place: usize) -> Vec<Edit> {
    short_runs(record, place).map(Edit::Delete).collect()
}

/// For `n = size(..); for _ in 0..n`: the count is among the first choices, or just before.
fn drop_counted(record: &Record, place: usize) -> Vec<Edit> {
    let is_count =
        |index: &usize| (1..=record.choices.len() as u64).contains(&record.choices[*index]);
    let mut counts: Vec<usize> = (0..place).filter(is_count).take(3).collect();
    counts.extend((0..place).rev().filter(is_count).take(2));
    counts.sort_unstable();
    counts.dedup();
    let runs = short_runs(record, place).chain(record.item_at(place).cloned());
    runs.flat_map(|run| {
        counts
            .iter()
            .map(move |&count| Edit::DeleteCounted(run.clone(), count))
    })
    .collect()
}

/// Values that may number a vertex.
const SMALL: Range<u64> = 1..24;

fn renumber(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let depth = record
        .items
        .iter()
        .filter(|item| item.contains(&place))
        .count();
    let is_count = SMALL.contains(&value) && depth <= 1 && record.item_at(place).is_none();
    if !is_count {
        return Vec::new();
    }
    // A list's "one more" choices are 1, and must stay so.
    (2..=value + 2)
        .map(|from| Edit::Renumber(place, from))
        .collect()
}

fn merge_items(record: &Record, place: usize) -> Vec<Edit> {
    let Some(item) = record
        .item_at(place)
        .filter(|item| (3..=2 * NEAR).contains(&item.len()))
    else {
        return Vec::new();
    };
    let mut values: Vec<u64> = record.choices[item.start + 1..item.end].to_vec();
    values.retain(|&value| value < SMALL.end);
    values.sort_unstable();
    values.dedup();
    let pairs = values
        .iter()
        .flat_map(|&from| values.iter().map(move |&to| (from, to)));
    (pairs.filter(|&(from, to)| from > 1 && from != to))
        .map(|(from, to)| Edit::Merge(item.clone(), from, to))
        .collect()
}

/// In ever finer steps, or a value a little above its threshold would creep down to it by ones.
pub fn values_below(value: u64) -> Vec<u64> {
    let steps = (0..value.ilog2())
        .rev()
        .step_by(2)
        .map(|power| value - (1 << power));
    let mut lower = vec![0, 1.min(value - 1), value / 2];
    lower.extend(steps.chain([value - 1]));
    lower.dedup();
    lower
}

fn equal_values(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let (before, after) = (&record.choices[..place], &record.choices[place + 1..]);
    if value < 2 || before.contains(&value) || !after.contains(&value) {
        return Vec::new();
    }
    values_below(value)
        .into_iter()
        .map(|to| Edit::Replace(value, to))
        .collect()
}

/// For failures that hang on a sum or a difference.
pub fn pairs(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let is_value = |&index: &usize| {
        record.choices[index] > 0 && record.item_at(index).is_none() && !record.is_count(index)
    };
    let others = (place + 1..record.choices.len())
        .filter(is_value)
        .take(NEAR / 2);
    let edits = others.filter(|_| is_value(&place)).flat_map(|other| {
        let amount = value.min(record.choices[other]);
        [
            Edit::LowerBoth(place, other, amount),
            Edit::Move(place, other, value),
        ]
    });
    edits.collect()
}
