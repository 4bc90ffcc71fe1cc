//! The plain data that reporters get.

use judge_exec::{Transcript, Usage};
use judge_model::exit::Exit;
use judge_model::units::{Size, Time};
use judge_model::verdict::{Failure, Verdict};

use super::Score;
use super::crash::Panic;
use super::reported::Reported;
use crate::compare::diff::Diff;
use crate::problem::Problem;

pub struct CaseReport {
    pub name: String,
    /// The input's path, as the user would type it.
    pub path: String,
    pub verdict: Verdict,
    pub message: Option<String>,
    /// `None` where the solution never ran.
    pub usage: Option<Usage>,
    /// It passed only in that it broke no limit and did not crash.
    pub is_uncompared: bool,
    /// The tool that judged it read an answer, and there was none to give it.
    pub lacked_answer: bool,
    /// With the tool's words.
    pub(super) reported: Option<(Reported, String)>,
    pub stderr_tail: Vec<u8>,
    pub evidence: Option<Box<Evidence>>,
    pub diagnoses: Vec<Diagnosis>,
}

/// What a further run has shown of a failure's cause.
#[derive(PartialEq)]
pub struct Diagnosis {
    pub message: String,
    pub source_line: Option<(usize, String)>,
    /// The start of the part of the input that it speaks of.
    pub input: Option<Vec<u8>>,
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
            is_uncompared: false,
            lacked_answer: false,
            evidence: None,
            diagnoses: Vec::new(),
            reported: None,
            stderr_tail: Vec::new(),
        }
    }

    /// Its message, with its diagnosis.
    pub fn full_message(&self) -> Option<String> {
        let diagnoses = self
            .diagnoses
            .iter()
            .map(|diagnosis| format!("\n{}", diagnosis.message));
        Some(self.message.clone()? + &diagnoses.collect::<String>())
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
    pub panic: Option<Panic>,
    /// The number and text of the line that panicked.
    pub source_line: Option<(usize, String)>,
    pub is_from_checked_build: bool,
    /// The input is too long to show, and `judge shrink` has what it needs.
    pub can_shrink: bool,
    /// Where the whole streams are kept, or else why not.
    pub stdout_path: Option<String>,
    pub stderr_path: Option<String>,
    pub not_kept: Option<String>,
}

/// One point of `judge check`.
pub struct Finding {
    pub name: &'static str,
    pub standing: Standing,
    pub message: String,
}

impl Finding {
    pub fn new(name: &'static str, (standing, message): (Standing, String)) -> Finding {
        Finding {
            name,
            standing,
            message,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Passed,
    Warning,
    Unverified,
    Failed,
}

pub struct ProblemReport {
    pub name: String,
    /// The command that repeats a failure, and the words that name the problem to it.
    pub command: &'static str,
    pub arguments: Vec<String>,
    pub time_limit: Time,
    pub memory_limit: Size,
    /// Why no case could run.
    pub failure: Option<Failure>,
    pub findings: Vec<Finding>,
    pub cases: Vec<CaseReport>,
    /// For a problem with points, once all of its cases have run.
    pub score: Option<Score>,
}

impl ProblemReport {
    pub fn new(problem: &Problem, command: &'static str) -> ProblemReport {
        ProblemReport {
            name: problem.name.clone(),
            command,
            arguments: problem.arguments.clone(),
            time_limit: problem.settings.time_limit,
            memory_limit: problem.settings.memory_limit,
            failure: None,
            findings: Vec::new(),
            cases: Vec::new(),
            score: None,
        }
    }

    fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        let own = self.failure.iter().map(|failure| failure.verdict);
        let shortfall = self
            .score
            .iter()
            .filter(|score| !score.is_full())
            .map(|_| Verdict::WrongAnswer);
        own.chain(self.cases.iter().map(|case| case.verdict))
            .chain(shortfall)
    }

    /// That of the first failure.
    pub fn verdict(&self) -> Verdict {
        (self.verdicts().find(|verdict| !verdict.passed())).unwrap_or(Verdict::Accepted)
    }

    pub fn exit(&self) -> Exit {
        self.verdicts()
            .map(Verdict::exit)
            .max()
            .unwrap_or(Exit::Passed)
    }

    /// The places of the failed cases, the most useful first: samples, and then small inputs.
    pub fn failures_by_use(&self) -> Vec<usize> {
        let failed = |index: &usize| !self.cases[*index].verdict.passed();
        let mut places: Vec<usize> = (0..self.cases.len()).filter(failed).collect();
        places.sort_by_cached_key(|&index| {
            let case = &self.cases[index];
            let name = case.name.to_lowercase();
            let is_sample = name.contains("sample") || name.contains("example");
            // Inputs of about one size stay in their order.
            let size = case
                .evidence
                .as_ref()
                .map_or(0, |evidence| evidence.input_size);
            (!is_sample, size.max(32).ilog2())
        });
        places
    }

    pub fn failed_cases(&self) -> impl Iterator<Item = &CaseReport> {
        self.cases.iter().filter(|case| !case.verdict.passed())
    }
}
