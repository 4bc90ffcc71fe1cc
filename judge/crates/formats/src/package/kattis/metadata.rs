//! The kind of problem, its title and its limits, from problem.yaml and DOMjudge's files.

use std::collections::HashMap;

use anyhow::{Context, Result};
use judge_model::units::{MIB, Size, Time};

use super::document::Document;
use crate::package::model::{Checking, Protocol, Settings, Timing, ValidatorArgs};
use crate::package::numbers;
use crate::package::numbers::SECONDS;
use crate::package::tree::Tree;
use crate::package::unsupported::{Effect, Omissions, printable};

pub const INI: &str = "domjudge-problem.ini";

const KEYS: &str = "problem_format_version type name uuid version author credits source source_url \
    license rights_owner embargo_until limits validation validator_flags grading scoring keywords \
    languages allow_file_writing constants";
const LIMIT_KEYS: &str = "time_multiplier time_safety_margin time_multipliers time_limit \
    time_resolution memory output code compilation_time compilation_memory validation_time \
    validation_memory validation_output validation_passes";

#[derive(Default)]
pub struct Kind {
    pub is_legacy: bool,
    pub is_scored: bool,
    pub is_interactive: bool,
    pub is_multi_pass: bool,
    /// Whether it has an output validator of its own, if it says so.
    pub is_custom: Option<bool>,
    /// In the legacy format: the validator gives each case's score.
    pub validator_scores: bool,
}

pub fn kind(problem: &Document, omissions: &mut Omissions) -> Result<Kind> {
    problem.name_unknown_keys(None, KEYS, omissions)?;
    problem.name_unknown_keys(Some("limits"), LIMIT_KEYS, omissions)?;
    let version = problem.text("problem_format_version")?.unwrap_or("legacy");
    let mut kind = Kind {
        is_legacy: version.starts_with("legacy"),
        ..Kind::default()
    };
    let mut omit = |effect, feature: &str| omissions.add(effect, &problem.place, feature);
    let versions = ["legacy", "2023-07", "2025-09", "draft"];
    if !versions.iter().any(|known| version.starts_with(known)) {
        let feature = format!("version `{version}` of the format is read as 2025-09");
        omit(Effect::Harmless, &feature);
    }
    let mut words = problem.words("type")?.unwrap_or_default();
    words.extend(validation_words(problem)?);
    for word in words {
        match word.as_str() {
            "pass-fail" => {}
            "default" => kind.is_custom = Some(false),
            "custom" => kind.is_custom = Some(true),
            "scoring" => kind.is_scored = true,
            "score" => kind.validator_scores = true,
            "interactive" => kind.is_interactive = true,
            "multi-pass" | "multipass" => kind.is_multi_pass = true,
            _ => omit(
                Effect::Verdicts,
                &format!("a `{word}` problem is judged as an ordinary one"),
            ),
        }
    }
    if kind.is_interactive || kind.is_multi_pass {
        kind.is_custom = Some(true);
    }
    let languages = problem.words("languages")?;
    if languages.is_some_and(|languages| languages != ["all"]) {
        omit(Effect::Harmless, "`languages` is not enforced");
    }
    Ok(kind)
}

/// Drafts of the current format had a map here, such as `interactive: true`.
fn validation_words(problem: &Document) -> Result<Vec<String>> {
    let Some(pairs) = problem.get("validation").and_then(|node| node.map()) else {
        return Ok(problem.words("validation")?.unwrap_or_default());
    };
    let set = pairs.iter().filter(|(_, node)| node.text() == Some("true"));
    Ok(set.map(|(word, _)| word.clone()).collect())
}

