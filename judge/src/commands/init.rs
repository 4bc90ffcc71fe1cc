//! `judge init`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use judge_model::config::Config;
use judge_model::exit::Exit;
use judge_model::{config, paths, printable, shell, words};

use crate::report::Reporter;
use crate::scaffold;
use crate::workspace::layout;

pub fn init(folder: &Path, reporter: &Reporter) -> Result<Exit> {
    let new = scaffold::create_workspace(folder)?;
    let shown = shell::quote(&folder.to_string_lossy());
    let argument = shell::folder_argument(&printable::line(&*folder.to_string_lossy()));
    let (place, go) = match folder == Path::new(".") {
        true => ("this folder".into(), String::new()),
        false => (shown.clone(), format!("`cd {argument}`, then ")),
    };
    reporter.success(match new.kept.contains(&config::FILE_NAME) {
        true => format!("There is a workspace in {place} already."),
        false => format!("Made a workspace in {place}."),
    });
    if !new.kept.is_empty() {
        reporter.note(format!("Kept as they were: {}.", new.kept.join(", ")));
    }
    for note in new.notes.into_iter().chain(describe_solutions(folder)) {
        reporter.note(note);
    }
    reporter.note(format!(
        "Next: {go}`judge new NAME`, or `judge listen` for problems from the browser."
    ));
    Ok(Exit::Passed)
}

/// Says how many solutions the folder holds already, and how to judge one.
fn describe_solutions(folder: &Path) -> Option<String> {
    let languages = Config::load(folder).ok()?.languages.into_iter();
    let extensions = Vec::from_iter(languages.flat_map(|language| language.extensions));
    let mut survey = judge_formats::survey(folder, &extensions).ok()?;
    let is_loose = |path: &PathBuf| !path.starts_with(layout::PROBLEMS);
    survey.solutions.retain(is_loose);
    let example = survey.with_cases.first().or(survey.solutions.first())?;
    let example = shell::quote(&paths::with_slashes(example).to_string_lossy());
    Some(format!(
        "Found {}{}, {} of them with cases. `judge {example}` judges one in place;\n\
         `source` and `cases` under [problems.NAME] in judge.toml give it a name and settings.",
        if survey.is_partial { "at least " } else { "" },
        words::count(survey.solutions.len(), "solution"),
        survey.with_cases.len()
    ))
}
