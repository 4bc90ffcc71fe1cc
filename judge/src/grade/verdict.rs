//! Verdicts, and the plain data that reporters get.

use std::fmt;

use crate::build::CompileError;
use crate::compare::diff::Diff;
use crate::run::Transcript;
use crate::sys::Usage;
use crate::units::{Size, Time};
use crate::workspace::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Accepted,
    WrongAnswer,
    PresentationError,
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    RuntimeError,
    CompileError,
    JudgeError,
}

impl Verdict {
    pub fn code(self) -> &'static str {
        match self {
            Verdict::Accepted => "AC",
            Verdict::WrongAnswer => "WA",
            Verdict::PresentationError => "PE",
            Verdict::TimeLimit => "TLE",
            Verdict::MemoryLimit => "MLE",
            Verdict::OutputLimit => "OLE",
            Verdict::RuntimeError => "RE",
            Verdict::CompileError => "CE",
            Verdict::JudgeError => "JE",
        }
    }

    pub fn exit_status(self) -> u8 {
        match self {
            Verdict::Accepted => 0,
            Verdict::JudgeError => 2,
            _ => 1,
        }
    }

    pub fn passed(self) -> bool {
        self == Verdict::Accepted
    }

    pub fn because(self, message: impl Into<String>) -> Failure {
        Failure {
            verdict: self,
            message: message.into(),
        }
    }
}

/// A failing verdict. The message's first line is a summary; further lines add detail.
#[derive(Clone, Debug)]
pub struct Failure {
    pub verdict: Verdict,
    pub message: String,
}

impl Failure {
    /// Any error but the solution's own is the judge's, the test data's or a tool's.
    pub fn of(error: anyhow::Error) -> Failure {
        match (error.downcast_ref::<Failure>(), error.is::<CompileError>()) {
            (Some(failure), _) => failure.verdict.because(format!("{error:#}")),
            (None, true) => Verdict::CompileError.because(format!("{error:#}")),
            (None, false) => Verdict::JudgeError.because(format!("{error:#}")),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

pub struct CaseReport {
    pub name: String,
    /// The input's path, as the user would type it.
    pub path: String,
    pub verdict: Verdict,
    pub message: Option<String>,
    /// `None` where the solution never ran.
    pub usage: Option<Usage>,
    pub evidence: Option<Box<Evidence>>,
}

impl CaseReport {
    /// A case that the test data or a tool kept from getting a verdict.
    pub fn unjudged(name: &str, path: String, failure: Failure) -> CaseReport {
        CaseReport {
            name: name.into(),
            path,
            verdict: failure.verdict,
            message: Some(failure.message),
            usage: None,
            evidence: None,
        }
    }
}

/// What shows why a case failed. It is small whatever the case's size.
#[derive(Default)]
pub struct Evidence {
    /// The input where it is short, and its size.
    pub input: Option<Vec<u8>>,
    pub input_size: u64,
    pub diff: Option<Diff>,
    /// The start of an output that a checker refused.
    pub output: Vec<u8>,
    pub transcript: Option<Transcript>,
    /// The numbers and texts of the lines that panicked.
    pub source_lines: Vec<(usize, String)>,
    pub stderr_tail: Vec<u8>,
    /// Where the whole streams are kept, or else why not.
    pub stdout_path: Option<String>,
    pub stderr_path: Option<String>,
    pub not_kept: Option<String>,
}

/// One point of `judge check`.
pub struct Check {
    pub name: &'static str,
    pub status: Status,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Passed,
    Warning,
    Unverified,
    Failed,
}

pub struct ProblemReport {
    pub name: String,
    pub time_limit: Time,
    pub memory_limit: Size,
    /// Why no case could run.
    pub failure: Option<Failure>,
    pub checks: Vec<Check>,
    pub cases: Vec<CaseReport>,
}

impl ProblemReport {
    pub fn new(problem: &Problem) -> ProblemReport {
        ProblemReport {
            name: problem.name.clone(),
            time_limit: problem.settings.time_limit,
            memory_limit: problem.settings.memory_limit,
            failure: None,
            checks: Vec::new(),
            cases: Vec::new(),
        }
    }

    fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        let own = self.failure.iter().map(|failure| failure.verdict);
        own.chain(self.cases.iter().map(|case| case.verdict))
    }

    /// That of the first failure.
    pub fn verdict(&self) -> Verdict {
        (self.verdicts().find(|verdict| !verdict.passed())).unwrap_or(Verdict::Accepted)
    }

    pub fn exit_status(&self) -> u8 {
        self.verdicts().map(Verdict::exit_status).max().unwrap_or(0)
    }

    pub fn failed_cases(&self) -> impl Iterator<Item = &CaseReport> {
        self.cases.iter().filter(|case| !case.verdict.passed())
    }
}
