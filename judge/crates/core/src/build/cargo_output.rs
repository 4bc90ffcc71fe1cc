//! Turns cargo's JSON messages into the flags that give rustc the libraries that cargo built.

use std::collections::BTreeSet;
use std::iter::once;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use judge_bundle::manifest::Dependency;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The empty package whose dependencies cargo builds.
pub const STUB: &str = "judge-crates";

#[derive(Serialize, Deserialize)]
pub struct Libraries {
    files: Vec<PathBuf>,
    pub flags: Vec<String>,
}

impl Libraries {
    /// `messages` are cargo's, in JSON, and `lock` is the stub's lock file.
    pub fn read(messages: &str, crates: &[Dependency], lock: &str) -> Result<Libraries> {
        let messages = Vec::from_iter(messages.lines().flat_map(serde_json::from_str::<Value>));
        let artifacts = Vec::from_iter(messages.iter().filter_map(Artifact::parse));
        let files = Vec::from_iter(artifacts.iter().flat_map(|artifact| artifact.files.clone()));
        let folders = BTreeSet::from_iter(files.iter().filter_map(|file| file.parent()));
        let search_flag = |folder: &Path| format!("-Ldependency={}", folder.display());
        let mut flags = Vec::from_iter(folders.into_iter().map(search_flag));
        for message in &messages {
            // These are the folders where build scripts have put native libraries.
            flags.extend(texts(&message["linked_paths"]).map(|path| format!("-L{path}")));
        }
        let lock: toml::Table = lock.parse()?;
        for used in crates {
            let version = locked_version(&lock, used);
            let matching = artifacts.iter().filter(|artifact| {
                artifact.package == used.package
                    && version.is_none_or(|version| version == artifact.version)
            });
            // A crate that a macro needs too is built a second time, unoptimised.
            let artifact = matching
                .max_by_key(|artifact| artifact.is_optimised)
                .with_context(|| format!("the crate {} has no library", used.package))?;
            let renamed = Some(&used.name).filter(|_| used.is_renamed());
            let name = renamed.unwrap_or(&artifact.name);
            for file in &artifact.files {
                flags.push(format!("--extern={name}={}", file.display()));
            }
        }
        Ok(Libraries { files, flags })
    }

    pub fn exist(&self) -> bool {
        self.files.iter().all(|file| file.is_file())
    }
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    let items = list.as_array().into_iter().flatten();
    items.filter_map(Value::as_str)
}

/// The version that the stub depends on. The lock file names it only if it has several versions of
/// the package.
fn locked_version<'a>(lock: &'a toml::Table, used: &Dependency) -> Option<&'a str> {
    let mut packages = lock.get("package")?.as_array()?.iter();
    let stub =
        packages.find(|package| package.get("name").and_then(toml::Value::as_str) == Some(STUB))?;
    let entries = stub.get("dependencies")?.as_array()?.iter();
    let prefix = format!("{} ", used.package);
    let versions =
        entries.filter_map(|entry| entry.as_str()?.strip_prefix(&prefix)?.split(' ').next());
    // If the stub depends on two versions, take the one that shares most leading numbers.
    let wanted = used.version.as_deref().unwrap_or_default();
    let wanted = wanted.trim_start_matches(['=', '^', '~', ' ']);
    versions.max_by_key(|version| {
        let pairs = version.split('.').zip(wanted.split('.'));
        pairs.take_while(|(a, b)| a == b).count()
    })
}

struct Artifact {
    package: String,
    version: String,
    /// The name by which code refers to it.
    name: String,
    /// The library and its metadata file, since the library need not embed the metadata.
    files: Vec<PathBuf>,
    is_optimised: bool,
}

impl Artifact {
    /// `None` for a message about anything but a library.
    fn parse(message: &Value) -> Option<Artifact> {
        let (package, version) = name_and_version(message["package_id"].as_str()?)?;
        let is_library =
            |file: &&str| file.ends_with(".rlib") || file.ends_with(std::env::consts::DLL_SUFFIX);
        let library = texts(&message["filenames"])
            .find(is_library)
            .filter(|_| package != STUB)?;
        let metadata = texts(&message["filenames"]).filter(|file| file.ends_with(".rmeta"));
        Some(Artifact {
            package: package.into(),
            version: version.into(),
            name: message["target"]["name"].as_str()?.replace('-', "_"),
            files: once(library).chain(metadata).map(Into::into).collect(),
            is_optimised: message["profile"]["opt_level"] != "0",
        })
    }
}

fn name_and_version(id: &str) -> Option<(&str, &str)> {
    // Before cargo 1.77: `NAME VERSION (SOURCE)`.
    if let Some((start, _)) = id.split_once(" (") {
        return start.split_once(' ');
    }
    let (source, end) = id.rsplit_once('#')?;
    // The name is left out where the source's URL ends in it.
    end.split_once('@')
        .or_else(|| Some((source.split('?').next()?.rsplit('/').next()?, end)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_versions_keep_apart_in_either_form_of_id() {
        let artifact = |id: &str, file: &str| {
            serde_json::json!({"package_id": id, "target": {"name": "rand"}, "filenames": [file]})
                .to_string()
        };
        let messages = [
            artifact(
                "rand 0.8.5 (git+https://example.org/rand#abc)",
                "d/old.rlib",
            ),
            artifact(
                "registry+https://example.org/index#rand@0.9.1",
                "d/new.rlib",
            ),
            r#"{"linked_paths": ["native=lib"]}"#.into(),
        ];
        let lock =
            "[[package]]\nname = 'judge-crates'\ndependencies = ['rand 0.8.5', 'rand 0.9.1']";
        let written: toml::Table = "old = { package = 'rand', version = '0.8' }\nrand = '=0.9.1'"
            .parse()
            .unwrap();
        let crates = Vec::from_iter(
            written
                .iter()
                .map(|(key, value)| Dependency::from_toml(key, value, "".as_ref())),
        );
        assert_eq!(
            Libraries::read(&messages.join("\n"), &crates, lock)
                .unwrap()
                .flags,
            [
                "-Ldependency=d",
                "-Lnative=lib",
                "--extern=old=d/old.rlib",
                "--extern=rand=d/new.rlib"
            ]
        );
    }
}
