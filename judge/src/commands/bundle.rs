//! `judge bundle`.

use anyhow::Result;
use judge_exec::Cancel;
use judge_model::exit::Exit;
use judge_model::text::Text;

use super::context::{self, CommandContext};
use crate::cli::{Bundle, OverrideFlags};
use crate::report::Reporter;

pub fn bundle(arguments: &Bundle, reporter: &Reporter) -> Result<Exit> {
    let changes = OverrideFlags {
        site: arguments.site.clone(),
        solution: arguments.solution.clone(),
        ..OverrideFlags::default()
    };
    let context = CommandContext::of_one(&arguments.problem, &changes, reporter)?;
    let session = context.session(1, Cancel::default(), reporter)?;
    match judge_core::check::bundle(&session, context.problem()) {
        Ok(text) => reporter.data(&Text::Memory(text)).map(|()| Exit::Passed),
        Err(error) => Ok(context::fail(error, reporter)),
    }
}
