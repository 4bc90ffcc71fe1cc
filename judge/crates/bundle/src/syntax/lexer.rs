//! Splits Rust into tokens, and pairs their brackets.
//!
//! proc-macro2 would do, but built unoptimised it takes 24 ms for 150 KB, and syn 65 ms.

use std::ops::Range;

/// Bounds the recursion of everything that walks the tokens.
const MAX_NESTING: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name or a keyword. A macro's `$name` is one word.
    Word,
    Lifetime,
    Literal,
    Punctuation,
    Open,
    Close,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// The last token of the group that this one opens, or else this one.
    pub last: u32,
}

/// Why a text is not Rust.
pub struct Flaw {
    pub offset: usize,
    pub message: String,
}

/// The tokens, and the bytes of each doc comment.
pub fn lex(text: &str) -> Result<(Vec<Token>, Vec<Range<usize>>), Flaw> {
    let bytes = text.as_bytes();
    let mut tokens: Vec<Token> = Vec::with_capacity(bytes.len() / 5);
    let (mut docs, mut open) = (Vec::new(), Vec::new());
    let mut start = match bytes {
        [b'#', b'!', b'/', ..] => line_length(bytes),
        [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    };
    while start < bytes.len() {
        let rest = &bytes[start..];
        if rest[0].is_ascii_whitespace() {
            start += 1;
            continue;
        }
        if let [b'/', b'/' | b'*', ..] = rest {
            let length = comment_length(rest)
                .ok_or_else(|| flaw(start, "this comment is never closed; add `*/`"))?;
            if is_doc(rest) {
                docs.push(start..start + length);
            }
            start += length;
            continue;
        }
        let (kind, length) = token(rest)
            .ok_or_else(|| flaw(start, "this string is never closed; add its last quote"))?;
        let index = tokens.len();
        tokens.push(Token {
            kind,
            start: start as u32,
            end: (start + length) as u32,
            last: index as u32,
        });
        match kind {
            Kind::Open if open.len() == MAX_NESTING => {
                return Err(flaw(start, "the brackets nest too deeply; flatten them"));
            }
            Kind::Open => open.push(index),
            Kind::Close => match open.pop() {
                Some(first) if closer(bytes[tokens[first].start as usize]) == rest[0] => {
                    tokens[first].last = index as u32;
                }
                Some(first) => return Err(unclosed(text, &tokens, first)),
                None => {
                    return Err(flaw(
                        start,
                        "this bracket closes nothing; remove or open it",
                    ));
                }
            },
            _ => {}
        }
        start += length;
    }
    match open.pop() {
        Some(first) => Err(unclosed(text, &tokens, first)),
        None => Ok((tokens, docs)),
    }
}

fn flaw(offset: usize, message: &str) -> Flaw {
    let message = message.into();
    Flaw { offset, message }
}

/// A forgotten `}` makes each block take the one of the block around it. Indentation tells where
/// that began.
fn unclosed(text: &str, tokens: &[Token], first: usize) -> Flaw {
    let bytes = text.as_bytes();
    let line_start = |token: &Token| {
        memchr::memrchr(b'\n', &bytes[..token.start as usize]).map_or(0, |end| end + 1)
    };
    let indent = |start: usize| bytes[start..].len() - bytes[start..].trim_ascii_start().len();
    let mut blamed = tokens[first];
    let mut previous_end = 0;
    for token in &tokens[first + 1..] {
        let close = &tokens[token.last as usize];
        let gap = &bytes[tokens[token.last as usize - 1].end as usize..close.start as usize];
        let is_block = bytes[token.start as usize] == b'{' && gap.contains(&b'\n');
        let is_inner = previous_end == 0 || token.last < previous_end;
        if is_block && is_inner && indent(line_start(close)) < indent(line_start(token)) {
            (blamed, previous_end) = (*token, token.last);
        }
    }
    let opener = bytes[blamed.start as usize];
    let (opener, closer) = (opener as char, closer(opener) as char);
    let message = format!("this `{opener}` is never closed; add its `{closer}`");
    flaw(blamed.start as usize, &message)
}

fn closer(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

fn token(rest: &[u8]) -> Option<(Kind, usize)> {
    Some(match rest {
        [b'(' | b'[' | b'{', ..] => (Kind::Open, 1),
        [b')' | b']' | b'}', ..] => (Kind::Close, 1),
        [b'"', ..] => (Kind::Literal, string_length(rest)?),
        [b'\'', ..] => character_or_lifetime(rest),
        [b'0'..=b'9', ..] => (Kind::Literal, word_length(rest)),
        [b'$', next, ..] if is_word_byte(*next) => (Kind::Word, 1 + word_length(&rest[1..])),
        [first, ..] if is_word_byte(*first) => word_or_prefixed_literal(rest)?,
        [b':', b':', ..] | [b'.', b'.', ..] | [b'!', b'=', ..] | [b'-' | b'=', b'>', ..] => {
            (Kind::Punctuation, 2)
        }
        _ => (Kind::Punctuation, 1),
    })
}

fn word_or_prefixed_literal(rest: &[u8]) -> Option<(Kind, usize)> {
    let length = word_length(rest);
    let (word, after) = rest.split_at(length);
    let (kind, more) = match (word, after) {
        (b"b" | b"c", [b'"', ..]) => (Kind::Literal, string_length(after)?),
        (b"b", [b'\'', ..]) => character_or_lifetime(after),
        (b"r", [b'#', next, ..]) if is_word_byte(*next) => {
            (Kind::Word, 1 + word_length(&after[1..]))
        }
        (b"r" | b"br" | b"cr", [b'"' | b'#', ..]) => (Kind::Literal, raw_string_length(after)?),
        _ => (Kind::Word, 0),
    };
    Some((kind, length + more))
}

fn character_or_lifetime(rest: &[u8]) -> (Kind, usize) {
    let word = word_length(&rest[1..]);
    let closing = match rest {
        [_, b'\\', _, after @ ..] => (after.iter().take(10))
            .position(|&byte| byte == b'\'')
            .map(|index| index + 3),
        _ => Some(1 + word.max(1)).filter(|&index| rest.get(index) == Some(&b'\'')),
    };
    closing.map_or((Kind::Lifetime, 1 + word), |end| (Kind::Literal, end + 1))
}

fn string_length(rest: &[u8]) -> Option<usize> {
    let mut index = 1;
    loop {
        match rest.get(index)? {
            b'"' => return Some(index + 1),
            b'\\' => index += 2,
            _ => index += 1,
        }
    }
}

fn raw_string_length(rest: &[u8]) -> Option<usize> {
    let hashes = rest.iter().take_while(|&&byte| byte == b'#').count();
    let closing = [b"\"", &rest[..hashes]].concat();
    let body = memchr::memmem::find(rest.get(hashes + 1..)?, &closing)?;
    Some(hashes + 1 + body + closing.len())
}

fn comment_length(rest: &[u8]) -> Option<usize> {
    if rest[1] == b'/' {
        return Some(line_length(rest));
    }
    let (mut depth, mut index) = (1, 2);
    while depth > 0 {
        let (change, step) = match rest.get(index..index + 2)? {
            b"*/" => (-1, 2),
            b"/*" => (1, 2),
            _ => (0, 1),
        };
        depth += change;
        index += step;
    }
    Some(index)
}

fn is_doc(comment: &[u8]) -> bool {
    match comment[1..] {
        [b'/', b'/', b'/', ..] | [b'*', b'*', b'*' | b'/', ..] => false,
        [_, b'!', ..] | [b'/', b'/', ..] | [b'*', b'*', ..] => true,
        _ => false,
    }
}

fn line_length(rest: &[u8]) -> usize {
    memchr::memchr(b'\n', rest).unwrap_or(rest.len())
}

fn word_length(rest: &[u8]) -> usize {
    rest.iter().take_while(|&&byte| is_word_byte(byte)).count()
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
