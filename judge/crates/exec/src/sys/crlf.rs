//! Undoes a runtime's turning of LF into CRLF, so that the text is what the site would get.

use std::borrow::Cow;

/// Filters a text that arrives in pieces.
pub struct CrlfFilter {
    is_on: bool,
    /// The last piece ended in CR, and the next one shows whether an LF follows.
    holds_return: bool,
}

impl CrlfFilter {
    /// Unless it `is_on`, it changes nothing.
    pub fn new(is_on: bool) -> CrlfFilter {
        CrlfFilter {
            is_on,
            holds_return: false,
        }
    }

    pub fn pass<'a>(&mut self, piece: &'a [u8]) -> Cow<'a, [u8]> {
        if !self.is_on {
            return piece.into();
        }
        let mut passed = Vec::with_capacity(piece.len() + 1);
        for &byte in piece {
            if self.holds_return && byte != b'\n' {
                passed.push(b'\r');
            }
            self.holds_return = byte == b'\r';
            if !self.holds_return {
                passed.push(byte);
            }
        }
        passed.into()
    }

    /// What is left at the end of the text.
    pub fn finish(self) -> &'static [u8] {
        if self.holds_return { b"\r" } else { b"" }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(judge_model::testing::seeded())]

        #[test]
        fn it_gives_back_what_the_program_wrote(written in "[a\r\n]{0,20}", size in 1..6usize) {
            let printed = written.replace('\n', "\r\n");
            let mut filter = super::CrlfFilter::new(true);
            let mut passed = Vec::new();
            for piece in printed.as_bytes().chunks(size) {
                passed.extend_from_slice(&filter.pass(piece));
            }
            passed.extend(filter.finish());
            prop_assert_eq!(passed, written.into_bytes());
        }
    }
}
