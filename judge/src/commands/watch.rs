//! `judge run --watch`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use anyhow::{Context, Result};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::run;
use crate::cli::Run;
use crate::config;
use crate::grade::{Session, suite};
use crate::report::{Event, Reporter};
use crate::run::Cancel;
use crate::sys;
use crate::workspace::{Workspace, files};

/// Editors save in several steps; this much quiet means that they are done.
const SETTLE: Duration = Duration::from_millis(60);

type Suspects = HashSet<(String, String)>;

pub fn watch(arguments: &Run, reporter: &mut Reporter) -> Result<u8> {
    let root = Workspace::find_root()?;
    // A wrong call cannot be mended by saving a file, as a wrong judge.toml can.
    if let Ok(workspace) = Workspace::open()
        && !workspace.names.is_empty()
    {
        run::select(&workspace, &arguments.selection, reporter)?;
    }
    let (sender, saves) = mpsc::channel();
    let mut suspects = Suspects::new();
    while !sys::interrupted() {
        let cancel = Cancel::default();
        // Made anew each round, as folders come and go, and before the round reads any file.
        let _watcher = Scope::new(&root, arguments).watch(sender.clone(), cancel.clone())?;
        reporter.send(Event::NewScreen);
        let outcome = round(arguments, &cancel, &mut suspects, reporter);
        if cancel.is_set() {
            reporter.abandon();
        } else {
            if let Err(error) = outcome {
                reporter.send(Event::Error(format!("{error:#}")));
            }
            reporter.send(Event::Note("Watching for changes; Ctrl-C stops.".into()));
        }
        wait_for_save(&saves);
    }
    Ok(crate::INTERRUPTED)
}

fn round(
    arguments: &Run,
    cancel: &Cancel,
    suspects: &mut Suspects,
    reporter: &mut Reporter,
) -> Result<()> {
    let workspace = super::open_workspace(reporter)?;
    let (problems, mut options) = run::select(&workspace, &arguments.selection, reporter)?;
    options.suspects = suspects.clone();
    let session = Session::new(&workspace, arguments.judging.jobs(), cancel.clone())?;
    let reports = suite::run(&session, &problems, &options, reporter)?;
    // A case that did not run, as after a compile error, stays a suspect.
    for report in &reports {
        for case in &report.cases {
            let key = (report.name.clone(), case.name.clone());
            match case.verdict.passed() {
                true => suspects.remove(&key),
                false => suspects.insert(key),
            };
        }
    }
    if !cancel.is_set() {
        run::finish(&reports, reporter);
    }
    Ok(())
}

fn wait_for_save(saves: &Receiver<()>) {
    while !sys::interrupted() && saves.recv_timeout(SETTLE).is_err() {}
    while !sys::interrupted() && saves.recv_timeout(SETTLE).is_ok() {}
}

/// The files whose change can change a verdict.
struct Scope {
    root: PathBuf,
    /// Empty for all problems.
    names: Vec<String>,
    solution: Option<PathBuf>,
    source_extensions: Vec<String>,
}

impl Scope {
    fn new(root: &Path, arguments: &Run) -> Scope {
        let solution = arguments.selection.solution.as_ref();
        let mut scope = Scope {
            root: root.into(),
            names: Vec::new(),
            solution: solution.and_then(|path| {
                path.canonicalize()
                    .or_else(|_| std::path::absolute(path))
                    .ok()
            }),
            source_extensions: Vec::new(),
        };
        if let Ok(workspace) = Workspace::open() {
            let selected = workspace
                .select(&arguments.selection.problems)
                .unwrap_or_default();
            if !arguments.selection.problems.is_empty() || selected.len() < workspace.names.len() {
                scope.names = selected.into_iter().map(|problem| problem.name).collect();
            }
            for language in workspace.config.languages {
                scope
                    .source_extensions
                    .extend(language.extensions.into_iter().chain(language.includes));
            }
        }
        scope
    }

    fn watch(self, saves: Sender<()>, cancel: Cancel) -> Result<RecommendedWatcher> {
        // Folders, never files: saving by renaming replaces the file.
        let mut folders = vec![
            (self.root.clone(), RecursiveMode::NonRecursive),
            (self.root.join("problems"), RecursiveMode::Recursive),
            (self.root.join("testdata"), RecursiveMode::Recursive),
        ];
        let beside = self.solution.as_deref().and_then(Path::parent);
        folders.splice(
            0..0,
            beside.map(|folder| (folder.into(), RecursiveMode::NonRecursive)),
        );
        const REMEDY: &str =
            "cannot watch the workspace; raise fs.inotify.max_user_watches and max_user_instances";
        let mut watcher =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                let Ok(event) = event else { return };
                let is_change = !matches!(event.kind, EventKind::Access(_));
                if event.need_rescan()
                    || (is_change && event.paths.iter().any(|path| self.matters(path)))
                {
                    cancel.set();
                    let _ = saves.send(());
                }
            })
            .context(REMEDY)?;
        for (folder, mode) in folders.iter().filter(|(folder, _)| folder.is_dir()) {
            match watcher.watch(folder, *mode) {
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    Err(error).context(REMEDY)?
                }
                // A folder that went away meanwhile sends its own event.
                _ => {}
            }
        }
        Ok(watcher)
    }

    fn matters(&self, path: &Path) -> bool {
        let extension = files::extension(path);
        let is_source = self.source_extensions.contains(&extension)
            && !path.file_name().is_some_and(files::is_hidden);
        if let Some(solution) = &self.solution
            && (path == solution || (is_source && path.parent() == solution.parent()))
        {
            return true;
        }
        let parts: Vec<_> = path
            .strip_prefix(&self.root)
            .into_iter()
            .flatten()
            .collect();
        let is_selected =
            |name| self.names.is_empty() || self.names.iter().any(|own| own.as_str() == name);
        match parts[..] {
            _ if parts.iter().any(|part| files::is_hidden(part)) => false,
            [top] => top == config::FILE_NAME || top == "problems" || top == "testdata",
            [_, name] => is_selected(name) && !path.is_file(),
            [half, name, ..] if half == "problems" && is_selected(name) => {
                parts[2] != "target" && (is_source || path.ends_with("Cargo.toml") || path.is_dir())
            }
            [half, name, ..] if half == "testdata" && is_selected(name) => {
                ["in", "gen", "out", "ans"].contains(&extension.as_str())
                    || (extension.is_empty() && !path.is_file())
            }
            _ => false,
        }
    }
}
