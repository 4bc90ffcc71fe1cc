//! The `.gen` file, which stands for an input too large to store.

use std::fmt;

use anyhow::{Context, Result, ensure};
use judge_model::text::Text;

const MAX_BYTES: u64 = 64 << 10;
/// Starts the name of a generator. To a shell, and so to the first release, it starts a comment.
const MARK: &str = "#!";

pub struct Generation {
    /// `None` for the problem's own.
    pub generator: Option<String>,
    pub arguments: Vec<String>,
}

impl Generation {
    pub fn parse(file: &Text) -> Result<Generation> {
        const REMEDY: &str =
            "a .gen file holds the generator's arguments, as a shell would read them";
        ensure!(file.len() <= MAX_BYTES, "it is over 64 KiB; {REMEDY}");
        let text = String::from_utf8(file.slice(0..file.len())?).ok();
        let text = text.with_context(|| format!("it is not text; {REMEDY}"))?;
        // As pasted from a page.
        let text = text.trim_start().replace('\u{a0}', " ");
        // A line such as `#!/bin/sh` stays a comment.
        let named = text
            .strip_prefix(MARK)
            .filter(|rest| !rest.trim_start().starts_with('/'));
        let mut arguments = shlex::split(named.unwrap_or(&text))
            .with_context(|| format!("it has an open quote; {REMEDY}"))?;
        let generator = (named.is_some() && !arguments.is_empty()).then(|| arguments.remove(0));
        Ok(Generation {
            generator,
            arguments,
        })
    }
}

impl fmt::Display for Generation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let words = self
            .generator
            .iter()
            .chain(&self.arguments)
            .map(String::as_str);
        let line = shlex::try_join(words).unwrap_or_default();
        writeln!(
            f,
            "{}{line}",
            if self.generator.is_some() { MARK } else { "" }
        )
    }
}
