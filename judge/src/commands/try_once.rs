//! `judge try`.

use std::io::IsTerminal;
use std::path::Path;

use anyhow::Result;
use judge_core::try_run::TryRun;
use judge_exec::{Cancel, END_OF_INPUT};
use judge_model::exit::Exit;

use super::context::{self, CommandContext};
use super::debug;
use super::paste::{Paste, STANDARD};
use crate::cli::Try;
use crate::report::Reporter;

pub fn try_once(arguments: &Try, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &arguments.overrides, reporter)?;
    let session = context.session(1, Cancel::default(), reporter)?;
    let mut solution = match TryRun::new(&session, context.problem()) {
        Ok(solution) => solution,
        Err(error) => return Ok(context::fail(error, reporter)),
    };
    solution.is_interactive |= arguments.interactive;
    if arguments.debug {
        solution.ensure_debuggable()?;
    }
    let input = match (&arguments.case, arguments.input.as_deref()) {
        (Some(case), _) => Some(solution.input_of(&context.case(case)?)?),
        (None, None) if solution.is_interactive && std::io::stdin().is_terminal() => None,
        (None, path) => {
            let (temp_dir, path) = (
                &context.cache.temp_dir(),
                path.unwrap_or(Path::new(STANDARD)),
            );
            Some(Paste { temp_dir, reporter }.read(path, "input", "")?)
        }
    };
    if arguments.debug {
        return debug::debug(&solution.build_for_debugger(input.as_ref())?, reporter);
    }
    judge_exec::catch_interrupts()?;
    let mut forward = |stream, bytes: &[u8]| {
        reporter.forward(stream, bytes);
        Ok(())
    };
    let report = match input {
        Some(input) => solution.run(input, &mut forward)?,
        None => {
            reporter.prompt(&format!(
                "You are the other side: type each reply, or {END_OF_INPUT} to end."
            ));
            solution.run_live(&mut forward)?
        }
    };
    reporter.single_run(&report, &context.problem().settings);
    Ok(report.verdict.exit())
}
