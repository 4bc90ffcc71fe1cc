//! Starter tools, and the draft of a description.

use anyhow::{Result, ensure};
use judge_core::problem::{Problem, Role, SPEC_FILE, Tools};
use judge_model::config::Protocol;
use judge_model::paths::show;
use judge_model::words;
use judge_spec::draft;

use super::{Made, Outline, create};
use crate::workspace::Workspace;

/// A draft is made from the smallest cases, and only from so many of up to this size.
const SAMPLES: usize = 12;
const SAMPLE_BYTES: u64 = 1 << 20;

fn starter(role: Role) -> &'static str {
    match role {
        Role::Generator => include_str!("../../templates/generator.rs"),
        Role::Brute => include_str!("../../templates/brute.rs"),
        Role::Validator => include_str!("../../templates/validator.rs"),
        Role::Checker => include_str!("../../templates/checker.rs"),
        Role::Interactor => include_str!("../../templates/interactor.rs"),
    }
}

/// For a source that is no problem of the workspace, and so has no entry for settings.
pub fn equip_file(workspace: &Workspace, problem: &Problem, outline: &Outline) -> Result<Made> {
    ensure!(
        outline.entry.is_empty(),
        "{} has no entry in a judge.toml to keep settings in; give them to each command, or `judge init` and name \
         the file as the `source` of a problem",
        problem.name
    );
    let mut made = Made {
        name: problem.name.clone(),
        ..Made::default()
    };
    write(workspace, problem, outline, &mut made)?;
    Ok(made)
}

pub(super) fn write(
    workspace: &Workspace,
    problem: &Problem,
    outline: &Outline,
    made: &mut Made,
) -> Result<()> {
    let tools = Tools::find(problem, &workspace.config);
    match &tools.description {
        _ if !outline.wants_description => {}
        Some(own) => made.notes.push(format!("Kept {}.", show(own))),
        None => write_draft(workspace, problem, made)?,
    }
    for &role in &outline.tools {
        tools.ensure_sound(role)?;
        let path = problem.tool_folder.join(role.name()).with_extension("rs");
        if let Some(own) = tools.sources.iter().find(|source| source.role == role) {
            made.notes.push(format!("Kept {}.", show(&own.main)));
        } else if create(&path, starter(role))? {
            made.files.push(path);
        }
    }
    let follows_protocol = |role: &Role| !matches!(role, Role::Generator | Role::Brute);
    if problem.settings.protocol == Protocol::Kattis && outline.tools.iter().any(follows_protocol) {
        made.notes.push("The starter tools follow testlib, but judge.toml has protocol = \"kattis\"; change one of the two.".into());
    }
    Ok(())
}

fn write_draft(workspace: &Workspace, problem: &Problem, made: &mut Made) -> Result<()> {
    let cache = workspace.cache()?;
    let mut cases = problem.cases()?.cases;
    cases.retain(|case| !case.is_generated);
    cases.sort_by_cached_key(|case| {
        case.path()
            .and_then(|path| Some(path.metadata().ok()?.len()))
    });
    let inputs = cases
        .iter()
        .take(SAMPLES)
        .filter_map(|case| case.read_input(&cache.temp_dir()).ok());
    let inputs: Vec<Vec<u8>> = inputs
        .filter(|input| input.len() <= SAMPLE_BYTES)
        .flat_map(|input| input.slice(0..SAMPLE_BYTES))
        .collect();
    let samples: Vec<&[u8]> = inputs.iter().map(Vec::as_slice).collect();
    let (path, guess) = (problem.tool_folder.join(SPEC_FILE), draft::guess(&samples));
    made.notes.push(match &guess {
        Some(_) => format!(
            "The description is guessed from {}: fill in the statement's bounds, and remove its `draft` line.",
            words::count(samples.len(), "case")
        ),
        None if samples.is_empty() => "There is no case to guess the format from, so the description is a starter.".into(),
        None => "No format fits the cases, so the description is a starter.".into(),
    });
    create(&path, &guess.unwrap_or_else(|| draft::describe(&[])))?;
    made.files.push(path);
    Ok(())
}
