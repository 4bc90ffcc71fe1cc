//! Finds the submissions from which a package's time limit can be derived.

use anyhow::{Result, ensure};
use glob::{MatchOptions, Pattern};

use super::document::{self, Document};
use crate::package::Submission;
use crate::package::program::language;
use crate::package::tree::{Tree, file_name};
use crate::yaml::Node;

const SETTINGS: &str = "submissions/submissions.yaml";
const MAX_PATTERNS: usize = 2000;

/// The submissions that must be accepted, and that submissions.yaml does not exclude.
pub fn accepted(tree: &Tree) -> Result<Vec<Submission>> {
    let settings = Document::read(tree, SETTINGS)?;
    let rules = rules(&settings)?;
    let mut options = MatchOptions::new();
    options.require_literal_separator = true;
    let mut submissions = Vec::new();
    for folder in tree.children("submissions") {
        for path in tree.children(folder) {
            let files = tree.files_at(path);
            let Some(source) = files.iter().find(|file| language(file).is_some()) else {
                continue;
            };
            let (folder, name) = (file_name(folder), &path["submissions/".len()..]);
            let matches = |it: &Pattern| [name, folder].iter().any(|s| it.matches_with(s, options));
            let mut own_rules = rules.iter().rev().filter(|(pattern, _)| matches(pattern));
            let by_rule = own_rules.find_map(|(_, rule)| sets_time_limit(rule));
            let by_folder_or_comment = || match expectation(folder) {
                Some(Expectation::Accepted) => true,
                Some(Expectation::OneFailure) => false,
                _ => is_annotated_as_accepted(&tree.read_lossy(source)),
            };
            if by_rule.unwrap_or_else(by_folder_or_comment) {
                let files = files.iter().filter_map(|file| tree.file(file));
                let (name, files) = (name.into(), files.map(Into::into).collect());
                submissions.push(Submission { name, files });
            }
        }
    }
    Ok(submissions)
}

#[derive(PartialEq)]
enum Expectation {
    Accepted,
    /// It fails with one particular verdict.
    OneFailure,
    /// It fails in one of several ways, which a comment in its source may narrow down.
    AnyFailure,
}

/// Reads a folder's name, or a verdict as submissions.yaml or DOMjudge spells it.
fn expectation(word: &str) -> Option<Expectation> {
    Some(
        match word.trim().to_lowercase().replace('-', "_").as_str() {
            "accepted" | "ac" | "correct" => Expectation::Accepted,
            "wrong_answer" | "wa" | "no_output" | "output_limit" => Expectation::OneFailure,
            "time_limit_exceeded" | "tle" | "timelimit" => Expectation::OneFailure,
            "run_time_error" | "rte" | "run_error" => Expectation::AnyFailure,
            "brute_force" | "rejected" | "partially_accepted" => Expectation::AnyFailure,
            _ => return None,
        },
    )
}

/// Whether "accepted" is the only known verdict in a list.
fn is_only_accepted<'a>(verdicts: impl Iterator<Item = &'a str>) -> bool {
    verdicts.filter_map(expectation).eq([Expectation::Accepted])
}

/// DOMjudge lets a comment in the source list the expected verdicts.
fn is_annotated_as_accepted(source: &str) -> bool {
    let (_, rest) = source.split_once("@EXPECTED_RESULTS@:").unwrap_or_default();
    is_only_accepted(rest.lines().next().unwrap_or_default().split(','))
}

/// Whether an entry of submissions.yaml makes its submissions count, if it says either way.
fn sets_time_limit(rule: &Node) -> Option<bool> {
    match rule.get("use_for_time_limit").and_then(Node::text) {
        Some("false" | "upper") => Some(false),
        Some("lower") => Some(true),
        _ => {
            let list = |key| document::words(rule.get(key)?).ok();
            let verdicts = list("permitted").or_else(|| list("required"))?;
            Some(is_only_accepted(verdicts.iter().map(String::as_str)))
        }
    }
}

/// The entries of submissions.yaml, with each `{a,b}` in their patterns expanded.
fn rules(settings: &Document) -> Result<Vec<(Pattern, &Node)>> {
    let (mut rules, mut steps) = (Vec::new(), 0);
    for (key, rule) in settings.pairs() {
        let mut pending = vec![key.clone()];
        while let Some(text) = pending.pop() {
            steps += 1;
            ensure!(
                steps <= MAX_PATTERNS && text.len() <= 1000,
                "{SETTINGS}: line {}: its patterns are too many or too long; shorten them",
                rule.line
            );
            if let Some((start, after)) = text.split_once('}')
                && let Some((before, choices)) = start.rsplit_once('{')
            {
                pending.extend(choices.split(',').map(|one| [before, one, after].concat()));
            } else {
                let pattern = Pattern::new(&text).map_err(|cause| settings.error(key, cause))?;
                rules.push((pattern, rule));
            }
        }
    }
    Ok(rules)
}
