//! Proposes small random inputs for a hunt: many ties, and now and then the ends of each range.

use super::dice::Rng;
use super::source::{Slot, Source, Turn};
use super::topology;
use super::topology::Topology;
use crate::cycles::Edge;
use crate::formula::Span;
use crate::rules::{Alternative, Form, GraphKind, Role, Rules, Step, each_step};

/// Up to this size all values are small, so that a brute can count through them.
const ONLY_SMALL_VALUES: u64 = 8;
/// A range this narrow is mostly used whole.
const NARROW: i128 = 30;

/// How one field's values are drawn throughout one input.
#[derive(Clone, Copy)]
enum Habit {
    /// Within so much of the value nearest to 0.
    Small(i128),
    /// Within so much of the greatest, or of the least.
    Top(i128),
    Bottom(i128),
    Ends,
    Uniform,
    /// Each number of digits is as likely as any other.
    AnyMagnitude,
}

pub struct Random {
    dice: Rng,
    habits: Vec<Habit>,
    /// How far above its least each size may go.
    reaches: Vec<i128>,
    /// How many letters of an alphabet are used, and whether they are its last.
    letters: usize,
    uses_last_letters: bool,
}

impl Random {
    pub fn new(rules: &Rules, seed: u64, size: u64) -> Random {
        let mut dice = Rng(Rng(seed).bits() ^ size);
        let reach = i128::from(2 + size.min(80) / 11 + size.saturating_sub(80) / 2);
        let mut reaches = vec![reach; rules.fields.len()];
        each_step(&rules.steps, &mut |step| {
            if let Step::Repeat(repeat) = step
                && let Some(graph) = &repeat.graph
            {
                let edges = repeat
                    .count
                    .fields()
                    .into_iter()
                    .filter(|id| !graph.vertices.fields().contains(id));
                edges.for_each(|id| reaches[id] = reach * 3 / 2);
            }
        });
        let has_large_values = size > ONLY_SMALL_VALUES && dice.one_in(3);
        // Fields that share a width meet each other's values.
        let widths = [1, 2, 3, 3, 5, 10, 20, size.max(3).into()];
        let common_width = dice.pick(&widths);
        let mut habit = || {
            let width = if dice.one_in(2) {
                common_width
            } else {
                dice.pick(&widths)
            };
            let large = [
                Habit::Top(0),
                Habit::Top(width),
                Habit::Bottom(width),
                Habit::Ends,
                Habit::Uniform,
                Habit::Uniform,
                Habit::AnyMagnitude,
                Habit::Small(width),
            ];
            if has_large_values {
                dice.pick(&large)
            } else {
                Habit::Small(width)
            }
        };
        Random {
            habits: rules.fields.iter().map(|_| habit()).collect(),
            reaches,
            letters: dice.pick(&[1, 2, 2, 2, 3, 3, 4, 256, 256]),
            uses_last_letters: dice.one_in(4),
            dice,
        }
    }

    fn topology(&mut self) -> Topology {
        use Topology::*;
        self.dice.pick(&[
            Random,
            Random,
            Random,
            Random,
            Deep,
            Deep,
            Path,
            Star,
            Caterpillar,
            Binary,
        ])
    }

    fn value(&mut self, slot: &Slot) -> i128 {
        let (span, dice) = (slot.span, &mut self.dice);
        let around =
            |centre: i128, width: i128| Span::new(centre - width, centre + width).within(span);
        // Distinct values need room, and so does whatever has just run into a rule.
        let spare = i128::from(slot.turn.retries)
            + if slot.field.order.distinct {
                slot.turn.rounds as i128
            } else {
                0
            };
        let is_narrow = span.high - span.low <= NARROW;
        let chosen = match self.habits[slot.id] {
            _ if slot.turn.retries > 10 && dice.one_in(2) => span,
            Habit::Small(_) if slot.field.numbers.is_some() && is_narrow => span,
            Habit::Small(3..) if is_narrow && span.high - span.low <= 10 => span,
            Habit::Small(width) => {
                let unit = 10_i128.pow(slot.field.digits());
                let value = dice.within(around(span.nearest(0), (width + spare) * unit));
                let is_round = matches!(slot.field.form, Form::Real(_)) && width < 10;
                return if is_round { value / unit * unit } else { value };
            }
            Habit::Top(width) => around(span.high, width + spare),
            Habit::Bottom(width) => around(span.low, width + spare),
            Habit::Ends => around(dice.pick(&[span.low, span.high, span.nearest(0)]), 1),
            Habit::Uniform => span,
            Habit::AnyMagnitude => {
                let bits = (span.high - span.low + 1).max(1).ilog2() as usize;
                around(span.nearest(0), 1 << dice.below(bits + 2))
            }
        };
        dice.within(chosen)
    }
}

impl Source for Random {
    fn alternative(&mut self, slot: &Slot) -> usize {
        pick_alternative(slot, &mut self.dice)
    }

    fn number(&mut self, slot: &Slot) -> i128 {
        let reach = match slot.field.role {
            Role::Data | Role::Scalar => return self.value(slot),
            Role::Tests { .. } | Role::Unbounded => 2,
            Role::Size { .. } => self.reaches[slot.id],
        };
        let least = slot.span.nearest(0);
        let sizes = Span::new(least, least + reach).within(slot.span);
        // The larger of two, for the smallest inputs are few and soon all tried.
        let size = self.dice.within(sizes);
        if self.dice.one_in(2) {
            size
        } else {
            size.max(self.dice.within(sizes))
        }
    }

    fn letters(&mut self, slot: &Slot, free: usize, length: usize, text: &mut Vec<u8>) {
        let used = free.min(self.letters + slot.turn.retries as usize);
        let first = if self.uses_last_letters {
            free - used
        } else {
            0
        };
        text.extend((0..length).map(|_| (first + self.dice.below(used)) as u8));
    }

    fn branch(&mut self, count: usize, _: Turn) -> usize {
        self.dice.below(count)
    }

    fn edges(&mut self, kind: GraphKind, _: i128, vertices: usize, count: usize) -> Vec<Edge> {
        let mut edges = self.topology().edges(kind, vertices, count, &mut self.dice);
        if !self.dice.one_in(4) {
            topology::shuffle(&mut edges, kind, vertices, &mut self.dice);
        }
        edges
    }

    fn parents(&mut self, first: i128, count: usize) -> Vec<i128> {
        self.topology().parents(first, count, &mut self.dice)
    }

    fn cell(&mut self, cells: usize, _: usize) -> usize {
        self.dice.below(cells)
    }

    fn omits_closing_line(&mut self) -> bool {
        self.dice.one_in(20)
    }
}

/// In `-1 | 1..100` the range is picked three times as often as the constant.
pub fn pick_alternative(slot: &Slot, dice: &mut Rng) -> usize {
    loop {
        let index = dice.below(slot.field.alternatives.len());
        let is_range =
            matches!(&slot.field.alternatives[index], Alternative::Range(low, high) if low != high);
        if is_range || dice.one_in(3) {
            return index;
        }
    }
}
