//! Runs a case in the checked build, which stops at an overflow or a failed assertion.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use judge_model::verdict::Verdict;

use super::crash::Panic;
use super::grader::Aim;
use super::{CaseReport, Diagnosis, Graded, Grader, Material, crash, limits};
use crate::build::source;

/// What the checked build made of an input. Nothing else that it does counts, since the site never
/// runs it.
enum Checked {
    Clean,
    Tripped(Box<Graded>, Panic),
    /// For another cause.
    Panicked(Panic),
    /// It broke a limit, which its checks alone may have cost.
    Unfinished,
}

impl<'a> Grader<'a> {
    /// The grader of the checked build, where the language has one.
    fn checked(&self) -> Result<Option<Grader<'a>>> {
        Ok(self.toolbox.checked()?.map(|program| Grader {
            toolbox: self.toolbox,
            program,
            settings: limits::relaxed(&self.toolbox.problem.settings),
            is_checked: true,
        }))
    }

    /// For the grader of a checked build.
    fn look_for_panic(&self, material: &Material) -> Result<Checked> {
        let graded = self.all_passes(material, Aim::Crash)?;
        let verdict = graded.failure.as_ref().map(|failure| failure.verdict);
        let last_words = crash::last_words(&graded.stderr)?;
        let is_rejected = matches!(
            verdict,
            Some(Verdict::WrongAnswer | Verdict::PresentationError)
        );
        Ok(
            match Panic::find(&last_words, &self.program.compiled_name) {
                // A thread can die without its program failing.
                Some(panic) if self.is_check(&panic) => Checked::Tripped(Box::new(graded), panic),
                // After an interactor's rejection, a panic on the closed input says nothing.
                _ if verdict.is_none() || is_rejected => Checked::Clean,
                Some(panic) => Checked::Panicked(panic),
                None => Checked::Unfinished,
            },
        )
    }

    /// Whether one of the checks caused it, and not what an assertion did on the side.
    fn is_check(&self, panic: &Panic) -> bool {
        let assertions = self
            .program
            .language
            .abilities
            .checks
            .as_ref()
            .map_or(&[][..], |checks| checks.assertions);
        let lines = || {
            source::macro_calls(
                &String::from_utf8_lossy(self.program.submission()),
                assertions,
            )
        };
        panic.is_overflow()
            || (panic.message.starts_with("index ")
                && panic.message.contains(" out of bounds for type"))
            || ["assertion ", "unsafe precondition"]
                .iter()
                .any(|start| panic.message.starts_with(start))
            || (panic.file == self.program.compiled_name && lines().contains(&panic.line))
    }

    /// What the checked build adds to the report of a failure. Only a hint hangs on this, so any
    /// trouble with that build just means no hint.
    pub fn find_overflow(&self, material: &Material, report: &CaseReport) -> Option<Diagnosis> {
        let checked = self.checked().ok()?;
        if self.toolbox.checked_is_of_a_later_save() {
            return Some(Diagnosis {
                message: "no overflow was looked for, as the source or a header was saved during \
                          the run; run again"
                    .into(),
                source_line: None,
                input: None,
            });
        }
        let checked = checked?;
        let (Checked::Tripped(_, panic) | Checked::Panicked(panic)) =
            checked.look_for_panic(material).ok()?
        else {
            return None;
        };
        let known = report.evidence.as_ref()?.panic.as_ref();
        let (place, said) = (panic.place(self.program), &panic.message);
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
            input: None,
        })
    }
}

/// Fails an input that passes, but makes the checked build panic.
pub struct Examiner<'a> {
    pub grader: &'a Grader<'a>,
    checked: Option<Grader<'a>>,
    unfinished: AtomicUsize,
}

impl<'a> Examiner<'a> {
    pub fn new(grader: &'a Grader<'a>) -> Result<Examiner<'a>> {
        Ok(Examiner {
            checked: grader.checked()?,
            ..Examiner::lenient(grader)
        })
    }

    /// One that asks nothing more than the grader does.
    pub fn lenient(grader: &'a Grader<'a>) -> Examiner<'a> {
        Examiner {
            grader,
            checked: None,
            unfinished: AtomicUsize::new(0),
        }
    }

    pub fn grade(&self, material: &Material) -> Result<Graded> {
        let graded = self.grader.grade(material)?;
        if let (None, Some(checked)) = (&graded.failure, &self.checked) {
            match checked.look_for_panic(material)? {
                Checked::Clean => {}
                Checked::Tripped(mut tripped, panic) => {
                    let mut message = format!(
                        "panicked at {}: {}",
                        panic.place(checked.program),
                        panic.message
                    );
                    let checks = checked.program.language.abilities.checks.as_ref();
                    // A hash wraps on purpose, and a sum does not.
                    if let Some(checks) = checks.filter(|_| {
                        panic.is_overflow()
                            && (panic.message.contains("multiply") || panic.message.contains(" * "))
                    }) {
                        message += &format!("\nif it is meant to wrap, {}", checks.how_to_wrap);
                    }
                    (tripped.usage, tripped.failure) =
                        (graded.usage, Some(Verdict::RuntimeError.because(message)));
                    return Ok(*tripped);
                }
                Checked::Panicked(_) | Checked::Unfinished => {
                    self.unfinished.fetch_add(1, Ordering::Relaxed);
                }
            }
        }
        Ok(graded)
    }

    pub fn finds_overflows(&self) -> bool {
        self.checked.is_some()
    }

    /// The inputs so far on which the checked build did not finish, and so showed nothing.
    pub fn unfinished(&self) -> usize {
        self.unfinished.load(Ordering::Relaxed)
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
