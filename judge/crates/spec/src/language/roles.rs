//! Works out what each field is for: a size, the number of tests, an index, the end of a range.

use crate::formula::{Formula, Operator, Span};
use crate::rules::{End, Field, Form, Role, Rules, Step, each_step};

/// Only its name tells a number of tests from a number of points or of queries.
const TEST_COUNTS: [&str; 9] = [
    "t",
    "tt",
    "tc",
    "tests",
    "cases",
    "testcases",
    "test_cases",
    "num_tests",
    "test_count",
];

pub fn assign(rules: &mut Rules) {
    let tests = find_tests(rules);
    mark_scalars(&rules.steps, &mut rules.fields);
    mark_sizes(&rules.steps, &mut rules.fields);
    if let Some(id) = tests.filter(|&id| rules.fields[id].role != Role::Unbounded) {
        rules.fields[id].role = Role::Tests {
            full: full_tests(rules),
        };
    }
    mark_indexes(&rules.steps, &mut rules.fields);
    mark_ranges(&rules.steps, &mut rules.fields);
}

/// Marks the repeat of independent tests, and tells its count.
fn find_tests(rules: &mut Rules) -> Option<usize> {
    let is_read =
        |step: &&mut Step| !matches!(step, Step::EndLine | Step::Require(_) | Step::Tally(..));
    let mut outer: Vec<&mut Step> = rules.steps.iter_mut().filter(is_read).collect();
    let (id, repeat) = match &mut outer[..] {
        [Step::Field(id), Step::Repeat(repeat)] => {
            let name = rules.fields[*id].name.to_lowercase();
            (TEST_COUNTS.contains(&name.as_str()).then_some(*id)?, repeat)
        }
        // A list of several kinds of line is one of commands, which act on one state.
        [Step::Repeat(repeat)] if !matches!(repeat.steps[..], [Step::Either(..)]) => {
            (repeat.ending.as_ref()?.counter, repeat)
        }
        _ => return None,
    };
    let is_array = !repeat
        .steps
        .iter()
        .any(|step| !matches!(step, Step::Field(_) | Step::Tally(..)));
    let is_linked =
        repeat.graph.is_some() || repeat.has_distinct_rows || !repeat.columns.is_empty();
    let mut uses_count = rules
        .fields
        .iter()
        .any(|field| field.inputs().contains(&id));
    each_step(&repeat.steps, &mut |step| {
        uses_count |= matches!(step, Step::Repeat(inner) if inner.count.fields().contains(&id));
    });
    repeat.holds_tests =
        repeat.count == Formula::Field(id) && !(is_array || is_linked || uses_count);
    repeat.holds_tests.then_some(id)
}

/// How many tests of the largest size the sums have room for.
fn full_tests(rules: &Rules) -> i128 {
    let mut full = i128::from(u64::MAX);
    for (index, sum) in rules.sums.iter().enumerate() {
        for step in &rules.steps {
            if let Step::Repeat(repeat) = step {
                let most = appetite(&repeat.steps, index, &rules.fields);
                full = full.min(sum.limit.checked_div(most).unwrap_or(full));
            }
        }
    }
    full.max(1)
}

/// The most that these steps can take from a sum.
fn appetite(steps: &[Step], sum: usize, fields: &[Field]) -> i128 {
    let most = |formula: &Formula| formula.span(&|id| fields[id].hull).high.max(0);
    let of_step = |step: &Step| match step {
        Step::Tally(own, amount) if *own == sum => most(amount),
        Step::Repeat(repeat) => {
            appetite(&repeat.steps, sum, fields).saturating_mul(most(&repeat.count))
        }
        Step::Either(branches, _) => {
            let appetites = branches.iter().map(|steps| appetite(steps, sum, fields));
            appetites.max().unwrap_or(0)
        }
        _ => 0,
    };
    steps.iter().map(of_step).fold(0, i128::saturating_add)
}

