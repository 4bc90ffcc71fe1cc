//! The choices that a generator recorded, and the edits that can be made to them.

use std::ops::Range;

use super::outline::{List, Outline};

/// The choices behind an input. Each is a distance from the simplest value, so less is simpler.
#[derive(Default)]
pub struct Record {
    pub choices: Vec<u64>,
    /// The choices of each list item, sorted by their starts.
    pub(super) items: Vec<Range<usize>>,
    /// A spec records this instead of items.
    pub(super) outline: Option<Outline>,
}

impl Record {
    pub(crate) fn with_outline(choices: Vec<u64>, mut outline: Outline) -> Record {
        outline.lists.sort_by_key(|list| list.count);
        let (items, outline) = (Vec::new(), Some(outline));
        Record {
            choices,
            items,
            outline,
        }
    }

    fn lists_of(&self, count: usize) -> &[List] {
        (self.outline.as_ref()).map_or(&[], |outline| outline.lists_of(count))
    }

    /// Tells if the outline knows this choice as the count of a list.
    pub(super) fn is_count(&self, place: usize) -> bool {
        !self.lists_of(place).is_empty()
    }

    pub(super) fn next_count(&self, from: usize) -> Option<usize> {
        (from..self.choices.len()).find(|&place| self.is_count(place))
    }

    /// Returns how many items the count at this place can lose.
    pub(super) fn droppable(&self, count: usize) -> usize {
        let above_least = |list: &List| self.choices[count].saturating_sub(list.least) as usize;
        self.lists_of(count).first().map_or(0, above_least)
    }

    /// Lists the edits that drop a run of a count's items: one for each way to repair the rest.
    pub(super) fn without(&self, count: usize, run: &Range<usize>) -> Vec<Edit> {
        let Some(outline) = &self.outline else {
            return Vec::new();
        };
        let edit = |&repair| Edit::Whole(outline.without(&self.choices, count, run, repair));
        outline.repairs(count).iter().map(edit).collect()
    }

    pub(super) fn keep_only(&self, count: usize, window: Range<usize>) -> Option<Edit> {
        let outline = self.outline.as_ref()?;
        outline
            .keep_only(&self.choices, count, window)
            .map(Edit::Whole)
    }

    /// Parses what a generator program records: numbers, with `(` and `)` around each list item.
    pub fn parse(text: &str) -> Record {
        let (mut record, mut open) = (Record::default(), Vec::new());
        for word in text.split_whitespace() {
            match word {
                "(" => open.push(record.choices.len()),
                ")" => (record.items).extend(open.pop().map(|start| start..record.choices.len())),
                _ => record.choices.extend(word.parse::<u64>()),
            }
        }
        record.items.retain(|item| !item.is_empty());
        record.items.sort_by_key(|item| item.start);
        record
    }

    /// Orders records by length and then by value, so that shrinking always ends.
    pub fn order(&self) -> (usize, &[u64]) {
        (self.choices.len(), &self.choices)
    }

    pub(super) fn item_at(&self, start: usize) -> Option<&Range<usize>> {
        let index = self.items.binary_search_by_key(&start, |item| item.start);
        self.items.get(index.ok()?)
    }
}

/// A change to the choices of a record, which it names by their indexes.
#[derive(Clone)]
pub enum Edit {
    Delete(Range<usize>),
    /// Also lowers an earlier choice by one: the count of what is deleted.
    DeleteCounted(Range<usize>, usize),
    Zero(Range<usize>),
    Set(usize, u64),
    /// Lowers all choices of one value to another: equal values often have to stay equal.
    Replace(u64, u64),
    /// Lowers one choice by one, and with it the later ones from this value up to its own: one
    /// vertex fewer, and the others renumbered.
    Renumber(usize, u64),
    /// Lowers two choices by the same amount.
    LowerBoth(usize, usize, u64),
    /// Moves an amount from one choice to a later one.
    Move(usize, usize, u64),
    /// Deletes an item, and replaces one of its values by another everywhere: an edge is
    /// contracted.
    Merge(Range<usize>, u64, u64),
    /// Replaces all the choices.
    Whole(Vec<u64>),
}

impl Edit {
    pub fn apply(&self, choices: &[u64]) -> Vec<u64> {
        let mut edited = choices.to_vec();
        let replace = |choices: &mut [u64], from, to| {
            let equal = choices.iter_mut().filter(|choice| **choice == from);
            equal.for_each(|choice| *choice = to);
        };
        match self.clone() {
            Edit::Delete(range) => drop(edited.drain(range)),
            Edit::DeleteCounted(range, count) => {
                edited[count] -= 1;
                edited.drain(range);
            }
            Edit::Zero(range) => edited[range].fill(0),
            Edit::Set(index, value) => edited[index] = value,
            Edit::Replace(from, to) => replace(&mut edited, from, to),
            Edit::Renumber(index, from) => {
                let renumbered = from..=choices[index] + 2;
                edited[index] -= 1;
                for choice in &mut edited[index + 1..] {
                    *choice -= u64::from(renumbered.contains(choice));
                }
            }
            Edit::LowerBoth(first, second, amount) => {
                edited[first] -= amount;
                edited[second] -= amount;
            }
            Edit::Move(from, to, amount) => {
                edited[from] -= amount;
                edited[to] = edited[to].saturating_add(amount);
            }
            Edit::Merge(range, from, to) => {
                edited.drain(range);
                replace(&mut edited, from, to);
            }
            Edit::Whole(choices) => edited = choices,
        }
        edited
    }
}
