//! `judge init` and `judge new`.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::New;
use crate::report::{Event, Reporter};
use crate::scaffold::{self, Draft, Entry};
use crate::words::visible;
use crate::workspace::{Role, Workspace};

pub fn init(folder: &Path, reporter: &mut Reporter) -> Result<u8> {
    let kept = scaffold::workspace(folder)?;
    let shown = visible::shell_word(&folder.to_string_lossy());
    let (place, go) = match folder == Path::new(".") {
        true => ("this folder".into(), String::new()),
        false => (shown.clone(), format!("`cd {shown}`, then ")),
    };
    reporter.send(Event::Success(
        match kept.contains(&crate::config::FILE_NAME) {
            true => format!("There is a workspace in {place} already."),
            false => format!("Made a workspace in {place}."),
        },
    ));
    if !kept.is_empty() {
        reporter.send(Event::Note(format!(
            "Kept as they were: {}.",
            kept.join(", ")
        )));
    }
    reporter.send(Event::Note(format!(
        "Next: {go}`judge new NAME`, or `judge listen` for problems from the browser."
    )));
    Ok(0)
}

pub fn new(arguments: New, reporter: &mut Reporter) -> Result<u8> {
    ensure!(
        !arguments.name.trim().is_empty(),
        "the name is empty; give the problem's title"
    );
    let workspace = Workspace::open()?;
    let draft = Draft {
        entry: Entry {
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
        .then(|| workspace.select_one(Some(&draft.title)))
        .transpose()?;
    let made = match &existing {
        Some(problem) => scaffold::extend(&problem.name, &draft, true)?,
        None => scaffold::problem(&draft)?,
    };
    let verb = if existing.is_some() {
        "Updated"
    } else {
        "Made"
    };
    reporter.send(Event::Success(format!("{verb} the problem {}.", made.name)));
    for path in &made.files {
        reporter.send(Event::Note(format!("  {}", workspace.show(path))));
    }
    for note in made.notes {
        reporter.send(Event::Note(note));
    }
    if existing.is_none() {
        let name = &made.name;
        reporter.send(Event::Note(format!(
            "Next: paste a sample into `judge add {name}`, or use `judge import {name} PATH`."
        )));
    }
    Ok(0)
}
