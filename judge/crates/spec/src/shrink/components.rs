//! The connected components of a graph, as its edges come in.

pub struct Components {
    /// For a root, minus the size of its component.
    parents: Vec<i32>,
}

impl Components {
    pub fn new(vertices: usize) -> Components {
        Components {
            parents: vec![-1; vertices],
        }
    }

    /// The vertex that stands for this one's component. Paths are short: small ones join large.
    pub fn root(&self, mut vertex: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.parents[vertex]) {
            vertex = parent;
        }
        vertex
    }

    pub fn are_joined(&self, first: usize, second: usize) -> bool {
        self.root(first) == self.root(second)
    }

    /// False if they were joined before.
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
