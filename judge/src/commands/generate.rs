//! `judge generate`.

use std::hash::{BuildHasher, RandomState};

use anyhow::Result;
use judge_core::generate;
use judge_exec::Cancel;
use judge_model::exit::Exit;
use judge_spec::Shape;

use super::context::CommandContext;
use crate::cli::{Generate, InputSize, OverrideFlags};
use crate::report::Reporter;

/// A random seed, small enough for a generator that reads it into an `int`.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000_000
}

pub fn generate(arguments: &Generate, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &OverrideFlags::default(), reporter)?;
    let session = context.session(1, Cancel::default(), reporter)?;
    let (problem, seed) = (context.problem(), arguments.seed.unwrap_or_else(fresh_seed));
    let input = match arguments.size {
        InputSize::Least => generate::extreme(&session, problem, &Shape::smallest())?,
        InputSize::Greatest => generate::extreme(&session, problem, &Shape::largest())?,
        InputSize::Step(size) => generate::random(&session, problem, seed, size)?,
    };
    reporter.data(&input)?;
    Ok(Exit::Passed)
}
