//! Says what a shape's input is like: "n = 200000, a all equal".

use crate::numerals;
use crate::rules::{Field, Form, Role, Rules, Step, each_step};
use crate::writing::{Ranges, Shape, Style, Topology};

/// More names than these make a caption hard to read.
const MOST_NUMBERS: usize = 5;
const MOST_LISTS: usize = 3;

/// `greatest` holds the greatest value that each field has in the input.
pub fn caption(rules: &Rules, shape: &Shape, greatest: &[Option<i128>]) -> String {
    let own_style = |field: &Field| {
        shape
            .fields
            .iter()
            .find(|(name, _)| *name == field.name)
            .map(|(_, style)| *style)
    };
    let mut parts = Vec::new();
    for (field, value) in rules.fields.iter().zip(greatest) {
        let Some(value) = value.filter(|_| field.varies() && !field.name.is_empty()) else {
            continue;
        };
        let is_usual = match field.role {
            Role::Data => continue,
            Role::Tests { .. } | Role::Unbounded => value == 1,
            _ => parts.len() >= MOST_NUMBERS || field.only_range().is_none(),
        };
        let usual_style = if field.is_size() {
            shape.sizes
        } else {
            shape.scalars
        };
        let is_random = matches!(usual_style, Style::Random | Style::Few | Style::High);
        let many_tests = rules
            .fields
            .iter()
            .zip(greatest)
            .any(|(field, value)| is_count_of_tests(field) && *value > Some(1));
        let sign = if is_random && many_tests && !is_count_of_tests(field) {
            "up to about"
        } else {
            "="
        };
        if !is_usual || own_style(field).is_some() {
            parts.push(format!(
                "{} {sign} {}",
                field.shown_name(),
                numerals::shown(value, field.digits())
            ));
        }
    }
    let (mut numbers, mut strings) = (Vec::new(), Vec::new());
    for field in rules.fields.iter().filter(|field| !field.name.is_empty()) {
        let is_data = field.role == Role::Data
            && field.end.is_none()
            && (field.varies() || field.alternatives.len() > 1);
        match (&field.form, own_style(field)) {
            (Form::Text(..), _) => strings.push(field.name.as_str()),
            (Form::Vertex(_) | Form::Parent(_), _) => {}
            (_, Some(style)) if is_data => {
                parts.push(format!("{} {}", field.name, of_numbers(style)))
            }
            _ if is_data && !numbers.contains(&field.name.as_str()) => {
                numbers.push(field.name.as_str())
            }
            _ => {}
        }
    }
    for (names, all, pattern) in [
        (numbers, "values", of_numbers(shape.values)),
        (strings, "strings", of_letters(shape.values)),
    ] {
        match names.len() {
            0 => {}
            1..MOST_LISTS => parts.push(format!("{} {pattern}", names.join(" and "))),
            _ => parts.push(format!("{all} {pattern}")),
        }
    }
    parts.extend(structure(rules, shape));
    if parts.is_empty() {
        "the only input".into()
    } else {
        parts.join(", ")
    }
}

fn is_count_of_tests(field: &Field) -> bool {
    matches!(field.role, Role::Tests { .. } | Role::Unbounded)
}

fn of_numbers(style: Style) -> String {
    match style {
        Style::Min => "all least".into(),
        Style::Max => "all greatest".into(),
        Style::Equal | Style::Middle => "all equal".into(),
        Style::Distinct => "as distinct as can be".into(),
        Style::Few => "of few values".into(),
        Style::Prime => "all the greatest prime".into(),
        Style::High => "near the greatest".into(),
        Style::Spike => "all least but the last".into(),
        Style::Exactly(number) => format!("all {number}"),
        Style::Random => "at random".into(),
        style => style.to_string(),
    }
}

fn of_letters(style: Style) -> String {
    match style {
        Style::Min | Style::Equal => "of the first letter".into(),
        Style::Max => "of the last letter".into(),
        Style::Middle | Style::Prime | Style::Exactly(_) => "of one letter".into(),
        Style::Distinct => "periodic".into(),
        Style::Few => "of two letters".into(),
        Style::Random => "at random".into(),
        Style::High => "of the last letters".into(),
        Style::Spike => "of one letter but the last".into(),
        style => style.to_string(),
    }
}

/// Of graphs, ranges and kinds of query.
fn structure(rules: &Rules, shape: &Shape) -> Vec<String> {
    let has_form = |is_it: fn(&Form) -> bool| rules.fields.iter().any(|field| is_it(&field.form));
    let has_edges = has_form(|form| matches!(form, Form::Vertex(_)));
    let mut parts = Vec::new();
    if (has_edges || has_form(|form| matches!(form, Form::Parent(_)))) && !shape.is_tiny() {
        let graph = match shape.graph {
            Topology::Random => "random edges",
            Topology::Path => "a path",
            Topology::Star => "a star",
            Topology::Caterpillar => "a caterpillar",
            Topology::Binary => "a binary tree",
            Topology::Deep => "a deep random tree",
        };
        let labels = if shape.is_shuffled && has_edges {
            " with shuffled labels"
        } else {
            ""
        };
        parts.push(format!("{graph}{labels}"));
    }
    if rules
        .fields
        .iter()
        .any(|field| field.end.is_some() && field.role == Role::Data)
    {
        match shape.ranges {
            Ranges::Wide => parts.push("widest ranges".into()),
            Ranges::Narrow => parts.push("narrowest ranges".into()),
            Ranges::Random => {}
        }
    }
    let mut has_branches = false;
    each_step(&rules.steps, &mut |step| {
        has_branches |= matches!(step, Step::Either(..))
    });
    match shape.branch {
        _ if !has_branches => {}
        Style::Exactly(kind) => parts.push(format!("only lines of kind {kind}")),
        Style::Min => parts.push("only lines of the first kind".into()),
        Style::Max => parts.push("only lines of the last kind".into()),
        Style::Ascending => parts.push("one kind of line after the other".into()),
        _ => {}
    }
    parts
}
