//! Steps through the symbols of one line.

use super::symbols;
use super::symbols::Symbol;
use crate::mistake::Flaw;
use crate::rules::Place;

/// Characters in a line, less its comment.
const LONGEST_LINE: usize = 1000;

#[derive(Clone)]
pub struct Cursor {
    symbols: Vec<(Symbol, usize)>,
    at: usize,
    /// Just after the last symbol.
    end: Place,
    pub indent: usize,
}

impl Cursor {
    pub fn new(text: &str, line: usize) -> Result<Cursor, Flaw> {
        let symbols = symbols::symbols(text, line)?;
        let last = symbols.last().map_or(0, |(_, column)| *column);
        if last > LONGEST_LINE {
            let message = format!("this line is longer than {LONGEST_LINE} characters");
            return Err(Place { line, column: 1 }.flaw(message, "use an array, as in `a[n]: 1..9`"));
        }
        let last_length = text.chars().skip(last).take_while(|c| !c.is_whitespace());
        let column = last + 1 + last_length.count();
        Ok(Cursor {
            symbols,
            at: 0,
            end: Place { line, column },
            indent: symbols::indent(text),
        })
    }

    pub fn place(&self) -> Place {
        let column = self.symbols.get(self.at).map(|(_, column)| *column);
        Place {
            column: column.unwrap_or(self.end.column),
            ..self.end
        }
    }

    pub fn peek(&self) -> Option<&Symbol> {
        self.symbols.get(self.at).map(|(symbol, _)| symbol)
    }

    /// The name or sign so many symbols ahead, or else nothing.
    pub fn word(&self, ahead: usize) -> &str {
        match self.symbols.get(self.at + ahead) {
            Some((Symbol::Bare(word), _)) => word,
            _ => "",
        }
    }

    /// The word that opens a statement. A field may have the same name.
    pub fn keyword(&self) -> &str {
        let is_field = match self.word(1) {
            ":" => !self.word(2).is_empty() || self.symbols.len() > self.at + 2,
            next => matches!(next, "," | "["),
        };
        if is_field { "" } else { self.word(0) }
    }

    /// Whether a name or a sign is still to come.
    pub fn holds(&self, word: &str) -> bool {
        (0..self.symbols.len()).any(|ahead| self.word(ahead) == word)
    }

    pub fn ends_with(&self, word: &str) -> bool {
        matches!(self.symbols.last(), Some((Symbol::Bare(last), _)) if last == word)
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    pub fn take(&mut self, word: &str) -> bool {
        let is_next = self.word(0) == word;
        self.at += usize::from(is_next);
        is_next
    }

    pub fn take_quoted(&mut self) -> Option<String> {
        let Some(Symbol::Quoted(text)) = self.peek().cloned() else {
            return None;
        };
        self.advance();
        Some(text)
    }

    pub fn expect(&mut self, word: &str, fix: &str) -> Result<(), Flaw> {
        match self.take(word) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{word}`"), fix)),
        }
    }

    pub fn finish(&self, fix: &str) -> Result<(), Flaw> {
        match self.peek() {
            None => Ok(()),
            Some(_) => Err(self.expected("the end of the line", fix)),
        }
    }

    pub fn expected(&self, what: &str, fix: &str) -> Flaw {
        let found = match self.peek() {
            None => "the end of the line".into(),
            Some(Symbol::Number(..)) => "a number".into(),
            Some(Symbol::Bare(word)) => format!("`{word}`"),
            Some(Symbol::Quoted(text)) => format!("\"{text}\""),
        };
        self.place()
            .flaw(format!("expected {what}, found {found}"), fix)
    }
}
