//! One run of a compiler, from a snapshot of the source to an entry in the cache.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};
use judge_exec::{Finished, Job, Task, Wanted};
use judge_model::config::Alone;
use judge_model::paths;
use judge_model::paths::show;
use judge_model::text::Text;
use judge_model::verdict::CompileError;

use super::compilers::COMPILER_LIMITS;
use super::placeholders::{DEPFILE, binary_in};
use super::unit::Unit;
use super::{Builder, Built, Purpose, Recipe, blame, dependencies, helpers};
use crate::cache;
use crate::cache::Section;

/// The folder inside a build that holds the copy of its source.
pub const SNAPSHOT: &str = "source";

pub(super) struct Compilation<'a> {
    pub builder: &'a Builder<'a>,
    pub unit: &'a Unit<'a>,
    pub recipe: &'a Recipe<'a>,
    pub compiler: Option<&'a Path>,
}

impl Compilation<'_> {
    pub fn run(&self, key: u128) -> Result<Built> {
        let (builder, unit) = (self.builder, self.unit);
        let started = SystemTime::now();
        let work = builder.cache.stage()?;
        if unit.is_copied || unit.is_interpreted() {
            (self.write_snapshot(work.path()))
                .with_context(|| format!("cannot copy {} into the cache", show(unit.path)))?;
        }
        if let Some(compiler) = self.compiler {
            let finished = self.compile(compiler, work.path(), &unit.name, unit.is_copied)?;
            if !finished.succeeded() {
                return Err(blame::failure(unit, finished, work.path(), || {
                    self.try_trivial_program(compiler)
                }));
            }
        }
        if let Some(size) = unit.stack {
            judge_exec::set_stack(&binary_in(work.path()), size)
                .with_context(|| format!("cannot set the stack of {}", show(unit.path)))?;
        }
        let listing = fs::read(work.path().join(DEPFILE)).unwrap_or_default();
        let mut dependencies = dependencies::from_depfile(&String::from_utf8_lossy(&listing));
        dependencies.retain(|file| {
            !Path::new(".")
                .join(file)
                .eq(&Path::new(".").join(&unit.name))
        });
        self.ensure_alone(&dependencies)?;

        // What was edited meanwhile must not be filed under a content that it did not have.
        let digest = builder.entry_key(key, &dependencies);
        let digest = match self.saw_an_edit(&dependencies, started) {
            true => cache::digest(&[work.path().as_os_str().as_encoded_bytes()]),
            false => digest,
        };
        let folder = builder.cache.commit(Section::Builds, digest, work)?;
        if unit.writes_depfile() {
            builder.record(key, &dependencies)?;
        }
        Ok(Built {
            folder,
            digest,
            dependencies,
        })
    }

    fn write_snapshot(&self, work: &Path) -> std::io::Result<()> {
        let main = work.join(SNAPSHOT).join(self.unit.snapshot_name());
        let write = |path: &Path, bytes: &[u8]| {
            fs::create_dir_all(path.parent().unwrap_or(work))?;
            fs::write(path, bytes)
        };
        let home = self.unit.path.parent().unwrap_or(work);
        for neighbour in &self.unit.neighbours {
            // One above the source has its place in the snapshot where that mirrors the workspace.
            let way = paths::relative(home, neighbour).unwrap_or_default();
            let copy = judge_model::paths::normalised(&main.with_file_name(way));
            if copy.starts_with(work.join(SNAPSHOT)) {
                write(&copy, &fs::read(neighbour)?)?;
            }
        }
        write(&main, &self.unit.text)?;
        // A language may run its sources as they are.
        if self.unit.is_interpreted() {
            fs::set_permissions(&main, self.unit.path.metadata()?.permissions())?;
        }
        Ok(())
    }

    /// Compiles `source`, which is in `work`'s snapshot if it `is_copied`.
    fn compile(
        &self,
        compiler: &Path,
        work: &Path,
        source: &Path,
        is_copied: bool,
    ) -> Result<Finished> {
        let (builder, unit) = (self.builder, self.unit);
        let folder = if is_copied {
            work.join(SNAPSHOT)
        } else {
            builder.root.into()
        };
        // A comma in a path would split rustc's `--emit`.
        let output = if is_copied {
            "..".into()
        } else {
            paths::for_program(&folder, work)
        };
        let placeholders = unit.placeholders.clone().with_paths(source, &output);
        let arguments = unit.compile[1..]
            .iter()
            .map(|word| placeholders.fill(word))
            .chain(unit.path_flags.iter().map(Into::into));
        let job = Job {
            command: [compiler.into()].into_iter().chain(arguments).collect(),
            environment: unit.environment.clone(),
            folder: Some(folder.into()),
            limits: COMPILER_LIMITS,
            prints_crlf: judge_exec::RUNTIMES_PRINT_CRLF,
        };
        let mut task = Task::new(&unit.compile[0], job);
        if self.recipe.purpose == Purpose::Tool {
            task.set_variable(
                helpers::VARIABLE,
                builder.helpers.folder_for(unit.path, builder.cache)?,
            );
        }
        builder.runner.run(&task, Text::empty(), Wanted::Output)
    }

    /// How the compiler fails on a program with nothing wrong in it, if it does.
    fn try_trivial_program(&self, compiler: &Path) -> Option<Finished> {
        // A site's own compiler is asked only whether it accepts the source.
        let text = (self.unit.language.abilities.trivial_program)
            .filter(|_| self.recipe.compiler.is_none() && self.recipe.other_sources.is_empty())?;
        let work = self.builder.cache.stage().ok()?;
        let folder = work.path().join(SNAPSHOT);
        let mut source = PathBuf::from("Trivial").with_extension(self.unit.path.extension()?);
        fs::create_dir(&folder)
            .and_then(|()| fs::write(folder.join(&source), text))
            .ok()?;
        if !self.unit.is_copied {
            source = paths::for_program(self.builder.root, &folder.join(source));
        }
        let finished = self
            .compile(compiler, work.path(), &source, self.unit.is_copied)
            .ok()?;
        (!finished.succeeded()).then_some(finished)
    }

    fn ensure_alone(&self, dependencies: &[PathBuf]) -> Result<()> {
        let text = String::from_utf8_lossy(&self.unit.text);
        // A lone copy reaches a header that is not the compiler's own only by spelling out its path.
        let is_users = |file: &&PathBuf| {
            self.unit.language.abilities.alone == Alone::Always
                || !file.has_root()
                || text.contains(&format!("\"{}\"", file.display()))
                || text.contains(&format!("<{}>", file.display()))
        };
        if let Some(other) = dependencies
            .iter()
            .filter(|_| self.unit.is_lone)
            .find(is_users)
        {
            bail!(CompileError(format!(
                "{} does not stand alone: it reads {}, which the online judge will not have; paste \
                 that code in",
                show(self.unit.path),
                other.display()
            )));
        }
        Ok(())
    }

    fn saw_an_edit(&self, dependencies: &[PathBuf], started: SystemTime) -> bool {
        let (builder, unit) = (self.builder, self.unit);
        let mut read = dependencies
            .iter()
            .chain(&unit.neighbours)
            .map(|file| builder.root.join(file));
        let is_edited = |path: PathBuf| {
            !builder.helpers.is_one(&path, builder.cache)
                && dependencies::changed_since(&path, started)
        };
        read.any(is_edited)
            || !(unit.is_copied || fs::read(unit.path).is_ok_and(|text| text == unit.original))
    }
}
