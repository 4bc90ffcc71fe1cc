//! What the commands that judge have in common: a workspace, its cache, and the chosen problems.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::cache::Cache;
use crate::cli::Selection;
use crate::exit::Exit;
use crate::files;
use crate::grade::{ProblemReport, Session};
use crate::problem::{Filter, Problem};
use crate::report::Reporter;
use crate::suite::Options;
use crate::sys::Cancel;
use crate::workspace::Workspace;

pub struct Setting {
    pub workspace: Workspace,
    pub cache: Cache,
    /// At least one.
    pub problems: Vec<Problem>,
}

/// The workspace around the working folder, with its warnings reported.
pub fn open_workspace(reporter: &Reporter) -> Result<Workspace> {
    let workspace = Workspace::open()?;
    for warning in workspace.warnings() {
        reporter.warn(warning);
    }
    Ok(workspace)
}

impl Setting {
    pub fn of_many(selection: &Selection, reporter: &Reporter) -> Result<Setting> {
        let workspace = open_workspace(reporter)?;
        let problems = workspace.select(&selection.problems)?;
        Setting::new(workspace, problems, selection.solution.as_deref())
    }

    pub fn of_one(
        name: Option<&str>,
        solution: Option<&Path>,
        reporter: &Reporter,
    ) -> Result<Setting> {
        let workspace = open_workspace(reporter)?;
        let problem = workspace.select_one(name)?;
        Setting::new(workspace, vec![problem], solution)
    }

    fn new(
        workspace: Workspace,
        mut problems: Vec<Problem>,
        solution: Option<&Path>,
    ) -> Result<Setting> {
        if let Some(solution) = solution {
            ensure!(
                problems.len() == 1,
                "--solution stands for one problem's solution; name that problem"
            );
            substitute(&mut problems[0], solution)?;
        }
        Ok(Setting {
            cache: workspace.cache()?,
            workspace,
            problems,
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.problems[0]
    }

    pub fn session(&self, jobs: usize, cancel: Cancel) -> Result<Session<'_>> {
        Session::new(
            &self.workspace.root,
            &self.workspace.config,
            &self.cache,
            jobs,
            cancel,
        )
    }
}

fn substitute(problem: &mut Problem, solution: &Path) -> Result<()> {
    let shown = solution.to_string_lossy();
    problem.source =
        files::real_path(solution).with_context(|| format!("cannot read --solution {shown}"))?;
    ensure!(
        problem.source.is_file(),
        "--solution {shown} is not a file; name a source file"
    );
    problem.add_flag("--solution", &shown);
    Ok(())
}

pub fn options(selection: &Selection) -> Options {
    Options {
        filter: Filter {
            texts: selection.cases.clone(),
        },
        fail_fast: selection.fail_fast,
        ..Options::default()
    }
}

/// Closes the report.
pub fn finish(reports: &[ProblemReport], reporter: &Reporter) -> Exit {
    reporter.finish(reports);
    reports
        .iter()
        .map(ProblemReport::exit)
        .max()
        .unwrap_or(Exit::Fault)
}
