//! Parses what follows a field's colon: the values that it may have.

use judge_model::words;

use super::cursor::Cursor;
use super::formulas::expression;
use super::scope::Scope;
use super::symbols;
use super::symbols::Symbol;
use crate::formula::{Formula, Operator, Span};
use crate::mistake::Flaw;
use crate::rules::{Alternative, Field, Form, Order, Place};

pub const ORDERS: [&str; 5] = [
    "distinct",
    "sorted",
    "increasing",
    "decreasing",
    "descending",
];
const KINDS: [&str; 5] = ["string", "real", "permutation", "parents", "vertex"];
const MOST_DIGITS: i128 = 18;

/// What a field's values may depend on.
pub struct Setting<'a> {
    pub scope: &'a Scope,
    /// The length of its array, or else the count of the `repeat` that it is directly in.
    pub count: Option<&'a Formula>,
    /// The number of vertices, in the line of an edge.
    pub vertices: Option<&'a Formula>,
}

/// A field that lacks only its name.
pub fn domain(cursor: &mut Cursor, setting: &Setting) -> Result<Field, Flaw> {
    let (place, scope) = (cursor.place(), setting.scope);
    let kind = cursor.word(0).to_string();
    let is_new_word = symbols::is_name(&kind) && scope.find(&kind).is_none();
    let is_kind = is_new_word && KINDS.contains(&kind.as_str());
    let is_slip = is_new_word && !is_kind && kind.len() > 3;
    if let Some(known) = words::closest(&kind, KINDS).filter(|_| is_slip) {
        return Err(place.flaw(
            format!("`{kind}` is not known"),
            format!("did you mean `{known}`?"),
        ));
    }
    let mut field = Field::default();
    if is_kind {
        cursor.advance();
    }
    match if is_kind { kind.as_str() } else { "" } {
        "string" => {
            field.alternatives = vec![lengths(cursor, scope)?];
            let letters = alphabet(cursor)?;
            field.form = Form::Text(letters.clone(), letters.len());
        }
        "real" => real(cursor, scope, &mut field)?,
        "" => loop {
            field.alternatives.push(alternative(cursor, scope)?);
            if !cursor.take("|") {
                break;
            }
        },
        _ => numbering(&kind, cursor, setting, &mut field)
            .map_err(|fix| place.flaw(format!("`{kind}` cannot stand here"), fix))?,
    }
    order(cursor, &mut field)?;
    Ok(field)
}

/// `permutation`, `parents` or `vertex`. An error is the way to write it.
fn numbering(
    kind: &str,
    cursor: &mut Cursor,
    setting: &Setting,
    field: &mut Field,
) -> Result<(), &'static str> {
    let mut first = 1;
    if cursor.take("from") {
        let Some(&Symbol::Number(number @ 0..=1, 0)) = cursor.peek() else {
            return Err("numbers start `from 0` or `from 1`");
        };
        cursor.advance();
        first = number;
    }
    let count = match kind {
        "vertex" => {
            field.form = Form::Vertex(first);
            (setting.vertices).ok_or("it is for the edges of a `tree` or `graph`; write `1..n`")
        }
        "parents" => {
            field.form = Form::Parent(first);
            setting.count.ok_or("write `p[n-1]: parents`")
        }
        _ => {
            field.order.distinct = true;
            setting.count.ok_or("write `p[n]: permutation`")
        }
    };
    let last = count?.clone().plus(first - 1);
    field.alternatives = vec![Alternative::Range(Formula::Number(first), last)];
    Ok(())
}

fn order(cursor: &mut Cursor, field: &mut Field) -> Result<(), Flaw> {
    loop {
        // `a[n]: 1..9, distinct, sorted` is taken too, unless the word names a further field.
        let has_comma = cursor.word(0) == "," && !matches!(cursor.word(2), ":" | "[");
        let (place, word) = (cursor.place(), cursor.word(has_comma.into()).to_string());
        if !ORDERS.contains(&word.as_str()) {
            return Ok(());
        }
        cursor.take(",");
        cursor.advance();
        let Order {
            distinct,
            rising,
            falling,
        } = &mut field.order;
        *distinct |= matches!(word.as_str(), "distinct" | "increasing" | "decreasing");
        *rising |= matches!(word.as_str(), "sorted" | "increasing");
        *falling |= matches!(word.as_str(), "descending" | "decreasing");
        if *rising && *falling {
            return Err(place.flaw("values cannot both rise and fall", "keep one of the words"));
        }
        let is_allowed = match field.form {
            Form::Plain | Form::Real(_) => field.only_range().is_some(),
            Form::Text(..) => word == "distinct",
            _ => false,
        };
        if !is_allowed {
            let message = format!("`{word}` is for numbers from one range");
            return Err(place.flaw(message, "remove it, or write `LOW..HIGH` before it"));
        }
    }
}

