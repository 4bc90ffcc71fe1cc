//! A local judge for competitive programming. docs/architecture.md maps the modules.

mod cli;
mod commands;

mod config;
mod workspace;

mod build;
mod run;

mod compare;
mod grade;
mod stress;

mod report;

mod intake;
mod scaffold;

mod shrink;
mod sys;
mod text;
mod units;
mod words;

#[cfg(test)]
mod testing;

use std::process::ExitCode;

use report::{Event, Reporter};

const FAULT: u8 = 2;
const INTERRUPTED: u8 = 130;

fn main() -> ExitCode {
    // Before anything else, so that a launcher stays small.
    let mut arguments = std::env::args_os().skip(1);
    if arguments
        .next()
        .is_some_and(|first| first == sys::LAUNCHER_ARGUMENT)
        && let Some(scratch) = arguments.next()
    {
        sys::serve(scratch.as_ref());
        return ExitCode::SUCCESS;
    }

    let cli = cli::parse(std::env::args_os().collect());
    report::set_colour(cli.color);
    let mut reporter = Reporter::new(cli.command.format());
    let outcome = commands::execute(cli.command, &mut reporter);
    let failure = reporter
        .write_failure()
        .map(|error| format!("cannot write the report: {error}"));
    let (status, error) = match (outcome, failure) {
        _ if sys::interrupted() => (INTERRUPTED, Some("interrupted".into())),
        (Err(error), _) => (FAULT, Some(format!("{error:#}"))),
        (Ok(_), Some(failure)) => (FAULT, Some(failure)),
        (Ok(status), None) => (status, None),
    };
    if let Some(error) = error {
        reporter.send(Event::Error(error));
    }
    status.into()
}
