//! Reads the test suites of cargo-compete, such as `testcases/a.yml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use glob::{MatchOptions, Pattern};
use judge_model::printable;
use judge_model::text::read_document;
use judge_model::units::Time;

use super::delivery::{Comparison, Content, Delivery, Offer};
use super::{delivery, walk};
use crate::yaml;
use crate::yaml::Node;

const MAX_BYTES: u64 = 16 << 20;
const TYPES: [&str; 3] = ["Batch", "Interactive", "Unsubmittable"];

/// Looks no further than the `type` line, so that a broken suite is still reported as one.
pub fn is_suite(path: &Path) -> bool {
    let names_a_type = |line: &str| {
        let value = line.strip_prefix("type:").unwrap_or_default();
        TYPES.iter().any(|name| value.contains(name))
    };
    let text = read_document(path, MAX_BYTES).or_else(|_| {
        let start = judge_model::text::Text::open(path)?.slice(0..4096)?;
        anyhow::Ok(String::from_utf8_lossy(&start).into_owned())
    });
    text.is_ok_and(|text| text.lines().any(names_a_type))
}

pub fn read(path: &Path) -> Result<Delivery> {
    let suite = yaml::parse(&read_document(path, MAX_BYTES)?)?;
    let mut delivery = Delivery::default();
    match suite.get("type").and_then(Node::text) {
        Some("Batch") => {}
        Some("Interactive") => {
            delivery.settings.is_interactive = true;
            let note = "cargo-compete's type is Interactive: it has no cases, and the problem \
                        needs an interactor.";
            delivery.notes.push(note.into());
        }
        Some("Unsubmittable") => {
            let note = "cargo-compete's type is Unsubmittable: it has no cases.";
            delivery.notes.push(note.into());
        }
        _ => bail!("it is not a cargo-compete file, which is YAML with `type: Batch` and `cases`"),
    }
    delivery.settings.time_limit = suite.get("timelimit").map(time_limit).transpose()?;
    match suite.get("match") {
        Some(node) if node.get("Checker").is_some() => {
            let note = "cargo-compete's Checker command is not run, and outputs are compared \
                        with the answers; give the problem a checker of the judge's kind.";
            delivery.notes.push(note.into());
        }
        node => delivery.settings.comparison = node.map(comparison).transpose()?,
    }
    for (index, case) in list(&suite, "cases")?.iter().enumerate() {
        let name = case.get("name").and_then(Node::text);
        delivery.offers.push(Offer {
            name: name.map_or_else(|| format!("case-{}", index + 1), Into::into),
            input: Content::Text(text(case, "in")?.into()),
            answer: match case.get("out") {
                Some(_) => Some(Content::Text(text(case, "out")?.into())),
                None => None,
            },
            is_generated: false,
        });
        note_overrides(case, &mut delivery);
    }
    for more in list(&suite, "extend")? {
        if text(more, "type")? == "Text" {
            add_files(path.parent().unwrap_or(path), more, &mut delivery)?;
            note_overrides(more, &mut delivery);
        } else {
            delivery.notes.push(format!(
                "cargo-compete's `extend` of type {} is not read; download those cases, and name \
                 their folder.",
                quoted(text(more, "type")?)
            ));
        }
    }
    Ok(delivery)
}

fn quoted(text: &str) -> String {
    format!("`{}`", printable::shortened(&printable::line(text), 60))
}

fn text<'a>(parent: &'a Node, key: &str) -> Result<&'a str> {
    let text = parent.get(key).and_then(Node::text);
    text.with_context(|| format!("line {}: `{key}` needs a text; give it one", parent.line))
}

fn list<'a>(parent: &'a Node, key: &str) -> Result<&'a [Node]> {
    let Some(node) = parent.get(key) else {
        return Ok(&[]);
    };
    (node.list()).with_context(|| format!("line {}: `{key}` needs a list; give it one", node.line))
}

