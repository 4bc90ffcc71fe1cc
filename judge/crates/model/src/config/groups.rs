//! `[[problems.NAME.groups]]`: subtasks, and cases that have settings of their own.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{CompareMode, Comparison, Layer, Tolerance};
use crate::words::suggestion;

/// The keys of a group, in the order in which they are written. A case may be in several groups.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
#[serde(expecting = "a table that describes a group of cases")]
pub struct Group {
    pub name: String,
    /// The most that the group can score. A group without points only carries settings.
    pub points: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub scoring: Scoring,
    /// The number that a tool reports for a perfect case, if that differs from the case's points.
    pub out_of: Option<f64>,
    /// The earlier groups that must pass for this one to score.
    #[serde(default, skip_serializing_if = "is_default")]
    pub requires: Vec<String>,
    /// Patterns, as `--case` takes them. The default is the group's name.
    pub cases: Option<Vec<String>>,
    compare: Option<CompareMode>,
    ignore_case: Option<bool>,
    float_tolerance: Option<Tolerance>,
    float_absolute_tolerance: Option<Tolerance>,
    float_relative_tolerance: Option<Tolerance>,
    pub checker_args: Option<Vec<String>>,
    pub validator_args: Option<ValidatorArgs>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// How a group's score follows from its cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    /// The group gets its points if every case passes.
    #[default]
    All,
    /// Each case is worth an equal share of the points.
    Sum,
    /// Each case is worth all the points, and the worst case counts.
    Min,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged)]
#[serde(expecting = "a list of arguments, or a table of such lists by validator")]
pub enum ValidatorArgs {
    ForAll(Vec<String>),
    /// A validator that is not named gets no arguments.
    ByName(BTreeMap<String, Vec<String>>),
}

impl ValidatorArgs {
    pub const NONE: ValidatorArgs = ValidatorArgs::ForAll(Vec::new());

    pub fn of(&self, validator: &str) -> &[String] {
        match self {
            ValidatorArgs::ForAll(arguments) => arguments,
            ValidatorArgs::ByName(lists) => lists.get(validator).map_or(&[], Vec::as_slice),
        }
    }
}

impl Group {
    /// A group of these cases, with no points and no settings.
    pub fn new(name: &str, cases: Vec<String>) -> Group {
        Group {
            name: name.into(),
            cases: Some(cases),
            ..Group::default()
        }
    }

    pub fn with_points(mut self, points: f64, scoring: Scoring) -> Group {
        self.points = Some(points);
        self.scoring = scoring;
        self
    }

    /// The patterns that select the group's cases.
    pub fn patterns(&self) -> &[String] {
        let name = std::slice::from_ref(&self.name);
        self.cases.as_deref().unwrap_or(name)
    }

    pub fn set_comparison(&mut self, comparison: Comparison) {
        let mut layer = Layer::default();
        layer.set_comparison(comparison);
        self.compare = layer.compare;
        self.ignore_case = layer.ignore_case;
        // A group that sets `compare` inherits no tolerance, so it has none to cancel.
        self.float_tolerance = layer.float_tolerance.filter(|it| *it != Tolerance::Off);
        self.float_absolute_tolerance = layer.float_absolute_tolerance;
        self.float_relative_tolerance = layer.float_relative_tolerance;
    }

    /// The group's comparison keys as a layer, if it sets any.
    pub fn comparison(&self) -> Option<Layer> {
        let layer = Layer {
            compare: self.compare,
            ignore_case: self.ignore_case,
            float_tolerance: self.float_tolerance,
            float_absolute_tolerance: self.float_absolute_tolerance,
            float_relative_tolerance: self.float_relative_tolerance,
            ..Layer::default()
        };
        (!is_default(&layer)).then_some(layer)
    }

    /// Says what is wrong with this group, given the groups that come before it.
    pub(super) fn mistake(&self, earlier: &[Group]) -> Option<String> {
        let earlier = Vec::from_iter(earlier.iter().map(|group| &group.name));
        let has_valid_points = self.points.is_none_or(|it| it.is_finite() && it >= 0.0)
            && self.out_of.is_none_or(|it| it.is_finite() && it > 0.0);
        if earlier.contains(&&self.name) {
            return Some(format!("there are two groups `{}`; rename one", self.name));
        } else if !has_valid_points {
            return Some("`points` must be 0 or more, and `out_of` more than 0".into());
        }
        let name = self.requires.iter().find(|name| !earlier.contains(name))?;
        let help = match earlier[..] {
            [] => "move it down".into(),
            _ => suggestion(name, &earlier),
        };
        Some(format!(
            "it requires `{name}`, which is not a group above it; {help}"
        ))
    }
}
