//! The state of reading an input, and how one field is read.

use super::breach::Breach;
use super::collections::Column;
use super::recorder::Recorder;
use super::scanner::Scanner;
use super::{breach, collections, scanner};
use crate::formula::Formula;
use crate::rules;
use crate::rules::{Alternative, Field, Form, Rules, Step};

pub type Outcome<T = ()> = Result<T, Box<Breach>>;

pub struct Reader<'a> {
    pub rules: &'a Rules,
    pub scanner: Scanner<'a>,
    pub values: Vec<i128>,
    pub columns: Vec<Column>,
    pub recorder: Option<Recorder>,
    /// Where each test starts and then where the last one ends, if that is wanted.
    pub tests: Option<Vec<usize>>,
    /// Of the innermost repeat, from 0.
    pub round: usize,
    pub empty_rounds: usize,
    /// The bytes that may yet be read again for another branch of an `either`.
    pub patience: usize,
}

/// How a token fits a field.
struct Fit {
    alternative: usize,
    value: i128,
    least: i128,
    digits_left_out: u32,
}

impl<'a> Reader<'a> {
    pub fn new(rules: &'a Rules, input: &'a [u8]) -> Reader<'a> {
        Reader {
            rules,
            scanner: Scanner::new(input),
            values: rules.first_values(),
            columns: vec![Column::default(); rules.fields.len()],
            recorder: None,
            tests: None,
            round: 0,
            empty_rounds: 0,
            patience: input.len().saturating_mul(32).saturating_add(100_000),
        }
    }

    pub fn field(&mut self, id: usize) -> Outcome {
        let field = &self.rules.fields[id];
        let offset = self.scanner.start();
        let token = match self.is_empty_string(field) {
            true => &[],
            false => self.scanner.token(),
        };
        let Some(fit) = self.fit(field, token) else {
            let message = breach::misfit(field, self.round, token, &self.values);
            return Err(Breach::new(offset, field.place, message));
        };
        self.values[id] = fit.value;
        if field.is_column() {
            self.columns[id].values.push(fit.value);
            self.columns[id].offsets.push(offset);
        }
        if self.recorder.is_some() {
            self.record(id, token, fit);
        }
        Ok(())
    }

    fn is_empty_string(&self, field: &Field) -> bool {
        let is_zero = |(_, high): (&Formula, &Formula)| high.value(&self.values) == 0;
        matches!(field.form, Form::Text(..))
            && !field.varies()
            && field.only_range().is_some_and(is_zero)
    }

    fn fit(&self, field: &Field, token: &[u8]) -> Option<Fit> {
        let number = match &field.form {
            Form::Text(letters, _) => {
                is_made_of(token, letters).then_some((token.len() as i128, 0))
            }
            _ => scanner::number(token, field.digits()),
        };
        let fit = |(alternative, rule): (usize, &Alternative)| {
            let ((value, digits_left_out), least) = match rule {
                Alternative::Word(word) => (word.as_bytes() == token).then_some(((0, 0), 0))?,
                Alternative::Range(low, high) => {
                    let span = rules::range(low, high, &self.values);
                    (number.filter(|&(value, _)| span.contains(value))?, span.low)
                }
            };
            Some(Fit {
                alternative,
                value,
                least,
                digits_left_out,
            })
        };
        field.alternatives.iter().enumerate().find_map(fit)
    }

    fn record(&mut self, id: usize, token: &[u8], fit: Fit) {
        let (field, Some(recorder)) = (&self.rules.fields[id], &mut self.recorder) else {
            return;
        };
        if field.alternatives.len() > 1 {
            recorder.push(fit.alternative);
        }
        if field.varies() && !field.is_column() {
            recorder.number(id, field, fit.value, fit.least);
        }
        match (&field.form, field.only_range()) {
            (Form::Real(_), _) => recorder.push(fit.digits_left_out as usize),
            (Form::Text(letters, _), Some((low, _))) => {
                let length = if field.varies() {
                    &Formula::Field(id)
                } else {
                    low
                };
                recorder.letters(token, letters, length, &mut self.values);
            }
            _ => {}
        }
    }

    /// Reads up to `count` values of a plain array quickly. Tells how many, stopping at any doubt.
    pub fn plain_values(&mut self, id: usize, count: usize) -> usize {
        let Some((low, high)) = self.rules.fields[id].only_range() else {
            return 0;
        };
        let span = rules::range(low, high, &self.values);
        for done in 0..count {
            let before = self.scanner.at;
            if !self
                .scanner
                .short_integer()
                .is_some_and(|value| span.contains(value.into()))
            {
                self.scanner.at = before;
                return done;
            }
        }
        count
    }

    /// The field that a branch opens with, if that rules the branch out.
    pub fn closed_opening(&self, branch: &[Step]) -> Option<&'a Field> {
        let &Step::Field(id) = branch.first()? else {
            return None;
        };
        let field = &self.rules.fields[id];
        let fits = self.is_empty_string(field) || self.fit(field, self.scanner.peek()).is_some();
        (!fits).then_some(field)
    }

    pub fn check_columns(&self, ids: &[usize]) -> Outcome {
        let check = |&id: &usize| {
            collections::column(
                &self.rules.fields[id],
                &self.columns[id],
                self.scanner.input,
            )
        };
        ids.iter().try_for_each(check)
    }

    /// The end of the last token that was read.
    pub fn last_offset(&self) -> usize {
        self.scanner.input[..self.scanner.at].trim_ascii_end().len()
    }
}

fn is_made_of(token: &[u8], letters: &[u8]) -> bool {
    let mut is_allowed = [false; 256];
    letters
        .iter()
        .for_each(|&letter| is_allowed[usize::from(letter)] = true);
    token.iter().all(|&byte| is_allowed[usize::from(byte)])
}
