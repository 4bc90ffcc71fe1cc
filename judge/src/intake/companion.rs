//! A problem as the Competitive Companion extension sends it.

use judge_formats::layouts::Offer;
use judge_model::config::FileName;
use serde::Deserialize;

use super::Sample;
use crate::scaffold::{NewSettings, Outline};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Parsed {
    pub name: String,
    url: Option<String>,
    interactive: Option<bool>,
    /// In milliseconds.
    time_limit: Option<f64>,
    /// In megabytes.
    memory_limit: Option<f64>,
    tests: Vec<Sample>,
    input: Option<Stream>,
    output: Option<Stream>,
    pub batch: Option<Batch>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stream {
    #[serde(rename = "type")]
    kind: String,
    file_name: Option<String>,
}

/// A contest comes as this many requests with one id.
#[derive(Deserialize)]
pub struct Batch {
    pub id: String,
    pub size: u32,
}

impl Parsed {
    /// The problem to make, and what the user should know about it.
    pub fn outline(&self) -> (Outline, Vec<String>) {
        let mut warnings = Vec::new();
        let mut file = |stream: &Option<Stream>| -> Option<FileName> {
            let stream = stream
                .as_ref()
                .filter(|stream| !stream.kind.starts_with("std"))?;
            let name = stream.file_name.as_ref().filter(|_| stream.kind == "file");
            let name = name.and_then(|name| name.parse::<FileName>().ok());
            warnings.push(match &name {
                Some(name) => format!("the solution must use the file {}", name.0),
                None => "the page names a file that the judge cannot use, so the standard streams are assumed".into(),
            });
            name
        };
        // Hacker Cup gives a pattern for the input's name, and takes an output that the user has saved.
        let is_run_by_user = self
            .input
            .as_ref()
            .is_some_and(|input| input.kind == "regex");
        let (input_file, output_file) = match is_run_by_user {
            true => (None, None),
            false => (file(&self.input), file(&self.output)),
        };
        let entry = NewSettings {
            input_file,
            output_file,
            time_limit: self
                .time_limit
                .and_then(|millis| format!("{millis}ms").parse().ok()),
            memory_limit: self
                .memory_limit
                .and_then(|megabytes| format!("{megabytes}MB").parse().ok()),
            url: self
                .url
                .clone()
                .filter(|url| (1..=2000).contains(&url.len())),
            interactive: self.interactive == Some(true),
            ..NewSettings::default()
        };
        for (limit, is_missing) in [
            ("time", entry.time_limit.is_none()),
            ("memory", entry.memory_limit.is_none()),
        ] {
            if is_missing {
                warnings.push(format!(
                    "the page gives no usable {limit} limit, so the default holds"
                ));
            }
        }
        if entry.interactive {
            warnings.push("it is interactive, so it needs tools/interactor; its samples may be dialogues, not inputs".into());
        }
        let outline = Outline {
            title: judge_model::printable::shortened(&self.name, 200),
            entry,
            ..Outline::default()
        };
        (outline, warnings)
    }

    pub fn offers(&self) -> Vec<Offer> {
        super::offers_of(&self.tests, "sample")
    }
}
