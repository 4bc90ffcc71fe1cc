//! The edits for a record that has an outline. They are few even where the record is huge.

use std::ops::Range;

use super::outline::Mending;
use super::record::{Edit, Record};

/// A longer record is only edited in large pieces.
pub const LONG: usize = 1000;
/// A list is cut into at most so many pieces, unless the record is short.
const MOST_PIECES: usize = 64;

/// The attempts to drop runs of one length from what one count counts.
pub struct Sweep {
    pub count: usize,
    pub length: usize,
}

/// How many of a count's things can go.
pub fn spare(record: &Record, count: usize) -> usize {
    let least = record.lists_of(count).first().map(|list| list.least);
    least.map_or(0, |least| {
        record.choices[count].saturating_sub(least) as usize
    })
}

impl Sweep {
    /// The runs to try among the first `end` things, last first.
    pub fn runs(&self, record: &Record, end: usize) -> Vec<Range<usize>> {
        let (things, length) = (record.choices[self.count] as usize, self.length);
        let end = end.min(things);
        if length > spare(record, self.count) || end == 0 {
            return Vec::new();
        }
        // Where a failure needs a long list, its ends are still trimmed to the item.
        if things / length > MOST_PIECES && record.choices.len() > LONG {
            let last = (end == things).then(|| things - length..things);
            return last.into_iter().chain(Some(0..length)).collect();
        }
        let starts =
            (0..end.div_ceil(length)).map(|piece| end.saturating_sub((piece + 1) * length));
        starts.map(|start| start..start + length).collect()
    }

    pub fn edit(&self, record: &Record, run: Range<usize>, mending: Mending) -> Option<Edit> {
        let outline = record.outline.as_ref()?;
        Some(Edit::Whole(outline.without(
            &record.choices,
            self.count,
            run,
            mending,
        )))
    }
}

/// Keeps only these of the things that `count` counts.
pub fn window(record: &Record, count: usize, things: Range<usize>) -> Option<Edit> {
    let outline = record.outline.as_ref()?;
    outline
        .within(&record.choices, count, things)
        .map(Edit::Whole)
}

/// Changes the choices in `places`, but no count: the choices after it would lose their meaning.
fn changed(record: &Record, places: Range<usize>, change: &dyn Fn(u64) -> u64) -> Option<Edit> {
    let mut choices = record.choices.clone();
    for place in places.filter(|&place| !record.is_count(place)) {
        choices[place] = change(choices[place]);
    }
    (choices != record.choices).then_some(Edit::Whole(choices))
}

/// Zeroes aligned blocks.
pub fn zero_blocks(record: &Record, place: usize) -> Vec<Edit> {
    let length = record.choices.len();
    let sizes = (2..=length.ilog2() + 1).rev().map(|power| 1 << power);
    let sizes =
        sizes.filter(|&size| place.is_multiple_of(size) && size >= length / (MOST_PIECES / 4));
    sizes
        .filter_map(|size| changed(record, place..length.min(place + size), &|_| 0))
        .collect()
}

/// Lowers all choices of one value together: equal values often have to stay equal.
pub fn equal_values(record: &Record, place: usize) -> Vec<Edit> {
    let (value, all) = (record.choices[place], 0..record.choices.len());
    let mut equals = all
        .clone()
        .filter(|&other| record.choices[other] == value && !record.is_count(other));
    if value == 0 || equals.next() != Some(place) || equals.next().is_none() {
        return Vec::new();
    }
    let replace = |to| {
        changed(record, all.clone(), &|choice| {
            if choice == value { to } else { choice }
        })
    };
    super::passes::values_below(value)
        .into_iter()
        .filter_map(replace)
        .collect()
}

/// Makes the values 0, 1, 2… in the order that they had, for failures that hang on order alone.
pub fn ranks(record: &Record, place: usize) -> Vec<Edit> {
    if place > 0 {
        return Vec::new();
    }
    let mut values = [&[0, 1][..], &record.choices].concat();
    values.sort_unstable();
    values.dedup();
    let rank = |choice| values.partition_point(|&value| value < choice) as u64;
    changed(record, 0..record.choices.len(), &rank)
        .into_iter()
        .collect()
}
