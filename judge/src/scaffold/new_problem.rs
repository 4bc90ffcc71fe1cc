//! The files of a new problem, and the starter tools of any.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use toml_edit::{DocumentMut, value};

use super::cargo::{self, CargoWorkspace};
use super::entry::Change;
use super::{Outline, create, names};
use crate::cache::Cache;
use crate::config::{self, Protocol};
use crate::paths::show;
use crate::problem::{Problem, Role, Tools, cases};
use crate::words::visible;
use crate::workspace::{Workspace, layout};
use crate::{files, manifest, text};

const SOLUTION: &str = include_str!("../../templates/main.rs");

fn starter(role: Role) -> &'static str {
    match role {
        Role::Generator => include_str!("../../templates/generator.rs"),
        Role::Brute => include_str!("../../templates/brute.rs"),
        Role::Validator => include_str!("../../templates/validator.rs"),
        Role::Checker => include_str!("../../templates/checker.rs"),
        Role::Interactor => include_str!("../../templates/interactor.rs"),
    }
}

#[derive(Default)]
pub struct Made {
    pub name: String,
    pub files: Vec<PathBuf>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// The workspace as it is once no other judge is changing it.
fn locked_workspace() -> Result<(Workspace, Cache, File)> {
    let cache = Workspace::open()?.cache()?;
    let lock = cache.lock_for_editing()?;
    Ok((Workspace::open()?, cache, lock))
}

/// Makes a problem under a name that no other has.
pub fn problem(outline: &Outline) -> Result<Made> {
    let (workspace, cache, _lock) = locked_workspace()?;
    let name = names::free_name(&workspace, outline);
    let change = Change::plan(&workspace, &name, &outline.entry, true)?;
    let problem = layout::problem(&workspace.root, &change.config, &name);
    let mut made = Made {
        warnings: leftovers(&workspace, &problem),
        files: vec![problem.source.clone()],
        name,
        ..Made::default()
    };
    let source = source(&workspace, &problem, outline)?;
    let folder = layout::problem_folder(&workspace.root, &made.name);
    made.notes.extend(cargo::make_room_for(
        &workspace.root.join(layout::PROBLEMS),
    )?);
    write_crate(
        &folder,
        &manifest(&folder, &problem, outline),
        &source,
        &cache,
    )?;
    change.write(&workspace)?;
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
    let change = Change::plan(&workspace, name, &outline.entry, overwrite)?;
    let problem = layout::problem(&workspace.root, &change.config, name);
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
    if let Ok(count @ 1..) = cases::find(problem).map(|found| found.cases.len()) {
        let (cases, folder) = (visible::count(count, "case"), show(&problem.case_folder));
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
        visible::shortened(&visible::line(text), 300)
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
    manifest["package"]["description"] = value(visible::line(&outline.title));
    manifest["package"]["version"] = value("0.0.0");
    manifest["package"]["edition"] = value(problem.edition().0);
    manifest["package"]["publish"] = value(false);
    // Cargo refuses a crate that lies inside a workspace and is no member, unless it is one itself.
    if claimant.is_none() && !enclosing.is_empty() {
        manifest["workspace"] = toml_edit::table();
    }
    manifest.to_string()
}

/// The crate appears whole, as half of one would break cargo for the entire workspace.
fn write_crate(folder: &Path, manifest: &str, source: &str, cache: &Cache) -> Result<()> {
    let write = |folder: &Path| -> Result<()> {
        create(&folder.join(layout::SOURCE), source)?;
        create(&folder.join(manifest::FILE_NAME), manifest).map(drop)
    };
    let staged = cache.stage()?;
    write(&staged.path().join("crate"))?;
    fs::create_dir_all(folder.parent().unwrap_or(folder))?;
    // The cache can be on another disk.
    fs::rename(staged.path().join("crate"), folder).or_else(|_| write(folder))
}

fn furnish(
    workspace: &Workspace,
    problem: &Problem,
    outline: &Outline,
    made: &mut Made,
) -> Result<()> {
    made.notes
        .extend(cargo::make_room_for(&problem.case_folder)?);
    fs::create_dir_all(&problem.case_folder)
        .with_context(|| format!("cannot create {}", show(&problem.case_folder)))?;
    let tools = Tools::find(problem, &workspace.config);
    for &role in &outline.tools {
        tools.ensure_sound(role)?;
        let path = problem.tool_folder.join(role.name()).with_extension("rs");
        if let Some(own) = tools.sources.iter().find(|source| source.role == role) {
            made.notes.push(format!("Kept {}.", show(&own.main)));
        } else if create(&path, starter(role))? {
            made.files.push(path);
        }
    }
    let follows_protocol = |role: &Role| !matches!(role, Role::Generator | Role::Brute);
    if problem.settings.protocol == Protocol::Kattis && outline.tools.iter().any(follows_protocol) {
        made.notes.push("The starter tools follow testlib, but judge.toml has protocol = \"kattis\"; change one of the two.".into());
    }
    Ok(())
}
