//! What a Cargo.toml says, read without cargo and with what it inherits from its workspace.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use judge_model::paths::normalised;
use judge_model::{files, printable, text};
use toml::{Table, Value};

pub const FILE_NAME: &str = "Cargo.toml";
const MAX_BYTES: u64 = 1 << 20;

/// A key that is missing or of the wrong type reads as absent. Every path is absolute.
pub struct Manifest {
    pub path: PathBuf,
    pub name: Option<String>,
    pub description: Option<String>,
    pub edition: Option<String>,
    pub library: Option<Library>,
    pub build_script: Option<PathBuf>,
    /// The folder of its workspace, or else its own: where cargo keeps `target/`.
    pub workspace_root: PathBuf,
    /// `[dependencies]` in the order of their keys, then those of targets, with `[patch]` applied.
    pub dependencies: Vec<Dependency>,
    /// Each feature with those that it turns on.
    pub features: BTreeMap<String, Vec<String>>,
}

pub struct Library {
    /// As code names it.
    pub name: String,
    pub path: PathBuf,
    pub is_proc_macro: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dependency {
    /// As the manifest spells it.
    pub key: String,
    /// As code names it, unless it is not renamed and its own manifest gives `[lib]` another name.
    pub name: String,
    pub package: String,
    pub version: Option<String>,
    pub features: Vec<String>,
    pub default_features: bool,
    /// The folder of its Cargo.toml.
    pub path: Option<PathBuf>,
    pub git: Option<Git>,
    pub optional: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Git {
    pub url: String,
    /// `branch`, `tag` or `rev`, with its value.
    pub reference: Option<(&'static str, String)>,
}

/// The `[workspace]` table that a package inherits from.
struct Workspace {
    folder: PathBuf,
    table: Value,
    /// All of its manifest.
    document: Value,
}

/// The manifest in the folder of `source`, or the nearest above it.
pub fn nearest(source: &Path) -> Option<PathBuf> {
    files::above(source, FILE_NAME).next()
}

impl Manifest {
    /// The nearest manifest with a `[package]`, in the folder of `source` or above it.
    pub fn above(source: &Path) -> Result<Option<Manifest>> {
        for path in files::above(&normalised(source), FILE_NAME) {
            let document = parse(&path)?;
            if document.get("package").is_some() {
                return Manifest::from_document(path, &document).map(Some);
            }
        }
        Ok(None)
    }

    pub fn read(path: &Path) -> Result<Manifest> {
        Manifest::from_document(normalised(path), &parse(path)?)
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn from_document(path: PathBuf, document: &Value) -> Result<Manifest> {
        let folder = path.parent().unwrap_or(&path);
        let workspace = Workspace::of(folder, document);
        let package = document.get("package");
        let field = |key: &str| {
            let own = package?.get(key)?;
            let value = match flag(own, "workspace") {
                Some(true) => workspace.as_ref()?.table.get("package")?.get(key)?,
                _ => own,
            };
            value.as_str().map(String::from)
        };
        let mut dependencies = Vec::new();
        for (key, written) in dependencies_of(document) {
            let dependency = match flag(written, "workspace") {
                Some(true) => inherited(key, written, workspace.as_ref()),
                _ => Some(Dependency::from_toml(key, written, folder)),
            };
            dependencies.push(dependency.with_context(|| {
                format!(
                    "{} takes `{}` from its workspace, which has no such dependency; add it to \
                     [workspace.dependencies], or give its version here",
                    printable::path(&path),
                    printable::line(key)
                )
            })?);
        }
        let root = workspace.as_ref().map_or((folder, document), |workspace| {
            (&workspace.folder, &workspace.document)
        });
        apply_patches(&mut dependencies, root.0, root.1);
        let build_script = match package.and_then(|package| package.get("build")) {
            Some(Value::String(script)) => Some(folder.join(script)),
            Some(Value::Boolean(false)) => None,
            _ => Some(folder.join("build.rs")).filter(|script| script.is_file()),
        };
        Ok(Manifest {
            name: field("name"),
            description: field("description"),
            edition: field("edition"),
            library: library(folder, document),
            build_script,
            workspace_root: workspace.map_or_else(|| folder.into(), |workspace| workspace.folder),
            dependencies,
            features: table(document, "features")
                .map(|(name, implied)| (name.clone(), strings(Some(implied))))
                .collect(),
            path,
        })
    }
}

impl Dependency {
    /// Reads `key = written` in Cargo's syntax. A `path` in it starts from `folder`.
    pub fn from_toml(key: &str, written: &Value, folder: &Path) -> Dependency {
        let reference = ["branch", "tag", "rev"]
            .into_iter()
            .find_map(|kind| Some((kind, string(written, kind)?)));
        Dependency {
            key: key.into(),
            name: key.replace('-', "_"),
            package: string(written, "package").unwrap_or_else(|| key.into()),
            version: (written.as_str().map(String::from)).or_else(|| string(written, "version")),
            features: strings(written.get("features")),
            default_features: default_features(written).unwrap_or(true),
            path: string(written, "path").map(|path| normalised(&folder.join(path))),
            git: string(written, "git").map(|url| Git { url, reference }),
            optional: flag(written, "optional") == Some(true),
        }
    }

    pub fn is_renamed(&self) -> bool {
        self.key != self.package
    }
}

impl Workspace {
    /// A manifest further up that cannot be read is passed over: it may have nothing to do with us.
    fn of(folder: &Path, document: &Value) -> Option<Workspace> {
        let held_by = |folder: &Path, document: &Value| {
            Some(Workspace {
                folder: folder.into(),
                table: document.get("workspace")?.clone(),
                document: document.clone(),
            })
        };
        let read = |folder: &Path| {
            let path = Some(folder.join(FILE_NAME)).filter(|path| path.is_file())?;
            held_by(folder, &parse(&path).ok()?)
        };
        let package = document.get("package");
        if let Some(root) = package.and_then(|package| string(package, "workspace")) {
            return read(&normalised(&folder.join(root)));
        }
        held_by(folder, document).or_else(|| {
            let mut above = folder.ancestors().skip(1).filter_map(read);
            above.find(|workspace| !workspace.excludes(folder))
        })
    }

    fn excludes(&self, package: &Path) -> bool {
        let lists = |key| {
            let folders = strings(self.table.get(key));
            (folders.iter()).any(|listed| package.starts_with(self.folder.join(listed)))
        };
        lists("exclude") && !lists("members")
    }
}

/// Most sites run Linux, so those of other systems alone are left out.
fn dependencies_of(document: &Value) -> Vec<(&String, &Value)> {
    let mut found = Vec::from_iter(table(document, "dependencies"));
    for (target, section) in table(document, "target") {
        let names_another = ["windows", "macos", "apple", "wasm"]
            .iter()
            .any(|word| target.contains(word));
        if names_another && !target.contains("not(") {
            continue;
        }
        for (key, written) in table(section, "dependencies") {
            if found.iter().all(|(known, _)| *known != key) {
                found.push((key, written));
            }
        }
    }
    found
}

/// Only the manifest at the root of a workspace can patch.
fn apply_patches(dependencies: &mut [Dependency], root: &Path, document: &Value) {
    for (origin, patches) in table(document, "patch") {
        for (key, written) in patches.as_table().into_iter().flatten() {
            let patch = Dependency::from_toml(key, written, root);
            for dependency in &mut *dependencies {
                let own_origin = dependency.git.as_ref().map_or("crates-io", |git| &git.url);
                let is_meant = dependency.package == patch.package
                    && own_origin.trim_end_matches(".git") == origin.trim_end_matches(".git");
                if is_meant && dependency.path.is_none() {
                    (dependency.path, dependency.git) = (patch.path.clone(), patch.git.clone());
                }
            }
        }
    }
}

fn inherited(key: &str, own: &Value, workspace: Option<&Workspace>) -> Option<Dependency> {
    let workspace = workspace?;
    let shared = workspace.table.get("dependencies")?.get(key)?;
    let mut dependency = Dependency::from_toml(key, shared, &workspace.folder);
    dependency.features.extend(strings(own.get("features")));
    dependency.default_features |= default_features(own) == Some(true);
    dependency.optional = flag(own, "optional") == Some(true);
    Some(dependency)
}

fn library(folder: &Path, document: &Value) -> Option<Library> {
    let section = document.get("lib");
    let written = |key| string(section?, key);
    let path = normalised(&folder.join(written("path").as_deref().unwrap_or("src/lib.rs")));
    let name = written("name").or_else(|| string(document.get("package")?, "name"))?;
    let is_set = |key| section.and_then(|section| flag(section, key)) == Some(true);
    (section.is_some() || path.is_file()).then(|| Library {
        name: name.replace('-', "_"),
        path,
        is_proc_macro: is_set("proc-macro") || is_set("proc_macro"),
    })
}

fn parse(path: &Path) -> Result<Value> {
    let text = text::read_document(path, MAX_BYTES)
        .with_context(|| format!("cannot read {}", printable::path(path)))?;
    let table = text.parse::<Table>().map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start.min(text.len()));
        let line = 1 + text::count_newlines(&text.as_bytes()[..offset]);
        let cause = printable::line(error.message());
        anyhow!(
            "{}:{line}: {cause}; correct that line",
            printable::path(path)
        )
    })?;
    Ok(Value::Table(table))
}

fn default_features(dependency: &Value) -> Option<bool> {
    flag(dependency, "default-features").or_else(|| flag(dependency, "default_features"))
}

fn table<'a>(parent: &'a Value, key: &str) -> impl Iterator<Item = (&'a String, &'a Value)> {
    let table = parent.get(key).and_then(Value::as_table);
    table.into_iter().flatten()
}

