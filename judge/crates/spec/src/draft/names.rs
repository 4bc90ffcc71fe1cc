//! Gives each value the name that a statement would.

use super::column::{Column, Values};
use super::evidence::Evidence;
use super::format::{Field, Step, block_end, is_counted_by};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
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

impl Role {
    pub fn of_value(column: &Column) -> Role {
        match column.values() {
            Values::Integers { .. } | Values::Reals { .. } => Role::Number,
            Values::Choice(_) | Values::Strings { .. } => Role::Text,
        }
    }

    pub fn of_field(steps: &[Step], evidence: &[Evidence], field: Field) -> Role {
        let columns = &evidence[field.step].columns;
        let Step::Line { fields, .. } = steps[field.step] else {
            return Role::Number;
        };
        if field.index == fields {
            return match Role::of_value(&columns[fields]) {
                Role::Text => Role::Text,
                _ if evidence[field.step].is_permutation() => Role::Permutation,
                _ => Role::Array,
            };
        }
        if is_size(steps, evidence, field) {
            return role_of_size(steps, field);
        }
        let follows_size =
            (0..field.index).any(|index| is_size(steps, evidence, Field { index, ..field }));
        match Role::of_value(&columns[field.index]) {
            Role::Number if follows_size => Role::Parameter,
            role => role,
        }
    }

    fn letters(self) -> &'static str {
        match self {
            Role::Tests => "t",
            Role::Queries => "qm",
            Role::Size => "nmkl",
            Role::Parameter => "kxyzd",
            Role::Number => "xyzdefgh",
            Role::Array => "abcd",
            Role::Permutation => "p",
            Role::Text => "s",
            Role::Vertex => "uv",
            Role::Weight => "wcd",
        }
    }
}

/// Whether the field gives a count, a string's length or a number of vertices.
fn is_size(steps: &[Step], evidence: &[Evidence], field: Field) -> bool {
    let gives_length =
        |column: &Column| column.given_length().is_some_and(|count| count.uses(field));
    let is_used = |evidence: &Evidence| {
        let edges = evidence
            .edges
            .as_ref()
            .filter(|edges| edges.origin().is_some());
        evidence.columns.iter().any(gives_length)
            || edges.is_some_and(|edges| edges.vertices == field)
    };
    is_counted_by(steps, field) || evidence.iter().any(is_used)
}

fn role_of_size(steps: &[Step], field: Field) -> Role {
    let repeats = |&step: &usize| {
        matches!(steps[step], Step::Repeat(_)) && is_counted_by(&steps[step..=step], field)
    };
    let Some(repeat) = (0..steps.len()).find(repeats) else {
        return Role::Size;
    };
    let end = block_end(steps, repeat).unwrap_or(repeat);
    let is_alone = steps[0]
        == Step::Line {
            fields: 1,
            array: None,
        };
    if is_alone && repeat == 1 && end + 1 == steps.len() && end > 3 {
        Role::Tests
    } else if steps[repeat + 1] == Step::Query {
        Role::Queries
    } else {
        Role::Size
    }
}

#[derive(Clone, Default)]
pub struct Names {
    taken: Vec<String>,
}

impl Names {
    pub fn fresh(&mut self, role: Role) -> String {
        let mut round = 1;
        loop {
            let suffix = if round == 1 {
                String::new()
            } else {
                round.to_string()
            };
            for letter in role.letters().chars() {
                let name = format!("{letter}{suffix}");
                if !self.taken.contains(&name) {
                    self.taken.push(name.clone());
                    return name;
                }
            }
            round += 1;
        }
    }
}
