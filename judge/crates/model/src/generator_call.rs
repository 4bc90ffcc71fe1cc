//! The `.gen` file, which stores a generator's arguments in place of a large input.

use std::fmt;

use anyhow::{Context, Result, ensure};

use crate::text::Text;

const MAX_BYTES: u64 = 64 << 10;
/// Comes before a generator's name. Releases that know only one generator read it as a comment.
const NAME_PREFIX: &str = "#!";
const HELP: &str = "a .gen file holds the generator's arguments, as a shell would read them";

/// The content of a `.gen` file. `Display` writes what [`GeneratorCall::parse`] reads.
pub struct GeneratorCall {
    /// The generator's name, or `None` for the problem's main generator.
    pub generator: Option<String>,
    pub arguments: Vec<String>,
}

impl GeneratorCall {
    pub fn parse(file: &Text) -> Result<GeneratorCall> {
        ensure!(file.len() <= MAX_BYTES, "it is over 64 KiB; {HELP}");
        let text = String::from_utf8(file.slice(0..file.len())?).ok();
        let text = text.with_context(|| format!("it is not text; {HELP}"))?;
        // Text that was pasted from a web page can hold no-break spaces.
        let text = text.trim_start().replace('\u{a0}', " ");
        // A line such as `#!/bin/sh` stays a comment.
        let is_name = |rest: &&str| !rest.trim_start().starts_with('/');
        let named = text.strip_prefix(NAME_PREFIX).filter(is_name);
        let mut arguments = shlex::split(named.unwrap_or(&text))
            .with_context(|| format!("it has an open quote; {HELP}"))?;
        Ok(GeneratorCall {
            generator: (named.is_some() && !arguments.is_empty()).then(|| arguments.remove(0)),
            arguments,
        })
    }
}

impl fmt::Display for GeneratorCall {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let prefix = self.generator.as_ref().map_or("", |_| NAME_PREFIX);
        let words = self.generator.iter().chain(&self.arguments);
        let line = shlex::try_join(words.map(String::as_str)).unwrap_or_default();
        writeln!(f, "{prefix}{line}")
    }
}
