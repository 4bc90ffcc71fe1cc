//! Reads a Cargo.toml without running cargo, with what it inherits from its workspace.

mod schema;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use judge_model::paths::normalised;
use judge_model::{files, printable, text};
use toml::Value;

use self::schema::{Details, Document};
use crate::error::line_at;

pub const FILE_NAME: &str = "Cargo.toml";
const MAX_BYTES: u64 = 1 << 20;

/// A key that is missing or has the wrong type reads as absent. Every path is absolute.
pub struct Manifest {
    pub path: PathBuf,
    pub name: Option<String>,
    pub description: Option<String>,
    pub edition: Option<String>,
    pub library: Option<Library>,
    /// The folder of its workspace, or else its own folder. Cargo keeps `target/` there.
    pub workspace_root: PathBuf,
    /// `[dependencies]` in the order of their keys, then those of targets, with `[patch]` applied.
    pub dependencies: Vec<Dependency>,
    pub(crate) has_build_script: bool,
    /// Each feature, with the features that it turns on.
    pub(crate) features: BTreeMap<String, Vec<String>>,
}

pub struct Library {
    /// The name that code uses.
    pub name: String,
    pub(crate) path: PathBuf,
    pub(crate) is_proc_macro: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dependency {
    /// Its key, as the manifest spells it.
    pub key: String,
    /// The name that code uses, unless it is not renamed and its own `[lib]` has another name.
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

/// The manifest in the folder of `source`, or the nearest one above it.
pub fn nearest(source: &Path) -> Option<PathBuf> {
    files::above(source, FILE_NAME).next()
}

impl Manifest {
    /// The nearest manifest with a `[package]`, in the folder of `source` or above it.
    pub fn above(source: &Path) -> Result<Option<Manifest>> {
        for path in files::above(&normalised(source), FILE_NAME) {
            let file = File::read(&path)?;
            if file.document.package.0.is_some() {
                return Manifest::resolve(file).map(Some);
            }
        }
        Ok(None)
    }

    pub fn read(path: &Path) -> Result<Manifest> {
        Manifest::resolve(File::read(path)?)
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn resolve(file: File) -> Result<Manifest> {
        let above = file.workspace_above();
        let root = above.as_ref().unwrap_or(&file);
        let inherited = |key: &str| {
            let mut value = file.package_key(key)?;
            if value.get("workspace") == Some(&Value::Boolean(true)) {
                value = root.document.workspace.0.as_ref()?.package.0.get(key)?;
            }
            value.as_str().map(String::from)
        };
        let features = file.document.features.0.clone().into_iter();
        Ok(Manifest {
            name: inherited("name"),
            description: inherited("description"),
            edition: inherited("edition"),
            library: file.library(),
            workspace_root: root.folder().into(),
            dependencies: file.dependencies(root)?,
            has_build_script: match file.package_key("build") {
                Some(Value::String(_)) => true,
                Some(Value::Boolean(false)) => false,
                _ => file.folder().join("build.rs").is_file(),
            },
            features: features.map(|(name, implied)| (name, implied.0)).collect(),
            path: file.path,
        })
    }
}

impl Dependency {
    /// Reads `key = written` in Cargo's syntax. A `path` in it is relative to `folder`.
    pub fn from_toml(key: &str, written: &Value, folder: &Path) -> Dependency {
        let details = Details::of(written);
        let default_features = details.default_features().unwrap_or(true);
        let reference = [
            ("branch", details.branch),
            ("tag", details.tag),
            ("rev", details.rev),
        ]
        .into_iter()
        .find_map(|(kind, name)| Some((kind, name.0?)));
        Dependency {
            key: key.into(),
            name: key.replace('-', "_"),
            package: details.package.0.unwrap_or_else(|| key.into()),
            version: written.as_str().map(String::from).or(details.version.0),
            features: details.features.0,
            default_features,
            path: details.path.0.map(|path| normalised(&folder.join(path))),
            git: details.git.0.map(|url| Git { url, reference }),
            optional: details.optional.0,
        }
    }

    pub fn is_renamed(&self) -> bool {
        self.key != self.package
    }
}

/// One Cargo.toml, before anything is inherited.
struct File {
    path: PathBuf,
    document: Document,
}

impl File {
    fn read(path: &Path) -> Result<File> {
        let shown = printable::path(path);
        let text = text::read_document(path, MAX_BYTES).context(format!("cannot read {shown}"))?;
        let document = toml::from_str(&text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start.min(text.len()));
            let (line, cause) = (line_at(&text, offset), printable::line(error.message()));
            anyhow!("{shown}:{line}: {cause}; correct that line")
        })?;
        let path = normalised(path);
        Ok(File { path, document })
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn package_key(&self, key: &str) -> Option<&Value> {
        self.document.package.0.as_ref()?.get(key)
    }

    /// The root of its workspace, if that is another file. A manifest that cannot be read is
    /// skipped, since it may have nothing to do with this package.
    fn workspace_above(&self) -> Option<File> {
        let root_in = |folder: &Path| {
            let path = Some(folder.join(FILE_NAME)).filter(|path| path.is_file())?;
            let file = File::read(&path).ok()?;
            file.document.workspace.0.is_some().then_some(file)
        };
        if let Some(Value::String(folder)) = self.package_key("workspace") {
            return root_in(&normalised(&self.folder().join(folder)));
        } else if self.document.workspace.0.is_some() {
            return None;
        }
        let mut roots = self.folder().ancestors().skip(1).filter_map(root_in);
        roots.find(|root| !root.excludes(self.folder()))
    }

    fn excludes(&self, package: &Path) -> bool {
        let is_under = |listed: &String| package.starts_with(self.folder().join(listed));
        self.document.workspace.0.as_ref().is_some_and(|workspace| {
            workspace.exclude.0.iter().any(is_under) && !workspace.members.0.iter().any(is_under)
        })
    }

    fn library(&self) -> Option<Library> {
        let section = &self.document.lib.0;
        let lib = section.clone().unwrap_or_default();
        let path = lib.path.0.as_deref().unwrap_or("src/lib.rs");
        let path = normalised(&self.folder().join(path));
        let name = lib.name.0.as_deref();
        let name = name.or_else(|| self.package_key("name")?.as_str())?;
        (section.is_some() || path.is_file()).then(|| Library {
            name: name.replace('-', "_"),
            path,
            is_proc_macro: lib.proc_macro.0 || lib.old_proc_macro.0,
        })
    }

    /// Most sites run Linux, so the dependencies that only other systems have are left out.
    fn dependencies(&self, root: &File) -> Result<Vec<Dependency>> {
        let targets = self.document.target.0.iter().filter(|(target, _)| {
            let others = ["windows", "macos", "apple", "wasm"];
            target.contains("not(") || !others.iter().any(|word| target.contains(word))
        });
        let of_targets = targets.flat_map(|(_, target)| &target.0.dependencies.0);
        let mut found: Vec<Dependency> = Vec::new();
        for (key, written) in self.document.dependencies.0.iter().chain(of_targets) {
            if found.iter().any(|known| known.key == *key) {
                continue;
            }
            let details = Details::of(written);
            let dependency = match details.workspace.0 {
                true => root.shared_dependency(key, details),
                false => Some(Dependency::from_toml(key, written, self.folder())),
            };
            found.push(dependency.with_context(|| {
                let (file, key) = (printable::path(&self.path), printable::line(key));
                format!(
                    "{file} takes `{key}` from its workspace, which has no such dependency; add it \
                     to [workspace.dependencies], or give its version here"
                )
            })?);
        }
        root.apply_patches(&mut found);
        Ok(found)
    }

    /// An entry of `[workspace.dependencies]`, with what a member adds to it.
    fn shared_dependency(&self, key: &str, member: Details) -> Option<Dependency> {
        let shared = &self.document.workspace.0.as_ref()?.dependencies.0;
        let mut dependency = Dependency::from_toml(key, shared.get(key)?, self.folder());
        dependency.default_features |= member.default_features() == Some(true);
        dependency.features.extend(member.features.0);
        dependency.optional = member.optional.0;
        Some(dependency)
    }

    fn apply_patches(&self, dependencies: &mut [Dependency]) {
        for (source, patches) in &self.document.patch.0 {
            for (key, written) in &patches.0 {
                let patch = Dependency::from_toml(key, written, self.folder());
                for used in dependencies.iter_mut().filter(|used| used.path.is_none()) {
                    let used_source = used.git.as_ref().map_or("crates-io", |git| &git.url);
                    if used.package == patch.package
                        && used_source.trim_end_matches(".git") == source.trim_end_matches(".git")
                    {
                        (used.path, used.git) = (patch.path.clone(), patch.git.clone());
                    }
                }
            }
        }
    }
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
        let folder = folder_with(&[
            (
                "a",
                "package.edition = 2021\nlib = 1\n[dependencies]\nrand = 8",
            ),
            ("b", "\n[package"),
        ]);
        let manifest = Manifest::read(&folder.path().join("a")).unwrap();
        assert_eq!((manifest.name, manifest.edition), (None, None));
        assert_eq!(manifest.dependencies[0].name, "rand");
        let error = Manifest::read(&folder.path().join("b")).err().unwrap();
        assert!(error.to_string().contains("b:2: "), "{error}");
    }
}
