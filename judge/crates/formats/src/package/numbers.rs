//! Reads the numbers in a package's settings, within bounds that keep later sums safe.

use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result};
use judge_model::units::Time;

use super::printable;

pub const SECONDS: RangeInclusive<f64> = 0.001..=86_400.0;
pub const POINTS: RangeInclusive<f64> = 0.0..=1e15;

pub fn parse(text: &str, bounds: RangeInclusive<f64>) -> Result<f64> {
    let number = text.trim().parse().ok();
    number.filter(|n| bounds.contains(n)).with_context(|| {
        let (text, low, high) = (printable(text.trim()), bounds.start(), bounds.end());
        format!("`{text}` is not valid; write a number from {low} to {high}")
    })
}

pub fn time(seconds: f64) -> Time {
    Time(Duration::from_micros((seconds * 1e6).round() as u64))
}
