//! Chooses the few lines that show a difference, whatever the size of the texts.

use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

use super::lines::{self, Line, Lines};
use super::scan::{Mismatch, Place};
use crate::config::{Mode, Rules};
use crate::text::Text;

/// Lines of each text that are aligned, from the first difference on.
const WINDOW: usize = 400;
const DEADLINE: Duration = Duration::from_millis(200);
pub(super) const SHOWN_CHANGES: usize = 5;
const CONTEXT: usize = 2;
/// Bytes kept on each side of a difference in a long line.
const REACH: u64 = 300;

#[derive(Clone, Default)]
pub struct Diff {
    pub rows: Vec<Row>,
    /// Differing lines that are not shown.
    pub more: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Context,
    Expected,
    Got,
    /// Stands for matching lines that are left out.
    Skip,
}

/// A line, or the part of a long one around its difference.
#[derive(Clone)]
pub struct Row {
    pub kind: Kind,
    pub number: u64,
    pub bytes: Vec<u8>,
    /// Where in `bytes` the difference is.
    pub focus: Option<usize>,
    /// How many bytes of the line come before these.
    pub skipped: u64,
    pub is_cut_after: bool,
    pub lacks_newline: bool,
}

impl Row {
    pub(super) fn new(
        kind: Kind,
        text: &Text,
        number: u64,
        range: Range<u64>,
        focus: Option<u64>,
    ) -> io::Result<Row> {
        let has_newline = !range.is_empty() && text.slice(range.end - 1..range.end)? == b"\n";
        let end = range.end - u64::from(has_newline);
        let centre = focus.unwrap_or(range.start).clamp(range.start, end);
        let window = centre.saturating_sub(REACH).max(range.start)..end.min(centre + REACH);
        let bytes = text.slice(window.clone())?;
        let (lost, bytes) = whole_characters(&bytes, window.start > range.start, window.end < end);
        let start = window.start + lost as u64;
        Ok(Row {
            kind,
            number,
            bytes: bytes.into(),
            focus: focus.map(|_| centre.saturating_sub(start) as usize),
            skipped: start - range.start,
            is_cut_after: window.end < end,
            lacks_newline: !has_newline && !range.is_empty(),
        })
    }
}

/// Drops the halves of characters at cut ends, and tells how many bytes went from the start.
pub(super) fn whole_characters(bytes: &[u8], cut_before: bool, cut_after: bool) -> (usize, &[u8]) {
    let continues = |byte: &&u8| **byte & 0xc0 == 0x80;
    let lost = if cut_before {
        bytes.iter().take(3).take_while(continues).count()
    } else {
        0
    };
    let bytes = &bytes[lost..];
    let last = bytes.utf8_chunks().last().filter(|_| cut_after);
    (
        lost,
        &bytes[..bytes.len() - last.map_or(0, |chunk| chunk.invalid().len())],
    )
}

/// A line of the answer, a line of the output, or one of each.
type Pair<'a> = (Option<&'a Line>, Option<&'a Line>);

struct Differ<'a> {
    answer: &'a Text,
    output: &'a Text,
    rules: Rules,
    first: &'a Mismatch,
}

