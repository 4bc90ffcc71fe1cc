//! Chooses the shapes that are worth running for a description, the most telling first.

use std::cell::Cell;
use std::collections::HashSet;

use crate::formula::Span;
use crate::rules::{Field, Form, Role, Rules, Step, each_step};
use crate::writing;
use crate::writing::{Budget, Ranges, Shape, Shaped, Stuck, Style, TestCount, Topology, Written};

const MOST_LARGE: usize = 40;
/// How many scalars and sizes are each pulled apart from the others.
const MOST_PULLED: usize = 6;

pub fn sketch(rules: &Rules, shape: &Shape) -> Result<Written, Stuck> {
    writing::write(
        rules,
        &mut Shaped::new(rules, shape, &[]),
        Budget::SKETCH,
        &Cell::new(0),
    )
}

/// Shapes that mean nothing for these rules give the same sketch as an earlier one, and go.
pub fn shapes(rules: &Rules) -> Result<Vec<Shape>, Stuck> {
    let largest = sketch(rules, &Shape::largest());
    if let Err(stuck @ Stuck::TooLarge(..)) = largest {
        return Err(stuck);
    }
    let mut list = List {
        rules,
        base: largest.map_or_else(|_| Shape::largest(), |largest| balanced(rules, &largest)),
        shapes: Vec::new(),
    };
    list.tiny();
    list.most_telling();
    list.primes();
    list.graphs();
    list.queries();
    list.pulled_apart();
    list.patterns();
    let (mut kept, mut seen, mut large) = (Vec::new(), HashSet::new(), 0);
    for shape in list.shapes {
        match sketch(rules, &shape) {
            Ok(sketch) if large < MOST_LARGE && !seen.contains(&sketch.text) => {
                seen.insert(sketch.text);
                large += usize::from(!shape.is_tiny());
                kept.push(shape);
            }
            // Small sizes are our own guess, and so is no sign of a missing sum.
            Err(stuck @ Stuck::TooLarge(..)) if shape.sizes == Style::Max => return Err(stuck),
            _ => {}
        }
    }
    Ok(kept)
}

fn with(shape: &Shape, field: &Field, style: Style) -> Shape {
    let mut shape = shape.clone();
    shape.fields.retain(|(name, _)| *name != field.name);
    shape.fields.push((field.name.clone(), style));
    shape
}

/// Under `n*m <= 10^6` the largest n leaves m = 1. This gives the two alike sizes instead.
fn balanced(rules: &Rules, largest: &Written) -> Shape {
    let base = Shape::largest();
    let is_size = |id: &usize| matches!(rules.fields[*id].role, Role::Size { .. });
    let sizes: Vec<usize> = (0..rules.fields.len())
        .filter(is_size)
        .take(MOST_PULLED)
        .collect();
    let value = |sketch: &Written, id: usize| sketch.greatest[id].unwrap_or(0).max(0);
    for (index, &first) in sizes.iter().enumerate() {
        let field = &rules.fields[first];
        for &second in &sizes[index + 1..] {
            let (many, few) = (value(largest, first), value(largest, second));
            let root = many.saturating_mul(few.max(1)).isqrt();
            let mut best = (few.max(1) * 2, None);
            for size in [root, (many + few) / 2] {
                let shape = with(&base, field, Style::Exactly(size));
                let lesser = sketch(rules, &shape).map_or(0, |sketch| {
                    value(&sketch, first).min(value(&sketch, second))
                });
                if lesser > best.0 {
                    best = (lesser, Some(shape));
                }
            }
            if let (_, Some(shape)) = best {
                return shape;
            }
        }
    }
    base
}

struct List<'a> {
    rules: &'a Rules,
    /// The largest input, with its sizes in balance.
    base: Shape,
    shapes: Vec<Shape>,
}

