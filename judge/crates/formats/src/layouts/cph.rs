//! Reads the `.prob` files of cph, the editor extension.

use std::path::Path;

use anyhow::{Context, Result};
use judge_model::printable;
use judge_model::units::{MIB, Size};
use serde_json::Value;

use super::delivery;
use super::delivery::{Content, Delivery, Offer};

const MAX_BYTES: u64 = 256 << 20;
const NOT_CPH: &str = "it is not a cph file, which is JSON with `tests: [{input, output}]`";

fn parse(path: &Path) -> Result<Value> {
    serde_json::from_str(&judge_model::text::read_document(path, MAX_BYTES)?).context(NOT_CPH)
}

/// The source that `.a.cpp_HASH.prob` is for.
pub fn source_name(file_name: &str) -> Option<&str> {
    let name = file_name.strip_prefix('.')?.strip_suffix(".prob")?;
    Some(name.rsplit_once('_')?.0)
}

/// Where the source was when the file was saved, perhaps on another system.
pub fn saved_for(path: &Path) -> Option<String> {
    Some(parse(path).ok()?["srcPath"].as_str()?.into())
}

pub fn read(path: &Path) -> Result<Delivery> {
    let problem = parse(path)?;
    let mut delivery = Delivery::default();
    let tests = problem["tests"].as_array().context(NOT_CPH)?;
    for (index, test) in tests.iter().enumerate() {
        let name = format!("cph-{}", index + 1);
        let input = test["input"].as_str().context(NOT_CPH)?;
        // cph saves what was never filled in as empty.
        let answer = test["output"].as_str().filter(|text| !text.is_empty());
        if input.is_empty() && answer.is_none() {
            delivery.left.push((name, "it is empty".into()));
            continue;
        }
        delivery.offers.push(Offer {
            name,
            input: Content::Text(input.into()),
            answer: answer.map(|text| Content::Text(text.into())),
            is_generated: false,
        });
    }
    // A problem that came from no site has cph's own defaults.
    if problem["local"] != true {
        let settings = &mut delivery.settings;
        let milliseconds = problem["timeLimit"].as_f64();
        settings.time_limit = milliseconds.and_then(|it| delivery::time_limit(it / 1e3));
        let megabytes = problem["memoryLimit"].as_f64();
        let megabytes = megabytes.filter(|it| (1.0..=65536.0).contains(it));
        settings.memory_limit = megabytes.map(|it| Size((it * MIB) as u64));
        let url = problem["url"].as_str().filter(|it| it.starts_with("http"));
        settings.url = url.map(Into::into);
        settings.is_interactive = problem["interactive"] == true;
    }
    if let Some(checker) = problem["customCheckerPath"].as_str()
        && !checker.trim().is_empty()
    {
        delivery.notes.push(format!(
            "cph's checker {} is not used; give the problem a checker of the judge's kind.",
            printable::shortened(&printable::line(checker), 200)
        ));
    }
    Ok(delivery)
}
