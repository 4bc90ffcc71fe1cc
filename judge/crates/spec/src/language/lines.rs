//! Parses a line of fields, such as `n: 1..100, a[n]: 0..9`.

use judge_model::words;

use super::cursor::Cursor;
use super::domains::{ORDERS, Setting};
use super::formulas::expression;
use super::scope::Scope;
use super::sums::SumLine;
use super::symbols::is_name;
use super::{domains, sums};
use crate::formula::Formula;
use crate::mistake::Flaw;
use crate::rules::{Field, Form, Order, Place, Repeat, Step};

/// The counted block that a line is directly in.
#[derive(Default)]
pub struct Surround {
    pub count: Option<Formula>,
    pub vertices: Option<Formula>,
    /// Fields from this one on are read anew in each round.
    pub first_field: usize,
}

struct Name {
    name: String,
    place: Place,
    length: Option<Formula>,
}

pub fn fields(
    cursor: &mut Cursor,
    scope: &mut Scope,
    sums: &mut [SumLine],
    surround: &Surround,
) -> Result<Vec<Step>, Flaw> {
    if let Some(sign) = ["<=", "<", ">=", "!="]
        .into_iter()
        .find(|sign| cursor.holds(sign))
    {
        let fix = "write `1 <= n <= 100` as `n: 1..100`; start other conditions with `require`";
        return Err(cursor
            .place()
            .flaw(format!("a line of fields cannot hold `{sign}`"), fix));
    }
    let mut steps = Vec::new();
    loop {
        let names = names(cursor, scope)?;
        let start = cursor.clone();
        let scalars = names.iter().filter(|name| name.length.is_none()).count();
        for name in names {
            *cursor = start.clone();
            let setting = Setting {
                scope,
                count: name.length.as_ref().or(surround.count.as_ref()),
                vertices: surround.vertices.as_ref().filter(|_| name.length.is_none()),
            };
            let field = domains::domain(cursor, &setting)?;
            if name.length.is_none() && field.is_column() {
                admit_column(&field, name.place, scalars, surround)?;
            }
            steps.extend(declare(name, field, scope, sums)?);
        }
        if !cursor.take(",") {
            break;
        }
    }
    let fix = match words::closest(cursor.word(0), ORDERS) {
        Some(order) => format!("did you mean `{order}`?"),
        None => "put `,` between fields, and `..` between bounds".into(),
    };
    cursor.finish(&fix)?;
    steps.push(Step::EndLine);
    Ok(steps)
}

/// The names up to a colon. A constant has one, which is empty.
fn names(cursor: &mut Cursor, scope: &Scope) -> Result<Vec<Name>, Flaw> {
    let mut names = Vec::new();
    loop {
        let (name, place) = (cursor.word(0).to_string(), cursor.place());
        if !is_name(&name) && names.is_empty() {
            return Ok(vec![Name {
                name: String::new(),
                place,
                length: None,
            }]);
        }
        if !is_name(&name) {
            return Err(
                cursor.expected("a name", "give each name its values, as in `n, m: 1..100`")
            );
        }
        cursor.advance();
        let mut length = None;
        if cursor.take("[") {
            const FIX: &str = "for a table, write `repeat n:` and indent `a[m]: …` below it";
            length = Some(expression(cursor, scope)?);
            cursor.expect(
                "]",
                if cursor.word(0) == "," {
                    FIX
                } else {
                    "close the bracket"
                },
            )?;
            if cursor.word(0) == "[" {
                return Err(cursor.place().flaw("an array fills one line", FIX));
            }
        }
        let fix = match is_name(cursor.word(0)) {
            true => "put `,` between names, and `:` before their values".into(),
            false => format!("write `{name}: 1..100`; a fixed word is written \"{name}\""),
        };
        names.push(Name {
            name,
            place,
            length,
        });
        if !cursor.take(",") {
            cursor.expect(":", &fix)?;
            return Ok(names);
        }
    }
}

/// `x: 1..9 sorted` speaks of the values that `x` has from line to line.
fn admit_column(
    field: &Field,
    place: Place,
    scalars: usize,
    surround: &Surround,
) -> Result<(), Flaw> {
    let (message, fix) = match field.form {
        Form::Vertex(_) => return Ok(()),
        _ if scalars > 1 => (
            "an order on several names could mean two things",
            "write `require u != v` within a line, or `repeat n distinct:` for whole lines",
        ),
        Form::Text(..) => (
            "a single string has no order",
            "write `repeat n distinct:` above it",
        ),
        _ if surround.count.is_none() => (
            "a single value has no order",
            "make it an array, or put it directly in a `repeat COUNT:`",
        ),
        _ if field.inputs().iter().any(|&id| id >= surround.first_field) => (
            "an ordered column needs the same bounds in every line",
            "use names from before the `repeat`",
        ),
        _ => return Ok(()),
    };
    Err(place.flaw(message, fix))
}

fn declare(
    name: Name,
    mut field: Field,
    scope: &mut Scope,
    sums: &mut [SumLine],
) -> Result<Vec<Step>, Flaw> {
    let has_distinct_rows = matches!(field.form, Form::Text(..)) && field.order.distinct;
    if has_distinct_rows {
        field.order = Order::default();
    }
    (field.name, field.place, field.is_element) = (name.name, name.place, name.length.is_some());
    let is_column = field.is_column();
    let id = scope.declare(field)?;
    let mut steps = vec![Step::Field(id)];
    steps.extend(sums::tallies(sums, scope, id)?);
    let Some(length) = name.length else {
        return Ok(steps);
    };
    let mut array = Repeat::new(length, steps, name.place);
    array.columns.extend(is_column.then_some(id));
    array.has_distinct_rows = has_distinct_rows;
    Ok(vec![Step::Repeat(Box::new(array))])
}
