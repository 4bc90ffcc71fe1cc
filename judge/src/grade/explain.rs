//! Turns a verdict into a report: the diff, the line that panicked, and the files kept.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::crash::{self, Panic};
use super::grader::Aim;
use super::{CaseReport, Evidence, Graded, Grader, Verdict, limits};
use crate::run::Output;
use crate::text::Text;
use crate::words::visible;
use crate::workspace::files;

/// The largest input that a report shows.
const SHORT_INPUT: u64 = 1000;
/// Bytes of failed outputs kept for one problem, so that a thousand runaway cases cannot fill the disk.
const KEPT_BYTES: u64 = 1 << 30;

/// The case that a report is about.
pub struct Subject<'a> {
    pub name: &'a str,
    pub path: String,
    pub input: &'a Text,
    pub answer: Option<&'a Text>,
    /// Bytes kept for this problem so far.
    pub kept: &'a AtomicU64,
}

impl Grader<'_> {
    pub fn report(&self, subject: Subject, mut graded: Graded) -> Result<CaseReport> {
        let mut report = CaseReport {
            name: subject.name.into(),
            path: subject.path.clone(),
            verdict: Verdict::Accepted,
            message: limits::close_call(&graded.usage, &self.settings),
            usage: Some(graded.usage),
            evidence: None,
        };
        let Some(mut failure) = graded.failure.take() else {
            return Ok(report);
        };
        let last_words = crash::last_words(&graded.stderr)?;
        let own_panic = Panic::find(&last_words, &self.program.compiled_name)
            .filter(|_| failure.verdict == Verdict::RuntimeError);

        let may_hide_overflow = matches!(
            failure.verdict,
            Verdict::WrongAnswer | Verdict::RuntimeError
        );
        let (mut evidence, checked_panic) = std::thread::scope(|scope| {
            let rerun = (may_hide_overflow && !self.is_checked && self.program.is_rust)
                .then(|| scope.spawn(|| self.panic_when_checked(&subject)));
            let evidence = self.evidence(&subject, &mut graded);
            evidence.map(|evidence| (evidence, rerun.and_then(|rerun| rerun.join().ok()?)))
        })?;

        let is_own = |panic: &Panic| panic.file == self.program.compiled_name;
        let checked_panic = checked_panic.filter(|panic| Some(panic) != own_panic.as_ref());
        if let Some(panic) = &checked_panic {
            let Panic {
                file,
                line,
                message,
            } = panic;
            let is_same_panic = own_panic
                .as_ref()
                .is_some_and(|own| own.message == *message);
            failure.message += &if panic.is_overflow() {
                format!(
                    "\ninteger overflow at {file}:{line}: {message} (online judges do not check, so it wraps)"
                )
            } else if is_same_panic {
                format!("\ncalled from {file}:{line}")
            } else {
                format!("\nthe checked build panics at {file}:{line}: {message}")
            };
        }
        if own_panic.is_some() {
            // The message has all of the panic already.
            let heading = last_words
                .find(" panicked at ")
                .and_then(|at| last_words[..at].rfind("thread '"));
            evidence.stderr_tail = last_lines(&last_words.as_bytes()[..heading.unwrap_or(0)]);
        }
        for panic in own_panic
            .iter()
            .chain(&checked_panic)
            .filter(|panic| is_own(panic))
        {
            let text = self
                .program
                .source
                .lines()
                .nth(panic.line.saturating_sub(1));
            let text = visible::shortened(text.unwrap_or_default().trim(), 300);
            evidence.source_lines.push((panic.line, text));
        }
        evidence.source_lines.dedup();
        report.verdict = failure.verdict;
        report.message = Some(failure.message);
        report.evidence = Some(Box::new(evidence));
        Ok(report)
    }

    /// Only a hint hangs on this, so any trouble with the checked build just means no hint.
    fn panic_when_checked(&self, subject: &Subject) -> Option<Panic> {
        let checked = self.checked().ok()??;
        let attempt = || checked.attempt(subject.input, Aim::Panic(subject.answer));
        let graded = self.toolbox.session.runner.take_turn(false, attempt).ok()?;
        // After an interactor's rejection, a panic on the closed input says nothing.
        let is_crash = graded.failure?.verdict == Verdict::RuntimeError;
        let last_words = crash::last_words(&graded.stderr).ok()?;
        Panic::find(&last_words, &self.program.compiled_name)
            .filter(|panic| is_crash || panic.is_overflow())
    }

    fn evidence(&self, subject: &Subject, graded: &mut Graded) -> Result<Evidence> {
        let Subject { input, answer, .. } = *subject;
        let output = match &graded.output {
            Output::Text(output) => output,
            Output::TheAnswer => answer.unwrap_or(Text::empty()),
        };
        let mut evidence = Evidence {
            input: (input.len() <= SHORT_INPUT)
                .then(|| input.slice(0..SHORT_INPUT))
                .transpose()?,
            input_size: input.len(),
            transcript: graded.transcript.take(),
            stderr_tail: last_lines(&graded.stderr.tail(4000)?),
            ..Evidence::default()
        };
        if let Some((difference, answer)) = graded.difference.as_ref().zip(answer) {
            evidence.diff = Some(difference.diff(answer, output, self.settings.rules)?);
        } else if evidence.transcript.is_none() {
            evidence.output = output.slice(0..SHORT_INPUT)?;
        }
        let mut keep = |extension, text| {
            let kept = self.keep(subject, extension, text);
            kept.map_err(|error| evidence.not_kept = Some(format!("{error:#}")))
                .ok()
        };
        evidence.stdout_path = keep("stdout", output);
        if !graded.stderr.is_empty() {
            evidence.stderr_path = keep("stderr", &graded.stderr);
        }
        Ok(evidence)
    }

    /// Each build has its own folder, so that judges of different solutions do not mix their files.
    fn keep(&self, subject: &Subject, extension: &str, text: &Text) -> Result<String> {
        ensure!(
            subject.kept.fetch_add(text.len(), Ordering::Relaxed) < KEPT_BYTES,
            "earlier cases filled the space for failed outputs; run this one alone"
        );
        let workspace = self.toolbox.session.workspace;
        let builds = workspace.cache(&format!("failed/{}", self.toolbox.problem.name))?;
        let folder = builds.join(format!("{:06x}", self.program.digest as u32 >> 8));
        if !folder.exists() {
            files::prune(&builds, 2, Duration::from_secs(60));
        }
        let path = folder.join(format!("{}.{extension}", subject.name));
        // On ext4, a rename over a file first sends the new one to disk.
        let _ = std::fs::remove_file(&path);
        files::link_or_replace(&path, text)
            .with_context(|| format!("cannot write {}", workspace.show(&path)))?;
        Ok(workspace.show(&path))
    }
}

fn last_lines(bytes: &[u8]) -> Vec<u8> {
    let bytes = bytes.trim_ascii_end();
    let start = memchr::memrchr_iter(b'\n', bytes)
        .nth(4)
        .map_or(0, |index| index + 1);
    bytes[start.max(bytes.len().saturating_sub(2000))..].into()
}
