//! `sum` lines, which count wherever in the description their names are read.

use super::cursor::Cursor;
use super::formulas::expression;
use super::scope::Scope;
use crate::formula::{Formula, Span};
use crate::mistake::Flaw;
use crate::rules::{Alternative, Field, Step, Sum};

const FIX: &str = "write `sum n <= 2*10^5`";

pub struct SumLine {
    /// At the start of what is summed.
    amount: Cursor,
    pub sum: Sum,
    is_used: bool,
    /// Why the amount could not be read where it came closest.
    flaw: Option<Flaw>,
}

impl SumLine {
    /// Also adds the field for what is left of the sum.
    pub fn new(mut cursor: Cursor, scope: &mut Scope) -> Result<SumLine, Flaw> {
        let place = cursor.place();
        cursor.advance();
        cursor.take("of");
        let amount = cursor.clone();
        while cursor.peek().is_some() && !matches!(cursor.word(0), "<" | "<=") {
            cursor.advance();
        }
        let is_strict = cursor.take("<");
        if !is_strict {
            cursor.expect("<=", FIX)?;
        }
        let limit_place = cursor.place();
        let bad_limit = || limit_place.flaw("a sum's limit must be a number from 0 to 2^64-1", FIX);
        let limit = match expression(&mut cursor, &Scope::default()) {
            Ok(Formula::Number(limit)) => limit - i128::from(is_strict),
            _ => return Err(bad_limit()),
        };
        if !(0..=Span::VALUES.high).contains(&limit) {
            return Err(bad_limit());
        }
        cursor.finish(FIX)?;
        scope.add(Field {
            alternatives: vec![Alternative::Range(
                Formula::Number(0),
                Formula::Number(limit),
            )],
            ..Field::default()
        })?;
        Ok(SumLine {
            amount,
            sum: Sum { limit, place },
            is_used: false,
            flaw: None,
        })
    }

    /// Fails if no field ever counted towards it.
    pub fn finish(mut self, scope: &Scope) -> Result<Sum, Flaw> {
        if self.is_used {
            return Ok(self.sum);
        }
        let flaw = self
            .flaw
            .or_else(|| expression(&mut self.amount, scope).err());
        Err(flaw.unwrap_or_else(|| self.sum.place.flaw("this sum names no field", FIX)))
    }
}

/// The steps for the sums whose last name is the field just declared.
pub fn tallies(lines: &mut [SumLine], scope: &mut Scope, id: usize) -> Result<Vec<Step>, Flaw> {
    let mut steps = Vec::new();
    scope.element = Some(id);
    let name = &scope.fields[id].name;
    for (index, line) in lines.iter_mut().enumerate() {
        if name.is_empty() || !line.amount.holds(name) {
            continue;
        }
        let mut cursor = line.amount.clone();
        match expression(&mut cursor, scope) {
            Ok(_) if !matches!(cursor.word(0), "<" | "<=") => {
                return Err(cursor.expected("`<=`", "give each sum a line, as in `sum n <= 10^5`"));
            }
            Ok(amount) if amount.span(&|id| scope.fields[id].declared).low < 0 => {
                let fix = "sum what is never negative, such as `abs(a)`";
                return Err(line.amount.place().flaw("this can be negative", fix));
            }
            Ok(amount) => {
                line.is_used = true;
                steps.push(Step::Tally(index, amount));
            }
            Err(flaw) => line.flaw = Some(flaw),
        }
    }
    scope.element = None;
    Ok(steps)
}
