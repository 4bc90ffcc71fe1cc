//! `judge new --from`: a whole problem from a published package.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use judge_formats::package::Package;
use judge_formats::{layouts, package};
use judge_model::exit::Exit;
use judge_model::{files, printable, shell};

use super::context::open_workspace;
use super::derive_limit::derive_time_limit;
use crate::cli::New;
use crate::report::Reporter;
use crate::scaffold;
use crate::scaffold::{Made, Outline};
use crate::workspace::{Overrides, Workspace};

/// `announce` tells of the files that were made.
pub fn new(
    path: &Path,
    mut outline: Outline,
    arguments: &New,
    reporter: &Reporter,
    announce: &dyn Fn(&str, Made),
) -> Result<Exit> {
    ensure!(
        !arguments.add || arguments.derive_time_limit,
        "a package makes a new problem; leave out --add, or take only its cases with `judge import`"
    );
    let workspace = open_workspace(&[], reporter)?;
    let cache = workspace.cache()?;
    let unpacked = cache.stage()?;
    let package = read(path, unpacked.path(), reporter)
        .with_context(|| format!("cannot take the package {}", path.display()))?;
    let name = if arguments.add {
        let problem = workspace.select_one(arguments.name.as_deref(), &Overrides::default())?;
        scaffold::extend(&problem.name, &outline, true)?.name
    } else {
        let stem = files::real_path(path)?
            .file_stem()
            .map(|stem| stem.to_string_lossy().into_owned());
        let own_title = package
            .short_name
            .clone()
            .or(stem)
            .or(package.settings.title.clone());
        outline.title = arguments.name.clone().or(own_title).unwrap_or_default();
        outline.entry.url = outline.entry.url.or(package.settings.url.clone());
        let made = scaffold::problem(&outline, Some(&package))?;
        let name = made.name.clone();
        announce("Made", made);
        let workspace = Workspace::open()?;
        reporter.package(&package, &workspace.problem(&name), &workspace.config);
        name
    };
    if arguments.derive_time_limit {
        derive_time_limit(&package, &name, reporter)?;
    } else if package
        .settings
        .time_limit
        .or(arguments.rules.time_limit)
        .is_none()
    {
        let limit = Workspace::open()?.problem(&name).settings.time_limit;
        let command = format!(
            "judge new {name} --add --from {} --derive-time-limit",
            shell::quote(&path.to_string_lossy())
        );
        reporter.warn(match package.submissions.iter().any(|submission| submission.sets_time_limit) {
            true => format!("the package gives no time limit, so {limit} holds; `{command}` runs its accepted submissions to find one"),
            false => format!("the package gives no time limit, and no accepted submission to find one from, so {limit} holds"),
        });
    }
    Ok(Exit::Passed)
}

fn read(path: &Path, temp_dir: &Path, reporter: &Reporter) -> Result<Package> {
    if path.metadata()?.is_dir() {
        return package::read(path);
    }
    for (name, why) in layouts::unpack(path, temp_dir)?.into_iter().take(12) {
        reporter.warn(format!("left {}: {why}", printable::line(name)));
    }
    package::read(temp_dir)
}
