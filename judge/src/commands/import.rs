//! `judge import`.

use std::path::Path;

use anyhow::{Result, ensure};
use judge_formats::layouts;
use judge_model::exit::Exit;
use judge_model::paths::show;
use judge_model::{printable, shell, words};

use super::context::open_workspace;
use crate::intake;
use crate::intake::Tally;
use crate::report::Reporter;
use crate::workspace::Overrides;

/// Lines of one kind in an import's report.
const LISTED: usize = 12;

pub fn import(problem: &str, path: &Path, reporter: &Reporter) -> Result<Exit> {
    let workspace = open_workspace(&[problem.into()], reporter)?;
    let problem = workspace.select_one(Some(problem), &Overrides::default())?;
    let cache = workspace.cache()?;
    let delivery = layouts::read(path, &cache.temp_dir())?;
    let mut tally = intake::take(&workspace, &problem, &delivery.offers)?;
    tally.left.extend(delivery.left.iter().cloned());

    let folder = show(&problem.case_folder);
    let has_cases = !tally.taken.is_empty() || tally.known > 0;
    if has_cases {
        let layouts = Vec::from_iter(delivery.layouts.iter().copied()).join(", ");
        reporter.note(format!("Layout: {layouts}."));
        let taken = words::count(tally.taken.len(), "case");
        let names = printable::shortened(&tally.taken.join(", "), 300);
        reporter.success(match tally.taken.is_empty() {
            true => format!("Took nothing new into {folder}."),
            false => format!("Took {taken} into {folder}: {names}"),
        });
    }
    describe(&tally, reporter);
    for note in &delivery.notes {
        reporter.warn(note);
    }
    if delivery.package.is_some() {
        let path = shell::quote(&path.to_string_lossy());
        reporter.note(format!(
            "This is a whole package: `judge new --from {path}` takes its limits and tools too."
        ));
    }
    ensure!(
        has_cases,
        "no case to take in {}; the judge pairs inputs and answers by their names, such as x.in with x.out",
        path.display()
    );
    Ok(if tally.has_unreadable {
        Exit::Fault
    } else {
        Exit::Passed
    })
}

pub fn describe(tally: &Tally, reporter: &Reporter) {
    let note = |text: String| reporter.note(text);
    if !tally.changes.is_empty() {
        note(format!(
            "Cleaned: {}.",
            Vec::from_iter(tally.changes.iter().copied()).join(", ")
        ));
    }
    if tally.known > 0 {
        note(format!(
            "Already there: {}.",
            words::count(tally.known, "case")
        ));
    }
    for (name, why) in tally.left.iter().take(LISTED) {
        note(format!("Left {}: {why}.", printable::line(name)));
    }
    if let Some(more @ 1..) = tally.left.len().checked_sub(LISTED) {
        note(format!("Left {}.", words::count(more, "more file")));
    }
}
