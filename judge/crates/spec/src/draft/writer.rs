//! Writes a format and its evidence in the language of input.spec.

use std::collections::BTreeMap;

use super::bounds;
use super::column::{Column, Length, Values};
use super::evidence::{Evidence, QueryKind};
use super::format::{Count, Field, Repetition, Step};
use super::names::{NameHint, Names};

pub fn write(steps: &[Step], evidence: &[Evidence], last_line: &[&str]) -> String {
    let mut writer = Writer {
        steps,
        evidence,
        names: Names::default(),
        named: BTreeMap::new(),
        depth: 0,
        text: String::new(),
    };
    for (index, &step) in steps.iter().enumerate() {
        match step {
            Step::Line(fields, array) => writer.line(index, fields, array),
            Step::Query => writer.queries(&evidence[index].query_kinds),
            Step::Repeat(repetition) => writer.open_block(index, repetition, last_line),
            Step::End => writer.depth -= 1,
        }
    }
    writer.text
}

struct Writer<'w> {
    steps: &'w [Step],
    evidence: &'w [Evidence<'w>],
    names: Names,
    named: BTreeMap<Field, String>,
    depth: usize,
    text: String,
}

/// A name and the values that it may have.
type Declaration = (String, String);

impl Writer<'_> {
    fn push(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(depth));
    }

    fn open_block(&mut self, step: usize, repetition: Repetition, last_line: &[&str]) {
        let header = match (repetition, self.evidence[step].edges()) {
            (_, Some(edges)) if edges.is_tree => format!("tree {}:", self.name(edges.vertices)),
            (Repetition::Times(count), Some(edges)) => {
                let vertices = self.name(edges.vertices);
                format!("graph {vertices}, {}:", self.count(count))
            }
            (Repetition::Times(count), None) => format!("repeat {}:", self.count(count)),
            (Repetition::UntilEnd, _) => "repeat until end:".into(),
            (Repetition::UntilLastLine, _) => {
                let tokens = last_line.iter().map(|token| bounds::constant(token));
                format!("repeat until {}:", tokens.collect::<Vec<_>>().join(" "))
            }
        };
        self.push(self.depth, &header);
        self.depth += 1;
    }

    fn line(&mut self, step: usize, fields: usize, array: Option<Count>) {
        let columns = 0..fields + usize::from(array.is_some());
        let declare = |index| self.field(Field { step, index });
        let mut declarations: Vec<_> = columns.map(declare).collect();
        if let Some(count) = array {
            declarations[fields].0 += &format!("[{}]", self.count(count));
        }
        self.push(self.depth, &joined(&declarations));
    }

    fn field(&mut self, field: Field) -> Declaration {
        let repeat = field.step.checked_sub(1);
        let origin = repeat.and_then(|repeat| self.evidence[repeat].edges()?.origin());
        let role = match origin {
            Some(_) if field.index < 2 => NameHint::Vertex,
            Some(_) => NameHint::Weight,
            None => NameHint::of_field(self.steps, self.evidence, field),
        };
        let values = match role {
            NameHint::Vertex if origin == Some(0) => "vertex from 0".into(),
            NameHint::Vertex => "vertex".into(),
            NameHint::Permutation => "permutation".into(),
            _ => self.values(&self.evidence[field.step].columns[field.index]),
        };
        let name = self.names.fresh(role);
        self.named.insert(field, name.clone());
        (name, values)
    }

    fn queries(&mut self, kinds: &[QueryKind]) {
        for (index, kind) in kinds.iter().enumerate() {
            // Nothing after a query refers to its names, so each kind may have the same ones.
            let mut names = self.names.clone();
            let declare = |column| (names.fresh(NameHint::of_value(column)), self.values(column));
            let declarations: Vec<_> = kind.columns.iter().map(declare).collect();
            let mut line = bounds::constant(kind.key);
            if !declarations.is_empty() {
                line += &format!(", {}", joined(&declarations));
            }
            self.push(self.depth, if index == 0 { "either:" } else { "or:" });
            self.push(self.depth + 1, &line);
        }
    }

    fn values(&self, column: &Column) -> String {
        match column.values() {
            Values::Integers(least, greatest) => bounds::range(least, greatest),
            Values::Reals(least, greatest, decimals) => {
                let range = bounds::range(least.min(0), greatest);
                format!("real {range} digits {decimals}")
            }
            Values::Choice(words) => {
                let mut words: Vec<_> = words.iter().map(|word| bounds::quoted(word)).collect();
                words.sort();
                words.join(" | ")
            }
            Values::Strings(length, characters) => {
                let length = match length {
                    Length::Given(count) => self.count(count),
                    Length::UpTo(longest) => format!("1..{}", bounds::round_above(longest as u64)),
                };
                format!("string {length} of {}", bounds::alphabet(characters))
            }
        }
    }

    /// A count uses only fields that come before it, so the field already has a name.
    fn name(&self, field: Field) -> &str {
        &self.named[&field]
    }

    fn count(&self, count: Count) -> String {
        match count {
            Count::Fixed(count) => count.to_string(),
            Count::Linear(field, 1, 0) => self.name(field).into(),
            Count::Linear(field, 1, offset) => format!("{}{offset:+}", self.name(field)),
            Count::Linear(field, factor, 0) => format!("{factor}*{}", self.name(field)),
            Count::Linear(field, factor, offset) => {
                format!("{factor}*{}{offset:+}", self.name(field))
            }
            Count::Sum(left, right) => format!("{}+{}", self.name(left), self.name(right)),
            Count::Product(left, right) => format!("{}*{}", self.name(left), self.name(right)),
            Count::PowerOfTwo(field) => format!("2^{}", self.name(field)),
        }
    }
}

/// Only the two vertices of an edge share a declaration. Any other fields may need different
/// bounds.
fn joined(declarations: &[Declaration]) -> String {
    let mut parts = Vec::new();
    for (index, (name, values)) in declarations.iter().enumerate() {
        match index == 0 && values.starts_with("vertex") {
            true => parts.push(name.clone()),
            false => parts.push(format!("{name}: {values}")),
        }
    }
    parts.join(", ")
}
