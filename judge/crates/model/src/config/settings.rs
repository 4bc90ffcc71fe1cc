//! The keys of `[defaults]` and `[problems.NAME]`, and what they come to for one problem.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::str::FromStr;
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::quantities::deserialize_from_text;
use super::{Group, Site, Size, Time, ValidatorArgs};

/// One layer of settings, as written.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table of settings")]
pub struct Layer {
    pub time_limit: Option<Time>,
    pub memory_limit: Option<Size>,
    pub output_limit: Option<Size>,
    pub stack_limit: Option<Size>,
    pub tool_time_limit: Option<Time>,
    pub compare: Option<CompareMode>,
    pub ignore_case: Option<Spanned<bool>>,
    pub float_tolerance: Option<Spanned<Tolerance>>,
    pub float_absolute_tolerance: Option<Spanned<Tolerance>>,
    pub float_relative_tolerance: Option<Spanned<Tolerance>>,
    pub input_file: Option<FileName>,
    pub output_file: Option<FileName>,
    pub protocol: Option<Protocol>,
    pub interactive: Option<bool>,
    pub passes: Option<std::num::NonZeroU8>,
    pub site: Option<Spanned<String>>,
    pub url: Option<String>,
    pub template: Option<String>,
    pub checker_args: Option<Vec<String>>,
    pub validator_args: Option<ValidatorArgs>,
    pub groups: Option<Vec<Group>>,
    pub caveats: Option<Vec<String>>,
    pub bundle: Option<bool>,
    /// These two are for a problem's own table alone.
    pub source: Option<Spanned<String>>,
    pub cases: Option<Spanned<String>>,
}

/// All that holds for one problem.
#[derive(Clone)]
pub struct Settings {
    pub time_limit: Time,
    pub memory_limit: Size,
    pub output_limit: Size,
    pub stack_limit: Size,
    pub tool_time_limit: Time,
    pub comparison: Comparison,
    pub input_file: Option<String>,
    pub output_file: Option<String>,
    pub protocol: Protocol,
    /// The problem must not be judged without an interactor.
    pub interactive: bool,
    /// How often a Kattis validator may have the solution run for one case.
    pub passes: u8,
    /// For the checker and the interactor.
    pub checker_args: Vec<String>,
    pub validator_args: ValidatorArgs,
    /// Each with its own comparison, if it has one.
    pub groups: Vec<(Option<Comparison>, Group)>,
    /// What its verdicts do not cover.
    pub caveats: Vec<String>,
    pub bundle: bool,
    pub site: Option<Site>,
    pub url: Option<String>,
    pub template: Option<String>,
}

/// When an output counts as the answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Comparison {
    pub mode: CompareMode,
    pub ignore_case: bool,
    pub absolute_tolerance: Option<f64>,
    pub relative_tolerance: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum CompareMode {
    Exact,
    #[default]
    Lines,
    Tokens,
    UnorderedLines,
}

impl CompareMode {
    pub fn name(self) -> &'static str {
        match self {
            CompareMode::Exact => "exact",
            CompareMode::Lines => "lines",
            CompareMode::Tokens => "tokens",
            CompareMode::UnorderedLines => "unordered-lines",
        }
    }

    fn allows_leeway(self) -> bool {
        matches!(self, CompareMode::Lines | CompareMode::Tokens)
    }
}

/// How a checker, interactor or validator is called.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    #[default]
    Testlib,
    Kattis,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Tolerance(f64);

impl Tolerance {
    /// Undoes that of a farther layer.
    const NONE: Tolerance = Tolerance(-1.0);

    pub fn amount(self) -> Option<f64> {
        (self != Tolerance::NONE).then_some(self.0)
    }
}

impl FromStr for Tolerance {
    type Err = String;

    fn from_str(text: &str) -> Result<Tolerance, String> {
        if text == "none" {
            return Ok(Tolerance::NONE);
        }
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

impl std::fmt::Display for Tolerance {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.amount() {
            Some(amount) => write!(f, "{amount:e}"),
            None => f.write_str("none"),
        }
    }
}

deserialize_from_text!(Tolerance, FileName);

impl Layer {
    pub fn with_tolerance(self, tolerance: Option<Tolerance>) -> Layer {
        let float_tolerance = tolerance.map(|tolerance| Spanned::new(0..0, tolerance));
        Layer {
            float_tolerance,
            ..self
        }
    }

    /// One that judge.toml does not hold: what a command line, or another tool's file, says.
    pub fn comparing(
        mode: Option<CompareMode>,
        absolute: Option<f64>,
        relative: Option<f64>,
    ) -> Layer {
        let placeless = |tolerance| Spanned::new(0..0, Tolerance(tolerance));
        Layer {
            compare: mode,
            float_absolute_tolerance: absolute.map(placeless),
            float_relative_tolerance: relative.map(placeless),
            ..Layer::default()
        }
    }

