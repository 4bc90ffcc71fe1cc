//! Gives each field the later conditions that its value can make impossible, stated or implied.
//! Each holds in every legal input, so that obeying them never rules one out.

use std::cell::Cell;

use crate::formula::Operator::*;
use crate::formula::{Formula, Operator, Span};
use crate::rules::{Condition, Field, Form, Graph, Place, Repeat, Rules, Step, Sum};
use crate::solve::Solver;

/// Looking ahead only saves retries, so a huge description may go without some of it.
const MOST_CONDITIONS: usize = 32;
const MOST_WORK: u64 = 1_000_000;

pub fn prepare(rules: &mut Rules) {
    // What a round demands of a sum depends on the hulls, and narrows the hull of its count.
    for _ in 0..2 {
        rules
            .fields
            .iter_mut()
            .for_each(|field| field.lookahead.clear());
        conditions(&mut rules.steps, &mut rules.fields, &rules.sums);
        narrow_hulls(&mut rules.fields);
    }
}

fn narrow_hulls(fields: &mut [Field]) {
    let work = Cell::new(0);
    for id in 0..fields.len() {
        let span = fields[id]
            .span(&|input| fields[input].hull)
            .within(fields[id].hull);
        let solver = Solver {
            fields,
            values: None,
            id,
            work: &work,
            most_work: MOST_WORK,
        };
        let end = |is_greatest| {
            solver
                .outermost(span, is_greatest)
                .map_or_else(|stop| stop, Some)
        };
        if let (Some(low), Some(high)) = (end(false), end(true))
            && low <= high
        {
            fields[id].hull = Span::new(low, high);
        }
    }
}

/// What holds whenever these steps are taken. Their own fields are told of it.
fn conditions(steps: &mut [Step], fields: &mut [Field], sums: &[Sum]) -> Vec<Condition> {
    let (mut all, mut own) = (Vec::new(), Vec::new());
    for step in steps {
        match step {
            Step::Field(id) => {
                own.push(*id);
                all.extend(of_field(&fields[*id]));
            }
            Step::Require(condition) => all.push(condition.clone()),
            Step::Tally(sum, amount) => all.push(fits_sum(amount.clone(), *sum, sums)),
            Step::Repeat(repeat) => {
                own.extend(repeat.ending.as_ref().map(|ending| ending.counter));
                all.extend(of_repeat(repeat, fields, sums));
            }
            // Another branch may do where one is impossible.
            Step::Either(branches, _) => {
                for branch in branches {
                    conditions(branch, fields, sums);
                }
            }
            Step::EndLine => {}
        }
    }
    all.retain(|condition| condition.formula.span(&|id| fields[id].declared).low == 0);
    for condition in &all {
        let is_involved = involved(&condition.formula, fields);
        for &id in own.iter().filter(|&&id| is_involved[id]) {
            if fields[id].lookahead.len() < MOST_CONDITIONS {
                fields[id].lookahead.push(condition.clone());
            }
        }
    }
    all.truncate(MOST_CONDITIONS);
    all
}

/// Marks the fields that a formula names, and those that bound them.
fn involved(formula: &Formula, fields: &[Field]) -> Vec<bool> {
    let mut is_involved = vec![false; fields.len()];
    let named = formula.fields();
    for &id in &named {
        is_involved[id] = true;
        for input in fields[id].inputs() {
            is_involved[input] = true;
        }
    }
    is_involved
}

fn rule(operator: Operator, left: Formula, right: Formula, place: Place) -> Condition {
    let formula = operator.of(left, right);
    Condition { formula, place }
}

fn fits_sum(amount: Formula, sum: usize, sums: &[Sum]) -> Condition {
    rule(AtMost, amount, Formula::Field(sum), sums[sum].place)
}

fn of_field(field: &Field) -> Option<Condition> {
    let (low, high) = field.only_range()?;
    let least = match field.form {
        _ if low != high => low.clone(),
        Form::Text(..) => Formula::Number(0),
        _ => return None,
    };
    Some(rule(AtMost, least, high.clone(), field.place))
}

fn of_repeat(repeat: &mut Repeat, fields: &mut [Field], sums: &[Sum]) -> Vec<Condition> {
    let (count, place) = (repeat.count.clone(), repeat.place);
    let closing = not_closing(repeat, fields);
    let has_closing = closing.is_some();
    repeat.steps.extend(closing.map(Step::Require));
    let mut inner = conditions(&mut repeat.steps, fields, sums);
    repeat
        .steps
        .truncate(repeat.steps.len() - usize::from(has_closing));

    let mut all = vec![rule(AtMost, Formula::Number(0), count.clone(), place)];
    repeat.demands.clear();
    for sum in 0..sums.len() {
        if let Some(least) = demand(&repeat.steps, sum, fields) {
            repeat.demands.push((sum, least));
            all.push(fits_sum(
                Multiply.of(count.clone(), Formula::Number(least)),
                sum,
                sums,
            ));
        }
    }
    for field in repeat.columns.iter().map(|&id| &fields[id]) {
        if let Some(values) = variety(field).filter(|_| field.order.distinct) {
            inner.push(rule(AtMost, count.clone(), values, field.place));
        }
    }
    if let Some(rows) = row_variety(repeat, fields) {
        inner.push(rule(AtMost, count.clone(), rows, place));
    }
    if let Some(graph) = &repeat.graph {
        all.extend(of_graph(graph, &count, place));
    }
    if let Some(&Step::Field(row)) = repeat
        .steps
        .first()
        .filter(|_| !repeat.single_letters.is_empty())
    {
        let width = fields[row]
            .only_range()
            .map_or(Formula::Field(row), |(width, _)| width.clone());
        let needed = Formula::Number(repeat.single_letters.len() as i128);
        all.push(rule(
            AtMost,
            needed,
            Multiply.of(count.clone(), width),
            place,
        ));
    }
    let is_skipped = AtMost.of(count, Formula::Number(0));
    let guarded = |inner: Condition| rule(Or, is_skipped.clone(), inner.formula, inner.place);
    all.extend(inner.into_iter().map(guarded));
    all
}

