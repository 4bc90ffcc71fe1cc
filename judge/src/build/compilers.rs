//! Finds compilers, and tells one from another.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, ensure};

use super::{COMPILER_LIMITS, rustup};
use crate::config::Language;
use crate::run::Runner;
use crate::sys::{self, Job};
use crate::text::Text;
use crate::workspace::Workspace;

pub struct Compilers<'a> {
    workspace: &'a Workspace,
    runner: Arc<Runner>,
    known: Mutex<HashMap<PathBuf, Compiler>>,
}

#[derive(Clone)]
pub(super) struct Compiler {
    pub path: PathBuf,
    /// Changes when the compiler does.
    pub identity: String,
}

/// Every executable of this name on PATH, in order.
pub fn on_path(name: &str) -> Vec<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    (std::env::split_paths(&path))
        .filter_map(|folder| std::path::absolute(folder.join(name)).ok())
        .filter(|file| sys::is_executable(file))
        .collect()
}

impl<'a> Compilers<'a> {
    pub(super) fn new(workspace: &'a Workspace, runner: Arc<Runner>) -> Compilers<'a> {
        Compilers {
            workspace,
            runner,
            known: Mutex::default(),
        }
    }

    /// A command's program: on PATH, or for a name with a slash, from the workspace's root.
    pub(super) fn locate(&self, name: &str, language: &Language) -> Result<PathBuf> {
        let found = match name.contains('/') {
            true => Some(self.workspace.root.join(name)).filter(|file| sys::is_executable(file)),
            false => on_path(name).into_iter().next(),
        };
        found.with_context(|| {
            let how = match name {
                "rustc" => " with rustup",
                "javac" | "java" => " (the package default-jdk on Debian)",
                _ => "",
            };
            let language = &language.name;
            format!(
                "`{name}`, which {language} files need, is not on PATH; install it{how}, or name \
                 another under [languages.{language}] in judge.toml"
            )
        })
    }

    pub(super) fn identify(&self, program: &Path, language: &Language) -> Result<Compiler> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(compiler) = known.get(program) {
            return Ok(compiler.clone());
        }
        let sysroot = || self.ask(program, &["--print", "sysroot"]);
        let is_rustc = program.ends_with("rustc");
        let resolved = is_rustc.then(|| rustup::resolve(program, self.workspace, sysroot));
        let (path, version) = match resolved.flatten() {
            Some(resolved) => resolved,
            None => (program.into(), self.version(program, language)?),
        };
        let (file, metadata) = (path.canonicalize()?, path.metadata()?);
        let (size, modified) = (metadata.len(), metadata.modified()?);
        let identity = format!("{file:?} {size} {modified:?} {version}");
        let compiler = Compiler { path, identity };
        known.insert(program.into(), compiler.clone());
        Ok(compiler)
    }

    /// The file alone does not tell, since it can be a wrapper.
    fn version(&self, program: &Path, language: &Language) -> Result<String> {
        match &language.version_flag {
            None => Ok(String::new()),
            Some(flag) if language.is_rust() => self.ask(program, &[flag]),
            // A wrapper need not know the flag; a broken compiler shows when it compiles.
            Some(flag) => Ok(self.ask(program, &[flag]).unwrap_or_default()),
        }
    }

    /// A rustc of this version, on PATH or installed by rustup. Nothing is downloaded.
    pub fn find_rustc(&self, version: &str) -> Option<PathBuf> {
        let rustup = on_path("rustup").into_iter().next();
        let listing =
            rustup.and_then(|rustup| self.ask(&rustup, &["toolchain", "list", "-v"]).ok());
        let toolchains = (listing.iter().flat_map(|listing| listing.lines()))
            .filter_map(|line| Some(Path::new(&line[line.find('/')?..]).join("bin/rustc")));
        let on_path = [on_path("rustc"), on_path(&format!("rustc-{version}"))];
        on_path
            .into_iter()
            .flatten()
            .chain(toolchains)
            .find(|rustc| {
                let answer = self.ask(rustc, &["-V"]).unwrap_or_default();
                let own = answer.split_whitespace().nth(1).unwrap_or_default();
                // A nightly of the same number accepts code that the release does not.
                !own.contains('-') && format!("{own}.").starts_with(&format!("{version}."))
            })
    }

    fn ask(&self, program: &Path, arguments: &[&str]) -> Result<String> {
        let words = arguments.iter().map(OsString::from);
        let job = Job {
            command: [program.into()].into_iter().chain(words).collect(),
            environment: vec![("RUSTUP_AUTO_INSTALL".into(), "0".into())],
            folder: Some(self.workspace.root.clone().into()),
            limits: COMPILER_LIMITS,
        };
        let finished = self.runner.run(&job, Text::empty())?;
        ensure!(
            finished.succeeded(),
            "`{} {}` fails; repair or reinstall it\n{}",
            program.display(),
            arguments.join(" "),
            String::from_utf8_lossy(&finished.stderr.tail(2000)?)
        );
        let answer = finished.stdout.into_text().tail(64 << 10)?;
        Ok(String::from_utf8_lossy(&answer).into_owned())
    }
}
