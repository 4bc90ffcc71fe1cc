//! The settings of one problem, after all layers have been combined.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Comparison, Group, Layer, Protocol, Site, ValidatorArgs};
use crate::units::{Size, Time};

const DEFAULT_TIME_LIMIT: Time = Time(Duration::from_secs(2));
const DEFAULT_TOOL_TIME_LIMIT: Time = Time(Duration::from_secs(10));

#[derive(Clone)]
pub struct Settings {
    pub time_limit: Time,
    pub memory_limit: Size,
    pub output_limit: Size,
    pub stack_limit: Size,
    pub tool_time_limit: Time,
    pub comparison: Comparison,
    /// The file that the solution reads in place of standard input.
    pub input_file: Option<String>,
    /// The file that the solution writes in place of standard output.
    pub output_file: Option<String>,
    pub protocol: Protocol,
    /// The problem must not be judged without an interactor.
    pub interactive: bool,
    /// The most runs of the solution that a Kattis validator may ask for on one case.
    pub passes: u8,
    /// The extra arguments of the checker and the interactor.
    pub checker_args: Vec<String>,
    pub validator_args: ValidatorArgs,
    /// The groups, each with its own comparison if it has one.
    pub groups: Vec<(Option<Comparison>, Group)>,
    /// Warnings about the ways in which verdicts here may differ from the contest's.
    pub caveats: Vec<String>,
    pub bundle: bool,
    pub site: Option<Site>,
    pub url: Option<String>,
    pub template: Option<String>,
}

impl Settings {
    /// Combines the layers. The first one that sets a key decides it, and the first of all is the
    /// command line's.
    pub(super) fn resolve(layers: &[&Layer], sites: &BTreeMap<String, Site>) -> Settings {
        macro_rules! first {
            ($key:ident) => {
                layers.iter().find_map(|layer| layer.$key.clone())
            };
        }
        let site = first!(site).and_then(|name| sites.get(&name));
        let memory_limit = first!(memory_limit).unwrap_or(Size(256 << 20));
        let stack_limit = first!(stack_limit).or_else(|| site?.stack_limit);
        let (flags, files) = layers.split_at(1);
        // A group that sets `compare` inherits no part of the problem's comparison.
        let resolve_group = |own: Layer| match own.compare {
            Some(_) => Comparison::resolve(&[flags, &[&own]].concat(), None),
            None => Comparison::resolve(&[flags, &[&own], files].concat(), site),
        };
        let with_comparison = |group: Group| (group.comparison().map(resolve_group), group);
        let groups = first!(groups).unwrap_or_default();
        Settings {
            time_limit: first!(time_limit).unwrap_or(DEFAULT_TIME_LIMIT),
            memory_limit,
            output_limit: first!(output_limit).unwrap_or(Size(64 << 20)),
            stack_limit: stack_limit.unwrap_or(memory_limit),
            tool_time_limit: first!(tool_time_limit).unwrap_or(DEFAULT_TOOL_TIME_LIMIT),
            comparison: Comparison::resolve(layers, site),
            input_file: first!(input_file).map(|name| name.0),
            output_file: first!(output_file).map(|name| name.0),
            protocol: first!(protocol).unwrap_or_default(),
            interactive: first!(interactive).unwrap_or(false),
            passes: first!(passes).map_or(2, u8::from),
            checker_args: first!(checker_args).unwrap_or_default(),
            validator_args: first!(validator_args).unwrap_or(ValidatorArgs::NONE),
            groups: groups.into_iter().map(with_comparison).collect(),
            caveats: first!(caveats).unwrap_or_default(),
            bundle: first!(bundle).unwrap_or(false),
            site: site.cloned(),
            url: first!(url),
            template: first!(template),
        }
    }
}
