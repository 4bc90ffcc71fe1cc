//! Compiles one source file, in any language, into a cached program.

mod cache;
mod compilers;
mod placeholders;
mod program;
mod rustup;
pub mod source;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{fmt, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::config::{Edition, Language};
use crate::run::Runner;
use crate::sys::{Ending, Job, Limits};
use crate::text::Text;
use crate::units::Size;
use crate::workspace::{Workspace, files};
pub use cache::digest;
use cache::{Dependencies, Shelf};
use compilers::Compilers;
pub use compilers::on_path;
use placeholders::Placeholders;
pub use program::Program;

const MAX_SOURCE_BYTES: u64 = 16 << 20;

const COMPILER_LIMITS: Limits = Limits {
    cpu: Duration::from_secs(120),
    wall: Duration::from_secs(120),
    memory: 4 << 30,
    stack: None,
    output: 1 << 30,
};

/// What Rust tools can include through `JUDGE_HELPERS`.
const HELPERS: [(&str, &str); 2] = [
    ("choices.rs", include_str!("../../helpers/choices.rs")),
    ("tokens.rs", include_str!("../../helpers/tokens.rs")),
];

pub struct Request<'a> {
    pub source: &'a Path,
    /// A Rust submission is compiled away from its neighbours, as an online judge does.
    pub is_submission: bool,
    /// These three apply to Rust alone.
    pub edition: Edition,
    pub flags: Vec<String>,
    pub rustc: Option<&'a Path>,
}

/// The source is at fault, and not the machine or the configuration.
#[derive(Debug)]
pub struct CompileError(pub String);

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CompileError {}

pub struct Builder<'a> {
    workspace: &'a Workspace,
    runner: Arc<Runner>,
    pub compilers: Compilers<'a>,
}

/// One source, and how it is compiled.
struct Unit<'a> {
    language: &'a Language,
    path: &'a Path,
    /// The path as the compiler gets it.
    name: PathBuf,
    text: Vec<u8>,
    /// It is compiled from a copy, in a folder that holds nothing else.
    is_copied: bool,
    stands_alone: bool,
    compile: Vec<String>,
    placeholders: Placeholders,
}