    /// Where this table asks for leeway that its comparison cannot give, and that comparison.
    pub fn futile_leeway(&self, defaults: &Layer) -> Option<(usize, CompareMode)> {
        let mode = self.compare.or(defaults.compare).unwrap_or_default();
        let tolerances = [
            &self.float_tolerance,
            &self.float_absolute_tolerance,
            &self.float_relative_tolerance,
        ];
        let ignore_case = self.ignore_case.as_ref().filter(|value| *value.get_ref());
        let span = (tolerances
            .into_iter()
            .flatten()
            .find(|value| value.get_ref().amount().is_some())
            .map(Spanned::span))
        .or(ignore_case.map(Spanned::span))?;
        (!mode.allows_leeway()).then_some((span.start, mode))
    }
}

/// The first of the layers that sets a key decides it.
macro_rules! first {
    ($layers:ident.$key:ident) => {
        $layers.iter().find_map(|table| table.$key.clone())
    };
}

impl Comparison {
    fn of(layers: &[&Layer], site: Option<&Site>) -> Comparison {
        let tolerance = |pick: fn(&Layer) -> &Option<Spanned<Tolerance>>| {
            let found = layers
                .iter()
                .find_map(|table| pick(table).as_ref().or(table.float_tolerance.as_ref()));
            found.and_then(|tolerance| tolerance.get_ref().amount())
        };
        let written_mode = first!(layers.compare);
        // A site's comparison comes whole, and gives way to anything that the user asks for.
        let usual = site.filter(|_| written_mode.is_none());
        let ignore_case = first!(layers.ignore_case).map(Spanned::into_inner);
        let comparison = Comparison {
            mode: written_mode
                .or(usual.and_then(|site| site.compare))
                .unwrap_or_default(),
            ignore_case: ignore_case.or(usual.and_then(|site| site.ignore_case)) == Some(true),
            absolute_tolerance: tolerance(|table| &table.float_absolute_tolerance),
            relative_tolerance: tolerance(|table| &table.float_relative_tolerance),
        };
        let has_leeway = comparison.ignore_case
            || comparison
                .absolute_tolerance
                .or(comparison.relative_tolerance)
                .is_some();
        let asks = |table: &&&Layer| {
            table
                .futile_leeway(&Layer::comparing(Some(CompareMode::Exact), None, None))
                .is_some()
        };
        let mode_is_nearer = layers
            .iter()
            .find(|table| table.compare.is_some() || asks(table))
            .is_some_and(|table| table.compare.is_some());
        match has_leeway && !comparison.mode.allows_leeway() {
            true if mode_is_nearer => Comparison {
                mode: comparison.mode,
                ..Comparison::default()
            },
            true => Comparison {
                mode: CompareMode::Lines,
                ..comparison
            },
            false => comparison,
        }
    }
}

impl Settings {
    /// The first layer is the command line's.
    pub(super) fn of(layers: &[&Layer], sites: &BTreeMap<String, Site>) -> Settings {
        let site = first!(layers.site).and_then(|name| sites.get(name.get_ref()));
        let memory_limit = first!(layers.memory_limit).unwrap_or(Size(256 << 20));
        // A group that names a comparison names all of it.
        let (flags, written) = layers.split_at(1);
        let comparison_of = |own: Layer| match own.compare {
            Some(_) => Comparison::of(&[flags, &[&own]].concat(), None),
            None => Comparison::of(&[flags, &[&own], written].concat(), site),
        };
        let groups = first!(layers.groups).unwrap_or_default();
        Settings {
            time_limit: first!(layers.time_limit).unwrap_or(Time(Duration::from_secs(2))),
            memory_limit,
            output_limit: first!(layers.output_limit).unwrap_or(Size(64 << 20)),
            stack_limit: first!(layers.stack_limit)
                .or(site.and_then(|site| site.stack_limit))
                .unwrap_or(memory_limit),
            tool_time_limit: first!(layers.tool_time_limit)
                .unwrap_or(Time(Duration::from_secs(10))),
            comparison: Comparison::of(layers, site),
            input_file: first!(layers.input_file).map(|name| name.0),
            output_file: first!(layers.output_file).map(|name| name.0),
            protocol: first!(layers.protocol).unwrap_or_default(),
            interactive: first!(layers.interactive).unwrap_or(false),
            passes: first!(layers.passes).map_or(2, u8::from),
            checker_args: first!(layers.checker_args).unwrap_or_default(),
            validator_args: first!(layers.validator_args)
                .unwrap_or(ValidatorArgs::ForAll(Vec::new())),
            groups: groups
                .into_iter()
                .map(|group| (group.comparison().map(comparison_of), group))
                .collect(),
            caveats: first!(layers.caveats).unwrap_or_default(),
            bundle: first!(layers.bundle).unwrap_or(false),
            site: site.cloned(),
            url: first!(layers.url),
            template: first!(layers.template),
        }
    }
}

impl std::fmt::Display for Comparison {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{}{}",
            self.mode.name(),
            if self.ignore_case {
                ", in any case"
            } else {
                ""
            }
        )?;
        match self.absolute_tolerance.or(self.relative_tolerance) {
            Some(tolerance) => write!(f, ", within {tolerance:e}"),
            None => Ok(()),
        }
    }
}