pub(super) fn around(
    answer: &Text,
    output: &Text,
    first: &Mismatch,
    mut rules: Rules,
) -> io::Result<Diff> {
    // Beside a wrong token, trailing spaces are noise.
    if !first.is_layout && rules.mode == Mode::Exact {
        rules.mode = Mode::Lines;
    }
    let differ = Differ {
        answer,
        output,
        rules,
        first,
    };
    let start = |text, place: Place| -> io::Result<Lines> {
        let offset = Text::line_start(text, place.gap.offset)?;
        Ok(Lines::starting_at(text, offset, place.gap.breaks + 1))
    };
    let (mut expected, mut got) = (start(answer, first.answer)?, start(output, first.output)?);
    if rules.mode == Mode::Tokens && !differ.is_laid_out_alike() {
        return differ.tokens_alone();
    }
    expected.skip_identical(&mut got)?;
    let (expected_lines, got_lines) = (expected.take(WINDOW)?, got.take(WINDOW)?);
    let pairs = differ.align(&expected_lines, &got_lines)?;

    let mut diff = Diff::default();
    let (mut changes, mut shown, mut equal_run) = (0, 0, 0);
    let mut last_context = None;
    for &pair in &pairs {
        if !differ.differs(pair)? {
            if changes > 0
                && equal_run < CONTEXT
                && let Some(line) = pair.1
            {
                diff.rows
                    .push(differ.context(line.number, line.range.clone())?);
                last_context = Some(line.number);
            }
            equal_run += 1;
        } else if changes == SHOWN_CHANGES {
            break;
        } else {
            if changes == 0 || equal_run > CONTEXT {
                let before = pairs[..shown].iter().rev().find_map(|pair| pair.1);
                let next = (pair.1.map(|line| (line.number, line.range.start)))
                    .or(before.map(|line| (line.number + 1, line.range.end)))
                    .or(got_lines
                        .first()
                        .map(|line| (line.number, line.range.start)));
                let next = next.unwrap_or((first.output.token.breaks + 1, output.len()));
                differ.lead_in(next, last_context, &mut diff.rows)?;
            }
            differ.change(pair, &mut diff.rows)?;
            (changes, equal_run) = (changes + 1, 0);
        }
        shown += 1;
    }
    for &pair in &pairs[shown..] {
        diff.more += u64::from(differ.differs(pair)?);
    }
    // The rest is compared line against line, from where the alignment left each text.
    let resume = |lines: &mut Lines, last: Option<&Line>| {
        if let Some(last) = last {
            *lines = Lines::starting_at(lines.text, last.range.end, last.number + 1);
        }
    };
    resume(&mut expected, pairs.iter().rev().find_map(|pair| pair.0));
    resume(&mut got, pairs.iter().rev().find_map(|pair| pair.1));
    diff.more += differ.count(expected, got)?;
    Ok(diff)
}