/// How many values a field has.
fn variety(field: &Field) -> Option<Formula> {
    let (low, high) = field.only_range()?;
    match &field.form {
        Form::Text(letters, _) if low == high => {
            Some(Power.of(Formula::Number(letters.len() as i128), high.clone()))
        }
        Form::Text(..) => None,
        _ => Some(Subtract.of(high.clone(), low.clone()).plus(1)),
    }
}

/// How many distinct rows there are, where that is a plain product.
fn row_variety(repeat: &Repeat, fields: &[Field]) -> Option<Formula> {
    let &Step::Field(first) = repeat.steps.first().filter(|_| repeat.has_distinct_rows)? else {
        return None;
    };
    let mut product = Formula::Number(1);
    for step in &repeat.steps {
        match *step {
            Step::Field(id) if fields[id].inputs().iter().all(|&input| input < first) => {
                product = Multiply.of(product, variety(&fields[id])?);
            }
            Step::EndLine | Step::Require(_) | Step::Tally(..) => {}
            _ => return None,
        }
    }
    Some(product).filter(|product| product.parts() < 200)
}

fn of_graph(graph: &Graph, edges: &Formula, place: Place) -> Vec<Condition> {
    let (kind, vertices) = (graph.kind, || graph.vertices.clone());
    let mut all = Vec::new();
    if *edges == vertices().plus(-1) && kind.connected {
        return all;
    }
    if kind.connected {
        all.push(rule(AtMost, vertices().plus(-1), edges.clone(), place));
    }
    let most = if kind.acyclic && !kind.directed {
        Max.of(vertices().plus(-1), Formula::Number(0))
    } else if kind.no_repeats {
        let both_ways = kind.directed && !kind.acyclic && !kind.ascending;
        let pairs = Multiply.of(vertices(), vertices().plus(-1));
        Divide.of(pairs, Formula::Number(if both_ways { 1 } else { 2 }))
    } else if kind.no_loops {
        Multiply.of(
            Less.of(Formula::Number(1), vertices()),
            Formula::Number(u64::MAX.into()),
        )
    } else {
        return all;
    };
    all.push(rule(AtMost, edges.clone(), most, place));
    all
}

/// A round of `repeat until 0 0` cannot start with `0 0`.
fn not_closing(repeat: &Repeat, fields: &[Field]) -> Option<Condition> {
    let words = &repeat.ending.as_ref()?.words;
    let is_read =
        |step: &&Step| !matches!(step, Step::EndLine | Step::Require(_) | Step::Tally(..));
    let mut opening = repeat.steps.iter().filter(is_read);
    let mut formula = Formula::Number(words.is_empty().into());
    for word in words {
        let &Step::Field(id) = opening.next()? else {
            return None;
        };
        if fields[id].form != Form::Plain || fields[id].only_range().is_none() {
            return None;
        }
        let closing = word
            .parse()
            .ok()
            .filter(|&number| Span::VALUES.contains(number))?;
        formula = Or.of(
            formula,
            Unequal.of(Formula::Field(id), Formula::Number(closing)),
        );
    }
    let place = repeat.place;
    Some(Condition { formula, place })
}

/// The least that these steps take from a sum, if they have to do with it.
fn demand(steps: &[Step], sum: usize, fields: &[Field]) -> Option<i128> {
    let least = |formula: &Formula| formula.span(&|id| fields[id].hull).low.max(0);
    let of_step = |step: &Step| match step {
        Step::Tally(own, amount) if *own == sum => Some(least(amount)),
        Step::Repeat(repeat) => {
            demand(&repeat.steps, sum, fields).map(|each| each.saturating_mul(least(&repeat.count)))
        }
        Step::Either(branches, _) => {
            let demands: Vec<_> = branches
                .iter()
                .map(|steps| demand(steps, sum, fields))
                .collect();
            demands.iter().flatten().next()?;
            demands.iter().map(|demand| demand.unwrap_or(0)).min()
        }
        _ => None,
    };
    let total = steps
        .iter()
        .filter_map(of_step)
        .reduce(i128::saturating_add);
    total.map(|total| total.min(Span::VALUES.high + 1))
}
