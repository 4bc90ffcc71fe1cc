//! `judge run --watch`.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::Result;
use judge_core::problem::Problem;
use judge_core::report::ProblemReport;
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

/// What one round passes on to the next.
#[derive(Default)]
struct History {
    /// The cases that failed, by the names of problem and case.
    failures: HashSet<(String, String)>,
    /// The headers and modules that the builds have read.
    files_read: HashSet<PathBuf>,
}

pub fn watch(arguments: &Run, reporter: &Reporter) -> Result<Exit> {
    // Saving a file can fix a wrong judge.toml or an empty workspace, so those are waited out. It
    // cannot fix wrong arguments, so those end the command.
    let selection = &arguments.selection;
    let is_unready = || Workspace::open().map_or(true, |workspace| workspace.names.is_empty());
    let root = match Workspace::find_root() {
        Ok(root) if is_unready() => root,
        _ => CommandContext::of_many(selection, reporter)?.workspace.root,
    };
    let mut history = History::default();
    while !interrupt::was_requested() {
        let cancel = Cancel::default();
        // Each round gets a new watcher, since folders come and go. It starts before the round reads
        // any file, so that no save is missed.
        let mut watcher = Watcher::new(cancel.clone())?;
        watcher.add_path(&root.join(config::FILE_NAME))?;
        watcher.add_folder(&root.join(layout::PROBLEMS), 1, &[String::new()])?;
        let named = selection.problems.iter().map(PathBuf::from);
        let files = named.filter(|path| path.extension().is_some());
        for file in files.chain(selection.overrides.solution.clone()) {
            watcher.add_path(&std::path::absolute(file)?)?;
        }
        reporter.restart();
        let outcome = round(arguments, &cancel, &mut watcher, &mut history, reporter);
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
    history: &mut History,
    reporter: &Reporter,
) -> Result<()> {
    let context = CommandContext::of_many(&arguments.selection, reporter)?;
    for problem in &context.problems {
        watch_problem(watcher, problem, &context.workspace.config)?;
    }
    for file in &history.files_read {
        watcher.add_path(file)?;
    }
    let mut options = context::options(&arguments.selection);
    options.earlier_failures = history.failures.clone();
    let session = context.session(
        arguments.selection.run_flags.jobs(),
        cancel.clone(),
        reporter,
    )?;
    let reports = suite::run(&session, &context.problems, &options, reporter)?;
    history.note_failures(&reports);
    for file in session.files_read() {
        watcher.add_path(&file)?;
        history.files_read.insert(file);
    }
    if !cancel.is_set() {
        context::finish(&reports, reporter);
    }
    Ok(())
}

fn watch_problem(watcher: &mut Watcher, problem: &Problem, config: &Config) -> Result<()> {
    watcher.add_path(&problem.source)?;
    if let Some(manifest) = &problem.cargo_toml.path {
        watcher.add_path(manifest)?;
    }
    // A header or a module that is missing now may appear beside the source. Other solutions there
    // are ignored, unless the source could import them.
    if let Some((folder, language)) =
        (problem.source.parent()).zip(config.language_of(&problem.source))
    {
        let imports_sources = language.modules.are_imported_by_name() || problem.settings.bundle;
        let mut headers = language.includes.clone();
        headers.retain(|extension| imports_sources || !language.extensions.contains(extension));
        watcher.add_folder(folder, 1, &headers)?;
    }
    let mut tools = vec![String::new(), "spec".into()];
    for language in &config.languages {
        tools.extend_from_slice(&language.extensions);
        tools.extend_from_slice(&language.includes);
    }
    watcher.add_folder(&problem.tool_folder, DEPTH, &tools)?;
    if let Some(external_cases) = &problem.external_cases {
        // This folder is hidden, so watching its parent would skip it.
        watcher.add_path(&problem.source.with_file_name(".cph"))?;
        for file in &external_cases.files {
            watcher.add_path(file)?;
        }
        let extensions = judge_formats::case_extensions();
        for folder in &external_cases.folders {
            watcher.add_folder(folder, 1, &extensions)?;
        }
    }
    let mut cases = vec![String::new()];
    cases.extend(case::EXTENSIONS.map(String::from));
    watcher.add_folder(&problem.case_folder, DEPTH, &cases)
}

impl History {
    /// A case that did not run, as after a compile error, is still remembered as failed.
    fn note_failures(&mut self, reports: &[ProblemReport]) {
        for report in reports {
            for case in &report.cases {
                let key = (report.name.clone(), case.name.clone());
                match case.verdict.passed() {
                    true => self.failures.remove(&key),
                    false => self.failures.insert(key),
                };
            }
        }
    }
}
