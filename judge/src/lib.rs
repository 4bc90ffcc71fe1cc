//! The `judge` command, around its engine. It is no public interface: any release may change it.
//! docs/architecture.md maps the modules, and a test keeps them depending one way.

mod cli;
mod commands;
mod import;
mod listener;
mod report;
mod scaffold;
mod watch;
mod workspace;

use judge_model::exit::Exit;
use judge_model::{errors, interrupt};
use report::Reporter;

#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    // Before anything else, so that a launcher stays small.
    judge_exec::start_up();
    let cli = cli::parse(std::env::args_os().collect());
    report::set_colour(cli.color);
    let manner = cli.command.manner();
    let mut reporter = Reporter::new(manner.format);
    (reporter.is_verbose, reporter.spares_stdout) = (manner.is_verbose, manner.has_product);
    let outcome = commands::execute(cli.command, &reporter);
    let (exit, error) = match (outcome, reporter.write_failure()) {
        _ if interrupt::was_requested() => (Exit::Interrupted, Some("interrupted".into())),
        (Err(error), _) => (Exit::Fault, Some(errors::describe(&error))),
        (Ok(_), Some(why)) => (Exit::Fault, Some(format!("cannot write the report: {why}"))),
        (Ok(exit), None) => (exit, None),
    };
    if let Some(error) = error {
        reporter.error(error);
    }
    exit.into()
}
