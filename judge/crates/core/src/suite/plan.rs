//! Which cases run, and in what order.

use std::collections::HashSet;

use anyhow::{Result, bail};
use judge_model::case::Case;
use judge_model::paths::show;
use judge_model::verdict::{Failure, Verdict};
use judge_model::{printable, words};

use crate::build::Purpose;
use crate::events::{Event, Sink};
use crate::grade::{Part, ProblemReport, Score, Session, Toolbox};
use crate::problem::{Filter, Problem, Role};

#[derive(Default)]
pub struct Options {
    pub filter: Filter,
    pub fail_fast: bool,
    /// Problems and cases that go first.
    pub suspects: HashSet<(String, String)>,
}

impl Options {
    pub(super) fn is_suspect(&self, problem: &str, case: &str) -> bool {
        !self.suspects.is_empty() && self.suspects.contains(&(problem.into(), case.into()))
    }
}

/// A problem with the cases to run, or why it has none.
pub struct Planned<'a> {
    pub toolbox: Toolbox<'a>,
    cases: Result<Vec<Case>, Failure>,
    /// No case was left out.
    pub is_whole: bool,
}

pub fn plan<'a>(
    session: &'a Session,
    problems: &'a [Problem],
    options: &Options,
    purpose: Purpose,
    sink: &dyn Sink,
) -> Result<Vec<Planned<'a>>> {
    let (mut plan, mut known_names) = (Vec::new(), Vec::new());
    for problem in problems {
        let toolbox = Toolbox::new(session, problem, purpose);
        let found = problem.cases().map_err(Failure::of);
        let case_warnings = found.iter().flat_map(|found| found.warnings(problem));
        for warning in toolbox.warnings().into_iter().chain(case_warnings) {
            sink.send(Event::Warning(warning));
        }
        let mut cases = found.map(|found| found.cases);
        if let Ok(cases) = &mut cases {
            known_names.extend(cases.iter().take(1000).map(|case| case.name.clone()));
            if let Some(found) = problem
                .delivered
                .as_ref()
                .filter(|found| found.is_discovered && !cases.is_empty())
            {
                sink.send(Event::Note(format!(
                    "{}: {} from {}",
                    problem.name,
                    words::count(cases.len(), "case"),
                    found.origin
                )));
            }
            options.filter.apply(cases);
            cases.sort_by_key(|case| !options.is_suspect(&problem.name, &case.name));
            if cases.is_empty() && !options.filter.texts.is_empty() {
                continue;
            }
        }
        plan.push(Planned {
            toolbox,
            cases,
            is_whole: options.filter.texts.is_empty(),
        });
    }
    ensure_filter_matches(&options.filter, &plan, &known_names)?;
    let has_suspect = |name: &str| options.suspects.iter().any(|suspect| suspect.0 == name);
    plan.sort_by_key(|planned| !has_suspect(&planned.toolbox.problem.name));
    sink.send(Event::Started {
        problems: plan
            .iter()
            .map(|planned| planned.toolbox.problem.name.clone())
            .collect(),
        cases: plan.iter().map(|planned| planned.cases().len()).sum(),
    });
    Ok(plan)
}

fn ensure_filter_matches(filter: &Filter, plan: &[Planned], known_names: &[String]) -> Result<()> {
    for text in &filter.texts {
        let alone = Filter {
            texts: vec![text.clone()],
        };
        let selects = |planned: &Planned| {
            let mut cases = planned.cases().to_vec();
            alone.apply(&mut cases);
            planned.cases.is_err() || !cases.is_empty()
        };
        if !plan.iter().any(selects) {
            let help = match known_names.is_empty() {
                true => "there are no cases yet".into(),
                false => words::suggestion(text, known_names),
            };
            bail!("--case {} matches no case; {help}", printable::line(text));
        }
    }
    Ok(())
}

impl<'a> Planned<'a> {
    pub fn cases(&self) -> &[Case] {
        self.cases.as_deref().unwrap_or_default()
    }

    pub(super) fn ensure_cases(&self) -> Result<(), Failure> {
        let problem = self.toolbox.problem;
        match &self.cases {
            Ok(cases) if cases.is_empty() => {
                let add = problem.command("add", "");
                Err(Verdict::JudgeError.because(match &problem.delivered {
                    Some(found) if found.is_discovered => {
                        format!("no cases beside it; add one with `{add}`, or give --cases PATH")
                    }
                    Some(found) => format!("no cases in {}; add one with `{add}`", found.origin),
                    None => format!(
                        "no cases in {}; add one with `{add}`",
                        show(&problem.case_folder)
                    ),
                }))
            }
            Ok(_) => Ok(()),
            Err(failure) => Err(failure.clone()),
        }
    }

    /// Once every case has its report.
    pub fn add_score(&self, report: &mut ProblemReport) {
        if self.is_whole && report.failure.is_none() && report.cases.len() == self.cases().len() {
            report.score = Score::of(&self.toolbox.problem.settings, self.cases(), &report.cases);
        }
    }

    /// The programs that the cases may need, and `more`.
    pub fn parts(&self, more: &[Part]) -> Vec<(&Toolbox<'a>, Part)> {
        let mut parts = vec![
            Part::Solution,
            Part::Tools(Role::Checker),
            Part::Tools(Role::Interactor),
        ];
        if self.cases().iter().any(|case| case.is_generated) {
            parts.push(Part::Tools(Role::Generator));
        }
        if self.cases().iter().any(|case| case.answers.is_empty()) {
            parts.push(Part::Tools(Role::Brute));
        }
        parts
            .iter()
            .chain(more)
            .map(|&part| (&self.toolbox, part))
            .collect()
    }
}
