//! Shrinks the choices that a generator made, never the text that it printed: every candidate is
//! generated again, and so is as legal as any other input.

mod components;
mod outline;
mod outlined;
mod passes;
mod record;

pub use components::Components;
pub use outline::{Label, List, Network, Outline};
use outlined::Sweep;
use passes::Pass;
pub use record::{Edit, Record};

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

    /// Whether some candidate was too large to tell, as it is for a slow brute.
    fn has_met_too_large(&self) -> bool {
        false
    }
}

/// Edits tried in one go, to keep all jobs busy.
const BATCH: usize = 32;
/// The same for a long record with an outline, where each edit is a copy of it.
const LONG_BATCH: usize = 4;
/// Of a long record with an outline, only so many lists are tried in a round.
const MOST_COUNTS: usize = 16;
/// The lengths of the windows that are cut from a list which is too long to try in halves.
const WINDOWS: [usize; 4] = [1024, 128, 16, 4];
const MOST_WINDOWS: usize = 2000;

pub fn shrink<O: Oracle>(first: O::Failure, oracle: &mut O) -> O::Failure {
    let mut shrinker = Shrinker {
        best: first,
        oracle,
    };
    while !shrinker.oracle.is_over() {
        let improved = match shrinker.record().outline {
            Some(_) => shrinker.outlined_round(),
            None => shrinker.plain_round(),
        };
        if !improved {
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
    fn record(&self) -> &Record {
        self.oracle.record(&self.best)
    }

    fn choices(&self) -> &[u64] {
        &self.record().choices
    }

    fn is_long(&self) -> bool {
        self.record().outline.is_some() && self.choices().len() > outlined::LONG
    }

    fn batch(&self) -> usize {
        if self.is_long() { LONG_BATCH } else { BATCH }
    }

    /// True if anything worked.
    fn plain_round(&mut self) -> bool {
        passes::CHEAP.map(|pass| self.sweep(pass)).contains(&true)
            || passes::DEAR.into_iter().any(|pass| self.sweep(pass))
            || self.bisect_values() | self.sweep(passes::pairs)
    }

    /// Values are simplified once nothing more can be dropped.
    fn outlined_round(&mut self) -> bool {
        if self.drop_counted()
            || self.keep_a_window()
            || self.sweep(outlined::zero_blocks) | self.sweep(outlined::ranks)
        {
            return true;
        }
        !self.is_long()
            && (self.sweep(passes::simplest_values) | self.sweep(outlined::equal_values)
                || self.bisect_values() | self.sweep(passes::pairs))
    }

    /// Drops ever shorter runs of what each count counts, outer counts first.
    fn drop_counted(&mut self) -> bool {
        let (mut next, mut tried, mut improved) = (0, 0, false);
        while let Some(count) =
            (next..self.choices().len()).find(|&place| self.record().is_count(place))
        {
            if self.oracle.is_over() || (self.is_long() && tried >= MOST_COUNTS) {
                break;
            }
            let mut length = outlined::spare(self.record(), count);
            tried += usize::from(length > 0);
            while length > 0 {
                improved |= self.drop_runs(&Sweep { count, length });
                // Powers of two, so that the last lengths are 2 and 1 whatever the count.
                length =
                    (length.next_power_of_two() / 2).min(outlined::spare(self.record(), count));
            }
            next = count + 1;
        }
        improved
    }

    /// Where halves are still too large to try, jumps to a short piece of a list.
    fn keep_a_window(&mut self) -> bool {
        if !self.oracle.has_met_too_large() {
            return false;
        }
        let counts: Vec<usize> = (0..self.choices().len())
            .filter(|&place| self.record().is_count(place))
            .take(MOST_COUNTS)
            .collect();
        WINDOWS
            .into_iter()
            .any(|length| counts.iter().any(|&count| self.try_windows(count, length)))
    }

    fn try_windows(&mut self, count: usize, length: usize) -> bool {
        let things = self.choices()[count] as usize;
        if things < 4 * length || things - length > outlined::spare(self.record(), count) {
            return false;
        }
        let starts: Vec<usize> = (0..things)
            .step_by(length)
            .map(|start| start.min(things - length))
            .take(MOST_WINDOWS)
            .collect();
        for batch in starts.chunks(LONG_BATCH) {
            let edits: Vec<Edit> = (batch.iter())
                .filter_map(|&start| outlined::window(self.record(), count, start..start + length))
                .collect();
            if edits.is_empty() || self.oracle.is_over() {
                break;
            }
            if self.take_first(&edits).is_some() {
                return true;
            }
        }
        false
    }

    fn drop_runs(&mut self, sweep: &Sweep) -> bool {
        let (mut end, mut improved) = (usize::MAX, false);
        while self.record().is_count(sweep.count) && !self.oracle.is_over() {
            let record = self.record();
            let mendings = record
                .outline
                .as_ref()
                .map_or(&[][..], |outline| outline.mendings(sweep.count));
            let (mut edits, mut starts) = (Vec::new(), Vec::new());
            for run in sweep.runs(record, end).into_iter().take(self.batch() / 2) {
                edits.extend(
                    mendings
                        .iter()
                        .filter_map(|&mending| sweep.edit(record, run.clone(), mending)),
                );
                starts.resize(edits.len(), run.start);
            }
            let Some(&last) = starts.last() else {
                break;
            };
            let taken = self.take_first(&edits);
            improved |= taken.is_some();
            end = taken.map_or(last, |index| starts[index]);
        }
        improved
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
            while edits.len() < self.batch() && place < self.choices().len() {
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
                && !self.record().is_count(place)
                && self
                    .take_first(&lower_values(value).map(|lower| Edit::Set(place, lower)))
                    .is_some()
            {
                improved = true;
                let mut passing = 0u64;
                while let Some(&failing) = self
                    .choices()
                    .get(place)
                    .filter(|&&failing| failing.saturating_sub(passing) > 1)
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

/// For a value above 3. Some keep its parity, on which a failure can hang.
fn lower_values(value: u64) -> [u64; 6] {
    [2, 3, value / 2, value / 2 + 1, value - 2, value - 1]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A generator of one list of numbers, and a solution that fails where `fails` says so.
    struct ListOracle<F>(F);

    fn generate(choices: &[u64]) -> (Vec<u64>, Record) {
        let mut choices = choices.iter().copied();
        let (mut list, mut text) = (Vec::new(), String::new());
        while choices.next().unwrap_or(0) > 0 {
            let value = choices.next().unwrap_or(0);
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
        #![proptest_config(proptest::test_runner::Config { cases: 100, ..judge_model::testing::seeded() })]

        #[test]
        fn a_threshold_is_found_exactly(mut list in prop::collection::vec(any::<u64>(), 0..40), limit in 1..=u64::MAX) {
            list.insert(list.len() / 2, u64::MAX);
            prop_assert_eq!(shrunk(&list, |list| list.iter().any(|&value| value >= limit)), [limit]);
        }

        #[test]
        fn an_odd_value_stays_odd(half in 50..u64::MAX / 2) {
            prop_assert_eq!(shrunk(&[2 * half + 1], |list| list.iter().any(|&value| value % 2 == 1 && value > 100)), [101]);
        }

        #[test]
        fn equal_values_fall_together_in_few_steps(limit in 1u64 << 40..1 << 41) {
            let tries = std::cell::Cell::new(0);
            let fails = |list: &[u64]| {
                tries.set(tries.get() + 1);
                assert!(tries.get() < 20_000);
                matches!(list, [first, second] if first == second && *first >= limit)
            };
            prop_assert_eq!(shrunk(&[1 << 41, 1 << 41], fails), [limit, limit]);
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
