//! A sample input as lines of tokens.

/// Blank lines are left out, because a spec ignores them too.
pub struct Sample<'a> {
    tokens: Vec<&'a str>,
    /// Where in `tokens` each line starts, and where the last one ends.
    line_starts: Vec<u32>,
}

impl<'a> Sample<'a> {
    /// Returns `None` if the sample holds anything but visible ASCII and white space.
    pub fn split(bytes: &'a [u8]) -> Option<Sample<'a>> {
        let text = str::from_utf8(bytes).ok()?.trim_start_matches('\u{feff}');
        let is_plain = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        if !text.bytes().all(is_plain) {
            return None;
        }
        let (mut tokens, mut line_starts) = (Vec::new(), vec![0]);
        for line in text.lines().filter(|line| !line.trim_ascii().is_empty()) {
            tokens.extend(line.split_ascii_whitespace());
            line_starts.push(u32::try_from(tokens.len()).ok()?);
        }
        Some(Sample {
            tokens,
            line_starts,
        })
    }

    pub fn token_count(&self) -> usize {
        self.tokens.len()
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len() - 1
    }

    pub fn last_line(&self) -> &[&'a str] {
        self.line(self.line_count().saturating_sub(1))
    }

    /// A line past the end is empty.
    pub fn line(&self, index: usize) -> &[&'a str] {
        match self.line_starts.get(index..index + 2) {
            Some(&[start, end]) => &self.tokens[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// Parses an integer only in its plain spelling: `007` and `+7` are strings.
pub fn integer(token: &str) -> Option<i64> {
    match token.as_bytes() {
        [b'+', ..] | [b'0', _, ..] | [b'-', b'0', ..] => None,
        _ => token.parse().ok(),
    }
}

/// Returns the whole part of a number such as `-1.25`, and how many digits follow its point.
pub fn decimal(token: &str) -> Option<(i64, usize)> {
    let (whole, fraction) = token.split_once('.')?;
    let whole = if whole == "-0" { 0 } else { integer(whole)? };
    (!fraction.is_empty() && is_digits(fraction)).then_some((whole, fraction.len()))
}

pub fn is_digits(token: &str) -> bool {
    token.bytes().all(|byte| byte.is_ascii_digit())
}