fn mark_scalars(steps: &[Step], fields: &mut [Field]) {
    for step in steps {
        match step {
            Step::Field(id) => fields[*id].role = Role::Scalar,
            Step::Either(branches, _) => branches
                .iter()
                .for_each(|steps| mark_scalars(steps, fields)),
            Step::Repeat(repeat) => {
                if let Some(ending) = &repeat.ending
                    && fields[ending.counter].role == Role::Data
                {
                    fields[ending.counter].role = Role::Scalar;
                }
                if repeat.holds_tests {
                    mark_scalars(&repeat.steps, fields);
                }
            }
            _ => {}
        }
    }
}

fn mark_sizes(steps: &[Step], fields: &mut [Field]) {
    let mut sizes = Vec::new();
    each_step(steps, &mut |step| match step {
        Step::Repeat(repeat) => {
            sizes.extend(repeat.count.fields());
            sizes.extend(
                repeat
                    .graph
                    .iter()
                    .flat_map(|graph| graph.vertices.fields()),
            );
        }
        &Step::Field(id) if matches!(fields[id].form, Form::Text(..)) => {
            match fields[id].varies() {
                true => sizes.push(id),
                false => sizes.extend(fields[id].inputs()),
            }
        }
        _ => {}
    });
    while let Some(id) = sizes.pop() {
        if !fields[id].is_size() {
            let is_nested = fields[id].role == Role::Data;
            fields[id].role = Role::Size { is_nested };
            // A lower bound forces the size up, and so is one too.
            sizes.extend(
                fields[id]
                    .only_range()
                    .iter()
                    .flat_map(|(low, _)| low.fields()),
            );
        }
    }
}

fn mark_indexes(steps: &[Step], fields: &mut [Field]) {
    each_step(steps, &mut |step| {
        let &Step::Field(id) = step else {
            return;
        };
        let field = &fields[id];
        // A permutation is renumbered by its order alone.
        if field.is_size()
            || field.order.distinct
            || !matches!(field.form, Form::Plain | Form::Vertex(_) | Form::Parent(_))
        {
            return;
        }
        if let Some((_, high)) = field.only_range()
            && let [size] = high.fields()[..]
            && fields[size].is_size()
        {
            let first = match field.form {
                Form::Vertex(first) | Form::Parent(first) => first,
                _ => high.span(&|_| Span::point(1)).high.clamp(0, 1),
            };
            fields[id].numbers = Some((size, first));
        }
    });
}

/// `l: 1..n, r: l..n`, `require l <= r`, or two indexes side by side.
fn mark_ranges(steps: &[Step], fields: &mut [Field]) {
    let (mut bounded, mut neighbours, mut previous) = (Vec::new(), Vec::new(), None);
    each_step(steps, &mut |step| match step {
        &Step::Field(id) => {
            let lows = fields[id].only_range().map(|(low, _)| low.fields());
            bounded.extend(lows.into_iter().flatten().map(|left| (left, id)));
            let is_alike = |&left: &usize| {
                fields[id].numbers.is_some() && fields[left].numbers == fields[id].numbers
            };
            neighbours.extend(previous.filter(is_alike).map(|left| (left, id)));
            previous = Some(id);
        }
        Step::Require(condition) => {
            let relations = condition
                .formula
                .clauses()
                .into_iter()
                .filter_map(Formula::as_relation);
            for (operator, left, right) in relations {
                if matches!(operator, Operator::Less | Operator::AtMost) && right == left + 1 {
                    bounded.push((left, right));
                }
            }
        }
        _ => previous = None,
    });
    for (left, right) in bounded.into_iter().chain(neighbours) {
        let is_free = |field: &Field| {
            field.end.is_none() && !(field.is_size() || field.is_column() || field.is_element)
        };
        if is_free(&fields[left])
            && is_free(&fields[right])
            && fields[left].role == fields[right].role
        {
            (fields[left].end, fields[right].end) = (Some(End::Left), Some(End::Right { left }));
        }
    }
}
