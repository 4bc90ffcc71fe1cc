//! `judge import` and `judge listen`: cases and problems from elsewhere.

use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::intake::companion::Parsed;
use crate::intake::server::{self, Arrival};
use crate::intake::{self, Tally, layouts};
use crate::report::{Event, Reporter};
use crate::words::visible;
use crate::workspace::{Problem, Workspace};
use crate::{scaffold, sys};

/// Lines of one kind in an import's report.
const LISTED: usize = 12;

pub fn import(problem: &str, path: &Path, reporter: &mut Reporter) -> Result<u8> {
    let workspace = super::open_workspace(reporter)?;
    let problem = workspace.select_one(Some(problem))?;
    let delivery = layouts::read(path, &workspace.cache("tmp")?)?;
    let mut tally = intake::take(&workspace, &problem, &delivery.offers)?;
    tally.left.extend(delivery.left);

    let folder = workspace.show(&problem.testdata);
    let has_cases = !tally.taken.is_empty() || tally.known > 0;
    if has_cases {
        let layouts = Vec::from_iter(delivery.layouts).join(", ");
        reporter.send(Event::Note(format!("Layout: {layouts}.")));
        let taken = visible::count(tally.taken.len(), "case");
        let names = visible::shortened(&tally.taken.join(", "), 300);
        reporter.send(Event::Success(match tally.taken.is_empty() {
            true => format!("Took nothing new into {folder}."),
            false => format!("Took {taken} into {folder}: {names}"),
        }));
    }
    describe(&tally, reporter);
    ensure!(
        has_cases,
        "no case to take in {}; the judge knows x.in with x.out or x.ans, x.inp with x.cor, 01 with 01.a, in/x \
         with out/x, and cph's .prob files",
        path.display()
    );
    Ok(if tally.has_unreadable {
        crate::FAULT
    } else {
        0
    })
}

fn describe(tally: &Tally, reporter: &mut Reporter) {
    let mut note = |text| reporter.send(Event::Note(text));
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

pub fn listen(port: Option<u16>, reporter: &mut Reporter) -> Result<u8> {
    super::open_workspace(reporter)?;
    let (port, arrivals) = server::start(port)?;
    reporter.send(Event::Note(format!(
        "Listening on localhost:{port}. Press Competitive Companion's button on a problem or a contest; Ctrl-C stops."
    )));
    let mut batches = std::collections::HashMap::new();
    loop {
        // What the browser was told we have is saved even after an interrupt.
        let is_last_call = sys::interrupted();
        match arrivals.recv_timeout(Duration::from_millis(if is_last_call { 0 } else { 50 })) {
            Ok(Arrival::Problem(parsed)) => {
                let place = parsed
                    .batch
                    .as_ref()
                    .filter(|batch| batch.size > 1)
                    .map(|batch| {
                        let received = batches.entry(batch.id.clone()).or_insert(0);
                        *received += 1;
                        format!("[{received}/{}] ", batch.size)
                    });
                if let Err(error) = receive(&parsed, &place.unwrap_or_default(), reporter) {
                    let title = visible::shortened(&visible::line(&parsed.name), 80);
                    reporter.send(Event::Error(format!(
                        "cannot save {title}: {error:#}; mend that and send it again"
                    )));
                }
            }
            Ok(Arrival::Refused(why)) => {
                reporter.send(Event::Warning(format!("refused a request: {why}")))
            }
            Err(_) if is_last_call => return Ok(crate::INTERRUPTED),
            Err(_) => {}
        }
    }
}

fn receive(parsed: &Parsed, place: &str, reporter: &mut Reporter) -> Result<()> {
    let (draft, warnings) = parsed.draft();
    let known = scaffold::find(&Workspace::open()?, &draft);
    let made = match &known {
        Some(name) => scaffold::extend(name, &draft, false)?,
        None => scaffold::problem(&draft)?,
    };
    let workspace = Workspace::open()?;
    let problem = Problem::new(&workspace, &made.name);
    let tally = intake::take(&workspace, &problem, &parsed.offers())?;
    let (settings, path) = (&problem.settings, workspace.show(&problem.solution));
    reporter.send(Event::Success(match known {
        Some(_) => format!(
            "{place}{path}: kept your code and cases; {}",
            visible::count(tally.taken.len(), "new sample")
        ),
        None => {
            let samples = visible::count(tally.taken.len(), "sample");
            format!(
                "{place}{path}: {samples}, {}, {}",
                settings.time_limit, settings.memory_limit
            )
        }
    }));
    describe(&tally, reporter);
    for warning in warnings {
        reporter.send(Event::Warning(format!("{}: {warning}", made.name)));
    }
    Ok(())
}
