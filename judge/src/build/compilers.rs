//! Finds compilers, and tells one from another.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, ensure};

use super::COMPILER_LIMITS;
use crate::config::Language;
use crate::run::Runner;
use crate::sys::{self, Job};
use crate::text::Text;

pub struct Compilers {
    root: PathBuf,
    runner: Arc<Runner>,
    identities: Mutex<HashMap<PathBuf, String>>,
}

/// Every executable of this name on PATH, in order.
pub fn on_path(name: &str) -> Vec<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    (std::env::split_paths(&path))
        .filter_map(|folder| std::path::absolute(folder.join(name)).ok())
        .filter(|file| sys::is_executable(file))
        .collect()
}

impl Compilers {
    pub(super) fn new(root: PathBuf, runner: Arc<Runner>) -> Compilers {
        Compilers {
            root,
            runner,
            identities: Mutex::default(),
        }
    }

    /// A command's program: on PATH, or for a name with a slash, from the workspace's root.
    pub(super) fn locate(&self, name: &str, language: &Language) -> Result<PathBuf> {
        let found = match name.contains('/') {
            true => Some(self.root.join(name)).filter(|file| sys::is_executable(file)),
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

    /// Changes when the compiler does. The version is asked for because the file can be a proxy,
    /// as rustup's is.
    pub(super) fn identity(&self, compiler: &Path, language: &Language) -> Result<String> {
        let mut identities = self
            .identities
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = identities.get(compiler) {
            return Ok(known.clone());
        }
        let (file, metadata) = (compiler.canonicalize()?, compiler.metadata()?);
        let mut identity = format!("{file:?} {} {:?}", metadata.len(), metadata.modified()?);
        if let Some(flag) = &language.version_flag {
            // A wrapper script need not know the flag; a broken compiler shows when it compiles.
            let answer = self.ask(compiler, &[flag]);
            identity += &match language.is_rust() {
                true => answer?,
                false => answer.unwrap_or_default(),
            };
        }
        identities.insert(compiler.into(), identity.clone());
        Ok(identity)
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
            folder: Some(self.root.clone().into()),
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
