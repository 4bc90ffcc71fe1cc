//! Judges many problems at once: first all builds, then all cases, with reports in a stable order.

use std::collections::{BTreeMap, HashSet};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::{
    CaseReport, Check, Failure, Grader, Part, ProblemReport, Session, Status, Subject, Toolbox,
    Verdict, gate,
};
use crate::report::{Event, Reporter};
use crate::words::visible;
use crate::workspace::cases::{self, Case, Filter};
use crate::workspace::{Problem, Role};

#[derive(Default)]
pub struct Options {
    pub filter: Filter,
    pub fail_fast: bool,
    /// Adds what `judge check` asks for.
    pub is_gate: bool,
    /// Problems and cases that go first.
    pub suspects: HashSet<(String, String)>,
}

/// A problem with the cases to run, or why it has none.
struct Planned<'a> {
    toolbox: Toolbox<'a>,
    cases: Result<Vec<Case>, Failure>,
    kept: AtomicU64,
}

/// Returns the reports that it has passed to `reporter`. They are fewer than the problems after
/// `fail_fast` or a cancellation.
pub fn run(
    session: &Session,
    problems: &[Problem],
    options: &Options,
    reporter: &mut Reporter,
) -> Result<Vec<ProblemReport>> {
    let plan = plan(session, problems, options, reporter)?;
    let total = plan
        .iter()
        .flat_map(|planned| &planned.cases)
        .map(Vec::len)
        .sum();
    reporter.send(Event::Started {
        problems: plan
            .iter()
            .map(|planned| planned.toolbox.problem.name.clone())
            .collect(),
        cases: total,
    });
    // No compiler competes with a timed run.
    let prepared: Vec<(ProblemReport, Option<Grader>)> = session.pool.install(|| {
        let parts = plan
            .iter()
            .flat_map(|planned| planned.parts(options).map(move |part| (planned, part)));
        parts
            .par_bridge()
            .for_each(|(planned, part)| drop(planned.toolbox.get(part)));
        plan.par_iter()
            .map(|planned| planned.prepare(options))
            .collect()
    });
    let (mut pending, graders): (Vec<_>, Vec<_>) = prepared.into_iter().unzip();
    if options.fail_fast
        && let Some(first) = graders.iter().position(Option::is_none)
    {
        pending.truncate(first + 1);
    }
    let runnable = || plan.iter().zip(&graders).take(pending.len());
    let counts: Vec<usize> = runnable()
        .map(|(planned, grader)| grader.as_ref().map_or(0, |_| planned.cases().len()))
        .collect();
    let work: Vec<(&Planned, &Grader, &Case)> = (runnable())
        .filter_map(|(planned, grader)| Some((planned, grader.as_ref()?)))
        .flat_map(|(planned, grader)| {
            planned
                .cases()
                .iter()
                .map(move |case| (planned, grader, case))
        })
        .collect();

    let (next, first_failure) = (AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
    let (sender, receiver) = mpsc::channel();
    let (progress, mut reports) = (reporter.progress(), Vec::new());
    session.pool.in_place_scope(|scope| {
        let (work, next, first_failure, progress) = (&work, &next, &first_failure, &progress);
        let collector = std::thread::current();
        scope.spawn_broadcast(move |_, _| {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let is_wanted = !options.fail_fast || index < first_failure.load(Ordering::Relaxed);
                let Some((planned, grader, case)) = work.get(index).filter(|_| is_wanted) else {
                    break;
                };
                let report = planned.judge(grader, case, options);
                if session.is_cancelled() {
                    break;
                }
                if !report.verdict.passed() {
                    first_failure.fetch_min(index, Ordering::Relaxed);
                }
                progress.advance(&planned.toolbox.problem.name);
                let _ = sender.send((index, report));
            }
            collector.unpark();
        });
        let mut arrivals = in_order(receiver);
        for (mut report, count) in pending.into_iter().zip(counts) {
            for case in arrivals.by_ref().take(count) {
                if options
                    .suspects
                    .contains(&(report.name.clone(), case.name.clone()))
                {
                    reporter.send(Event::Retried(&report.name, &case));
                }
                let ends_run = options.fail_fast && !case.verdict.passed();
                report.cases.push(case);
                if ends_run {
                    break;
                }
            }
            let ends_run = options.fail_fast && !report.verdict().passed();
            if session.is_cancelled() || (report.cases.len() < count && !ends_run) {
                break;
            }
            if options.is_gate && report.verdict().passed() {
                report.checks.push(cases_check(&report));
            }
            reporter.send(Event::Problem(&report));
            reports.push(report);
            if ends_run {
                break;
            }
        }
    });
    Ok(reports)
}

/// Yields numbered items by their numbers, whichever arrives first.
fn in_order<T>(receiver: mpsc::Receiver<(usize, T)>) -> impl Iterator<Item = T> {
    let mut early = BTreeMap::new();
    (0..).map_while(move |wanted| {
        while !early.contains_key(&wanted) {
            match receiver.try_recv() {
                Ok(item) => early.extend([item]),
                // Waking for every item would slow a run of tiny cases.
                Err(mpsc::TryRecvError::Empty) => {
                    std::thread::park_timeout(Duration::from_millis(20))
                }
                Err(mpsc::TryRecvError::Disconnected) => return None,
            }
        }
        early.remove(&wanted)
    })
}

