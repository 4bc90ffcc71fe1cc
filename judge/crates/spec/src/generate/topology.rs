//! Proposes the edges of well-known trees and graphs.

use super::rng::Rng;
use crate::forms::GraphKind;
use crate::graphs::Edge;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topology {
    Random,
    Path,
    Star,
    Caterpillar,
    Binary,
    /// Each vertex hangs off one of the three before it.
    Deep,
}

impl Topology {
    /// Returns a lower vertex. Vertices are numbered from 0, and `child` is at least 1.
    fn parent(self, child: usize, vertices: usize, rng: &mut Rng) -> usize {
        let spine = vertices.div_ceil(2);
        match self {
            Topology::Random => rng.below(child),
            Topology::Star => 0,
            Topology::Caterpillar if child >= spine => child - spine,
            Topology::Path | Topology::Caterpillar => child - 1,
            Topology::Binary => (child - 1) / 2,
            Topology::Deep => child - 1 - rng.below(child.min(3)),
        }
    }

    pub fn parents(self, first: i128, count: usize, rng: &mut Rng) -> Vec<i128> {
        let parent = |child| first + self.parent(child, count + 1, rng) as i128;
        (1..=count).map(parent).collect()
    }

    /// Proposes a tree of this topology, and then further edges, a few of which may need repair.
    pub fn edges(self, kind: GraphKind, vertices: usize, count: usize, rng: &mut Rng) -> Vec<Edge> {
        let has_tree = kind.connected || self != Topology::Random || kind.is_forest();
        let children = (1..vertices).take(if has_tree { count } else { 0 });
        let mut edges: Vec<Edge> = children
            .map(|child| [self.parent(child, vertices, rng) as u32, child as u32])
            .collect();
        let (tree, last) = (edges.len(), vertices.saturating_sub(1) as u32);
        let may_point_back = kind.directed && !kind.acyclic;
        if self == Topology::Path {
            // Short hops keep the graph deep.
            let hops =
                (2..=last).flat_map(|hop| (0..=last - hop).map(move |from| [from, from + hop]));
            let ring = may_point_back.then_some([last, 0]);
            edges.extend(ring.into_iter().chain(hops).take(count - tree));
        } else if kind.no_repeats && count > tree && count as u64 >= u64::from(last).pow(2) / 8 {
            let is_free = |&[u, v]: &Edge| {
                u != v
                    && (may_point_back || u < v)
                    && edges.get((v as usize).wrapping_sub(1)) != Some(&[u, v])
            };
            let pairs = (0..=last).flat_map(|u| (0..=last).map(move |v| [u, v]));
            let mut free: Vec<Edge> = pairs.filter(is_free).collect();
            rng.shuffle(&mut free);
            edges.extend(free.into_iter().take(count - tree));
        }
        while edges.len() < count {
            let [u, v] = [rng.below(vertices) as u32, rng.below(vertices) as u32];
            let is_backward = kind.acyclic && u > v;
            edges.push(if is_backward { [v, u] } else { [u, v] });
        }
        edges
    }
}

/// Relabels the vertices and reorders the edges at random.
pub fn shuffle_graph(edges: &mut [Edge], kind: GraphKind, vertices: usize, rng: &mut Rng) {
    let mut labels: Vec<u32> = (0..vertices.max(1) as u32).collect();
    rng.shuffle(&mut labels);
    rng.shuffle(edges);
    for edge in edges {
        *edge = edge.map(|vertex| labels[vertex as usize]);
        if !kind.directed && rng.one_in(2) {
            edge.reverse();
        }
    }
}
