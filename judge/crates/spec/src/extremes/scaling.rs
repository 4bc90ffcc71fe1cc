//! Reduces the sizes of a shape and nothing else, to measure how a solution's time grows.

use crate::rules::{FieldId, FieldUse, Rules};

pub struct Scaling {
    /// The greatest value that each field may have.
    pub caps: Vec<Option<i128>>,
    /// The largest of the fields that are scaled.
    pub main_size: Option<FieldId>,
}

/// `full` holds the greatest value of each field at full size.
pub fn scale(rules: &Rules, full: &[Option<i128>], scale: f64) -> Scaling {
    let value = |id: usize| full[id].unwrap_or(0);
    // Scaling both the tests and their sizes, or both lists and their items, would make a linear
    // solution look quadratic. So one level is scaled: the one that holds the largest size.
    let level = |id: usize| match rules.fields[id].role {
        FieldUse::Data => None,
        FieldUse::Scalar => Some(0),
        FieldUse::Size { is_nested: true } => Some(1),
        FieldUse::Tests { .. } | FieldUse::Unbounded => Some(2),
        FieldUse::Size { is_nested: false } => Some(3),
    };
    let is_scalable = |id: &usize| {
        let field = &rules.fields[*id];
        level(*id).is_some() && field.digits() == 0 && value(*id) > field.feasible.low.max(1)
    };
    let ids = 0..rules.fields.len();
    let rank = |&id: &usize| (rules.fields[id].is_size(), value(id), level(id));
    let main_size = ids.clone().rev().filter(is_scalable).max_by_key(rank);
    let is_scaled = |id| is_scalable(&id) && main_size.map(level) == Some(level(id));
    let cap = |id: usize| match full[id] {
        _ if scale >= 1.0 || scale.is_nan() => None,
        Some(full) if is_scaled(id) => Some(((full as f64 * scale).round() as i128).max(1)),
        // Without a cap, a size would grow into the room that the others leave in a sum.
        full => full.filter(|_| rules.fields[id].is_size()),
    };
    let caps = ids.map(cap).collect();
    Scaling { caps, main_size }
}
