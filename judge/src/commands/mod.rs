//! One thin function for each command. Each returns the exit status.

mod add;
mod check;
mod create;
mod receive;
mod run;
mod stress;
mod watch;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::CommandFactory;

use crate::cli::{Cli, Command};
use crate::report::{Event, Listed, Reporter};
use crate::sys;
use crate::workspace::{Problem, Role, Workspace, cases};

pub fn execute(command: Command, reporter: &mut Reporter) -> Result<u8> {
    // `add` first waits for a paste, where Ctrl-C should simply end it.
    if !matches!(command, Command::Add(_)) {
        sys::catch_interrupts()?;
    }
    match command {
        Command::Run(arguments) if arguments.watch => watch::watch(&arguments, reporter),
        Command::Run(arguments) => run::run(&arguments, reporter),
        Command::Add(arguments) => add::add(&arguments, reporter),
        Command::Stress(arguments) => stress::stress(&arguments, reporter),
        Command::Check(arguments) => check::check(&arguments, reporter),
        Command::Init { dir } => create::init(&dir, reporter),
        Command::New(arguments) => create::new(arguments, reporter),
        Command::Import { problem, path } => receive::import(&problem, &path, reporter),
        Command::Listen { port } => receive::listen(port, reporter),
        Command::List { .. } => list(reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "judge", &mut script);
            reporter.send(Event::Raw(&script));
            Ok(0)
        }
    }
}

/// The workspace around the working folder, with its warnings reported.
fn open_workspace(reporter: &mut Reporter) -> Result<Workspace> {
    let workspace = Workspace::open()?;
    for warning in workspace.warnings() {
        reporter.send(Event::Warning(warning));
    }
    Ok(workspace)
}

/// Applies `--solution`.
fn substitute(
    problem: &mut Problem,
    solution: Option<&Path>,
    reporter: &mut Reporter,
) -> Result<()> {
    if let Some(solution) = solution {
        let found = solution.canonicalize();
        problem.solution =
            found.with_context(|| format!("cannot read --solution {}", solution.display()))?;
        ensure!(
            problem.solution.is_file(),
            "--solution {} is not a file; name a source file",
            solution.display()
        );
        let shown = solution.to_string_lossy();
        reporter.rerun.arguments = match shown.starts_with('-') {
            true => vec![format!("--solution={shown}")],
            false => vec!["--solution".into(), shown.into()],
        };
    }
    Ok(())
}

fn list(reporter: &mut Reporter) -> Result<u8> {
    let workspace = open_workspace(reporter)?;
    let mut listing = Vec::new();
    for name in &workspace.names {
        let problem = Problem::new(&workspace, name);
        let found = cases::find(&workspace, &problem)?;
        for warning in found.warnings(&workspace) {
            reporter.send(Event::Warning(warning));
        }
        let has = |role: &Role| !matches!(problem.tool(&workspace, *role), Ok(None));
        listing.push(Listed {
            cases: found.cases.len(),
            tools: Role::ALL.into_iter().filter(has).collect(),
            problem,
        });
    }
    reporter.send(Event::Listing(&listing));
    Ok(0)
}
