//! Puts into words how an input breaks a rule.

use std::fmt;

use judge_model::{printable, words};

use super::scanner;
use super::scanner::line_of;
use crate::formula::Formula;
use crate::mistake::Listing;
use crate::rules::{Alternative, Field, Form, Place, Rules};
use crate::{numerals, rules};

/// A violation that does not know its lines yet.
pub struct Breach {
    pub offset: usize,
    pub message: String,
    pub rule: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Violation {
    /// Of the input, from 1.
    pub line: usize,
    pub message: String,
    /// As "input.spec:2: a[n]: 1..100". There is none for text after the last rule.
    pub rule: Option<String>,
}

impl Breach {
    pub fn new(offset: usize, rule: Place, message: String) -> Box<Breach> {
        let rule = Some(rule);
        Box::new(Breach {
            offset,
            message,
            rule,
        })
    }

    pub fn violation(self, input: &[u8], listing: &Listing) -> Violation {
        let rule = self.rule.map(|place| {
            let text = printable::shortened(&listing.line(place).trim().replace('\t', " "), 100);
            printable::line(format!("{}:{}: {text}", listing.file, place.line))
        });
        Violation {
            line: line_of(input, self.offset),
            message: self.message,
            rule,
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)?;
        self.rule.iter().try_for_each(|rule| write!(f, " ({rule})"))
    }
}

impl std::error::Error for Violation {}

pub fn shown(token: &[u8]) -> String {
    printable::shortened(&printable::line(&token[..token.len().min(160)]), 40)
}

/// "n", or "a[3]" for the third value of an array.
pub fn subject(field: &Field, round: usize) -> String {
    match field.name.as_str() {
        "" => "the value".into(),
        name if field.is_element => format!("{name}[{}]", round + 1),
        name => name.into(),
    }
}

/// "-1 or 1..100"
pub fn allowed(field: &Field, values: &[i128]) -> String {
    let number = |value| numerals::shown(value, field.digits());
    let shown = |alternative: &Alternative| match alternative {
        Alternative::Word(word) => format!("\"{}\"", printable::line(word)),
        Alternative::Range(low, high) => match rules::range(low, high, values) {
            span if span.low == span.high => number(span.low),
            span => format!("{}..{}", number(span.low), number(span.high)),
        },
    };
    let all: Vec<String> = field.alternatives.iter().map(shown).collect();
    all.join(" or ")
}

/// Why a token is none of a field's values.
pub fn misfit(field: &Field, round: usize, token: &[u8], values: &[i128]) -> String {
    let (name, allowed) = (subject(field, round), allowed(field, values));
    let expected = match &field.form {
        _ if token.is_empty() => return format!("the input ends where {name} should be"),
        Form::Text(letters, _) => {
            return match token.iter().position(|byte| !letters.contains(byte)) {
                Some(index) => {
                    let letter = &printable::glyphs(&token[index..token.len().min(index + 4)])[0];
                    format!(
                        "letter {} of {name} is `{}`, which is not allowed",
                        index + 1,
                        letter.shown
                    )
                }
                None => format!(
                    "{name} has {}, not {allowed}",
                    words::count(token.len(), "letter")
                ),
            };
        }
        _ if scanner::number(token, field.digits()).is_some() => allowed,
        Form::Real(digits) => format!("{allowed} with at most {digits} digits after the point"),
        _ if field.only_range().is_some() => format!("a plain integer, {allowed}"),
        _ => allowed,
    };
    format!("{name} is {}; expected {expected}", shown(token))
}

/// "u = 3, v = 3 break a requirement"
pub fn unmet(formula: &Formula, rules: &Rules, values: &[i128]) -> String {
    let shown = |id: usize| format!("{} = {}", rules.fields[id].shown_name(), values[id]);
    let named: Vec<String> = formula.fields().into_iter().map(shown).collect();
    format!("a requirement fails for {}", named.join(", "))
}