/// Such as `2s` or `2s 500ms`.
fn time_limit(node: &Node) -> Result<Time> {
    let parse = || {
        let (mut rest, mut seconds) = (node.text()?.trim(), 0.0);
        while !rest.is_empty() {
            let (number, tail) = rest.split_at(rest.find(char::is_alphabetic)?);
            let end = tail.find(|c: char| !c.is_alphabetic());
            let (unit, tail) = tail.split_at(end.unwrap_or(tail.len()));
            let worth = match unit {
                "ns" | "nsec" => 1e-9,
                "us" | "usec" => 1e-6,
                "ms" | "msec" | "millis" => 1e-3,
                "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
                "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
                "h" | "hr" | "hour" | "hours" => 3600.0,
                _ => return None,
            };
            seconds += worth * number.trim().parse::<f64>().ok()?;
            rest = tail;
        }
        delivery::time_limit(seconds)
    };
    let line = node.line;
    parse().with_context(|| {
        format!("line {line}: `timelimit` is no time from 1 ms to 60 min; write one such as `2s`")
    })
}

fn comparison(node: &Node) -> Result<Comparison> {
    let tolerance = |floats: &Node, key: &str| {
        let Some(node) = floats.get(key) else {
            return Ok(None);
        };
        match node.text().and_then(|text| text.parse::<f64>().ok()) {
            Some(number) if number.is_finite() && number >= 0.0 => Ok(Some(number)),
            _ => Err(anyhow!(
                "line {}: `{key}` is no tolerance; write one such as `1e-6`",
                node.line
            )),
        }
    };
    Ok(match (node.text(), node.get("Float")) {
        (Some("Exact"), _) => Comparison::Exact,
        (Some("Lines"), _) => Comparison::Lines,
        (Some("SplitWhitespace"), _) => Comparison::Tokens,
        (_, Some(floats)) => Comparison::Floats {
            absolute: tolerance(floats, "absolute_error")?,
            relative: tolerance(floats, "relative_error")?,
        },
        _ => bail!(
            "line {}: unknown `match`; use Exact, Lines, SplitWhitespace or Float",
            node.line
        ),
    })
}

fn note_overrides(node: &Node, delivery: &mut Delivery) {
    for key in ["timelimit", "match"] {
        if node.get(key).is_none() {
            continue;
        }
        let note = format!(
            "Some of cargo-compete's cases have a `{key}` of their own, which is not used: all \
             get the problem's."
        );
        if !delivery.notes.contains(&note) {
            delivery.notes.push(note);
        }
    }
}

/// Files that `in` and `out` select below `path`, paired by their stems.
fn add_files(folder: &Path, more: &Node, delivery: &mut Delivery) -> Result<()> {
    let base: PathBuf = folder.join(text(more, "path")?).components().collect();
    // The folder is named from the start, and git does not keep it while it is empty.
    if !base.is_dir() {
        return Ok(());
    }
    let paths = walk::files_below(&base, usize::MAX)
        .with_context(|| format!("line {}: cannot read the folder", more.line))?;
    let mut answers = select(&paths, more, "out")?;
    let mut cases = Delivery::default();
    for (name, input) in select(&paths, more, "in")? {
        cases.offers.push(Offer {
            input: Content::File(base.join(input)),
            answer: (answers.remove(&name)).map(|path| Content::File(base.join(path))),
            name,
            is_generated: false,
        });
    }
    for path in answers.values() {
        let path = Path::new(text(more, "path")?).join(path);
        cases.leave(&path, "it is an answer with no input");
    }
    cases.sort();
    delivery.absorb(cases);
    Ok(())
}

/// The pattern is as in .gitignore: without a `/` it holds at any depth.
fn select<'a>(paths: &'a [PathBuf], more: &Node, key: &str) -> Result<BTreeMap<String, &'a Path>> {
    let (line, written) = (more.line, text(more, key)?);
    let pattern = match written.contains('/') {
        true => Pattern::new(written.trim_start_matches('/')),
        false => Pattern::new(&format!("**/{written}")),
    };
    let pattern = pattern.ok().filter(|_| !written.contains('{'));
    let pattern = pattern.with_context(|| {
        format!("line {line}: cannot use the pattern in `{key}`; write one such as `/{key}/*.txt`")
    })?;
    let options = MatchOptions {
        require_literal_separator: true,
        ..MatchOptions::new()
    };
    let mut selected = BTreeMap::new();
    for path in paths {
        if pattern.matches_path_with(path, options) {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            ensure!(
                selected.insert(stem.to_string(), &**path).is_none(),
                "line {line}: `{key}` selects two files named {}; rename one",
                quoted(&stem)
            );
        }
    }
    Ok(selected)
}
