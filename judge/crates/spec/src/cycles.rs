//! Finds a cycle in a directed graph.

/// Its two vertices, from 0.
pub type Edge = [u32; 2];

/// The index of an edge that lies on a cycle.
pub fn edge_on_cycle(vertices: usize, edges: &[Edge]) -> Option<usize> {
    // Each vertex's edges form a chain, so that there are two allocations in all.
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
