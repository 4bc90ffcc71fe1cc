//! `judge new`.

use anyhow::{Context, Result, ensure};
use judge_core::problem::Role;
use judge_model::exit::Exit;
use judge_model::paths::show;

use super::from_package;
use crate::cli::{New, Starter};
use crate::report::Reporter;
use crate::scaffold;
use crate::scaffold::{Made, NewSettings, Outline};
use crate::workspace::{Overrides, Workspace};

pub fn new(arguments: New, reporter: &Reporter) -> Result<Exit> {
    let tools: Vec<Role> = arguments.tools.iter().filter_map(Starter::role).collect();
    let outline = Outline {
        title: arguments.name.clone().unwrap_or_default(),
        entry: NewSettings {
            time_limit: arguments.rules.time_limit,
            memory_limit: arguments.rules.memory_limit,
            compare: arguments.rules.compare,
            float_tolerance: arguments.rules.float_tolerance,
            ignore_case: arguments.rules.ignore_case,
            protocol: arguments.protocol,
            site: arguments.site.clone(),
            url: arguments.url.clone(),
            input_file: arguments.input_file.clone(),
            output_file: arguments.output_file.clone(),
            interactive: tools.contains(&Role::Interactor),
        },
        tools,
        wants_description: arguments.tools.contains(&Starter::Spec),
        template: arguments.template.clone(),
    };
    if let Some(path) = &arguments.from {
        return from_package::new(path, outline, &arguments, reporter, &|verb, made| {
            announce(verb, made, reporter)
        });
    }
    if arguments.add {
        let workspace = Workspace::open_for(arguments.name.as_slice())?;
        let problem = workspace.select_one(arguments.name.as_deref(), &Overrides::default())?;
        let made = match workspace.names.contains(&problem.name) {
            true => scaffold::extend(&problem.name, &outline, true)?,
            false => scaffold::equip_file(&workspace, &problem, &outline)?,
        };
        announce("Updated", made, reporter);
        return Ok(Exit::Passed);
    }
    arguments
        .name
        .as_ref()
        .context("give the problem's title, or --from PATH")?;
    ensure!(
        !outline.title.trim().is_empty(),
        "the name is empty; give the problem's title"
    );
    let made = scaffold::problem(&outline, None)?;
    let name = made.name.clone();
    announce("Made", made, reporter);
    reporter.note(format!(
        "Next: paste a sample into `judge add {name}`, or use `judge import {name} PATH`."
    ));
    Ok(Exit::Passed)
}

fn announce(verb: &str, made: Made, reporter: &Reporter) {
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
}
