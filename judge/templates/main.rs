//! {{title}}
//! {{url}}

use input::Input;
use std::io::{self, BufWriter, Write};

fn main() -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout());
    solve(&mut Input::new(io::stdin()), &mut output)?;
    output.flush()
}

#[allow(unused_variables)]
fn solve(input: &mut Input, output: &mut impl Write) -> io::Result<()> {
    // let count: usize = input.int("the count", 1..=200_000)?;
    // let name: String = input.parse("a name")?;
    // writeln!(output, "{name} {count}")?;
    // In an interactive problem, call `output.flush()?` after each question.
    Ok(())
}

mod input {
    //! Reads the words and numbers of a stream through a fixed buffer. It never waits for more
    //! than the white space that ends a word, so it suits interactive problems too.
    #![allow(dead_code)]

    use std::convert::TryFrom;
    use std::fmt::Display;
    use std::io::{Error, ErrorKind, Read, Result};
    use std::ops::RangeInclusive;
    use std::str::FromStr;

    /// No integer type needs more bytes than this.
    const LONGEST_INTEGER: usize = 64;
    const BUFFER_SIZE: usize = 1 << 16;

    pub struct Input {
        source: Box<dyn Read>,
        buffer: Vec<u8>,
        /// How much of the buffer has been taken.
        taken: usize,
        started: bool,
    }

    impl Input {
        pub fn new(source: impl Read + 'static) -> Input {
            Input {
                source: Box::new(source),
                buffer: Vec::new(),
                taken: 0,
                started: false,
            }
        }

        /// The next word as an integer within `range`. `what` names it in an error.
        #[inline(always)]
        pub fn int<T>(&mut self, what: &str, range: RangeInclusive<T>) -> Result<T>
        where
            T: TryFrom<i64> + FromStr + PartialOrd + Display + Copy,
        {
            match self.buffered_int(&range) {
                Some(value) => Ok(value),
                None => self.any_int(what, *range.start(), *range.end()),
            }
        }

        /// The next word as any type that parses: `String`, `f64`, `char`, ...
        pub fn parse<T: FromStr>(&mut self, what: &str) -> Result<T> {
            let word = self.word(what, usize::MAX)?;
            let parsed = word.parse();
            parsed.map_err(|_| invalid(&format!("expected {what}, found {word:?}")))
        }

        /// Skips white space and a leading byte order mark, and tells whether that was all.
        pub fn at_end(&mut self) -> Result<bool> {
            if !self.started && self.unread()?.starts_with(b"\xEF\xBB\xBF") {
                self.taken += 3;
            }
            self.started = true;
            loop {
                match self.unread()?.first() {
                    Some(byte) if byte.is_ascii_whitespace() => self.taken += 1,
                    next => return Ok(next.is_none()),
                }
            }
        }

        /// The bytes that come next. It is empty only at the end of the input.
        fn unread(&mut self) -> Result<&[u8]> {
            if self.taken == self.buffer.len() {
                self.buffer.resize(BUFFER_SIZE, 0);
                let read = self.source.read(&mut self.buffer);
                self.buffer.truncate(*read.as_ref().unwrap_or(&0));
                self.taken = 0;
                read?;
            }
            Ok(&self.buffer[self.taken..])
        }

        /// The common case: a valid integer of up to 18 digits stands first in the buffer.
        #[inline(always)]
        fn buffered_int<T>(&mut self, range: &RangeInclusive<T>) -> Option<T>
        where
            T: TryFrom<i64> + PartialOrd,
        {
            let text = self.buffer.get(self.taken..)?.get(..20)?;
            let (value, length) = if text[0] == b'-' {
                leading_number(&text[1..]).map(|(value, length)| (-value, length + 1))?
            } else {
                leading_number(text)?
            };
            let value = T::try_from(value).ok().filter(|v| range.contains(v))?;
            self.taken += length + 1;
            Some(value)
        }

        #[cold]
        fn any_int<T>(&mut self, what: &str, low: T, high: T) -> Result<T>
        where
            T: TryFrom<i64> + FromStr + PartialOrd + Display + Copy,
        {
            self.at_end()?;
            if let Some(value) = self.buffered_int(&(low..=high)) {
                return Ok(value);
            }
            let word = self.word(what, LONGEST_INTEGER)?;
            match word.parse() {
                Ok(value) if low <= value && value <= high => Ok(value),
                _ => Err(invalid(&format!(
                    "expected {what} from {low} to {high}, found {word:?}"
                ))),
            }
        }

        fn word(&mut self, what: &str, longest: usize) -> Result<String> {
            if self.at_end()? {
                return Err(invalid(&format!("expected {what}, but the input ends")));
            }
            let mut word = Vec::new();
            loop {
                let text = self.unread()?;
                let length = text.iter().take_while(|b| !b.is_ascii_whitespace()).count();
                let complete = length < text.len() || text.is_empty();
                word.extend_from_slice(&text[..length]);
                self.taken += length;
                if word.len() > longest {
                    return Err(invalid(&format!("expected {what}, found too long a word")));
                } else if complete {
                    return Ok(String::from_utf8_lossy(&word).into_owned());
                }
            }
        }
    }

    /// The error for input that breaks a rule.
    pub fn invalid(message: &str) -> Error {
        Error::new(ErrorKind::InvalidData, message)
    }

    /// The value and count of the 1 to 18 digits that start `text`, if white space follows them.
    /// The first eight bytes are handled at once, which spares a mispredicted branch a number.
    #[inline(always)]
    fn leading_number(text: &[u8]) -> Option<(i64, usize)> {
        let bytes = u64::from_le_bytes(<[u8; 8]>::try_from(&text[..8]).ok()?);
        // Every digit has the bit 0x10, and no white space does.
        let mut length = (!bytes & 0x1010_1010_1010_1010).trailing_zeros() as usize / 8;
        // Shift out what follows. Digits become 0 to 9; any other byte passes 15 by adding 6.
        let ones = (bytes ^ 0x3030_3030_3030_3030).checked_shl(64 - 8 * length as u32)?;
        if (ones | ones.wrapping_add(0x0606_0606_0606_0606)) & 0xF0F0_F0F0_F0F0_F0F0 != 0 {
            return None;
        }
        // Merge neighbours into pairs, fours and eight.
        let pairs = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        let mut value = ((fours & 0xFFFF) * 10_000 + (fours >> 32)) as i64;
        while (8..18).contains(&length) && text[length].is_ascii_digit() {
            value = value * 10 + i64::from(text[length] - b'0');
            length += 1;
        }
        let ended = text[length].is_ascii_whitespace();
        ended.then_some((value, length))
    }
}
