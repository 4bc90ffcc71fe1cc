//! Notes the choices behind an input as it is read, and their outline for shrinking.
//!
//! A field has, where each applies: its alternative, its magnitude, its sign, the digits that a
//! real leaves out, and its letters. A repeat has its count if the input shows none, then its
//! edges, then each ordered column, then its rounds. `writing::replay` reads them back.

use super::collections::Column;
use crate::formula::Formula;
use crate::rules::{Field, Repeat, Rules};
use crate::shrink::{Label, List, Network, Outline, Record};

/// A larger value is no number of items.
const MOST_ITEMS: i128 = 100_000_000;

pub struct Recorder {
    choices: Vec<u64>,
    outline: Outline,
    /// For each field, the place of its latest magnitude, and the least that it could be.
    magnitudes: Vec<Option<(usize, u64)>>,
}

/// How much was recorded at some point.
#[derive(Clone, Copy)]
pub struct Mark([usize; 4]);

fn width(field: &Field) -> usize {
    1 + usize::from(field.is_signed())
}

impl Recorder {
    pub fn new(rules: &Rules) -> Recorder {
        Recorder {
            choices: Vec::new(),
            outline: Outline::default(),
            magnitudes: vec![None; rules.fields.len()],
        }
    }

    pub fn finish(self) -> Record {
        Record::outlined(self.choices, self.outline)
    }

    pub fn place(&self) -> usize {
        self.choices.len()
    }

    pub fn push(&mut self, choice: usize) {
        self.choices.push(choice as u64);
    }

    pub fn mark(&self) -> Mark {
        let outline = &self.outline;
        Mark([
            self.place(),
            outline.lists.len(),
            outline.labels.len(),
            outline.networks.len(),
        ])
    }

    pub fn rewind(&mut self, Mark([choices, lists, labels, networks]): Mark) {
        self.choices.truncate(choices);
        self.outline.lists.truncate(lists);
        self.outline.labels.truncate(labels);
        self.outline.networks.truncate(networks);
    }

    pub fn number(&mut self, id: usize, field: &Field, value: i128, least: i128) {
        let place = self.place();
        self.choices.resize(place + width(field), 0);
        self.set(place, field, value);
        self.magnitudes[id] = Some((place, least.max(field.hull.low).max(0) as u64));
    }

    fn set(&mut self, place: usize, field: &Field, value: i128) {
        self.choices[place] = value.unsigned_abs() as u64;
        if field.is_signed() {
            self.choices[place + 1] = (value < 0).into();
        }
        if let Some((size, first)) = field.numbers.filter(|&(_, first)| value >= first)
            && let Some((count, _)) = self.magnitudes[size]
        {
            let first = first as u64;
            self.outline.labels.push(Label {
                count,
                place,
                first,
            });
        }
    }

    /// Fills in the count of a `repeat until`, once it is known.
    pub fn set_count(&mut self, id: usize, count: usize) {
        if let Some((place, _)) = self.magnitudes[id] {
            self.choices[place] = count as u64;
        }
    }

    /// The letters of a string, whose length is given by `length`.
    pub fn letters(
        &mut self,
        token: &[u8],
        alphabet: &[u8],
        length: &Formula,
        values: &mut [i128],
    ) {
        let start = self.place();
        let index = |letter| {
            alphabet
                .iter()
                .position(|known| known == letter)
                .unwrap_or(0) as u64
        };
        self.choices.extend(token.iter().map(index));
        self.lists(length, &[(start..=self.place()).collect()], None, values);
    }

    /// Leaves room for the edges and columns of so many rounds.
    pub fn reserve(&mut self, repeat: &Repeat, rules: &Rules, rounds: usize) {
        let columns: usize = repeat
            .columns
            .iter()
            .map(|&id| width(&rules.fields[id]))
            .sum();
        let edges = if repeat.graph.is_some() { 2 } else { 0 };
        self.choices
            .resize(self.place() + rounds * (edges + columns), 0);
    }

    /// Fills the room that was left at `start`. `rounds` has the place of each, and then their end.
    pub fn repeat(
        &mut self,
        repeat: &Repeat,
        rules: &Rules,
        start: usize,
        rounds: Vec<usize>,
        columns: &[Column],
        values: &mut [i128],
    ) {
        let count = rounds.len() - 1;
        let edges = repeat.graph.iter().map(|graph| &graph.ends[..]);
        let (mut lists, mut place) = (Vec::new(), start);
        for group in edges.chain(repeat.columns.chunks(1)) {
            let mut bounds = vec![place];
            for round in 0..count {
                for &id in group {
                    self.set(place, &rules.fields[id], columns[id].values[round]);
                    place += width(&rules.fields[id]);
                }
                bounds.push(place);
            }
            lists.push(bounds);
        }
        lists.push(rounds);
        let vertices = repeat.graph.as_ref().and_then(|graph| {
            let (id, size) = (
                *graph.vertices.fields().first()?,
                graph.vertices.value(values),
            );
            let (place, least) = self.magnitudes[id].filter(|_| values[id] == size && size > 0)?;
            Some((graph, id, place, least))
        });
        self.lists(
            &repeat.count,
            &lists,
            vertices.map(|(_, id, ..)| id),
            values,
        );
        if let Some((graph, id, place, least)) = vertices {
            let edge_count = match repeat.count {
                Formula::Field(own) if own != id => self.magnitudes[own].map(|(place, _)| place),
                _ => None,
            };
            // With no items of its own, it still makes the vertices something to drop.
            self.outline.lists.push(List {
                count: place,
                least,
                step: 0,
                bounds: vec![start],
            });
            self.outline.networks.push(Network {
                vertex_count: place,
                edge_count,
                first: graph.first as u64,
                is_simple: graph.kind.no_repeats,
                lists,
            });
        }
    }

    /// Ties lists to each field that their length grows with.
    fn lists(
        &mut self,
        length: &Formula,
        lists: &[Vec<usize>],
        except: Option<usize>,
        values: &mut [i128],
    ) {
        for id in length.fields().into_iter().filter(|&id| Some(id) != except) {
            let whole = length.value(values);
            values[id] -= 1;
            let step = whole - length.value(values);
            values[id] += 1;
            let is_count =
                (0..=MOST_ITEMS).contains(&values[id]) && (1..=MOST_ITEMS).contains(&step);
            let Some((count, least)) = self.magnitudes[id].filter(|_| is_count) else {
                continue;
            };
            for bounds in lists {
                let (step, bounds) = (step as usize, bounds.clone());
                self.outline.lists.push(List {
                    count,
                    least,
                    step,
                    bounds,
                });
            }
        }
    }
}