fn cases_check(report: &ProblemReport) -> Check {
    let is_validated = report.checks.iter().all(|check| check.name != "validator");
    let valid = if is_validated {
        "every input is valid, and "
    } else {
        ""
    };
    Check {
        name: "cases",
        status: Status::Passed,
        message: format!("{valid}every case passes, with overflow checks too"),
    }
}

fn plan<'a>(
    session: &'a Session,
    problems: &'a [Problem],
    options: &Options,
    reporter: &mut Reporter,
) -> Result<Vec<Planned<'a>>> {
    let workspace = session.workspace;
    let (mut plan, mut passed_over) = (Vec::new(), Vec::new());
    for problem in problems {
        let found = cases::find(workspace, problem).map_err(Failure::of);
        for warning in found.iter().flat_map(|found| found.warnings(workspace)) {
            reporter.send(Event::Warning(warning));
        }
        let mut cases = found.map(|found| found.cases);
        if let Ok(list) = &mut cases {
            passed_over.extend(list.iter().take(1000).map(|case| case.name.clone()));
            options.filter.apply(list)?;
            list.sort_by_key(|case| {
                !options
                    .suspects
                    .contains(&(problem.name.clone(), case.name.clone()))
            });
            if list.is_empty() && !options.filter.texts.is_empty() {
                continue;
            } else if list.is_empty() {
                let (folder, name) = (
                    workspace.show(&problem.testdata),
                    visible::shell_word(&problem.name),
                );
                cases = Err(Verdict::JudgeError.because(format!(
                    "no cases in {folder}; add one with `judge add {name}`"
                )));
            }
        }
        plan.push(Planned {
            toolbox: Toolbox::new(session, problem),
            cases,
            kept: AtomicU64::new(0),
        });
    }
    for text in &options.filter.texts {
        let filter = Filter {
            texts: vec![text.clone()],
        };
        let selects = |planned: &Planned| {
            let mut cases = planned.cases().to_vec();
            planned.cases.is_err() || (filter.apply(&mut cases).is_ok() && !cases.is_empty())
        };
        if !plan.iter().any(selects) {
            let help = match passed_over.is_empty() {
                true => "there are no cases yet".into(),
                false => crate::words::suggestion(text, &passed_over),
            };
            bail!("--case {} matches no case; {help}", visible::line(text));
        }
    }
    let is_suspect = |name: &str| options.suspects.iter().any(|suspect| suspect.0 == name);
    plan.sort_by_key(|planned| !is_suspect(&planned.toolbox.problem.name));
    Ok(plan)
}

impl<'a> Planned<'a> {
    fn cases(&self) -> &[Case] {
        self.cases.as_deref().unwrap_or_default()
    }

    /// The programs that the cases are sure to need.
    fn parts(&self, options: &Options) -> impl Iterator<Item = Part> + Send + use<> {
        let generated = || self.cases().iter().filter(|case| case.is_generated());
        let parts = [
            (Part::Solution, true),
            (Part::Tool(Role::Checker), true),
            (Part::Tool(Role::Interactor), true),
            (Part::Tool(Role::Generator), generated().next().is_some()),
            (
                Part::Tool(Role::Brute),
                generated().any(|case| case.answers.is_empty()),
            ),
            (Part::Tool(Role::Validator), options.is_gate),
            (Part::Checked, options.is_gate),
        ];
        parts
            .into_iter()
            .filter_map(|(part, is_needed)| is_needed.then_some(part))
    }

    /// The report so far, and a grader where the cases can run.
    fn prepare(&'a self, options: &Options) -> (ProblemReport, Option<Grader<'a>>) {
        let mut report = ProblemReport::new(self.toolbox.problem);
        let mut prepare = || -> Result<Grader<'a>> {
            let grader = Grader::new(&self.toolbox)?;
            self.cases.as_ref().map_err(Clone::clone)?;
            if options.is_gate {
                report.checks = gate::inspect(&self.toolbox)?;
                gate::failure(&report.checks).map_or(Ok(()), Err)?;
                grader.checked()?;
            }
            Ok(grader)
        };
        let grader = prepare()
            .map_err(|error| report.failure = Some(Failure::of(error)))
            .ok();
        (report, grader)
    }

    fn judge(&self, grader: &Grader, case: &Case, options: &Options) -> CaseReport {
        let path = self.toolbox.session.workspace.show(case.path());
        let judge = || -> Result<CaseReport> {
            let (input, answer) = self.toolbox.load(case)?;
            let report_of = |grader: &Grader| {
                let subject = Subject {
                    name: &case.name,
                    path: path.clone(),
                    input: &input,
                    answer: answer.as_ref(),
                    kept: &self.kept,
                };
                grader.report(subject, grader.grade(&input, answer.as_ref())?)
            };
            if options.is_gate {
                self.toolbox.validate(&input)?;
            }
            let report = report_of(grader)?;
            if options.is_gate
                && report.verdict.passed()
                && let Some(checked) = grader.checked()?
            {
                let mut checked = report_of(&checked)?;
                if !checked.verdict.passed() {
                    checked.message = checked
                        .message
                        .map(|message| format!("in the checked build: {message}"));
                    return Ok(checked);
                }
            }
            Ok(report)
        };
        judge().unwrap_or_else(|error| {
            CaseReport::unjudged(&case.name, path.clone(), Failure::of(error))
        })
    }
}
