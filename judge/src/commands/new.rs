//! `judge new`.

use anyhow::{Result, ensure};

use crate::cli::New;
use crate::exit::Exit;
use crate::paths::show;
use crate::problem::Role;
use crate::report::Reporter;
use crate::scaffold::{self, NewSettings, Outline};
use crate::workspace::Workspace;

pub fn new(arguments: New, reporter: &Reporter) -> Result<Exit> {
    ensure!(
        !arguments.name.trim().is_empty(),
        "the name is empty; give the problem's title"
    );
    let workspace = Workspace::open()?;
    let outline = Outline {
        entry: NewSettings {
            time_limit: arguments.time_limit,
            memory_limit: arguments.memory_limit,
            compare: arguments.compare,
            site: arguments.site,
            url: arguments.url,
            input_file: arguments.input_file,
            output_file: arguments.output_file,
            interactive: arguments.tools.contains(&Role::Interactor),
        },
        title: arguments.name,
        tools: arguments.tools,
        template: arguments.template,
    };
    let existing = arguments
        .add
        .then(|| workspace.select_one(Some(&outline.title)))
        .transpose()?;
    let made = match &existing {
        Some(problem) => scaffold::extend(&problem.name, &outline, true)?,
        None => scaffold::problem(&outline)?,
    };
    let verb = if existing.is_some() {
        "Updated"
    } else {
        "Made"
    };
    reporter.success(format!("{verb} the problem {}.", made.name));
    for path in &made.files {
        reporter.note(format!("  {}", show(path)));
    }
    for note in made.notes {
        reporter.note(note);
    }
    for warning in made.warnings {
        reporter.warn(warning);
    }
    if existing.is_none() {
        let name = &made.name;
        reporter.note(format!(
            "Next: paste a sample into `judge add {name}`, or use `judge import {name} PATH`."
        ));
    }
    Ok(Exit::Passed)
}
