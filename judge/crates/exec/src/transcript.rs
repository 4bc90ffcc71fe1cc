//! The record of a dialogue.

use std::collections::VecDeque;

use crate::sys::Side;

/// The end of a dialogue, a line at a time.
#[derive(Default)]
pub struct Transcript {
    pub lines: VecDeque<(Side, Vec<u8>)>,
    pub earlier_lines: u64,
    /// The last line has no line break yet.
    pub is_mid_line: bool,
}

impl Transcript {
    const LINES: usize = 12;
    const LINE_BYTES: usize = 400;

    pub(crate) fn record(&mut self, side: Side, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            if !(self.is_mid_line && self.lines.back().is_some_and(|line| line.0 == side)) {
                self.lines.push_back((side, Vec::new()));
            }
            let text = piece.strip_suffix(b"\n");
            self.is_mid_line = text.is_none();
            if let Some((_, line)) = self.lines.back_mut() {
                let room = Transcript::LINE_BYTES - line.len();
                line.extend(text.unwrap_or(piece).iter().take(room));
            }
            if self.lines.len() > Transcript::LINES {
                self.lines.pop_front();
                self.earlier_lines += 1;
            }
        }
    }
}
