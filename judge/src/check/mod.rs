//! `judge check`: is this file ready to submit?

mod findings;

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;

use crate::build::{Program, Purpose};
use crate::events::{Event, Sink};
use crate::grade::{
    CaseReport, Checked, Failure, Grader, Material, Part, ProblemReport, Session, Standing, Verdict,
};
use crate::paths::show;
use crate::problem::{Problem, Role};
use crate::suite::{self, Options, Planned, schedule};

/// A report, and for a problem that passed, the text that was judged.
pub type Examined = (ProblemReport, Option<Vec<u8>>);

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
            .map(|program| program.original.clone());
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
    report.findings = findings::of_source(grader.toolbox)?;
    // A file that the site would refuse counts as one that does not compile.
    if let Some(refusal) = report
        .findings
        .iter()
        .find(|finding| finding.standing == Standing::Failed)
    {
        return Err(Verdict::CompileError.because(&refusal.message).into());
    }
    let examiner = Examiner {
        grader,
        checked: grader.checked()?,
        unfinished: AtomicUsize::new(0),
    };
    let (toolbox, cases) = (grader.toolbox, planned.cases());
    sink.send(Event::Busy(&report.name, Some(cases.len())));
    let judge = |index: usize| {
        let case = &cases[index];
        let report = suite::judged(case, || {
            let material = toolbox.load(case)?;
            toolbox.validate(&material.input)?;
            examiner.judge(&case.name, show(case.path()), &material)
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
    suite::diagnose(grader, cases, report, sink);
    if report.verdict().passed() {
        let unfinished = examiner.unfinished.load(Ordering::Relaxed);
        report
            .findings
            .extend(findings::of_cases(grader, unfinished));
    }
    Ok(())
}

struct Examiner<'a> {
    grader: &'a Grader<'a>,
    checked: Option<Grader<'a>>,
    /// Inputs on which the checked build broke a limit, and so showed nothing.
    unfinished: AtomicUsize,
}

impl Examiner<'_> {
    /// An input must pass, and must not make the checked build panic.
    fn judge(&self, name: &str, path: String, material: &Material) -> Result<CaseReport> {
        let graded = self.grader.grade(material)?;
        if let (None, Some(checked)) = (&graded.failure, &self.checked) {
            match checked.look_for_panic(material)? {
                Checked::Clean => {}
                Checked::Panicked(graded, _) => {
                    return checked.report(name, path, material, *graded);
                }
                Checked::Unfinished => drop(self.unfinished.fetch_add(1, Ordering::Relaxed)),
            }
        }
        self.grader.report(name, path, material, graded)
    }
}
