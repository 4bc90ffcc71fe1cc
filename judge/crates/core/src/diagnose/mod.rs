//! Further runs that show why a case failed. They come after the timed ones, and change no verdict.

mod growth;
mod which_test;

use judge_model::case::Case;
use rayon::prelude::*;

use crate::events::{Event, Sink};
use crate::grade::{CaseReport, Diagnosis, Grader, Material, ProblemReport};

/// How many of a problem's failures are looked into for an overflow, and how many for more.
const BRIEFLY: usize = 10;
const IN_DEPTH: usize = 2;

/// Looks into the failures that are shown first, and returns the places in the report of those that
/// it explains. `cases` are in the report's order.
pub fn failures(
    grader: &Grader,
    cases: &[Case],
    report: &mut ProblemReport,
    sink: &dyn Sink,
) -> Vec<usize> {
    let (toolbox, session) = (grader.toolbox, grader.toolbox.session);
    let has_description = toolbox.tools.description.is_some();
    let mut suspects = Vec::new();
    for (rank, &index) in report.failures_by_use().iter().take(BRIEFLY).enumerate() {
        let (case, in_depth) = (&report.cases[index], rank < IN_DEPTH && has_description);
        if case.may_hide_overflow() || (in_depth && case.evidence.is_some()) {
            suspects.push((in_depth, index));
        }
    }
    if suspects.is_empty() || session.is_cancelled() {
        return Vec::new();
    }
    sink.send(Event::Busy("looking for the cause", None));
    let look_into = |&(in_depth, index): &(bool, usize)| {
        let material = toolbox.load(cases.get(index)?).ok()?;
        Some((
            index,
            one(grader, &material, &report.cases[index], in_depth),
        ))
    };
    let mut found: Vec<_> = session
        .pool
        .install(|| suspects.par_iter().filter_map(look_into).collect());
    found.retain(|(_, diagnoses)| !diagnoses.is_empty());
    let explained = found.iter().map(|(index, _)| *index).collect();
    for (index, diagnoses) in found {
        report.cases[index].diagnoses = diagnoses;
    }
    explained
}

pub fn one(
    grader: &Grader,
    material: &Material,
    report: &CaseReport,
    in_depth: bool,
) -> Vec<Diagnosis> {
    let mut diagnoses = Vec::new();
    if let Some(spec) = grader
        .toolbox
        .description()
        .ok()
        .flatten()
        .filter(|_| in_depth)
    {
        diagnoses.extend(which_test::find(grader, spec, material, report));
        diagnoses.extend(growth::measure(grader, spec, material, report));
    }
    if report.may_hide_overflow() {
        diagnoses.extend(grader.find_overflow(material, report));
    }
    diagnoses
}
