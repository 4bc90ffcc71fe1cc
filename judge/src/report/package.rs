//! Says what was taken from a package, and what was not.

use std::path::Path;

use judge_core::problem::Problem;
use judge_formats::package::{Checking, Effect, Input, Package, Role};
use judge_model::config::Config;
use judge_model::paths::show;
use judge_model::{printable, words};

use super::Reporter;

impl Reporter {
    /// `problem` is the one that was made of it.
    pub fn package(&self, package: &Package, problem: &Problem, config: &Config) {
        let taken = taken(package, problem).join("\n  ");
        self.note(format!(
            "Took from this {} package:\n  {taken}",
            package.format
        ));
        for feature in &package.unsupported {
            match feature.effect {
                Effect::Harmless => self.note(format!("Left: {feature}")),
                _ => self.warn(feature.to_string()),
            }
        }
        for tool in &package.tools {
            let file = Path::new(&tool_name(&tool.role)).with_added_extension(&tool.extension);
            if let Err(error) = config.require_language(&file) {
                self.warn(format!("the {error}"));
            }
        }
    }
}

fn taken(package: &Package, problem: &Problem) -> Vec<String> {
    let settings = &problem.settings;
    let mut cases = words::count(package.cases.len(), "case");
    let inputs = package.cases.iter().map(|case| &case.input);
    if let generated @ 1.. = inputs
        .filter(|input| matches!(input, Input::Generated { .. }))
        .count()
    {
        cases += &format!(" ({generated} made on demand)");
    }
    let mut lines = vec![format!("{cases} in {}", show(&problem.case_folder))];
    lines.push(match package.settings.time_limit {
        Some(_) => format!("limits: {}, {}", settings.time_limit, settings.memory_limit),
        None => format!("limits: {}", settings.memory_limit),
    });
    if let Checking::Compare(_) = package.settings.checking {
        lines.push(format!("comparison: {}", settings.comparison));
    }
    let tools = Vec::from_iter(package.tools.iter().map(|tool| tool_name(&tool.role)));
    if !tools.is_empty() {
        lines.push(format!(
            "tools: {}",
            printable::shortened(&tools.join(", "), 300)
        ));
    }
    let points = Vec::from_iter(
        package
            .groups
            .iter()
            .filter_map(|group| Some(group.score?.points)),
    );
    if !points.is_empty() {
        let (groups, total) = (
            words::count(points.len(), "group"),
            points.iter().sum::<f64>(),
        );
        lines.push(format!("{groups} for {total:.0} points"));
    }
    if package.settings.passes > 1 {
        lines.push(format!("up to {} passes a case", settings.passes));
    }
    lines
}

fn tool_name(role: &Role) -> String {
    match role {
        Role::Checker => "checker".into(),
        Role::Interactor => "interactor".into(),
        Role::Brute => "brute (the main solution)".into(),
        Role::Validator(name) => format!("validator {name}"),
        Role::Generator(name) => format!("generator {name}"),
    }
}
