//! The constants of problem.yaml, which other files use as `{{name}}` or `{{name.variant}}`.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::document::Document;

const MAX_FILLED_BYTES: usize = 8 << 20;

pub struct Constants(HashMap<String, String>);

impl Constants {
    pub fn of(problem: &Document) -> Constants {
        let mut values = HashMap::new();
        let constants = problem.get("constants").and_then(|node| node.map());
        for (name, constant) in constants.unwrap_or_default() {
            if let Some(value) = constant.get("value").unwrap_or(constant).text() {
                values.insert(name.clone(), value.into());
                values.insert(format!("{name}.value"), value.into());
            }
            for (variant, value) in constant.map().unwrap_or_default() {
                let value = value.text().unwrap_or_default();
                values.insert(format!("{name}.{variant}"), value.into());
            }
        }
        Constants(values)
    }

    pub fn are_used_in(&self, text: &str) -> bool {
        text.split("}}")
            .any(|piece| self.at_end_of(piece).is_some())
    }

    /// Replaces each use of a constant by its value.
    pub fn fill(&self, text: &str) -> Result<String> {
        let mut filled = String::new();
        for piece in text.split_inclusive("}}") {
            let before_braces = piece.strip_suffix("}}");
            match before_braces.and_then(|piece| self.at_end_of(piece)) {
                Some((before, value)) => filled.extend([before, value]),
                None => filled.push_str(piece),
            }
            ensure!(
                filled.len() <= MAX_FILLED_BYTES,
                "its constants make it too large; shorten them"
            );
        }
        Ok(filled)
    }

    /// If `text` ends in `{{name`, returns the text before that, and the constant's value.
    fn at_end_of<'a>(&'a self, text: &'a str) -> Option<(&'a str, &'a str)> {
        let (before, name) = text.rsplit_once("{{")?;
        Some((before, self.0.get(name)?))
    }
}
