//! Gives each value the name that a statement would.

use super::column::{Column, Values};
use super::evidence::Evidence;
use super::format::{Field, Step, block_end, is_counted_by};

#[derive(Clone, Copy, PartialEq)]
pub enum NameHint {
    Tests,
    Queries,
    Size,
    /// A number beside a size, such as `k`.
    Parameter,
    Number,
    Array,
    Permutation,
    Text,
    Vertex,
    Weight,
}

impl NameHint {
    pub fn of_value(column: &Column) -> NameHint {
        match column.values() {
            Values::Integers(..) | Values::Reals(..) => NameHint::Number,
            Values::Choice(_) | Values::Strings(..) => NameHint::Text,
        }
    }

    pub fn of_field(steps: &[Step], evidence: &[Evidence], field: Field) -> NameHint {
        let columns = &evidence[field.step].columns;
        let Step::Line(fields, _) = steps[field.step] else {
            return NameHint::Number;
        };
        if field.index == fields {
            return match NameHint::of_value(&columns[fields]) {
                NameHint::Text => NameHint::Text,
                _ if evidence[field.step].is_permutation() => NameHint::Permutation,
                _ => NameHint::Array,
            };
        }
        if is_size(steps, evidence, field) {
            return role_of_size(steps, field);
        }
        let follows_size =
            (0..field.index).any(|index| is_size(steps, evidence, Field { index, ..field }));
        match NameHint::of_value(&columns[field.index]) {
            NameHint::Number if follows_size => NameHint::Parameter,
            role => role,
        }
    }

    fn letters(self) -> &'static str {
        match self {
            NameHint::Tests => "t",
            NameHint::Queries => "qm",
            NameHint::Size => "nmkl",
            NameHint::Parameter => "kxyzd",
            NameHint::Number => "xyzdefgh",
            NameHint::Array => "abcd",
            NameHint::Permutation => "p",
            NameHint::Text => "s",
            NameHint::Vertex => "uv",
            NameHint::Weight => "wcd",
        }
    }
}

/// Tells if the field gives a count, a string's length or a number of vertices.
fn is_size(steps: &[Step], evidence: &[Evidence], field: Field) -> bool {
    let is_used = |evidence: &Evidence| {
        evidence.given_lengths().any(|count| count.uses(field))
            || evidence.edges().is_some_and(|it| it.vertices == field)
    };
    is_counted_by(steps, field) || evidence.iter().any(is_used)
}

fn role_of_size(steps: &[Step], field: Field) -> NameHint {
    let Some(repeat) = steps.iter().position(|step| step.repeats_by(field)) else {
        return NameHint::Size;
    };
    let end = block_end(steps, repeat).unwrap_or(repeat);
    let is_alone = steps[0] == Step::Line(1, None);
    if is_alone && repeat == 1 && end + 1 == steps.len() && end > 3 {
        NameHint::Tests
    } else if steps[repeat + 1] == Step::Query {
        NameHint::Queries
    } else {
        NameHint::Size
    }
}

#[derive(Clone, Default)]
pub struct Names {
    taken: Vec<String>,
}

impl Names {
    pub fn fresh(&mut self, role: NameHint) -> String {
        let mut suffix = String::new();
        let mut round = 1;
        loop {
            let mut names = role.letters().chars().map(|it| format!("{it}{suffix}"));
            if let Some(name) = names.find(|name| !self.taken.contains(name)) {
                self.taken.push(name.clone());
                return name;
            }
            round += 1;
            suffix = round.to_string();
        }
    }
}
