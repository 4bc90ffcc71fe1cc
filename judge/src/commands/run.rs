//! `judge run`.

use anyhow::Result;
use judge_core::suite;
use judge_exec::Cancel;
use judge_model::exit::Exit;

use super::context;
use super::context::CommandContext;
use crate::cli::Run;
use crate::report::Reporter;

pub fn run(arguments: &Run, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_many(&arguments.selection, reporter)?;
    let jobs = arguments.selection.run_flags.jobs();
    let session = context.session(jobs, Cancel::default(), reporter)?;
    let options = context::options(&arguments.selection);
    let reports = suite::run(&session, &context.problems, &options, reporter)?;
    Ok(context::finish(&reports, reporter))
}
