//! Checks what holds of many values together: order, distinctness, and the kind of a graph.

use super::breach;
use super::breach::Breach;
use super::scanner::line_of;
use crate::cycles::Edge;
use crate::rules::{Field, Form, Graph, Place, Repeat};
use crate::shrink::Components;
use crate::{cycles, numerals};

/// The values that a field had in the rounds of its repeat.
#[derive(Clone, Default)]
pub struct Column {
    pub values: Vec<i128>,
    pub offsets: Vec<usize>,
}

type Checked = Result<(), Box<Breach>>;

/// The first index whose key came before, and that earlier index.
fn first_repeat<K: Ord + Copy>(keys: impl Iterator<Item = K>) -> Option<(usize, usize)> {
    let mut sorted: Vec<(K, usize)> = keys.zip(0..).collect();
    sorted.sort_unstable();
    let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    repeats.map(|pair| (pair[1].1, pair[0].1)).min()
}

pub fn column(field: &Field, column: &Column, input: &[u8]) -> Checked {
    let (values, order) = (&column.values, field.order);
    let fail = |round: usize, why: String| {
        let value = numerals::shown(values[round], field.digits());
        let message = format!("{} is {value}, {why}", breach::subject(field, round));
        Err(Breach::new(column.offsets[round], field.place, message))
    };
    if let Form::Parent(first) = field.form {
        let late = (0..values.len()).find(|&round| values[round] > first + round as i128);
        return late.map_or(Ok(()), |round| {
            fail(
                round,
                format!("not less than its child, {}", first + round as i128 + 1),
            )
        });
    }
    let mut repeat = None;
    for round in 1..values.len() {
        let (previous, value) = (values[round - 1], values[round]);
        if (order.rising && value < previous) || (order.falling && value > previous) {
            let previous = numerals::shown(previous, field.digits());
            return fail(round, format!("out of order after {previous}"));
        }
        repeat = repeat.or((value == previous).then_some((round, round - 1)));
    }
    if order.distinct && !order.rising && !order.falling {
        repeat = first_repeat(values.iter());
    }
    match repeat.filter(|_| order.distinct) {
        Some((round, earlier)) if field.is_element => fail(
            round,
            format!("and so is {}", breach::subject(field, earlier)),
        ),
        Some((round, earlier)) => fail(
            round,
            format!("as on line {}", line_of(input, column.offsets[earlier])),
        ),
        None => Ok(()),
    }
}

/// `starts` has the offset of each round, and then their end.
pub fn rows(repeat: &Repeat, starts: &[usize], input: &[u8]) -> Checked {
    let tokens = |row: &[usize]| -> Vec<&[u8]> {
        let words = input[row[0]..row[1]].split(u8::is_ascii_whitespace);
        words.filter(|word| !word.is_empty()).collect()
    };
    let rows: Vec<Vec<u8>> = starts
        .windows(2)
        .map(|row| tokens(row).join(&b' '))
        .collect();
    let Some((round, earlier)) = first_repeat(rows.iter()) else {
        return Ok(());
    };
    let (row, line) = (breach::shown(&rows[round]), line_of(input, starts[earlier]));
    let message = format!("`{row}` is there twice, first on line {line}");
    Err(Breach::new(starts[round], repeat.place, message))
}

pub fn single_letters(repeat: &Repeat, start: usize, end: usize, input: &[u8]) -> Checked {
    for &letter in &repeat.single_letters {
        let mut offsets = (start..end).filter(|&offset| input[offset] == letter);
        let (offset, how_many) = match (offsets.next(), offsets.next()) {
            (None, _) => (end, "no"),
            (_, Some(second)) => (second, "a second"),
            _ => continue,
        };
        let message = format!("the grid has {how_many} `{}`", char::from(letter));
        return Err(Breach::new(offset, repeat.place, message));
    }
    Ok(())
}

/// `end` is the offset after the last edge.
pub fn graph(
    graph: &Graph,
    place: Place,
    vertices: usize,
    columns: &[Column],
    input: &[u8],
    end: usize,
) -> Checked {
    let ([from, to], kind) = (graph.ends.map(|id| &columns[id]), graph.kind);
    let edge = |(u, v): (&i128, &i128)| [u, v].map(|vertex| (vertex - graph.first) as u32);
    let edges: Vec<Edge> = from.values.iter().zip(&to.values).map(edge).collect();
    let fail = |index: usize, why: &str| {
        let message = format!("the edge {} {} {why}", from.values[index], to.values[index]);
        Err(Breach::new(from.offsets[index], place, message))
    };
    if let Some(index) = edges.iter().position(|[u, v]| kind.no_loops && u == v) {
        return fail(index, "is a loop");
    }
    let key = |&[u, v]: &Edge| {
        let [u, v] = if kind.directed {
            [u, v]
        } else {
            [u.min(v), u.max(v)]
        };
        u64::from(u) << 32 | u64::from(v)
    };
    if kind.no_repeats
        && let Some((index, earlier)) = first_repeat(edges.iter().map(key))
    {
        let line = line_of(input, from.offsets[earlier]);
        return fail(index, &format!("repeats the one on line {line}"));
    }
    if kind.acyclic
        && kind.directed
        && let Some(index) = cycles::edge_on_cycle(vertices, &edges)
    {
        return fail(index, "closes a cycle");
    }
    let is_forest = kind.acyclic && !kind.directed;
    if !kind.connected && !is_forest {
        return Ok(());
    }
    let mut components = Components::new(vertices);
    for (index, &[u, v]) in edges.iter().enumerate() {
        if !components.join(u as usize, v as usize) && is_forest {
            return fail(index, "closes a cycle");
        }
    }
    match (1..vertices).find(|&vertex| kind.connected && !components.are_joined(0, vertex)) {
        Some(vertex) => {
            let (first, vertex) = (graph.first, graph.first + vertex as i128);
            let message = format!("no path joins the vertices {first} and {vertex}");
            Err(Breach::new(end, place, message))
        }
        None => Ok(()),
    }
}
