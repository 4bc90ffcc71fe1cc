//! Shrinks the choices that a generator made, never the text that it printed: every candidate is
//! generated again, and so is as legal as any other input.

use std::ops::Range;

/// The choices behind an input. Each is a distance from the simplest value, so less is simpler.
#[derive(Default)]
pub struct Record {
    pub choices: Vec<u64>,
    /// The choices of each list item, by their starts.
    items: Vec<Range<usize>>,
}

impl Record {
    /// Reads numbers, with `(` and `)` around those of a list item.
    pub fn parse(text: &str) -> Record {
        let (mut record, mut open) = (Record::default(), Vec::new());
        for word in text.split_whitespace() {
            match word {
                "(" => open.push(record.choices.len()),
                ")" => record
                    .items
                    .extend(open.pop().map(|start| start..record.choices.len())),
                _ => record.choices.extend(word.parse::<u64>()),
            }
        }
        record.items.retain(|item| !item.is_empty());
        record.items.sort_by_key(|item| item.start);
        record
    }

    /// Shorter records come first. No chain of ever lower ones is endless.
    pub fn order(&self) -> (usize, &[u64]) {
        (self.choices.len(), &self.choices)
    }

    fn item_at(&self, start: usize) -> Option<&Range<usize>> {
        let index = self
            .items
            .binary_search_by_key(&start, |item| item.start)
            .ok()?;
        Some(&self.items[index])
    }
}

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
}

impl Edit {
    pub fn apply(&self, choices: &[u64]) -> Vec<u64> {
        let mut edited = choices.to_vec();
        let replace = |choices: &mut [u64], from, to| {
            choices
                .iter_mut()
                .filter(|c| **c == from)
                .for_each(|c| *c = to)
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
                (edited[index + 1..]
                    .iter_mut()
                    .filter(|c| renumbered.contains(c)))
                .for_each(|c| *c -= 1);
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
        }
        edited
    }
}

/// Tells which edits keep the failure.
pub trait Oracle {
    type Failure;

    fn record<'a>(&self, failure: &'a Self::Failure) -> &'a Record;

    /// The first edit of `best` that gives a smaller failure.
    fn first_smaller(
        &mut self,
        best: &Self::Failure,
        edits: &[Edit],
    ) -> Option<(usize, Self::Failure)>;

    fn is_over(&self) -> bool;
}

/// The edits to try at one place of a record.
type Pass = fn(&Record, usize) -> Vec<Edit>;

/// Edits tried in one go, to keep all jobs busy.
const BATCH: usize = 32;
/// How far apart two choices can be and still be edited together.
const NEAR: usize = 8;

pub fn shrink<O: Oracle>(first: O::Failure, oracle: &mut O) -> O::Failure {
    let mut shrinker = Shrinker {
        best: first,
        oracle,
    };
    while !shrinker.oracle.is_over() {
        let cheap: [Pass; 4] = [drop_items, drop_halves, simplest_values, drop_short_runs];
        if cheap.map(|pass| shrinker.sweep(pass)).contains(&true) {
            continue;
        }
        let dear: [Pass; 4] = [drop_counted, renumber, merge_items, equal_values];
        let improved = dear.into_iter().any(|pass| shrinker.sweep(pass));
        if !(improved || shrinker.bisect_values() | shrinker.sweep(pairs)) {
            break;
        }
    }
    shrinker.best
}

struct Shrinker<'a, O: Oracle> {
    best: O::Failure,
    oracle: &'a mut O,
}

impl<O: Oracle> Shrinker<'_, O> {
    fn choices(&self) -> &[u64] {
        &self.oracle.record(&self.best).choices
    }

    /// Takes the first of the edits that works, and tells which it was.
    fn take_first(&mut self, edits: &[Edit]) -> Option<usize> {
        let (index, smaller) = self.oracle.first_smaller(&self.best, edits)?;
        self.best = smaller;
        Some(index)
    }

    /// Tries a pass at every place, staying where it works. True if anything did.
    fn sweep(&mut self, pass: Pass) -> bool {
        let (mut place, mut improved) = (0, false);
        while place < self.choices().len() && !self.oracle.is_over() {
            let (mut edits, mut places) = (Vec::new(), Vec::new());
            while edits.len() < BATCH && place < self.choices().len() {
                edits.extend(pass(self.oracle.record(&self.best), place));
                places.resize(edits.len(), place);
                place += 1;
            }
            if let Some(index) = self.take_first(&edits) {
                (place, improved) = (places[index], true);
            }
        }
        improved
    }

    /// Lowers each choice to a value whose predecessor passes.
    fn bisect_values(&mut self) -> bool {
        let (mut place, mut improved) = (0, false);
        while let Some(&value) = self.choices().get(place).filter(|_| !self.oracle.is_over()) {
            if value > 3
                && self
                    .take_first(&[Edit::Set(place, value / 2), Edit::Set(place, value - 1)])
                    .is_some()
            {
                improved = true;
                let mut passing = 0;
                while let Some(&failing) = self
                    .choices()
                    .get(place)
                    .filter(|&&failing| failing > passing + 1)
                {
                    let middle = passing + (failing - passing) / 2;
                    if self.take_first(&[Edit::Set(place, middle)]).is_none() {
                        passing = middle;
                    }
                }
            }
            place += 1;
        }
        improved
    }
}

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

