//! Proposes the values that a shape asks for.

use super::dice::Rng;
use super::primes::Primes;
use super::random::pick_alternative;
use super::shape::{Ranges, Shape, Style, TestCount};
use super::source::{Slot, Source, Turn};
use super::topology;
use crate::cycles::Edge;
use crate::formula::Span;
use crate::rules::{End, Field, GraphKind, Role, Rules};

/// The blocks in "many" of a `repeat until` that states no bound.
const MANY_BLOCKS: i128 = 1000;
/// After so many retries, sizes too give way.
const PATIENCE: u32 = 10;
/// A prime past any count, so that its multiples visit every remainder.
const STRIDE: u64 = 2_654_435_761;

pub struct Shaped<'a> {
    shape: &'a Shape,
    dice: Rng,
    primes: Primes,
    styles: Vec<Style>,
    /// No value of a field goes above its cap, unless a rule says so.
    caps: &'a [Option<i128>],
}

fn style_of(field: &Field, shape: &Shape) -> Style {
    if let Some((_, style)) = shape.fields.iter().find(|(name, _)| *name == field.name) {
        return *style;
    }
    let is_wide = match shape.ranges {
        Ranges::Random => field.role == Role::Scalar && shape.scalars == Style::Max,
        ranges => ranges == Ranges::Wide,
    };
    match (field.role, shape.tests, field.end) {
        (Role::Tests { full }, TestCount::Full, _) => Style::Exactly(full),
        (Role::Tests { .. }, TestCount::Many, _) => Style::Max,
        (Role::Unbounded, TestCount::Many, _) => Style::Exactly(MANY_BLOCKS),
        (Role::Tests { .. } | Role::Unbounded, ..) => Style::Exactly(1),
        (Role::Size { .. }, ..) => shape.sizes,
        (.., Some(End::Left)) if is_wide => Style::Min,
        (.., Some(_)) if is_wide => Style::Max,
        (Role::Scalar, ..) => shape.scalars,
        (.., Some(_)) if !shape.is_tiny() => Style::Random,
        (Role::Data, ..) => shape.values,
    }
}

impl<'a> Shaped<'a> {
    pub fn new(rules: &Rules, shape: &'a Shape, caps: &'a [Option<i128>]) -> Shaped<'a> {
        Shaped {
            shape,
            dice: Rng(0),
            primes: Primes::default(),
            styles: rules
                .fields
                .iter()
                .map(|field| style_of(field, shape))
                .collect(),
            caps,
        }
    }

    #[inline]
    fn styled(&mut self, style: Style, span: Span, turn: Turn) -> i128 {
        let (round, rounds) = (turn.round as u64, turn.rounds.max(1) as u64);
        let width = span.high - span.low;
        // Evenly over the range, and with a long run of each value where they are few.
        let step = |round: u64| match width < rounds.into() {
            true => (round * (width as u64 + 1) / rounds).into(),
            false => width * i128::from(round) / i128::from(rounds.max(2) - 1),
        };
        match style {
            Style::Random => self.dice.within(span),
            Style::Min => span.low,
            Style::Max => span.high,
            Style::Middle => span.low + width / 2,
            Style::Equal => span.low + width * 2 / 3,
            Style::Ascending => span.low + step(round),
            Style::Descending => span.high - step(round),
            Style::Distinct if width < rounds.into() => {
                span.low + i128::from(round % (width as u64 + 1))
            }
            Style::Distinct => span.low + step(round * STRIDE % rounds),
            Style::Alternating if round % 2 == 0 => span.low,
            Style::Spike if round + 1 < rounds => span.low,
            Style::Alternating | Style::Spike => span.high,
            Style::Few => {
                let least = span.nearest(0);
                self.dice
                    .within(Span::new(least - 1, least + 2).within(span))
            }
            Style::High => self
                .dice
                .within(Span::new(span.high - width / 16, span.high)),
            Style::Prime => span.nearest(self.primes.up_to(span.high)),
            Style::Exactly(number) => number,
        }
    }
}

impl Source for Shaped<'_> {
    fn alternative(&mut self, slot: &Slot) -> usize {
        let all = Span::new(0, slot.field.alternatives.len() as i128 - 1);
        match self.styles[slot.id] {
            Style::Random | Style::Exactly(_) => pick_alternative(slot, &mut self.dice),
            _ if slot.turn.retries > 0 => pick_alternative(slot, &mut self.dice),
            style => self.styled(style, all, slot.turn) as usize,
        }
    }

    fn number(&mut self, slot: &Slot) -> i128 {
        let (field, mut span) = (slot.field, slot.span);
        if let Some(&Some(cap)) = self.caps.get(slot.id) {
            span.high = span.nearest(cap);
        }
        let style = match (self.styles[slot.id], slot.turn.retries, field.end) {
            (_, 0, Some(End::Right { left })) if self.shape.ranges == Ranges::Narrow => {
                Style::Exactly(slot.values[left])
            }
            (style, 0, _) => style,
            (style, ..PATIENCE, _) if field.is_size() => style,
            (Style::Min | Style::Exactly(_) | Style::Few, ..) if field.is_size() => Style::Few,
            _ => Style::Random,
        };
        span.nearest(self.styled(style, span, slot.turn))
    }

    fn letters(&mut self, slot: &Slot, free: usize, length: usize, text: &mut Vec<u8>) {
        let style = if slot.turn.retries > 0 {
            Style::Random
        } else {
            self.shape.values
        };
        let (style, span, shift) = match style {
            Style::Equal => (Style::Min, slot.span, 0),
            Style::Few => (Style::Random, Span::new(0, 1).within(slot.span), 0),
            // Rows that start one apart make a chessboard.
            Style::Alternating => (
                style,
                Span::new(0, 1).within(slot.span),
                slot.turn.round % 2,
            ),
            _ => (style, slot.span, 0),
        };
        if style == Style::Random {
            let used = free.min(span.high as usize + 1);
            return text.extend((0..length).map(|_| self.dice.below(used) as u8));
        }
        let turn = |round| Turn {
            round: round + shift,
            rounds: length,
            retries: 0,
        };
        text.extend(
            (0..length).map(|round| span.nearest(self.styled(style, span, turn(round))) as u8),
        );
    }

    fn branch(&mut self, count: usize, turn: Turn) -> usize {
        let all = Span::new(1, count as i128);
        let style = if turn.retries > 0 {
            Style::Random
        } else {
            self.shape.branch
        };
        all.nearest(self.styled(style, all, turn)) as usize - 1
    }

    fn edges(&mut self, kind: GraphKind, _: i128, vertices: usize, count: usize) -> Vec<Edge> {
        let mut edges = self
            .shape
            .graph
            .edges(kind, vertices, count, &mut self.dice);
        if self.shape.is_shuffled {
            topology::shuffle(&mut edges, kind, vertices, &mut self.dice);
        }
        edges
    }

    fn parents(&mut self, first: i128, count: usize) -> Vec<i128> {
        self.shape.graph.parents(first, count, &mut self.dice)
    }

    /// The first two letters go to opposite corners.
    fn cell(&mut self, cells: usize, letter: usize) -> usize {
        if letter.is_multiple_of(2) { 0 } else { cells }
    }

    fn shares_evenly(&self) -> bool {
        true
    }
}
