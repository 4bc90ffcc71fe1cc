//! The inside of the `judge` command. It is no public interface: any release may change it.
//! docs/architecture.md maps the modules, and a test keeps them depending one way.

mod build;
mod bundle;
mod cache;
mod check;
mod cli;
mod commands;
mod compare;
mod config;
mod diagnose;
mod draft;
mod events;
mod exit;
mod files;
mod grade;
mod intake;
mod layouts;
mod manifest;
mod package;
mod paths;
mod problem;
mod report;
mod run;
mod scaffold;
mod shrink;
mod spec;
mod stress;
mod suite;
mod sys;
#[cfg(test)]
mod testing;
mod text;
mod units;
mod watch;
mod words;
mod workspace;
mod yaml;

use exit::Exit;
use report::Reporter;

#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    // Before anything else, so that a launcher stays small.
    sys::start_up();
    let cli = cli::parse(std::env::args_os().collect());
    report::set_colour(cli.color);
    let manner = cli.command.manner();
    let mut reporter = Reporter::new(manner.format);
    (reporter.is_verbose, reporter.spares_stdout) = (manner.is_verbose, manner.has_product);
    let outcome = commands::execute(cli.command, &reporter);
    let (exit, error) = match (outcome, reporter.write_failure()) {
        _ if sys::interrupted() => (Exit::Interrupted, Some("interrupted".into())),
        (Err(error), _) => (Exit::Fault, Some(words::trouble::describe(&error))),
        (Ok(_), Some(why)) => (Exit::Fault, Some(format!("cannot write the report: {why}"))),
        (Ok(exit), None) => (exit, None),
    };
    if let Some(error) = error {
        reporter.error(error);
    }
    exit.into()
}
