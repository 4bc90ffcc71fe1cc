//! Reads a sample by a format, or as far as an unfinished one goes.

use super::format::{Count, Field, MAX_STEPS, Repetition, Step, block_end};
use super::sample::{Sample, integer};

/// A place in a sample, with the values that were read before it.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    sample: &'a Sample<'a>,
    lines_read: usize,
    /// For each step, the line that it read last.
    last_lines: [u32; MAX_STEPS],
}

impl<'a> Cursor<'a> {
    pub fn next_line(&self) -> &'a [&'a str] {
        self.line_ahead(0)
    }

    pub fn line_ahead(&self, distance: usize) -> &'a [&'a str] {
        self.sample.line(self.lines_read + distance)
    }

    pub fn last_line(&self) -> &'a [&'a str] {
        self.sample.last_line()
    }

    pub fn lines_left(&self) -> usize {
        self.sample.line_count() - self.lines_read
    }

    /// Makes the next line the one that holds the fields of `step`.
    pub fn bind(&mut self, step: usize) {
        self.last_lines[step] = self.lines_read as u32;
    }

    /// Returns the field's value, if it is a number that could be a count.
    pub fn value(&self, field: Field) -> Option<usize> {
        let line = self.sample.line(self.last_lines[field.step] as usize);
        integer(line.get(field.index)?)?.try_into().ok()
    }

    pub fn count(&self, count: Count) -> Option<usize> {
        match count {
            Count::Fixed(count) => Some(count),
            Count::Linear(field, factor, offset) => {
                let scaled = self.value(field)?.checked_mul(factor as usize)?;
                scaled.checked_add_signed(offset.into())
            }
            Count::Sum(left, right) => self.value(left)?.checked_add(self.value(right)?),
            Count::Product(left, right) => self.value(left)?.checked_mul(self.value(right)?),
            Count::PowerOfTwo(field) => 2usize.checked_pow(self.value(field)?.try_into().ok()?),
        }
    }
}

/// A callback for each step that is taken. It gets the cursor before the step and the line that the
/// step reads, if any. Returning false ends the reading as a mismatch.
pub type Observer<'o, 'a> = &'o mut dyn FnMut(usize, &Cursor<'a>, &'a [&'a str]) -> bool;

pub enum Stop {
    Mismatch,
    /// The next step to be added would be taken here.
    OutOfSteps,
    /// The sample does not enter the block that the next step would be added to.
    OutsideOpenBlock,
}

pub fn read<'a>(
    steps: &[Step],
    sample: &'a Sample<'a>,
    observer: Observer<'_, 'a>,
) -> (Stop, Cursor<'a>) {
    let cursor = Cursor {
        sample,
        lines_read: 0,
        last_lines: [0; MAX_STEPS],
    };
    let mut reader = Reader {
        steps,
        cursor,
        observer,
    };
    let stop = reader.block(0).err().unwrap_or(Stop::Mismatch);
    (stop, reader.cursor)
}

struct Reader<'r, 'a> {
    steps: &'r [Step],
    cursor: Cursor<'a>,
    observer: Observer<'r, 'a>,
}

fn require(condition: bool) -> Result<(), Stop> {
    condition.then_some(()).ok_or(Stop::Mismatch)
}

impl Reader<'_, '_> {
    /// Takes the steps from `step` up to the end of their block.
    fn block(&mut self, mut step: usize) -> Result<(), Stop> {
        loop {
            match *self.steps.get(step).ok_or(Stop::OutOfSteps)? {
                Step::Line(fields, array) => {
                    self.cursor.bind(step);
                    let length = self.cursor.count(array.unwrap_or(Count::Fixed(0)));
                    self.line(step, length.ok_or(Stop::Mismatch)?.saturating_add(fields))?;
                }
                Step::Query => self.line(step, self.cursor.next_line().len().max(1))?,
                Step::Repeat(repetition) => {
                    self.repeat(step, repetition)?;
                    step = block_end(self.steps, step).ok_or(Stop::OutsideOpenBlock)?;
                }
                Step::End => return Ok(()),
            }
            step += 1;
        }
    }

    fn line(&mut self, step: usize, width: usize) -> Result<(), Stop> {
        // An empty array stands on a blank line, or on none.
        let line = match width {
            0 => &[],
            _ => self.cursor.next_line(),
        };
        require(line.len() == width && (self.observer)(step, &self.cursor, line))?;
        self.cursor.lines_read += usize::from(width > 0);
        Ok(())
    }

    fn repeat(&mut self, step: usize, repetition: Repetition) -> Result<(), Stop> {
        require((self.observer)(step, &self.cursor, &[]))?;
        match repetition {
            Repetition::Times(count) => {
                for _ in 0..self.cursor.count(count).ok_or(Stop::Mismatch)? {
                    self.round(step)?;
                }
            }
            Repetition::UntilEnd => {
                while self.cursor.lines_left() > 0 {
                    self.round(step)?;
                }
            }
            Repetition::UntilLastLine => {
                while !self.cursor.next_line().starts_with(self.cursor.last_line()) {
                    self.round(step)?;
                }
                require(self.cursor.lines_left() == 1)?;
                self.cursor.lines_read += 1;
            }
        }
        Ok(())
    }

    /// Each round must read a line, so the sample's length bounds the work.
    fn round(&mut self, repeat: usize) -> Result<(), Stop> {
        let before = self.cursor.lines_read;
        self.block(repeat + 1)?;
        require(self.cursor.lines_read > before)
    }
}
