//! `judge new --derive-time-limit`.

use anyhow::{Context, Result, bail};
use judge_core::events::{Event, Sink};
use judge_core::suite;
use judge_exec::Cancel;
use judge_formats::package::Package;
use judge_model::printable;
use judge_model::units::Time;

use super::context::CommandContext;
use crate::report::Reporter;
use crate::scaffold::{NewSettings, Outline};
use crate::workspace::Workspace;
use crate::{cli, scaffold};

/// The time limit under which accepted submissions are measured.
const GENEROUS: Time = Time(std::time::Duration::from_secs(60));

/// Runs the accepted submissions, and sets the limit that the package's format makes of the slowest.
pub fn derive_time_limit(package: &Package, name: &str, reporter: &Reporter) -> Result<()> {
    let workspace = Workspace::open()?;
    let context = CommandContext {
        cache: workspace.cache()?,
        problems: vec![workspace.problem(name)],
        workspace,
    };
    let session = context.session(cli::default_jobs(), Cancel::default(), reporter)?;
    let workspace = &context.workspace;
    let mut slowest = None;
    for submission in package
        .submissions
        .iter()
        .filter(|submission| submission.sets_time_limit)
    {
        let mut problem = workspace.problem(name);
        problem.settings.time_limit = GENEROUS;
        let passed_over = |why: &str| {
            reporter.warn(format!(
                "{} is passed over: {why}",
                printable::line(&submission.name)
            ))
        };
        let [source] = &submission.files[..] else {
            passed_over("it has several files");
            continue;
        };
        if workspace.config.language_of(source).is_none() {
            passed_over("judge.toml names no language for it");
            continue;
        }
        problem.source = source.clone();
        reporter.send(Event::Busy(&submission.name, None));
        let options = suite::Options {
            fail_fast: true,
            ..suite::Options::default()
        };
        let report = suite::run(&session, &[problem], &options, &Silence)?
            .pop()
            .context("interrupted")?;
        match report
            .cases
            .iter()
            .filter_map(|case| Some(case.usage?.cpu))
            .max()
        {
            Some(cpu) if report.failure.is_none() && report.failed_cases().next().is_none() => {
                reporter.note(format!(
                    "  {} takes {}",
                    printable::line(&submission.name),
                    Time(cpu)
                ));
                slowest = slowest.max(Some(cpu));
            }
            _ => passed_over(&format!("it gets {} here", report.verdict().code())),
        }
    }
    let Some(slowest) = slowest else {
        bail!(
            "no accepted submission passes here, so the time limit stays; set one with `judge new {name} --add --time-limit TIME`"
        );
    };
    let timing = package.settings.timing;
    let limit = timing.derive_time_limit(slowest);
    let entry = NewSettings {
        time_limit: Some(limit),
        ..NewSettings::default()
    };
    scaffold::extend(
        name,
        &Outline {
            entry,
            ..Outline::default()
        },
        true,
    )?;
    reporter.success(format!(
        "The time limit is {limit}: {} times the slowest, rounded up to {}.",
        timing.multiplier, timing.resolution
    ));
    Ok(())
}

struct Silence;

impl Sink for Silence {
    fn send(&self, _: Event) {}
}
