//! Reads the solution's crate and the libraries that it names into a [`Program`].

mod includes;
mod modules;
mod packages;

use std::path::Path;

use judge_model::{files, text};

use crate::error::{BundleError, Result};
use crate::manifest::{self, Manifest};
use crate::program::{CrateId, Extern, Program, SOLUTION};
use crate::syntax::{Code, ItemKind, crate_names, imports};

const MAX_FILE_BYTES: u64 = 16 << 20;

pub fn read(path: &Path) -> Result<String> {
    text::read_document(path, MAX_FILE_BYTES).map_err(|error| BundleError::reading(path, &error))
}

/// Fills a program that lists only the solution's crate, whose root file is `solution`.
pub fn load_program(program: &mut Program, solution: Code, site_crates: &[String]) -> Result<()> {
    let source = program.crates[SOLUTION].root_file.clone();
    // A broken manifest is an error only for a solution that names another crate.
    let manifest = Manifest::above(&source);
    if let Ok(Some(manifest)) = &manifest {
        program.crates[SOLUTION].folder = Some(manifest.folder().into());
    }
    modules::load_crate(program, SOLUTION, solution)?;
    let names = program
        .files
        .iter()
        .flat_map(|file| crate_names(&file.code));
    let names = Vec::from_iter(names.map(|(name, _)| name.to_string()));
    if !names.is_empty() {
        program
            .inputs
            .extend(files::above(&source, manifest::FILE_NAME));
        if let Some(manifest) = manifest.map_err(|error| BundleError::reading(&source, &error))? {
            packages::add_libraries(program, manifest, &names, site_crates)?;
        }
    }
    for library in 1..program.crates.len() {
        let root_file = program.crates[library].root_file.clone();
        let code = modules::read_code(program, library, &root_file)?;
        modules::load_crate(program, library, code)?;
    }
    for owner in 0..program.crates.len() {
        let aliases = extern_aliases(program, owner);
        program.crates[owner].externs.extend(aliases);
    }
    Ok(())
}

/// `extern crate a as b` at a crate's root gives all of its modules the name `b`.
fn extern_aliases(program: &Program, owner: CrateId) -> Vec<(String, Extern)> {
    let alias = |item| {
        let import = imports::of_item(program.code(item), program.syntax(item)).pop()?;
        let alias = import.name.filter(|_| import.is_renamed)?;
        let source = match import.path.first() {
            "self" => Extern::Bundled(owner),
            name => program.crates[owner]
                .extern_named(name)
                .cloned()
                .unwrap_or(Extern::OnSite(name.into())),
        };
        Some((alias.to_string(), source))
    };
    let items = program.active_items(program.crates[owner].root);
    let declarations = items.filter(|&item| program.kind(item) == ItemKind::ExternCrate);
    declarations.filter_map(alias).collect()
}
