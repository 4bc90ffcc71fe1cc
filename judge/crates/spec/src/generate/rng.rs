//! Random numbers that are the same on every system. Stored seeds and shapes depend on them.

use crate::interval::Interval;

/// SplitMix64.
pub struct Rng(pub u64);

impl Rng {
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// Draws from `0..count`, or returns 0 if that is empty.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    #[inline]
    pub fn within(&mut self, range: Interval) -> i128 {
        let count = (range.high - range.low + 1).max(1) as u128;
        // From i64's least to u64's greatest there are more than 2^64 values.
        let (bits, extra) = (u128::from(self.bits()), count >> 64);
        range.low + (((bits * u128::from(count as u64)) >> 64) + bits * extra) as i128
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.below(index + 1));
        }
    }
}
