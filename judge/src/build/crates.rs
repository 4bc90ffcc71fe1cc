//! The crates that a Rust source uses. Cargo builds them once; rustc alone then compiles the source.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde_json::Value;
use toml_edit::{Array, DocumentMut, InlineTable, value};

use super::Builder;
use super::compilers::{COMPILER_LIMITS, Compiler};
use super::unit::Unit;
use crate::cache::{self, Shelf};
use crate::manifest::{self, Dependency};
use crate::run::{Finished, Task, Wanted, environment};
use crate::sys::{Job, Limits};
use crate::text::Text;

const CARGO_LIMITS: Limits = Limits {
    cpu: Duration::from_secs(3600),
    wall: Duration::from_secs(1800),
    memory: 16 << 30,
    ..COMPILER_LIMITS
};

/// Cargo gets the user's other variables, which it may need to reach its registry.
const WITHHELD: [&str; 7] = [
    "RUSTFLAGS",
    "RUSTC*",
    "CARGO_ENCODED_*",
    "CARGO_BUILD_*",
    "CARGO_PROFILE_*",
    "CARGO_TARGET_*",
    "CARGO_MAKEFLAGS",
];

/// The crates that a source may use.
#[derive(Default)]
pub struct Offer {
    pub crates: Vec<Dependency>,
    /// Gives their versions, where they are a project's own.
    pub lock_file: Option<PathBuf>,
}

impl Offer {
    /// Those that code means by these names.
    pub(super) fn named(&self, names: &[(String, usize)]) -> Vec<Dependency> {
        let mut chosen = Vec::new();
        for (name, _) in names {
            // A library's name can lack the end of its package's, as in ac-library-rs.
            let is_short_for =
                |offered: &&Dependency| offered.name.strip_suffix("_rs") == Some(name);
            let found = self.crates.iter().find(|offered| offered.name == *name);
            chosen.extend(
                found
                    .or_else(|| self.crates.iter().find(is_short_for))
                    .cloned(),
            );
        }
        chosen.sort_by(|a, b| a.key.cmp(&b.key));
        chosen.dedup();
        chosen
    }
}

/// The libraries for rustc: each with the name that code has for it, or as a dependency of those, none.
type Libraries = Vec<(Option<String>, PathBuf)>;

impl Builder<'_> {
    /// The flags that give rustc the unit's crates.
    pub(super) fn crate_flags(
        &self,
        unit: &Unit,
        offer: &Offer,
        rustc: &Compiler,
    ) -> Result<Vec<String>> {
        let lock = offer
            .lock_file
            .as_ref()
            .and_then(|path| fs::read(path).ok())
            .unwrap_or_default();
        let manifest = stub_manifest(&unit.crates);
        let key = cache::digest(&[rustc.identity.as_bytes(), manifest.as_bytes(), &lock]);
        // One at a time, so that the second finds what the first has built.
        let _turn = self.cargo_turn.lock();
        let target = self
            .cache
            .workshop(Shelf::Crates, cache::digest(&[rustc.identity.as_bytes()]))?;
        let recorded = self.cache.read(Shelf::Crates, key);
        let recorded = recorded
            .and_then(|record| serde_json::from_reader::<_, Libraries>(record.reader()).ok());
        let libraries =
            match recorded.filter(|libraries| libraries.iter().all(|(_, path)| path.is_file())) {
                Some(libraries) => libraries,
                None => {
                    let libraries = self.build_crates(unit, (&manifest, &lock), rustc, &target)?;
                    self.cache.note_growth_of(&target);
                    self.cache.write(
                        Shelf::Crates,
                        key,
                        &Text::Memory(serde_json::to_vec(&libraries)?),
                    )?;
                    libraries
                }
            };
        let folders: BTreeSet<&Path> = libraries
            .iter()
            .filter_map(|(_, path)| path.parent())
            .collect();
        let mut flags: Vec<String> = folders
            .iter()
            .map(|folder| format!("-Ldependency={}", folder.display()))
            .collect();
        flags.extend(libraries.iter().filter_map(|(name, path)| {
            Some(format!("--extern={}={}", name.as_ref()?, path.display()))
        }));
        Ok(flags)
    }

    fn build_crates(
        &self,
        unit: &Unit,
        (manifest, lock): (&str, &[u8]),
        rustc: &Compiler,
        target: &Path,
    ) -> Result<Libraries> {
        let names: Vec<&str> = unit
            .crates
            .iter()
            .map(|used| used.package.as_str())
            .collect();
        let names = names.join(", ");
        (self.announce)(format!("Fetching and building {names} with cargo, once."));
        let stub = self.cache.stage()?;
        fs::write(stub.path().join(manifest::FILE_NAME), manifest)?;
        fs::write(stub.path().join("lib.rs"), "")?;
        let cargo = |network: &str| -> Result<Finished> {
            if !lock.is_empty() {
                fs::write(stub.path().join("Cargo.lock"), lock)?;
            }
            let program = self.compilers.locate("cargo", unit.language)?;
            let words = [
                "build",
                "--release",
                "--message-format=json-render-diagnostics",
                network,
                "--manifest-path",
            ];
            let mut command = vec![program.into()];
            command.extend(words.map(Into::into));
            command.extend([
                stub.path().join(manifest::FILE_NAME).into(),
                "--target-dir".into(),
                target.into(),
            ]);
            let job = Job {
                prints_crlf: false,
                command,
                environment: environment::inherited(|name| !environment::is_among(&WITHHELD, name)),
                folder: Some(self.root.into()),
                limits: CARGO_LIMITS,
            };
            let mut task = Task::new("cargo", job);
            task.set_variable("RUSTC", &rustc.path);
            task.set_variable("CARGO_ENCODED_RUSTFLAGS", "");
            task.set_variable("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback");
            self.runner.run(&task, Text::empty(), Wanted::Output)
        };
        let mut finished = cargo("--offline")?;
        if !finished.succeeded() {
            finished = cargo("--quiet")?;
        }
        if !finished.succeeded() {
            let said = String::from_utf8_lossy(&finished.stderr.tail(3000)?).into_owned();
            let is_unreached = [
                "download",
                "network",
                "resolve host",
                "failed to update",
                "offline",
            ]
            .iter()
            .any(|words| said.contains(words));
            match is_unreached {
                true => bail!(
                    "cargo cannot fetch {names}: it needs the network for that, once; connect, and try again\n{said}"
                ),
                false => bail!(
                    "cargo cannot build {names} with this rustc; update Rust, or change the crate's version\n{said}"
                ),
            }
        }
        let messages = finished.stdout.into_text();
        let messages = String::from_utf8_lossy(&messages.slice(0..messages.len())?).into_owned();
        libraries(
            &messages,
            &unit.crates,
            &fs::read_to_string(stub.path().join("Cargo.lock"))?,
        )
    }
}