impl Differ<'_> {
    fn differs(&self, pair: Pair) -> io::Result<bool> {
        Ok(match pair {
            (Some(expected), Some(got)) => {
                lines::differ((self.answer, expected), (self.output, got), self.rules)?
            }
            (Some(line), None) => !self.is_ignored(self.answer, line)?,
            (None, Some(line)) => !self.is_ignored(self.output, line)?,
            (None, None) => false,
        })
    }

    /// A blank line that the rules let stand without a partner.
    fn is_ignored(&self, text: &Text, line: &Line) -> io::Result<bool> {
        Ok(match self.rules.mode {
            _ if !line.is_blank() => false,
            Mode::Exact => false,
            Mode::Tokens => true,
            Mode::Lines | Mode::UnorderedLines => (text
                .slice(line.range.end..line.range.end + REACH)?)
            .trim_ascii()
            .is_empty(),
        })
    }

    /// Under `tokens` the lines need not correspond, and a line diff would then be all noise.
    fn is_laid_out_alike(&self) -> bool {
        let (answer, output) = (self.first.answer, self.first.output);
        answer.gap.breaks == output.gap.breaks
            && (answer.is_end || output.is_end || answer.token.breaks == output.token.breaks)
    }

    fn tokens_alone(&self) -> io::Result<Diff> {
        let focus = self.first.focus(self.answer, self.output)?;
        let mut diff = Diff::default();
        for (kind, text, place, focus) in [
            (Kind::Expected, self.answer, self.first.answer, focus.0),
            (Kind::Got, self.output, self.first.output, focus.1),
        ] {
            let number = 1 + if place.is_end {
                place.gap.breaks
            } else {
                place.token.breaks
            };
            for line in Lines::starting_at(text, text.line_start(focus)?, number).take(1)? {
                diff.rows
                    .push(Row::new(kind, text, number, line.range, Some(focus))?);
            }
        }
        Ok(diff)
    }

    /// Answers mostly come a line a query, where line against line is the true picture. Only when
    /// lines are missing or added does a real diff do better.
    fn align<'a>(&self, expected: &'a [Line], got: &'a [Line]) -> io::Result<Vec<Pair<'a>>> {
        let zip = |left: &'a [Line], right: &'a [Line]| {
            (0..left.len().max(right.len())).map(move |index| (left.get(index), right.get(index)))
        };
        let keys =
            |lines: &[Line]| -> Vec<_> { lines.iter().map(|line| line.key(self.rules)).collect() };
        let deadline = Some(Instant::now() + DEADLINE);
        let steps = similar::capture_diff_slices_deadline(
            Algorithm::Myers,
            &keys(expected),
            &keys(got),
            deadline,
        );
        let mut aligned = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let (tag, left, right) = step.as_tag_tuple();
            // Lines at the window's edge may have their partners just outside it.
            let is_edge = index + 1 == steps.len() && expected.len().max(got.len()) == WINDOW;
            if !(is_edge && index > 0 && tag != DiffTag::Equal) {
                aligned.extend(zip(&expected[left], &got[right]));
            }
        }
        let in_order: Vec<Pair> = zip(expected, got).collect();
        let cost = |pairs: &[Pair]| -> io::Result<usize> {
            pairs
                .iter()
                .map(|&pair| self.differs(pair).map(usize::from))
                .sum()
        };
        let covers_most = aligned.len() * 4 >= in_order.len() * 3;
        let handicap = if expected.len() == got.len() { 4 } else { 2 };
        let is_better = covers_most && cost(&aligned)? * handicap <= cost(&in_order)?;
        Ok(if is_better { aligned } else { in_order })
    }

    fn context(&self, number: u64, range: Range<u64>) -> io::Result<Row> {
        Row::new(Kind::Context, self.output, number, range, None)
    }

    /// Adds the output's lines before line `number`, which starts at `offset`.
    fn lead_in(
        &self,
        (number, offset): (u64, u64),
        last_shown: Option<u64>,
        rows: &mut Vec<Row>,
    ) -> io::Result<()> {
        let first = number
            .saturating_sub(CONTEXT as u64)
            .max(last_shown.unwrap_or(0) + 1);
        let (at, mut end) = (rows.len(), offset);
        for number in (first..number).rev() {
            let start = self.output.line_start(end.saturating_sub(1))?;
            rows.insert(at, self.context(number, start..end)?);
            end = start;
        }
        if last_shown.is_some_and(|last| last + 1 < first) {
            rows.insert(at, Row::new(Kind::Skip, self.output, 0, 0..0, None)?);
        }
        Ok(())
    }

    fn change(&self, pair: Pair, rows: &mut Vec<Row>) -> io::Result<()> {
        let mut focus = (None, None);
        if let (Some(expected), Some(got)) = pair
            && let Some(mismatch) =
                lines::mismatch((self.answer, expected), (self.output, got), self.rules)?
        {
            focus = Some(mismatch.focus(self.answer, self.output)?).unzip();
        }
        for (kind, text, line, focus) in [
            (Kind::Expected, self.answer, pair.0, focus.0),
            (Kind::Got, self.output, pair.1, focus.1),
        ] {
            if let Some(line) = line {
                let mut row = Row::new(kind, text, line.number, line.range.clone(), focus)?;
                row.lacks_newline &= self.rules.mode == Mode::Exact;
                rows.push(row);
            }
        }
        Ok(())
    }

    fn count(&self, mut expected: Lines, mut got: Lines) -> io::Result<u64> {
        let (mut left, mut right, mut count) = (Line::default(), Line::default(), 0);
        loop {
            expected.skip_identical(&mut got)?;
            let pair = (
                expected.read(&mut left)?.then_some(&left),
                got.read(&mut right)?.then_some(&right),
            );
            match pair {
                (None, None) => return Ok(count),
                // One text has ended, so there is no need to look ahead from a blank line.
                (Some(line), None) | (None, Some(line)) => {
                    count += u64::from(self.rules.mode == Mode::Exact || !line.is_blank());
                }
                _ => count += u64::from(self.differs(pair)?),
            }
        }
    }
}