fn alternative(cursor: &mut Cursor, scope: &Scope) -> Result<Alternative, Flaw> {
    let place = cursor.place();
    if let Some(word) = cursor.take_quoted() {
        return Ok(Alternative::Word(one_word(word, place)?));
    }
    let is_dashed = matches!(cursor.peek(), Some(Symbol::Number(..))) && cursor.word(1) == "-";
    let low = expression(cursor, scope)?;
    let high = match cursor.take("..") {
        true => expression(cursor, scope)?,
        false if is_dashed => {
            return Err(place.flaw(
                "this is a subtraction, and no range",
                "write `LOW..HIGH`, with two dots",
            ));
        }
        false => low.clone(),
    };
    checked_range(low, high, place)
}

pub fn one_word(word: String, place: Place) -> Result<String, Flaw> {
    if word.is_empty() || word.contains(char::is_whitespace) {
        let fix = "the input is read word by word: write \"go\", \"left\"";
        return Err(place.flaw("quotes must hold one word", fix));
    }
    Ok(word)
}

fn checked_range(low: Formula, high: Formula, place: Place) -> Result<Alternative, Flaw> {
    let is_huge = |bound: &Formula| matches!(bound, Formula::Number(number) if !Span::VALUES.contains(*number));
    if is_huge(&low) || is_huge(&high) {
        let fix = "values run from -2^63 to 2^64-1; a longer number is a `string 1..100 of 0-9`";
        return Err(place.flaw("this range does not fit in 64 bits", fix));
    }
    match (&low, &high) {
        (Formula::Number(low), Formula::Number(high)) if low > high => {
            Err(place.flaw("this range is empty", "put the lower bound first"))
        }
        _ => Ok(Alternative::Range(low, high)),
    }
}

fn lengths(cursor: &mut Cursor, scope: &Scope) -> Result<Alternative, Flaw> {
    let place = cursor.place();
    if matches!(cursor.word(0), "of") || matches!(cursor.peek(), None | Some(Symbol::Quoted(_))) {
        return Err(cursor.expected(
            "a length",
            "write `string n of a-z` or `string 1..100 of a-z`",
        ));
    }
    let lengths = alternative(cursor, scope)?;
    if let Alternative::Range(low, high) = &lengths
        && low != high
        && low.span(&|id| scope.fields[id].declared).low < 1
    {
        let fix = "the input is read word by word, and an empty string is none; start at 1";
        return Err(place.flaw("a string of unknown length cannot be empty", fix));
    }
    Ok(lengths)
}

/// `of a-z "?"`
pub fn alphabet(cursor: &mut Cursor) -> Result<Vec<u8>, Flaw> {
    cursor.expect("of", "name the letters, as in `of a-z` or `of \".#\"`")?;
    letters(cursor)
}

pub fn letters(cursor: &mut Cursor) -> Result<Vec<u8>, Flaw> {
    let (mut letters, place) = (Vec::new(), cursor.place());
    while let Some(text) = cursor.take_quoted() {
        for letter in symbols::letter_ranges(&text).unwrap_or(text).bytes() {
            if !letter.is_ascii_graphic() {
                let fix = "use visible ASCII letters; a space would end the string";
                return Err(place.flaw("a string cannot hold one of these letters", fix));
            }
            if !letters.contains(&letter) {
                letters.push(letter);
            }
        }
        cursor.take("|");
    }
    if letters.is_empty() {
        return Err(cursor.expected(
            "letters",
            "write a range such as `a-z`, or use quotes: \"01\"",
        ));
    }
    Ok(letters)
}

fn real(cursor: &mut Cursor, scope: &Scope, field: &mut Field) -> Result<(), Flaw> {
    const FIX: &str = "write `real 0..100 digits 6`, with at most 18 digits after the point";
    let place = cursor.place();
    let low = decimal(cursor, scope)?;
    cursor.expect("..", FIX)?;
    let high = decimal(cursor, scope)?;
    cursor.expect("digits", FIX)?;
    let Some(&Symbol::Number(digits @ 0..=MOST_DIGITS, 0)) = cursor.peek() else {
        return Err(cursor.expected("the digits after the point", FIX));
    };
    cursor.advance();
    let scaled = |(bound, decimals): (Formula, u32)| match (digits as u32).checked_sub(decimals) {
        Some(more) => Ok(Operator::Multiply.of(bound, Formula::Number(10_i128.pow(more)))),
        None => Err(place.flaw("a bound has more digits than the values", "raise `digits`")),
    };
    let range = checked_range(scaled(low)?, scaled(high)?, place).map_err(|flaw| Flaw {
        fix: "put the lower bound first, and keep to 18 digits in all".into(),
        ..flaw
    })?;
    (field.alternatives, field.form) = (vec![range], Form::Real(digits as u32));
    Ok(())
}

/// A bound, and how many of its digits follow the point.
fn decimal(cursor: &mut Cursor, scope: &Scope) -> Result<(Formula, u32), Flaw> {
    let mut ahead = cursor.clone();
    let sign = if ahead.take("-") { -1 } else { 1 };
    if let Some(&Symbol::Number(digits, decimals @ 1..)) = ahead.peek() {
        ahead.advance();
        *cursor = ahead;
        return Ok((Formula::Number(sign * digits), decimals));
    }
    Ok((expression(cursor, scope)?, 0))
}
