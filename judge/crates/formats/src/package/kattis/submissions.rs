//! Lists a Kattis package's submissions, with the verdicts that they are filed under.

use anyhow::{Result, ensure};
use glob::{MatchOptions, Pattern};

use super::document;
use super::document::Document;
use crate::package::model::Filed::*;
use crate::package::model::{Filed, Submission};
use crate::package::program::language;
use crate::package::tree::{Tree, file_name};
use crate::yaml::Node;

const SETTINGS: &str = "submissions/submissions.yaml";
const MAX_PATTERNS: usize = 2000;

pub fn list(tree: &Tree) -> Result<Vec<Submission>> {
    let settings = Document::parse(SETTINGS, &tree.document(SETTINGS)?.unwrap_or_default())?;
    let rules = rules(&settings)?;
    let mut submissions = Vec::new();
    for folder in tree.children("submissions") {
        for place in tree.children(folder) {
            let files = tree.files_at(place);
            let Some(source) = files.iter().find(|file| language(file).is_some()) else {
                continue;
            };
            let (filed_under, name) = (file_name(folder), &place["submissions/".len()..]);
            let mut expected = verdicts(filed_under);
            if expected.len() != 1 {
                expected = annotated(&tree.skim(source)).unwrap_or(expected);
            }
            let paths = files.iter().filter_map(|file| tree.file(file));
            let mut submission = Submission {
                name: name.into(),
                files: paths.map(Into::into).collect(),
                sets_time_limit: expected == [Accepted],
                expected,
            };
            let options = MatchOptions {
                require_literal_separator: true,
                ..MatchOptions::new()
            };
            for (pattern, rule) in &rules {
                if pattern.matches_with(name, options) || pattern.matches_with(filed_under, options)
                {
                    apply(rule, &mut submission);
                }
            }
            submissions.push(submission);
        }
    }
    Ok(submissions)
}

/// For a folder's name, and for a verdict as submissions.yaml or DOMjudge spells it.
fn verdicts(word: &str) -> Vec<Filed> {
    match word.trim().to_lowercase().replace('-', "_").as_str() {
        "accepted" | "ac" | "correct" => vec![Accepted],
        "wrong_answer" | "wa" | "no_output" | "output_limit" => vec![WrongAnswer],
        "time_limit_exceeded" | "tle" | "timelimit" => vec![TimeLimit],
        // Kattis has no verdict for memory: a run that lacks it crashes.
        "run_time_error" | "rte" | "run_error" => vec![RunTimeError, MemoryLimit],
        "brute_force" => vec![TimeLimit, RunTimeError, MemoryLimit],
        "rejected" | "partially_accepted" => Filed::REJECTED.into(),
        _ => Vec::new(),
    }
}

/// DOMjudge lets a comment in the source give the verdicts.
fn annotated(source: &str) -> Option<Vec<Filed>> {
    let list = source.split_once("@EXPECTED_RESULTS@:")?.1.lines().next()?;
    Some(list.split(',').flat_map(verdicts).collect())
}

fn apply(rule: &Node, submission: &mut Submission) {
    let listed = |key| {
        let words = document::words(rule.get(key)?).ok()?;
        Some(Vec::from_iter(words.iter().flat_map(|word| verdicts(word))))
    };
    let must_fail = !submission.expected.is_empty() && !submission.expected.contains(&Accepted);
    let required = listed("required");
    let must_fail = (required.as_ref()).map_or(must_fail, |one_of| !one_of.contains(&Accepted));
    // The first failure gives the verdict, and it may be any that is permitted.
    if let Some(mut expected) = listed("permitted").or(required) {
        if must_fail && expected != [Accepted] {
            expected.retain(|verdict| *verdict != Accepted);
        }
        submission.sets_time_limit = expected == [Accepted];
        submission.expected = expected;
    }
    match rule.get("use_for_time_limit").and_then(Node::text) {
        Some("false" | "upper") => submission.sets_time_limit = false,
        Some("lower") => submission.sets_time_limit = true,
        _ => {}
    }
}

/// The file's patterns, with `{a,b}` written out.
fn rules(settings: &Document) -> Result<Vec<(Pattern, &Node)>> {
    let (mut rules, mut steps) = (Vec::new(), 0);
    for (key, rule) in settings.pairs() {
        let mut waiting = vec![key.clone()];
        while let Some(text) = waiting.pop() {
            steps += 1;
            ensure!(
                steps <= MAX_PATTERNS && text.len() <= 1000,
                "{SETTINGS}: line {}: its patterns are too many or too long; shorten them",
                rule.line
            );
            let braces = text.split_once('}').and_then(|(start, after)| {
                let (before, choices) = start.rsplit_once('{')?;
                Some((before, choices, after))
            });
            match braces {
                Some((before, choices, after)) => {
                    waiting.extend(choices.split(',').map(|one| [before, one, after].concat()));
                }
                None => {
                    let pattern = Pattern::new(&text).map_err(|cause| settings.error(key, cause));
                    rules.push((pattern?, rule));
                }
            }
        }
    }
    Ok(rules)
}
