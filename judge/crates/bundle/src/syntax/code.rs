//! A text with its tokens, which everything else addresses by index.

use std::ops::Range;

use super::lexer;
use super::lexer::{Flaw, Kind, Token};

/// A range of token indices, as opposed to one of bytes.
pub type Tokens = Range<usize>;

pub struct Code {
    pub text: String,
    /// The bytes of each doc comment.
    pub docs: Vec<Range<usize>>,
    tokens: Vec<Token>,
}

impl Code {
    pub fn new(text: &str) -> Result<Code, Flaw> {
        let (tokens, docs) = lexer::lex(text)?;
        let text = text.into();
        Ok(Code { text, docs, tokens })
    }

    pub fn all(&self) -> Tokens {
        0..self.tokens.len()
    }

    /// The text of a token, which is empty past the end.
    pub fn at(&self, index: usize) -> &str {
        let token = self.tokens.get(index);
        token.map_or("", |token| {
            &self.text[token.start as usize..token.end as usize]
        })
    }

    pub fn before(&self, index: usize) -> &str {
        self.at(index.wrapping_sub(1))
    }

    pub fn is(&self, index: usize, kind: Kind) -> bool {
        (self.tokens.get(index)).is_some_and(|token| token.kind == kind)
    }

    /// A word without its `r#`.
    pub fn name(&self, index: usize) -> Option<&str> {
        let word = self.is(index, Kind::Word).then(|| self.at(index))?;
        Some(word.strip_prefix("r#").unwrap_or(word))
    }

    /// The index that follows a token, or the whole group that it opens.
    pub fn after(&self, index: usize) -> usize {
        (self.tokens.get(index)).map_or(index, |token| token.last as usize) + 1
    }

    /// What lies between a bracket and its partner. Any other token has nothing inside.
    pub fn inside(&self, open: usize) -> Tokens {
        open + 1..(self.after(open) - 1).max(open + 1)
    }

    /// Whether `name!(…)` starts here.
    pub fn is_macro_call(&self, index: usize) -> bool {
        self.is(index + 2, Kind::Open)
            && self.at(index + 1) == "!"
            && self.is(index, Kind::Word)
            && !is_keyword(self.at(index))
    }

    /// Whether `::` here starts a path, as in `::std::io`, and does not continue one.
    pub fn is_leading_colons(&self, index: usize) -> bool {
        let previous = index.wrapping_sub(1);
        self.at(index) == "::"
            && match self.at(previous) {
                ">" => self.offset(previous) + 1 < self.offset(index),
                word => !self.is(previous, Kind::Word) || is_keyword(word),
            }
    }

    /// The parts of a list, without its commas.
    pub fn split_at_commas(&self, list: Tokens) -> Vec<Tokens> {
        let (mut parts, mut start, mut index) = (Vec::new(), list.start, list.start);
        while index < list.end {
            if self.at(index) == "," {
                parts.push(start..index);
                start = index + 1;
            }
            index = self.after(index);
        }
        parts.extend((start < list.end).then_some(start..list.end));
        parts
    }

    pub fn offset(&self, index: usize) -> usize {
        (self.tokens.get(index)).map_or(self.text.len(), |token| token.start as usize)
    }

    pub fn bytes(&self, tokens: Tokens) -> Range<usize> {
        let start = self.offset(tokens.start);
        let last = tokens.last().and_then(|last| self.tokens.get(last));
        start..last.map_or(start, |last| last.end as usize)
    }

    /// The value of a string that names a file or a feature, and so has no unusual escapes.
    pub fn string(&self, index: usize) -> Option<String> {
        let literal = self.is(index, Kind::Literal).then(|| self.at(index))?;
        let raw = literal.strip_prefix('r').map(|raw| raw.trim_matches('#'));
        let value = raw
            .unwrap_or(literal)
            .strip_prefix('"')?
            .strip_suffix('"')?;
        Some(raw.map_or_else(|| value.replace("\\\\", "\\"), |_| value.into()))
    }
}

/// The keywords that can stand before a path, or before `!(`.
fn is_keyword(word: &str) -> bool {
    const KEYWORDS: [&str; 17] = [
        "as", "box", "break", "const", "dyn", "else", "for", "if", "impl", "in", "let", "match",
        "mut", "return", "use", "where", "while",
    ];
    KEYWORDS.contains(&word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_comments_hide_their_brackets() {
        let text = r##"/// a
            //// b {
            /* /* { */ */ /**/ /*! c */ f::<'a>('{', b'\'', 'é', "\"{", br#""{"#, r#fn, $x)"##;
        let code = Code::new(text).ok().unwrap();
        let tokens: Vec<&str> = code.all().map(|index| code.at(index)).collect();
        let expected = r##"f :: < 'a > ( '{' , b'\'' , 'é' , "\"{" , br#""{"# , r#fn , $x )"##;
        assert_eq!(tokens.join(" "), expected);
        let docs: Vec<&str> = code.docs.iter().map(|doc| &text[doc.clone()]).collect();
        assert_eq!(docs, ["/// a", "/*! c */"]);
    }

    #[test]
    fn a_forgotten_brace_is_blamed_on_its_own_block() {
        let text = "impl A {\n  fn f() {\n    if x {\n      y();\n  }\n  fn g() {\n  }\n}\n";
        let flaw = Code::new(text).err().unwrap();
        assert!(text[..flaw.offset].ends_with("if x "), "{}", flaw.offset);
    }
}
