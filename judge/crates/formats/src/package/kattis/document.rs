//! Typed values from a package's YAML file, with errors that name the file, line and key.

use std::ops::RangeInclusive;

use anyhow::{Context, Error, Result, anyhow};

use crate::package::numbers;
use crate::package::unsupported::{Effect, Omissions, printable};
use crate::yaml;
use crate::yaml::{Node, Value};

/// A key may be a path, such as `limits.memory`.
pub struct Document {
    pub place: String,
    root: Node,
}

impl Document {
    pub fn parse(place: &str, text: &str) -> Result<Document> {
        let document = Document {
            place: place.into(),
            root: yaml::parse(text).with_context(|| printable(place))?,
        };
        match document.root.value {
            Value::Null | Value::Map(_) => Ok(document),
            _ => Err(anyhow!("it is not a map; write lines of `key: value`"))
                .with_context(|| printable(place)),
        }
    }

    pub fn pairs(&self) -> &[(String, Node)] {
        self.root.map().unwrap_or_default()
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        key.split('.').try_fold(&self.root, Node::get)
    }

    /// The first of these names for one setting that the file uses, or else the first.
    pub fn spelling<'a>(&self, keys: &[&'a str]) -> &'a str {
        let used = keys.iter().find(|key| self.get(key).is_some());
        used.unwrap_or(&keys[0])
    }

    pub fn error(&self, key: &str, cause: impl std::fmt::Display) -> Error {
        let line = self.get(key).map_or(1, |node| node.line);
        let (place, key) = (printable(&self.place), printable(key));
        anyhow!("{place}: line {line}: `{key}`: {cause}")
    }

    pub fn text(&self, key: &str) -> Result<Option<&str>> {
        let wrong = || self.error(key, "it is a list or a map; write one value");
        let text = self.get(key).map(|node| node.text().ok_or_else(wrong));
        text.transpose()
    }

    pub fn number(&self, key: &str, bounds: RangeInclusive<f64>) -> Result<Option<f64>> {
        let number = self.text(key)?.map(|text| numbers::parse(text, bounds));
        number.transpose().map_err(|cause| self.error(key, cause))
    }

    pub fn words(&self, key: &str) -> Result<Option<Vec<String>>> {
        let words = self.get(key).map(words).transpose();
        words.map_err(|cause| self.error(key, cause))
    }

    /// Names the keys of the map at `parent`, or at the top, that are not among the `known` words.
    pub fn name_unknown_keys(
        &self,
        parent: Option<&str>,
        known: &str,
        omissions: &mut Omissions,
    ) -> Result<()> {
        let pairs = match parent.map(|key| (key, self.get(key))) {
            None => self.pairs(),
            Some((_, None)) => &[],
            Some((key, Some(node))) => (node.map())
                .ok_or_else(|| self.error(key, "write lines of `key: value` below it"))?,
        };
        for (key, _) in pairs {
            if !known.split_whitespace().any(|known| known == key) {
                let feature =
                    format!("the key `{key}` is not one of the format's, and is not used");
                omissions.add(Effect::Harmless, &self.place, &feature);
            }
        }
        Ok(())
    }
}

/// The items of a list, or the words of a text.
pub fn words(node: &Node) -> Result<Vec<String>> {
    let words = match &node.value {
        Value::Null => Some(Vec::new()),
        Value::Scalar(text) => Some(text.split_whitespace().map(String::from).collect()),
        Value::List(items) => (items.iter().map(|item| item.text().map(String::from))).collect(),
        Value::Map(_) => None,
    };
    let words = words.context("it is nested; write words, or a list of them")?;
    // Every case of a folder gets a copy.
    let length: usize = words.iter().map(|word| word.len() + 8).sum();
    anyhow::ensure!(length <= 4096, "it is too long for arguments; shorten it");
    Ok(words)
}
