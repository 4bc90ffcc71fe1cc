//! Says how an input breaks a rule.

use std::fmt;

use judge_model::{printable, words};

use super::scanner::{self, line_of};
use crate::error::SourceFile;
use crate::numerals;
use crate::rules::{Alternative, Field, Kind, Position};

/// A fault at an offset of the input. Counting lines is left to [`Rejection::locate`], because most
/// rejections only make the validator try another branch.
pub struct Rejection {
    pub offset: usize,
    pub message: String,
    pub rule: Option<Position>,
}

/// Why a spec refuses an input.
#[derive(Clone, Debug)]
pub struct Violation {
    line: usize,
    message: String,
    /// Such as "input.spec:2: a[n]: 1..100". Text after the end of the input breaks no single rule.
    rule: Option<String>,
}

impl Rejection {
    pub fn new(offset: usize, rule: Position, message: impl Into<String>) -> Rejection {
        let (message, rule) = (message.into(), Some(rule));
        Rejection {
            offset,
            message,
            rule,
        }
    }

    pub fn locate(self, input: &[u8], file: &SourceFile) -> Violation {
        let rule = self.rule.map(|place| {
            let text = printable::shortened(&file.line(place).trim().replace('\t', " "), 100);
            printable::line(format!("{}:{}: {text}", file.name, place.line))
        });
        let (line, message) = (line_of(input, self.offset), self.message);
        Violation {
            line,
            message,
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

/// Makes a piece of the input short and safe to print.
pub fn excerpt(token: &[u8]) -> String {
    printable::shortened(&printable::line(&token[..token.len().min(160)]), 40)
}

/// Describes the values that a field may have, as in "-1 or 1..100".
pub fn allowed(field: &Field, values: &[i128]) -> String {
    let number = |value| numerals::format(value, field.digits());
    let describe = |alternative: &Alternative| match (alternative, alternative.evaluate(values)) {
        (Alternative::Word(word), _) => Some(format!("\"{}\"", printable::line(word))),
        (_, Some(range)) if range.low == range.high => Some(number(range.low)),
        (_, range) => range.map(|range| format!("{}..{}", number(range.low), number(range.high))),
    };
    let all: Vec<String> = field.alternatives.iter().filter_map(describe).collect();
    let wordings = field.value_properties.iter().map(|it| it.wording());
    match wordings.collect::<Vec<_>>().join(" and ").as_str() {
        "" => all.join(" or "),
        properties => format!("{properties} in {}", all.join(" or ")),
    }
}

/// Explains why a token is none of a field's values.
pub fn mismatch(field: &Field, round: usize, token: &[u8], values: &[i128]) -> String {
    let (name, allowed) = (field.subject(round), allowed(field, values));
    let expected = match &field.kind {
        _ if token.is_empty() => return format!("the input ends where {name} should be"),
        Kind::Text(alphabet) => {
            let is_foreign = |byte| !alphabet.letters.contains(byte);
            let Some(index) = token.iter().position(is_foreign) else {
                let length = words::count(token.len(), "letter");
                return format!("{name} has {length}, not {allowed}");
            };
            let glyphs = printable::glyphs(&token[index..token.len().min(index + 4)]);
            let (number, letter) = (index + 1, &glyphs[0].shown);
            return format!("letter {number} of {name} is `{letter}`, which is not allowed");
        }
        _ if scanner::number(token, field.digits()).is_some() => allowed,
        Kind::Real(digits) => format!("{allowed} with at most {digits} digits after the point"),
        _ if field.only_range().is_some() => format!("a plain integer, {allowed}"),
        _ => allowed,
    };
    format!("{name} is {}; expected {expected}", excerpt(token))
}
