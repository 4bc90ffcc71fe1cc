//! Proposes recorded choices, in the order that `validate::recorder` gives them.

use super::source::{Round, Slot, Source};
use crate::forms::Graph;
use crate::graphs::Edge;

pub struct ReplaySource<'a> {
    choices: &'a [u64],
    at: usize,
    /// How many zeros may be read after the end.
    overrun: usize,
}

impl<'a> ReplaySource<'a> {
    pub fn new(choices: &'a [u64], overrun: usize) -> Self {
        let at = 0;
        Self {
            choices,
            at,
            overrun,
        }
    }

    fn next(&mut self) -> u64 {
        self.at += 1;
        self.choices.get(self.at - 1).copied().unwrap_or(0)
    }

    fn below(&mut self, count: usize) -> usize {
        self.next().min(count.saturating_sub(1) as u64) as usize
    }
}

impl Source for ReplaySource<'_> {
    fn alternative(&mut self, slot: &Slot) -> usize {
        self.below(slot.field.alternatives.len())
    }

    fn number(&mut self, slot: &Slot) -> i128 {
        let magnitude = i128::from(self.next());
        let is_negative = slot.field.is_signed() && self.next() > 0;
        if is_negative { -magnitude } else { magnitude }
    }

    fn letters(&mut self, _: &Slot, length: usize, text: &mut Vec<u8>) {
        text.extend((0..length).map(|_| self.below(256) as u8));
    }

    fn branch(&mut self, count: usize, _: Round) -> usize {
        self.below(count)
    }

    fn edges(&mut self, graph: &Graph, vertices: usize, count: usize) -> Vec<Edge> {
        let first = graph.first as usize;
        let mut vertex = || self.below(first + vertices).saturating_sub(first) as u32;
        (0..count).map(|_| [vertex(), vertex()]).collect()
    }

    fn parents(&mut self, _: i128, count: usize) -> Vec<i128> {
        (0..count).map(|_| self.next().into()).collect()
    }

    fn offset(&mut self, _: usize, _: usize) -> usize {
        0
    }

    fn trimmed_digits(&mut self) -> u32 {
        self.below(256) as u32
    }

    fn omits_terminator(&mut self) -> bool {
        self.next() > 0
    }

    fn is_replay(&self) -> bool {
        true
    }

    fn can_supply(&self, choices: usize) -> bool {
        self.at.saturating_add(choices) <= self.choices.len().saturating_add(self.overrun)
    }
}
