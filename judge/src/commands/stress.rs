//! `judge stress` and `judge shrink`.

use anyhow::Result;
use judge_core::build::Purpose;
use judge_core::events::{Event, Sink};
use judge_core::grade::{Part, ProblemReport, Toolbox};
use judge_core::problem::Role;
use judge_core::stress::{Outcome, Plan};
use judge_core::{stress, suite};
use judge_exec::Cancel;
use judge_model::exit::Exit;
use judge_model::verdict::Failure;

use super::context;
use super::context::CommandContext;
use super::generate::fresh_seed;
use crate::cli::{Judging, Shrink, Stress};
use crate::report::Reporter;

pub fn stress(arguments: &Stress, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &arguments.changes, reporter)?;
    let plan = Plan {
        seed: arguments.seed.unwrap_or_else(fresh_seed),
        time: arguments.seconds,
        skipped: arguments.skip,
        attempts: arguments.inputs.unwrap_or(u64::MAX),
    };
    search(&context, &arguments.judging, reporter, &|toolbox| {
        stress::hunt(toolbox, &plan, reporter)
    })
}

pub fn shrink(arguments: &Shrink, reporter: &Reporter) -> Result<Exit> {
    // Inside a problem's folder, the one word is the case.
    let (problem, case) = match &arguments.case {
        Some(case) => (Some(arguments.problem.clone()), case),
        None => (None, &arguments.problem),
    };
    let context = CommandContext::of_one(&problem, &arguments.changes, reporter)?;
    let case = context.case(case)?;
    search(&context, &arguments.judging, reporter, &|toolbox| {
        stress::shrink_case(toolbox, &case, arguments.seconds, reporter)
    })
}

fn search(
    context: &CommandContext,
    judging: &Judging,
    reporter: &Reporter,
    work: &dyn Fn(&Toolbox) -> Result<Outcome>,
) -> Result<Exit> {
    let session = context.session(judging.jobs(), Cancel::default(), reporter)?;
    let toolbox = Toolbox::new(&session, context.problem(), Purpose::Solution);
    for warning in toolbox.warnings() {
        reporter.warn(warning);
    }
    reporter.send(Event::Busy("building", None));
    let mut parts = vec![Part::Solution];
    parts.extend(Role::ALL.map(Part::Tools));
    parts.extend(
        (!toolbox.tools.has(Role::Brute) && toolbox.tools.description.is_some())
            .then_some(Part::Checked),
    );
    suite::build(
        &session,
        parts.into_iter().map(|part| (&toolbox, part)).collect(),
    );

    let mut report = ProblemReport::new(context.problem(), "run");
    let mut closing = None;
    match work(&toolbox) {
        Ok(outcome) => {
            report.cases.extend(outcome.failure);
            closing = Some(outcome.closing);
        }
        Err(_) if session.is_cancelled() => return Ok(Exit::Interrupted),
        Err(error) => report.failure = Some(Failure::of(error)),
    }
    let passed = report.verdict().passed();
    if !passed {
        reporter.send(Event::Judged(&report));
    }
    let exit = context::finish(&[report], reporter);
    match closing {
        Some(closing) if passed => reporter.success(closing),
        Some(closing) => reporter.note(closing),
        None => {}
    }
    Ok(exit)
}
