//! Proposes recorded choices, in the order that `reading::recorder` gives.

use super::source::{Slot, Source, Turn};
use crate::cycles::Edge;
use crate::rules::GraphKind;

pub struct Replay<'a> {
    pub choices: &'a [u64],
    pub at: usize,
    /// How many zeros may be read after the end.
    pub overrun: usize,
}

impl Replay<'_> {
    fn next(&mut self) -> u64 {
        self.at += 1;
        self.choices.get(self.at - 1).copied().unwrap_or(0)
    }

    fn below(&mut self, count: usize) -> usize {
        self.next().min(count.saturating_sub(1) as u64) as usize
    }
}

impl Source for Replay<'_> {
    fn alternative(&mut self, slot: &Slot) -> usize {
        self.below(slot.field.alternatives.len())
    }

    fn number(&mut self, slot: &Slot) -> i128 {
        let magnitude = i128::from(self.next());
        let is_negative = slot.field.is_signed() && self.next() > 0;
        if is_negative { -magnitude } else { magnitude }
    }

    fn letters(&mut self, _: &Slot, _: usize, length: usize, text: &mut Vec<u8>) {
        text.extend((0..length).map(|_| self.below(256) as u8));
    }

    fn branch(&mut self, count: usize, _: Turn) -> usize {
        self.below(count)
    }

    fn edges(&mut self, _: GraphKind, first: i128, vertices: usize, count: usize) -> Vec<Edge> {
        let first = first as usize;
        let mut vertex = || self.below(first + vertices).saturating_sub(first) as u32;
        (0..count).map(|_| [vertex(), vertex()]).collect()
    }

    fn parents(&mut self, _: i128, count: usize) -> Vec<i128> {
        (0..count).map(|_| self.next().into()).collect()
    }

    fn cell(&mut self, _: usize, _: usize) -> usize {
        0
    }

    fn trimmed_digits(&mut self) -> u32 {
        self.below(256) as u32
    }

    fn omits_closing_line(&mut self) -> bool {
        self.next() > 0
    }

    fn is_replay(&self) -> bool {
        true
    }

    fn can_supply(&self, choices: usize) -> bool {
        self.at.saturating_add(choices) <= self.choices.len().saturating_add(self.overrun)
    }
}
