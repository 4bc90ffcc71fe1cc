//! Builds a plain tree from the events of yaml-rust2's parser, within limits of size and depth.
//!
//! No crate's own tree passes the tests below. yaml-rust2's has no line numbers, and expands aliases
//! without a limit. saphyr's has no limit on depth or on the bytes that aliases repeat, and no `<<`.
//! serde-saphyr has the limits, but reads an untyped `007` or `no` as a number or a boolean, which
//! would change a case's text.

use std::collections::HashMap;
use std::fmt::Display;

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use judge_model::printable;
use judge_model::units::Size;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

const MAX_DEPTH: usize = 64;
// These two limits include the copies that aliases make.
const MAX_VALUES: usize = 200_000;
const MAX_TEXT: Size = Size(32 << 20);

/// A value, and the line on which it starts.
#[derive(Clone)]
pub struct Node {
    pub line: usize,
    pub value: Value,
}

#[derive(Clone)]
pub enum Value {
    /// An empty value, `~` or `null`.
    Null,
    /// The text as it is written. The caller decides what `1e-6`, `007` and `no` mean.
    Scalar(String),
    List(Vec<Node>),
    Map(Vec<(String, Node)>),
}

impl Node {
    /// A map's value for `key`, unless it is null. If a key is repeated, the last one counts.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let (_, node) = self.map()?.iter().rfind(|(name, _)| name == key)?;
        (!matches!(node.value, Value::Null)).then_some(node)
    }

    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Scalar(text) => Some(text),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&[Node]> {
        match &self.value {
            Value::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn map(&self) -> Option<&[(String, Node)]> {
        match &self.value {
            Value::Map(pairs) => Some(pairs),
            _ => None,
        }
    }

    /// An error that names this node's line.
    pub fn error(&self, message: impl Display) -> Error {
        anyhow!("line {}: {message}", self.line)
    }
}

/// Parses a text that holds one document. An empty text gives null. An error names the line.
pub fn parse(source: &str) -> Result<Node> {
    let mut builder = Builder {
        parser: Parser::new_from_str(source),
        anchors: HashMap::new(),
        line: 1,
        values: 0,
        text_bytes: 0,
    };
    let document = builder.document();
    document.map_err(|error| anyhow!("line {}: {error}", builder.line))
}

struct Builder<'a> {
    parser: Parser<std::str::Chars<'a>>,
    anchors: HashMap<usize, Node>,
    line: usize,
    values: usize,
    text_bytes: usize,
}

