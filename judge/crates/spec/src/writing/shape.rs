//! A recipe for an extreme input, and its one-line form. Case files store that form, so a word
//! must keep its meaning, and so must the absence of one.

use std::fmt;
use std::str::FromStr;

use judge_model::{printable, words};

use super::topology::Topology;

/// How a field's values run through its range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Random,
    Min,
    Max,
    Middle,
    Equal,
    Distinct,
    Ascending,
    Descending,
    Alternating,
    /// Random among the least few.
    Few,
    /// Random among the greatest sixteenth.
    High,
    /// The least, but for the last one.
    Spike,
    /// The greatest prime.
    Prime,
    /// As near to this as the rules allow.
    Exactly(i128),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TestCount {
    /// As many of the largest tests as the sums allow.
    Full,
    Many,
    One,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ranges {
    Random,
    Wide,
    Narrow,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub(crate) sizes: Style,
    pub(crate) tests: TestCount,
    /// For the values that a test has many of.
    pub(crate) values: Style,
    /// For those that it has once, other than sizes.
    pub(crate) scalars: Style,
    pub(crate) ranges: Ranges,
    pub(crate) graph: Topology,
    pub(crate) is_shuffled: bool,
    /// For the branches of an `either`, from 1.
    pub(crate) branch: Style,
    /// By name, over all the above.
    pub(crate) fields: Vec<(String, Style)>,
}

const STYLES: [(&str, Style); 13] = [
    ("random", Style::Random),
    ("min", Style::Min),
    ("max", Style::Max),
    ("middle", Style::Middle),
    ("equal", Style::Equal),
    ("distinct", Style::Distinct),
    ("ascending", Style::Ascending),
    ("descending", Style::Descending),
    ("alternating", Style::Alternating),
    ("few", Style::Few),
    ("high", Style::High),
    ("spike", Style::Spike),
    ("prime", Style::Prime),
];
const TEST_COUNTS: [(&str, TestCount); 3] = [
    ("full", TestCount::Full),
    ("many", TestCount::Many),
    ("one", TestCount::One),
];
const RANGES: [(&str, Ranges); 3] = [
    ("random", Ranges::Random),
    ("wide", Ranges::Wide),
    ("narrow", Ranges::Narrow),
];
const GRAPHS: [(&str, Topology); 6] = [
    ("random", Topology::Random),
    ("path", Topology::Path),
    ("star", Topology::Star),
    ("caterpillar", Topology::Caterpillar),
    ("binary", Topology::Binary),
    ("deep", Topology::Deep),
];
const LABELS: [(&str, bool); 2] = [("ordered", false), ("shuffled", true)];
const KEYS: [&str; 8] = [
    "sizes", "tests", "values", "scalars", "ranges", "graph", "labels", "branch",
];

impl Shape {
    /// The largest sizes and scalars, with random values: `judge generate --size max`.
    pub fn largest() -> Shape {
        Shape {
            sizes: Style::Max,
            tests: TestCount::Full,
            values: Style::Random,
            scalars: Style::Max,
            ranges: Ranges::Random,
            graph: Topology::Random,
            is_shuffled: false,
            branch: Style::Random,
            fields: Vec::new(),
        }
    }

    /// The least of everything: `judge generate --size min`.
    pub fn smallest() -> Shape {
        Shape {
            sizes: Style::Min,
            tests: TestCount::One,
            values: Style::Min,
            scalars: Style::Min,
            branch: Style::Min,
            ..Shape::largest()
        }
    }

    /// Whether it is there for a corner case, and not for the limits.
    pub fn is_tiny(&self) -> bool {
        self.sizes != Style::Max && self.tests == TestCount::One
    }

    /// In the order of `KEYS`.
    fn settings(&self) -> [String; 8] {
        [
            self.sizes.to_string(),
            name_in(&TEST_COUNTS, self.tests),
            self.values.to_string(),
            self.scalars.to_string(),
            name_in(&RANGES, self.ranges),
            name_in(&GRAPHS, self.graph),
            name_in(&LABELS, self.is_shuffled),
            self.branch.to_string(),
        ]
    }
}

fn name_in<T: PartialEq>(names: &[(&str, T)], value: T) -> String {
    let named = names.iter().find(|(_, known)| *known == value);
    named.map_or("", |(name, _)| name).into()
}

fn value_in<T: Copy>(names: &[(&str, T)], word: &str) -> Result<T, String> {
    let named = names.iter().find(|(name, _)| *name == word);
    let known: Vec<&str> = names.iter().map(|(name, _)| *name).collect();
    named
        .map(|(_, value)| *value)
        .ok_or_else(|| words::suggestion(word, &known))
}

fn style(word: &str) -> Result<Style, String> {
    match word.parse::<i128>() {
        Ok(number) if number.unsigned_abs() <= u64::MAX.into() => Ok(Style::Exactly(number)),
        _ => value_in(&STYLES, word),
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Style::Exactly(number) => write!(f, "{number}"),
            style => f.write_str(&name_in(&STYLES, *style)),
        }
    }
}

/// Such as `sizes:max values:equal k=min`.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "sizes:{}", self.sizes)?;
        let settings = self.settings().into_iter().zip(Shape::largest().settings());
        for (key, (setting, usual)) in KEYS.into_iter().zip(settings).skip(1) {
            if setting != usual {
                write!(f, " {key}:{setting}")?;
            }
        }
        self.fields
            .iter()
            .try_for_each(|(name, style)| write!(f, " {name}={style}"))
    }
}

impl FromStr for Shape {
    type Err = String;

    fn from_str(text: &str) -> Result<Shape, String> {
        let mut shape = Shape::largest();
        for word in text.split_whitespace() {
            let outcome = match (word.split_once('='), word.split_once(':')) {
                (Some((name, value)), _) => {
                    style(value).map(|style| shape.fields.push((name.into(), style)))
                }
                (_, Some(("sizes", value))) => style(value).map(|style| shape.sizes = style),
                (_, Some(("values", value))) => style(value).map(|style| shape.values = style),
                (_, Some(("scalars", value))) => style(value).map(|style| shape.scalars = style),
                (_, Some(("branch", value))) => style(value).map(|style| shape.branch = style),
                (_, Some(("tests", value))) => {
                    value_in(&TEST_COUNTS, value).map(|tests| shape.tests = tests)
                }
                (_, Some(("ranges", value))) => {
                    value_in(&RANGES, value).map(|ranges| shape.ranges = ranges)
                }
                (_, Some(("graph", value))) => {
                    value_in(&GRAPHS, value).map(|graph| shape.graph = graph)
                }
                (_, Some(("labels", value))) => {
                    value_in(&LABELS, value).map(|labels| shape.is_shuffled = labels)
                }
                (_, Some((key, _))) => Err(words::suggestion(key, &KEYS)),
                _ => Err("write words such as `sizes:max`, `values:equal` or `k=min`".into()),
            };
            let shown = || printable::line(printable::shortened(word, 40));
            outcome.map_err(|fix| format!("`{}` is no part of a shape; {fix}", shown()))?;
        }
        Ok(shape)
    }
}
