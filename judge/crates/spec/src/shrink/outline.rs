//! What a spec knows about its choices: which are the counts of lists, and which are indexes into
//! those lists. With that, an item can be dropped and the rest of the input kept consistent.

use std::collections::HashSet;
use std::ops::Range;

use crate::graphs::DisjointSets;

/// Throughout, a choice is named by its place, which is its index in the record.
#[derive(Default)]
pub struct Outline {
    pub lists: Vec<List>,
    pub labels: Vec<Label>,
    pub graphs: Vec<EdgeList>,
}

/// Items whose number depends on a count. One count may have many lists.
pub struct List {
    pub count: usize,
    /// The count cannot be lower.
    pub least: u64,
    /// How many items go when the count goes down by one.
    pub step: usize,
    /// Where each item starts, and then where the last one ends.
    pub bounds: Vec<usize>,
}

/// A choice that refers to one of a count's items: an index or a vertex.
pub struct Label {
    pub count: usize,
    pub place: usize,
    /// The number of the first item.
    pub first: u64,
}

/// The choices of a tree or a graph.
pub struct EdgeList {
    pub vertex_count: usize,
    /// A tree has no count of edges.
    pub edge_count: Option<usize>,
    pub first: u64,
    pub is_simple: bool,
    /// The bounds of each list that has an item for every edge. The first list holds the vertices.
    pub lists: Vec<Vec<usize>>,
}

/// What happens to the rest of the input when items are dropped.
#[derive(Clone, Copy, PartialEq)]
pub enum Relabelling {
    /// Labels follow their items, and a dropped vertex merges into a neighbour.
    Merge,
    /// Labels follow their items, and a dropped vertex takes its edges with it.
    Cut,
    /// Labels stay as they are, in case they are not labels at all.
    Nothing,
}

/// Choices in the middle of an edit. Places stay valid until it is finished.
struct PendingEdit {
    choices: Vec<u64>,
    is_dropped: Vec<bool>,
}

impl PendingEdit {
    fn new(choices: &[u64]) -> PendingEdit {
        PendingEdit {
            choices: choices.to_vec(),
            is_dropped: vec![false; choices.len()],
        }
    }

    fn finish(mut self) -> Vec<u64> {
        let mut is_dropped = self.is_dropped.into_iter();
        self.choices.retain(|_| is_dropped.next() == Some(false));
        self.choices
    }
}

impl List {
    pub fn new(count: usize, least: u64, step: usize, bounds: Vec<usize>) -> List {
        List {
            count,
            least,
            step,
            bounds,
        }
    }
}

impl Outline {
    /// Relies on the lists being sorted by their counts.
    pub fn lists_of(&self, count: usize) -> &[List] {
        let start = self.lists.partition_point(|list| list.count < count);
        let end = self.lists.partition_point(|list| list.count <= count);
        &self.lists[start..end]
    }

    fn graphs_of(&self, count: usize) -> impl Iterator<Item = &EdgeList> {
        (self.graphs.iter()).filter(move |graph| graph.vertex_count == count)
    }

    fn labels_of(&self, count: usize) -> impl Iterator<Item = &Label> {
        self.labels.iter().filter(move |label| label.count == count)
    }

