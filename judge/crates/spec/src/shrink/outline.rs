//! What a description knows of its choices: which count what, and which number what is counted.
//! With that, items can be dropped although their count came first.

use std::collections::HashSet;
use std::ops::Range;

use super::components::Components;

/// Choices are named by their places.
#[derive(Default)]
pub struct Outline {
    pub lists: Vec<List>,
    pub labels: Vec<Label>,
    pub networks: Vec<Network>,
}

/// Items whose number follows a count. One count may have many lists.
pub struct List {
    pub count: usize,
    /// The count cannot be lower.
    pub least: u64,
    /// How many items go when the count goes down by one.
    pub step: usize,
    /// Where each item starts, and then where the last one ends.
    pub bounds: Vec<usize>,
}

/// A choice that numbers one of the things that are counted: an index or a vertex.
pub struct Label {
    pub count: usize,
    pub place: usize,
    /// The number of the first thing.
    pub first: u64,
}

pub struct Network {
    pub vertex_count: usize,
    /// A tree has none.
    pub edge_count: Option<usize>,
    pub first: u64,
    pub is_simple: bool,
    /// The bounds of each list with an item for every edge. In the first, that is its two vertices.
    pub lists: Vec<Vec<usize>>,
}

/// What becomes of the rest when counted things are dropped.
#[derive(Clone, Copy, PartialEq)]
pub enum Mending {
    /// Labels follow their things, and a dropped vertex merges into a neighbour.
    Merge,
    /// The same, but a dropped vertex takes its edges with it.
    Cut,
    /// Labels stay as they are: they may be no labels at all.
    Nothing,
}

/// Choices in the middle of an edit. Places stay valid until it is finished.
struct Draft {
    choices: Vec<u64>,
    is_dropped: Vec<bool>,
}

impl Draft {
    fn of(choices: &[u64]) -> Draft {
        Draft {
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

impl Outline {
    /// The lists are sorted by their counts.
    pub fn lists_of(&self, count: usize) -> &[List] {
        let start = self.lists.partition_point(|list| list.count < count);
        let end = self.lists.partition_point(|list| list.count <= count);
        &self.lists[start..end]
    }

    /// The ways to mend that differ for this count.
    pub fn mendings(&self, count: usize) -> &'static [Mending] {
        match self
            .networks
            .iter()
            .find(|network| network.vertex_count == count)
        {
            Some(network) if network.edge_count.is_some() => &[Mending::Cut, Mending::Merge],
            None if self.labels.iter().any(|label| label.count == count) => {
                &[Mending::Merge, Mending::Nothing]
            }
            _ => &[Mending::Merge],
        }
    }

    /// The choices without a run of the things that `count` counts.
    pub fn without(
        &self,
        choices: &[u64],
        count: usize,
        run: Range<usize>,
        mending: Mending,
    ) -> Vec<u64> {
        let mut draft = Draft::of(choices);
        self.drop_run(&mut draft, choices, count, run.clone());
        // What each dropped thing is replaced by: at first, the one next to the run.
        let mut heirs = vec![run.start.checked_sub(1).unwrap_or(run.end); run.len()];
        for network in self
            .networks
            .iter()
            .filter(|network| network.vertex_count == count)
        {
            let dropped = network.lost_edges(choices, &run, mending, &mut heirs);
            for edge in (0..dropped.len()).filter(|&edge| dropped[edge]) {
                for bounds in &network.lists {
                    draft.is_dropped[bounds[edge]..bounds[edge + 1]].fill(true);
                }
                if let Some(edge_count) = network.edge_count {
                    self.drop_run(&mut draft, choices, edge_count, edge..edge + 1);
                }
            }
        }
        for label in self
            .labels
            .iter()
            .filter(|label| label.count == count && mending != Mending::Nothing)
        {
            let thing = (choices[label.place] - label.first) as usize;
            let thing = if run.contains(&thing) {
                heirs[thing - run.start]
            } else {
                thing
            };
            let moved = if thing >= run.end {
                thing - run.len()
            } else {
                thing
            };
            draft.choices[label.place] = label.first + moved as u64;
        }
        draft.finish()
    }

    /// The choices with only a window of the things that `count` counts, unless those are vertices.
    pub fn within(&self, choices: &[u64], count: usize, window: Range<usize>) -> Option<Vec<u64>> {
        if (self.networks.iter()).any(|network| network.vertex_count == count) {
            return None;
        }
        let mut draft = Draft::of(choices);
        self.drop_run(&mut draft, choices, count, 0..window.start);
        self.drop_run(
            &mut draft,
            choices,
            count,
            window.end..choices[count] as usize,
        );
        for label in self.labels.iter().filter(|label| label.count == count) {
            let thing = (choices[label.place] - label.first) as usize;
            let moved = thing.clamp(window.start, window.end - 1) - window.start;
            draft.choices[label.place] = label.first + moved as u64;
        }
        Some(draft.finish())
    }

    fn drop_run(&self, draft: &mut Draft, choices: &[u64], count: usize, run: Range<usize>) {
        draft.choices[count] = draft.choices[count].saturating_sub(run.len() as u64);
        for list in self.lists_of(count) {
            let items = list.bounds.len() - 1;
            let length = items.min(run.len().saturating_mul(list.step));
            // Counted from the end, so that the `n - 1` parents line up with their children.
            let after = (choices[count] as usize)
                .saturating_sub(run.end)
                .saturating_mul(list.step);
            let start = (items - length).saturating_sub(after);
            draft.is_dropped[list.bounds[start]..list.bounds[start + length]].fill(true);
        }
    }
}

impl Network {
    /// Marks the edges that go with a run of vertices, and notes where merged vertices went.
    fn lost_edges(
        &self,
        choices: &[u64],
        run: &Range<usize>,
        mending: Mending,
        heirs: &mut [usize],
    ) -> Vec<bool> {
        let ends = |item: &[usize]| {
            [item[0], item[0] + 1].map(|place| (choices[place] - self.first) as usize)
        };
        let edges: Vec<[usize; 2]> = self.lists[0].windows(2).map(ends).collect();
        let is_touched = |edge: &[usize; 2]| edge.iter().any(|vertex| run.contains(vertex));
        if mending == Mending::Cut {
            return edges.iter().map(is_touched).collect();
        }
        let vertices = choices[self.vertex_count] as usize;
        let mut components = Components::new(vertices);
        // By root, the one vertex of each component that stays.
        let mut stayers: Vec<Option<usize>> = (0..vertices)
            .map(|vertex| (!run.contains(&vertex)).then_some(vertex))
            .collect();
        let mut is_lost = vec![false; edges.len()];
        for (&[u, v], is_lost) in edges.iter().zip(&mut is_lost) {
            let (first, second) = (stayers[components.root(u)], stayers[components.root(v)]);
            if first.is_none() || second.is_none() {
                components.join(u, v);
                (stayers[components.root(u)], *is_lost) = (first.or(second), true);
            }
        }
        let stayer = |vertex: usize| stayers[components.root(vertex)];
        for (vertex, heir) in run.clone().zip(heirs) {
            *heir = stayer(vertex).unwrap_or(*heir);
        }
        let mut pairs = HashSet::new();
        for (edge, is_lost) in edges
            .iter()
            .zip(&mut is_lost)
            .filter(|(_, is_lost)| !**is_lost)
        {
            let [u, v] = edge.map(stayer);
            *is_lost = (u == v && is_touched(edge))
                || (self.is_simple && !pairs.insert((u.min(v), u.max(v))) && is_touched(edge));
        }
        is_lost
    }
}
