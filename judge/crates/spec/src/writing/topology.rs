//! Proposes the edges of trees and graphs of well-known forms.

use super::dice::Rng;
use crate::cycles::Edge;
use crate::rules::GraphKind;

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
    /// A lower vertex. They are numbered from 0, and `child` is at least 1.
    fn parent(self, child: usize, vertices: usize, dice: &mut Rng) -> usize {
        let spine = vertices.div_ceil(2);
        match self {
            Topology::Random => dice.below(child),
            Topology::Star => 0,
            Topology::Caterpillar if child >= spine => child - spine,
            Topology::Path | Topology::Caterpillar => child - 1,
            Topology::Binary => (child - 1) / 2,
            Topology::Deep => child - 1 - dice.below(child.min(3)),
        }
    }

    pub fn parents(self, first: i128, count: usize, dice: &mut Rng) -> Vec<i128> {
        (1..=count)
            .map(|child| first + self.parent(child, count + 1, dice) as i128)
            .collect()
    }

    /// A tree of this form, and then further edges. A few of those may still need repair.
    pub fn edges(
        self,
        kind: GraphKind,
        vertices: usize,
        count: usize,
        dice: &mut Rng,
    ) -> Vec<Edge> {
        let has_tree = kind.connected || self != Topology::Random || kind.acyclic && !kind.directed;
        let children = (1..vertices).take(if has_tree { count } else { 0 });
        let mut edges: Vec<Edge> = children
            .map(|child| [self.parent(child, vertices, dice) as u32, child as u32])
            .collect();
        let (tree, last) = (edges.len(), vertices.saturating_sub(1) as u32);
        let may_turn = kind.directed && !kind.acyclic;
        if self == Topology::Path {
            // Short hops keep the graph deep.
            let hops =
                (2..=last).flat_map(|hop| (0..=last - hop).map(move |from| [from, from + hop]));
            let ring = may_turn.then_some([last, 0]);
            edges.extend(ring.into_iter().chain(hops).take(count - tree));
        } else if kind.no_repeats && count > tree && count as u64 >= u64::from(last).pow(2) / 8 {
            let is_free = |&[u, v]: &Edge| {
                u != v
                    && (may_turn || u < v)
                    && edges.get((v as usize).wrapping_sub(1)) != Some(&[u, v])
            };
            let pairs = (0..=last).flat_map(|u| (0..=last).map(move |v| [u, v]));
            let mut free: Vec<Edge> = pairs.filter(is_free).collect();
            dice.shuffle(&mut free);
            edges.extend(free.into_iter().take(count - tree));
        }
        while edges.len() < count {
            let [u, v] = [dice.below(vertices) as u32, dice.below(vertices) as u32];
            edges.push(if kind.acyclic {
                [u.min(v), u.max(v)]
            } else {
                [u, v]
            });
        }
        edges
    }
}

/// The same graph with other labels, and its edges in another order.
pub fn shuffle(edges: &mut [Edge], kind: GraphKind, vertices: usize, dice: &mut Rng) {
    let mut labels: Vec<u32> = (0..vertices.max(1) as u32).collect();
    dice.shuffle(&mut labels);
    dice.shuffle(edges);
    for edge in edges {
        *edge = edge.map(|vertex| labels[vertex as usize]);
        if !kind.directed && dice.one_in(2) {
            edge.reverse();
        }
    }
}
