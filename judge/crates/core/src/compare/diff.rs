//! The few lines that show a difference, as a report receives them.

use std::io;
use std::ops::Range;

use judge_model::text::Text;

use super::bytes::whole_characters;

pub(super) const SHOWN_CHANGES: usize = 5;
/// Bytes kept on each side of a difference in a long line.
const CONTEXT_BYTES: u64 = 300;

#[derive(Clone, Default)]
pub struct Diff {
    pub rows: Vec<Row>,
    /// Differing lines that are not shown.
    pub more: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Context,
    Expected,
    Got,
    /// Stands for matching lines that are left out.
    Skip,
}

/// A line, or the part of a long one around its difference.
#[derive(Clone)]
pub struct Row {
    pub kind: Kind,
    pub number: u64,
    pub bytes: Vec<u8>,
    /// Where in `bytes` the difference is.
    pub focus: Option<usize>,
    /// How many bytes of the line come before these.
    pub skipped: u64,
    pub is_cut_after: bool,
    pub lacks_newline: bool,
}

impl Row {
    pub(super) fn new(
        kind: Kind,
        text: &Text,
        number: u64,
        range: Range<u64>,
        focus: Option<u64>,
    ) -> io::Result<Row> {
        let has_newline = !range.is_empty() && text.slice(range.end - 1..range.end)? == b"\n";
        let end = range.end - u64::from(has_newline);
        let centre = focus.unwrap_or(range.start).clamp(range.start, end);
        let window =
            centre.saturating_sub(CONTEXT_BYTES).max(range.start)..end.min(centre + CONTEXT_BYTES);
        let bytes = text.slice(window.clone())?;
        let (lost, bytes) = whole_characters(&bytes, window.start > range.start, window.end < end);
        let start = window.start + lost as u64;
        Ok(Row {
            kind,
            number,
            bytes: bytes.into(),
            focus: focus.map(|_| centre.saturating_sub(start) as usize),
            skipped: start - range.start,
            is_cut_after: window.end < end,
            lacks_newline: !has_newline && !range.is_empty(),
        })
    }
}
