//! Turns the flags that stand in for judge.toml into a problem's settings.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use judge_core::problem::Problem;
use judge_model::config::{Config, Layer};
use judge_model::{files, shell};

use crate::cli::Changes;
use crate::workspace::Overrides;

pub fn overrides(changes: &Changes, config: &Config) -> Result<Overrides> {
    let mut table = Layer::comparing(changes.rules.compare, None, None)
        .with_tolerance(changes.rules.float_tolerance);
    (table.time_limit, table.memory_limit) = (changes.rules.time_limit, changes.rules.memory_limit);
    table.bundle = changes.bundle.then_some(true);
    table.ignore_case = changes
        .rules
        .ignore_case
        .then(|| toml::Spanned::new(0..0, true));
    if let Some(site) = &changes.site {
        table.site = Some(toml::Spanned::new(0..0, config.site(site)?.name.clone()));
    }
    if let Some((_, mode)) = table.futile_leeway(&Layer::default()) {
        bail!(
            "--compare {} allows no tolerance, and cannot ignore case; use lines or tokens",
            mode.name()
        );
    }
    if let Some(path) = &changes.cases {
        // They name the problem's own cases.
        table.groups = Some(Vec::new());
        path.symlink_metadata()
            .with_context(|| format!("cannot read --cases {}", path.display()))?;
    }
    Ok(Overrides {
        table,
        cases: changes.cases.as_deref().map(judge_model::paths::normalised),
        arguments: flags_of(changes),
    })
}

/// The words that ask for the same changes again.
fn flags_of(changes: &Changes) -> Vec<String> {
    let mut words = Vec::new();
    let mut add = |flag, value: Option<String>| {
        if let Some(value) = value {
            words.extend(shell::flag(flag, &value));
        }
    };
    add(
        "--cases",
        changes
            .cases
            .as_ref()
            .map(|path| path.to_string_lossy().into()),
    );
    add(
        "--time-limit",
        changes.rules.time_limit.map(|time| time.exact()),
    );
    add(
        "--memory-limit",
        changes.rules.memory_limit.map(|size| size.exact()),
    );
    add("--site", changes.site.clone());
    add(
        "--compare",
        changes.rules.compare.map(|mode| mode.name().into()),
    );
    add(
        "--float-tolerance",
        changes.rules.float_tolerance.map(|error| error.to_string()),
    );
    words.extend(changes.rules.ignore_case.then(|| "--ignore-case".into()));
    words.extend(changes.bundle.then(|| "--bundle".into()));
    words
}

/// Puts `--solution` in the place of the problem's source.
pub fn substitute(problem: &mut Problem, solution: &Path) -> Result<()> {
    let shown = solution.to_string_lossy();
    problem.source =
        files::real_path(solution).with_context(|| format!("cannot read --solution {shown}"))?;
    ensure!(
        problem.source.is_file(),
        "--solution {shown} is not a file; name a source file"
    );
    problem.arguments.extend(shell::flag("--solution", &shown));
    Ok(())
}