const STUB: &str = "judge-crates";

fn stub_manifest(crates: &[Dependency]) -> String {
    let mut manifest = DocumentMut::new();
    for table in ["package", "lib", "dependencies", "workspace"] {
        manifest[table] = toml_edit::table();
    }
    for (key, text) in [("name", STUB), ("version", "0.0.0"), ("edition", "2021")] {
        manifest["package"][key] = value(text);
    }
    manifest["lib"]["path"] = value("lib.rs");
    for used in crates {
        let mut entry = InlineTable::new();
        let git = used.git.as_ref();
        let texts = [
            Some(("package", &used.package)).filter(|_| used.is_renamed()),
            used.version.as_ref().map(|version| ("version", version)),
            git.map(|git| ("git", &git.url)),
            git.and_then(|git| git.reference.as_ref())
                .map(|(kind, name)| (*kind, name)),
        ];
        entry.extend(texts.into_iter().flatten());
        entry.insert("features", Array::from_iter(&used.features).into());
        entry.insert("default-features", used.default_features.into());
        manifest["dependencies"][&used.key] = value(entry);
    }
    manifest.to_string()
}

/// Reads what cargo says that it has built.
fn libraries(messages: &str, crates: &[Dependency], lock: &str) -> Result<Libraries> {
    let lock: toml::Table = lock.parse()?;
    let packages = lock
        .get("package")
        .and_then(toml::Value::as_array)
        .into_iter()
        .flatten();
    let mut stubs =
        packages.filter(|package| package.get("name").and_then(toml::Value::as_str) == Some(STUB));
    // Each is a name, with the version behind it where there are several.
    let direct = stubs
        .next()
        .and_then(|stub| stub.get("dependencies")?.as_array());
    let direct: Vec<&str> = direct
        .into_iter()
        .flatten()
        .filter_map(toml::Value::as_str)
        .collect();
    let artifacts: Vec<Artifact> = messages.lines().filter_map(Artifact::parse).collect();
    let mut libraries: Libraries = artifacts
        .iter()
        .map(|artifact| (None, artifact.file.clone()))
        .collect();
    for used in crates {
        let versions = direct
            .iter()
            .filter_map(|entry| entry.strip_prefix(&format!("{} ", used.package)));
        let version = versions.filter_map(|rest| rest.split(' ').next()).next();
        let is_it = |artifact: &&Artifact| {
            artifact.package == used.package
                && version.is_none_or(|version| version == artifact.version)
        };
        // It is built a second time, unoptimised, where a macro needs it too.
        let artifact = artifacts
            .iter()
            .filter(is_it)
            .max_by_key(|artifact| artifact.is_optimised);
        let artifact =
            artifact.with_context(|| format!("the crate {} has no library", used.package))?;
        let name = if used.is_renamed() {
            &used.name
        } else {
            &artifact.name
        };
        libraries.push((Some(name.clone()), artifact.file.clone()));
    }
    Ok(libraries)
}

struct Artifact {
    package: String,
    version: String,
    /// As code names it.
    name: String,
    file: PathBuf,
    is_optimised: bool,
}

impl Artifact {
    /// `None` for a message about anything but a library.
    fn parse(line: &str) -> Option<Artifact> {
        let message: Value = serde_json::from_str(line).ok()?;
        let (source, end) = message["package_id"].as_str()?.rsplit_once('#')?;
        // The name is left out where the source's URL ends in it.
        let (package, version) = end
            .split_once('@')
            .or_else(|| Some((source.split('?').next()?.rsplit('/').next()?, end)))?;
        let is_library =
            |file: &&str| file.ends_with(".rlib") || file.ends_with(std::env::consts::DLL_SUFFIX);
        let file = message["filenames"]
            .as_array()?
            .iter()
            .filter_map(Value::as_str)
            .find(is_library)?;
        Some(Artifact {
            package: package.into(),
            version: version.into(),
            name: message["target"]["name"].as_str()?.replace('-', "_"),
            file: file.into(),
            is_optimised: message["profile"]["opt_level"] != "0",
        })
        .filter(|artifact| artifact.package != STUB)
    }
}
