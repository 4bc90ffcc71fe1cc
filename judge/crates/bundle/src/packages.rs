//! Follows path dependencies from manifest to manifest, and turns on the features that they ask for.

use std::path::Path;

use crate::error::{BundleError, Result};
use crate::manifest;
use crate::manifest::{Dependency, Manifest};
use crate::program::{Crate, CrateId, Program, SOLUTION, Supply};

struct Graph<'a> {
    program: &'a mut Program,
    /// Of each crate but the solution.
    manifests: Vec<std::rc::Rc<Manifest>>,
    site_crates: &'a [String],
}

/// Adds the libraries that the solution has `named`, and all of theirs. No source is read.
pub fn add_libraries(
    program: &mut Program,
    own: Manifest,
    named: &[String],
    site_crates: &[String],
) -> Result<()> {
    let mut graph = Graph {
        program,
        manifests: Vec::new(),
        site_crates,
    };
    let library = own.library.as_ref().map(|library| library.name.clone());
    let is_explained = |name: &String| {
        let is_key = |dependency: &Dependency| dependency.name == *name;
        site_crates.contains(name)
            || library.as_ref() == Some(name)
            || own.dependencies.iter().any(is_key)
    };
    // A library may go by another name than its package, but reading every manifest takes time.
    let must_read_all = !named.iter().all(is_explained);
    for dependency in &own.dependencies {
        let is_named = named.contains(&dependency.name);
        let is_wanted = match &dependency.path {
            Some(folder) => is_named || (must_read_all && has_library_among(folder, named)),
            None => is_named && dependency.git.is_some(),
        };
        if is_wanted {
            graph.link(SOLUTION, dependency)?;
        }
    }
    if let Some(name) = library.filter(|name| named.contains(name)) {
        let supply = graph.add(own)?;
        if let Supply::Folded(library) = supply {
            graph.enable(library, "default")?;
        }
        graph.program.crates[SOLUTION].externs.push((name, supply));
    }
    Ok(())
}

fn has_library_among(folder: &Path, names: &[String]) -> bool {
    let manifest = Manifest::read(&folder.join(manifest::FILE_NAME)).ok();
    let library = manifest.and_then(|manifest| manifest.library);
    library.is_some_and(|library| names.contains(&library.name))
}

impl Graph<'_> {
    /// Lets `user` name the dependency. Doing so twice changes nothing.
    fn link(&mut self, user: CrateId, dependency: &Dependency) -> Result<Supply> {
        let (library_name, supply) = match &dependency.path {
            Some(folder) => self.library_in(folder)?,
            None => (None, self.outside(dependency)),
        };
        let name = library_name.filter(|_| !dependency.is_renamed());
        let name = name.unwrap_or_else(|| dependency.name.clone());
        let externs = &mut self.program.crates[user].externs;
        if externs.iter().any(|(known, _)| *known == name) {
            return Ok(supply);
        }
        externs.push((name, supply.clone()));
        if let Supply::Folded(library) = supply {
            if dependency.default_features {
                self.enable(library, "default")?;
            }
            for feature in &dependency.features {
                self.enable(library, feature)?;
            }
        }
        Ok(supply)
    }

    fn outside(&self, dependency: &Dependency) -> Supply {
        let (package, name) = (&dependency.package, dependency.package.replace('-', "_"));
        if self.site_crates.contains(&name) {
            return Supply::Site(name);
        }
        Supply::Refused(match dependency.git {
            Some(_) => format!(
                "`{package}` comes from git, and only a path dependency is bundled; clone it, and \
                 give its `path` in Cargo.toml"
            ),
            None => format!(
                "this needs the crate `{package}`, which the site does not offer; set a site that does, \
                 do without it here, or depend on a copy of it by `path`"
            ),
        })
    }

    fn library_in(&mut self, folder: &Path) -> Result<(Option<String>, Supply)> {
        let path = folder.join(manifest::FILE_NAME);
        let name = |manifest: &Manifest| Some(manifest.library.as_ref()?.name.clone());
        if let Some(index) = self.manifests.iter().position(|known| known.path == path) {
            return Ok((name(&self.manifests[index]), Supply::Folded(index + 1)));
        }
        self.program.consulted.push(path.clone());
        if !path.exists() {
            let reason = format!(
                "this crate should be in {}, which has no Cargo.toml; correct the dependency's `path`",
                folder.display()
            );
            return Ok((None, Supply::Refused(reason)));
        }
        let manifest =
            Manifest::read(&path).map_err(|error| BundleError::reading(&path, &error))?;
        Ok((name(&manifest), self.add(manifest)?))
    }

    fn add(&mut self, manifest: Manifest) -> Result<Supply> {
        let package = manifest.name.as_deref().unwrap_or("this package");
        let refused = |reason: &str| Ok(Supply::Refused(format!("`{package}` {reason}")));
        let Some(library) = &manifest.library else {
            self.program
                .consulted
                .push(manifest.folder().join("src/lib.rs"));
            return refused("has no library; add src/lib.rs to it");
        };
        if library.is_proc_macro {
            return refused(
                "is a proc-macro crate, which cannot be part of a single file; use `macro_rules!`, \
                 or write out what it generates",
            );
        }
        if manifest.build_script.is_some() {
            return refused(
                "has a build script, which the site will not run; keep what it generates as a \
                 source file, and remove the script",
            );
        }
        let mut name = library.name.clone();
        while self.program.crates.iter().any(|known| known.name == name) {
            name.push('_');
        }
        let id = self.program.crates.len();
        let edition = manifest.edition.as_ref().and_then(|year| year.parse().ok());
        self.program.crates.push(Crate {
            name,
            root_file: library.path.clone(),
            folder: Some(manifest.folder().into()),
            edition: edition.unwrap_or(2015),
            ..Crate::default()
        });
        (self.program.consulted).push(manifest.workspace_root.join(manifest::FILE_NAME));
        let manifest = std::rc::Rc::new(manifest);
        self.manifests.push(manifest.clone());
        for dependency in &manifest.dependencies {
            if !dependency.optional {
                self.link(id, dependency)?;
            }
        }
        Ok(Supply::Folded(id))
    }

    /// `feature` is written as in `[features]`: `name`, `dep:key`, `key/name` or `key?/name`.
    fn enable(&mut self, library: CrateId, feature: &str) -> Result<()> {
        let manifest = self.manifests[library - 1].clone();
        let features = &mut self.program.crates[library].features;
        if features.iter().any(|known| known == feature) {
            return Ok(());
        }
        features.push(feature.into());
        if let Some(implied) = manifest.features.get(feature) {
            return (implied.iter()).try_for_each(|feature| self.enable(library, feature));
        }
        let (key, inner) = feature.split_once('/').unzip();
        if let Some(key) = key.filter(|key| !key.ends_with('?')) {
            features.push(key.into());
        }
        let key = key.unwrap_or(feature).trim_start_matches("dep:");
        let mut dependencies = manifest.dependencies.iter();
        if let Some(dependency) = dependencies.find(|known| known.key == key.trim_end_matches('?'))
            && let (Supply::Folded(used), Some(inner)) = (self.link(library, dependency)?, inner)
        {
            self.enable(used, inner)?;
        }
        Ok(())
    }
}
