//! Errors in a spec, shown as a compiler would: the line, a caret and a likely fix.

use std::fmt;

use judge_model::printable;
use unicode_width::UnicodeWidthStr;

use crate::rules::Position;

/// An error and its place. [`SourceFile::locate`] turns it into a [`SpecError`].
pub struct Diagnostic {
    pub place: Position,
    pub message: String,
    pub fix: String,
}

impl Position {
    pub fn error(self, message: impl Into<String>, fix: impl Into<String>) -> Diagnostic {
        Diagnostic {
            place: self,
            message: message.into(),
            fix: fix.into(),
        }
    }
}

/// A spec that cannot be parsed, or whose inputs cannot be generated.
#[derive(Clone, Debug)]
pub struct SpecError {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
    fix: String,
    source_line: Box<str>,
}

/// A spec's name and lines, for messages.
pub struct SourceFile {
    pub name: String,
    pub lines: Vec<String>,
}

impl SourceFile {
    pub fn new(text: &str, name: &str) -> SourceFile {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        SourceFile {
            name: name.into(),
            lines: text.split(['\n', '\r']).map(String::from).collect(),
        }
    }

    pub fn line(&self, place: Position) -> &str {
        let line = self.lines.get(place.line.saturating_sub(1));
        line.map_or("", String::as_str)
    }

    pub fn locate(&self, error: Diagnostic) -> SpecError {
        SpecError {
            file: self.name.clone(),
            line: error.place.line.max(1),
            column: error.place.column.max(1),
            message: error.message,
            fix: error.fix,
            source_line: self.line(error.place).into(),
        }
    }
}

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 80;

impl fmt::Display for SpecError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let spaced = |c: char| if c.is_whitespace() { ' ' } else { c };
        let part = |start: usize, length: usize| {
            let characters = self.source_line.chars().skip(start).take(length);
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

impl std::error::Error for SpecError {}
