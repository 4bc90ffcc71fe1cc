//! The keys of `[defaults]` and `[problems.NAME]`, and what they come to for one problem.

use std::path::{Component, Path};
use std::str::FromStr;
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::quantities::deserialize_from_text;
use super::{Site, Size, Time};

/// One table, as written.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table of settings")]
pub(super) struct Table {
    time_limit: Option<Time>,
    memory_limit: Option<Size>,
    output_limit: Option<Size>,
    stack_limit: Option<Size>,
    tool_time_limit: Option<Time>,
    compare: Option<Mode>,
    ignore_case: Option<Spanned<bool>>,
    float_tolerance: Option<Spanned<Tolerance>>,
    float_absolute_tolerance: Option<Spanned<Tolerance>>,
    float_relative_tolerance: Option<Spanned<Tolerance>>,
    input_file: Option<FileName>,
    output_file: Option<FileName>,
    protocol: Option<Protocol>,
    interactive: Option<bool>,
    passes: Option<std::num::NonZeroU8>,
    pub site: Option<Spanned<String>>,
    url: Option<String>,
    template: Option<String>,
}

/// All that holds for one problem.
#[derive(Clone)]
pub struct Settings {
    pub time_limit: Time,
    pub memory_limit: Size,
    pub output_limit: Size,
    pub stack_limit: Size,
    pub tool_time_limit: Time,
    pub rules: Rules,
    pub input_file: Option<String>,
    pub output_file: Option<String>,
    pub protocol: Protocol,
    /// The problem must not be judged without an interactor.
    pub interactive: bool,
    /// How often a Kattis validator may have the solution run for one case.
    pub passes: u8,
    pub site: Option<Site>,
    pub url: Option<String>,
    pub template: Option<String>,
}

/// When an output counts as the answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    pub mode: Mode,
    pub ignore_case: bool,
    pub absolute_tolerance: Option<f64>,
    pub relative_tolerance: Option<f64>,
}

impl Rules {
    fn has_leeway(&self) -> bool {
        self.ignore_case
            || self
                .absolute_tolerance
                .or(self.relative_tolerance)
                .is_some()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Mode {
    Exact,
    #[default]
    Lines,
    Tokens,
    UnorderedLines,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Mode::Exact => "exact",
            Mode::Lines => "lines",
            Mode::Tokens => "tokens",
            Mode::UnorderedLines => "unordered-lines",
        }
    }

    fn allows_leeway(self) -> bool {
        matches!(self, Mode::Lines | Mode::Tokens)
    }
}

/// How a checker, interactor or validator is called.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    #[default]
    Testlib,
    Kattis,
}

#[derive(Clone, Copy, PartialEq)]
struct Tolerance(f64);

impl FromStr for Tolerance {
    type Err = String;

    fn from_str(text: &str) -> Result<Tolerance, String> {
        let value = text.trim().parse::<f64>().ok();
        (value.filter(|value| value.is_finite() && *value >= 0.0))
            .map(Tolerance)
            .ok_or_else(|| format!("{text} is not a tolerance; write a number such as 1e-6"))
    }
}

/// The name of a file in a run's scratch folder.
#[derive(Clone, PartialEq)]
pub struct FileName(pub String);

impl FromStr for FileName {
    type Err = String;

    fn from_str(text: &str) -> Result<FileName, String> {
        let is_plain = matches!(
            Path::new(text).components().next(),
            Some(Component::Normal(_))
        ) && !text.contains(|c: char| c.is_control() || c == '/' || c == '\\');
        is_plain.then(|| FileName(text.into())).ok_or_else(|| {
            format!(
                "{text:?} is not a plain file name; write one with no folder, such as \"input.txt\""
            )
        })
    }
}

deserialize_from_text!(Tolerance, FileName);

impl Table {
    /// This table laid over `defaults`. `find_site` looks a site up by its name.
    pub fn settings(&self, defaults: &Table, find_site: impl Fn(&str) -> Option<Site>) -> Settings {
        macro_rules! key {
            ($name:ident) => {
                self.$name.clone().or_else(|| defaults.$name.clone())
            };
        }
        let tolerance = |pick: fn(&Table) -> &Option<Spanned<Tolerance>>| {
            let mut tables = [self, defaults].into_iter();
            let found = tables.find_map(|t| pick(t).as_ref().or(t.float_tolerance.as_ref()));
            found.map(|tolerance| tolerance.get_ref().0)
        };
        let site = key!(site).and_then(|name| find_site(name.get_ref()));
        let written_mode = key!(compare);
        // A site's comparison comes whole, and gives way to anything that the user asks for.
        let usual = site.as_ref().filter(|_| written_mode.is_none());
        let usual_ignore_case = usual.and_then(|site| site.ignore_case);
        let mut rules = Rules {
            mode: written_mode
                .or(usual.and_then(|site| site.compare))
                .unwrap_or_default(),
            ignore_case: (key!(ignore_case)
                .map(Spanned::into_inner)
                .or(usual_ignore_case))
                == Some(true),
            absolute_tolerance: tolerance(|table| &table.float_absolute_tolerance),
            relative_tolerance: tolerance(|table| &table.float_relative_tolerance),
        };
        if rules.has_leeway() && !rules.mode.allows_leeway() {
            rules = match written_mode {
                Some(mode) => Rules {
                    mode,
                    ..Rules::default()
                },
                None => Rules {
                    mode: Mode::Lines,
                    ..rules
                },
            };
        }
        let memory_limit = key!(memory_limit).unwrap_or(Size(256 << 20));
        Settings {
            time_limit: key!(time_limit).unwrap_or(Time(Duration::from_secs(2))),
            memory_limit,
            output_limit: key!(output_limit).unwrap_or(Size(64 << 20)),
            stack_limit: key!(stack_limit)
                .or(site.as_ref().and_then(|site| site.stack_limit))
                .unwrap_or(memory_limit),
            tool_time_limit: key!(tool_time_limit).unwrap_or(Time(Duration::from_secs(10))),
            rules,
            input_file: key!(input_file).map(|name| name.0),
            output_file: key!(output_file).map(|name| name.0),
            protocol: key!(protocol).unwrap_or_default(),
            interactive: key!(interactive).unwrap_or(false),
            passes: key!(passes).map_or(2, u8::from),
            site,
            url: key!(url),
            template: key!(template),
        }
    }

    /// Where this table asks for leeway that its comparison cannot give, and that comparison.
    pub fn futile_leeway(&self, defaults: &Table) -> Option<(usize, Mode)> {
        let mode = self.compare.or(defaults.compare).unwrap_or_default();
        let tolerances = [
            &self.float_tolerance,
            &self.float_absolute_tolerance,
            &self.float_relative_tolerance,
        ];
        let ignore_case = self.ignore_case.as_ref().filter(|value| *value.get_ref());
        let span = (tolerances.into_iter().flatten().map(Spanned::span).next())
            .or(ignore_case.map(Spanned::span))?;
        (!mode.allows_leeway()).then_some((span.start, mode))
    }
}
