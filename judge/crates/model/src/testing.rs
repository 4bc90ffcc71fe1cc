//! Shared by the unit tests.

use proptest::test_runner::{Config, RngSeed};

/// A configuration that tries the same cases on every run.
pub fn seeded() -> Config {
    Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    }
}