/// The settings, but for those that come from the test data.
pub fn settings(tree: &Tree, problem: &Document, kind: &Kind) -> Result<Settings> {
    let ini = ini(tree)?;
    let size = |key| -> Result<Option<Size>> {
        let mebibytes = problem.number(key, 1.0..=MIB)?;
        Ok(mebibytes.map(|mebibytes| Size((mebibytes * MIB) as u64)))
    };
    let multiplier = problem.spelling(&[
        "limits.time_multipliers.ac_to_time_limit",
        "limits.time_multiplier",
    ]);
    let usual_multiplier = if kind.is_legacy { 5.0 } else { 2.0 };
    let resolution = problem.number("limits.time_resolution", SECONDS)?;
    let tool_seconds = problem.number("limits.validation_time", SECONDS)?;
    let passes = problem.number("limits.validation_passes", 1.0..=255.0)?;
    let url = problem.get(problem.spelling(&["source_url", "source.url"]));
    Ok(Settings {
        title: title(tree, problem, &ini).map(|title| printable(title.trim())),
        url: url.and_then(|url| url.text()).map(printable),
        time_limit: time_limit(tree, problem, &ini)?,
        timing: Timing {
            multiplier: (problem.number(multiplier, 0.01..=1e4)?).unwrap_or(usual_multiplier),
            resolution: numbers::time(resolution.unwrap_or(1.0)),
        },
        // The format calls these two typical of a system, and packages count on them.
        memory_limit: size("limits.memory")?.unwrap_or(Size(2 << 30)),
        tool_time_limit: Some(numbers::time(tool_seconds.unwrap_or(60.0))),
        output_limit: size("limits.output")?,
        protocol: Protocol::Kattis,
        interactive: kind.is_interactive,
        passes: match kind.is_multi_pass {
            true => passes.unwrap_or(2.0) as u32,
            false => 1,
        },
        input_file: None,
        output_file: None,
        checking: Checking::Tool(Vec::new()),
        validator_args: ValidatorArgs::ForAll(Vec::new()),
    })
}

/// The keys of domjudge-problem.ini that have a value.
pub fn ini(tree: &Tree) -> Result<HashMap<String, String>> {
    let mut values = HashMap::new();
    for line in tree.document(INI)?.unwrap_or_default().lines() {
        let (key, value) = line.split_once('=').unwrap_or_default();
        let value = value.trim();
        let value = match value.chars().next() {
            Some(quote @ ('"' | '\'')) => value[1..].split(quote).next(),
            _ => value.split(';').next(),
        };
        if let Some(value) = value.filter(|value| !value.is_empty()) {
            values.insert(key.trim().into(), value.into());
        }
    }
    Ok(values)
}

fn time_limit(
    tree: &Tree,
    problem: &Document,
    ini: &HashMap<String, String>,
) -> Result<Option<Time>> {
    let seconds = if let Some(seconds) = problem.number("limits.time_limit", SECONDS)? {
        seconds
    } else if let Some(text) = ini.get("timelimit") {
        numbers::parse(text, SECONDS).with_context(|| format!("{INI}: `timelimit`"))?
    } else if let Some(text) = tree.document(".timelimit")? {
        numbers::parse(&text, SECONDS).context(".timelimit")?
    } else {
        return Ok(None);
    };
    Ok(Some(numbers::time(seconds)))
}

fn title(tree: &Tree, problem: &Document, ini: &HashMap<String, String>) -> Option<String> {
    let in_yaml = problem.get("name").and_then(|name| {
        let any_language = || Some(&name.map()?.first()?.1);
        name.get("en").or_else(any_language).unwrap_or(name).text()
    });
    let given = in_yaml.map(String::from).or(ini.get("name").cloned());
    given.or_else(|| title_in_statement(tree))
}

fn title_in_statement(tree: &Tree) -> Option<String> {
    let mut statements = tree.children("problem_statement");
    statements.retain(|place| place.ends_with(".tex"));
    statements.sort_by_key(|place| !place.ends_with(".en.tex"));
    statements.iter().find_map(|place| {
        let statement = tree.skim(place);
        let line_after = |mark| statement.split_once(mark)?.1.lines().next();
        let in_command = || Some(line_after("\\problemname{")?.rsplit_once('}')?.0);
        (line_after("plainproblemname:").or_else(in_command)).map(String::from)
    })
}
