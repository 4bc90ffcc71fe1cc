//! Judges many problems at once: first all builds, then all cases, with reports in a stable order.

mod plan;
pub mod schedule;

use anyhow::Result;
use judge_model::case::Case;
use judge_model::verdict::Failure;
pub use plan::{Options, Planned, plan};
use rayon::prelude::*;

use crate::build::Purpose;
use crate::diagnose;
use crate::events::{Event, Sink};
use crate::grade::{CaseReport, Grader, Part, ProblemReport, Session, Toolbox};
use crate::problem::Problem;

/// A problem whose cases can run, or the report of one whose cases cannot.
type Prepared<'a> = (ProblemReport, Option<Grader<'a>>);

/// Returns the reports that it has sent. They are fewer than the problems after `fail_fast` or a
/// cancellation.
pub fn run(
    session: &Session,
    problems: &[Problem],
    options: &Options,
    sink: &dyn Sink,
) -> Result<Vec<ProblemReport>> {
    let plan = plan(session, problems, options, Purpose::Solution, sink)?;
    build(
        session,
        plan.iter().flat_map(|planned| planned.parts(&[])).collect(),
    );
    let mut prepared: Vec<Prepared> = plan.iter().map(prepare).collect();
    let first_unable = prepared.iter().position(|(_, grader)| grader.is_none());
    if let Some(first) = first_unable.filter(|_| options.fail_fast) {
        prepared.truncate(first + 1);
    }
    let (pending, graders): (Vec<_>, Vec<_>) = prepared.into_iter().unzip();
    let mut reports = run_cases(session, &plan, &graders, pending, options, sink);
    // After all timed runs, since it needs a compiler.
    for ((planned, grader), report) in plan.iter().zip(&graders).zip(&mut reports) {
        let Some(grader) = grader else { continue };
        for index in diagnose::failures(grader, planned.cases(), report, sink) {
            sink.send(Event::Diagnosed(&report.cases[index]));
        }
    }
    Ok(reports)
}

/// Builds in parallel. It comes before any case, so that no compiler competes with a timed run.
pub fn build(session: &Session, parts: Vec<(&Toolbox, Part)>) {
    let build = |(toolbox, part): (&Toolbox, Part)| toolbox.prepare(part);
    session
        .pool
        .install(|| parts.into_iter().par_bridge().for_each(build));
}

pub fn prepare<'a>(planned: &'a Planned<'a>) -> Prepared<'a> {
    let mut report = ProblemReport::new(planned.toolbox.problem, "run");
    let grader = Grader::new(&planned.toolbox).map_err(Failure::of);
    match grader.and_then(|grader| planned.ensure_cases().map(|()| grader)) {
        Ok(grader) => (report, Some(grader)),
        Err(failure) => {
            report.failure = Some(failure);
            (report, None)
        }
    }
}

/// Fills the reports in order, and sends each as soon as it is whole.
fn run_cases(
    session: &Session,
    plan: &[Planned],
    graders: &[Option<Grader>],
    pending: Vec<ProblemReport>,
    options: &Options,
    sink: &dyn Sink,
) -> Vec<ProblemReport> {
    let mut work: Vec<(&Grader, &Case)> = Vec::new();
    let mut counts = Vec::new();
    for (planned, grader) in plan.iter().zip(graders) {
        let before = work.len();
        if let Some(grader) = grader {
            work.extend(planned.cases().iter().map(|case| (grader, case)));
        }
        counts.push(work.len() - before);
    }
    let judge = |index: usize| {
        let (grader, case) = work[index];
        let report = judged(case, || {
            let material = grader.toolbox.load(case)?;
            grader.report(
                &case.name,
                case.shown(),
                &material,
                grader.grade(&material)?,
            )
        });
        sink.send(Event::Step(&grader.toolbox.problem.name));
        report
    };
    schedule::in_order(session, work.len(), options.fail_fast, &judge, |arrivals| {
        let mut reports = Vec::new();
        for ((mut report, count), planned) in pending.into_iter().zip(counts).zip(plan) {
            for case in arrivals.take(count) {
                if options.is_suspect(&report.name, &case.name) {
                    sink.send(Event::Retried(&report.name, &case));
                }
                report.cases.push(case);
            }
            let ends_run = options.fail_fast && !report.verdict().passed();
            if session.is_cancelled() || (report.cases.len() < count && !ends_run) {
                break;
            }
            planned.add_score(&mut report);
            sink.send(Event::Judged(&report));
            reports.push(report);
            if ends_run {
                break;
            }
        }
        reports
    })
}

/// The report that `judge` gives, or that of its error.
pub fn judged(case: &Case, judge: impl FnOnce() -> Result<CaseReport>) -> CaseReport {
    judge()
        .unwrap_or_else(|error| CaseReport::unjudged(&case.name, case.shown(), Failure::of(error)))
}
