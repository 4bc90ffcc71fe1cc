//! Finds a value for a field that leaves the later rules possible.

use std::cell::Cell;

use crate::formula::Span;
use crate::rules::{Condition, Field};

/// Spans tried in one direction. A rule that halving can solve needs two for each bit.
const MOST_TRIES: u32 = 400;
/// How many bounds of later fields are followed before their hulls are taken.
const DEPTH: u32 = 2;

pub struct Solver<'a> {
    pub fields: &'a [Field],
    /// Those of the earlier fields. Without them, each may be anything in its hull.
    pub values: Option<&'a [i128]>,
    pub id: usize,
    /// Counts the fields looked up, so that callers can bound the work.
    pub work: &'a Cell<u64>,
    pub most_work: u64,
}

impl<'a> Solver<'a> {
    /// A condition that no value in `span` can meet.
    pub fn obstacle(&self, span: Span) -> Option<&'a Condition> {
        let of_field = |id| self.span_of(id, span, DEPTH);
        let mut conditions = self.fields[self.id].lookahead.iter();
        conditions.find(|condition| condition.formula.span(&of_field).high == 0)
    }

    fn span_of(&self, id: usize, own: Span, depth: u32) -> Span {
        self.work.set(self.work.get() + 1);
        let field = &self.fields[id];
        match self.values {
            _ if id == self.id => own,
            Some(values) if id < self.id => Span::point(values[id]),
            _ if id < self.id || depth == 0 || self.is_spent() => field.hull,
            _ => field.span(&|input| self.span_of(input, own, depth - 1)),
        }
    }

    fn is_spent(&self) -> bool {
        self.work.get() > self.most_work
    }

    /// The possible value in `span` that is nearest to `wanted`.
    pub fn nearest(&self, wanted: i128, span: Span) -> Option<i128> {
        let below = self.outermost(Span::new(span.low, wanted), true).ok();
        let reach = below.map_or(span.high, |below| span.high.min(2 * wanted - below - 1));
        let above = self.outermost(Span::new(wanted + 1, reach), false).ok();
        above.or(below)
    }

    /// The greatest or least possible value. Else where the search stopped, if it gave up.
    pub fn outermost(&self, span: Span, is_greatest: bool) -> Result<i128, Option<i128>> {
        let mut pending = vec![span];
        for _ in 0..MOST_TRIES {
            let span = pending.pop().ok_or(None)?;
            if self.is_spent() {
                pending.push(span);
                break;
            }
            if span.is_empty() || self.obstacle(span).is_some() {
                continue;
            }
            if span.low == span.high {
                return Ok(span.low);
            }
            let middle = (span.low + span.high) >> 1;
            let (lower, upper) = (
                Span::new(span.low, middle),
                Span::new(middle + 1, span.high),
            );
            pending.extend(if is_greatest {
                [lower, upper]
            } else {
                [upper, lower]
            });
        }
        Err(pending
            .pop()
            .map(|span| if is_greatest { span.high } else { span.low }))
    }
}
