//! Compiles one source, in any language, into a cached program.

mod blame;
mod compilation;
mod compilers;
mod crates;
mod dependencies;
mod folding;
mod helpers;
mod libraries;
mod neighbours;
mod placeholders;
mod program;
mod reach;
mod rustup;
pub mod source;
mod unit;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use judge_exec::Runner;
use judge_model::config::{Config, Edition, Site};
use judge_model::text::Text;
use parking_lot::Mutex;

use crate::cache;
use crate::cache::{Cache, Section};
mod site_crates;
use compilation::Compilation;
use compilers::Compilers;
pub use crates::Offer;
pub use helpers::Helpers;
pub use program::Program;
pub use site_crates::site_crates;
use unit::Unit;

/// What to build, and how.
#[derive(Clone, Copy)]
pub struct Recipe<'a> {
    pub source: &'a Path,
    pub other_sources: &'a [PathBuf],
    pub purpose: Purpose,
    pub checking: Checking,
    pub edition: Edition,
    /// The size of its stack, for a system that wants to know when it is built.
    pub stack: Option<u64>,
    /// Whose flags to add.
    pub site: Option<&'a Site>,
    /// Gives the crates that the source may use. It is asked only of a source that names some.
    pub crates: &'a dyn Fn() -> Offer,
    /// Folds the source's modules and libraries into it.
    pub bundles: bool,
    /// In place of the language's own.
    pub compiler: Option<&'a Path>,
    /// A build whose text a lone copy is to have, whatever has been saved since.
    pub twin: Option<&'a Program>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Tool,
    Solution,
    /// A solution with nothing of the user's but its one file, where the language lets us see to that.
    Submission,
}

/// What a build looks out for, as far as its language can.
#[derive(Clone, Copy, PartialEq)]
pub enum Checking {
    None,
    Overflow,
    /// Overflows and assertions, traced to their lines.
    All,
    Debugger,
}

/// Tells the user of a long wait.
pub type Announce<'a> = Box<dyn Fn(String) + Send + Sync + 'a>;

pub struct Builder<'a> {
    /// Where compilers run, and what relative paths in judge.toml start from.
    root: &'a Path,
    config: &'a Config,
    cache: &'a Cache,
    runner: Arc<Runner>,
    helpers: Helpers,
    pub compilers: Compilers<'a>,
    files_read: Mutex<HashSet<PathBuf>>,
    cargo_turn: Mutex<()>,
    announce: Announce<'a>,
}

/// A build in the cache.
struct Built {
    folder: PathBuf,
    digest: u128,
    dependencies: Vec<PathBuf>,
}

impl<'a> Builder<'a> {
    pub fn new(
        root: &'a Path,
        config: &'a Config,
        cache: &'a Cache,
        runner: Arc<Runner>,
        helpers: Helpers,
        announce: Announce<'a>,
    ) -> Builder<'a> {
        Builder {
            compilers: Compilers::new(root, cache, runner.clone()),
            root,
            config,
            cache,
            runner,
            helpers,
            files_read: Mutex::default(),
            cargo_turn: Mutex::default(),
            announce,
        }
    }

    /// A [`CompileError`] is the source's fault; any other error is not.
    pub fn build(&self, recipe: &Recipe) -> Result<Program> {
        let mut unit = self.unit(recipe)?;
        let language = unit.language;
        self.note_read(&unit.neighbours);
        let runtime = (!language.run[0].contains('{'))
            .then(|| self.compilers.locate(&language.run[0], language))
            .transpose()?;
        let compiler = match (unit.compile.first(), recipe.compiler) {
            (None, _) => None,
            (Some(_), Some(chosen)) => Some(self.compilers.identify(chosen, &unit)?),
            (Some(name), None) => Some(
                self.compilers
                    .identify(&self.compilers.locate(name, language)?, &unit)?,
            ),
        };
        if let Some(rustc) = compiler.as_ref().filter(|_| !unit.crates.is_empty()) {
            unit.path_flags = self.crate_flags(&unit, &(recipe.crates)(), rustc)?;
        }
        let how = format!(
            "{:?}",
            (
                (unit.path, &unit.name, unit.is_lone, unit.stack),
                (
                    &unit.compile,
                    &unit.path_flags,
                    &unit.placeholders,
                    &unit.environment
                ),
                compiler.as_ref().map(|compiler| &compiler.identity),
                (&runtime, &language.run),
                (
                    self.helpers.digest(),
                    dependencies::digest(self.root, &unit.neighbours)
                ),
            )
        );
        let key = cache::digest(&[&unit.text, how.as_bytes()]);
        let built = match self.find(key, &unit) {
            Some(built) => built,
            None => {
                let compilation = Compilation {
                    builder: self,
                    unit: &unit,
                    recipe,
                    compiler: compiler.as_ref().map(|compiler| compiler.path.as_path()),
                };
                compilation.run(key)?
            }
        };
        self.note_read(&built.dependencies);
        Ok(Program::new(&unit, runtime, &built, &self.cache.temp_dir()))
    }

    fn unit<'b>(&'b self, recipe: &Recipe<'b>) -> Result<Unit<'b>> {
        Unit::new(recipe, self.config, self.root, &|files| {
            self.note_read(files)
        })
    }

    /// The text that would be compiled.
    pub fn text(&self, recipe: &Recipe) -> Result<Vec<u8>> {
        Ok(self.unit(recipe)?.text)
    }

    /// The build of this text and command, if the files that it read are as they were.
    fn find(&self, key: u128, unit: &Unit) -> Option<Built> {
        let dependencies: Vec<PathBuf> = match unit.writes_depfile() {
            true => {
                let record = self.cache.read(Section::Builds, key)?;
                serde_json::from_reader(record.reader()).ok()?
            }
            false => Vec::new(),
        };
        let digest = self.entry_key(key, &dependencies);
        let folder = self.cache.find(Section::Builds, digest)?;
        let snapshot = folder
            .join(compilation::SNAPSHOT)
            .join(unit.snapshot_name());
        if unit.is_interpreted() && std::fs::read(snapshot).ok().as_ref() != Some(&unit.text) {
            self.cache.discard(Section::Builds, digest);
            return None;
        }
        Some(Built {
            folder,
            digest,
            dependencies,
        })
    }

    fn entry_key(&self, key: u128, dependencies: &[PathBuf]) -> u128 {
        let state = dependencies::digest(self.root, dependencies);
        cache::digest(&[&key.to_le_bytes(), &state.to_le_bytes()])
    }

    fn record(&self, key: u128, dependencies: &[PathBuf]) -> Result<()> {
        let record = Text::Memory(serde_json::to_vec(dependencies)?);
        self.cache.write(Section::Builds, key, &record)
    }

    fn note_read(&self, files: &[PathBuf]) {
        let paths = files.iter().map(|file| self.root.join(file));
        self.files_read
            .lock()
            .extend(paths.filter(|path| !path.starts_with(self.cache.folder())));
    }

    /// The files besides their sources that the builds so far depend on.
    pub fn files_read(&self) -> HashSet<PathBuf> {
        self.files_read.lock().clone()
    }
}
