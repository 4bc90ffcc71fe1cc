//! Times and sizes, and how they are written.

use std::fmt;
use std::time::Duration;

pub const MIB: f64 = 1048576.0;

/// A time limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time(pub Duration);

/// A number of bytes. As on online judges, "MB" means MiB.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Size(pub u64);

impl Time {
    /// The exact value as judge.toml spells it.
    pub fn exact(self) -> String {
        format!("{}s", self.0.as_micros() as f64 / 1e6)
    }
}

impl Size {
    /// The exact value as judge.toml spells it.
    pub fn exact(self) -> String {
        match self.0.trailing_zeros() {
            20.. => format!("{}MiB", self.0 >> 20),
            10.. => format!("{}KiB", self.0 >> 10),
            _ => format!("{}B", self.0),
        }
    }
}

fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals)
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match self.0.as_secs_f64() {
            seconds @ 0.9995.. => format!("{} s", rounded(seconds, 2)),
            seconds => format!("{} ms", rounded(seconds * 1e3, 0)),
        })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (worth, unit) = match self.0.checked_ilog2().unwrap_or(0) {
            30.. => (MIB * 1024.0, "GiB"),
            20.. => (MIB, "MiB"),
            10.. => (1024.0, "KiB"),
            _ => (1.0, "B"),
        };
        f.pad(&format!("{} {unit}", rounded(self.0 as f64 / worth, 1)))
    }
}
