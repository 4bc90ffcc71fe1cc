//! `judge check`.

use std::io::IsTerminal;

use anyhow::{Result, ensure};
use judge_exec::Cancel;
use judge_model::exit::Exit;
use judge_model::paths::show;
use judge_model::{printable, shell};

use super::context;
use super::context::CommandContext;
use crate::cli::Check;
use crate::report::Reporter;

pub fn check(arguments: &Check, reporter: &Reporter) -> Result<Exit> {
    let context = CommandContext::of_many(&arguments.selection, reporter)?;
    ensure!(
        !arguments.copy || context.problems.len() == 1,
        "--copy takes one file; name its problem"
    );
    let session = context.session(
        arguments.selection.judging.jobs(),
        Cancel::default(),
        reporter,
    )?;
    let options = context::options(&arguments.selection);
    let (reports, programs): (Vec<_>, Vec<_>) =
        judge_core::check::run(&session, &context.problems, &options, reporter)?
            .into_iter()
            .unzip();

    let mut ready = Vec::new();
    // With --case, not all has been checked.
    if arguments.selection.case_names.is_empty() {
        for (problem, source) in context.problems.iter().zip(programs) {
            let Some(source) = source else { continue };
            let is_unchanged =
                std::fs::read(&problem.source).is_ok_and(|now| now == source.original);
            ensure!(
                is_unchanged,
                "{} changed while it was checked; check it again",
                show(&problem.source)
            );
            ready.push((problem, source));
        }
    }
    let exit = context::finish(&reports, reporter);
    for (problem, source) in ready {
        let url = problem
            .settings
            .url
            .as_ref()
            .map(|url| format!("  {}", printable::line(url)));
        let site = problem
            .settings
            .site
            .as_ref()
            .filter(|_| arguments.selection.changes.site.is_some());
        let site = site
            .map(|site| format!(" --site {}", shell::quote(&site.name)))
            .unwrap_or_default();
        let what = match source.is_bundle {
            true => format!(
                "the bundle of {}, which `judge bundle {}{site}` prints",
                show(&problem.source),
                problem.word()
            ),
            false => show(&problem.source),
        };
        reporter.success(format!(
            "Ready to submit: {what}{}",
            url.unwrap_or_default()
        ));
        if arguments.copy {
            copy(&source.text, reporter)?;
        }
    }
    Ok(exit)
}

fn copy(source: &[u8], reporter: &Reporter) -> Result<()> {
    if let Some(means) = judge_exec::copy_to_clipboard(source) {
        reporter.note(format!("Copied to the clipboard with {means}."));
        return Ok(());
    }
    ensure!(
        std::io::stderr().is_terminal(),
        "the file was not copied: no clipboard tool works here; install wl-clipboard, xclip or xsel"
    );
    reporter.offer_to_clipboard(source);
    reporter.warn(
        "no clipboard tool works here, so the terminal was asked to copy the file (OSC 52); some terminals \
         ignore that, so look at what you paste",
    );
    Ok(())
}
