//! `judge run`.

use anyhow::{Result, ensure};

use crate::cli::{Run, Selection};
use crate::grade::{ProblemReport, Session, suite};
use crate::report::{Event, Reporter};
use crate::run::Cancel;
use crate::workspace::cases::Filter;
use crate::workspace::{Problem, Workspace};

pub fn run(arguments: &Run, reporter: &mut Reporter) -> Result<u8> {
    let workspace = super::open_workspace(reporter)?;
    let (problems, options) = select(&workspace, &arguments.selection, reporter)?;
    let session = Session::new(&workspace, arguments.judging.jobs(), Cancel::default())?;
    let reports = suite::run(&session, &problems, &options, reporter)?;
    Ok(finish(&reports, reporter))
}

pub fn select(
    workspace: &Workspace,
    selection: &Selection,
    reporter: &mut Reporter,
) -> Result<(Vec<Problem>, suite::Options)> {
    let mut problems = workspace.select(&selection.problems)?;
    ensure!(
        selection.solution.is_none() || problems.len() == 1,
        "--solution stands for one problem's solution; name that problem"
    );
    super::substitute(&mut problems[0], selection.solution.as_deref(), reporter)?;
    let options = suite::Options {
        filter: Filter {
            texts: selection.cases.clone(),
        },
        fail_fast: selection.fail_fast,
        ..suite::Options::default()
    };
    Ok((problems, options))
}

/// Closes the report, and returns the exit status.
pub fn finish(reports: &[ProblemReport], reporter: &mut Reporter) -> u8 {
    reporter.send(Event::Finished(reports));
    reports
        .iter()
        .map(ProblemReport::exit_status)
        .max()
        .unwrap_or(crate::FAULT)
}
