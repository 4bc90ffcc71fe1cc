//! Walks the rules and writes an input, trying a part again where it runs into a rule.

use std::collections::HashSet;

use super::repair;
use super::source::Turn;
use super::writer::{Outcome, Stuck, Writer};
use crate::formula::Span;
use crate::numerals;
use crate::rules::{Form, Place, Repeat, Step};

const MOST_RETRIES: u32 = 20;
/// Distinct rows get rare as the last few are taken.
const MOST_RETRIES_OF_A_ROW: u32 = 2000;
/// A sketch shows so many rounds of each repeat, and one once it has grown long.
const SKETCHED_ROUNDS: i128 = 12;
const LONG_SKETCH: usize = 20_000;

pub fn whole(writer: &mut Writer) -> Outcome {
    let rules = writer.rules;
    retrying(writer, MOST_RETRIES, &mut |writer| {
        steps(writer, &rules.steps)
    })?;
    match writer.overflow {
        Some(place) if writer.size() > writer.budget.bytes as f64 => {
            Err(Stuck::TooLarge(place, writer.size()))
        }
        _ => Ok(()),
    }
}

/// Runs `part`, and takes back what it did if it runs into a rule.
fn undoing(writer: &mut Writer, part: &mut dyn FnMut(&mut Writer) -> Outcome) -> Outcome {
    let (length, left_out, turn) = (writer.text.len(), writer.left_out, writer.turn);
    let rooms = writer.values[..writer.rules.sums.len()].to_vec();
    let outcome = part(writer);
    if let Err(Stuck::Rule(place)) = outcome {
        let wasted = writer.text.len().saturating_sub(length) as u64;
        writer.work.set(writer.work.get() + 10 + wasted);
        writer.text.truncate(length);
        writer.values[..rooms.len()].copy_from_slice(&rooms);
        (writer.left_out, writer.turn, writer.obstacle) = (left_out, turn, Some(place));
        if writer.work.get() > writer.most_work() {
            return Err(Stuck::TooHard(place));
        }
    }
    outcome
}

fn retrying(
    writer: &mut Writer,
    most: u32,
    part: &mut dyn FnMut(&mut Writer) -> Outcome,
) -> Outcome {
    let outer_retries = writer.turn.retries;
    loop {
        let outcome = undoing(writer, part);
        let may_retry = writer.turn.retries - outer_retries < most && !writer.source.is_replay();
        if !(may_retry && matches!(outcome, Err(Stuck::Rule(_)))) {
            writer.turn.retries = outer_retries;
            return outcome;
        }
        writer.turn.retries += 1;
    }
}

fn steps(writer: &mut Writer, steps: &[Step]) -> Outcome {
    for step in steps {
        match step {
            Step::Field(id) => writer.field(*id)?,
            Step::EndLine => writer.end_line(),
            Step::Require(condition) => holds(
                condition.formula.value(&writer.values) != 0,
                condition.place,
            )?,
            Step::Tally(sum, amount) => {
                writer.values[*sum] -= amount.value(&writer.values);
                holds(writer.values[*sum] >= 0, writer.rules.sums[*sum].place)?;
            }
            Step::Repeat(block) => repeat(writer, block)?,
            Step::Either(branches, _) => either(writer, branches)?,
        }
    }
    Ok(())
}

fn holds(is_met: bool, place: Place) -> Outcome {
    is_met.then_some(()).ok_or(Stuck::Rule(place))
}

fn either(writer: &mut Writer, branches: &[Vec<Step>]) -> Outcome {
    let first = writer.source.branch(branches.len(), writer.turn);
    let mut outcome = Ok(());
    for branch in branches[first..].iter().chain(&branches[..first]) {
        outcome = undoing(writer, &mut |writer| steps(writer, branch));
        if !matches!(outcome, Err(Stuck::Rule(_))) {
            break;
        }
    }
    outcome
}

fn repeat(writer: &mut Writer, repeat: &Repeat) -> Outcome {
    if let Some(ending) = &repeat.ending {
        // An input with no block at all is read, but seldom meant.
        let least = (!writer.source.is_replay()).into();
        writer.choose(ending.counter, Span::new(least, Span::VALUES.high))?;
    }
    let count = repeat.count.value(&writer.values);
    holds(count >= 0, repeat.place)?;
    let shown = match writer.budget.is_sketch {
        true if writer.text.len() > LONG_SKETCH => count.min(1),
        true => count.min(SKETCHED_ROUNDS),
        false => count,
    };
    let plain = repeat
        .plain_element(&writer.rules.fields)
        .filter(|&id| writer.rules.fields[id].varies());
    let is_drawn_at_once = plain.is_some() || repeat.graph.is_some() || !repeat.columns.is_empty();
    writer.make_room(
        shown,
        if is_drawn_at_once { shown } else { 0 },
        repeat.place,
    )?;
    let (start, size_before) = (writer.text.len(), writer.size());
    match plain {
        Some(id) => plain_array(writer, id, shown as usize)?,
        None => {
            settle_edges(writer, repeat, count, shown as usize)?;
            settle_columns(writer, repeat, count, shown as usize)?;
            rounds(writer, repeat, count, shown as usize)?;
        }
    }
    if shown < count {
        let each = (writer.size() - size_before) / shown as f64;
        writer.leave_out(each * (count - shown) as f64, repeat.place);
    }
    place_single_letters(writer, repeat, start)?;
    if let Some(ending) = repeat
        .ending
        .as_ref()
        .filter(|ending| !ending.words.is_empty())
        && !(ending.allows_end_of_input && writer.source.omits_closing_line())
    {
        ending.words.iter().for_each(|word| writer.word(word));
        writer.end_line();
    }
    Ok(())
}

