//! `judge run`.

use anyhow::Result;

use super::context::{self, CommandContext};
use crate::cli::Run;
use crate::exit::Exit;
use crate::report::Reporter;
use crate::suite;
use crate::sys::Cancel;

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
