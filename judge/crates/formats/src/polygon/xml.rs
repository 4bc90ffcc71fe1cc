//! Parses problem.xml with roxmltree, and looks up its elements by path.

use anyhow::{Result, anyhow, ensure};
use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::package::printable;

const MAX_NODES: u32 = 250_000;
/// The limit for the attributes of one tag, and for the namespaces of the whole file. roxmltree
/// takes at least quadratic time in both.
const MAX_ATTRIBUTES: usize = 256;

pub fn parse(source: &str) -> Result<Document<'_>> {
    // Each attribute has an equals sign and two quotes, and a value can hold more of either.
    let is_small = |tag: &str| {
        let pairs_of_quotes = tag.matches(['"', '\'']).count() / 2;
        tag.matches('=').count().min(pairs_of_quotes) <= MAX_ATTRIBUTES
    };
    ensure!(
        !(source.contains("<!DOCTYPE") && source.contains("<!ENTITY")),
        "it defines XML entities; replace them with their text"
    );
    ensure!(
        source.split('<').all(is_small) && source.matches("xmlns").count() <= MAX_ATTRIBUTES,
        "a tag has too many attributes; download the package again"
    );
    let options = ParsingOptions {
        nodes_limit: MAX_NODES,
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    // XML allows no blank line before its declaration, but an editor can leave one.
    let start = source.len() - source.trim_start().len();
    Document::parse_with_options(&source[start..], options).map_err(|error| {
        let line = match error {
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => source.lines().count(),
            _ => source[..start].matches('\n').count() + error.pos().row as usize,
        };
        let cause = error
            .to_string()
            .replace(&format!(" at {}", error.pos()), "");
        let cause = printable(&cause);
        anyhow!(
            "line {line}: it is not valid XML ({cause}); correct it, or download the package again"
        )
    })
}

#[derive(Clone, Copy)]
pub struct Element<'a>(pub Node<'a, 'a>);

impl<'a> Element<'a> {
    /// An attribute's value, unless it is missing or empty.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.0.attribute(name).filter(|value| !value.is_empty())
    }

    pub fn has(self, attribute: &str, value: &str) -> bool {
        self.attribute(attribute) == Some(value)
    }

    /// The elements at a path such as `tests/test`.
    pub fn all(self, path: &str) -> Vec<Element<'a>> {
        path.split('/').fold(vec![self], |parents, name| {
            let children = parents.into_iter().flat_map(|parent| parent.0.children());
            let named = children.filter(|child| child.has_tag_name(name));
            named.map(Element).collect()
        })
    }

    pub fn first(self, path: &str) -> Option<Element<'a>> {
        self.all(path).first().copied()
    }

    /// The trimmed text of the first element at a path.
    pub fn text_of(self, path: &str) -> Option<&'a str> {
        // A comment can come before it.
        let texts = self.first(path)?.0.children().filter(Node::is_text);
        let mut trimmed = texts.filter_map(|node| Some(node.text()?.trim()));
        Some(trimmed.find(|text| !text.is_empty()).unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_was_edited_by_hand_is_read() {
        let source = format!(
            "\n<?xml version='1.0'?><!DOCTYPE a><a note='{}'><b> <!-- was 2 --> 1 </b></a>",
            "=".repeat(300)
        );
        let document = parse(&source).unwrap();
        assert_eq!(Element(document.root()).text_of("a/b"), Some("1"));
    }

    #[test]
    fn an_error_names_its_line() {
        for broken in ["\n\n<a></b>\n\n", "<a>\n<b/>\n<c/>"] {
            let error = parse(broken).unwrap_err().to_string();
            assert!(error.starts_with("line 3:"), "{error}");
        }
    }
}
