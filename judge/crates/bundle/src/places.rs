//! Leads from a place in the bundle back to the user's file, in messages too.

use std::path::{Path, PathBuf};

use crate::edits::Copied;
use crate::error::line_at;

/// Lines and columns count from 1, and columns count characters, as rustc's do.
#[derive(Debug, PartialEq)]
pub struct Place<'a> {
    pub file: &'a Path,
    pub line: usize,
    pub column: usize,
    /// Of the crate that the file was written for.
    pub edition: u16,
}

pub struct Original {
    pub path: PathBuf,
    pub text: String,
    pub edition: u16,
}

pub struct SourceMap {
    text: String,
    line_starts: Vec<usize>,
    copies: Vec<Copied>,
    originals: Vec<Original>,
}

impl SourceMap {
    pub fn new(text: &str, copies: Vec<Copied>, originals: Vec<Original>) -> SourceMap {
        let ends = memchr::memchr_iter(b'\n', text.as_bytes());
        SourceMap {
            text: text.into(),
            line_starts: [0].into_iter().chain(ends.map(|end| end + 1)).collect(),
            copies,
            originals,
        }
    }

    /// Text that the bundle added counts as what stood there before.
    pub fn locate(&self, line: usize, column: usize) -> Option<Place<'_>> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let text = self.text[start..].split('\n').next()?;
        let within = text.char_indices().nth(column.saturating_sub(1));
        let offset = start + within.map_or(text.len(), |(offset, _)| offset);
        let count = self
            .copies
            .partition_point(|copy| copy.bundle_offset <= offset);
        let mut copy = self.copies.get(count.saturating_sub(1))?;
        let is_on_earlier_line = copy.bundle_offset + copy.bytes.len() < start;
        if let Some(next) = self.copies.get(count)
            && is_on_earlier_line
            && next.bundle_offset <= start + text.len()
        {
            copy = next;
        }
        let original = &self.originals[copy.file];
        let offset = copy.bytes.start + offset.saturating_sub(copy.bundle_offset);
        let offset = original
            .text
            .floor_char_boundary(offset.min(copy.bytes.end));
        let own_line = original.text[..offset].rsplit('\n').next()?;
        Some(Place {
            file: &original.path,
            line: line_at(&original.text, offset),
            column: 1 + own_line.chars().count(),
            edition: original.edition,
        })
    }

    /// The first `name:line:column` of `text`, with the text before and after it.
    pub fn find<'t>(&self, text: &'t str, name: &str) -> Option<(&'t str, Place<'_>, &'t str)> {
        text.match_indices(name).find_map(|(start, _)| {
            // `domain.rs` and `library/main.rs` are not `main.rs`, but `./main.rs` is.
            let before = text[..start].strip_suffix("./").unwrap_or(&text[..start]);
            if before.ends_with(|c: char| c.is_alphanumeric() || "_-./\\".contains(c)) {
                return None;
            }
            let (line, after) = number_after_colon(&text[start + name.len()..])?;
            let (column, after) = number_after_colon(after).unwrap_or((1, after));
            Some((before, self.locate(line, column)?, after))
        })
    }

    pub fn relocate(&self, message: &str, name: &str, show: &dyn Fn(&Path) -> String) -> String {
        let blocks = message.split("\n\n");
        let blocks: Vec<String> = blocks
            .map(|block| self.relocate_block(block, name, show))
            .collect();
        blocks.join("\n\n")
    }

    /// One diagnostic, whose lines of source share a gutter.
    fn relocate_block(&self, block: &str, name: &str, show: &dyn Fn(&Path) -> String) -> String {
        let mut rows: Vec<(Option<String>, String)> = Vec::new();
        // The gutter's width, and the user's file that the lines being shown are from.
        let (mut width, mut shown, mut primary) = (None, None, None);
        for line in block.split('\n') {
            let unindented = line.trim_start_matches(' ');
            if unindented.starts_with("--> ") || unindented.starts_with("::: ") {
                width = width.or(Some(line.len() - unindented.len()));
                shown = self.find(line, name).map(|(_, place, _)| place.file);
                primary = primary.or(shown);
                rows.push((
                    Some(String::new()),
                    self.relocate_line(unindented, name, show),
                ));
                continue;
            }
            let gutter = width.and_then(|width| line.split_at_checked(width));
            let Some((number, rest)) = gutter.filter(|(number, rest)| is_gutter(number, rest))
            else {
                // A suggestion shows its lines with no arrow above them.
                shown = if line.starts_with("help") {
                    primary
                } else {
                    shown
                };
                rows.push((None, self.relocate_line(line, name, show)));
                continue;
            };
            let own = number.trim().parse().ok().filter(|_| shown.is_some());
            let Some(place) = own.and_then(|line| self.locate(line, usize::MAX)) else {
                rows.push((
                    Some(number.trim().into()),
                    self.relocate_line(rest, name, show),
                ));
                continue;
            };
            if shown.replace(place.file) != Some(place.file) {
                rows.push((
                    Some(String::new()),
                    format!("::: {}:{}", show(place.file), place.line),
                ));
            }
            rows.push((Some(place.line.to_string()), rest.into()));
        }
        let numbers = rows.iter().filter_map(|(number, _)| number.as_ref());
        let width = numbers.map(String::len).max().unwrap_or(0).max(1);
        let lines = rows.into_iter().map(|(number, rest)| match number {
            Some(number) => format!("{number:>width$}{rest}"),
            None => rest,
        });
        lines.collect::<Vec<_>>().join("\n")
    }

    fn relocate_line(&self, mut rest: &str, name: &str, show: &dyn Fn(&Path) -> String) -> String {
        let mut line = String::new();
        while let Some((before, place, after)) = self.find(rest, name) {
            line.push_str(&format!(
                "{before}{}:{}:{}",
                show(place.file),
                place.line,
                place.column
            ));
            rest = after;
        }
        line + rest
    }
}

fn is_gutter(number: &str, rest: &str) -> bool {
    number.chars().all(|c| c == ' ' || c.is_ascii_digit())
        && matches!(
            rest.as_bytes(),
            [b' ', b'|' | b'=' | b'+' | b'-' | b'~', ..]
        )
}

fn number_after_colon(text: &str) -> Option<(usize, &str)> {
    let text = text.strip_prefix(':')?;
    let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((text[..text.len() - after.len()].parse().ok()?, after))
}
