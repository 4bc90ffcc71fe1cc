//! Records the choices behind an input while it is read, and their outline for shrinking.
//!
//! A field has, where each applies: its alternative, its magnitude, its sign, the digits that a
//! real leaves out, and its letters. A repeat has its count if the input states none, then its
//! edges, then each column, then its rounds. `generate::replay` reads them in that order.

use super::field::Match;
use crate::forms::Column;
use crate::formula::Formula;
use crate::rules::{Field, FieldId, Kind, Repeat, Rules};
use crate::shrink::{EdgeList, Label, List, Outline, Record};

/// A larger value cannot be a number of items.
const MAX_ITEMS: i128 = 100_000_000;

pub struct Recorder<'a> {
    fields: &'a [Field],
    choices: Vec<u64>,
    outline: Outline,
    /// For each field, the place of its latest magnitude, and the least that it could be.
    magnitudes: Vec<Option<(usize, u64)>>,
}

/// How much was recorded at some point.
#[derive(Clone, Copy)]
pub struct Checkpoint([usize; 4]);

impl<'a> Recorder<'a> {
    pub fn new(rules: &'a Rules) -> Recorder<'a> {
        Recorder {
            fields: &rules.fields,
            choices: Vec::new(),
            outline: Outline::default(),
            magnitudes: vec![None; rules.fields.len()],
        }
    }

    pub fn finish(self) -> Record {
        Record::with_outline(self.choices, self.outline)
    }

    /// The index that the next choice will have.
    pub fn place(&self) -> usize {
        self.choices.len()
    }

    pub fn push(&mut self, choice: usize) {
        self.choices.push(choice as u64);
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let Outline {
            lists,
            labels,
            graphs,
        } = &self.outline;
        Checkpoint([self.place(), lists.len(), labels.len(), graphs.len()])
    }

    pub fn rewind(&mut self, Checkpoint([choices, lists, labels, graphs]): Checkpoint) {
        self.choices.truncate(choices);
        self.outline.lists.truncate(lists);
        self.outline.labels.truncate(labels);
        self.outline.graphs.truncate(graphs);
    }

    #[inline]
    pub fn field(&mut self, id: FieldId, token: &[u8], found: Match, values: &mut [i128]) {
        let field = &self.fields[id];
        if field.alternatives.len() > 1 {
            self.push(found.alternative);
        }
        if field.varies() && !field.is_column() {
            self.number(id, found.value, found.least);
        }
        match (&field.kind, field.only_range()) {
            (Kind::Real(_), _) => self.push(found.omitted_digits as usize),
            (Kind::Text(alphabet), Some((low, high))) => {
                let (start, own) = (self.place(), &Formula::Field(id));
                let index = |letter| alphabet.letters.iter().position(|known| known == letter);
                let indexes = token.iter().map(|letter| index(letter).unwrap_or(0) as u64);
                self.choices.extend(indexes);
                let length = if low == high { low } else { own };
                self.add_lists(length, &[(start..=self.place()).collect()], None, values);
            }
            _ => {}
        }
    }

    /// A number takes one choice for its magnitude, and another if it has a sign.
    fn width(&self, id: FieldId) -> usize {
        1 + usize::from(self.fields[id].is_signed())
    }

    fn number(&mut self, id: FieldId, value: i128, least: i128) {
        let (place, least) = (self.place(), least.max(self.fields[id].feasible.low));
        self.choices.resize(place + self.width(id), 0);
        self.set(place, id, value);
        self.magnitudes[id] = Some((place, least.max(0) as u64));
    }

    fn set(&mut self, place: usize, id: FieldId, value: i128) {
        let field = &self.fields[id];
        self.choices[place] = value.unsigned_abs() as u64;
        if field.is_signed() {
            self.choices[place + 1] = (value < 0).into();
        }
        if let Some((size, first)) = field.indexes.filter(|&(_, first)| value >= first)
            && let Some((count, _)) = self.magnitudes[size]
        {
            let (labels, first) = (&mut self.outline.labels, first as u64);
            labels.push(Label {
                count,
                place,
                first,
            });
        }
    }

    /// Reserves the choices that come before the rounds, but are known only after them. Returns the
    /// place where those of the edges and columns start.
    pub fn start_repeat(&mut self, repeat: &Repeat, rounds: usize) -> usize {
        if let Some(terminator) = &repeat.terminator {
            self.number(terminator.counter, 0, 1);
        }
        let columns: usize = repeat.columns.iter().map(|&id| self.width(id)).sum();
        let (start, edges) = (self.place(), if repeat.graph.is_some() { 2 } else { 0 });
        self.choices.resize(start + rounds * (edges + columns), 0);
        start
    }

    /// Fills in the reserved choices. `rounds` has the place of each round, followed by their end.
    pub fn end_repeat(
        &mut self,
        repeat: &Repeat,
        start: usize,
        rounds: Vec<usize>,
        columns: &[Column],
        values: &mut [i128],
    ) {
        let count = rounds.len() - 1;
        let terminator = repeat.terminator.as_ref();
        if let Some((place, _)) = terminator.and_then(|end| self.magnitudes[end.counter]) {
            self.choices[place] = count as u64;
        }
        let edges = repeat.graph.iter().map(|graph| &graph.ends[..]);
        let (mut lists, mut place) = (Vec::new(), start);
        for group in edges.chain(repeat.columns.chunks(1)) {
            let mut bounds = vec![place];
            for round in 0..count {
                for &id in group {
                    self.set(place, id, columns[id].values[round]);
                    place += self.width(id);
                }
                bounds.push(place);
            }
            lists.push(bounds);
        }
        lists.push(rounds);
        // Vertices can be dropped if a single recorded field is their number.
        let vertices = repeat.graph.as_ref().and_then(|graph| {
            let id = *graph.vertices.fields().first()?;
            let is_exact = values[id] == graph.vertices.value(values) && values[id] > 0;
            Some((graph, id, self.magnitudes[id].filter(|_| is_exact)?))
        });
        self.add_lists(&repeat.count, &lists, vertices.map(|(_, id, _)| id), values);
        let Some((graph, id, (vertex_count, least))) = vertices else {
            return;
        };
        let edge_count = match repeat.count {
            Formula::Field(own) if own != id => self.magnitudes[own].map(|(place, _)| place),
            _ => None,
        };
        // This list has no items. It only marks the number of vertices as a count.
        let marker = List::new(vertex_count, least, 0, vec![start]);
        self.outline.lists.push(marker);
        self.outline.graphs.push(EdgeList {
            vertex_count,
            edge_count,
            first: graph.first as u64,
            is_simple: graph.kind.no_repeats,
            lists,
        });
    }

    /// Ties these lists to each field, other than `except`, that their length grows with.
    fn add_lists(
        &mut self,
        length: &Formula,
        lists: &[Vec<usize>],
        except: Option<FieldId>,
        values: &mut [i128],
    ) {
        for id in length.fields().into_iter().filter(|&id| Some(id) != except) {
            let whole = length.value(values);
            values[id] -= 1;
            let step = whole - length.value(values);
            values[id] += 1;
            let is_count = (0..=MAX_ITEMS).contains(&values[id]) && (1..=MAX_ITEMS).contains(&step);
            if let Some((count, least)) = self.magnitudes[id].filter(|_| is_count) {
                let list = |bounds| List::new(count, least, step as usize, bounds);
                self.outline.lists.extend(lists.iter().cloned().map(list));
            }
        }
    }
}
