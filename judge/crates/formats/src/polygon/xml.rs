//! Parses problem.xml with roxmltree, and looks up its elements by path.

use anyhow::{Result, anyhow, ensure};
use roxmltree::{Document, Node, ParsingOptions};

use crate::package::printable;

const MAX_NODES: u32 = 250_000;
/// The limit for the attributes of one tag, and for the namespaces of the whole file. roxmltree
/// takes at least quadratic time in both.
const MAX_ATTRIBUTES: usize = 256;

pub fn parse(source: &str) -> Result<Document<'_>> {
    let is_small = |tag: &str| tag.matches('=').count() <= MAX_ATTRIBUTES;
    ensure!(
        source.split('<').all(is_small) && source.matches("xmlns").count() <= MAX_ATTRIBUTES,
        "a tag has too many attributes; download the package again"
    );
    let options = ParsingOptions {
        nodes_limit: MAX_NODES,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(source, options).map_err(|error| {
        let (line, cause) = (error.pos().row, printable(&error.to_string()));
        anyhow!("line {line}: it is not valid XML ({cause}); download the package again")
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
        Some(self.first(path)?.0.text().unwrap_or_default().trim())
    }
}
