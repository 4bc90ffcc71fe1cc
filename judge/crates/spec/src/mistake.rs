//! What is wrong with a description, shown as a compiler would.

use std::fmt;

use judge_model::printable;
use unicode_width::UnicodeWidthStr;

use crate::rules::Place;

/// A mistake that does not know its file yet.
pub struct Flaw {
    pub place: Place,
    pub message: String,
    pub fix: String,
}

impl Place {
    pub fn flaw(self, message: impl Into<String>, fix: impl Into<String>) -> Flaw {
        Flaw {
            place: self,
            message: message.into(),
            fix: fix.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mistake {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub fix: String,
    text: Box<str>,
}

/// A description's name and lines, for messages.
pub struct Listing {
    pub file: String,
    pub lines: Vec<String>,
}

impl Listing {
    pub fn new(text: &str, file: &str) -> Listing {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        Listing {
            file: file.into(),
            lines: text.split(['\n', '\r']).map(String::from).collect(),
        }
    }

    pub fn line(&self, place: Place) -> &str {
        let line = self.lines.get(place.line.saturating_sub(1));
        line.map_or("", String::as_str)
    }

    pub fn mistake(&self, flaw: Flaw) -> Mistake {
        Mistake {
            file: self.file.clone(),
            line: flaw.place.line.max(1),
            column: flaw.place.column.max(1),
            message: flaw.message,
            fix: flaw.fix,
            text: self.line(flaw.place).into(),
        }
    }
}

/// Characters of a long line that are shown on each side of the caret.
const CONTEXT: usize = 80;

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let spaced = |c: char| if c.is_whitespace() { ' ' } else { c };
        let part = |start: usize, length: usize| {
            let characters = self.text.chars().skip(start).take(length);
            printable::line(characters.map(spaced).collect::<String>())
        };
        let caret = self.column - 1;
        let before = part(caret.saturating_sub(CONTEXT), caret.min(CONTEXT));
        let (file, message) = (printable::line(&self.file), printable::line(&self.message));
        writeln!(f, "{file}:{}:{}: {message}", self.line, self.column)?;
        writeln!(f, "    {before}{}", part(caret, CONTEXT).trim_end())?;
        let indent = " ".repeat(before.width());
        write!(f, "    {indent}^ {}", printable::line(&self.fix))
    }
}

impl std::error::Error for Mistake {}
