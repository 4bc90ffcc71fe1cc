//! The state of writing an input, and how one field is written.

use std::cell::Cell;

use super::source::{Slot, Source, Turn};
use crate::formula::Span;
use crate::rules::{Alternative, Form, Place, Rules};
use crate::solve::Solver;
use crate::{numerals, rules};

/// Steps of work that each byte written earns.
const WORK_PER_BYTE: u64 = 60;
/// The letters of a string that a sketch shows.
const SKETCHED_LETTERS: usize = 40;

/// Why no input came out.
#[derive(Clone, Copy)]
pub enum Stuck {
    Rule(Place),
    /// With the size in bytes, as far as it is known.
    TooLarge(Place, f64),
    TooHard(Place),
}

pub type Outcome<T = ()> = Result<T, Stuck>;

#[derive(Clone, Copy)]
pub struct Budget {
    pub bytes: usize,
    /// Before any is earned.
    pub work: u64,
    /// A sketch is no legal input: it shows only the start of each list, and estimates the rest.
    pub is_sketch: bool,
}

pub struct Writer<'a> {
    pub rules: &'a Rules,
    pub source: &'a mut dyn Source,
    pub budget: Budget,
    pub work: &'a Cell<u64>,
    pub text: Vec<u8>,
    pub values: Vec<i128>,
    /// The greatest value that each field was given.
    pub greatest: Vec<Option<i128>>,
    /// The values of columns, which are settled before their first round.
    pub columns: Vec<Vec<i128>>,
    pub turn: Turn,
    /// The bytes that a sketch left out.
    pub left_out: f64,
    /// The rule that first made a sketch too large.
    pub overflow: Option<Place>,
    /// The rule that caused the latest retry.
    pub obstacle: Option<Place>,
}

impl Writer<'_> {
    pub fn most_work(&self) -> u64 {
        self.budget.work + WORK_PER_BYTE * self.text.len() as u64
    }

    pub fn size(&self) -> f64 {
        self.text.len() as f64 + self.left_out
    }

    pub fn leave_out(&mut self, bytes: f64, place: Place) {
        self.left_out += bytes;
        if self.size() > self.budget.bytes as f64 {
            self.overflow.get_or_insert(place);
        }
    }

    /// Fails unless there is room for so many more bytes, made from so many choices.
    pub fn make_room(&self, bytes: i128, choices: i128, place: Place) -> Outcome {
        let size = self.text.len() as i128 + bytes;
        match size <= self.budget.bytes as i128 && self.source.can_supply(choices as usize) {
            true => Ok(()),
            false => Err(Stuck::TooLarge(place, size as f64)),
        }
    }

    pub fn word(&mut self, word: &str) {
        self.text.extend(word.bytes());
        self.text.push(b' ');
    }

    pub fn end_line(&mut self) {
        self.text.pop_if(|last| *last == b' ');
        self.text.push(b'\n');
    }

    pub fn field(&mut self, id: usize) -> Outcome {
        let field = &self.rules.fields[id];
        let alternative = match field.is_column() {
            true => {
                self.values[id] = self.columns[id][self.turn.round];
                0
            }
            false => self.choose(id, Span::VALUES)?,
        };
        let value = self.values[id];
        match (&field.alternatives[alternative], &field.form) {
            (Alternative::Word(word), _) => self.text.extend(word.bytes()),
            (_, Form::Text(..)) if value == 0 => return Ok(()),
            (_, Form::Text(letters, free)) => self.string(id, letters, *free)?,
            (_, &Form::Real(digits)) => {
                let trimmed = self.source.trimmed_digits();
                numerals::push_real(&mut self.text, value, digits, trimmed);
            }
            _ => numerals::push_integer(&mut self.text, value),
        }
        self.text.push(b' ');
        Ok(())
    }

    /// Gives a field a legal value within `bounds`, and tells from which alternative.
    pub fn choose(&mut self, id: usize, bounds: Span) -> Outcome<usize> {
        let field = &self.rules.fields[id];
        let span_of = |index: usize| match &field.alternatives[index] {
            Alternative::Range(low, high) => Some(
                rules::range(low, high, &self.values)
                    .within(field.hull)
                    .within(bounds),
            ),
            Alternative::Word(_) => None,
        };
        let solver = Solver {
            fields: &self.rules.fields,
            values: Some(&self.values),
            id,
            work: self.work,
            most_work: self.most_work(),
        };
        let mut slot = Slot {
            id,
            field,
            span: field.hull,
            turn: self.turn,
            values: &self.values,
        };
        let count = field.alternatives.len();
        let first = if count > 1 {
            self.source.alternative(&slot)
        } else {
            0
        };
        slot.span = span_of(first)
            .filter(|span| !span.is_empty())
            .unwrap_or_default();
        let wanted = if field.varies() {
            self.source.number(&slot)
        } else {
            0
        };
        let mut rule = field.place;
        for index in (first..count).chain(0..first) {
            let Some(span) = span_of(index) else {
                return Ok(index);
            };
            if span.is_empty() {
                continue;
            }
            let mut value = span.nearest(wanted);
            if let Some(obstacle) = solver.obstacle(Span::point(value)) {
                rule = obstacle.place;
                let Some(nearest) = solver.nearest(value, span) else {
                    continue;
                };
                // Asking again keeps values from piling up at the edge of what is allowed.
                slot.span = if nearest < value {
                    Span::new(span.low, nearest)
                } else {
                    Span::new(nearest, span.high)
                };
                let is_asked = field.varies() && !self.source.is_replay();
                let second = is_asked.then(|| slot.span.nearest(self.source.number(&slot)));
                value = second
                    .filter(|&second| solver.obstacle(Span::point(second)).is_none())
                    .unwrap_or(nearest);
            }
            self.values[id] = value;
            self.greatest[id] = self.greatest[id].max(Some(value));
            return Ok(index);
        }
        Err(Stuck::Rule(rule))
    }

    fn string(&mut self, id: usize, letters: &[u8], free: usize) -> Outcome {
        let (field, mut length) = (&self.rules.fields[id], self.values[id]);
        if length < 0 {
            return Err(Stuck::Rule(field.place));
        }
        if self.budget.is_sketch {
            let shown = length.min(SKETCHED_LETTERS as i128);
            self.leave_out((length - shown) as f64, field.place);
            length = shown;
        }
        self.make_room(length, length, field.place)?;
        let slot = Slot {
            id,
            field,
            span: Span::new(0, free as i128 - 1),
            turn: self.turn,
            values: &self.values,
        };
        let start = self.text.len();
        self.source
            .letters(&slot, free, length as usize, &mut self.text);
        for byte in &mut self.text[start..] {
            *byte = letters[usize::from(*byte).min(letters.len() - 1)];
        }
        Ok(())
    }

    /// The values that a column or a plain array may have.
    pub fn shared_span(&self, id: usize) -> Span {
        let field = &self.rules.fields[id];
        let range = field
            .only_range()
            .map(|(low, high)| rules::range(low, high, &self.values));
        range.unwrap_or_default().within(field.hull)
    }

    /// Passes `take` a proposal for each of so many rounds, with the text.
    #[inline]
    pub fn propose(
        &mut self,
        id: usize,
        span: Span,
        rounds: usize,
        mut take: impl FnMut(i128, &mut Vec<u8>),
    ) {
        let mut slot = Slot {
            id,
            field: &self.rules.fields[id],
            span,
            turn: Turn {
                rounds,
                ..self.turn
            },
            values: &self.values,
        };
        for round in 0..rounds {
            slot.turn.round = round;
            take(self.source.number(&slot), &mut self.text);
        }
    }
}
