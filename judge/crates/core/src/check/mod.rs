//! `judge check`: is this file ready to submit?

mod extremes;
mod findings;

use anyhow::Result;
use judge_model::verdict::{Failure, Verdict};

use crate::build::{Program, Purpose};
use crate::events::{Event, Sink};
use crate::grade::{Examiner, Grader, Part, ProblemReport, Session, Standing};
use crate::problem::{Problem, Role};
use crate::suite::{Options, Planned, schedule};
use crate::{diagnose, suite};

/// A report, and for a problem that passed, what was judged.
pub type Examined = (ProblemReport, Option<Submission>);

pub struct Submission {
    /// The source as it was on disk.
    pub original: Vec<u8>,
    pub text: Vec<u8>,
    pub is_bundle: bool,
}

pub fn run(
    session: &Session,
    problems: &[Problem],
    options: &Options,
    sink: &dyn Sink,
) -> Result<Vec<Examined>> {
    let plan = suite::plan(session, problems, options, Purpose::Submission, sink)?;
    let more = [Part::Checked, Part::Tools(Role::Validator)];
    suite::build(
        session,
        plan.iter()
            .flat_map(|planned| planned.parts(&more))
            .collect(),
    );
    let mut examined = Vec::new();
    for planned in &plan {
        let (mut report, grader) = suite::prepare(planned);
        report.command = "check";
        if let Some(grader) = &grader
            && let Err(error) = examine(grader, planned, options, &mut report, sink)
        {
            report.failure = Some(Failure::of(error));
        }
        if session.is_cancelled() {
            break;
        }
        sink.send(Event::Judged(&report));
        let program: Option<&Program> = grader.map(|grader| grader.program);
        let source = program
            .filter(|_| report.verdict().passed())
            .map(|program| Submission {
                original: program.original.clone(),
                text: program.submission().into(),
                is_bundle: program.is_bundle(),
            });
        let ends_run = options.fail_fast && source.is_none();
        examined.push((report, source));
        if ends_run {
            break;
        }
    }
    Ok(examined)
}

fn examine(
    grader: &Grader,
    planned: &Planned,
    options: &Options,
    report: &mut ProblemReport,
    sink: &dyn Sink,
) -> Result<()> {
    grader.toolbox.description()?;
    report.findings = findings::of_source(grader.toolbox)?;
    // A file that the site would refuse counts as one that does not compile.
    if let Some(refusal) = report
        .findings
        .iter()
        .find(|finding| finding.standing == Standing::Failed)
    {
        return Err(Verdict::CompileError.because(&refusal.message).into());
    }
    let examiner = Examiner::new(grader)?;
    let (toolbox, cases) = (grader.toolbox, planned.cases());
    sink.send(Event::Busy(&report.name, Some(cases.len())));
    let judge = |index: usize| {
        let case = &cases[index];
        let report = suite::judged(case, || {
            let material = toolbox.load(case)?;
            toolbox.validate(&material)?;
            grader.report(
                &case.name,
                case.shown(),
                &material,
                examiner.grade(&material)?,
            )
        });
        sink.send(Event::Step(&toolbox.problem.name));
        report
    };
    report.cases = schedule::in_order(
        toolbox.session,
        cases.len(),
        options.fail_fast,
        &judge,
        |all| all.collect(),
    );
    diagnose::failures(grader, cases, report, sink);
    planned.add_score(report);
    if report.verdict().passed() {
        report
            .findings
            .extend(findings::of_cases(grader, report, examiner.unfinished())?);
    }
    if report.verdict().passed() && planned.is_whole {
        extremes::examine(&Examiner::new(grader)?, report, sink)?;
    }
    Ok(())
}