impl<'a> Builder<'a> {
    pub fn new(workspace: &'a Workspace, runner: Arc<Runner>) -> Builder<'a> {
        Builder {
            compilers: Compilers::new(workspace, runner.clone()),
            workspace,
            runner,
        }
    }

    pub fn build(&self, request: &Request) -> Result<Program> {
        let unit = self.unit(request)?;
        let language = unit.language;
        let mut run: Vec<OsString> = language.run.iter().map(Into::into).collect();
        if !language.run[0].contains('{') {
            run[0] = self.compilers.locate(&language.run[0], language)?.into();
        }
        let compiler = match (unit.compile.first(), request.rustc) {
            (None, _) => None,
            (Some(_), Some(rustc)) => Some(rustc.to_path_buf()),
            (Some(name), None) => Some(self.compilers.locate(name, language)?),
        };
        let (compiler, identity) = compiler
            .map(|program| self.compilers.identify(&program, language))
            .transpose()?
            .map(|compiler| (compiler.path, compiler.identity))
            .unzip();
        let how = format!(
            "{:?}",
            (
                &unit.name,
                &unit.compile,
                &unit.placeholders,
                unit.stands_alone
            )
        );
        let shelf = Shelf {
            folder: (self.workspace)
                .cache(&format!("build/{:016x}", digest(&[how.as_bytes()]) as u64))?,
            root: &self.workspace.root,
            key: digest(&[
                &unit.text,
                format!("{how} {identity:?} {run:?}").as_bytes(),
                &helpers_digest().to_le_bytes(),
            ]),
        };
        let known = if unit.compile.iter().any(|word| word.contains("{depfile}")) {
            shelf.recorded_dependencies()
        } else if unit.stands_alone {
            Some(Dependencies::default())
        } else {
            Some(Dependencies::beside(unit.path, &language.includes))
        };
        let cached = known.as_ref().map(|known| shelf.entry(known));
        let entry = match cached.filter(|entry| entry.folder.is_dir()) {
            Some(entry) => entry,
            None => self.compile(&unit, compiler.as_deref(), &shelf, known)?,
        };
        Ok(Program {
            run,
            placeholders: unit.placeholders.with_paths(unit.path, &entry.folder),
            digest: entry.digest,
            is_rust: language.is_rust(),
            shown: self.workspace.show(unit.path),
            compiled_name: unit.name.to_string_lossy().into_owned(),
            source: String::from_utf8_lossy(&unit.text).into_owned(),
        })
    }

    fn unit<'b>(&'b self, request: &Request<'b>) -> Result<Unit<'b>> {
        let path = request.source;
        let shown = self.workspace.show(path);
        let language = self.workspace.config.language_of(path).with_context(|| {
            format!(
                "{shown} is in no language that the judge knows; give it a known extension, or add \
                 a [languages.NAME] table to judge.toml"
            )
        })?;
        let text = Text::open(path).with_context(|| format!("cannot read {shown}"))?;
        ensure!(
            text.len() <= MAX_SOURCE_BYTES,
            "{shown} is larger than {}, the limit for a source file",
            Size(MAX_SOURCE_BYTES)
        );
        let text = text.slice(0..text.len())?;
        let stands_alone = request.is_submission && language.is_rust();
        let file_name = Path::new(path.file_name().unwrap_or_default());
        let outside = if stands_alone { file_name } else { path };
        let mut name = path
            .strip_prefix(&self.workspace.root)
            .unwrap_or(outside)
            .to_path_buf();
        let mut class = path.file_stem().unwrap_or_default().to_os_string();
        let is_java = files::extension(path) == "java";
        if is_java {
            // javac wants a public class in a file of its name, and judges want `Main`.
            let classes = source::java_classes(&String::from_utf8_lossy(&text));
            name =
                (classes.public).map_or(file_name.into(), |public| format!("{public}.java").into());
            class = classes.main.map_or(class, Into::into);
        }
        if name.as_os_str().as_encoded_bytes().starts_with(b"-") {
            name = Path::new(".").join(name);
        }
        let mut compile = language.compile.clone();
        if language.is_rust() {
            compile.extend(request.flags.iter().cloned());
        }
        let placeholders = Placeholders::default()
            .with("edition", request.edition.0)
            .with("class", class)
            .with("source_dir", path.parent().unwrap_or(path));
        Ok(Unit {
            language,
            path,
            name,
            text,
            is_copied: stands_alone || is_java,
            stands_alone,
            compile,
            placeholders,
        })
    }

    fn compile(
        &self,
        unit: &Unit,
        compiler: Option<&Path>,
        shelf: &Shelf,
        known: Option<Dependencies>,
    ) -> Result<cache::Entry> {
        let started = SystemTime::now();
        let work = tempfile::tempdir_in(&shelf.folder).context("cannot write to target/judge")?;
        // Paths are relative: messages stay short, and a comma in ours cannot split `--emit`.
        let (folder, output) = if unit.is_copied {
            let folder = work.path().join("source");
            files::create(&folder.join(&unit.name), &Text::Memory(unit.text.clone()))?;
            (folder, Path::new(".."))
        } else {
            (
                self.workspace.root.clone(),
                work.path().strip_prefix(&self.workspace.root)?,
            )
        };
        if let Some(compiler) = compiler {
            let placeholders = unit.placeholders.clone().with_paths(&unit.name, output);
            let arguments = unit.compile[1..]
                .iter()
                .map(|word| placeholders.fill(word.as_ref()));
            let mut job = Job {
                command: [compiler.into()].into_iter().chain(arguments).collect(),
                environment: Vec::new(),
                folder: Some(folder.clone().into()),
                limits: COMPILER_LIMITS,
            };
            if !unit.stands_alone {
                job.environment
                    .push(("JUDGE_HELPERS".into(), self.helpers()?.into()));
            }
            self.run_compiler(&job, unit)?;
        }
        let mut dependencies = match fs::read(work.path().join(placeholders::DEPFILE)) {
            Ok(listing) => Dependencies::parse(&String::from_utf8_lossy(&listing)),
            Err(_) => known.unwrap_or_default(),
        };
        if unit.is_copied {
            dependencies.files.retain(|file| *file != unit.name);
        }
        if let Some(other) = dependencies.files.first().filter(|_| unit.stands_alone) {
            bail!(CompileError(format!(
                "{} does not stand alone: it reads {}, which the online judge will not have; paste \
                 that code in",
                self.workspace.show(unit.path),
                other.display()
            )));
        }
        // What was edited while the compiler ran must not be filed under its new content.
        let is_trusted = !dependencies.changed_since(shelf.root, started)
            && (unit.is_copied || fs::read(unit.path).is_ok_and(|text| text == unit.text));
        (shelf.store(work, &dependencies, is_trusted)).context("cannot write to target/judge")
    }

    fn run_compiler(&self, job: &Job, unit: &Unit) -> Result<()> {
        let finished = self.runner.run(job, Text::empty())?;
        if finished.succeeded() {
            return Ok(());
        }
        let shown = self.workspace.show(unit.path);
        let mut said = finished.stderr.slice(0..16 << 10)?;
        said.extend(finished.stdout.into_text().slice(0..16 << 10)?);
        let said = String::from_utf8_lossy(&said);
        let said = said.trim_end();
        match finished.usage.ending {
            Ending::Stopped(_) => bail!(CompileError(format!(
                "{shown} does not compile within {} s and {}; look for a huge constant or array",
                COMPILER_LIMITS.cpu.as_secs(),
                Size(COMPILER_LIMITS.memory)
            ))),
            Ending::Signalled(signal) => bail!("the compiler of {shown} died of {signal}\n{said}"),
            _ if said.starts_with("error: linker `") => {
                bail!("rustc has no linker; install gcc\n{said}")
            }
            Ending::Exited(_) => bail!(CompileError(format!("{shown} does not compile\n{said}"))),
        }
    }

    fn helpers(&self) -> Result<PathBuf> {
        let folder = self
            .workspace
            .cache(&format!("helpers/{:08x}", helpers_digest() as u32))?;
        for (name, text) in HELPERS {
            if !folder.join(name).exists() {
                // Another build may get there first, with the same text.
                files::create(&folder.join(name), &Text::Memory(text.into()))
                    .or_else(|error| folder.join(name).metadata().map(drop).or(Err(error)))?;
            }
        }
        Ok(folder)
    }
}

fn helpers_digest() -> u128 {
    digest(&HELPERS.map(|(_, text)| text.as_bytes()))
}
