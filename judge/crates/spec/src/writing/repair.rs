//! Makes proposed collections legal. Each repair leaves a legal one as it is.

use std::collections::HashSet;

use crate::cycles;
use crate::cycles::Edge;
use crate::formula::Span;
use crate::rules::{GraphKind, Order};
use crate::shrink::Components;

/// Distinct values keep their ranks, so that a permutation that loses items keeps its pattern.
pub fn column(values: &mut [i128], order: Order, span: Span) -> Option<()> {
    let needed = if order.distinct {
        values.len()
    } else {
        values.len().min(1)
    };
    if needed > 0 && span.high - span.low + 1 < needed as i128 {
        return None;
    }
    let mut ranked: Vec<(i128, usize)> = values.iter().copied().zip(0..).collect();
    ranked.sort_unstable();
    let (mut free, last) = (span.low, values.len().saturating_sub(1));
    for (rank, (value, index)) in ranked.into_iter().enumerate() {
        let later = if order.distinct { last - rank } else { 0 };
        let value = Span::new(free, span.high - later as i128).nearest(value);
        free = value + i128::from(order.distinct);
        let index = match (order.rising, order.falling) {
            (true, _) => rank,
            (_, true) => last - rank,
            _ => index,
        };
        values[index] = value;
    }
    Some(())
}

/// Fails where no graph of this kind has so many vertices and edges.
pub fn graph(edges: &mut [Edge], kind: GraphKind, vertices: usize) -> Option<()> {
    let is_forest = kind.acyclic && !kind.directed;
    let is_one_way = !kind.directed || kind.acyclic || kind.ascending;
    let key = |[u, v]: Edge| {
        if is_one_way {
            [u.min(v), u.max(v)]
        } else {
            [u, v]
        }
    };
    let tracks_components = kind.connected || is_forest;
    let mut components = Components::new(if tracks_components { vertices } else { 0 });
    let (mut parts, mut stranger, size) = (vertices, 0, vertices as u32);
    let mut taken = HashSet::with_capacity(if kind.no_repeats { edges.len() } else { 0 });
    // Taken pairs stay taken, so one pass over all pairs serves every repair.
    let mut pairs =
        (0..size).flat_map(|u| (if is_one_way { u + 1 } else { 0 }..size).map(move |v| [u, v]));
    for (edges_left, edge) in (1..=edges.len()).rev().zip(edges.iter_mut()) {
        let [u, v] = edge.map(|vertex| vertex as usize);
        if u.max(v) >= vertices || kind.no_loops && vertices == 1 {
            return None;
        }
        let must_join = is_forest || kind.connected && edges_left < parts;
        if must_join && components.are_joined(u, v) {
            stranger = (stranger..vertices).find(|&other| !components.are_joined(0, other))?;
            edge[1] = if components.are_joined(0, u) {
                stranger as u32
            } else {
                0
            };
        } else if kind.no_loops && u == v {
            edge[1] = (edge[0] + 1) % size;
        }
        if kind.no_repeats && !taken.insert(key(*edge)) {
            *edge = pairs.find(|&[u, v]| u != v && taken.insert([u, v]))?;
        }
        if tracks_components && components.join(edge[0] as usize, edge[1] as usize) {
            parts -= 1;
        }
    }
    let has_cycle =
        kind.acyclic && kind.directed && cycles::edge_on_cycle(vertices, edges).is_some();
    if kind.ascending || has_cycle {
        edges.iter_mut().for_each(|edge| *edge = key(*edge));
    }
    (!kind.connected || parts <= 1).then_some(())
}

/// Leaves each of `letters` once in the grid. `cell` proposes a place for one that is missing.
pub fn single_letters(
    grid: &mut [u8],
    letters: &[u8],
    filler: u8,
    cell: &mut dyn FnMut(usize, usize) -> usize,
) -> Option<()> {
    let mut is_placed = vec![false; letters.len()];
    for byte in grid.iter_mut() {
        if let Some(index) = letters.iter().position(|letter| letter == byte)
            && std::mem::replace(&mut is_placed[index], true)
        {
            *byte = filler;
        }
    }
    for (index, &letter) in letters
        .iter()
        .enumerate()
        .filter(|&(index, _)| !is_placed[index])
    {
        let wanted = cell(grid.len(), index);
        let is_free = |&at: &usize| grid[at] != b'\n' && !letters.contains(&grid[at]);
        let at = (wanted..grid.len())
            .chain((0..wanted).rev())
            .find(is_free)?;
        grid[at] = letter;
    }
    Some(())
}
