//! `judge try`.

use std::io::IsTerminal;
use std::path::Path;

use anyhow::{Result, ensure};
use judge_core::build::{Program, Purpose};
use judge_core::grade::{Answer, Graded, Grader, Material, Toolbox};
use judge_core::problem::Role;
use judge_exec::{Cancel, END_OF_INPUT, Stream};
use judge_model::exit::Exit;
use judge_model::text::Text;
use judge_model::verdict::Failure;

use super::context::CommandContext;
use super::debug;
use super::paste::{Paste, STANDARD};
use crate::cli::Try;
use crate::report::Reporter;

pub fn try_once(arguments: &Try, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_one(&arguments.problem, &arguments.changes, reporter)?;
    let session = context.session(1, Cancel::default(), reporter)?;
    let toolbox = Toolbox::new(&session, context.problem(), Purpose::Solution);
    // Before the user types anything.
    let grader = match Grader::alone(&toolbox).map_err(Failure::of) {
        Ok(grader) => grader,
        Err(failure) => {
            reporter.error(failure.message);
            return Ok(failure.verdict.exit());
        }
    };
    let language = &grader.program.language;
    ensure!(
        !arguments.debug || !language.abilities.debugger_flags.is_empty(),
        "the judge knows no debugger for {}",
        language.name
    );
    let is_interactive = arguments.interactive
        || context.problem().settings.interactive
        || toolbox.tools.has(Role::Interactor);
    let is_typed =
        std::io::stdin().is_terminal() && arguments.input.is_none() && arguments.case.is_none();
    let paste = Paste {
        temp_dir: &session.runner.temp_dir,
        reporter,
    };
    let input = match &arguments.case {
        _ if is_interactive && is_typed => None,
        Some(case) => Some(toolbox.input_of(&context.case(case)?)?.input),
        None => Some(paste.read(
            arguments.input.as_deref().unwrap_or(Path::new(STANDARD)),
            "input",
            "",
        )?),
    };
    if arguments.debug {
        return debug::debug(&grader, input.as_ref(), reporter);
    }
    judge_exec::catch_interrupts()?;
    let graded = match &input {
        Some(input) => show_streams(grader.solve(input)?, grader.program, reporter)?,
        None => {
            reporter.prompt(&format!(
                "You are the other side: type each reply, or {END_OF_INPUT} to end."
            ));
            grader.play(&mut |stream, bytes| {
                reporter.pass_on(stream, bytes);
                Ok(())
            })?
        }
    };
    let material = Material::new(input.unwrap_or(Text::Memory(Vec::new())), Answer::Waived);
    let mut report = grader.report("try", String::new(), &material, graded)?;
    if report.may_hide_overflow() && !is_interactive {
        report
            .diagnoses
            .extend(grader.find_overflow(&material, &report));
    }
    reporter.tried(&report, &context.problem().settings);
    Ok(report.verdict.exit())
}

fn show_streams(graded: Graded, program: &Program, reporter: &Reporter) -> Result<Graded> {
    let pass_on = |stream, text: &Text| {
        text.for_each_chunk(|chunk| {
            reporter.pass_on(stream, chunk);
            Ok(())
        })
    };
    pass_on(Stream::Output, graded.output.text())?;
    // A crash is to name the user's own files, and not the copy or the bundle that ran.
    match graded.failure.is_some() && graded.stderr.len() < 1 << 20 {
        true => {
            let said = program.localised(&String::from_utf8_lossy(&graded.stderr.bytes()?));
            reporter.pass_on(
                Stream::Errors,
                format!("{}\n", said.trim_end())
                    .trim_start_matches('\n')
                    .as_bytes(),
            );
        }
        false => pass_on(Stream::Errors, &graded.stderr)?,
    }
    Ok(graded)
}
