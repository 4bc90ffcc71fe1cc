//! Turns Polygon's groups, their policies and the points of their tests into the judge's groups.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use judge_model::config::{Group, Scoring, ValidatorArgs};

use super::cases::Test;
use super::xml::Element;
use crate::package::{numbers, printable};

const MAX_GROUPS: usize = 1000;
/// The name of the group for the tests that are in no group.
const UNGROUPED: &str = "ungrouped";

pub struct Grouping<'a> {
    pub testset: Element<'a>,
    /// The checker's points are a percentage of the test's.
    pub is_percent: bool,
    /// The checker asks for the test's group. Older checkers refuse `--group`, so no other gets it.
    pub checker_needs_group: bool,
}

/// A group as Polygon has it. It may become several of the judge's groups.
#[derive(Default)]
struct PolygonGroup<'a> {
    name: &'a str,
    points: Option<&'a str>,
    /// It scores only if all its tests pass.
    is_complete: bool,
    dependencies: Vec<&'a str>,
    tests: Vec<&'a Test<'a>>,
}

impl<'a> Grouping<'a> {
    /// The arguments that Polygon gives a validator for a test of this group.
    pub fn arguments(&self, group: Option<&str>) -> Vec<String> {
        let testset = self.testset.attribute("name").unwrap_or("tests");
        let mut words = vec!["--testset", testset];
        words.extend(group.into_iter().flat_map(|name| ["--group", name]));
        words.into_iter().map(Into::into).collect()
    }

    /// Returns the groups, each after those that it requires.
    pub fn groups(&self, tests: &'a [Test]) -> Result<Vec<Group>> {
        let mut pending = self.polygon_groups(tests)?;
        let is_positive = |text: &str| text.parse::<f64>().is_ok_and(|points| points > 0.0);
        let is_scored = tests.iter().any(|test| test.points > 0.0)
            || pending.iter().any(|it| it.points.is_some_and(is_positive));
        // For each Polygon group that is done, the judge's groups that must pass for it to pass.
        let mut done: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        let mut groups: Vec<Group> = Vec::new();
        while !pending.is_empty() {
            let is_ready = |it: &PolygonGroup| it.dependencies.iter().all(|d| done.contains_key(d));
            let Some(ready) = pending.iter().position(is_ready) else {
                let name = printable(pending[0].name);
                bail!("group `{name}` depends on itself or on an unknown group; correct that");
            };
            let original = pending.remove(ready);
            let mut requires = Vec::new();
            for dependency in &original.dependencies {
                requires.extend_from_slice(&done[dependency]);
                requires.sort();
                requires.dedup();
            }
            let parts = self.split(&original);
            let parts = parts
                .with_context(|| format!("the points of group `{}`", printable(original.name)))?;
            check_group_count(groups.len() + parts.len())?;
            let mut names = Vec::new();
            for mut part in parts {
                while groups.iter().any(|group| group.name == part.name) {
                    part.name.push('_');
                }
                if is_scored {
                    part.requires = requires.clone();
                    part.out_of = self.is_percent.then_some(100.0);
                } else {
                    (part.points, part.scoring) = (None, Scoring::default());
                }
                if original.name != UNGROUPED {
                    let arguments = self.arguments(Some(original.name));
                    part.checker_args = self.checker_needs_group.then(|| arguments.clone());
                    part.validator_args = Some(ValidatorArgs::ForAll(arguments));
                }
                names.push(part.name.clone());
                groups.push(part);
            }
            done.insert(
                original.name,
                if names.is_empty() { requires } else { names },
            );
        }
        groups.retain(|group| group.points.is_some() || group.validator_args.is_some());
        Ok(groups)
    }

    /// The groups that problem.xml declares, and then those that only tests name.
    fn polygon_groups(&self, tests: &'a [Test]) -> Result<Vec<PolygonGroup<'a>>> {
        let mut groups = Vec::new();
        for element in self.testset.all("groups/group") {
            let dependencies = element.all("dependencies/dependency").into_iter();
            let dependencies = dependencies.filter_map(|it| it.attribute("group"));
            groups.push(PolygonGroup {
                name: element.attribute("name").unwrap_or_default(),
                points: element.attribute("points"),
                is_complete: element.has("points-policy", "complete-group"),
                dependencies: dependencies.collect(),
                tests: Vec::new(),
            });
        }
        for test in tests {
            check_group_count(groups.len())?;
            let name = test.group.unwrap_or(UNGROUPED);
            match groups.iter_mut().find(|group| group.name == name) {
                Some(group) => group.tests.push(test),
                None => groups.push(PolygonGroup {
                    name,
                    tests: vec![test],
                    ..PolygonGroup::default()
                }),
            }
        }
        check_group_count(groups.len())?;
        Ok(groups)
    }

    /// All cases of one of the judge's groups are worth the same, so a group whose tests have
    /// different points is split.
    fn split(&self, original: &PolygonGroup) -> Result<Vec<Group>> {
        let group = |name: &str, tests: &[&Test], points, scoring| {
            let cases = tests.iter().map(|test| test.case.name.clone());
            Group::new(&printable(name), cases.collect()).with_points(points, scoring)
        };
        let mut tests = original.tests.clone();
        if original.is_complete && !tests.is_empty() {
            let points = match original.points {
                Some(text) => numbers::parse(text, numbers::POINTS)?,
                None => tests.iter().map(|test| test.points).sum(),
            };
            let scoring = match self.is_percent {
                true => Scoring::Min,
                false => Scoring::All,
            };
            return Ok(vec![group(original.name, &tests, points, scoring)]);
        }
        tests.sort_by(|a, b| a.points.total_cmp(&b.points));
        let parts = tests.chunk_by(|a, b| a.points == b.points).map(|part| {
            let each = part[0].points;
            let name = match part.len() == tests.len() {
                true => original.name.into(),
                false => format!("{}-{each}pt", original.name),
            };
            group(&name, part, each * part.len() as f64, Scoring::Sum)
        });
        Ok(parts.collect())
    }
}

fn check_group_count(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_GROUPS,
        "it has over {MAX_GROUPS} groups, the limit; merge some"
    );
    Ok(())
}
