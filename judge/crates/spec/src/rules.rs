//! What a description says, in the form that reading and writing walk over.

use crate::formula::{Formula, Span};

pub struct Rules {
    /// In the order of the input, after one for each `sum` that holds what is left of it.
    pub fields: Vec<Field>,
    pub steps: Vec<Step>,
    pub sums: Vec<Sum>,
}

/// Where a rule stands in the description. Both count from 1.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

pub struct Sum {
    pub limit: i128,
    pub place: Place,
}

pub enum Step {
    Field(usize),
    EndLine,
    Require(Condition),
    /// Takes an amount from the sum of this number.
    Tally(usize, Formula),
    /// An array too is a repeat, of one field.
    Repeat(Box<Repeat>),
    Either(Vec<Vec<Step>>, Place),
}

#[derive(Clone)]
pub struct Condition {
    pub formula: Formula,
    pub place: Place,
}

pub struct Repeat {
    pub count: Formula,
    pub steps: Vec<Step>,
    pub place: Place,
    /// Its fields whose values depend on each other from round to round.
    pub columns: Vec<usize>,
    pub graph: Option<Graph>,
    pub ending: Option<Ending>,
    pub has_distinct_rows: bool,
    /// Letters that a grid holds exactly once.
    pub single_letters: Vec<u8>,
    pub holds_tests: bool,
    /// The sums that a round takes from, each with the least that it takes.
    pub demands: Vec<(usize, i128)>,
}

/// How a `repeat until` ends.
pub struct Ending {
    /// A field for the number of rounds, which the input does not show.
    pub counter: usize,
    pub words: Vec<String>,
    pub allows_end_of_input: bool,
}

pub struct Graph {
    pub vertices: Formula,
    /// The two fields of an edge.
    pub ends: [usize; 2],
    /// The number of the first vertex.
    pub first: i128,
    pub kind: GraphKind,
}

#[derive(Clone, Copy, Default)]
pub struct GraphKind {
    pub no_loops: bool,
    pub no_repeats: bool,
    pub connected: bool,
    pub directed: bool,
    pub acyclic: bool,
    /// Each edge names its lower vertex first.
    pub ascending: bool,
}

#[derive(Clone, Default)]
pub struct Field {
    /// Empty for a constant.
    pub name: String,
    pub place: Place,
    /// For a string, its lengths.
    pub alternatives: Vec<Alternative>,
    pub form: Form,
    pub order: Order,
    pub is_element: bool,
    /// Holds all that its bounds allow.
    pub declared: Span,
    /// The same, narrowed by the conditions.
    pub hull: Span,
    /// What must stay possible once it has its value.
    pub lookahead: Vec<Condition>,
    pub role: Role,
    /// The size whose items it numbers, and the number of the first.
    pub numbers: Option<(usize, i128)>,
    pub end: Option<End>,
}

#[derive(Clone)]
pub enum Alternative {
    Range(Formula, Formula),
    Word(String),
}

#[derive(Clone, Default, PartialEq)]
pub enum Form {
    #[default]
    Plain,
    /// Held as a whole number of its last digit.
    Real(u32),
    /// The letters, and how many of the first may be used freely.
    Text(Vec<u8>, usize),
    /// With the number of the first vertex.
    Vertex(i128),
    Parent(i128),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Order {
    pub distinct: bool,
    pub rising: bool,
    pub falling: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    /// One of many, in an array or a list of lines.
    #[default]
    Data,
    /// Read once a test.
    Scalar,
    /// Says how many of something follow.
    Size { is_nested: bool },
    /// The number of tests, with how many of the largest the sums allow.
    Tests { full: i128 },
    /// The rounds of a `repeat until` with no stated bound.
    Unbounded,
}

/// Which end of a range such as `l r` a field is.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Left,
    Right { left: usize },
}

impl Repeat {
    pub fn new(count: Formula, steps: Vec<Step>, place: Place) -> Repeat {
        Repeat {
            count,
            steps,
            place,
            columns: Vec::new(),
            graph: None,
            ending: None,
            has_distinct_rows: false,
            single_letters: Vec::new(),
            holds_tests: false,
            demands: Vec::new(),
        }
    }

    /// The field of an array of whole numbers from one range, which gets a fast path.
    pub fn plain_element(&self, fields: &[Field]) -> Option<usize> {
        let [Step::Field(id)] = self.steps[..] else {
            return None;
        };
        let field = &fields[id];
        let is_plain = field.form == Form::Plain && field.only_range().is_some();
        (is_plain && self.columns.is_empty() && !self.has_distinct_rows).then_some(id)
    }
}

impl Field {
    pub fn only_range(&self) -> Option<(&Formula, &Formula)> {
        match &self.alternatives[..] {
            [Alternative::Range(low, high)] => Some((low, high)),
            _ => None,
        }
    }

    /// Whether its repeat settles all its values together.
    pub fn is_column(&self) -> bool {
        self.order != Order::default() || matches!(self.form, Form::Vertex(_) | Form::Parent(_))
    }

    /// Whether there is a number to choose, once the alternative is known.
    pub fn varies(&self) -> bool {
        let varies = |alternative: &Alternative| matches!(alternative, Alternative::Range(low, high) if low != high);
        self.is_column() || self.alternatives.iter().any(varies)
    }

    /// Holds every number that its bounds allow. Where they allow none it is not empty either.
    pub fn span(&self, of_field: &dyn Fn(usize) -> Span) -> Span {
        let mut all = Span::new(Span::VALUES.high, Span::VALUES.low);
        for alternative in &self.alternatives {
            if let Alternative::Range(low, high) = alternative {
                all.low = all.low.min(low.span(of_field).low);
                all.high = all.high.max(high.span(of_field).high);
            }
        }
        let low = Span::VALUES.nearest(all.low);
        Span::new(low, Span::VALUES.nearest(all.high).max(low))
    }

    /// The fields that its bounds name.
    pub fn inputs(&self) -> Vec<usize> {
        let mut inputs = Vec::new();
        for alternative in &self.alternatives {
            if let Alternative::Range(low, high) = alternative {
                inputs.extend([low.fields(), high.fields()].concat());
            }
        }
        inputs
    }

    pub fn is_signed(&self) -> bool {
        self.declared.low < 0
    }

    /// Those after the point.
    pub fn digits(&self) -> u32 {
        match self.form {
            Form::Real(digits) => digits,
            _ => 0,
        }
    }

    pub fn is_size(&self) -> bool {
        !matches!(self.role, Role::Data | Role::Scalar)
    }

    /// Its name as a formula would have it.
    pub fn shown_name(&self) -> String {
        match self.form {
            Form::Text(..) => format!("len({})", self.name),
            _ => self.name.clone(),
        }
    }
}

/// The values between two bounds.
#[inline]
pub fn range(low: &Formula, high: &Formula, values: &[i128]) -> Span {
    Span::new(low.value(values), high.value(values)).within(Span::VALUES)
}

/// Calls `visit` on every step, outer ones first.
pub fn each_step<'a>(steps: &'a [Step], visit: &mut dyn FnMut(&'a Step)) {
    for step in steps {
        visit(step);
        match step {
            Step::Repeat(repeat) => each_step(&repeat.steps, visit),
            Step::Either(branches, _) => branches.iter().for_each(|steps| each_step(steps, visit)),
            _ => {}
        }
    }
}

impl Rules {
    /// The values before anything is read: each sum has all its room.
    pub fn first_values(&self) -> Vec<i128> {
        let mut values: Vec<i128> = self.sums.iter().map(|sum| sum.limit).collect();
        values.resize(self.fields.len(), 0);
        values
    }
}
