//! `judge init`.

use std::path::Path;

use anyhow::Result;
use judge_formats::layouts;
use judge_model::config::Config;
use judge_model::exit::Exit;
use judge_model::{config, printable, shell, words};

use crate::report::Reporter;
use crate::scaffold;
use crate::workspace::layout;

pub fn init(folder: &Path, reporter: &Reporter) -> Result<Exit> {
    let made = scaffold::workspace(folder)?;
    let shown = shell::quote(&folder.to_string_lossy());
    let argument = shell::folder_argument(&printable::line(&*folder.to_string_lossy()));
    let (place, go) = match folder == Path::new(".") {
        true => ("this folder".into(), String::new()),
        false => (shown.clone(), format!("`cd {argument}`, then ")),
    };
    reporter.success(match made.kept.contains(&config::FILE_NAME) {
        true => format!("There is a workspace in {place} already."),
        false => format!("Made a workspace in {place}."),
    });
    if !made.kept.is_empty() {
        reporter.note(format!("Kept as they were: {}.", made.kept.join(", ")));
    }
    for note in made.notes.into_iter().chain(describe_solutions(folder)) {
        reporter.note(note);
    }
    reporter.note(format!(
        "Next: {go}`judge new NAME`, or `judge listen` for problems from the browser."
    ));
    Ok(Exit::Passed)
}

/// What was there before, and how to judge it.
fn describe_solutions(folder: &Path) -> Option<String> {
    let config = Config::load(folder).ok()?;
    let extensions: Vec<String> = config
        .languages
        .into_iter()
        .flat_map(|language| language.extensions)
        .collect();
    let mut survey = layouts::survey(folder, &extensions).ok()?;
    survey
        .solutions
        .retain(|path| !path.starts_with(layout::PROBLEMS));
    let example = survey.with_cases.first().or(survey.solutions.first())?;
    let example = shell::quote(&judge_model::paths::with_slashes(example).to_string_lossy());
    Some(format!(
        "Found {}{}, {} of them with cases. `judge {example}` judges one where it lies;\n\
         `source` and `cases` under [problems.NAME] in judge.toml give it a name and settings.",
        if survey.is_partial { "at least " } else { "" },
        words::count(survey.solutions.len(), "solution"),
        survey.with_cases.len()
    ))
}
