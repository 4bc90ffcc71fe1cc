//! `distinct`, `sorted`, `descending`, `increasing` and `decreasing`.

use super::property::first_duplicate;
use super::{Clause, Column, Keyword, ListProperty, Target};
use crate::error::Diagnostic;
use crate::interval::Interval;
use crate::numerals;
use crate::rules::Field;
use crate::validate::{Rejection, line_of};

pub const KEYWORDS: &[Keyword] = &[
    Keyword {
        word: "distinct",
        // The parser turns an array of distinct strings into a repeat with distinct rows.
        targets: &[Target::Integer, Target::Real, Target::String],
        apply: |clause| add(clause, |order| order.distinct = true),
    },
    Keyword {
        word: "sorted",
        targets: NUMBERS,
        apply: |clause| add(clause, |order| order.rising = true),
    },
    Keyword {
        word: "increasing",
        targets: NUMBERS,
        apply: |clause| {
            add(clause, |order| {
                (order.rising, order.distinct) = (true, true)
            })
        },
    },
    Keyword {
        word: "decreasing",
        targets: NUMBERS,
        apply: |clause| {
            add(clause, |order| {
                (order.falling, order.distinct) = (true, true)
            })
        },
    },
    Keyword {
        word: "descending",
        targets: NUMBERS,
        apply: |clause| add(clause, |order| order.falling = true),
    },
];
const NUMBERS: &[Target] = &[Target::Integer, Target::Real];

/// The words combine into one property, as in `distinct sorted`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Order {
    pub distinct: bool,
    rising: bool,
    falling: bool,
}

impl Order {
    pub const DISTINCT: Order = Order {
        distinct: true,
        rising: false,
        falling: false,
    };
}

fn add(clause: Clause, change: fn(&mut Order)) -> Result<(), Diagnostic> {
    let is_order = |earlier: &mut Box<dyn ListProperty>| earlier.order() != Order::default();
    let earlier = clause.field.list_property.take_if(is_order);
    let mut order = earlier.map(|earlier| earlier.order()).unwrap_or_default();
    change(&mut order);
    if order.rising && order.falling {
        let message = "values cannot both rise and fall";
        return Err(clause.place.error(message, "keep one of the words"));
    }
    clause.set_list_property(order)
}

impl ListProperty for Order {
    fn check(&self, field: &Field, column: &Column, input: &[u8]) -> Result<(), Rejection> {
        let (values, mut duplicate) = (&column.values, None);
        for round in 1..values.len() {
            let (previous, value) = (values[round - 1], values[round]);
            if (self.rising && value < previous) || (self.falling && value > previous) {
                let previous = numerals::format(previous, field.digits());
                return Err(column.reject(field, round, format!("out of order after {previous}")));
            }
            duplicate = duplicate.or((value == previous).then_some((round, round - 1)));
        }
        if *self == Order::DISTINCT {
            duplicate = first_duplicate(values.iter());
        }
        let Some((round, earlier)) = duplicate.filter(|_| self.distinct) else {
            return Ok(());
        };
        let reason = match field.is_element {
            true => format!("and so is {}", field.subject(earlier)),
            false => format!("as on line {}", line_of(input, column.offsets[earlier])),
        };
        Err(column.reject(field, round, reason))
    }

    /// Distinct values keep their ranks, so a permutation that loses items keeps its pattern.
    fn repair(&self, field: &Field, values: &mut [i128], range: Interval) -> Option<()> {
        let mut ranked: Vec<(i128, usize)> = values.iter().copied().zip(0..).collect();
        ranked.sort_unstable();
        // Push equal values apart upwards, and then push back down those that ran out of room.
        let (gap, mut above, mut high) = (i128::from(self.distinct), range, range.high);
        for (value, _) in &mut ranked {
            *value = field.nearest_in(above, *value).unwrap_or(range.high);
            above.low = *value + gap;
        }
        for (rank, (value, index)) in ranked.into_iter().enumerate().rev() {
            let value = field.nearest_in(Interval::new(range.low, high), value)?;
            high = value - gap;
            match (self.rising, self.falling) {
                (true, _) => values[rank] = value,
                (_, true) => values[values.len() - 1 - rank] = value,
                _ => values[index] = value,
            }
        }
        Some(())
    }

    fn order(&self) -> Order {
        *self
    }
}
