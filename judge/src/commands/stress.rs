//! `judge stress`.

use std::hash::{BuildHasher, RandomState};
use std::time::Instant;

use anyhow::{Result, bail};

use super::setting::{self, Setting};
use crate::build::Purpose;
use crate::cli::Stress;
use crate::events::{Event, Sink};
use crate::exit::Exit;
use crate::grade::{Failure, Part, ProblemReport, Toolbox};
use crate::problem::Role;
use crate::report::Reporter;
use crate::stress::{self, Outcome, Plan, Tester};
use crate::suite;
use crate::sys::Cancel;
use crate::units::Time;
use crate::words::visible;

pub fn stress(arguments: &Stress, reporter: &Reporter) -> Result<Exit> {
    let setting = Setting::of_one(
        arguments.problem.as_deref(),
        arguments.solution.as_deref(),
        reporter,
    )?;
    let session = setting.session(arguments.judging.jobs(), Cancel::default())?;
    let toolbox = Toolbox::new(&session, setting.problem(), Purpose::Solution);
    for warning in &toolbox.tools.warnings {
        reporter.warn(warning);
    }
    let plan = Plan {
        // Small enough for a generator that reads it into an int.
        seed: arguments
            .seed
            .unwrap_or(RandomState::new().hash_one(0) % 1_000_000_000),
        time: arguments.seconds,
        skipped: arguments.skip,
        attempts: arguments.inputs.unwrap_or(u64::MAX),
    };
    reporter.send(Event::Busy("building", None));
    let parts = Role::ALL
        .map(Part::Tools)
        .into_iter()
        .chain([Part::Solution]);
    suite::build(&session, parts.map(|part| (&toolbox, part)).collect());

    let mut report = ProblemReport::new(setting.problem(), "run");
    let closing = hunt(&toolbox, &plan, &mut report, reporter);
    let closing = match closing {
        Err(_) if session.is_cancelled() => return Ok(Exit::Interrupted),
        closing => closing
            .map_err(|error| report.failure = Some(Failure::of(error)))
            .ok(),
    };
    let passed = report.verdict().passed();
    if !passed {
        reporter.send(Event::Judged(&report));
    }
    let exit = setting::finish(&[report], reporter);
    match closing {
        Some(closing) if passed => reporter.success(closing),
        Some(closing) => reporter.note(closing),
        None => {}
    }
    Ok(exit)
}

/// Adds what it finds to `report`, and returns what to tell the user last.
fn hunt(
    toolbox: &Toolbox,
    plan: &Plan,
    report: &mut ProblemReport,
    reporter: &Reporter,
) -> Result<String> {
    let tester = Tester::new(toolbox)?;
    reporter.send(Event::Busy("hunting", None));
    let started = Instant::now();
    match stress::hunt(&tester, plan, reporter) {
        Outcome::Passed { attempts: 0 } => bail!("no input was tested; give more --seconds"),
        Outcome::Passed { attempts } => {
            let (inputs, time) = (visible::count(attempts, "input"), Time(started.elapsed()));
            Ok(format!(
                "{}: no failure in {inputs} ({time}, seed {}).",
                report.name, plan.seed
            ))
        }
        Outcome::Fault(fault) => Err(stress::blame_tool(*fault, &tester)),
        Outcome::Failed(shrunk) => {
            let (case, closing) = stress::save(*shrunk, plan, &tester, reporter)?;
            report.cases.push(case);
            Ok(closing)
        }
    }
}
