//! A built program.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;

use judge_bundle::Bundle;
use judge_exec::environment::Variables;
use judge_exec::{Job, Limits, Seal, Task, environment};
use judge_model::config::Language;
use judge_model::paths;

use super::Built;
use super::compilation::SNAPSHOT;
use super::placeholders::Placeholders;
use super::unit::Unit;

pub struct Program {
    /// The first word of its command.
    pub executable: PathBuf,
    /// Where the copy of its source is, if it has one.
    pub snapshot_folder: PathBuf,
    /// For the other words of its command.
    placeholders: Placeholders,
    environment: Variables,
    seal: Option<Seal>,
    pub(super) bundle: Option<Arc<Bundle>>,
    /// The crates that it uses.
    pub crates: Vec<String>,
    /// Changes with the sources, the flags and the compiler.
    pub digest: u128,
    pub language: Language,
    /// The source's path, for the user.
    pub shown: String,
    /// The source's path in panic messages.
    pub compiled_name: String,
    /// The text that was compiled.
    pub source: String,
    /// The source as it was on disk.
    pub original: Vec<u8>,
    /// It was built with no other file of the user's in reach.
    pub is_lone: bool,
    /// Why it may need another file all the same.
    pub doubt: Option<String>,
    /// It got its stack when it was built.
    pub has_own_stack: bool,
}

impl Program {
    /// It will run in a folder inside `temp_dir`. `runtime` is its command's program, unless it is its own.
    pub(super) fn new(
        unit: &Unit,
        runtime: Option<PathBuf>,
        built: &Built,
        temp_dir: &Path,
    ) -> Program {
        let source_in = |folder: &Path| folder.join(SNAPSHOT).join(unit.snapshot_name());
        let paths_from = |folder: &Path| {
            unit.placeholders
                .clone()
                .with_paths(&source_in(folder), folder)
        };
        let from_scratch = paths::for_program(&temp_dir.join("scratch"), &built.folder);
        // Rust's `env::args` panics on a first word that is not Unicode.
        let first = if built.folder.to_str().is_some() {
            &built.folder
        } else {
            &from_scratch
        };
        Program {
            executable: runtime
                .unwrap_or_else(|| paths_from(first).fill(&unit.language.run[0]).into()),
            snapshot_folder: first.join(SNAPSHOT),
            placeholders: paths_from(&from_scratch),
            environment: environment::known(|name| {
                environment::is_among(&unit.language.environment, name)
                    || (unit.is_tool && unit.language.abilities.tool_variables.contains(&name))
            }),
            seal: unit
                .is_interpreted()
                .then(|| Seal::of(source_in(&built.folder))),
            bundle: unit.bundle.clone(),
            crates: unit
                .crates
                .iter()
                .map(|used| used.package.clone())
                .collect(),
            digest: built.digest,
            language: unit.language.clone(),
            shown: paths::show(unit.path),
            compiled_name: unit.name.to_string_lossy().into_owned(),
            source: String::from_utf8_lossy(&unit.text).into_owned(),
            original: unit.original.clone(),
            is_lone: unit.is_lone,
            doubt: unit
                .is_lone
                .then(|| unit.doubt(&built.dependencies))
                .flatten(),
            has_own_stack: unit.stack.is_some(),
        }
    }

    pub fn task(&self, limits: Limits) -> Task<'_> {
        // The JVM refuses a larger stack.
        let stack_mib = (limits.stack.unwrap_or(0) >> 20).clamp(1, 1024);
        let placeholders = (self.placeholders.clone())
            .with("memory_mib", (limits.memory >> 20).max(16).to_string())
            .with("stack_mib", stack_mib.to_string());
        let mut command = vec![self.executable.clone().into()];
        command.extend(
            self.language.run[1..]
                .iter()
                .map(|word| placeholders.fill(word)),
        );
        let job = Job {
            command,
            environment: self.environment.clone(),
            folder: None,
            limits,
            prints_crlf: judge_exec::RUNTIMES_PRINT_CRLF
                && self.language.abilities.prints_system_newlines,
        };
        let mut task = Task::new(&self.shown, job);
        task.seal = self.seal.as_ref();
        task
    }

    /// A line of the compiled text, as the user knows it: its number in their file, and its text.
    pub fn line(&self, number: usize) -> Option<(usize, String)> {
        let (number, text) = match self
            .bundle
            .as_ref()
            .and_then(|bundle| bundle.origin(number))
        {
            Some((file, number)) => (number, std::fs::read(file).ok()?),
            None => (number, self.submission().to_vec()),
        };
        Some((
            number,
            String::from_utf8_lossy(&text)
                .lines()
                .nth(number.checked_sub(1)?)?
                .into(),
        ))
    }

    /// `FILE:LINE` for a line of the compiled text.
    pub fn place(&self, line: usize) -> String {
        match self.bundle.as_ref().and_then(|bundle| bundle.origin(line)) {
            Some((file, line)) => format!("{}:{line}", paths::show(file)),
            None => format!("{}:{line}", self.compiled_name),
        }
    }

    pub fn is_bundle(&self) -> bool {
        self.bundle.is_some()
    }

    /// The file that goes to the site.
    pub fn submission(&self) -> &[u8] {
        self.bundle
            .as_ref()
            .map_or(&self.original, |bundle| bundle.text.as_bytes())
    }

    /// What it printed, with the user's own files in place of their snapshots.
    pub fn localised(&self, message: &str) -> String {
        if let Some(bundle) = &self.bundle {
            return bundle.relocate(message, &self.compiled_name, &paths::show);
        }
        let marker = format!(
            "{:032x}{MAIN_SEPARATOR}{SNAPSHOT}{MAIN_SEPARATOR}",
            self.digest
        );
        let localise = |line: &str| match line.split_once(&marker) {
            Some((before, after)) => {
                let start = before
                    .rfind(['"', '\''])
                    .or(before.rfind(' '))
                    .map_or(0, |index| index + 1);
                format!("{}{after}", &before[..start])
            }
            None => line.into(),
        };
        message.split_inclusive('\n').map(localise).collect()
    }
}
