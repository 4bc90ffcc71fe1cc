//! The steps that could come next in an unfinished format, and how unusual each is.

use super::format::{
    Count, Field, MAX_FIELDS, Repetition, Step, block_end, depth, is_counted_by, visible_fields,
};
use super::reader::Cursor;

/// How unusual a part of a format is. A line with one value costs 30.
pub type Cost = i32;

const LINE: Cost = 20;
const FIELD: Cost = 10;
const QUERY: Cost = 40;
const FIXED_WIDTH: Cost = 50;
const FIXED_REPEAT: Cost = 105;
const UNTIL_LAST_LINE: Cost = 45;
const UNTIL_END: Cost = 80;
/// Is charged for each sample whose length is left unexplained.
const OPEN_LENGTH: Cost = 20;
pub const MAX_DEPTH: usize = 3;
/// Only this many of the latest fields are tried as counts.
const RECENT_FIELDS: usize = 10;

/// `cursors` are where the next step would be taken, in those samples that get there.
pub fn after(steps: &[Step], cursors: &[Cursor]) -> Vec<(Step, Cost)> {
    let mut options = Vec::new();
    let opens_block = matches!(steps.last(), Some(Step::Repeat(_)));
    if depth(steps) > 0 && !opens_block {
        options.push((Step::End, 0));
    }
    if steps.last() == Some(&Step::Query) {
        return options;
    }
    if opens_block {
        options.push((Step::Query, QUERY));
    }
    plain_lines(cursors, &mut options);
    arrays(steps, cursors, &mut options);
    // A block starts with a line, which most often holds the counts for the rest of it.
    if depth(steps) < MAX_DEPTH && !opens_block {
        counted_blocks(steps, cursors, &mut options);
    }
    if depth(steps) == 0 {
        open_ended_blocks(cursors, &mut options);
    }
    options
}

fn plain_lines(cursors: &[Cursor], options: &mut Vec<(Step, Cost)>) {
    let widths = match cursors.first().map(|cursor| cursor.next_line().len()) {
        Some(width) => width..=width,
        // The block is empty in the first test; a later test will tell.
        None => 1..=4,
    };
    for width in widths {
        if (1..=MAX_FIELDS).contains(&width) {
            options.push((Step::Line(width, None), LINE + FIELD * width as Cost));
        }
        if width > 5 {
            options.push((Step::Line(0, Some(Count::Fixed(width))), LINE + FIXED_WIDTH));
        }
    }
}

fn arrays(steps: &[Step], cursors: &[Cursor], options: &mut Vec<(Step, Cost)>) {
    if cursors.is_empty() {
        return;
    }
    let mut cursors = cursors.to_vec();
    for cursor in &mut cursors {
        cursor.bind(steps.len());
    }
    for fields in 0..=3 {
        let steps = [steps, &[Step::Line(fields, None)]].concat();
        for (count, cost) in counts(&steps) {
            let fits = |cursor: &Cursor| match cursor.count(count) {
                Some(0) if fields == 0 => true,
                Some(length) => cursor.next_line().len().checked_sub(fields) == Some(length),
                None => false,
            };
            // Values before an array mostly end with its length.
            let (step, index) = (steps.len() - 1, fields.saturating_sub(1));
            let is_usual = fields == 0 || count.uses(Field { step, index });
            let penalty = if is_usual { 0 } else { 30 };
            if cursors.iter().all(fits) {
                let step = Step::Line(fields, Some(count));
                options.push((step, LINE + FIELD * fields as Cost + cost + penalty));
            }
        }
    }
}

fn counted_blocks(steps: &[Step], cursors: &[Cursor], options: &mut Vec<(Step, Cost)>) {
    let Some(first) = cursors.first() else {
        return;
    };
    let mut counts = counts(steps);
    let width = first.next_line().len();
    let is_alike = |&distance: &usize| first.line_ahead(distance).len() == width;
    let ahead = 0..first.lines_left().min(100);
    let alike = ahead.take_while(is_alike).count();
    if alike > 2 {
        counts.push((Count::Fixed(alike), FIXED_REPEAT));
    }
    for (count, cost) in counts {
        let fits = |at: &Cursor| {
            at.count(count)
                .is_some_and(|rounds| rounds <= at.lines_left())
        };
        if cursors.iter().all(fits) {
            options.push((Step::Repeat(Repetition::Times(count)), cost));
        }
    }
}

fn open_ended_blocks(cursors: &[Cursor], options: &mut Vec<(Step, Cost)>) {
    let Some(last_line) = cursors.first().map(Cursor::last_line) else {
        return;
    };
    let unexplained = OPEN_LENGTH * cursors.len().min(3) as Cost;
    options.push((Step::Repeat(Repetition::UntilEnd), UNTIL_END + unexplained));
    if is_terminator(last_line) && cursors.iter().all(|cursor| cursor.last_line() == last_line) {
        let step = Step::Repeat(Repetition::UntilLastLine);
        options.push((step, UNTIL_LAST_LINE + unexplained));
    }
}

fn is_terminator(line: &[&str]) -> bool {
    const WORDS: [&str; 5] = ["0", "-1", "#", "*", "end"];
    let ends = |token: &&str| WORDS.iter().any(|word| token.eq_ignore_ascii_case(word));
    line.len() <= MAX_FIELDS && line.iter().all(ends)
}

/// Lists the counts that can be written with the fields of these steps.
fn counts(steps: &[Step]) -> Vec<(Count, Cost)> {
    let visible = visible_fields(steps);
    let visible = &visible[visible.len().saturating_sub(RECENT_FIELDS)..];
    let mut counts = Vec::new();
    for (position, &field) in visible.iter().enumerate() {
        let base = cost_of_using(steps, field);
        for (factor, offset, cost) in [
            (1, 0, 0),
            (1, -1, 14),
            (2, 0, 24),
            (1, 1, 30),
            (3, 0, 50),
            (2, -1, 55),
            (2, 1, 55),
            (1, -2, 55),
        ] {
            counts.push((Count::Linear(field, factor, offset), base + cost));
        }
        counts.push((Count::PowerOfTwo(field), base + 50));
        counts.push((Count::Product(field, field), base + 55));
        if let Some(&next) = visible.get(position + 1) {
            counts.push((Count::Sum(field, next), base + 45));
            counts.push((Count::Product(field, next), base + 50));
        }
    }
    counts
}

/// Counts come early on their line, and are used soon, in order, and inside their own block.
fn cost_of_using(steps: &[Step], field: Field) -> Cost {
    let mut cost = 4 + 2 * field.index as Cost + (steps.len() - field.step) as Cost / 2;
    if is_counted_by(steps, field) {
        cost += 5;
    }
    // The number of tests is seldom a count within a test that has fields of its own.
    let is_open = |&at: &usize| steps[at].repeats_by(field) && block_end(steps, at).is_none();
    let has_own_fields = |at: usize| visible_fields(steps).last().is_some_and(|it| it.step > at);
    if (0..steps.len()).filter(is_open).any(has_own_fields) {
        cost += 25;
    }
    cost
}