fn flag(table: &Value, key: &str) -> Option<bool> {
    table.get(key)?.as_bool()
}

fn string(table: &Value, key: &str) -> Option<String> {
    table.get(key)?.as_str().map(String::from)
}

fn strings(list: Option<&Value>) -> Vec<String> {
    let values = list.and_then(Value::as_array).into_iter().flatten();
    values.filter_map(Value::as_str).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        folder
    }

    #[test]
    fn a_member_inherits_from_its_workspace() {
        let root = "[workspace]\nexclude = ['apart']\npackage.edition = '2018'\n\
                    [workspace.dependencies]\nmy-lib = { path = 'lib', package = 'algo', features = ['a'] }";
        let member = "\u{feff}[package]\r\nname = 'abc-1'\r\nedition.workspace = true\r\n\
                      [dependencies]\r\nmy-lib = { workspace = true, features = ['b'] }\r\nnum = '0.4'";
        let folder = folder_with(&[
            ("Cargo.toml", root),
            ("abc/Cargo.toml", member),
            ("abc/src/lib.rs", ""),
            ("apart/Cargo.toml", member),
        ]);
        let above = |source| Manifest::above(&folder.path().join(source));
        let manifest = above("abc/src/bin/a.rs").unwrap().unwrap();
        assert_eq!(manifest.edition.as_deref(), Some("2018"));
        assert_eq!(manifest.workspace_root, folder.path());
        assert_eq!(manifest.library.unwrap().name, "abc_1");
        let [own, num] = &manifest.dependencies[..] else {
            panic!("{:?}", manifest.dependencies);
        };
        assert_eq!((&*own.name, &*own.package), ("my_lib", "algo"));
        assert_eq!(own.path, Some(folder.path().join("lib")));
        assert_eq!(own.features, ["a", "b"]);
        assert_eq!(num.version.as_deref(), Some("0.4"));
        assert!(above("abc/../loose.rs").unwrap().is_none());
        let error = above("apart/a.rs").err().unwrap().to_string();
        assert!(error.contains("`my-lib` from its workspace"), "{error}");
    }

    #[test]
    fn patches_and_targets_count() {
        let member = "[package]\nname = 'a'\n[dependencies]\nmine = '0.1'\n\
                      [target.'cfg(unix)'.dependencies]\nlibc = '0.2'\n\
                      [target.'cfg(windows)'.dependencies]\nwinapi = '0.3'";
        let root = "[workspace]\n[patch.crates-io]\nmine = { path = 'lib' }";
        let folder = folder_with(&[("Cargo.toml", root), ("a/Cargo.toml", member)]);
        let manifest = Manifest::read(&folder.path().join("a/Cargo.toml")).unwrap();
        let found = manifest
            .dependencies
            .iter()
            .map(|used| (&*used.key, used.path.clone()));
        assert_eq!(
            Vec::from_iter(found),
            [("mine", Some(folder.path().join("lib"))), ("libc", None)]
        );
    }

    #[test]
    fn only_bad_syntax_is_refused() {
        let folder = folder_with(&[("a", "[dependencies]\nrand = 8"), ("b", "\n[package")]);
        let manifest = Manifest::read(&folder.path().join("a")).unwrap();
        assert_eq!((manifest.name, manifest.edition), (None, None));
        assert_eq!(manifest.dependencies[0].name, "rand");
        let error = Manifest::read(&folder.path().join("b")).err().unwrap();
        assert!(error.to_string().contains("b:2: "), "{error}");
    }
}
