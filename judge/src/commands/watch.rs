//! `judge run --watch`.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use judge_core::grade::ProblemReport;
use judge_core::problem::Problem;
use judge_core::suite;
use judge_exec::Cancel;
use judge_model::config::Config;
use judge_model::exit::Exit;
use judge_model::{case, config, errors, interrupt};

use super::context;
use super::context::CommandContext;
use crate::cli::Run;
use crate::report::Reporter;
use crate::watch::Watcher;
use crate::workspace::{Workspace, layout};

/// How far down folders of tools and cases are watched.
const DEPTH: usize = 16;

/// What one round leaves to the next.
#[derive(Default)]
struct Memory {
    /// Problems and cases that failed.
    suspects: HashSet<(String, String)>,
    /// Headers and modules.
    files_read: HashSet<PathBuf>,
}

pub fn watch(arguments: &Run, reporter: &Reporter) -> Result<Exit> {
    // A wrong call cannot be mended by saving a file, as a wrong judge.toml or an empty workspace can.
    let is_unready = Workspace::find_root().is_ok()
        && Workspace::open().map_or(true, |workspace| workspace.names.is_empty());
    let root = match is_unready {
        true => Workspace::find_root()?,
        false => {
            CommandContext::of_many(&arguments.selection, reporter)?
                .workspace
                .root
        }
    };
    let mut memory = Memory::default();
    while !interrupt::was_requested() {
        let cancel = Cancel::default();
        // Made anew each round, as folders come and go, and before the round reads any file.
        let mut watcher = Watcher::new(cancel.clone())?;
        watcher.add_path(&root.join(config::FILE_NAME))?;
        watcher.add_folder(&root.join(layout::PROBLEMS), 1, &[String::new()])?;
        let named = arguments
            .selection
            .problems
            .iter()
            .map(PathBuf::from)
            .filter(|path| path.extension().is_some());
        for file in named.chain(arguments.selection.changes.solution.clone()) {
            watcher.add_path(&std::path::absolute(file)?)?;
        }
        reporter.start_over();
        let outcome = round(arguments, &cancel, &mut watcher, &mut memory, reporter);
        if !cancel.is_set() {
            if let Err(error) = outcome {
                reporter.error(errors::describe(&error));
            }
            reporter.note("Watching for changes; Ctrl-C stops.");
        }
        watcher.wait();
    }
    Ok(Exit::Interrupted)
}

fn round(
    arguments: &Run,
    cancel: &Cancel,
    watcher: &mut Watcher,
    memory: &mut Memory,
    reporter: &Reporter,
) -> Result<()> {
    let context = CommandContext::of_many(&arguments.selection, reporter)?;
    for problem in &context.problems {
        watch_problem(watcher, problem, &context.workspace.config)?;
    }
    memory
        .files_read
        .iter()
        .try_for_each(|file| watcher.add_path(file))?;
    let mut options = context::options(&arguments.selection);
    options.suspects = memory.suspects.clone();
    let session = context.session(arguments.selection.judging.jobs(), cancel.clone(), reporter)?;
    let reports = suite::run(&session, &context.problems, &options, reporter)?;
    memory.note_failures(&reports);
    for file in session.builder.files_read() {
        watcher.add_path(&file)?;
        memory.files_read.insert(file);
    }
    if !cancel.is_set() {
        context::finish(&reports, reporter);
    }
    Ok(())
}

fn watch_problem(watcher: &mut Watcher, problem: &Problem, config: &Config) -> Result<()> {
    watcher.add_path(&problem.source)?;
    problem
        .cargo_toml
        .path
        .iter()
        .try_for_each(|path| watcher.add_path(path))?;
    // A header or a module that is missing so far.
    if let (Some(folder), Some(language)) =
        (problem.source.parent(), config.language_of(&problem.source))
    {
        let mut headers = language.includes.clone();
        headers.retain(|extension| {
            language.abilities.imports_by_name
                || problem.settings.bundle
                || !language.extensions.contains(extension)
        });
        watcher.add_folder(folder, 1, &headers)?;
    }
    let mut sources = vec![String::new(), "spec".into()];
    for language in &config.languages {
        sources.extend(
            language
                .extensions
                .iter()
                .chain(&language.includes)
                .cloned(),
        );
    }
    watcher.add_folder(&problem.tool_folder, DEPTH, &sources)?;
    if let Some(delivered) = &problem.delivered {
        // Hidden, and so passed over below.
        watcher.add_path(&problem.source.with_file_name(".cph"))?;
        delivered
            .files
            .iter()
            .try_for_each(|file| watcher.add_path(file))?;
        let kinds = judge_formats::layouts::case_extensions();
        delivered
            .folders
            .iter()
            .try_for_each(|folder| watcher.add_folder(folder, 1, &kinds))?;
    }
    let halves = case::EXTENSIONS
        .iter()
        .chain(&[""])
        .map(|&extension| extension.into());
    watcher.add_folder(&problem.case_folder, DEPTH, &halves.collect::<Vec<_>>())
}

impl Memory {
    /// A case that did not run, as after a compile error, stays a suspect.
    fn note_failures(&mut self, reports: &[ProblemReport]) {
        for report in reports {
            for case in &report.cases {
                let key = (report.name.clone(), case.name.clone());
                match case.verdict.passed() {
                    true => self.suspects.remove(&key),
                    false => self.suspects.insert(key),
                };
            }
        }
    }
}