    /// Lists the repairs that give different results for this count.
    pub fn repairs(&self, count: usize) -> &'static [Relabelling] {
        match self.graphs_of(count).next() {
            Some(graph) if graph.edge_count.is_some() => &[Relabelling::Cut, Relabelling::Merge],
            None if self.labels_of(count).next().is_some() => {
                &[Relabelling::Merge, Relabelling::Nothing]
            }
            _ => &[Relabelling::Merge],
        }
    }

    /// Returns the choices without a run of a count's items.
    pub fn without(
        &self,
        choices: &[u64],
        count: usize,
        run: &Range<usize>,
        repair: Relabelling,
    ) -> Vec<u64> {
        let mut edit = PendingEdit::new(choices);
        self.drop_run(&mut edit, choices, count, run.clone());
        // The item that takes the place of each dropped one. By default, it is the one next to the
        // run.
        let mut replacements = vec![run.start.checked_sub(1).unwrap_or(run.end); run.len()];
        for graph in self.graphs_of(count) {
            let is_lost = graph.lost_edges(choices, run, repair, &mut replacements);
            for edge in (0..is_lost.len()).filter(|&edge| is_lost[edge]) {
                for bounds in &graph.lists {
                    edit.is_dropped[bounds[edge]..bounds[edge + 1]].fill(true);
                }
                if let Some(edge_count) = graph.edge_count {
                    self.drop_run(&mut edit, choices, edge_count, edge..edge + 1);
                }
            }
        }
        for label in self
            .labels_of(count)
            .filter(|_| repair != Relabelling::Nothing)
        {
            let mut item = (choices[label.place] - label.first) as usize;
            if run.contains(&item) {
                item = replacements[item - run.start];
            }
            let dropped_before = if item >= run.end { run.len() } else { 0 };
            edit.choices[label.place] = label.first + (item - dropped_before) as u64;
        }
        edit.finish()
    }

    /// Returns the choices with only a window of a count's items, unless those are vertices.
    pub fn keep_only(
        &self,
        choices: &[u64],
        count: usize,
        window: Range<usize>,
    ) -> Option<Vec<u64>> {
        if self.graphs_of(count).next().is_some() {
            return None;
        }
        let (mut edit, items) = (PendingEdit::new(choices), choices[count] as usize);
        self.drop_run(&mut edit, choices, count, 0..window.start);
        self.drop_run(&mut edit, choices, count, window.end..items);
        for label in self.labels_of(count) {
            let item = (choices[label.place] - label.first) as usize;
            let moved = item.clamp(window.start, window.end - 1) - window.start;
            edit.choices[label.place] = label.first + moved as u64;
        }
        Some(edit.finish())
    }

    fn drop_run(&self, edit: &mut PendingEdit, choices: &[u64], count: usize, run: Range<usize>) {
        edit.choices[count] = edit.choices[count].saturating_sub(run.len() as u64);
        for list in self.lists_of(count) {
            let items = list.bounds.len() - 1;
            let length = items.min(run.len().saturating_mul(list.step));
            // Counted from the end, so that the `n - 1` parents line up with their children.
            let after = (choices[count] as usize).saturating_sub(run.end);
            let start = (items - length).saturating_sub(after.saturating_mul(list.step));
            edit.is_dropped[list.bounds[start]..list.bounds[start + length]].fill(true);
        }
    }
}

impl EdgeList {
    /// Marks the edges that are lost with a run of vertices, and notes what each vertex merges
    /// into.
    fn lost_edges(
        &self,
        choices: &[u64],
        run: &Range<usize>,
        repair: Relabelling,
        replacements: &mut [usize],
    ) -> Vec<bool> {
        let ends = |item: &[usize]| {
            [item[0], item[0] + 1].map(|place| (choices[place] - self.first) as usize)
        };
        let edges: Vec<[usize; 2]> = self.lists[0].windows(2).map(ends).collect();
        let is_touched = |edge: &[usize; 2]| edge.iter().any(|vertex| run.contains(vertex));
        if repair == Relabelling::Cut {
            return edges.iter().map(is_touched).collect();
        }
        let vertices = choices[self.vertex_count] as usize;
        let mut components = DisjointSets::new(vertices);
        // For the root of each component, the one vertex of it that stays.
        let mut survivors: Vec<Option<usize>> = (0..vertices)
            .map(|vertex| (!run.contains(&vertex)).then_some(vertex))
            .collect();
        let mut is_lost = vec![false; edges.len()];
        for (&[u, v], is_lost) in edges.iter().zip(&mut is_lost) {
            let (first, second) = (survivors[components.root(u)], survivors[components.root(v)]);
            if first.is_none() || second.is_none() {
                components.join(u, v);
                (survivors[components.root(u)], *is_lost) = (first.or(second), true);
            }
        }
        let survivor = |vertex: usize| survivors[components.root(vertex)];
        for (vertex, replacement) in run.clone().zip(replacements) {
            *replacement = survivor(vertex).unwrap_or(*replacement);
        }
        let mut pairs = HashSet::new();
        for (edge, is_lost) in edges.iter().zip(&mut is_lost).filter(|(_, lost)| !**lost) {
            let [u, v] = edge.map(survivor);
            *is_lost = (u == v && is_touched(edge))
                || (self.is_simple && !pairs.insert((u.min(v), u.max(v))) && is_touched(edge));
        }
        is_lost
    }
}
