//! Shrinks the choices that a generator made, never the text that it printed: every candidate is
//! generated again, and so is as legal as any other input.

mod passes;
mod record;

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
}

/// Edits tried in one go, to keep all jobs busy.
const BATCH: usize = 32;

pub fn shrink<O: Oracle>(first: O::Failure, oracle: &mut O) -> O::Failure {
    let mut shrinker = Shrinker {
        best: first,
        oracle,
    };
    while !shrinker.oracle.is_over() {
        if passes::CHEAP
            .map(|pass| shrinker.sweep(pass))
            .contains(&true)
        {
            continue;
        }
        let improved = passes::DEAR.into_iter().any(|pass| shrinker.sweep(pass));
        if !(improved || shrinker.bisect_values() | shrinker.sweep(passes::pairs)) {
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
        #![proptest_config(proptest::test_runner::Config { cases: 100, ..crate::testing::seeded() })]

        #[test]
        fn a_threshold_is_found_exactly(mut list in prop::collection::vec(any::<u64>(), 0..40), limit in 1..=u64::MAX) {
            list.insert(list.len() / 2, u64::MAX);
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
