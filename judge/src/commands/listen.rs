//! `judge listen`.

use std::collections::HashMap;
use std::time::Duration;

use anyhow::Result;
use judge_model::exit::Exit;
use judge_model::paths::show;
use judge_model::{errors, interrupt, printable, words};

use super::context::open_workspace;
use super::import::describe;
use crate::intake::companion::Parsed;
use crate::intake::server;
use crate::intake::server::Arrival;
use crate::report::Reporter;
use crate::workspace::Workspace;
use crate::{intake, scaffold};

pub fn listen(port: Option<u16>, reporter: &Reporter) -> Result<Exit> {
    open_workspace(&[], reporter)?;
    let (port, arrivals) = server::start(port)?;
    reporter.note(format!(
        "Listening on localhost:{port}. Press Competitive Companion's button on a problem or a contest; Ctrl-C stops."
    ));
    let mut batches = HashMap::new();
    loop {
        // What the browser was told we have is saved even after an interrupt.
        let is_last_call = interrupt::was_requested();
        let arrival =
            arrivals.recv_timeout(Duration::from_millis(if is_last_call { 0 } else { 50 }));
        reporter.forget_warnings();
        match arrival {
            Ok(Arrival::Problem(parsed)) => {
                if let Err(error) =
                    receive(&parsed, &place_in_batch(&parsed, &mut batches), reporter)
                {
                    let title = printable::shortened(&printable::line(&parsed.name), 80);
                    let why = errors::describe(&error);
                    reporter.error(format!(
                        "cannot save {title}: {why}; mend that and send it again"
                    ));
                }
            }
            Ok(Arrival::Refused(why)) => reporter.warn(format!("refused a request: {why}")),
            Err(_) if is_last_call => return Ok(Exit::Interrupted),
            Err(_) => {}
        }
    }
}

/// "[2/7] " for a problem of a contest. `received` counts by the batch's id.
fn place_in_batch(parsed: &Parsed, received: &mut HashMap<String, u32>) -> String {
    let Some(batch) = parsed.batch.as_ref().filter(|batch| batch.size > 1) else {
        return String::new();
    };
    let count = received.entry(batch.id.clone()).or_insert(0);
    *count += 1;
    format!("[{count}/{}] ", batch.size)
}

fn receive(parsed: &Parsed, place: &str, reporter: &Reporter) -> Result<()> {
    let (outline, mut warnings) = parsed.outline();
    let known = scaffold::find(&Workspace::open()?, &outline);
    let made = match &known {
        Some(name) => scaffold::extend(name, &outline, false)?,
        None => scaffold::problem(&outline, None)?,
    };
    let workspace = Workspace::open()?;
    let problem = workspace.problem(&made.name);
    let tally = intake::take(&workspace, &problem, &parsed.offers())?;
    let (settings, path) = (&problem.settings, show(&problem.source));
    reporter.success(match known {
        Some(_) => {
            let samples = words::count(tally.taken.len(), "new sample");
            format!("{place}{path}: kept your code and cases; {samples}")
        }
        None => {
            let samples = words::count(tally.taken.len(), "sample");
            format!(
                "{place}{path}: {samples}, {}, {}",
                settings.time_limit, settings.memory_limit
            )
        }
    });
    describe(&tally, reporter);
    warnings.extend(made.warnings);
    warnings.extend(outline.entry.differences_from(&problem));
    for warning in warnings {
        reporter.warn(format!("{}: {warning}", made.name));
    }
    Ok(())
}
