//! A guess at an input's format: which lines it has and what repeats them, without bounds or names.

/// The longest format that is looked for.
pub const MAX_STEPS: usize = 20;
/// A wider line is an array.
pub const MAX_FIELDS: usize = 8;
pub const MAX_QUERY_KINDS: usize = 10;

/// A format is a flat list of these. While it is being guessed, its last blocks may lack their
/// `End`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// So many single values, and then perhaps an array of the given length.
    Line(usize, Option<Count>),
    /// A line whose first token says what follows.
    Query,
    Repeat(Repetition),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Repetition {
    Times(Count),
    /// Up to a line such as `0 0`, which is the last of each sample.
    UntilLastLine,
    UntilEnd,
}

/// A place on the line that a step reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Field {
    pub step: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Fixed(usize),
    /// `field * factor + offset`, with the parts in that order.
    Linear(Field, i8, i8),
    Sum(Field, Field),
    Product(Field, Field),
    PowerOfTwo(Field),
}

impl Count {
    pub fn of(field: Field) -> Count {
        Count::Linear(field, 1, 0)
    }

    pub fn one_less_than(field: Field) -> Count {
        Count::Linear(field, 1, -1)
    }

    /// Returns the first and the last field that it depends on.
    pub fn fields(self) -> Option<[Field; 2]> {
        match self {
            Count::Fixed(_) => None,
            Count::Linear(field, ..) | Count::PowerOfTwo(field) => Some([field; 2]),
            Count::Sum(left, right) | Count::Product(left, right) => Some([left, right]),
        }
    }

    pub fn uses(self, field: Field) -> bool {
        self.fields().is_some_and(|fields| fields.contains(&field))
    }
}

impl Step {
    /// Tells if this opens a block whose count uses the field.
    pub fn repeats_by(self, field: Field) -> bool {
        matches!(self, Step::Repeat(Repetition::Times(count)) if count.uses(field))
    }

    pub fn count(self) -> Option<Count> {
        match self {
            Step::Line(_, array) => array,
            Step::Repeat(Repetition::Times(count)) => Some(count),
            _ => None,
        }
    }
}

/// Tells if a line is short, and starts with a digit or a word that could name a kind of query.
pub fn is_query(line: &[&str]) -> bool {
    let is_key = |key: &&str| {
        key.len() == 1 || (key.len() <= 16 && key.bytes().all(|byte| !byte.is_ascii_digit()))
    };
    let has_key = |key: &&str| is_key(key) && !key.contains('"');
    line.len() <= MAX_FIELDS && line.first().is_some_and(has_key)
}

pub fn is_counted_by(steps: &[Step], field: Field) -> bool {
    let mut counts = steps.iter().filter_map(|step| step.count());
    counts.any(|count| count.uses(field))
}

/// Counts the blocks that are open after these steps.
pub fn depth(steps: &[Step]) -> usize {
    steps.iter().fold(0, |depth, step| match step {
        Step::Repeat(_) => depth + 1,
        Step::End => depth - 1,
        _ => depth,
    })
}

/// Finds the `End` of the block that starts at `repeat`.
pub fn block_end(steps: &[Step], repeat: usize) -> Option<usize> {
    let mut depth = 0;
    (repeat..steps.len()).find(|&index| {
        match steps[index] {
            Step::Repeat(_) => depth += 1,
            Step::End => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

/// Lists the fields that a step after these may refer to, in the order of the input.
pub fn visible_fields(steps: &[Step]) -> Vec<Field> {
    let (mut visible, mut outside_blocks) = (Vec::new(), Vec::new());
    for (step, kind) in steps.iter().enumerate() {
        match *kind {
            Step::Line(fields, _) => visible.extend((0..fields).map(|index| Field { step, index })),
            Step::Repeat(_) => outside_blocks.push(visible.len()),
            Step::End => visible.truncate(outside_blocks.pop().unwrap_or(0)),
            Step::Query => {}
        }
    }
    visible
}
