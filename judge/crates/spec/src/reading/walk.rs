//! Walks an input and its rules together.

use super::breach::Breach;
use super::collections::Column;
use super::reader::{Outcome, Reader};
use super::recorder::Recorder;
use super::scanner::Scanner;
use super::{breach, collections};
use crate::rules;
use crate::rules::{Ending, Place, Repeat, Step};

/// Rounds in one input that may read nothing, such as the rows of a grid of no width.
const MOST_EMPTY_ROUNDS: usize = 10_000_000;

pub fn whole(reader: &mut Reader) -> Outcome {
    steps(reader, &reader.rules.steps)?;
    let offset = reader.scanner.start();
    match reader.scanner.token() {
        [] => Ok(()),
        token => {
            let message = format!(
                "the input should end, but goes on with `{}`",
                breach::shown(token)
            );
            Err(Box::new(Breach {
                offset,
                message,
                rule: None,
            }))
        }
    }
}

fn steps(reader: &mut Reader, steps: &[Step]) -> Outcome {
    for step in steps {
        match step {
            Step::Field(id) => reader.field(*id)?,
            Step::EndLine => {}
            Step::Require(condition) if condition.formula.value(&reader.values) == 0 => {
                let message = breach::unmet(&condition.formula, reader.rules, &reader.values);
                return Err(Breach::new(reader.last_offset(), condition.place, message));
            }
            Step::Require(_) => {}
            Step::Tally(index, amount) => {
                reader.values[*index] -= amount.value(&reader.values);
                if reader.values[*index] < 0 {
                    let sum = &reader.rules.sums[*index];
                    let total = sum.limit - reader.values[*index];
                    let message = format!("the sum reaches {total}, more than {}", sum.limit);
                    return Err(Breach::new(reader.last_offset(), sum.place, message));
                }
            }
            Step::Repeat(block) => repeat(reader, block)?,
            Step::Either(branches, place) => either(reader, branches, *place)?,
        }
    }
    Ok(())
}

/// Takes the first branch that fits up to the end of a line, or else the first that fits.
fn either(reader: &mut Reader, branches: &[Vec<Step>], place: Place) -> Outcome {
    let start = reader.scanner.start();
    let rooms = reader.values[..reader.rules.sums.len()].to_vec();
    let mark = reader.recorder.as_ref().map(Recorder::mark);
    let (mut loose, mut furthest) = (None, None::<Box<Breach>>);
    for (index, branch) in branches.iter().enumerate() {
        if reader.closed_opening(branch).is_some() {
            continue;
        }
        match branch_at(reader, branches, index) {
            Ok(()) if reader.scanner.is_at_line_end() => return Ok(()),
            Ok(()) => loose = loose.or(Some(index)),
            Err(breach)
                if furthest
                    .as_ref()
                    .is_some_and(|far| far.offset >= breach.offset) => {}
            Err(breach) => furthest = Some(breach),
        }
        reader.patience = reader
            .patience
            .saturating_sub(1 + reader.scanner.at - start);
        if reader.patience == 0 {
            let message = "the branches are too alike to tell apart; start each with a constant";
            return Err(Breach::new(
                reader.scanner.input.len(),
                place,
                message.into(),
            ));
        }
        reader.scanner.at = start;
        reader.values[..rooms.len()].copy_from_slice(&rooms);
        if let (Some(recorder), Some(mark)) = (&mut reader.recorder, mark) {
            recorder.rewind(mark);
        }
    }
    if let Some(index) = loose {
        return branch_at(reader, branches, index);
    }
    Err(furthest.unwrap_or_else(|| {
        let openings = branches
            .iter()
            .filter_map(|branch| reader.closed_opening(branch));
        let allowed: Vec<String> = openings
            .map(|field| breach::allowed(field, &reader.values))
            .collect();
        let found = match reader.scanner.peek() {
            [] => "the input ends".into(),
            token => format!("found {}", breach::shown(token)),
        };
        Breach::new(
            start,
            place,
            format!("{found}; expected {}", allowed.join(" or ")),
        )
    }))
}

fn branch_at(reader: &mut Reader, branches: &[Vec<Step>], index: usize) -> Outcome {
    if let Some(recorder) = &mut reader.recorder {
        recorder.push(index);
    }
    steps(reader, &branches[index])
}

