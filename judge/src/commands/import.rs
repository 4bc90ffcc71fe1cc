//! `judge import`.

use std::path::Path;

use anyhow::{Result, ensure};

use super::setting::open_workspace;
use crate::exit::Exit;
use crate::intake::{self, Tally, layouts};
use crate::paths::show;
use crate::report::Reporter;
use crate::words::visible;

/// Lines of one kind in an import's report.
const LISTED: usize = 12;

pub fn import(problem: &str, path: &Path, reporter: &Reporter) -> Result<Exit> {
    let workspace = open_workspace(reporter)?;
    let problem = workspace.select_one(Some(problem))?;
    let cache = workspace.cache()?;
    let delivery = layouts::read(path, &cache.spare())?;
    let mut tally = intake::take(&workspace, &problem, &delivery.offers)?;
    tally.left.extend(delivery.left);

    let folder = show(&problem.case_folder);
    let has_cases = !tally.taken.is_empty() || tally.known > 0;
    if has_cases {
        let layouts = Vec::from_iter(delivery.layouts).join(", ");
        reporter.note(format!("Layout: {layouts}."));
        let taken = visible::count(tally.taken.len(), "case");
        let names = visible::shortened(&tally.taken.join(", "), 300);
        reporter.success(match tally.taken.is_empty() {
            true => format!("Took nothing new into {folder}."),
            false => format!("Took {taken} into {folder}: {names}"),
        });
    }
    describe(&tally, reporter);
    ensure!(
        has_cases,
        "no case to take in {}; the judge knows x.in with x.out or x.ans, x.inp with x.cor, 01 with 01.a, in/x \
         with out/x, and cph's .prob files",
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
            visible::count(tally.known, "case")
        ));
    }
    for (name, why) in tally.left.iter().take(LISTED) {
        note(format!("Left {}: {why}.", visible::line(name)));
    }
    if let Some(more @ 1..) = tally.left.len().checked_sub(LISTED) {
        note(format!("Left {}.", visible::count(more, "more file")));
    }
}
