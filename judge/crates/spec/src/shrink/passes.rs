//! The passes that need no outline. Each lists the edits to try at one place of a record.

use std::iter::successors;
use std::ops::Range;

use super::record::{Edit, Record};

pub type Pass = fn(&Record, usize) -> Vec<Edit>;

/// These make few edits, and most of the progress.
pub const CHEAP: [Pass; 4] = [drop_items, drop_halves, simplest_values, drop_short_runs];
/// These run only when the cheap ones make no progress.
pub const COSTLY: [Pass; 4] = [drop_counted, renumber, merge_items, equal_values];

/// How far apart two choices can be and still be edited together.
const NEAR: usize = 8;

/// Drops all the items from here on, or else half as many, and so on.
fn drop_items(record: &Record, place: usize) -> Vec<Edit> {
    // A list's last item is only the choice to stop.
    let is_real = |item: &&Range<usize>| item.len() > 1 || record.choices[item.start] > 0;
    let real_item = |start| record.item_at(start).filter(is_real);
    let items = successors(real_item(place), |item| real_item(item.end));
    let ends: Vec<usize> = items.map(|item| item.end).collect();
    let counts = successors(Some(ends.len()), |count| Some(count / 2));
    let delete = |count: usize| Some(Edit::Delete(place..ends[count.checked_sub(1)?]));
    counts.map_while(delete).collect()
}

/// Lists the powers of two, from 2^`least_power`, that divide `place`, the greatest first.
pub fn aligned_sizes(
    record: &Record,
    place: usize,
    least_power: u32,
) -> impl Iterator<Item = usize> {
    let powers = least_power..=record.choices.len().ilog2() + 1;
    let sizes = powers.rev().map(|power| 1 << power);
    sizes.filter(move |&size| place.is_multiple_of(size))
}

/// Deletes and zeroes aligned blocks, for long records.
fn drop_halves(record: &Record, place: usize) -> Vec<Edit> {
    let block = |size| place..record.choices.len().min(place + size);
    let edits = |size| [Edit::Delete(block(size)), Edit::Zero(block(size))];
    aligned_sizes(record, place, 3).flat_map(edits).collect()
}

pub fn simplest_values(record: &Record, place: usize) -> Vec<Edit> {
    (0..record.choices[place].min(3))
        .filter(|_| !record.is_count(place))
        .map(|value| Edit::Set(place, value))
        .collect()
}

fn short_runs(record: &Record, place: usize) -> impl Iterator<Item = Range<usize>> {
    let longest = if record.items.is_empty() { 8 } else { 2 };
    let ends = place + 1..=record.choices.len().min(place + longest);
    ends.rev().map(move |end| place..end)
}

fn drop_short_runs(record: &Record, place: usize) -> Vec<Edit> {
    short_runs(record, place).map(Edit::Delete).collect()
}

/// Drops an item and lowers its count, for `n = size(..); for _ in 0..n`. The count is likely to be
/// among the first choices, or just before the item.
fn drop_counted(record: &Record, place: usize) -> Vec<Edit> {
    let is_count =
        |index: &usize| (1..=record.choices.len() as u64).contains(&record.choices[*index]);
    let mut counts: Vec<usize> = (0..place).filter(is_count).take(3).collect();
    counts.extend((0..place).rev().filter(is_count).take(2));
    counts.sort_unstable();
    counts.dedup();
    let mut edits = Vec::new();
    for run in short_runs(record, place).chain(record.item_at(place).cloned()) {
        edits.extend((counts.iter()).map(|&at| Edit::DeleteCounted(run.clone(), at)));
    }
    edits
}

/// These values may be the labels of vertices.
const SMALL: Range<u64> = 1..24;

/// Removes a vertex, by lowering a count and the labels above that vertex.
fn renumber(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let enclosing = record.items.iter().filter(|item| item.contains(&place));
    let depth = enclosing.count();
    let is_count = SMALL.contains(&value) && depth <= 1 && record.item_at(place).is_none();
    if !is_count {
        return Vec::new();
    }
    // A list's "one more" choices are 1, and must stay so.
    let edit = |from| Edit::Renumber(place, from);
    (2..=value + 2).map(edit).collect()
}

/// Contracts an edge, by dropping an item and merging two of its values.
fn merge_items(record: &Record, place: usize) -> Vec<Edit> {
    let may_be_edge = |item: &&Range<usize>| (3..=2 * NEAR).contains(&item.len());
    let Some(item) = record.item_at(place).filter(may_be_edge) else {
        return Vec::new();
    };
    let mut values: Vec<u64> = record.choices[item.start + 1..item.end].to_vec();
    values.retain(|&value| value < SMALL.end);
    values.sort_unstable();
    values.dedup();
    let mut edits = Vec::new();
    for &from in values.iter().filter(|&&from| from > 1) {
        let others = values.iter().filter(|&&to| to != from);
        edits.extend(others.map(|&to| Edit::Merge(item.clone(), from, to)));
    }
    edits
}

/// Lists lower values in finer and finer steps. Otherwise a value a little above the threshold of
/// a failure would creep down to it by ones.
pub fn values_below(value: u64) -> impl Iterator<Item = u64> {
    let powers = (0..value.ilog2()).rev().step_by(2);
    let steps = powers.map(|power| value - (1 << power));
    let mut lower = vec![0, 1.min(value - 1), value / 2];
    lower.extend(steps.chain([value - 1]));
    lower.dedup();
    lower.into_iter()
}

fn equal_values(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let (before, after) = (&record.choices[..place], &record.choices[place + 1..]);
    if value < 2 || before.contains(&value) || !after.contains(&value) {
        return Vec::new();
    }
    let edit = |to| Edit::Replace(value, to);
    values_below(value).map(edit).collect()
}

/// Edits two nearby values together, for failures that depend on their sum or their difference.
pub fn pairs(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let is_value = |&index: &usize| {
        record.choices[index] > 0 && record.item_at(index).is_none() && !record.is_count(index)
    };
    let mut edits = Vec::new();
    let others = (place + 1..record.choices.len()).filter(is_value);
    for other in others.take(if is_value(&place) { NEAR / 2 } else { 0 }) {
        let amount = value.min(record.choices[other]);
        edits.push(Edit::LowerBoth(place, other, amount));
        edits.push(Edit::Move(place, other, value));
    }
    edits
}
