//! The arguments that a case's validators get, and the settings that they become.

use std::collections::BTreeMap;
use std::rc::Rc;

use anyhow::{Context, Result};
use judge_model::config::{CompareMode, Comparison, Group, Layer, ValidatorArgs};

use super::document::{self, Document};
use crate::package::tree::Tree;
use crate::package::{Effect, non_empty, numbers, printable};

/// The cases of a folder share one copy.
#[derive(Clone, PartialEq)]
pub struct Arguments {
    pub output: Rc<OutputCheck>,
    pub input: Rc<ValidatorArgs>,
}

/// What decides whether an output is right.
#[derive(PartialEq)]
pub enum OutputCheck {
    /// The format's default validator decides, and its flags amount to this comparison.
    Default(Comparison),
    /// The package's own output validator decides, and gets these arguments.
    Custom(Vec<String>),
}

impl Arguments {
    /// Makes these the arguments of the whole problem.
    pub fn write_to_layer(&self, settings: &mut Layer) {
        match &*self.output {
            OutputCheck::Default(comparison) => settings.set_comparison(*comparison),
            OutputCheck::Custom(arguments) => settings.checker_args = non_empty(arguments.clone()),
        }
        if *self.input != ValidatorArgs::NONE {
            settings.validator_args = Some((*self.input).clone());
        }
    }

    /// Gives a group the arguments that differ from the problem's `usual` ones.
    pub fn write_to_group(&self, group: &mut Group, usual: &Arguments) {
        match &*self.output {
            _ if self.output == usual.output => {}
            OutputCheck::Default(comparison) => group.set_comparison(*comparison),
            OutputCheck::Custom(arguments) => group.checker_args = Some(arguments.clone()),
        }
        if self.input != usual.input {
            group.validator_args = Some((*self.input).clone());
        }
    }
}

/// The comparison that the default output validator makes with these flags, which are from `path`.
pub fn comparison(tree: &Tree, flags: &[String], path: &str) -> Result<Comparison> {
    let mut comparison = Comparison::strict(CompareMode::Tokens);
    comparison.ignore_case = true;
    let mut flags = flags.iter();
    while let Some(flag) = flags.next() {
        let mut tolerance = || {
            let number = numbers::parse(flags.next().map_or("", String::as_str), 0.0..=1e18);
            number.with_context(|| format!("{}: `{flag}`", printable(path)))
        };
        match flag.as_str() {
            "case_sensitive" => comparison.ignore_case = false,
            "space_change_sensitive" => comparison.mode = CompareMode::Exact,
            "float_absolute_tolerance" => comparison.absolute_tolerance = Some(tolerance()?),
            "float_relative_tolerance" => comparison.relative_tolerance = Some(tolerance()?),
            "float_tolerance" => {
                comparison.absolute_tolerance = Some(tolerance()?);
                comparison.relative_tolerance = comparison.absolute_tolerance;
            }
            _ => {
                let message = format!("the default validator has no flag `{flag}`; it is not used");
                tree.omit(Effect::VerdictsUnreliable, path, &message);
            }
        }
    }
    if comparison.mode == CompareMode::Exact && comparison.is_lenient() {
        comparison.mode = CompareMode::Lines;
        let message = "`space_change_sensitive` becomes a comparison of lines, which ignores \
            white space at the end of a line or of the output";
        tree.omit(Effect::WrongMayPass, path, message);
    }
    Ok(comparison)
}

/// The input validators' arguments, if this file gives any.
pub fn for_input_validators(document: &Document) -> Result<Option<ValidatorArgs>> {
    let key = document.spelling(&["input_validator_args", "input_validator_flags"]);
    let Some(pairs) = document.get(key).and_then(|node| node.map()) else {
        return Ok(document.words(key)?.map(ValidatorArgs::ForAll));
    };
    let mut by_name = BTreeMap::new();
    for (name, node) in pairs {
        let words = document::words(node).map_err(|cause| document.error(key, cause))?;
        by_name.insert(name.clone(), words);
    }
    // The legacy format gives one validator's arguments with the keys `name` and `flags`.
    if let (Some(name), Some(flags)) = (by_name.get("name"), by_name.get("flags")) {
        by_name = BTreeMap::from([(name.join(" "), flags.clone())]);
    }
    Ok(Some(ValidatorArgs::ByName(by_name)))
}
