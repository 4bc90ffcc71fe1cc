//! Where the generator gets its values. A source only proposes them, and need not obey the rules.

use super::Rng;
use crate::forms::Graph;
use crate::graphs::Edge;
use crate::interval::Interval;
use crate::rules::{Field, FieldId, Rules};

/// How far the generator is in the innermost repeat.
#[derive(Clone, Copy, Default)]
pub struct Round {
    pub index: usize,
    pub count: usize,
    /// How often this part has broken a rule already. A source should then try something else.
    pub retries: u32,
}

/// A value to be chosen.
pub struct Slot<'a> {
    pub id: FieldId,
    pub field: &'a Field,
    pub range: Interval,
    pub round: Round,
    /// The values of the earlier fields.
    pub values: &'a [i128],
}

impl<'a> Slot<'a> {
    pub fn new(
        rules: &'a Rules,
        id: FieldId,
        range: Interval,
        round: Round,
        values: &'a [i128],
    ) -> Self {
        let field = &rules.fields[id];
        Slot {
            id,
            field,
            range,
            round,
            values,
        }
    }

    /// In `-1 | 1..100`, the range is picked three times as often as the constant.
    pub fn random_alternative(&self, rng: &mut Rng) -> usize {
        loop {
            let index = rng.below(self.field.alternatives.len());
            if self.field.alternatives[index].varies() || rng.one_in(3) {
                return index;
            }
        }
    }
}

pub trait Source {
    fn alternative(&mut self, slot: &Slot) -> usize;

    fn number(&mut self, slot: &Slot) -> i128;

    /// Appends `length` indexes into the alphabet. The slot's range holds those of its free
    /// letters.
    fn letters(&mut self, slot: &Slot, length: usize, text: &mut Vec<u8>);

    fn branch(&mut self, count: usize, round: Round) -> usize;

    fn edges(&mut self, graph: &Graph, vertices: usize, count: usize) -> Vec<Edge>;

    /// Proposes the parent of each vertex after the root.
    fn parents(&mut self, root: i128, count: usize) -> Vec<i128>;

    /// Proposes where a text of this length gets a letter that a text property must place.
    fn offset(&mut self, length: usize, letter_index: usize) -> usize;

    /// How many trailing zeros a real number may lose.
    fn trimmed_digits(&mut self) -> u32 {
        0
    }

    /// Decides if a `repeat until 0 or end` ends without its `0`.
    fn omits_terminator(&mut self) -> bool {
        false
    }

    /// A replay is asked for each value only once, so nothing is retried.
    fn is_replay(&self) -> bool {
        false
    }

    /// Tells if rounds get equal parts of a sum, rather than all that the later rounds can spare.
    fn shares_evenly(&self) -> bool {
        false
    }

    fn can_supply(&self, _choices: usize) -> bool {
        true
    }
}