impl Builder<'_> {
    fn next(&mut self) -> Result<Event> {
        let (event, marker) = self.parser.next_token().map_err(|error| {
            self.line = error.marker().line();
            let cause = printable::line(error.info());
            anyhow!("it is not valid YAML ({cause}); correct that line")
        })?;
        self.line = marker.line();
        Ok(event)
    }

    fn document(&mut self) -> Result<Node> {
        let (line, value) = (1, Value::Null);
        let mut document = Node { line, value };
        loop {
            match self.next()? {
                Event::StreamEnd => return Ok(document),
                Event::StreamStart | Event::DocumentStart | Event::DocumentEnd => {}
                event => match (self.node(event, 0)?, &document.value) {
                    (node, Value::Null) => document = node,
                    (node, _) if matches!(node.value, Value::Null) => {}
                    _ => bail!("it has a second document; remove one, or the `---` between them"),
                },
            }
        }
    }

    /// Reads the value that starts with `event`.
    fn node(&mut self, event: Event, depth: usize) -> Result<Node> {
        let line = self.line;
        self.count(depth, 0)?;
        let is_null = |text: &str| matches!(text, "" | "~" | "null" | "Null" | "NULL");
        let (value, anchor) = match event {
            Event::Alias(anchor) => {
                let error = "an alias is inside its own anchor; write the value out";
                let node = self.anchors.get(&anchor).context(error)?.clone();
                self.count_copy(&node, depth)?;
                return Ok(node);
            }
            Event::Scalar(text, TScalarStyle::Plain, anchor, None) if is_null(&text) => {
                (Value::Null, anchor)
            }
            Event::Scalar(text, _, anchor, _) => (Value::Scalar(text), anchor),
            Event::SequenceStart(anchor, _) => (self.list(depth + 1)?, anchor),
            Event::MappingStart(anchor, _) => (self.map(depth + 1)?, anchor),
            _ => bail!("a value is missing; correct that line"),
        };
        let node = Node { line, value };
        if anchor != 0 {
            self.count_copy(&node, depth)?;
            self.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    /// Reads the next item of a list or a map. It gives `None` at the end.
    fn item(&mut self, depth: usize) -> Result<Option<Node>> {
        match self.next()? {
            Event::SequenceEnd | Event::MappingEnd => Ok(None),
            event => self.node(event, depth).map(Some),
        }
    }

    fn list(&mut self, depth: usize) -> Result<Value> {
        let items = std::iter::from_fn(|| self.item(depth).transpose());
        Ok(Value::List(items.collect::<Result<_>>()?))
    }

    fn map(&mut self, depth: usize) -> Result<Value> {
        // The pairs that `<<` merges in come first, so that the map's own keys win.
        let (mut merged, mut own) = (Vec::new(), Vec::new());
        while let Some(key) = self.item(depth)? {
            let key = match key.value {
                Value::Scalar(key) => key,
                Value::Null => String::new(),
                _ => bail!("a key is a list or a map; use a name"),
            };
            let event = self.next()?;
            let node = self.node(event, depth)?;
            if key != "<<" {
                own.push((key, node));
                continue;
            }
            let sources = node.list().unwrap_or(std::slice::from_ref(&node));
            for source in sources.iter().rev() {
                merged.extend_from_slice(source.map().context("`<<` needs a map; give it one")?);
            }
        }
        merged.append(&mut own);
        Ok(Value::Map(merged))
    }

    /// Counts one value against the limits.
    fn count(&mut self, depth: usize, text_bytes: usize) -> Result<()> {
        self.values += 1;
        self.text_bytes += text_bytes;
        if depth > MAX_DEPTH {
            bail!("it is nested over {MAX_DEPTH} deep, the limit; flatten it");
        }
        ensure!(
            self.values <= MAX_VALUES && self.text_bytes as u64 <= MAX_TEXT.0,
            "with its aliases it holds over {MAX_VALUES} values or {MAX_TEXT}, the limit; shorten it"
        );
        Ok(())
    }

    /// Counts a copy of a node, and of everything in it, against the limits.
    fn count_copy(&mut self, node: &Node, depth: usize) -> Result<()> {
        self.count(depth, node.text().map_or(0, str::len))?;
        for item in node.list().unwrap_or_default() {
            self.count_copy(item, depth + 1)?;
        }
        for (key, value) in node.map().unwrap_or_default() {
            self.count(depth, key.len())?;
            self.count_copy(value, depth + 1)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn error(source: &str) -> String {
        format!("{:#}", parse(source).err().unwrap())
    }

    #[test]
    fn scalars_keep_their_text_and_line() {
        let root = parse("a: 1e-6\nb: [007, no]\nc: ~\nd: '~'\ne: |\n  1\n  2\n---\n").unwrap();
        let text = |key| root.get(key).and_then(Node::text);
        assert_eq!(text("a"), Some("1e-6"));
        assert_eq!((text("c"), text("d")), (None, Some("~")));
        assert_eq!(text("e"), Some("1\n2\n"));
        let item = &root.get("b").unwrap().list().unwrap()[0];
        assert_eq!((item.line, item.text()), (2, Some("007")));
        assert!(matches!(parse("# none").unwrap().value, Value::Null));
    }

    #[test]
    fn a_map_overrides_what_it_merges() {
        let root = parse("a: &a {x: 1, y: 2}\nb: {x: 3, <<: *a}").unwrap();
        let text = |key| root.get("b")?.get(key)?.text();
        assert_eq!((text("x"), text("y")), (Some("3"), Some("2")));
    }

    #[test]
    fn broken_or_oversized_yaml_is_refused_with_its_line() {
        assert!(error("a: 1\nb: c: d").starts_with("line 2: it is not valid YAML"));
        assert!(error("a: 1\n---\nb: 2").contains("second document"));
        assert!(error("&a [*a]").contains("its own anchor"));
        assert!(error(&"- ".repeat(100_000)).contains("nested over 64"));
        assert!(error(&"[".repeat(100_000)).starts_with("line 1"));
        let chain = |item: &str| -> String {
            let link =
                |n: usize| format!("- &a{} [{}]\n", n + 1, item.replace('N', &n.to_string()));
            format!("- &a0 x\n{}", String::from_iter((0..99).map(link)))
        };
        assert!(error(&chain("*aN, *aN, *aN")).contains("with its aliases"));
        assert!(error(&chain("*aN")).contains("nested over 64"));
        let wide = format!("- &a {}\n{}", "x".repeat(100_000), "- *a\n".repeat(400));
        assert!(error(&wide).contains("with its aliases"));
    }

    proptest! {
        #![proptest_config(judge_model::testing::seeded())]

        #[test]
        fn any_text_gives_a_tree_or_a_line(source in r#"([-:?,&*!|>'"%#\[\]{}a \n\t\x00]|<<|---){0,30}"#) {
            if let Err(error) = parse(&source) {
                prop_assert!(error.to_string().starts_with("line "));
            }
        }
    }
}
