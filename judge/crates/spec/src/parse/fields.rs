//! Parses a line of fields, such as `n: 1..100, a[n]: 0..9`.

use judge_model::words;

use super::cursor::Cursor;
use super::domains;
use super::expressions::expression;
use super::lexer::is_name;
use super::scope::Scope;
use super::sums::{self, SumLine};
use crate::error::Diagnostic;
use crate::forms;
use crate::formula::Formula;
use crate::rules::{Field, FieldId, Position, Repeat, Step};

/// The counted block that a line is directly in.
#[derive(Default)]
pub struct Enclosing<'a> {
    pub count: Option<&'a Formula>,
    /// The number of vertices, if the block is an edge.
    pub vertices: Option<&'a Formula>,
    /// Fields from this one on are read again in each round.
    pub first_field: FieldId,
}

/// `n` or `a[n]`. A constant has an empty name.
#[derive(Default)]
struct Name {
    text: String,
    place: Position,
    length: Option<Formula>,
}

pub fn line(
    cursor: &mut Cursor,
    scope: &mut Scope,
    sums: &mut [SumLine],
    enclosing: &Enclosing,
) -> Result<Vec<Step>, Diagnostic> {
    let signs = ["<=", "<", ">=", "!="];
    if let Some(sign) = signs.iter().find(|sign| cursor.contains(sign)) {
        let fix = "write `1 <= n <= 100` as `n: 1..100`; start other conditions with `require`";
        return Err(cursor.error(format!("a line of fields cannot hold `{sign}`"), fix));
    }
    let mut steps = Vec::new();
    loop {
        let names = names(cursor, scope)?;
        let scalars = names.iter().filter(|name| name.length.is_none()).count();
        // In `a, b: 1..9`, each name parses the same values for itself.
        let start = cursor.clone();
        for name in names {
            *cursor = start.clone();
            let is_element = name.length.is_some();
            let count = name.length.as_ref().or(enclosing.count);
            let vertices = enclosing.vertices.filter(|_| !is_element);
            let mut field = domains::domain(cursor, scope, count, vertices)?;
            (field.name, field.place, field.is_element) = (name.text, name.place, is_element);
            if !is_element && field.list_property.is_some() {
                check_column(&field, scalars, enclosing)?;
            }
            steps.extend(declare(field, name.length, scope, sums)?);
        }
        if !cursor.take(",") {
            break;
        }
    }
    let keywords = forms::keywords().filter(|keyword| keyword.is_for_fields());
    let fix = match words::closest(cursor.word(0), keywords.map(|keyword| keyword.word)) {
        Some(word) => format!("did you mean `{word}`?"),
        None => "put `,` between fields, and `..` between bounds".into(),
    };
    cursor.finish(&fix)?;
    steps.push(Step::EndLine);
    Ok(steps)
}

/// Parses the names up to a colon.
fn names(cursor: &mut Cursor, scope: &Scope) -> Result<Vec<Name>, Diagnostic> {
    let mut names = Vec::new();
    loop {
        let (text, place) = (cursor.word(0).to_string(), cursor.place());
        if !is_name(&text) && names.is_empty() {
            return Ok(vec![Name {
                place,
                ..Name::default()
            }]);
        }
        if !is_name(&text) {
            let fix = "give each name its values, as in `n, m: 1..100`";
            return Err(cursor.expected("a name", fix));
        }
        cursor.advance();
        let length = array_length(cursor, scope)?;
        let fix = match is_name(cursor.word(0)) {
            true => "put `,` between names, and `:` before their values".into(),
            false => format!("write `{text}: 1..100`; a fixed word is written \"{text}\""),
        };
        names.push(Name {
            text,
            place,
            length,
        });
        if !cursor.take(",") {
            cursor.expect(":", &fix)?;
            return Ok(names);
        }
    }
}

fn array_length(cursor: &mut Cursor, scope: &Scope) -> Result<Option<Formula>, Diagnostic> {
    const FIX: &str = "for a table, write `repeat n:` and indent `a[m]: …` below it";
    if !cursor.take("[") {
        return Ok(None);
    }
    let length = expression(cursor, scope)?;
    let is_table = cursor.word(0) == ",";
    cursor.expect("]", if is_table { FIX } else { "close the bracket" })?;
    match cursor.word(0) {
        "[" => Err(cursor.error("an array fills one line", FIX)),
        _ => Ok(Some(length)),
    }
}

/// A list property on a single name, as in `x: 1..9 sorted`, is about its values from line to line.
/// `scalars` is the number of such names that share the colon.
fn check_column(field: &Field, scalars: usize, enclosing: &Enclosing) -> Result<(), Diagnostic> {
    let changes = |&id: &FieldId| id >= enclosing.first_field;
    let (message, fix) = if scalars > 1 {
        let fix = "write `require u != v` within a line, or `repeat n distinct:` for whole lines";
        ("an order on several names is ambiguous", fix)
    } else if field.is_text() {
        let fix = "write `repeat n distinct:` above it";
        ("a single string has no order", fix)
    } else if enclosing.count.is_none() {
        let fix = "make it an array, or put it directly in a `repeat COUNT:`";
        ("a single value has no order", fix)
    } else if field.dependencies().iter().any(changes) {
        let fix = "use names from before the `repeat`";
        ("an ordered column needs the same bounds in every line", fix)
    } else {
        return Ok(());
    };
    Err(field.place.error(message, fix))
}

/// Adds a field to the scope, and returns the steps that read it or, given a `length`, its array.
fn declare(
    mut field: Field,
    length: Option<Formula>,
    scope: &mut Scope,
    sums: &mut [SumLine],
) -> Result<Vec<Step>, Diagnostic> {
    // A list property compares numbers, so distinct strings are handled as distinct rows.
    let has_distinct_rows = field.is_text() && field.list_property.take().is_some();
    let id = scope.declare(field)?;
    let mut steps = vec![Step::Field(id)];
    steps.extend(sums::steps_after(sums, scope, id)?);
    let Some(length) = length else {
        return Ok(steps);
    };
    let mut array = Repeat::new(length, scope.fields[id].place);
    array.columns = columns(&steps, scope);
    (array.steps, array.has_distinct_rows) = (steps, has_distinct_rows);
    Ok(vec![Step::Repeat(Box::new(array))])
}

/// Lists the fields among these steps that have a list property.
pub fn columns(steps: &[Step], scope: &Scope) -> Vec<FieldId> {
    let column = |step: &Step| match *step {
        Step::Field(id) if scope.fields[id].list_property.is_some() => Some(id),
        _ => None,
    };
    steps.iter().filter_map(column).collect()
}
