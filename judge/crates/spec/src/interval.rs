//! Ranges of integers, for bounds and for interval arithmetic.

/// Both ends are included. It is empty if `low` is above `high`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    /// Every value that an input may hold: all of `i64` and of `u64`.
    pub const INTEGERS: Interval = Interval::new(i64::MIN as i128, u64::MAX as i128);

    pub const fn new(low: i128, high: i128) -> Interval {
        Interval { low, high }
    }

    pub fn point(value: i128) -> Interval {
        Interval::new(value, value)
    }

    pub fn contains(self, value: i128) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn intersect(self, other: Interval) -> Interval {
        Interval::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Returns the member nearest to `value`, or `low` if there is none.
    pub fn clamp(self, value: i128) -> i128 {
        value.min(self.high).max(self.low)
    }

    /// The greatest absolute value of a member.
    pub fn magnitude(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }
}
