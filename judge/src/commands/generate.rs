//! `judge generate`.

use std::hash::{BuildHasher, RandomState};

use anyhow::{Context, Result};
use judge_core::build::Purpose;
use judge_core::grade::Toolbox;
use judge_core::stress::{Origin, Supply};
use judge_exec::Cancel;
use judge_model::exit::Exit;
use judge_model::text::Text;
use judge_spec::Shape;

use super::context::CommandContext;
use crate::cli::{Changes, Generate, InputSize};
use crate::report::Reporter;

/// Small enough for a generator that reads it into an int.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000_000
}

pub fn generate(arguments: &Generate, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &Changes::default(), reporter)?;
    let session = context.session(1, Cancel::default(), reporter)?;
    let toolbox = Toolbox::new(&session, context.problem(), Purpose::Solution);
    let extreme = |shape: Shape| -> Result<Text> {
        Ok(Text::Memory(
            toolbox
                .require_description("--size min or max")?
                .extreme(&shape, 1.0)?
                .text,
        ))
    };
    let input = match arguments.size {
        InputSize::Least => extreme(Shape::smallest())?,
        InputSize::Greatest => extreme(Shape::largest())?,
        InputSize::Step(size) => {
            let origin = Origin {
                seed: arguments.seed.unwrap_or_else(fresh_seed),
                size,
                choices: None,
            };
            let generated = Supply::of(&toolbox, "generate")?.generate(&toolbox, &origin, false)?;
            generated.context("the generator gave no input")?.input
        }
    };
    reporter.product(&input)?;
    Ok(Exit::Passed)
}