fn repeat(reader: &mut Reader, repeat: &Repeat) -> Outcome {
    let rules = reader.rules;
    let most = most_rounds(reader, repeat)?;
    let ends = repeat.graph.iter().flat_map(|graph| &graph.ends);
    for &id in ends.chain(&repeat.columns) {
        reader.columns[id] = Column::default();
    }
    let (first_offset, outer_round) = (reader.scanner.at, reader.round);
    let mut first_place = 0;
    if let Some(recorder) = &mut reader.recorder {
        if let Some(ending) = &repeat.ending {
            recorder.number(ending.counter, &rules.fields[ending.counter], 0, 1);
        }
        first_place = recorder.place();
        // A count that the input is too short for fails below.
        recorder.reserve(
            repeat,
            rules,
            most.min(reader.scanner.input.len() - first_offset),
        );
    }
    let plain = repeat
        .plain_element(&rules.fields)
        .filter(|_| reader.recorder.is_none());
    let keeps_starts = repeat.has_distinct_rows || (repeat.holds_tests && reader.tests.is_some());
    let (mut starts, mut places) = (Vec::new(), Vec::new());
    let mut round = 0;
    loop {
        round += plain.map_or(0, |id| reader.plain_values(id, most - round));
        let start = reader.scanner.start();
        starts.extend(keeps_starts.then_some(start));
        places.extend(reader.recorder.as_ref().map(Recorder::place));
        let is_over = match &repeat.ending {
            Some(ending) => closes(reader, ending, repeat.place, round == most)?,
            None => round == most,
        };
        if is_over {
            break;
        }
        reader.round = round;
        steps(reader, &repeat.steps)?;
        round += 1;
        reader.empty_rounds += usize::from(reader.scanner.at == start);
        if reader.empty_rounds > MOST_EMPTY_ROUNDS {
            let message = "this block is repeated more than 10^7 times with nothing to read";
            return Err(Breach::new(start, repeat.place, message.into()));
        }
    }
    reader.round = outer_round;
    check_together(reader, repeat, first_offset, &starts)?;
    if let Some(ending) = &repeat.ending {
        reader.values[ending.counter] = round as i128;
    }
    if let Some(recorder) = &mut reader.recorder {
        repeat
            .ending
            .iter()
            .for_each(|ending| recorder.set_count(ending.counter, round));
        recorder.repeat(
            repeat,
            rules,
            first_place,
            places,
            &reader.columns,
            &mut reader.values,
        );
    }
    if let Some(tests) = reader.tests.as_mut().filter(|_| repeat.holds_tests) {
        *tests = starts;
    }
    Ok(())
}

fn most_rounds(reader: &Reader, repeat: &Repeat) -> Outcome<usize> {
    let counter = repeat
        .ending
        .as_ref()
        .map(|ending| &reader.rules.fields[ending.counter]);
    let count = match counter.and_then(|counter| counter.only_range()) {
        Some((low, high)) => rules::range(low, high, &reader.values).high,
        None => repeat.count.value(&reader.values),
    };
    if count < 0 {
        let message = format!("the count is {count}, which is negative");
        return Err(Breach::new(reader.last_offset(), repeat.place, message));
    }
    Ok(usize::try_from(count).unwrap_or(usize::MAX))
}

/// Reads the end of a `repeat until`, if it is next.
fn closes(reader: &mut Reader, ending: &Ending, place: Place, must_close: bool) -> Outcome<bool> {
    let mut ahead = Scanner { ..reader.scanner };
    let is_at_end = ahead.peek().is_empty();
    let has_words = !ending.words.is_empty();
    let is_closed = has_words
        && ending
            .words
            .iter()
            .all(|word| ahead.token() == word.as_bytes());
    let fail = |message| Err(Breach::new(reader.scanner.at, place, message));
    match (is_closed, is_at_end) {
        (true, _) => reader.scanner = ahead,
        (_, true) if ending.allows_end_of_input => {}
        (_, true) => {
            return fail(format!(
                "the input ends with no `{}`",
                ending.words.join(" ")
            ));
        }
        _ if must_close => return fail("there are more blocks than allowed".into()),
        _ => return Ok(false),
    }
    if let Some(recorder) = &mut reader.recorder
        && has_words
        && ending.allows_end_of_input
    {
        recorder.push(is_at_end.into());
    }
    Ok(true)
}

fn check_together(
    reader: &Reader,
    repeat: &Repeat,
    first_offset: usize,
    starts: &[usize],
) -> Outcome {
    let input = reader.scanner.input;
    reader.check_columns(&repeat.columns)?;
    if repeat.has_distinct_rows {
        collections::rows(repeat, starts, input)?;
    }
    if !repeat.single_letters.is_empty() {
        collections::single_letters(repeat, first_offset, reader.last_offset(), input)?;
    }
    let Some(graph) = &repeat.graph else {
        return Ok(());
    };
    let vertices = graph.vertices.value(&reader.values).max(0) as usize;
    collections::graph(
        graph,
        repeat.place,
        vertices,
        &reader.columns,
        input,
        reader.last_offset(),
    )
}
