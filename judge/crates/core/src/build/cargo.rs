//! Has cargo build the crates that a Rust source uses, once. rustc alone then compiles the source.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};
use judge_bundle::manifest::{self, Dependency};
use judge_exec::{Finished, Keep, Limits, environment};
use judge_model::text::Text;
use toml_edit::{Array, DocumentMut, InlineTable, value};

use super::Builder;
use super::cargo_output::{Libraries, STUB};
use super::compilers::{self, COMPILER_LIMITS, Compiler};
use super::unit::Unit;
use crate::cache::{self, Section};

const CARGO_LIMITS: Limits = Limits {
    cpu: Duration::from_secs(3600),
    wall: Duration::from_secs(1800),
    memory: 16 << 30,
    ..COMPILER_LIMITS
};

/// These would change the build. Cargo gets all other variables, as it may need them to reach its
/// registry.
const WITHHELD: [&str; 7] = [
    "RUSTFLAGS",
    "RUSTC*",
    "CARGO_ENCODED_*",
    "CARGO_BUILD_*",
    "CARGO_PROFILE_*",
    "CARGO_TARGET_*",
    "CARGO_MAKEFLAGS",
];

/// Words in cargo's errors which show that it could not reach the registry.
const NETWORK_ERRORS: [&str; 5] = [
    "download",
    "network",
    "resolve host",
    "failed to update",
    "offline",
];

/// Returns the flags that give rustc the unit's crates, building the crates if need be.
pub(super) fn crate_flags(builder: &Builder, unit: &Unit, rustc: &Compiler) -> Result<Vec<String>> {
    let (cache, identity) = (builder.cache, rustc.identity.as_bytes());
    let lock_file = unit.request.crates.lock_file();
    let lock = lock_file.and_then(|path| fs::read(path).ok());
    let (manifest, lock) = (stub_manifest(&unit.crates), lock.unwrap_or_default());
    let key = cache::digest(&[identity, manifest.as_bytes(), &lock]);
    let _running = builder.cargo_running.lock();
    let target = cache.mutable_folder(Section::Crates, cache::digest(&[identity]))?;
    let record = cache.read(Section::Crates, key);
    let recorded = record.and_then(|record| serde_json::from_reader(record.reader()).ok());
    if let Some(libraries) = recorded.filter(Libraries::exist) {
        return Ok(libraries.flags);
    }

    let names = Vec::from_iter(unit.crates.iter().map(|used| &*used.package)).join(", ");
    (builder.announce)(format!(
        "Fetching and building {names} with cargo; this is needed only once."
    ));
    let stub = cache.stage()?;
    let manifest_path = stub.path().join(manifest::FILE_NAME);
    let lock_path = stub.path().join("Cargo.lock");
    fs::write(&manifest_path, manifest)?;
    fs::write(stub.path().join("lib.rs"), "")?;
    let cargo = builder.compilers.locate("cargo", unit.request.language)?;
    let build = |flag| {
        if !lock.is_empty() {
            fs::write(&lock_path, &lock)?;
        }
        run_cargo(builder, &cargo, rustc, flag, &manifest_path, &target)
    };
    let mut finished = build("--offline")?;
    if !finished.succeeded() {
        finished = build("--quiet")?;
    }
    if !finished.succeeded() {
        let stderr = String::from_utf8_lossy(&finished.stderr.tail(3000)?).into_owned();
        if NETWORK_ERRORS.iter().any(|words| stderr.contains(words)) {
            bail!(
                "cargo cannot fetch {names}: the first build needs the network; connect, and try again\n{stderr}"
            );
        }
        bail!(
            "cargo cannot build {names} with this rustc; update Rust, or change the crate's version\n{stderr}"
        );
    }
    let messages = String::from_utf8_lossy(&finished.stdout.text().bytes()?).into_owned();
    let libraries = Libraries::read(&messages, &unit.crates, &fs::read_to_string(lock_path)?)?;
    cache.note_growth_of(&target);
    let record = Text::Memory(serde_json::to_vec(&libraries)?);
    cache.write(Section::Crates, key, &record)?;
    Ok(libraries.flags)
}

fn run_cargo(
    builder: &Builder,
    cargo: &Path,
    rustc: &Compiler,
    flag: &str,
    manifest: &Path,
    target: &Path,
) -> Result<Finished> {
    let mut task = compilers::task("cargo", cargo, builder.root);
    let (job, format) = (&mut task.job, "--message-format=json-render-diagnostics");
    let command = &mut job.command;
    command.extend(["build", "--release", format, flag].map(Into::into));
    command.extend(["--manifest-path".into(), manifest.into()]);
    command.extend(["--target-dir".into(), target.into()]);
    job.environment = environment::inherited(|name| !environment::is_among(&WITHHELD, name));
    job.limits = CARGO_LIMITS;
    job.prints_crlf = false;
    task.set_variable("RUSTC", &rustc.path);
    task.set_variable("CARGO_ENCODED_RUSTFLAGS", "");
    task.set_variable("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback");
    builder.runner.run(&task, Text::empty(), Keep::All)
}

/// The Cargo.toml of an empty package that depends on these crates.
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
