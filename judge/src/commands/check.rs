//! `judge check`.

use std::io::IsTerminal;

use anyhow::{Result, bail, ensure};

use super::run;
use crate::cli::Check;
use crate::grade::{Session, suite};
use crate::report::{Event, Reporter};
use crate::run::Cancel;
use crate::words::visible;
use crate::{build, sys};

pub fn check(arguments: &Check, reporter: &mut Reporter) -> Result<u8> {
    let workspace = super::open_workspace(reporter)?;
    let (problems, mut options) = run::select(&workspace, &arguments.selection, reporter)?;
    ensure!(
        !arguments.copy || problems.len() == 1,
        "--copy takes one file; name its problem"
    );
    (options.is_gate, reporter.rerun.is_gate) = (true, true);
    let sources: Vec<_> = problems
        .iter()
        .map(|problem| std::fs::read(&problem.solution).ok())
        .collect();
    let session = Session::new(&workspace, arguments.judging.jobs(), Cancel::default())?;
    let reports = suite::run(&session, &problems, &options, reporter)?;

    let mut ready = Vec::new();
    for (problem, source) in problems.iter().zip(sources) {
        let passed = reports
            .iter()
            .any(|report| report.name == problem.name && report.verdict().passed());
        let path = workspace.show(&problem.solution);
        ensure!(
            !passed || source == std::fs::read(&problem.solution).ok(),
            "{path} changed while it was checked; check it again"
        );
        if passed && arguments.selection.cases.is_empty() {
            let url = problem
                .settings
                .url
                .as_ref()
                .map(|url| format!("  {}", visible::line(url)));
            ready.push((
                format!("Ready to submit: {path}{}", url.unwrap_or_default()),
                source,
            ));
        }
    }
    let status = run::finish(&reports, reporter);
    for (announcement, source) in ready {
        reporter.send(Event::Success(announcement));
        if let Some(source) = source.filter(|_| arguments.copy) {
            copy(&source, reporter)?;
        }
    }
    Ok(status)
}

fn copy(source: &[u8], reporter: &mut Reporter) -> Result<()> {
    let installed = (sys::CLIPBOARD_COMMANDS.iter()).filter_map(|(name, arguments)| {
        Some((name, build::on_path(name).into_iter().next()?, arguments))
    });
    for (name, program, arguments) in installed {
        if sys::feed_clipboard(&program, arguments, source) {
            reporter.send(Event::Note(format!("Copied to the clipboard with {name}.")));
            return Ok(());
        }
    }
    if !std::io::stderr().is_terminal() {
        bail!(
            "the file was not copied: no clipboard tool works here; install wl-clipboard, xclip or xsel"
        );
    }
    reporter.send(Event::Clipboard(source));
    reporter.send(Event::Warning(
        "no clipboard tool works here, so the terminal was asked to copy the file (OSC 52); some terminals \
         ignore that, so look at what you paste"
            .into(),
    ));
    Ok(())
}
