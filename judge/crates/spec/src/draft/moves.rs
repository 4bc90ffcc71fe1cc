//! The steps that could come next in an unfinished format, and how unusual each is.

use super::format::{
    Count, Field, MAX_FIELDS, Repetition, Step, block_end, depth, is_counted_by, visible_fields,
};
use super::reader::Cursor;

/// How surprising something is, as a part of a format. A line with one value costs 30.
pub type Cost = i32;

const LINE: Cost = 20;
const FIELD: Cost = 10;
const QUERY: Cost = 40;
const FIXED_WIDTH: Cost = 50;
const FIXED_REPEAT: Cost = 105;
const UNTIL_LAST_LINE: Cost = 45;
const UNTIL_END: Cost = 80;
/// For each sample whose length is left unexplained.
const OPEN_LENGTH: Cost = 20;
pub const MAX_DEPTH: usize = 3;
/// Only this many of the latest fields are tried as counts.
const RECENT_FIELDS: usize = 10;

/// `cursors` are where the next step would be taken, in those samples that get there.
pub fn after(steps: &[Step], cursors: &[Cursor]) -> Vec<(Step, Cost)> {
    let mut moves = Vec::new();
    let opens_block = matches!(steps.last(), Some(Step::Repeat(_)));
    if depth(steps) > 0 && !opens_block {
        moves.push((Step::End, 0));
    }
    if steps.last() == Some(&Step::Query) {
        return moves;
    }
    if opens_block {
        moves.push((Step::Query, QUERY));
    }
    plain_lines(cursors, &mut moves);
    arrays(steps, cursors, &mut moves);
    // A block starts with a line, which most often holds the counts for the rest of it.
    if depth(steps) < MAX_DEPTH && !opens_block {
        counted_blocks(steps, cursors, &mut moves);
    }
    if depth(steps) == 0 {
        open_ended_blocks(cursors, &mut moves);
    }
    moves
}

fn plain_lines(cursors: &[Cursor], moves: &mut Vec<(Step, Cost)>) {
    let widths = match cursors.first().map(|cursor| cursor.next_line().len()) {
        Some(width) => width..=width,
        // The block is empty in the first test; a later test will tell.
        None => 1..=4,
    };
    for width in widths {
        if (1..=MAX_FIELDS).contains(&width) {
            moves.push((
                Step::Line {
                    fields: width,
                    array: None,
                },
                LINE + FIELD * width as Cost,
            ));
        }
        if width > 5 {
            moves.push((
                Step::Line {
                    fields: 0,
                    array: Some(Count::Fixed(width)),
                },
                LINE + FIXED_WIDTH,
            ));
        }
    }
}

fn arrays(steps: &[Step], cursors: &[Cursor], moves: &mut Vec<(Step, Cost)>) {
    if cursors.is_empty() {
        return;
    }
    let mut cursors = cursors.to_vec();
    for cursor in &mut cursors {
        cursor.bind(steps.len());
    }
    for fields in 0..=3 {
        let steps = [
            steps,
            &[Step::Line {
                fields,
                array: None,
            }],
        ]
        .concat();
        for (count, cost) in counts(&steps) {
            let fits = |cursor: &Cursor| match cursor.count(count) {
                Some(0) if fields == 0 => true,
                length => {
                    length.is_some() && length == cursor.next_line().len().checked_sub(fields)
                }
            };
            // Values before an array mostly end with its length.
            let length_field = Field {
                step: steps.len() - 1,
                index: fields.saturating_sub(1),
            };
            let oddity = if fields == 0 || count.uses(length_field) {
                0
            } else {
                30
            };
            if cursors.iter().all(fits) {
                let step = Step::Line {
                    fields,
                    array: Some(count),
                };
                moves.push((step, LINE + FIELD * fields as Cost + cost + oddity));
            }
        }
    }
}

fn counted_blocks(steps: &[Step], cursors: &[Cursor], moves: &mut Vec<(Step, Cost)>) {
    let Some(first) = cursors.first() else {
        return;
    };
    let mut counts = counts(steps);
    let width = first.next_line().len();
    let is_alike = |&distance: &usize| first.line_ahead(distance).len() == width;
    let alike = (0..first.lines_left().min(100))
        .take_while(is_alike)
        .count();
    if alike > 2 {
        counts.push((Count::Fixed(alike), FIXED_REPEAT));
    }
    for (count, cost) in counts {
        let fits = |cursor: &Cursor| {
            cursor
                .count(count)
                .is_some_and(|count| count <= cursor.lines_left())
        };
        if cursors.iter().all(fits) {
            moves.push((Step::Repeat(Repetition::Times(count)), cost));
        }
    }
}

fn open_ended_blocks(cursors: &[Cursor], moves: &mut Vec<(Step, Cost)>) {
    let Some(last_line) = cursors.first().map(Cursor::last_line) else {
        return;
    };
    let unexplained = OPEN_LENGTH * cursors.len().min(3) as Cost;
    moves.push((Step::Repeat(Repetition::UntilEnd), UNTIL_END + unexplained));
    if is_terminator(last_line) && cursors.iter().all(|cursor| cursor.last_line() == last_line) {
        moves.push((
            Step::Repeat(Repetition::UntilLastLine),
            UNTIL_LAST_LINE + unexplained,
        ));
    }
}

fn is_terminator(line: &[&str]) -> bool {
    let ends = |token: &&str| {
        ["0", "-1", "#", "*", "end"]
            .iter()
            .any(|end| token.eq_ignore_ascii_case(end))
    };
    line.len() <= MAX_FIELDS && line.iter().all(ends)
}

/// The counts that can be written with the fields of these steps.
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
            counts.push((
                Count::Linear {
                    field,
                    factor,
                    offset,
                },
                base + cost,
            ));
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
    // The number of tests is no count within a test.
    let repeats_by_field = |index: usize| {
        matches!(steps[index], Step::Repeat(_)) && is_counted_by(&steps[index..=index], field)
    };
    let has_own_fields = |index: usize| {
        visible_fields(steps)
            .last()
            .is_some_and(|last| last.step > index)
    };
    if (0..steps.len()).any(|index| {
        repeats_by_field(index) && block_end(steps, index).is_none() && has_own_fields(index)
    }) {
        cost += 25;
    }
    cost
}
