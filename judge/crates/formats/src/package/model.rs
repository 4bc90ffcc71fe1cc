//! What a package holds, as plain data that no longer depends on its format.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use judge_model::units::{Size, Time};

use super::unsupported::Unsupported;

/// Every `PathBuf` in it is absolute, free of links, and inside the package.
pub struct Package {
    /// Such as "Kattis (legacy)".
    pub format: &'static str,
    /// The name that the package gives itself, where its format has one.
    pub short_name: Option<String>,
    pub settings: Settings,
    pub tools: Vec<Tool>,
    pub cases: Vec<Case>,
    /// Each comes after those that it requires.
    pub groups: Vec<Group>,
    pub submissions: Vec<Submission>,
    /// The gravest first.
    pub unsupported: Vec<Unsupported>,
}

pub struct Settings {
    pub title: Option<String>,
    pub url: Option<String>,
    pub time_limit: Option<Time>,
    /// How the format finds a time limit that the package does not give.
    pub timing: Timing,
    pub memory_limit: Size,
    pub output_limit: Option<Size>,
    pub tool_time_limit: Option<Time>,
    pub protocol: Protocol,
    pub interactive: bool,
    /// The most runs that one case may take.
    pub passes: u32,
    pub input_file: Option<String>,
    pub output_file: Option<String>,
    pub checking: Checking,
    pub validator_args: ValidatorArgs,
}

#[derive(Clone, Copy)]
pub struct Timing {
    pub multiplier: f64,
    pub resolution: Time,
}

impl Timing {
    /// The least multiple of the resolution that leaves the slowest accepted run its margin.
    pub fn derive_time_limit(self, slowest: Duration) -> Time {
        let needed = (slowest.as_micros() as f64 * self.multiplier).round() as u64;
        let step = (self.resolution.0.as_micros() as u64).max(1);
        let steps = needed.div_ceil(step).max(1);
        Time(Duration::from_micros(steps.saturating_mul(step)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    Testlib,
    Kattis,
}

/// What decides whether an output is right.
#[derive(Clone, Debug, PartialEq)]
pub enum Checking {
    Compare(Comparison),
    /// The checker or interactor, with these arguments.
    Tool(Vec<String>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Comparison {
    pub mode: Mode,
    pub ignore_case: bool,
    pub absolute_tolerance: Option<f64>,
    pub relative_tolerance: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mode {
    Exact,
    Lines,
    #[default]
    Tokens,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ValidatorArgs {
    ForAll(Vec<String>),
    /// A validator that is not named gets none.
    ByName(BTreeMap<String, Vec<String>>),
}

pub struct Tool {
    pub role: Role,
    /// That of its sources, such as "cpp".
    pub extension: String,
    /// What to copy, and where to below `tools/`. No two tools have the same target.
    pub files: Vec<(PathBuf, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Checker,
    Interactor,
    Validator(String),
    Generator(String),
    /// The solution that gives the answers which the package lacks.
    Brute,
}

pub struct Case {
    /// Such as `sample/1` or `secret/g1/03`.
    pub name: String,
    pub input: Input,
    pub answer: Option<PathBuf>,
}

#[derive(Debug, PartialEq)]
pub enum Input {
    File(PathBuf),
    Generated {
        generator: String,
        arguments: Vec<String>,
    },
}

pub struct Group {
    pub name: String,
    /// Never empty. A case may be in other groups too.
    pub cases: Vec<String>,
    /// A group without one only carries settings.
    pub score: Option<Score>,
    /// It scores only if all their cases pass, and so on for what they require.
    pub requires: Vec<String>,
    /// Where it is not the problem's. The groups of one case never disagree on it.
    pub checking: Option<Checking>,
    /// Where they are not the problem's. An input must be valid for each of its groups.
    pub validator_args: Option<ValidatorArgs>,
}

impl Group {
    pub(super) fn new(name: &str, cases: Vec<String>, score: Option<Score>) -> Group {
        Group {
            name: name.into(),
            cases,
            score,
            requires: Vec::new(),
            checking: None,
            validator_args: None,
        }
    }
}

/// A case that fails earns 0. One that passes earns its worth, or what the tool reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// The most that the group can get.
    pub points: f64,
    pub rule: Rule,
    /// The number that a tool reports for a case's whole worth, where it is not that worth.
    pub out_of: Option<f64>,
}

impl Score {
    pub(super) fn new(points: f64, rule: Rule) -> Score {
        Score {
            points,
            rule,
            out_of: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// The points, if every case passes.
    All,
    /// The sum over the cases, each worth an equal part of the points.
    Sum,
    /// The least over the cases, each worth all the points.
    Min,
}

pub struct Submission {
    /// Such as `accepted/fast.cpp`.
    pub name: String,
    /// One file, or several that are built together.
    pub files: Vec<PathBuf>,
    /// The verdicts that agree with how it was filed; none where that says nothing.
    pub expected: Vec<Filed>,
    /// Its slowest run counts for [`Timing::derive_time_limit`].
    pub sets_time_limit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filed {
    Accepted,
    /// Also a presentation error, and too much output.
    WrongAnswer,
    TimeLimit,
    MemoryLimit,
    RunTimeError,
}

impl Filed {
    pub(super) const REJECTED: &[Filed] = &[
        Filed::WrongAnswer,
        Filed::TimeLimit,
        Filed::MemoryLimit,
        Filed::RunTimeError,
    ];
}
