//! Reads XML into a plain tree, within limits of depth and size.

use anyhow::{Context, Result, anyhow, bail, ensure};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::package::unsupported::printable;

const MAX_DEPTH: usize = 32;
const MAX_ELEMENTS: usize = 100_000;
const MAX_ATTRIBUTES: usize = 64;

#[derive(Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Element>,
}

impl Element {
    /// Its value, unless that is empty.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key == name)?;
        (!value.is_empty()).then_some(value)
    }

    /// The elements at a path such as `tests/test`.
    pub fn all(&self, path: &str) -> Vec<&Element> {
        let mut level = vec![self];
        for name in path.split('/') {
            let children = level.into_iter().flat_map(|element| &element.children);
            level = children.filter(|child| child.name == name).collect();
        }
        level
    }

    pub fn first(&self, path: &str) -> Option<&Element> {
        self.all(path).first().copied()
    }

    pub fn text_of(&self, path: &str) -> Option<&str> {
        Some(self.first(path)?.text.trim())
    }
}

/// The document's root. An error names the line.
pub fn parse(source: &str) -> Result<Element> {
    let mut reader = Reader::from_str(source);
    reader.config_mut().expand_empty_elements = true;
    root(&mut reader).map_err(|cause| {
        let read = source.bytes().take(reader.buffer_position() as usize);
        let line = 1 + read.filter(|&byte| byte == b'\n').count();
        let cause = printable(&cause.to_string());
        anyhow!("line {line}: {cause}; download the package again")
    })
}

fn root(reader: &mut Reader<&[u8]>) -> Result<Element> {
    let (mut open, mut count) = (Vec::<Element>::new(), 0);
    loop {
        match reader.read_event()? {
            Event::Start(tag) => {
                count += 1;
                ensure!(open.len() < MAX_DEPTH, "it is nested over {MAX_DEPTH} deep");
                ensure!(count <= MAX_ELEMENTS, "it has over {MAX_ELEMENTS} elements");
                open.push(element(&tag)?);
            }
            Event::End(_) => {
                let closed = open.pop().context("a tag is closed that is not open")?;
                match open.last_mut() {
                    Some(parent) => parent.children.push(closed),
                    None => return Ok(closed),
                }
            }
            Event::Text(text) => {
                if let Some(parent) = open.last_mut() {
                    parent.text.push_str(&text);
                }
            }
            Event::Eof => bail!("it is not a whole XML document"),
            _ => {}
        }
    }
}

fn element(tag: &BytesStart) -> Result<Element> {
    let mut element = Element {
        name: tag.name().as_ref().into(),
        ..Element::default()
    };
    for attribute in tag.attributes() {
        let (attribute, count) = (attribute?, element.attributes.len());
        ensure!(count < MAX_ATTRIBUTES, "a tag has too many attributes");
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
        (element.attributes).push((attribute.key.as_ref().into(), value.into()));
    }
    Ok(element)
}
