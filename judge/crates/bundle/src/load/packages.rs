//! Follows path dependencies from manifest to manifest, and turns on the features that they ask for.

use std::path::Path;
use std::rc::Rc;

use crate::error::{BundleError, Result};
use crate::manifest::{Dependency, FILE_NAME, Manifest};
use crate::program::{Crate, CrateId, Extern, Program, SOLUTION};
use crate::syntax::Cfg;

struct Graph<'a> {
    program: &'a mut Program,
    /// The manifest of each library. That of crate `n` has the index `n - 1`.
    manifests: Vec<Rc<Manifest>>,
    site_crates: &'a [String],
}

/// Lists the libraries whose `names` the solution uses, and all of theirs. No source is read.
pub fn add_libraries(
    program: &mut Program,
    own: Manifest,
    names: &[String],
    site_crates: &[String],
) -> Result<()> {
    let mut graph = Graph {
        program,
        manifests: Vec::new(),
        site_crates,
    };
    let own_library = library_name(&own);
    // A library's name may differ from its package's. Reading every manifest to find out takes
    // time, so that is done only if nothing else explains a name.
    let has_unknown_name = names.iter().any(|name| {
        !site_crates.contains(name)
            && own_library.as_ref() != Some(name)
            && !own.dependencies.iter().any(|known| known.name == *name)
    });
    let has_named_library = |folder: &Path| {
        let manifest = Manifest::read(&folder.join(FILE_NAME)).ok();
        let library = manifest.and_then(|manifest| manifest.library);
        library.is_some_and(|library| names.contains(&library.name))
    };
    for dependency in &own.dependencies {
        let is_named = names.contains(&dependency.name);
        let is_wanted = match &dependency.path {
            Some(folder) => is_named || (has_unknown_name && has_named_library(folder)),
            None => is_named && dependency.git.is_some(),
        };
        if is_wanted {
            graph.link(SOLUTION, dependency)?;
        }
    }
    if let Some(name) = own_library.filter(|name| names.contains(name)) {
        let source = graph.add_library(own)?;
        graph.enable(&source, "default")?;
        graph.program.crates[SOLUTION].externs.push((name, source));
    }
    Ok(())
}

fn library_name(manifest: &Manifest) -> Option<String> {
    Some(manifest.library.as_ref()?.name.clone())
}

impl Graph<'_> {
    /// Lets the crate `user` name the dependency. Doing so twice changes nothing.
    fn link(&mut self, user: CrateId, dependency: &Dependency) -> Result<Extern> {
        let (library_name, source) = match &dependency.path {
            Some(folder) => self.library_in(folder)?,
            None => (None, self.on_site(dependency)),
        };
        let name = library_name.filter(|_| !dependency.is_renamed());
        let name = name.unwrap_or_else(|| dependency.name.clone());
        let user = &mut self.program.crates[user];
        if user.extern_named(&name).is_none() {
            user.externs.push((name, source.clone()));
            if dependency.default_features {
                self.enable(&source, "default")?;
            }
            for feature in &dependency.features {
                self.enable(&source, feature)?;
            }
        }
        Ok(source)
    }

    /// A dependency with no path is available only if the site offers it.
    fn on_site(&self, dependency: &Dependency) -> Extern {
        let (package, name) = (&dependency.package, dependency.package.replace('-', "_"));
        if self.site_crates.contains(&name) {
            return Extern::OnSite(name);
        }
        Extern::Unavailable(match dependency.git {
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

    /// The library of the package in `folder`, with its own name if it has one.
    fn library_in(&mut self, folder: &Path) -> Result<(Option<String>, Extern)> {
        let path = folder.join(FILE_NAME);
        if let Some(index) = self.manifests.iter().position(|known| known.path == path) {
            let name = library_name(&self.manifests[index]);
            return Ok((name, Extern::Bundled(index + 1)));
        }
        self.program.inputs.insert(path.clone());
        if !path.exists() {
            let reason = format!(
                "this crate should be in {}, which has no Cargo.toml; correct the dependency's `path`",
                folder.display()
            );
            return Ok((None, Extern::Unavailable(reason)));
        }
        let found = Manifest::read(&path).map_err(|error| BundleError::reading(&path, &error))?;
        Ok((library_name(&found), self.add_library(found)?))
    }

    fn add_library(&mut self, manifest: Manifest) -> Result<Extern> {
        let package = manifest.name.as_deref().unwrap_or("this package");
        let unavailable = |reason: &str| Ok(Extern::Unavailable(format!("`{package}` {reason}")));
        let Program { crates, inputs, .. } = &mut *self.program;
        let Some(library) = &manifest.library else {
            inputs.insert(manifest.folder().join("src/lib.rs"));
            return unavailable("has no library; add src/lib.rs to it");
        };
        if library.is_proc_macro {
            return unavailable(
                "is a proc-macro crate, which cannot be part of a single file; use `macro_rules!`, \
                 or write out what it generates",
            );
        } else if manifest.has_build_script {
            return unavailable(
                "has a build script, which the site will not run; keep what it generates as a \
                 source file, and remove the script",
            );
        }
        let (id, mut name) = (crates.len(), library.name.clone());
        while crates.iter().any(|known| known.name == name) {
            name.push('_');
        }
        let edition = manifest.edition.as_ref().and_then(|year| year.parse().ok());
        let (flags, features) = (crates[SOLUTION].cfg.flags.clone(), Vec::new());
        crates.push(Crate {
            name,
            root_file: library.path.clone(),
            folder: Some(manifest.folder().into()),
            edition: edition.unwrap_or(2015),
            cfg: Cfg { flags, features },
            ..Crate::default()
        });
        inputs.insert(manifest.workspace_root.join(FILE_NAME));
        let manifest = Rc::new(manifest);
        self.manifests.push(manifest.clone());
        for dependency in manifest.dependencies.iter().filter(|used| !used.optional) {
            self.link(id, dependency)?;
        }
        Ok(Extern::Bundled(id))
    }

    /// `feature` is written as in `[features]`: `name`, `dep:key`, `key/name` or `key?/name`.
    fn enable(&mut self, source: &Extern, feature: &str) -> Result<()> {
        let Extern::Bundled(library) = *source else {
            return Ok(());
        };
        let manifest = self.manifests[library - 1].clone();
        let features = &mut self.program.crates[library].cfg.features;
        if features.iter().any(|known| known == feature) {
            return Ok(());
        }
        features.push(feature.into());
        if let Some(implied) = manifest.features.get(feature) {
            return implied.iter().try_for_each(|it| self.enable(source, it));
        }
        let (key, inner) = feature.split_once('/').unzip();
        features.extend(key.filter(|key| !key.ends_with('?')).map(String::from));
        let key = key.unwrap_or(feature).trim_start_matches("dep:");
        let mut dependencies = manifest.dependencies.iter();
        if let Some(dependency) = dependencies.find(|known| known.key == key.trim_end_matches('?'))
            && let (used, Some(inner)) = (self.link(library, dependency)?, inner)
        {
            self.enable(&used, inner)?;
        }
        Ok(())
    }
}
