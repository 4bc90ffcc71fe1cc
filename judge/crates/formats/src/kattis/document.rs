//! Reads typed values from a package's YAML file, with errors that name the file, line and key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use anyhow::{Context, Error, Result, anyhow, ensure};

use crate::package::tree::Tree;
use crate::package::{Effect, numbers, printable};
use crate::yaml::{self, Node, Value};

/// A YAML file. A key may be a path through its maps, such as `limits.memory`.
pub struct Document {
    pub path: String,
    root: Node,
}

impl Document {
    /// Reads a file of the package. A missing file is an empty document.
    pub fn read(tree: &Tree, path: &str) -> Result<Document> {
        Document::parse(path, &tree.read(path)?.unwrap_or_default())
    }

    pub fn parse(path: &str, text: &str) -> Result<Document> {
        let root = yaml::parse(text).with_context(|| printable(path))?;
        ensure!(
            matches!(root.value, Value::Null | Value::Map(_)),
            "{}: it is not a map; write lines of `key: value`",
            printable(path)
        );
        let path = path.into();
        Ok(Document { path, root })
    }

    pub fn pairs(&self) -> &[(String, Node)] {
        self.root.map().unwrap_or_default()
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        key.split('.').try_fold(&self.root, Node::get)
    }

    /// Picks among the names that versions of the format have for one key. It gives the first that
    /// this file uses, or else the first of all.
    pub fn spelling<'a>(&self, keys: &[&'a str]) -> &'a str {
        let used = keys.iter().find(|key| self.get(key).is_some());
        used.unwrap_or(&keys[0])
    }

    pub fn error(&self, key: &str, cause: impl Display) -> Error {
        let line = self.get(key).map_or(1, |node| node.line);
        let (path, key) = (printable(&self.path), printable(key));
        anyhow!("{path}: line {line}: `{key}`: {cause}")
    }

    pub fn text(&self, key: &str) -> Result<Option<&str>> {
        let error = || self.error(key, "it is a list or a map; write one value");
        let text = self.get(key).map(|node| node.text().ok_or_else(error));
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

    /// The pairs of the map at `key`. There are none if the key is missing.
    pub fn pairs_at(&self, key: &str) -> Result<&[(String, Node)]> {
        let pairs = self.get(key).map_or(Some(&[][..]), Node::map);
        pairs.ok_or_else(|| self.error(key, "write lines of `key: value` below it"))
    }

    /// Reports the keys among `pairs` that are not among the `known` words.
    pub fn report_unknown_keys(&self, tree: &Tree, pairs: &[(String, Node)], known: &str) {
        for (key, _) in pairs {
            if !known.split_whitespace().any(|known| known == key) {
                let message =
                    format!("the key `{key}` is not one of the format's, and is not used");
                tree.omit(Effect::Harmless, &self.path, &message);
            }
        }
    }
}

/// The items of a list, or the words of a text.
pub fn words(node: &Node) -> Result<Vec<String>> {
    let words = match &node.value {
        Value::Null => Some(Vec::new()),
        Value::Scalar(text) => Some(text.split_whitespace().map(String::from).collect()),
        Value::List(items) => items.iter().map(|it| it.text().map(String::from)).collect(),
        Value::Map(_) => None,
    };
    let words = words.context("it is nested; write words, or a list of them")?;
    // The length is limited because every case of a folder may need a copy.
    let length: usize = words.iter().map(|word| word.len() + 8).sum();
    ensure!(length <= 4096, "it is too long for arguments; shorten it");
    Ok(words)
}
