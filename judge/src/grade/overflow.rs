//! Runs a case in the checked build, which stops at an overflow or a failed assertion.

use anyhow::Result;

use super::crash::{self, Panic};
use super::grader::Aim;
use super::{CaseReport, Diagnosis, Graded, Grader, Material, Verdict, limits};

/// What the checked build made of an input. Nothing else that it does counts, since the site never
/// runs it.
pub enum Checked {
    Clean,
    Panicked(Box<Graded>, Panic),
    /// It broke a limit, which its checks alone may have cost.
    Unfinished,
}

impl<'a> Grader<'a> {
    /// The grader of the checked build, where the language has one.
    pub fn checked(&self) -> Result<Option<Grader<'a>>> {
        Ok(self.toolbox.checked()?.map(|program| Grader {
            toolbox: self.toolbox,
            program,
            settings: limits::relaxed(&self.toolbox.problem.settings),
            is_checked: true,
        }))
    }

    /// For the grader of a checked build.
    pub fn look_for_panic(&self, material: &Material) -> Result<Checked> {
        let graded = self.all_passes(material, Aim::Crash)?;
        let verdict = graded.failure.as_ref().map(|failure| failure.verdict);
        let last_words = crash::last_words(&graded.stderr)?;
        let is_rejected = matches!(
            verdict,
            Some(Verdict::WrongAnswer | Verdict::PresentationError)
        );
        Ok(
            match (
                verdict,
                Panic::find(&last_words, &self.program.compiled_name),
            ) {
                (None, _) => Checked::Clean,
                // After an interactor's rejection, a panic on the closed input says nothing.
                (_, Some(panic))
                    if verdict == Some(Verdict::RuntimeError) || panic.is_overflow() =>
                {
                    Checked::Panicked(Box::new(graded), panic)
                }
                _ if is_rejected => Checked::Clean,
                _ => Checked::Unfinished,
            },
        )
    }

    /// What the checked build adds to the report of a failure. Only a hint hangs on this, so any
    /// trouble with that build just means no hint.
    pub fn diagnose(&self, material: &Material, report: &CaseReport) -> Option<Diagnosis> {
        let checked = self.checked().ok()??;
        let Checked::Panicked(_, panic) = checked.look_for_panic(material).ok()? else {
            return None;
        };
        let known = report.evidence.as_ref()?.panic.as_ref();
        let (place, said) = (self.place_of(&panic), &panic.message);
        let message = match known {
            Some(known) if *known == panic => return None,
            _ if panic.is_overflow() => {
                format!(
                    "integer overflow at {place}: {said} (online judges do not check, so it wraps)"
                )
            }
            Some(known) if known.message == *said => format!("called from {place}"),
            _ => format!("the checked build panics at {place}: {said}"),
        };
        Some(Diagnosis {
            message,
            source_line: self.source_line(&panic),
        })
    }
}

impl CaseReport {
    /// Whether an overflow could be behind its verdict, and has not been looked for.
    pub fn may_hide_overflow(&self) -> bool {
        matches!(self.verdict, Verdict::WrongAnswer | Verdict::RuntimeError)
            && self
                .evidence
                .as_ref()
                .is_some_and(|evidence| !evidence.is_from_checked_build)
    }
}
