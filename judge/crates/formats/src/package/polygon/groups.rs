//! Turns Polygon's groups, policies and points of tests into groups with points.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};

use super::cases::Test;
use super::xml::Element;
use crate::package::model::{Checking, Group, Rule, Score, ValidatorArgs};
use crate::package::numbers;
use crate::package::numbers::POINTS;
use crate::package::unsupported::printable;

const MAX_GROUPS: usize = 1000;
/// For the tests that are in no group.
const REST: &str = "ungrouped";

pub struct Grouping<'a> {
    pub testset: &'a Element,
    /// The checker's points are a percentage of the test's.
    pub is_percent: bool,
    /// Older checkers refuse `--group`, so only one that asks for it gets it.
    pub checker_asks_group: bool,
}

/// One of Polygon's groups.
struct Listed<'a> {
    name: &'a str,
    element: Option<&'a Element>,
    tests: Vec<&'a Test<'a>>,
}

impl<'a> Listed<'a> {
    fn dependencies(&self) -> Vec<&'a str> {
        let all = self
            .element
            .map(|group| group.all("dependencies/dependency"));
        let all = all.into_iter().flatten();
        all.filter_map(|one| one.attribute("group")).collect()
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        self.element?.attribute(name)
    }
}

impl Grouping<'_> {
    /// What Polygon gives a validator for a test of this group.
    pub fn arguments(&self, group: Option<&str>) -> Vec<String> {
        let testset = self.testset.attribute("name").unwrap_or("tests");
        let mut words = vec!["--testset", testset];
        words.extend(group.into_iter().flat_map(|name| ["--group", name]));
        words.into_iter().map(Into::into).collect()
    }

    pub fn groups(&self, tests: &[Test]) -> Result<Vec<Group>> {
        let mut waiting = self.listed(tests)?;
        let is_positive = |text: &str| text.parse::<f64>().is_ok_and(|points| points > 0.0);
        let is_scored = tests.iter().any(|test| test.points > Some(0.0))
            || (waiting.iter()).any(|group| group.attribute("points").is_some_and(is_positive));
        // For each group that is done, those of ours that must pass for it to pass.
        let mut stand_ins: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        let mut groups: Vec<Group> = Vec::new();
        while !waiting.is_empty() {
            let is_ready = |g: &Listed| g.dependencies().iter().all(|d| stand_ins.contains_key(d));
            let Some(ready) = waiting.iter().position(is_ready) else {
                let name = printable(waiting[0].name);
                bail!("group `{name}` depends on itself or on no known group; correct that");
            };
            let listed = waiting.remove(ready);
            let mut requires = Vec::new();
            for dependency in listed.dependencies() {
                requires.extend_from_slice(&stand_ins[dependency]);
                requires.sort();
                requires.dedup();
            }
            let mut parts = (self.parts(&listed, is_scored))
                .with_context(|| format!("the points of group `{}`", printable(listed.name)))?;
            ensure!(groups.len() + parts.len() <= MAX_GROUPS, too_many());
            let mut names = Vec::new();
            for part in &mut parts {
                while groups.iter().any(|group| group.name == part.name) {
                    part.name.push('_');
                }
                self.give_arguments(part, &listed);
                part.requires = if is_scored {
                    requires.clone()
                } else {
                    Vec::new()
                };
                names.push(part.name.clone());
            }
            stand_ins.insert(listed.name, if names.is_empty() { requires } else { names });
            groups.append(&mut parts);
        }
        groups.retain(|group| group.score.is_some() || group.validator_args.is_some());
        Ok(groups)
    }

    fn listed<'a>(&'a self, tests: &'a [Test]) -> Result<Vec<Listed<'a>>> {
        let mut groups = Vec::new();
        for element in self.testset.all("groups/group") {
            groups.push(Listed {
                name: element.attribute("name").unwrap_or_default(),
                element: Some(element),
                tests: Vec::new(),
            });
        }
        for test in tests {
            ensure!(groups.len() <= MAX_GROUPS, too_many());
            let name = test.group.unwrap_or(REST);
            match groups.iter_mut().find(|group| group.name == name) {
                Some(group) => group.tests.push(test),
                None => groups.push(Listed {
                    name,
                    element: None,
                    tests: vec![test],
                }),
            }
        }
        ensure!(groups.len() <= MAX_GROUPS, too_many());
        Ok(groups)
    }

    /// The cases of one of our groups are worth the same, so unequal tests make several.
    fn parts(&self, listed: &Listed, is_scored: bool) -> Result<Vec<Group>> {
        let group = |name: &str, tests: &[&Test], points, rule| {
            let score = is_scored.then_some(Score {
                points,
                rule,
                out_of: self.is_percent.then_some(100.0),
            });
            let cases = tests.iter().map(|test| test.case.name.clone());
            Group::new(&printable(name), cases.collect(), score)
        };
        let worth = |test: &Test| test.points.unwrap_or(0.0);
        if listed.tests.is_empty() {
            return Ok(Vec::new());
        } else if listed.attribute("points-policy") == Some("complete-group") {
            let points = match listed.attribute("points") {
                Some(text) => numbers::parse(text, POINTS)?,
                None => listed.tests.iter().map(|test| worth(test)).sum(),
            };
            let rule = if self.is_percent {
                Rule::Min
            } else {
                Rule::All
            };
            return Ok(vec![group(listed.name, &listed.tests, points, rule)]);
        }
        let mut tests = listed.tests.clone();
        tests.sort_by(|a, b| worth(a).total_cmp(&worth(b)));
        let mut parts = Vec::new();
        for equals in tests.chunk_by(|a, b| worth(a) == worth(b)) {
            let each = worth(equals[0]);
            let name = match equals.len() == tests.len() {
                true => listed.name.into(),
                false => format!("{}-{each}pt", listed.name),
            };
            parts.push(group(&name, equals, each * equals.len() as f64, Rule::Sum));
        }
        Ok(parts)
    }

    fn give_arguments(&self, part: &mut Group, listed: &Listed) {
        if listed.name != REST {
            let arguments = self.arguments(Some(listed.name));
            part.checking = (self.checker_asks_group).then(|| Checking::Tool(arguments.clone()));
            part.validator_args = Some(ValidatorArgs::ForAll(arguments));
        }
    }
}

fn too_many() -> String {
    format!("it has over {MAX_GROUPS} groups, the limit; merge some")
}