fn simplest_values(record: &Record, place: usize) -> Vec<Edit> {
    (0..record.choices[place].min(3))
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
    // A list's "one more" choices are 1, and must stay so.
    (2..=value + 2)
        .filter(|_| is_count)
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

fn equal_values(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let (before, after) = (&record.choices[..place], &record.choices[place + 1..]);
    if value < 2 || before.contains(&value) || !after.contains(&value) {
        return Vec::new();
    }
    let mut lower = vec![0, 1, value / 2, value - 1];
    lower.dedup();
    lower
        .into_iter()
        .map(|to| Edit::Replace(value, to))
        .collect()
}

/// For failures that hang on a sum or a difference.
fn pairs(record: &Record, place: usize) -> Vec<Edit> {
    let value = record.choices[place];
    let is_value = |index: &usize| record.choices[*index] > 0 && record.item_at(*index).is_none();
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// A generator of one list of numbers, and a solution that fails where `fails` says so.
    struct ListOracle<F>(F);

    fn generate(choices: &[u64]) -> (Vec<u64>, Record) {
        let mut choices = choices.iter().copied();
        let (mut list, mut text) = (Vec::new(), String::new());
        while choices.next().unwrap_or(0) > 0 {
            let value = choices.next().unwrap_or(0).min(1_000_000);
            text += &format!("( 1 {value} ) ");
            list.push(value);
        }
        (list, Record::parse(&(text + "( 0 )")))
    }

    impl<F: Fn(&[u64]) -> bool> Oracle for ListOracle<F> {
        type Failure = (Vec<u64>, Record);

        fn record<'a>(&self, failure: &'a Self::Failure) -> &'a Record {
            &failure.1
        }

        fn first_smaller(
            &mut self,
            best: &Self::Failure,
            edits: &[Edit],
        ) -> Option<(usize, Self::Failure)> {
            let candidates = edits
                .iter()
                .map(|edit| generate(&edit.apply(&best.1.choices)));
            candidates
                .enumerate()
                .find(|(_, (list, record))| record.order() < best.1.order() && self.0(list))
        }

        fn is_over(&self) -> bool {
            false
        }
    }

    fn shrunk(list: &[u64], fails: impl Fn(&[u64]) -> bool) -> Vec<u64> {
        let choices: Vec<u64> = list.iter().flat_map(|&value| [1, value]).collect();
        shrink(generate(&choices), &mut ListOracle(fails)).0
    }

    proptest! {
        #![proptest_config(proptest::test_runner::Config { cases: 100, ..crate::testing::seeded() })]

        #[test]
        fn a_threshold_is_found_exactly(mut list in prop::collection::vec(0..1_000_000u64, 0..40), limit in 1..999_999u64) {
            list.insert(list.len() / 2, 999_999);
            prop_assert_eq!(shrunk(&list, |list| list.iter().any(|&value| value >= limit)), [limit]);
        }

        #[test]
        fn a_tie_shrinks_to_two_zeros(mut list in prop::collection::vec(0..1_000_000u64, 1..40)) {
            list.push(list[0]);
            let has_tie = |list: &[u64]| (0..list.len()).any(|index| list[..index].contains(&list[index]));
            prop_assert_eq!(shrunk(&list, has_tie), [0, 0]);
        }

        #[test]
        fn a_sum_gathers_in_one_item(list in prop::collection::vec(100..1000u64, 10..30)) {
            prop_assert_eq!(shrunk(&list, |list| list.iter().sum::<u64>() >= 1000), [1000]);
        }
    }
}