fn plain_array(writer: &mut Writer, id: usize, count: usize) -> Outcome {
    let (span, place) = (writer.shared_span(id), writer.rules.fields[id].place);
    holds(count == 0 || !span.is_empty(), place)?;
    writer.propose(id, span, count, |value, text| {
        numerals::push_integer(text, span.nearest(value));
        text.push(b' ');
    });
    writer.make_room(0, 0, place)
}

fn settle_edges(writer: &mut Writer, repeat: &Repeat, count: i128, shown: usize) -> Outcome {
    let Some(graph) = &repeat.graph else {
        return Ok(());
    };
    let mut vertices = graph.vertices.value(&writer.values).max(0) as usize;
    if (shown as i128) < count {
        vertices = vertices.min(shown + 1);
    }
    writer.work.set(writer.work.get() + vertices as u64 / 16);
    let mut edges = writer
        .source
        .edges(graph.kind, graph.first, vertices, shown);
    holds(
        repair::graph(&mut edges, graph.kind, vertices).is_some(),
        repeat.place,
    )?;
    for (end, id) in graph.ends.into_iter().enumerate() {
        writer.columns[id] = edges
            .iter()
            .map(|edge| graph.first + i128::from(edge[end]))
            .collect();
    }
    Ok(())
}

fn settle_columns(writer: &mut Writer, repeat: &Repeat, count: i128, shown: usize) -> Outcome {
    for &id in &repeat.columns {
        let field = &writer.rules.fields[id];
        let mut values = Vec::with_capacity(shown);
        if let Form::Parent(first) = field.form {
            let parents = writer.source.parents(first, shown).into_iter().zip(first..);
            values.extend(parents.map(|(parent, last)| parent.clamp(first, last)));
        } else {
            let mut span = writer.shared_span(id);
            // The sketch of a permutation is one too.
            if field.order.distinct && span.high - span.low + 1 == count {
                span.high = span.low + shown as i128 - 1;
            }
            writer.propose(id, span, shown, |value, _| values.push(value));
            holds(
                repair::column(&mut values, field.order, span).is_some(),
                field.place,
            )?;
        }
        writer.columns[id] = values;
    }
    Ok(())
}

fn rounds(writer: &mut Writer, repeat: &Repeat, count: i128, shown: usize) -> Outcome {
    let outer = writer.turn;
    let mut rooms: Vec<i128> = repeat
        .demands
        .iter()
        .map(|&(sum, _)| writer.values[sum])
        .collect();
    let mut rows = HashSet::new();
    let most_retries = if repeat.has_distinct_rows {
        MOST_RETRIES_OF_A_ROW
    } else {
        MOST_RETRIES
    };
    for round in 0..shown {
        writer.turn = Turn {
            round,
            rounds: shown,
            ..outer
        };
        retrying(writer, most_retries, &mut |writer| {
            let later = count - 1 - round as i128;
            let is_even = writer.source.shares_evenly() && writer.turn.retries < MOST_RETRIES / 4;
            let share = |room: i128, least: i128| match is_even {
                true => room / (later + 1),
                false => room.saturating_sub(later.saturating_mul(least)).max(-1),
            };
            for (&(sum, least), &room) in repeat.demands.iter().zip(&rooms) {
                writer.values[sum] = share(room, least);
            }
            let start = writer.text.len();
            steps(writer, &repeat.steps)?;
            if repeat.has_distinct_rows {
                holds(rows.insert(writer.text[start..].to_vec()), repeat.place)?;
            }
            for (&(sum, least), room) in repeat.demands.iter().zip(&mut rooms) {
                *room -= share(*room, least) - writer.values[sum];
            }
            Ok(())
        })?;
        writer.make_room(0, 0, repeat.place)?;
        writer.work.set(writer.work.get() + 1);
        if writer.work.get() > writer.most_work() {
            return Err(Stuck::TooHard(writer.obstacle.unwrap_or(repeat.place)));
        }
    }
    for (&(sum, _), room) in repeat.demands.iter().zip(rooms) {
        writer.values[sum] = room;
    }
    writer.turn = outer;
    Ok(())
}

fn place_single_letters(writer: &mut Writer, repeat: &Repeat, start: usize) -> Outcome {
    if let Some(&Step::Field(row)) = repeat
        .steps
        .first()
        .filter(|_| !repeat.single_letters.is_empty())
        && let Form::Text(letters, _) = &writer.rules.fields[row].form
    {
        let cell = &mut |cells, letter| writer.source.cell(cells, letter);
        let placed = repair::single_letters(
            &mut writer.text[start..],
            &repeat.single_letters,
            letters[0],
            cell,
        );
        holds(placed.is_some(), repeat.place)?;
    }
    Ok(())
}
