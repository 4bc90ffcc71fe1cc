//! Proposes small random inputs for stress tests, with many ties and sometimes the ends of a range.

use super::rng::Rng;
use super::source::{Round, Slot, Source};
use super::topology::{Topology, shuffle_graph};
use crate::forms::Graph;
use crate::graphs::Edge;
use crate::interval::Interval;
use crate::rules::{FieldUse, Kind, Rules, all_repeats};

/// Up to this size all values are small, so that a brute can count through them.
const ONLY_SMALL_VALUES: u64 = 8;
/// A range this narrow is mostly used whole.
const NARROW: i128 = 30;

/// How one field's values are drawn throughout one input.
#[derive(Clone, Copy)]
enum Distribution {
    /// Within this distance of the value nearest to 0.
    Small(i128),
    /// Within this distance of the greatest value.
    Top(i128),
    /// Within this distance of the least value.
    Bottom(i128),
    Ends,
    Uniform,
    /// Each number of digits is as likely as any other.
    AnyDigits,
}

pub struct RandomSource {
    rng: Rng,
    distributions: Vec<Distribution>,
    /// How far above its least each size may go.
    reaches: Vec<i128>,
    /// How many letters of an alphabet are used, from its start or from its end.
    letters: usize,
    uses_last_letters: bool,
}

impl RandomSource {
    pub fn new(rules: &Rules, seed: u64, size: u64) -> RandomSource {
        use Distribution::*;
        let mut rng = Rng(Rng(seed).bits() ^ size);
        let reach = i128::from(2 + size.min(80) / 11 + size.saturating_sub(80) / 2);
        let mut reaches = vec![reach; rules.fields.len()];
        // A graph gets more edges than vertices.
        for repeat in all_repeats(&rules.steps) {
            let Some(graph) = &repeat.graph else { continue };
            let (edges, vertices) = (repeat.count.fields(), graph.vertices.fields());
            for id in edges.into_iter().filter(|id| !vertices.contains(id)) {
                reaches[id] = reach * 3 / 2;
            }
        }
        let has_large_values = size > ONLY_SMALL_VALUES && rng.one_in(3);
        // Fields that share a width often get equal values.
        let widths = [1, 2, 3, 3, 5, 10, 20, size.max(3).into()];
        let common_width = rng.pick(&widths);
        let mut distribution = || {
            let width = match rng.one_in(2) {
                true => common_width,
                false => rng.pick(&widths),
            };
            let (top, bottom, small) = (Top(width), Bottom(width), Small(width));
            let large = [
                Top(0),
                top,
                bottom,
                Ends,
                Uniform,
                Uniform,
                AnyDigits,
                small,
            ];
            if has_large_values {
                rng.pick(&large)
            } else {
                small
            }
        };
        RandomSource {
            distributions: rules.fields.iter().map(|_| distribution()).collect(),
            reaches,
            letters: rng.pick(&[1, 2, 2, 2, 3, 3, 4, 256, 256]),
            uses_last_letters: rng.one_in(4),
            rng,
        }
    }

    fn topology(&mut self) -> Topology {
        use Topology::*;
        match self.rng.below(10) {
            0..4 => Random,
            4..6 => Deep,
            index => [Path, Star, Caterpillar, Binary][index - 6],
        }
    }

    fn value(&mut self, slot: &Slot) -> i128 {
        let (range, rng) = (slot.range, &mut self.rng);
        let around = |centre, width| range.intersect(Interval::new(centre - width, centre + width));
        // Distinct values need room, and so does a value that has just broken a rule.
        let distinct_values = usize::from(slot.field.is_distinct()) * slot.round.count;
        let spare = i128::from(slot.round.retries) + distinct_values as i128;
        let is_narrow = range.high - range.low <= NARROW;
        let chosen = match self.distributions[slot.id] {
            _ if slot.round.retries > 10 && rng.one_in(2) => range,
            Distribution::Small(_) if slot.field.indexes.is_some() && is_narrow => range,
            Distribution::Small(3..) if is_narrow && range.high - range.low <= 10 => range,
            Distribution::Small(width) => {
                let unit = 10_i128.pow(slot.field.digits());
                let value = rng.within(around(range.clamp(0), (width + spare) * unit));
                let is_round = matches!(slot.field.kind, Kind::Real(_)) && width < 10;
                return if is_round { value / unit * unit } else { value };
            }
            Distribution::Top(width) => around(range.high, width + spare),
            Distribution::Bottom(width) => around(range.low, width + spare),
            Distribution::Ends => around(rng.pick(&[range.low, range.high, range.clamp(0)]), 1),
            Distribution::Uniform => range,
            Distribution::AnyDigits => {
                let bits = (range.high - range.low + 1).max(1).ilog2() as usize;
                around(range.clamp(0), 1 << rng.below(bits + 2))
            }
        };
        rng.within(chosen)
    }
}

impl Source for RandomSource {
    fn alternative(&mut self, slot: &Slot) -> usize {
        slot.random_alternative(&mut self.rng)
    }

    fn number(&mut self, slot: &Slot) -> i128 {
        let reach = match slot.field.role {
            FieldUse::Data | FieldUse::Scalar => return self.value(slot),
            FieldUse::Tests { .. } | FieldUse::Unbounded => 2,
            FieldUse::Size { .. } => self.reaches[slot.id],
        };
        let least = slot.range.clamp(0);
        let sizes = Interval::new(least, least + reach).intersect(slot.range);
        // Half the time, take the larger of two draws, because there are few very small inputs.
        let size = self.rng.within(sizes);
        match self.rng.one_in(2) {
            true => size,
            false => size.max(self.rng.within(sizes)),
        }
    }

    fn letters(&mut self, slot: &Slot, length: usize, text: &mut Vec<u8>) {
        let free = slot.range.high as usize + 1;
        let used = free.min(self.letters + slot.round.retries as usize);
        let first = (free - used) * usize::from(self.uses_last_letters);
        text.extend((0..length).map(|_| (first + self.rng.below(used)) as u8));
    }

    fn branch(&mut self, count: usize, _: Round) -> usize {
        self.rng.below(count)
    }

    fn edges(&mut self, graph: &Graph, vertices: usize, count: usize) -> Vec<Edge> {
        let kind = graph.kind;
        let mut edges = self.topology().edges(kind, vertices, count, &mut self.rng);
        if !self.rng.one_in(4) {
            shuffle_graph(&mut edges, kind, vertices, &mut self.rng);
        }
        edges
    }

    fn parents(&mut self, root: i128, count: usize) -> Vec<i128> {
        self.topology().parents(root, count, &mut self.rng)
    }

    fn offset(&mut self, length: usize, _: usize) -> usize {
        self.rng.below(length)
    }

    fn omits_terminator(&mut self) -> bool {
        self.rng.one_in(20)
    }
}
