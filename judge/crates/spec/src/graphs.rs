//! Textbook graph algorithms: cycle detection and disjoint sets.

/// The two vertices of an edge, numbered from 0.
pub type Edge = [u32; 2];

/// Finds an edge that lies on a directed cycle, and returns its index.
pub fn edge_on_cycle(vertices: usize, edges: &[Edge]) -> Option<usize> {
    // The edges of each vertex form a linked list, which saves an allocation per vertex.
    let mut first = vec![None; vertices];
    let next: Vec<Option<u32>> = (edges.iter().zip(0..))
        .map(|(&[from, _], index)| first[from as usize].replace(index))
        .collect();
    let mut is_on_path = vec![false; vertices];
    let mut path = Vec::new();
    for &[start, _] in edges {
        path.push(start as usize);
        while let Some(&vertex) = path.last() {
            is_on_path[vertex] = first[vertex].is_some();
            let Some(index) = first[vertex].map(|index| index as usize) else {
                path.pop();
                continue;
            };
            // No edge is followed twice.
            first[vertex] = next[index];
            let target = edges[index][1] as usize;
            if is_on_path[target] {
                return Some(index);
            }
            path.push(target);
        }
    }
    None
}

/// The connected components of a graph, kept up to date as its edges are added.
pub struct DisjointSets {
    /// A root holds the negated size of its component.
    parents: Vec<i32>,
}

impl DisjointSets {
    pub fn new(vertices: usize) -> DisjointSets {
        DisjointSets {
            parents: vec![-1; vertices],
        }
    }

    /// Returns the vertex that represents this one's component. Union by size keeps paths short.
    pub fn root(&self, mut vertex: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.parents[vertex]) {
            vertex = parent;
        }
        vertex
    }

    pub fn are_joined(&self, first: usize, second: usize) -> bool {
        self.root(first) == self.root(second)
    }

    /// Returns false if the two were already in one component.
    pub fn join(&mut self, first: usize, second: usize) -> bool {
        let (mut large, mut small) = (self.root(first), self.root(second));
        if large == small {
            return false;
        }
        if self.parents[large] > self.parents[small] {
            (large, small) = (small, large);
        }
        self.parents[large] += self.parents[small];
        self.parents[small] = large as i32;
        true
    }
}
