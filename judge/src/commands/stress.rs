//! `judge stress` and `judge shrink`.

use anyhow::Result;
use judge_core::stress::{self, Outcome, Plan};
use judge_exec::Cancel;
use judge_model::exit::Exit;

use super::context::{self, CommandContext};
use super::generate::fresh_seed;
use crate::cli::{Shrink, Stress};
use crate::report::Reporter;

pub fn stress(arguments: &Stress, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &arguments.overrides, reporter)?;
    let session = context.session(arguments.run_flags.jobs(), Cancel::default(), reporter)?;
    let plan = Plan {
        seed: arguments.seed.unwrap_or_else(fresh_seed),
        time: arguments.seconds,
        skipped: arguments.skip,
        attempts: arguments.inputs.unwrap_or(u64::MAX),
    };
    let outcome = stress::search(&session, context.problem(), &plan, reporter);
    Ok(finish(outcome, reporter))
}

pub fn shrink(arguments: &Shrink, reporter: &Reporter) -> Result<Exit> {
    // Inside a problem's folder, a single argument names the case.
    let (problem, case) = match &arguments.case {
        Some(case) => (Some(arguments.problem.clone()), case),
        None => (None, &arguments.problem),
    };
    let context = CommandContext::of_one(&problem, &arguments.overrides, reporter)?;
    let (problem, case) = (context.problem(), context.case(case)?);
    let session = context.session(arguments.run_flags.jobs(), Cancel::default(), reporter)?;
    let outcome = stress::shrink_case(&session, problem, &case, arguments.seconds, reporter);
    Ok(finish(outcome, reporter))
}

fn finish(outcome: Option<Outcome>, reporter: &Reporter) -> Exit {
    let Some(Outcome { report, summary }) = outcome else {
        return Exit::Interrupted;
    };
    let exit = context::finish(&[report], reporter);
    match summary {
        Some(summary) if exit == Exit::Passed => reporter.success(summary),
        Some(summary) => reporter.note(summary),
        None => {}
    }
    exit
}
