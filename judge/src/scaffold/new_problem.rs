//! The files of a new problem.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};
use judge_bundle::manifest;
use judge_core::cache::Cache;
use judge_core::problem::Problem;
use judge_formats::package::Package;
use judge_model::paths::show;
use judge_model::{config, files, printable, text, words};
use toml_edit::{DocumentMut, value};

use super::cargo::{CargoWorkspace, Holds};
use super::entry::Change;
use super::{Made, Outline, cargo, create, names, package_entry, package_files, starters};
use crate::workspace::{Overrides, Workspace, layout};

const SOLUTION: &str = include_str!("../../templates/main.rs");

/// The workspace as it is once no other judge is changing it.
fn locked_workspace() -> Result<(Workspace, Cache, File)> {
    let cache = Workspace::open()?.cache()?;
    let lock = cache.lock_for_editing()?;
    Ok((Workspace::open()?, cache, lock))
}

/// Makes a problem under a name that no other has.
pub fn problem(outline: &Outline, package: Option<&Package>) -> Result<Made> {
    let (workspace, cache, _lock) = locked_workspace()?;
    let name = names::free_name(&workspace, outline, package.is_some());
    let base = package.map(package_entry::entry);
    let change = Change::plan(&workspace, &name, base, &outline.entry, true)?;
    let problem = layout::problem(
        &workspace.root,
        &change.config,
        &name,
        &Overrides::default(),
    );
    let mut made = Made {
        warnings: leftovers(&workspace, &problem),
        files: vec![problem.source.clone()],
        name,
        ..Made::default()
    };
    let source = source(&workspace, &problem, outline)?;
    let folder = layout::problem_folder(&workspace.root, &made.name);
    made.notes
        .extend(cargo::make_room_for(&folder, Holds::Crate)?);
    // The crate appears whole, as half of one would break cargo for the entire workspace.
    let staged = cache.stage()?;
    let (new_crate, new_cases) = (staged.path().join("crate"), staged.path().join("cases"));
    create(&new_crate.join(layout::SOURCE), &source)?;
    create(
        &new_crate.join(manifest::FILE_NAME),
        &manifest(&folder, &problem, outline),
    )?;
    let mut moves = vec![(&new_crate, &folder)];
    if let Some(package) = package {
        package_files::copy_tools(package, &new_crate.join(layout::TOOLS))?;
        package_files::copy_cases(package, &new_cases)?;
        made.notes
            .extend(cargo::make_room_for(&problem.case_folder, Holds::NoCrate)?);
        moves.push((&new_cases, &problem.case_folder));
    }
    let moved = moves
        .iter()
        .try_for_each(|(from, to)| move_folder(from, to));
    if let Err(error) = moved.and_then(|()| change.write(&workspace)) {
        // Neither was there before.
        moves
            .iter()
            .for_each(|(_, to)| drop(fs::remove_dir_all(to)));
        return Err(error);
    }
    furnish(&workspace, &problem, outline, &mut made)?;
    let plain = files::slug(&outline.title);
    if workspace.names.contains(&plain) {
        made.notes.push(format!(
            "The name {plain} was taken; `judge new {plain} --add` changes that problem instead."
        ));
    }
    Ok(made)
}

/// Adds an outline's tools and settings to an existing problem. Without `overwrite`, a setting that
/// the problem has stays.
pub fn extend(name: &str, outline: &Outline, overwrite: bool) -> Result<Made> {
    let (workspace, _cache, _lock) = locked_workspace()?;
    let change = Change::plan(&workspace, name, None, &outline.entry, overwrite)?;
    let problem = layout::problem(&workspace.root, &change.config, name, &Overrides::default());
    let mut made = Made {
        name: name.into(),
        ..Made::default()
    };
    change.write(&workspace)?;
    furnish(&workspace, &problem, outline, &mut made)?;
    Ok(made)
}

/// What a new problem takes over from one of its name that was deleted.
fn leftovers(workspace: &Workspace, problem: &Problem) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Ok(count @ 1..) = problem.cases().map(|found| found.cases.len()) {
        let (cases, folder) = (words::count(count, "case"), show(&problem.case_folder));
        warnings.push(format!(
            "{folder} holds {cases} from before; if that was another problem, empty the folder"
        ));
    }
    if workspace.config.has_settings_for(&problem.name) {
        let place = workspace.config.place_of(&problem.name);
        warnings.push(format!(
            "{place} holds settings from before; if that was another problem, remove them"
        ));
    }
    warnings
}

fn source(workspace: &Workspace, problem: &Problem, outline: &Outline) -> Result<String> {
    let configured = problem
        .settings
        .template
        .as_ref()
        .map(|path| workspace.root.join(path));
    let template = match outline.template.as_ref().or(configured.as_ref()) {
        Some(path) => (text::read_document(path, config::MAX_BYTES))
            .with_context(|| format!("cannot read the template {}", show(path)))?,
        None => SOLUTION.into(),
    };
    // Whichever kind of comment a template puts them in, they stay inside it.
    let comment = |text: &str| {
        printable::shortened(&printable::line(text), 300)
            .replace("*/", "* /")
            .replace("/*", "/ *")
    };
    let source = match &outline.entry.url {
        Some(url) => template.replace("{{url}}", &comment(url)),
        None => template.replace("//! {{url}}\n", "").replace("{{url}}", ""),
    };
    Ok(source.replace("{{title}}", &comment(outline.title.trim())))
}

fn manifest(folder: &Path, problem: &Problem, outline: &Outline) -> String {
    let enclosing: Vec<CargoWorkspace> = CargoWorkspace::above(folder).collect();
    let claimant = enclosing.iter().find(|workspace| workspace.claims(folder));
    let taken = claimant
        .map(CargoWorkspace::package_names)
        .unwrap_or_default();
    let mut manifest = DocumentMut::new();
    manifest["package"] = toml_edit::table();
    manifest["package"]["name"] = value(names::crate_name(&problem.name, &taken));
    manifest["package"]["description"] = value(printable::line(&outline.title));
    manifest["package"]["version"] = value("0.0.0");
    manifest["package"]["edition"] = value(problem.edition().0);
    manifest["package"]["publish"] = value(false);
    // Cargo refuses a crate that lies inside a workspace and is no member, unless it is one itself.
    if claimant.is_none() && !enclosing.is_empty() {
        manifest["workspace"] = toml_edit::table();
    }
    manifest.to_string()
}

fn move_folder(from: &Path, to: &Path) -> Result<()> {
    let copy = || -> Result<()> {
        for entry in walkdir::WalkDir::new(from) {
            let entry = entry?;
            let target = to.join(entry.path().strip_prefix(from)?);
            match entry.file_type().is_dir() {
                true => fs::create_dir_all(target)?,
                false => drop(fs::copy(entry.path(), target)?),
            }
        }
        Ok(())
    };
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    // The cache can be on another disk.
    fs::rename(from, to)
        .or_else(|_| copy())
        .with_context(|| format!("cannot write {}", show(to)))
}

fn furnish(
    workspace: &Workspace,
    problem: &Problem,
    outline: &Outline,
    made: &mut Made,
) -> Result<()> {
    if problem.delivered.is_none() {
        made.notes
            .extend(cargo::make_room_for(&problem.case_folder, Holds::NoCrate)?);
        fs::create_dir_all(&problem.case_folder)
            .with_context(|| format!("cannot create {}", show(&problem.case_folder)))?;
    }
    starters::write(workspace, problem, outline, made)
}