impl List<'_> {
    fn add(&mut self, change: &dyn Fn(&mut Shape)) {
        let mut shape = self.base.clone();
        change(&mut shape);
        self.shapes.push(shape);
    }

    /// Patterns meet the widest ranges and the deepest tree, where they do the most harm.
    fn pattern(&mut self, values: Style) {
        self.add(&|shape| {
            (shape.values, shape.ranges, shape.graph) = (values, Ranges::Wide, Topology::Path)
        });
    }

    fn tiny(&mut self) {
        let (min, max, two) = (Style::Min, Style::Max, Style::Exactly(2));
        for (sizes, values) in [
            (min, min),
            (min, max),
            (two, min),
            (two, max),
            (Style::Exactly(3), Style::Random),
        ] {
            let (scalars, branch) = (values, values);
            self.shapes.push(Shape {
                sizes,
                values,
                scalars,
                branch,
                ..Shape::smallest()
            });
        }
    }

    fn most_telling(&mut self) {
        self.add(&|shape| shape.is_shuffled = true);
        self.pattern(Style::Max);
        self.many_tests(Style::Random, Style::Max);
        self.pattern(Style::Min);
        self.pattern(Style::Ascending);
        self.pattern(Style::Descending);
        self.add(&|shape| (shape.values, shape.graph) = (Style::Equal, Topology::Star));
        self.many_tests(Style::Max, Style::Random);
    }

    fn many_tests(&mut self, values: Style, scalars: Style) {
        let has = |role: fn(Role) -> bool| self.rules.fields.iter().any(|field| role(field.role));
        let many = Shape {
            tests: TestCount::Many,
            values,
            scalars,
            ..Shape::largest()
        };
        if has(|role| role == Role::Unbounded) {
            // Nothing says how many large blocks a solution must bear.
            let (sizes, scalars) = (Style::Few, Style::Few);
            let values = if values == Style::Random {
                Style::Few
            } else {
                Style::Min
            };
            self.shapes.push(Shape {
                sizes,
                scalars,
                values,
                ..many
            });
        } else if has(|role| matches!(role, Role::Tests { .. })) {
            let is_all_full = |field: &Field| matches!(field.role, Role::Tests { full } if full >= field.hull.high);
            let is_new = scalars != Style::Max || !self.rules.fields.iter().any(is_all_full);
            self.shapes.extend(is_new.then_some(many));
        }
    }

    fn primes(&mut self) {
        let is_large = |field: &Field| {
            matches!(field.role, Role::Scalar | Role::Data)
                && field.digits() == 0
                && field.end.is_none()
                && field.hull.high >= 1_000_000
        };
        if self.rules.fields.iter().any(is_large) {
            self.add(&|shape| (shape.values, shape.scalars) = (Style::Prime, Style::Prime));
        }
    }

    fn graphs(&mut self) {
        use Topology::*;
        let (rules, mut graphs, mut has_tree) = (self.rules, Vec::new(), false);
        each_step(&rules.steps, &mut |step| match step {
            Step::Repeat(repeat) => {
                graphs.extend(repeat.graph.as_ref().map(|graph| (graph, &repeat.count)))
            }
            &Step::Field(id) => has_tree |= matches!(rules.fields[id].form, Form::Parent(_)),
            _ => {}
        });
        if graphs.is_empty() && !has_tree {
            return;
        }
        for (graph, is_shuffled) in [
            (Path, true),
            (Star, true),
            (Caterpillar, false),
            (Binary, false),
            (Deep, true),
            (Path, false),
        ] {
            self.add(&|shape| (shape.graph, shape.is_shuffled) = (graph, is_shuffled));
        }
        for (graph, edges) in graphs {
            let (&[n], &[m]) = (&graph.vertices.fields()[..], &edges.fields()[..]) else {
                continue;
            };
            let (vertices, edges) = (&rules.fields[n], &rules.fields[m]);
            if n == m {
                continue;
            }
            let complete = Style::Exactly((2 * edges.hull.high.max(0)).isqrt() + 1);
            let dense = with(&self.base, vertices, complete);
            self.shapes.push(dense.clone());
            self.shapes.push(Shape {
                values: Style::Descending,
                graph: Path,
                ..dense
            });
            let sparse = with(&self.base, edges, Style::Exactly(vertices.hull.high - 1));
            self.shapes.push(Shape {
                values: Style::Max,
                graph: Path,
                ..sparse.clone()
            });
            self.shapes.push(Shape {
                is_shuffled: true,
                ..sparse
            });
        }
    }

    fn queries(&mut self) {
        let mut branches = 0;
        each_step(&self.rules.steps, &mut |step| {
            if let Step::Either(all, _) = step {
                branches = branches.max(all.len().min(MOST_PULLED) as i128);
            }
        });
        for branch in (1..=branches).map(Style::Exactly) {
            self.add(&|shape| (shape.branch, shape.ranges) = (branch, Ranges::Wide));
        }
        if branches > 0 {
            self.add(&|shape| shape.branch = Style::Ascending);
            self.add(&|shape| {
                (shape.branch, shape.values, shape.ranges) =
                    (Style::Ascending, Style::Max, Ranges::Wide)
            });
        }
        if self.rules.fields.iter().any(|field| field.end.is_some()) {
            self.add(&|shape| shape.ranges = Ranges::Wide);
            self.add(&|shape| shape.ranges = Ranges::Narrow);
        }
    }

    /// One size or scalar small or middling, while the others stay largest.
    fn pulled_apart(&mut self) {
        let rules = self.rules;
        let named = || {
            rules
                .fields
                .iter()
                .filter(|field| !field.name.is_empty() && field.varies())
        };
        let is_pulled =
            |field: &&Field| matches!(field.role, Role::Scalar | Role::Size { is_nested: false });
        let pulled: Vec<&Field> = named().filter(is_pulled).take(MOST_PULLED).collect();
        let sizes = named()
            .filter(|field| matches!(field.role, Role::Size { .. }))
            .count();
        if !self.base.fields.is_empty() {
            self.shapes.push(Shape::largest());
        }
        for field in &pulled {
            // The only size at its least is a tiny input.
            if !field.is_size() || sizes > 1 {
                self.shapes.push(with(&self.base, field, Style::Min));
            }
        }
        for field in pulled.iter().filter(|field| field.end.is_none()) {
            if !field.is_size() || !field.inputs().is_empty() {
                let middle = with(&self.base, field, Style::Middle);
                self.shapes.push(middle.clone());
                self.shapes.push(Shape {
                    values: Style::Descending,
                    ..middle
                });
            }
            if !field.is_size() {
                let least = with(&self.base, field, Style::Min);
                self.shapes.push(Shape {
                    values: Style::Max,
                    ..least
                });
            }
        }
        if pulled.iter().any(|field| !field.is_size()) {
            self.add(&|shape| shape.scalars = Style::High);
            self.add(&|shape| (shape.scalars, shape.values) = (Style::Random, Style::Few));
        }
        for field in named()
            .filter(|field| matches!(field.role, Role::Tests { full } if full < field.hull.high))
        {
            let some = Span::new(2, field.hull.high).nearest(field.hull.high.isqrt());
            self.shapes
                .push(with(&Shape::largest(), field, Style::Exactly(some)));
        }
    }

    fn patterns(&mut self) {
        for values in [
            Style::Distinct,
            Style::Alternating,
            Style::Few,
            Style::Spike,
            Style::High,
        ] {
            self.pattern(values);
        }
        let is_data = |field: &&Field| {
            field.role == Role::Data && field.varies() && field.end.is_none() && !field.is_column()
        };
        let data: Vec<&Field> = self
            .rules
            .fields
            .iter()
            .filter(|field| !field.name.is_empty())
            .filter(is_data)
            .collect();
        if let [first, _, ..] = data[..] {
            for (own, values) in [
                (Style::Max, Style::Min),
                (Style::Min, Style::Max),
                (Style::Ascending, Style::Descending),
            ] {
                let opposed = with(&self.base, first, own);
                self.shapes.push(Shape { values, ..opposed });
            }
        }
    }
}
