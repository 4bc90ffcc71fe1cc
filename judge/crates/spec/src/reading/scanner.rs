//! Cuts an input into tokens, and reads numbers from them.

use judge_model::text::is_space;

pub struct Scanner<'a> {
    pub input: &'a [u8],
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a [u8]) -> Scanner<'a> {
        let mark = "\u{feff}".as_bytes();
        let at = if input.starts_with(mark) {
            mark.len()
        } else {
            0
        };
        Scanner { input, at }
    }

    /// Moves to the next token, and tells where it starts.
    #[inline]
    pub fn start(&mut self) -> usize {
        while self.input.get(self.at).is_some_and(|&byte| is_space(byte)) {
            self.at += 1;
        }
        self.at
    }

    /// Empty at the end of the input.
    #[inline]
    pub fn token(&mut self) -> &'a [u8] {
        let rest = &self.input[self.start()..];
        let length = rest
            .iter()
            .position(|&byte| is_space(byte))
            .unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn peek(&self) -> &'a [u8] {
        Scanner { ..*self }.token()
    }

    /// The next token if it is an integer of up to 18 digits, in one pass. Else nothing is read.
    #[inline]
    pub fn short_integer(&mut self) -> Option<i64> {
        let start = self.start();
        let is_negative = self.input.get(start) == Some(&b'-');
        let first = start + usize::from(is_negative);
        let (mut end, mut value) = (first, 0_i64);
        while let Some(&digit @ b'0'..=b'9') = self.input.get(end) {
            value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
            end += 1;
        }
        let is_whole = (1..=18).contains(&(end - first)) && is_space(*self.input.get(end)?);
        if !is_whole || (self.input[first] == b'0' && end - start > 1) {
            return None;
        }
        self.at = end;
        Some(if is_negative { -value } else { value })
    }

    pub fn is_at_line_end(&self) -> bool {
        let gap = self.input[..self.at].trim_ascii_end().len()..Scanner { ..*self }.start();
        gap.end == self.input.len() || self.input[gap].contains(&b'\n')
    }
}

/// A number as a multiple of 10^-`digits`, and how many of those digits it leaves out.
/// Each value has one spelling with so many digits: no `+1`, `01` or `-0`.
pub fn number(token: &[u8], digits: u32) -> Option<(i128, u32)> {
    let unsigned = token.strip_prefix(b"-").unwrap_or(token);
    let (whole, fraction) = match unsigned.iter().position(|&byte| byte == b'.') {
        Some(point) if point + 1 == unsigned.len() => return None,
        Some(point) => (&unsigned[..point], &unsigned[point + 1..]),
        None => (unsigned, &[][..]),
    };
    let left_out = (digits as usize).checked_sub(fraction.len())? as u32;
    if matches!(whole, [] | [b'0', _, ..]) {
        return None;
    }
    let mut value = 0_i128;
    for &byte in whole.iter().chain(fraction) {
        let digit = byte.is_ascii_digit().then(|| byte - b'0')?;
        // Past 64 bits it only has to stay out of every range.
        value = (value * 10 + i128::from(digit)).min(1 << 65);
    }
    value *= 10_i128.pow(left_out);
    match unsigned.len() < token.len() {
        true => (value > 0).then_some((-value, left_out)),
        false => Some((value, left_out)),
    }
}

/// The number of the line that holds this byte, from 1.
pub fn line_of(input: &[u8], offset: usize) -> usize {
    let offset = offset.min(input.trim_ascii_end().len());
    1 + input[..offset]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count()
}
