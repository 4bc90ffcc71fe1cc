//! `[[problems.NAME.groups]]`: subtasks, and cases that are judged on terms of their own.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::CompareMode;
use super::settings::{Layer, Tolerance};
use crate::words::suggestion;

#[derive(Clone, PartialEq, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a table that describes a group of cases"
)]
pub struct Group {
    name: Spanned<String>,
    /// As `--case` takes them.
    cases: Option<Vec<String>>,
    /// Without them, the group only carries settings.
    pub points: Option<f64>,
    #[serde(default)]
    pub scoring: Scoring,
    /// What a tool reports for a case's whole worth, where that is not the worth itself.
    pub out_of: Option<f64>,
    #[serde(default)]
    pub requires: Vec<String>,
    compare: Option<CompareMode>,
    ignore_case: Option<Spanned<bool>>,
    float_tolerance: Option<Spanned<Tolerance>>,
    float_absolute_tolerance: Option<Spanned<Tolerance>>,
    float_relative_tolerance: Option<Spanned<Tolerance>>,
    pub checker_args: Option<Vec<String>>,
    pub validator_args: Option<ValidatorArgs>,
}

/// How a group's score comes from its cases.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    /// Its points, if every case passes.
    #[default]
    All,
    /// Each case is worth an equal part of them.
    Sum,
    /// Each case is worth all of them, and the worst counts.
    Min,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(
    untagged,
    expecting = "a list of arguments, or a table of such lists by validator"
)]
pub enum ValidatorArgs {
    ForAll(Vec<String>),
    ByName(BTreeMap<String, Vec<String>>),
}

impl ValidatorArgs {
    pub fn of(&self, validator: &str) -> &[String] {
        match self {
            ValidatorArgs::ForAll(arguments) => arguments,
            ValidatorArgs::ByName(lists) => lists.get(validator).map_or(&[], Vec::as_slice),
        }
    }
}

impl Group {
    pub fn name(&self) -> &str {
        self.name.get_ref()
    }

    pub fn patterns(&self) -> &[String] {
        self.cases
            .as_deref()
            .unwrap_or(std::slice::from_ref(self.name.get_ref()))
    }

    /// Its comparison, as a layer of settings, if it has one.
    pub(super) fn comparison(&self) -> Option<Layer> {
        let table = Layer {
            compare: self.compare,
            ignore_case: self.ignore_case.clone(),
            float_tolerance: self.float_tolerance.clone(),
            float_absolute_tolerance: self.float_absolute_tolerance.clone(),
            float_relative_tolerance: self.float_relative_tolerance.clone(),
            ..Layer::default()
        };
        (table != Layer::default()).then_some(table)
    }
}

/// An error comes with its offset in judge.toml.
pub(super) fn verify(groups: &[Group]) -> Result<(), (usize, String)> {
    for (index, group) in groups.iter().enumerate() {
        let earlier: Vec<&str> = groups[..index].iter().map(Group::name).collect();
        let is_amount = |amount: f64| amount.is_finite() && amount >= 0.0;
        let unknown = group
            .requires
            .iter()
            .find(|name| !earlier.contains(&name.as_str()));
        let fault = if earlier.contains(&group.name()) {
            format!("there are two groups `{}`; rename one", group.name())
        } else if !group.points.is_none_or(is_amount)
            || !group
                .out_of
                .is_none_or(|most| is_amount(most) && most > 0.0)
        {
            "`points` must be 0 or more, and `out_of` more than 0".into()
        } else if let Some(name) = unknown {
            let help = if earlier.is_empty() {
                "move it down".into()
            } else {
                suggestion(name, &earlier)
            };
            format!("it requires `{name}`, which is no group above it; {help}")
        } else {
            continue;
        };
        return Err((group.name.span().start, fault));
    }
    Ok(())
}
