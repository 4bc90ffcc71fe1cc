//! `p[n-1]: parents`: the parent of each vertex after the first, which is less than its child.

use super::{Column, ListProperty};
use crate::interval::Interval;
use crate::rules::Field;
use crate::validate::Rejection;

pub struct Parents {
    /// The number of the first vertex.
    pub root: i128,
}

impl ListProperty for Parents {
    fn check(&self, field: &Field, column: &Column, _: &[u8]) -> Result<(), Rejection> {
        for (round, &parent) in column.values.iter().enumerate() {
            let child = self.root + 1 + round as i128;
            if parent >= child {
                let reason = format!("not less than its child, {child}");
                return Err(column.reject(field, round, reason));
            }
        }
        Ok(())
    }

    fn repair(&self, _: &Field, values: &mut [i128], _: Interval) -> Option<()> {
        for (parent, greatest) in values.iter_mut().zip(self.root..) {
            *parent = (*parent).clamp(self.root, greatest);
        }
        Some(())
    }
}
