//! `judge new --from`: a whole problem from a published package.

use std::path::Path;

use anyhow::{Context, Result, bail};

use super::setting::open_workspace;
use crate::cli::{self, New};
use crate::events::{Event, Sink};
use crate::exit::Exit;
use crate::grade::Session;
use crate::package::{self, Effect, Input, Package, Role};
use crate::paths::show;
use crate::report::Reporter;
use crate::scaffold::{self, Made, NewSettings, Outline};
use crate::suite;
use crate::sys::Cancel;
use crate::units::Time;
use crate::words::visible;
use crate::workspace::{Overrides, Workspace};
use crate::{files, layouts};

/// The time limit under which accepted submissions are measured.
const GENEROUS: Time = Time(std::time::Duration::from_secs(60));

/// `announce` tells of the files that were made.
pub fn new(
    path: &Path,
    mut outline: Outline,
    arguments: &New,
    reporter: &Reporter,
    announce: &dyn Fn(&str, Made),
) -> Result<Exit> {
    let workspace = open_workspace(&[], reporter)?;
    let cache = workspace.cache()?;
    let unpacked = cache.stage()?;
    let package = read(path, unpacked.path(), reporter)
        .with_context(|| format!("cannot take the package {}", path.display()))?;
    let name = if arguments.add {
        workspace
            .select_one(arguments.name.as_deref(), &Overrides::default())?
            .name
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
        describe(&package, &Workspace::open()?, &name, reporter);
        name
    };
    if arguments.derive_time_limit {
        derive_time_limit(&package, &name, reporter)?;
    } else if package
        .settings
        .time_limit
        .or(arguments.time_limit)
        .is_none()
    {
        let limit = Workspace::open()?.problem(&name).settings.time_limit;
        let command = format!(
            "judge new {name} --add --from {} --derive-time-limit",
            visible::shell_word(&path.to_string_lossy())
        );
        reporter.warn(match package.submissions.iter().any(|submission| submission.sets_time_limit) {
            true => format!("the package gives no time limit, so {limit} holds; `{command}` runs its accepted submissions to find one"),
            false => format!("the package gives no time limit, and no accepted submission to find one from, so {limit} holds"),
        });
    }
    Ok(Exit::Passed)
}

fn read(path: &Path, spare: &Path, reporter: &Reporter) -> Result<Package> {
    if path.metadata()?.is_dir() {
        return package::read(path);
    }
    for (name, why) in layouts::unpack(path, spare)?.into_iter().take(12) {
        reporter.warn(format!("left {}: {why}", visible::line(name)));
    }
    package::read(spare)
}

fn describe(package: &Package, workspace: &Workspace, name: &str, reporter: &Reporter) {
    let problem = workspace.problem(name);
    let (settings, cases) = (
        &problem.settings,
        visible::count(package.cases.len(), "case"),
    );
    let generated = package
        .cases
        .iter()
        .filter(|case| matches!(case.input, Input::Generated { .. }))
        .count();
    let generated = if generated > 0 {
        format!(" ({generated} made on demand)")
    } else {
        String::new()
    };
    let time = package
        .settings
        .time_limit
        .map(|_| format!("{}, ", settings.time_limit));
    let mut taken = vec![format!(
        "{cases}{generated} in {}",
        show(&problem.case_folder)
    )];
    taken.push(format!(
        "limits: {}{}",
        time.unwrap_or_default(),
        settings.memory_limit
    ));
    if let package::Checking::Compare(_) = package.settings.checking {
        taken.push(format!("comparison: {}", settings.rules));
    }
    let tools: Vec<String> = package
        .tools
        .iter()
        .map(|tool| tool_name(&tool.role))
        .collect();
    taken.extend(
        (!tools.is_empty())
            .then(|| format!("tools: {}", visible::shortened(&tools.join(", "), 300))),
    );
    let scores: Vec<f64> = package
        .groups
        .iter()
        .filter_map(|group| Some(group.score?.points))
        .collect();
    taken.extend((!scores.is_empty()).then(|| {
        format!(
            "{} for {:.0} points",
            visible::count(scores.len(), "group"),
            scores.iter().sum::<f64>()
        )
    }));
    taken.extend(
        (package.settings.passes > 1).then(|| format!("up to {} passes a case", settings.passes)),
    );
    reporter.note(format!(
        "Took from this {} package:\n  {}",
        package.format,
        taken.join("\n  ")
    ));
    for feature in &package.unsupported {
        match feature.effect {
            Effect::Harmless => reporter.note(format!("Left: {feature}")),
            _ => reporter.warn(feature.to_string()),
        }
    }
    for tool in &package.tools {
        if let Err(error) = workspace.config.require_language(
            &Path::new(&tool_name(&tool.role)).with_added_extension(&tool.extension),
        ) {
            reporter.warn(format!("the {error}"));
        }
    }
}

fn tool_name(role: &Role) -> String {
    match role {
        Role::Checker => "checker".into(),
        Role::Interactor => "interactor".into(),
        Role::Brute => "brute (the main solution)".into(),
        Role::Validator(name) => format!("validator {name}"),
        Role::Generator(name) => format!("generator {name}"),
    }
}

/// Runs the accepted submissions, and sets the limit that the package's format makes of the slowest.
fn derive_time_limit(package: &Package, name: &str, reporter: &Reporter) -> Result<()> {
    let workspace = Workspace::open()?;
    let cache = workspace.cache()?;
    let announce = Box::new(|text| reporter.status(text));
    let session = Session::new(
        &workspace.root,
        &workspace.config,
        &cache,
        cli::default_jobs(),
        Cancel::default(),
        announce,
    )?;
    let mut slowest = None;
    for submission in package
        .submissions
        .iter()
        .filter(|submission| submission.sets_time_limit)
    {
        let mut problem = workspace.problem(name);
        problem.settings.time_limit = GENEROUS;
        let passed_over = |why: &str| {
            reporter.warn(format!(
                "{} is passed over: {why}",
                visible::line(&submission.name)
            ))
        };
        let [source] = &submission.files[..] else {
            passed_over("it has several files");
            continue;
        };
        problem.source = source.clone();
        reporter.send(Event::Busy(&submission.name, None));
        let options = suite::Options {
            fail_fast: true,
            ..suite::Options::default()
        };
        let report = suite::run(&session, &[problem], &options, &Silence)?
            .pop()
            .context("interrupted")?;
        match report
            .cases
            .iter()
            .filter_map(|case| Some(case.usage?.cpu))
            .max()
        {
            Some(cpu) if report.failure.is_none() && report.failed_cases().next().is_none() => {
                reporter.note(format!(
                    "  {} takes {}",
                    visible::line(&submission.name),
                    Time(cpu)
                ));
                slowest = slowest.max(Some(cpu));
            }
            _ => passed_over(&format!("it gets {} here", report.verdict().code())),
        }
    }
    let Some(slowest) = slowest else {
        bail!(
            "no accepted submission passes here, so the time limit stays; set one with `judge new {name} --add --time-limit TIME`"
        );
    };
    let timing = package.settings.timing;
    let limit = timing.derive_time_limit(slowest);
    let entry = NewSettings {
        time_limit: Some(limit),
        ..NewSettings::default()
    };
    scaffold::extend(
        name,
        &Outline {
            entry,
            ..Outline::default()
        },
        true,
    )?;
    reporter.success(format!(
        "The time limit is {limit}: {} times the slowest, rounded up to {}.",
        timing.multiplier, timing.resolution
    ));
    Ok(())
}

struct Silence;

impl Sink for Silence {
    fn send(&self, _: Event) {}
}
