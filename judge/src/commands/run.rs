//! `judge run`.

use anyhow::Result;
use engine::exit::Exit;
use engine::suite;
use engine::sys::Cancel;

use super::context::{self, CommandContext};
use crate::cli::Run;
use crate::report::Reporter;

pub fn run(arguments: &Run, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_many(&arguments.selection, reporter)?;
    let session = context.session(
        arguments.selection.judging.jobs(),
        Cancel::default(),
        reporter,
    )?;
    let options = context::options(&arguments.selection);
    let reports = suite::run(&session, &context.problems, &options, reporter)?;
    Ok(context::finish(&reports, reporter))
}
