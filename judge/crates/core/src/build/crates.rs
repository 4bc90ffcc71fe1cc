//! The crates that a Rust source uses. Cargo builds them once; rustc alone then compiles the source.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use judge_bundle::manifest;
use judge_bundle::manifest::Dependency;
use judge_exec::{Finished, Job, Limits, Task, Wanted, environment};
use judge_model::text::Text;
use toml_edit::{Array, DocumentMut, InlineTable, value};

use super::Builder;
use super::compilers::{COMPILER_LIMITS, Compiler};
use super::libraries::{Libraries, STUB};
use super::unit::Unit;
use crate::cache;
use crate::cache::Section;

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

/// A library's name can lack the end of its package's, as in ac-library-rs.
fn short_name(offered: &Dependency) -> Option<&str> {
    offered.name.strip_suffix("_rs")
}

impl Offer {
    /// Every name by which code can mean one of them.
    pub(super) fn names(&self) -> Vec<String> {
        let names = |offered: &Dependency| {
            [
                Some(offered.name.clone()),
                short_name(offered).map(Into::into),
            ]
        };
        self.crates.iter().flat_map(names).flatten().collect()
    }

    /// Those that code means by these names.
    pub(super) fn named(&self, names: &[(String, usize)]) -> Vec<Dependency> {
        let mut chosen = Vec::new();
        for (name, _) in names {
            let is_short_for = |offered: &&Dependency| short_name(offered) == Some(name);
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
            .workshop(Section::Crates, cache::digest(&[rustc.identity.as_bytes()]))?;
        let recorded = self.cache.read(Section::Crates, key);
        let recorded = recorded
            .and_then(|record| serde_json::from_reader::<_, Libraries>(record.reader()).ok());
        let libraries = match recorded.filter(Libraries::are_there) {
            Some(libraries) => libraries,
            None => {
                let libraries = self.build_crates(unit, (&manifest, &lock), rustc, &target)?;
                self.cache.note_growth_of(&target);
                self.cache.write(
                    Section::Crates,
                    key,
                    &Text::Memory(serde_json::to_vec(&libraries)?),
                )?;
                libraries
            }
        };
        Ok(libraries.flags)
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
        Libraries::read(
            &messages,
            &unit.crates,
            &fs::read_to_string(stub.path().join("Cargo.lock"))?,
        )
    }
}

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
