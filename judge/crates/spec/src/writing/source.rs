//! Where the writer gets its values. A source only proposes: the writer makes each one legal.

use crate::cycles::Edge;
use crate::formula::Span;
use crate::rules::{Field, GraphKind};

/// Where the writer is in the innermost repeat.
#[derive(Clone, Copy, Default)]
pub struct Turn {
    pub round: usize,
    pub rounds: usize,
    /// How often this part ran into a rule before. A source should then try something else.
    pub retries: u32,
}

/// A value to be chosen.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub id: usize,
    pub field: &'a Field,
    pub span: Span,
    pub turn: Turn,
    /// Those of the earlier fields.
    pub values: &'a [i128],
}

pub trait Source {
    fn alternative(&mut self, slot: &Slot) -> usize;

    fn number(&mut self, slot: &Slot) -> i128;

    /// Appends indexes into an alphabet whose first `free` letters may be used at will.
    fn letters(&mut self, slot: &Slot, free: usize, length: usize, text: &mut Vec<u8>);

    fn branch(&mut self, count: usize, turn: Turn) -> usize;

    fn edges(&mut self, kind: GraphKind, first: i128, vertices: usize, count: usize) -> Vec<Edge>;

    /// The parent of each vertex after the first.
    fn parents(&mut self, first: i128, count: usize) -> Vec<i128>;

    /// Where a grid gets a letter that it lacks.
    fn cell(&mut self, cells: usize, letter: usize) -> usize;

    /// How many zeros a real number may lose at its end.
    fn trimmed_digits(&mut self) -> u32 {
        0
    }

    fn omits_closing_line(&mut self) -> bool {
        false
    }

    /// A replay is asked for each value once, and never again.
    fn is_replay(&self) -> bool {
        false
    }

    /// Whether rounds get equal parts of a sum, rather than all that the later ones can spare.
    fn shares_evenly(&self) -> bool {
        false
    }

    fn can_supply(&self, _choices: usize) -> bool {
        true
    }
}
