//! Recognises the blocks that list the edges of a tree or a graph.

use super::format::{Count, Field, Repetition, Step};
use super::reader::Cursor;
use super::sample::integer;
use crate::forms::graph::MAX_VERTICES;
use crate::graphs::DisjointSets;

/// A block that may list edges, until a sample shows otherwise.
pub struct EdgeList {
    pub vertices: Field,
    pub is_tree: bool,
    /// The numbers that the first vertex may still have, the likelier first.
    origins: Vec<i64>,
    edges_seen: usize,
    /// Pairs that always ascend, and do not follow their count directly, are likelier to be ranges.
    is_unlike_ranges: bool,
}

impl EdgeList {
    /// Matches a block of one line that is repeated `n - 1` times, or `m` times after `n m`.
    pub fn suspected(steps: &[Step], repeat: usize) -> Option<EdgeList> {
        let [Step::Repeat(Repetition::Times(count)), line, Step::End] =
            *steps.get(repeat..repeat + 3)?
        else {
            return None;
        };
        if !matches!(line, Step::Line(2.., None)) {
            return None;
        }
        let [field, _] = count.fields()?;
        let is_tree = count == Count::one_less_than(field);
        let vertices = match is_tree {
            true => field,
            false if count == Count::of(field) && field.index == 1 => Field { index: 0, ..field },
            false => return None,
        };
        Some(EdgeList {
            vertices,
            is_tree,
            origins: vec![1, 0],
            edges_seen: 0,
            is_unlike_ranges: is_tree || field.step + 1 == repeat,
        })
    }

    /// Looks at the `count` lines after the cursor.
    pub fn add(&mut self, cursor: &Cursor, count: usize) {
        let edge = |distance| match cursor.line_ahead(distance) {
            [from, to, ..] => Some([integer(from)?, integer(to)?]).filter(|[u, v]| u != v),
            _ => None,
        };
        let edges: Option<Vec<_>> = (0..count).map(edge).collect();
        let (Some(edges), Some(vertices @ 1..=MAX_VERTICES)) = (edges, cursor.value(self.vertices))
        else {
            return self.origins.clear();
        };
        self.origins.retain(|&origin| {
            let is_vertex = |label: i64| label >= origin && ((label - origin) as usize) < vertices;
            edges.iter().flatten().copied().all(is_vertex)
        });
        if self.is_tree && !self.origins.is_empty() && has_cycle(&edges, vertices) {
            self.origins.clear();
        }
        self.edges_seen += count;
        self.is_unlike_ranges |= edges.iter().any(|[from, to]| from > to);
    }

    /// Returns the number of the first vertex, if all samples agree that the block lists edges.
    pub fn origin(&self) -> Option<i64> {
        let is_convincing =
            self.is_unlike_ranges && self.edges_seen >= if self.is_tree { 2 } else { 4 };
        self.origins.first().copied().filter(|_| is_convincing)
    }
}

fn has_cycle(edges: &[[i64; 2]], greatest_label: usize) -> bool {
    let mut components = DisjointSets::new(greatest_label + 1);
    !(edges.iter()).all(|&[from, to]| components.join(from as usize, to as usize))
}
