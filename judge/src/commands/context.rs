//! What the commands that judge have in common: a workspace, its cache, and the chosen problems.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::cache::Cache;
use crate::cli::{Changes, Selection};
use crate::config::{Config, Table};
use crate::exit::Exit;
use crate::files;
use crate::grade::{ProblemReport, Session};
use crate::problem::cases::Case;
use crate::problem::{Filter, Problem};
use crate::report::Reporter;
use crate::suite::Options;
use crate::sys::Cancel;
use crate::words::{self, visible};
use crate::workspace::{Overrides, Workspace};

pub struct CommandContext {
    pub workspace: Workspace,
    pub cache: Cache,
    /// At least one.
    pub problems: Vec<Problem>,
}

/// The workspace for these problems or files, with its warnings reported.
pub fn open_workspace(wanted: &[String], reporter: &Reporter) -> Result<Workspace> {
    let workspace = Workspace::open_for(wanted)?;
    for warning in workspace.warnings() {
        reporter.warn(warning);
    }
    Ok(workspace)
}

impl CommandContext {
    pub fn of_many(selection: &Selection, reporter: &Reporter) -> Result<CommandContext> {
        let workspace = open_workspace(&selection.problems, reporter)?;
        let problems = workspace.select(
            &selection.problems,
            &overrides(&selection.changes, &workspace.config)?,
        )?;
        warn_of_other_sources(
            &selection.problems,
            &problems,
            &workspace,
            &selection.changes,
            reporter,
        );
        CommandContext::new(workspace, problems, &selection.changes)
    }

    pub fn of_one(
        name: &Option<String>,
        changes: &Changes,
        reporter: &Reporter,
    ) -> Result<CommandContext> {
        let workspace = open_workspace(name.as_slice(), reporter)?;
        let problem =
            workspace.select_one(name.as_deref(), &overrides(changes, &workspace.config)?)?;
        let problems = vec![problem];
        warn_of_other_sources(name.as_slice(), &problems, &workspace, changes, reporter);
        CommandContext::new(workspace, problems, changes)
    }

    fn new(
        workspace: Workspace,
        mut problems: Vec<Problem>,
        changes: &Changes,
    ) -> Result<CommandContext> {
        ensure!(
            changes.cases.is_none() || problems.len() == 1,
            "--cases gives one problem's cases; name that problem"
        );
        if let Some(solution) = &changes.solution {
            ensure!(
                problems.len() == 1,
                "--solution stands for one problem's solution; name that problem"
            );
            substitute(&mut problems[0], solution)?;
        }
        Ok(CommandContext {
            cache: workspace.cache()?,
            workspace,
            problems,
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.problems[0]
    }

    pub fn session<'a>(
        &'a self,
        jobs: usize,
        cancel: Cancel,
        reporter: &'a Reporter,
    ) -> Result<Session<'a>> {
        let announce = Box::new(|text| reporter.status(text));
        Session::new(
            &self.workspace.root,
            &self.workspace.config,
            &self.cache,
            jobs,
            cancel,
            announce,
        )
    }

    /// The one case of the problem that `text` names, as `--case` would.
    pub fn case(&self, text: &str) -> Result<Case> {
        let mut cases = self.problem().cases()?.cases;
        let names: Vec<String> = cases
            .iter()
            .take(1000)
            .map(|case| case.name.clone())
            .collect();
        Filter {
            texts: vec![text.into()],
        }
        .apply(&mut cases);
        let shown = visible::line(text);
        match cases.len() {
            1 => Ok(cases.remove(0)),
            0 if Path::new(text).is_file() => {
                bail!(
                    "{shown} is no case yet; `{}` makes it one",
                    self.problem().command(
                        "add",
                        &format!(" --input {} --expected FILE", visible::shell_word(text))
                    )
                )
            }
            0 if names.is_empty() => bail!("there is no case `{shown}`, nor any other"),
            0 => bail!(
                "there is no case `{shown}`; {}",
                words::suggestion(text, &names)
            ),
            count => bail!("`{shown}` names {count} cases; name one"),
        }
    }
}

/// Any file in a problem's folder names that problem, even a second solution.
fn warn_of_other_sources(
    words: &[String],
    problems: &[Problem],
    workspace: &Workspace,
    changes: &Changes,
    reporter: &Reporter,
) {
    for path in words
        .iter()
        .map(Path::new)
        .filter(|_| changes.solution.is_none())
    {
        let is_source = path.is_file() && workspace.config.language_of(path).is_some();
        if is_source
            && !problems
                .iter()
                .any(|problem| crate::sys::is_same_file(&problem.source, path))
        {
            let word = visible::shell_word(&path.to_string_lossy());
            reporter.warn(format!(
                "{word} is not judged: it only names its problem, whose own source is; to judge it, give `--solution {word}`"
            ));
        }
    }
}

fn overrides(changes: &Changes, config: &Config) -> Result<Overrides> {
    let mut table =
        Table::comparing(changes.compare, None, None).with_tolerance(changes.float_tolerance);
    (table.time_limit, table.memory_limit) = (changes.time_limit, changes.memory_limit);
    table.bundle = changes.bundle.then_some(true);
    table.ignore_case = changes.ignore_case.then(|| toml::Spanned::new(0..0, true));
    if let Some(site) = &changes.site {
        table.site = Some(toml::Spanned::new(0..0, config.site(site)?.name.clone()));
    }
    if let Some((_, mode)) = table.futile_leeway(&Table::default()) {
        bail!(
            "--compare {} allows no tolerance, and cannot ignore case; use lines or tokens",
            mode.name()
        );
    }
    if let Some(path) = &changes.cases {
        // They name the problem's own cases.
        table.groups = Some(Vec::new());
        path.symlink_metadata()
            .with_context(|| format!("cannot read --cases {}", path.display()))?;
    }
    Ok(Overrides {
        table,
        cases: changes.cases.as_deref().map(crate::paths::normalised),
        arguments: flags_of(changes),
    })
}

/// The words that ask for the same changes again.
fn flags_of(changes: &Changes) -> Vec<String> {
    let mut words = Vec::new();
    let mut add = |flag, value: Option<String>| {
        if let Some(value) = value {
            words.extend(visible::flag(flag, &value));
        }
    };
    add(
        "--cases",
        changes
            .cases
            .as_ref()
            .map(|path| path.to_string_lossy().into()),
    );
    add("--time-limit", changes.time_limit.map(|time| time.exact()));
    add(
        "--memory-limit",
        changes.memory_limit.map(|size| size.exact()),
    );
    add("--site", changes.site.clone());
    add("--compare", changes.compare.map(|mode| mode.name().into()));
    add(
        "--float-tolerance",
        changes.float_tolerance.map(|error| error.to_string()),
    );
    words.extend(changes.ignore_case.then(|| "--ignore-case".into()));
    words.extend(changes.bundle.then(|| "--bundle".into()));
    words
}

fn substitute(problem: &mut Problem, solution: &Path) -> Result<()> {
    let shown = solution.to_string_lossy();
    problem.source =
        files::real_path(solution).with_context(|| format!("cannot read --solution {shown}"))?;
    ensure!(
        problem.source.is_file(),
        "--solution {shown} is not a file; name a source file"
    );
    problem
        .arguments
        .extend(visible::flag("--solution", &shown));
    Ok(())
}

pub fn options(selection: &Selection) -> Options {
    Options {
        filter: Filter {
            texts: selection.case_names.clone(),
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
