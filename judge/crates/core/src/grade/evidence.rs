//! Turns a verdict into a report: the diff, the line that panicked, and the files kept.

use std::sync::atomic::Ordering;

use anyhow::{Result, ensure};
use judge_exec::Output;
use judge_model::paths::show;
use judge_model::text::Text;
use judge_model::verdict::Verdict;
use judge_model::{errors, printable};

use super::crash::Panic;
use super::{CaseReport, Evidence, Graded, Grader, Material, crash, hints, limits};

/// The largest input that a report shows.
const SHORT_INPUT: u64 = 1000;
/// Bytes of failed outputs kept for one problem, so that a thousand runaway cases cannot fill the disk.
const KEPT_BYTES: u64 = 1 << 30;

impl Grader<'_> {
    /// `path` is that of the case's input, as the user would type it.
    pub fn report(
        &self,
        name: &str,
        path: String,
        material: &Material,
        mut graded: Graded,
    ) -> Result<CaseReport> {
        let is_ruling = |failure: &judge_model::verdict::Failure| {
            matches!(
                failure.verdict,
                Verdict::WrongAnswer | Verdict::PresentationError
            )
        };
        let ended_before_comparison = graded
            .failure
            .as_ref()
            .is_some_and(|failure| !is_ruling(failure));
        let mut report = CaseReport {
            name: name.into(),
            path,
            verdict: Verdict::Accepted,
            message: limits::close_call(&graded.usage, &self.settings),
            usage: Some(graded.usage),
            is_uncompared: graded.is_uncompared || ended_before_comparison,
            lacked_answer: graded.lacked_answer,
            reported: graded.reported.take(),
            stderr_tail: self.stderr_tail(&graded)?,
            evidence: None,
            diagnoses: Vec::new(),
        };
        if let Some(failure) = graded.failure.take() {
            let mut evidence = self.evidence(name, material, &mut graded)?;
            evidence.can_shrink = evidence.input.is_none() && self.can_shrink(failure.verdict);
            if failure.verdict == Verdict::RuntimeError {
                self.add_panic(
                    &mut evidence,
                    &mut report.stderr_tail,
                    &crash::last_words(&graded.stderr)?,
                );
            }
            let build = if graded.is_from_checked_build {
                "in the checked build: "
            } else {
                ""
            };
            report.verdict = failure.verdict;
            let hint = hints::for_named_files(&failure, &graded, self.program, &self.settings);
            let hint = hint
                .filter(|_| evidence.transcript.is_none() && build.is_empty())
                .map(|hint| format!("\n{hint}"));
            report.message = Some(format!(
                "{build}{}{}",
                failure.message,
                hint.unwrap_or_default()
            ));
            report.evidence = Some(Box::new(evidence));
        }
        Ok(report)
    }

    /// What makes one failure the same as another: its verdict, and for a panic, its place.
    pub fn manner_of(&self, graded: &Graded) -> Option<(Verdict, Option<String>)> {
        let verdict = graded.failure.as_ref()?.verdict;
        let last_words = crash::last_words(&graded.stderr).unwrap_or_default();
        let panic = Panic::find(&last_words, &self.program.compiled_name)
            .filter(|_| verdict == Verdict::RuntimeError);
        Some((verdict, panic.map(|panic| panic.place(self.program))))
    }

    fn stderr_tail(&self, graded: &Graded) -> Result<Vec<u8>> {
        let tail = graded.stderr.tail(4000)?;
        Ok(match str::from_utf8(&tail) {
            Ok(text) if !text.is_empty() => last_lines(self.program.localised(text).as_bytes()),
            _ => last_lines(&tail),
        })
    }

    fn add_panic(&self, evidence: &mut Evidence, stderr_tail: &mut Vec<u8>, last_words: &str) {
        let Some(panic) = Panic::find(last_words, &self.program.compiled_name) else {
            return;
        };
        // The message has all of the panic already.
        let heading = last_words
            .find(" panicked at ")
            .and_then(|at| last_words[..at].rfind("thread '"));
        *stderr_tail = last_lines(&last_words.as_bytes()[..heading.unwrap_or(0)]);
        evidence.source_line = self.source_line(&panic);
        evidence.panic = Some(panic);
    }

    /// The number and the text of the line that panicked, where it is the solution's own.
    pub(super) fn source_line(&self, panic: &Panic) -> Option<(usize, String)> {
        let own = (panic.file == self.program.compiled_name).then_some(panic.line)?;
        let (number, text) = self.program.line(own)?;
        Some((number, printable::shortened(text.trim(), 300)))
    }

    fn can_shrink(&self, verdict: Verdict) -> bool {
        let tools = &self.toolbox.tools;
        let can_judge = tools.has(crate::problem::Role::Brute) || tools.gives_verdict();
        tools.description.is_some()
            && (verdict == Verdict::RuntimeError || (verdict == Verdict::WrongAnswer && can_judge))
    }

    fn evidence(&self, name: &str, material: &Material, graded: &mut Graded) -> Result<Evidence> {
        let (input, answer) = (&material.input, material.answer.text());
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

            is_from_checked_build: graded.is_from_checked_build,
            ..Evidence::default()
        };
        if let Some((difference, answer)) = graded.difference.as_ref().zip(answer) {
            evidence.diff =
                Some(difference.diff(answer, output, material.comparison(&self.settings))?);
        } else if evidence.transcript.is_none() {
            evidence.output = output.slice(0..SHORT_INPUT)?;
        }
        let mut keep = |extension, text| {
            let kept = self.keep(&format!("{name}.{extension}"), text);
            kept.map_err(|error| evidence.not_kept = Some(errors::describe(&error)))
                .ok()
        };
        if !graded.is_from_checked_build {
            evidence.stdout_path = keep("stdout", output);
        }
        if !graded.stderr.is_empty() {
            evidence.stderr_path = keep("stderr", &graded.stderr);
        }
        Ok(evidence)
    }

    /// Keeps a text for the user to look at, and returns its path.
    pub fn keep(&self, name: &str, text: &Text) -> Result<String> {
        let (toolbox, problem) = (self.toolbox, self.toolbox.problem);
        ensure!(
            toolbox.kept.fetch_add(text.len(), Ordering::Relaxed) < KEPT_BYTES,
            "earlier cases filled the space for failed outputs; run this one alone"
        );
        Ok(show(&toolbox.session.cache.keep(
            &problem.name,
            &problem.source,
            name,
            text,
        )?))
    }
}

fn last_lines(bytes: &[u8]) -> Vec<u8> {
    let bytes = bytes.trim_ascii_end();
    let start = memchr::memrchr_iter(b'\n', bytes)
        .nth(4)
        .map_or(0, |index| index + 1);
    bytes[start.max(bytes.len().saturating_sub(2000))..].into()
}
